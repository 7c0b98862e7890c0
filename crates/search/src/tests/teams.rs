//! Exchanges between two searches, and the cut into parts.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use timeweave_model::random::{self, Shape};
use timeweave_model::{CourseId, Days, IndexVec, MeetingId, RoomNeed, Student, Term};

use super::{assert_agrees, problem};
use crate::parts::Parts;
use crate::rng::Rng;
use crate::search::Search;
use crate::team::{Member, Schedule};
use crate::temperature::Cooling;
use crate::{Budget, Claim, Options, Snapshot, Team};

/// Shows a search what was left here before, and keeps what that search shows.
#[derive(Default)]
struct Letterbox {
    left: Option<(Claim, Arc<Snapshot>)>,
    taken: Option<(Claim, Arc<Snapshot>)>,
}

impl Team for Letterbox {
    fn pass(&mut self, _: Range<u32>) {}

    fn join(&mut self, _: u32, claim: Claim, snapshot: Snapshot) -> ControlFlow<(), Vec<Claim>> {
        self.taken = self.left.replace((claim, Arc::new(snapshot)));
        ControlFlow::Continue(self.taken.iter().map(|(claim, _)| *claim).collect())
    }

    fn fetch(&mut self, _: &Claim) -> Option<Arc<Snapshot>> {
        self.taken.as_ref().map(|(_, snapshot)| snapshot.clone())
    }
}

fn stir(search: &mut Search) {
    for _ in 0..300 {
        let meeting = search.pick();
        search.improve(meeting, 10.0);
    }
}

fn meet(search: &mut Search, member: &mut Member, letterbox: &mut Letterbox, seed: u64) {
    let mut schedule = Schedule { cooling: Cooling::new(search), began: 0.0 };
    assert!(member.exchange(search, (letterbox, 0, seed), &mut schedule).is_continue());
}

fn choices(search: &Search) -> IndexVec<MeetingId, crate::state::Choice> {
    search.state.spots.iter().map(|spot| spot.choice).collect()
}

#[test]
fn a_search_takes_over_a_better_timetable_and_keeps_its_own_otherwise() {
    let mut taken = 0;
    for seed in 0..60 {
        let term = random::term(seed, &Shape { students: 25, ..Shape::default() });
        let problem = problem(&term);
        let [mut first, mut second] = [1, 2].map(|seed| {
            let mut search = Search::start(&problem, &Options::new(seed, Budget::Iterations(0)));
            (0..200).for_each(|_| search.place_any(0.0));
            stir(&mut search);
            search
        });
        let is_behind = first.standing() <= second.standing();
        let expected = choices(if is_behind { &first } else { &second });
        let (best, mut letterbox) = (first.standing().min(second.standing()), Letterbox::default());
        meet(&mut first, &mut Member::default(), &mut letterbox, 1);
        meet(&mut second, &mut Member::default(), &mut letterbox, 2);
        assert_eq!((second.standing(), choices(&second)), (best, expected), "{}", term.name);
        assert_agrees(&term, &second);
        taken += usize::from(is_behind);
    }
    assert!((10..50).contains(&taken), "{taken} of 60 were taken over");
}

#[test]
fn parts_that_are_tightly_bound_merge_into_a_timetable_that_breaks_nothing() {
    let (mut whole, mut mended) = (0, 0);
    for seed in 0..100 {
        let term = random::term(seed, &Shape { courses: 12, students: 25, ..Shape::default() });
        let problem = problem(&term);
        let mut numbers: IndexVec<MeetingId, usize> = problem.meetings.iter().map(|_| 0).collect();
        for section in &problem.enrolment.sections {
            section.meetings.iter().for_each(|&meeting| numbers[meeting] = section.course.index() % 2);
        }
        let [(mut first, mut one), (mut second, mut other)] = [0, 1].map(|rank| {
            let mut search = Search::start(&problem, &Options::new(seed, Budget::Iterations(0)));
            (0..200).for_each(|_| search.place_any(0.0));
            let (mut member, before) = (Member::with_parts(Parts::given(2, numbers.clone())), choices(&search));
            member.work_on(&mut search, rank, 2);
            stir(&mut search);
            let after = choices(&search);
            assert!(numbers.indices().all(|id| numbers[id] == rank || before[id] == after[id]), "{}", term.name);
            (search, member)
        });
        let (halves, unplaced) = ([choices(&first), choices(&second)], second.standing().unplaced);
        let mut letterbox = Letterbox::default();
        meet(&mut first, &mut one, &mut letterbox, 1);
        meet(&mut second, &mut other, &mut letterbox, 2);
        assert_agrees(&term, &second);
        assert!(second.state.total.hard == 0 && second.standing().unplaced <= unplaced, "{}", term.name);
        let merged = choices(&second);
        let is_whole = numbers.indices().all(|id| merged[id] == halves[numbers[id]][id]);
        whole += usize::from(is_whole && merged != halves[1]);
        mended += usize::from(!is_whole);
    }
    assert!(whole > 3 && mended > 3, "{whole} merged as they were, and {mended} had to be mended");
}

/// Six departments of 300 lectures. One student in `roaming` takes courses of any of them.
fn departments(roaming: usize) -> Term {
    let (mut term, mut rng) = (Term::new("departments", 1), Rng::new(1));
    let time = term.weekly(Days(1), 540, 590);
    for number in 0..1800 {
        let meeting = term.add_lecture(&number.to_string(), 50, &[time]);
        term.meetings[meeting].room_need = RoomNeed::None;
    }
    for number in 0..6000 {
        let mut course = |slot: usize| {
            let department = if number % roaming == 0 { rng.below(6) } else { number % 6 };
            CourseId::new(6 * (75 * slot + rng.below(75)) + department)
        };
        term.students.push(Student::new(number.to_string(), (0..4).map(&mut course).collect()));
    }
    term
}

#[test]
fn a_term_is_cut_between_its_departments_and_only_if_they_share_few_students() {
    let (apart, mut parts) = (problem(&departments(100)), Parts::default());
    let part = parts.share_out(&apart, 0, 2).unwrap();
    let inside = parts.meetings(&apart, part);
    for department in 0..6 {
        let count = inside.iter().skip(department).step_by(6).filter(|&&is_inside| is_inside).count();
        assert!(!(30..270).contains(&count), "department {department} has {count} of 300 lectures in one part");
    }
    assert_eq!(Parts::default().share_out(&problem(&departments(2)), 0, 2), None);
}
