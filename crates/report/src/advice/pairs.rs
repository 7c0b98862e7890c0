//! The pairs of courses that conflict most.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde::Serialize;
use timeweave_model::{CourseId, SectionId};

use super::MOST;
use crate::seats::Seats;
use crate::{Obstacle, UnmetRequest};

/// The most rules suggested for one pair of courses.
const MOST_RULES: usize = 3;

/// Two courses that students take together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CoursePair {
    /// Their names.
    pub courses: [String; 2],
    /// The students who ask for both, or are expected to.
    pub want_both: u64,
    /// Those of them who miss one, or have a clash, because sections of the two overlap.
    pub in_conflict: u64,
    /// The pairs of their sections that should never overlap: those behind most of the conflicts, or else the pair
    /// that most students share.
    pub keep_apart: Vec<[String; 2]>,
}

/// Students, in hundredths because estimates are spread over sections.
type Tally<T> = FxHashMap<[T; 2], u64>;

fn add<T: Ord + Copy + std::hash::Hash>(tally: &mut Tally<T>, [a, b]: [T; 2], hundredths: u64) {
    if a != b {
        *tally.entry([a.min(b), a.max(b)]).or_default() += hundredths;
    }
}

fn each_two<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    items.iter().enumerate().flat_map(|(position, &a)| items[position + 1..].iter().map(move |&b| [a, b]))
}

pub(super) fn find(seats: &Seats, unmet: &[UnmetRequest]) -> Vec<CoursePair> {
    let term = seats.term;
    let mut wanted = Tally::default();
    for student in &term.students {
        each_two(&student.requests).for_each(|pair| add(&mut wanted, pair, 100 * u64::from(student.headcount)));
    }
    term.demand.iter().for_each(|demand| add(&mut wanted, demand.courses, 100 * u64::from(demand.students)));
    let conflicts = Conflicts::count(seats, unmet);
    let rank = |(courses, &both): (&[CourseId; 2], &u64)| {
        (Reverse(conflicts.courses.get(courses).map_or(0, |&lost| lost.min(both))), Reverse(both), *courses)
    };
    let mut ranked: Vec<_> = wanted.iter().map(rank).filter(|(_, both, _)| both.0 > 0).collect();
    if ranked.len() > MOST {
        ranked.select_nth_unstable(MOST);
        ranked.truncate(MOST);
    }
    ranked.sort_unstable();
    let pair = |(Reverse(lost), Reverse(both), courses): (Reverse<u64>, Reverse<u64>, [CourseId; 2])| {
        let sections = if lost > 0 { conflicts.sections_of(seats, courses) } else { most_shared(seats, courses) };
        CoursePair {
            courses: courses.map(|course| term.courses[course].name.clone()),
            want_both: both / 100,
            in_conflict: lost.div_ceil(100),
            keep_apart: sections.iter().map(|pair| pair.map(|section| term.sections[section].name.clone())).collect(),
        }
    };
    ranked.into_iter().map(pair).filter(|pair| !pair.keep_apart.is_empty()).collect()
}

#[derive(Default)]
struct Conflicts {
    courses: Tally<CourseId>,
    sections: Tally<SectionId>,
}

impl Conflicts {
    fn count(seats: &Seats, unmet: &[UnmetRequest]) -> Self {
        let (term, mut conflicts) = (seats.term, Self::default());
        for request in unmet {
            let clash = |obstacle: &Obstacle| match *obstacle {
                Obstacle::Clash(wanted, taken) => Some([wanted, taken]),
                _ => None,
            };
            let hundredths = 100 * u64::from(term.students[request.student].headcount);
            conflicts.record(seats, request.obstacles.iter().filter_map(clash), hundredths);
        }
        for (student, sections) in term.students.iter().zip(&seats.timetable.enrolments) {
            if term.prices_clashes_of(student) {
                let clashes = each_two(sections).filter(|&[a, b]| seats.clash(a, b));
                conflicts.record(seats, clashes, 100 * u64::from(student.headcount));
            }
        }
        for demand in &term.demand {
            let [first, second] = demand.courses.map(|course| term.section_shares(course));
            for &(a, share_a) in &first {
                for &(b, share_b) in second.iter().filter(|(b, _)| seats.clash(a, *b)) {
                    let hundredths = (100.0 * f64::from(demand.students) * share_a * share_b).round() as u64;
                    conflicts.record(seats, [[a, b]].into_iter(), hundredths);
                }
            }
        }
        conflicts
    }

    /// Records the clashes of one student, who counts once for each pair of courses.
    fn record(&mut self, seats: &Seats, clashes: impl Iterator<Item = [SectionId; 2]>, hundredths: u64) {
        let mut seen = Vec::new();
        for sections in clashes {
            add(&mut self.sections, sections, hundredths);
            let courses = courses_of(seats, sections);
            if !seen.contains(&courses) {
                seen.push(courses);
                add(&mut self.courses, courses, hundredths);
            }
        }
    }

    fn sections_of(&self, seats: &Seats, courses: [CourseId; 2]) -> Vec<[SectionId; 2]> {
        let theirs = self.sections.iter().filter(|(sections, _)| courses_of(seats, **sections) == courses);
        let mut ranked: Vec<_> = theirs.map(|(&sections, &lost)| (Reverse(lost), sections)).collect();
        ranked.sort_unstable();
        ranked.into_iter().take(MOST_RULES).map(|(_, sections)| sections).collect()
    }
}

fn courses_of(seats: &Seats, sections: [SectionId; 2]) -> [CourseId; 2] {
    let [a, b] = sections.map(|section| seats.term.sections[section].course);
    [a.min(b), a.max(b)]
}

/// The two sections with most students in common, or with no such students the two largest.
fn most_shared(seats: &Seats, courses: [CourseId; 2]) -> Vec<[SectionId; 2]> {
    let term = seats.term;
    let meets = |section: &SectionId| !term.sections[*section].meetings.is_empty();
    let mut shared = Tally::default();
    for (student, sections) in term.students.iter().zip(&seats.timetable.enrolments) {
        if courses.iter().all(|course| student.requests.contains(course)) {
            let theirs =
                each_two(sections).filter(|&pair| courses_of(seats, pair) == courses && pair.iter().all(meets));
            theirs.for_each(|pair| add(&mut shared, pair, student.headcount.into()));
        }
    }
    let most = shared.into_iter().max_by_key(|&(sections, students)| (students, Reverse(sections)));
    let largest =
        |course: CourseId| term.courses[course].sections().filter(meets).max_by_key(|&id| term.sections[id].size);
    let pair = most.map(|(sections, _)| sections).or_else(|| Some([largest(courses[0])?, largest(courses[1])?]));
    // Cross-listed sections always overlap.
    let apart =
        |&[a, b]: &[SectionId; 2]| !term.sections[a].meetings.iter().any(|id| term.sections[b].meetings.contains(id));
    pair.filter(apart).into_iter().collect()
}
