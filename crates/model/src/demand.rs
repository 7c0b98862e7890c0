//! Estimates of joint enrolment, spread over sections.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::weights::weigh;
use crate::{Cost, CourseId, MeetingId, SectionId, Source, Term};

/// An estimate of how many students take both of two courses.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Demand {
    /// The two courses.
    pub courses: [CourseId; 2],
    /// How many take both.
    pub students: u32,
    /// Where it was read.
    pub source: Source,
}

/// The students that two meetings are expected to share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExpectedPair {
    /// The two meetings, the lower id first.
    pub meetings: [MeetingId; 2],
    /// The expected students, in hundredths.
    pub hundredths: u64,
}

impl ExpectedPair {
    /// What it costs when the two cannot both be attended.
    pub fn cost(&self, term: &Term) -> Cost {
        weigh(term.weights.students, self.hundredths) / 100
    }
}

impl Term {
    /// Each section of a course with the share of the course's students that it is expected to hold, going by sizes.
    pub fn section_shares(&self, course: CourseId) -> Vec<(SectionId, f64)> {
        let course = &self.courses[course];
        let size = |&section: &SectionId| f64::from(self.sections[section].size.max(1));
        let mut shares = Vec::new();
        for component in course.components() {
            let whole = component.sections.iter().map(size).sum::<f64>() * course.configurations.len() as f64;
            shares.extend(component.sections.iter().map(|section| (*section, size(section) / whole)));
        }
        shares
    }

    /// Spreads estimates for pairs of courses over the pairs of their meetings.
    pub fn spread(&self, estimates: impl IntoIterator<Item = ([CourseId; 2], u32)>) -> Vec<ExpectedPair> {
        let mut shared: BTreeMap<[MeetingId; 2], f64> = BTreeMap::new();
        for (courses, students) in estimates {
            let [first, second] = courses.map(|course| self.meeting_shares(course));
            for &(a, share_a) in &first {
                for &(b, share_b) in second.iter().filter(|(b, _)| *b != a) {
                    *shared.entry([a.min(b), a.max(b)]).or_default() += f64::from(students) * share_a * share_b;
                }
            }
        }
        let pair =
            |(meetings, students): (_, f64)| ExpectedPair { meetings, hundredths: (students * 100.0).round() as u64 };
        shared.into_iter().map(pair).filter(|pair| pair.hundredths > 0).collect()
    }

    /// What [`Term::demand`] says about pairs of meetings.
    pub fn expected_pairs(&self) -> Vec<ExpectedPair> {
        self.spread(self.demand.iter().map(|demand| (demand.courses, demand.students)))
    }

    fn meeting_shares(&self, course: CourseId) -> Vec<(MeetingId, f64)> {
        let meetings =
            |(section, share): (SectionId, f64)| self.sections[section].meetings.iter().map(move |&m| (m, share));
        self.section_shares(course).into_iter().flat_map(meetings).collect()
    }
}
