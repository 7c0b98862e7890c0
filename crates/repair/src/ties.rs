//! What each meeting shares with others, whatever the timetable.

use rustc_hash::FxHashMap;
use timeweave_model::{Cost, CourseId, IndexVec, Instance, InstructorId, MeetingId, RuleId, StudentId, index_vec};

pub struct Ties {
    /// The rules that each meeting is in, or may be by a student's choice.
    pub rules: IndexVec<MeetingId, Vec<RuleId>>,
    pub teaching: IndexVec<InstructorId, Vec<MeetingId>>,
    /// The meetings that each is expected to share students with, and the cost of a clash.
    pub expected: IndexVec<MeetingId, Vec<(MeetingId, Cost)>>,
    /// Who asks for each course.
    pub askers: IndexVec<CourseId, Vec<StudentId>>,
    choosers: FxHashMap<StudentId, Vec<RuleId>>,
}

impl Ties {
    pub fn new(term: &Instance) -> Self {
        let mut ties = Self {
            rules: index_vec![Vec::new(); term.meetings.len()],
            teaching: index_vec![Vec::new(); term.instructors.len()],
            expected: index_vec![Vec::new(); term.meetings.len()],
            askers: index_vec![Vec::new(); term.courses.len()],
            choosers: FxHashMap::default(),
        };
        for rule in term.all_rules() {
            rule.reach(term, term.additions()).iter().for_each(|&meeting| ties.rules[meeting].push(rule.id));
            rule.student.iter().for_each(|&student| ties.choosers.entry(student).or_default().push(rule.id));
        }
        for (id, meeting) in term.meetings.iter_enumerated() {
            meeting.instructors.iter().for_each(|&who| ties.teaching[who].push(id));
        }
        for pair in term.expected_pairs() {
            let ([a, b], cost) = (pair.meetings, pair.cost(term));
            ties.expected[a].push((b, cost));
            ties.expected[b].push((a, cost));
        }
        for id in term.students.indices() {
            term.wanted(id).into_iter().for_each(|course| ties.askers[course].push(id));
        }
        ties
    }

    /// The rules that judge a student's choice of sections.
    #[inline]
    pub fn rules_of(&self, student: StudentId) -> &[RuleId] {
        self.choosers.get(&student).map_or(&[], Vec::as_slice)
    }
}
