//! What each meeting shares with others, whatever the timetable.

use timeweave_model::{Cost, CourseId, IndexVec, InstructorId, MeetingId, RuleId, StudentId, Term, index_vec};

pub struct Ties {
    /// The rules of each meeting.
    pub rules: IndexVec<MeetingId, Vec<RuleId>>,
    pub teaching: IndexVec<InstructorId, Vec<MeetingId>>,
    /// The meetings that each is expected to share students with, and the cost of a clash.
    pub expected: IndexVec<MeetingId, Vec<(MeetingId, Cost)>>,
    /// Who asks for each course.
    pub askers: IndexVec<CourseId, Vec<StudentId>>,
}

impl Ties {
    pub fn new(term: &Term) -> Self {
        let mut ties = Self {
            rules: index_vec![Vec::new(); term.meetings.len()],
            teaching: index_vec![Vec::new(); term.instructors.len()],
            expected: index_vec![Vec::new(); term.meetings.len()],
            askers: index_vec![Vec::new(); term.courses.len()],
        };
        for (id, rule) in term.rules.iter_enumerated() {
            rule.meetings.iter().for_each(|&meeting| ties.rules[meeting].push(id));
        }
        for (id, meeting) in term.meetings.iter_enumerated() {
            meeting.instructors.iter().for_each(|&who| ties.teaching[who].push(id));
        }
        for pair in term.expected_pairs() {
            let ([a, b], cost) = (pair.meetings, pair.cost(term));
            ties.expected[a].push((b, cost));
            ties.expected[b].push((a, cost));
        }
        for (id, student) in term.students.iter_enumerated() {
            student.requests.iter().for_each(|&course| ties.askers[course].push(id));
        }
        ties
    }
}
