//! Enrolments: one variable for each student and way to take a course.

use std::collections::BTreeMap;

use timeweave_model::{
    Cost, CourseId, IndexVec, Instance, MeetingId, RuleKind, SectionId, Sectioning, StudentId, Term, index_vec,
};

use super::Builder;
use crate::program::Var;

/// Students are left out of the program beyond this many pairs of sections that one of them might take.
const MOST_PAIRS: usize = 40_000;
const MOST_WAYS: usize = 500;

/// Whether a term's students are few enough to be part of a program.
pub(crate) fn can_model_students(term: &Instance) -> bool {
    let sections: IndexVec<CourseId, usize> = term.courses.iter().map(|course| course.sections().count()).collect();
    let pairs = term.students.indices().map(|id| term.wanted(id).iter().map(|&c| sections[c]).sum::<usize>().pow(2));
    pairs.sum::<usize>() / 2 <= MOST_PAIRS
}

/// Every set of sections that makes up a course.
fn ways(term: &Term, course: CourseId) -> Option<Vec<Vec<SectionId>>> {
    let mut all = Vec::new();
    for configuration in &term.courses[course].configurations {
        let mut ways = vec![Vec::new()];
        for component in &configuration.components {
            let longer = |way: Vec<SectionId>| component.sections.iter().map(move |&next| [&way[..], &[next]].concat());
            ways = ways.into_iter().flat_map(longer).take(100 * MOST_WAYS + 1).collect();
            if ways.len() > 100 * MOST_WAYS {
                return None;
            }
        }
        let parent =
            |&section: &SectionId| term.sections[section].parent.filter(|&p| term.sections[p].course == course);
        all.extend(ways.into_iter().filter(|way| way.iter().filter_map(parent).all(|parent| way.contains(&parent))));
    }
    (all.len() <= MOST_WAYS).then_some(all)
}

impl Builder<'_> {
    pub(super) fn add_students(&mut self) -> Option<()> {
        let term = self.question.space.term;
        let mut seated: IndexVec<SectionId, Vec<(Var, i64)>> = index_vec![Vec::new(); term.sections.len()];
        for (id, student) in term.students.iter_enumerated() {
            let price = Cost::from(student.headcount).saturating_mul(term.weights.students.into());
            let mut taking: BTreeMap<SectionId, Vec<Var>> = BTreeMap::new();
            let mut standing_in: BTreeMap<CourseId, Vec<Var>> = BTreeMap::new();
            for request in term.requests_of(id) {
                let cost = |rank| request.shortfall(rank).cost(term).saturating_mul(student.headcount.into());
                let mut all = Vec::new();
                for (rank, course) in request.courses().enumerate() {
                    all.extend(ways(term, course)?.into_iter().map(|way| (rank, course, way)));
                }
                let refusal = (term.sectioning == Sectioning::AvoidClashes).then(|| cost(None));
                let costs: Vec<Cost> = all.iter().map(|&(rank, ..)| cost(Some(rank))).chain(refusal).collect();
                for (var, (rank, course, way)) in self.program.one_of(&costs, id.index()).zip(all) {
                    if rank > 0 {
                        standing_in.entry(course).or_default().push(var);
                    }
                    way.iter().for_each(|&section| taking.entry(section).or_default().push(var));
                    way.iter().for_each(|&section| seated[section].push((var, student.headcount.into())));
                    self.variables.enrolments.push((var, id, way));
                }
            }
            // A course stands in for one request only.
            standing_in.into_values().for_each(|vars| self.program.limit(vars, 1, None));
            self.add_needs(id, &taking);
            self.add_clashes(id, &taking, price)?;
        }
        for (section, seated) in term.sections.iter().zip(&seated) {
            section.limit.into_iter().for_each(|limit| self.program.at_most(seated.iter().copied(), limit.into()));
        }
        for (id, meeting) in term.meetings.iter_enumerated().filter(|_| term.sectioning == Sectioning::AvoidClashes) {
            self.add_seats(id, meeting.sections.iter().flat_map(|&section| &seated[section]).copied().collect());
        }
        Some(())
    }

    /// A student takes no section in rooms that all lack what they need.
    fn add_needs(&mut self, student: StudentId, taking: &BTreeMap<SectionId, Vec<Var>>) {
        let term = self.question.space.term;
        for (&section, ways) in taking {
            let is_needy = |id: &&MeetingId| term.access().needs(student, **id).next().is_some();
            for &meeting in term.sections[section].meetings.iter().filter(is_needy) {
                let lacks = |&room: &_| term.unmet_need(student, meeting, Some(room)).is_some();
                let is_barred = |rooms: &[_]| !rooms.is_empty() && rooms.iter().all(lacks);
                let choices = self.variables.choices.get(&meeting).into_iter().flatten();
                let barred = choices.filter(|choice| is_barred(&self.variables.sets[choice.set])).map(|it| it.var);
                self.program.limit(ways.iter().copied().chain(barred), 1, None);
            }
        }
    }

    fn add_clashes(&mut self, student: StudentId, taking: &BTreeMap<SectionId, Vec<Var>>, price: Cost) -> Option<()> {
        let term = self.question.space.term;
        for (at, (&a, in_a)) in taking.iter().enumerate() {
            for (&b, in_b) in taking.iter().skip(at + 1) {
                // With both sections taken, `both` adds up to `most`.
                let (both, most): (Vec<Var>, _) = if term.sections[a].course == term.sections[b].course {
                    (in_a.iter().copied().filter(|var| in_b.contains(var)).collect(), 1)
                } else {
                    ([&in_a[..], &in_b[..]].concat(), 2)
                };
                let [first, second] = [a, b].map(|section| self.included(&term.sections[section].meetings));
                let pairs = first.iter().flat_map(|&x| second.iter().map(move |&y| [x.min(y), x.max(y)]));
                for pair in pairs.filter(|[x, y]| x != y && !both.is_empty()) {
                    let Some(clash) = self.clash(pair)? else { continue };
                    let paid = term.prices_clashes_of(&term.students[student]).then(|| self.program.consequence(price));
                    self.program.limit(both.iter().copied().chain([clash]), most, paid);
                }
            }
        }
        self.go_on()
    }

    fn clash(&mut self, pair: [MeetingId; 2]) -> Option<Option<Var>> {
        if let Some(&known) = self.clashes.get(&pair) {
            return Some(known);
        }
        let clash = self.add_priced_pair(RuleKind::SameAttendees, pair, 0)?;
        self.clashes.insert(pair, clash);
        Some(clash)
    }

    /// No more enrol in a meeting than its room seats.
    fn add_seats(&mut self, meeting: MeetingId, mut terms: Vec<(Var, i64)>) {
        let term = self.question.space.term;
        let wanting: i64 = terms.iter().map(|&(_, headcount)| headcount).sum();
        for choice in self.variables.choices.get(&meeting).into_iter().flatten() {
            let seats =
                self.variables.sets[choice.set].iter().map(|&r| term.rooms[r].capacity.map_or(wanting, i64::from));
            terms.extend(seats.max().filter(|&seats| seats < wanting).map(|seats| (choice.var, wanting - seats)));
        }
        self.program.at_most(terms, wanting);
    }
}
