//! Every timetable of a small term, judged by the checker alone.

use timeweave_model::{
    Breach, Cost, CourseId, MeetingId, Placement, RuleKind, SectionId, Term, Timetable, Verdict, check,
};

fn placements(term: &Term, meeting: MeetingId) -> Vec<Placement> {
    let mut rooms: Vec<_> = term.offered_rooms(meeting).into_iter().map(Some).collect();
    rooms.extend((!term.meetings[meeting].needs_room()).then_some(None));
    let at = |time| rooms.iter().map(move |&room| Placement { time, room });
    term.offered_times(meeting).into_iter().flat_map(at).collect()
}

/// A break may yet be filled, so `max breaks` counts only once all its meetings are placed.
fn is_sound(term: &Term, timetable: &Timetable) -> bool {
    check(term, timetable).violations.iter().all(|violation| match violation.breach {
        Breach::Enrolment(_) => true,
        Breach::Rule(rule) => {
            matches!(term.rules[rule].kind, RuleKind::MaxBreaks { .. })
                && term.rules[rule].meetings.iter().any(|&meeting| timetable.placements[meeting].is_none())
        }
        _ => false,
    })
}

/// Calls `visit` with each way to place these meetings, until it returns true.
fn any(term: &Term, meetings: &[MeetingId], now: &mut Timetable, visit: &mut dyn FnMut(&Timetable) -> bool) -> bool {
    let Some((&meeting, rest)) = meetings.split_first() else { return visit(now) };
    let found = placements(term, meeting).into_iter().any(|placement| {
        now.placements[meeting] = Some(placement);
        is_sound(term, now) && any(term, rest, now, visit)
    });
    now.placements[meeting] = None;
    found
}

pub fn can_place(term: &Term, sections: &[SectionId]) -> bool {
    let attends = |id: &MeetingId| term.meetings[*id].sections.iter().any(|section| sections.contains(section));
    any(term, &term.meetings.indices().filter(attends).collect::<Vec<_>>(), &mut Timetable::empty(term), &mut |_| true)
}

pub fn fewest_unplaced(term: &Term) -> usize {
    let mut subsets: Vec<u32> = (0..1 << term.sections.len()).collect();
    subsets.sort_by_key(|left_out| left_out.count_ones());
    let kept = |left_out: u32| term.sections.indices().filter(|id| left_out >> id.index() & 1 == 0).collect::<Vec<_>>();
    subsets.into_iter().find(|&left_out| can_place(term, &kept(left_out))).unwrap().count_ones() as usize
}

/// No sections, or one of each component of a configuration.
fn ways(term: &Term, course: CourseId) -> Vec<Vec<SectionId>> {
    let of_one = |configuration: &timeweave_model::Configuration| {
        configuration.components.iter().fold(vec![vec![]], |ways: Vec<Vec<SectionId>>, component| {
            ways.iter().flat_map(|way| component.sections.iter().map(|&next| [&way[..], &[next]].concat())).collect()
        })
    };
    term.courses[course].configurations.iter().flat_map(of_one).chain([vec![]]).collect()
}

fn all_enrolments(term: &Term) -> Vec<Timetable> {
    let mut all = vec![Timetable::empty(term)];
    for (id, student) in term.students.iter_enumerated() {
        for &course in &student.requests {
            let with = |(mut timetable, way): (Timetable, Vec<SectionId>)| {
                timetable.enrolments[id].extend(way);
                timetable
            };
            all =
                all.iter().flat_map(|t| ways(term, course).into_iter().map(|way| (t.clone(), way))).map(with).collect();
        }
    }
    all
}

/// Whether brute force would be quick.
pub fn is_small(term: &Term) -> bool {
    let enrolments = term.students.iter().flat_map(|student| &student.requests).map(|&course| ways(term, course).len());
    let choices = term.meetings.indices().map(|meeting| placements(term, meeting).len().max(1));
    choices.chain(enrolments).map(|count| count as f64).product::<f64>() < 40_000.0
}

/// The cost of the best feasible timetable.
pub fn optimum(term: &Term) -> Option<Cost> {
    let (mut enrolments, mut best) = (all_enrolments(term), None::<Cost>);
    any(term, &term.meetings.indices().collect::<Vec<_>>(), &mut Timetable::empty(term), &mut |placed| {
        for timetable in &mut enrolments {
            timetable.placements.clone_from(&placed.placements);
            let verdict = check(term, timetable);
            best = best.into_iter().chain(verdict.is_feasible().then(|| verdict.cost())).min();
        }
        false
    });
    best
}

/// Accepts what breaks no rule of times and rooms, dropping the enrolments if they break one.
pub fn settle(term: &Term, mut timetable: Timetable) -> Option<(Timetable, Verdict)> {
    if !check(term, &timetable).violations.is_empty() {
        timetable.enrolments = Timetable::empty(term).enrolments;
    }
    let verdict = check(term, &timetable);
    verdict.violations.iter().all(|v| matches!(v.breach, Breach::Enrolment(_))).then_some((timetable, verdict))
}
