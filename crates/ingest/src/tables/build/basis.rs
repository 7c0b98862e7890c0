//! What the tables said that a term does not hold, and the rules and prices that follow from it.
//!
//! It is kept with the reading, so that they can be derived again once the term has been edited.

use std::collections::BTreeSet;

use timeweave_model::{
    Additions, Care, CourseId, IndexVec, InstructorId, MeetingId, RoomId, RoomNeed, SectionId, Source, Term, Weights,
};

use super::closures::{self, Audience, Closure};
use super::instructors::{Want, teaching};
use super::patterns::Patterns;
use super::policies::{Policies, Wanted};
use super::scope::Scope;
use super::sites::Sites;
use super::stated_rules::{self, StatedRule};
use super::{compulsory, humane, instructors, prices, together, usual_rooms};
use crate::spelling::names;
use crate::{Generation, Settings};

#[derive(Clone, Debug, Default)]
pub(crate) struct Basis {
    pub generation: Generation,
    /// Whether the term was read for a caller who looks at none of its additions.
    pub is_bare: bool,
    pub patterns: Patterns,
    pub traits: IndexVec<MeetingId, Traits>,
    /// The rooms of the rooms table, if there is one.
    pub listed_rooms: Option<BTreeSet<RoomId>>,
    /// The terms that the files hold, each with its number of rows, if there are several.
    pub(super) terms: Vec<(String, usize)>,
    pub(super) sites: Sites,
    pub(super) policies: Policies,
    pub(super) wants: Vec<(InstructorId, Want, Source)>,
    pub(super) rules: Vec<StatedRule>,
    pub(super) closures: Vec<Closure>,
    /// Each course that a part has been split from, with that part. It is empty once the tables are read.
    pub(super) offshoots: Vec<(CourseId, CourseId)>,
    /// `points.time_change` and the weights before they were raised.
    pub(super) unraised: (u32, Weights),
}

/// What a meeting's row shows of its nature.
#[derive(Clone, Debug)]
pub(crate) struct Traits {
    /// Whether the row is of a plain table rather than an export.
    pub(super) plain: bool,
    /// Whether it is a lab, a studio or the like.
    pub(super) special: bool,
    /// Whether it is a share of its section's hours a week.
    pub(super) is_of_hours: bool,
    /// Its subject and its kind of section.
    pub(super) usage: (String, String),
    pub(super) course: String,
    /// Its subject and level.
    pub(super) level: Option<(String, u32)>,
    pub(super) wanted: Wanted,
}

impl Traits {
    /// Those of a plain row.
    pub fn plain(course: &str, component: &str, department: &str) -> Self {
        let level = names::subject_and_level(course);
        let subject = level.as_ref().map_or(department, |(subject, _)| subject).to_owned();
        let special = names::is_special_kind(component);
        Self {
            plain: true,
            special,
            is_of_hours: false,
            usage: (subject, component.to_lowercase()),
            course: course.to_owned(),
            level,
            wanted: Wanted::default(),
        }
    }

    /// Those of a meeting like this one, in that course.
    pub fn of_course(&self, course: &str) -> Self {
        let level = if course == self.course { self.level.clone() } else { names::subject_and_level(course) };
        Self { course: course.to_owned(), level, ..self.clone() }
    }
}

impl Basis {
    /// Replaces the term's rules, preferences, usual rooms and raised prices. Gives what the user should know of them.
    pub fn derive(&self, term: &mut Term, additions: &mut Additions, settings: &Settings) -> Vec<String> {
        (term.points.time_change, term.weights) = self.unraised;
        term.rules.clear();
        additions.set_rules_mut().clear();
        *additions.dormant_mut() = None;
        additions.request_terms_mut().tidy(term);
        for meeting in &mut term.meetings {
            meeting.time_preferences.clear();
            meeting.room_preferences.clear();
            if let RoomNeed::Suitable(needs) = &mut meeting.room_need {
                needs.among = None;
            }
        }
        let wanted = self.traits.iter().map(|traits| &traits.wanted).collect();
        *additions.access_mut() = self.policies.derive(term, additions, wanted, |a, b| self.sites.are_near(a, b));
        let teaching = teaching(term);
        for (instructor, want, source) in &self.wants {
            instructors::add_want(term, (*instructor, *want), source, &teaching[*instructor]);
        }
        closures::derive(&self.closures, term, additions, &teaching);
        stated_rules::add(&self.rules, term, additions, &teaching);
        if self.is_bare {
            stated_rules::move_into_term(term, additions);
        }
        let of_fairness = prices::be_fair(term, additions);
        let of_rooms = usual_rooms::keep_to_usual_rooms(term, additions, self, settings);
        super::substitutes::derive(term, self, additions.diary_mut());
        let of_times = prices::price_likely_conflicts(term, additions, self, settings);
        together::keep_attendable(term, settings);
        let mut of_days = None;
        if self.generation >= Generation::Second {
            super::hours::spread(term, &self.traits);
            compulsory::keep_apart(term, additions.reserved());
            additions.reserved().clone().settle(term, additions.set_rules_mut());
            super::turns::keep_in_step(term, self.traits.iter().map(|traits| traits.plain).collect());
            let keeps_times = of_times.is_some() && !term.is_fair() && self.traits.iter().all(|traits| !traits.plain);
            *additions.care_mut() = Care { keeps_rooms: true, minds_limits: true, keeps_times, ..Care::default() };
            of_days = humane::add(term, additions, settings, &teaching, of_times.is_some());
        }
        [
            of_fairness,
            of_rooms,
            of_times,
            of_days,
            prices::put_students_first(term, additions, settings, self.generation),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn scopes(&mut self) -> impl Iterator<Item = &mut Scope> {
        let of_rules = self.rules.iter_mut().map(|rule| &mut rule.scope);
        let of_closures = self.closures.iter_mut().filter_map(|closure| match &mut closure.audience {
            Audience::Named(scope) | Audience::Groups(_, scope) => Some(scope),
            Audience::Everyone | Audience::Departments(_) => None,
        });
        of_rules.chain(of_closures)
    }

    /// What is said of a course holds for the parts that were split from it.
    pub(super) fn follow_offshoots(&mut self) {
        for (course, offshoot) in std::mem::take(&mut self.offshoots) {
            self.scopes().filter(|scope| scope.courses.contains(&course)).for_each(|it| it.courses.push(offshoot));
        }
    }

    /// Follows a term that has lost some sections and courses. Each list gives the new id of an old one that is left.
    pub fn renumber(
        &mut self,
        sections: &IndexVec<SectionId, Option<SectionId>>,
        courses: &IndexVec<CourseId, Option<CourseId>>,
    ) {
        // A row for some courses of a group does not come to be about all the others.
        self.closures.retain(|closure| match &closure.audience {
            Audience::Groups(_, scope) => {
                scope.courses.is_empty() || scope.courses.iter().any(|&id| courses[id].is_some())
            }
            _ => true,
        });
        for scope in self.scopes() {
            scope.sections = scope.sections.iter().filter_map(|&id| sections[id]).collect();
            scope.courses = scope.courses.iter().filter_map(|&id| courses[id]).collect();
        }
    }
}
