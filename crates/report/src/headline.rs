//! What belongs beside the verdict, wherever that is shown: who is badly served, and what could not be checked.

use timeweave_model::{Aspect, Format, Meeting, Omissions, Outcome, Student, Term, counted, pairs};

use crate::words::some_of;

/// The reservations about a verdict.
pub(crate) struct Caveats {
    /// What the input gave no means to check.
    pub unchecked: Vec<Aspect>,
    /// That and all the rest, a sentence each, the gravest first.
    pub sentences: Vec<String>,
}

impl Caveats {
    pub fn new(term: &Term, omissions: &Omissions, outcome: &Outcome, doubts: usize) -> Self {
        let mut sentences = Vec::from_iter(unmet(outcome).into_iter().chain(clashes(term, outcome)));
        if doubts > 0 {
            sentences.push(format!(
                "{} {} a look.",
                counted(doubts, "doubt"),
                if doubts == 1 { "needs" } else { "need" }
            ));
        }
        // The other formats state their whole problem.
        if term.format != Format::Tables {
            return Self { unchecked: Vec::new(), sentences };
        }
        if term.meetings.is_empty() {
            sentences.push("No section has a time, so there was nothing to check.".to_owned());
        }
        sentences.extend_from_slice(omissions.remarks());
        let reach = reach(term, omissions, outcome);
        let unchecked: Vec<Aspect> = reach.iter().filter(|(_, checked, _)| *checked == 0).map(|it| it.0).collect();
        if !unchecked.is_empty() {
            let names: Vec<&str> = unchecked.iter().map(|aspect| aspect.name()).collect();
            sentences.push(format!("Not checked, for want of data: {}.", names.join(", ")));
        }
        for (aspect, checked, all) in reach.into_iter().filter(|(_, checked, all)| checked * 2 < *all || *checked == 0)
        {
            if checked > 0 {
                sentences.push(format!("The {} were checked for only {checked} of {all} meetings.", aspect.name()));
            }
            let places: Vec<String> = omissions.lookalikes(aspect).map(str::to_owned).collect();
            if !places.is_empty() {
                sentences.push(format!(
                    "Not used, though like {}: {}.",
                    aspect.name(),
                    some_of(places.into_iter(), "; ")
                ));
            }
        }
        Self { unchecked, sentences }
    }
}

/// For how many meetings each aspect can be checked, and for how many it might be.
fn reach(term: &Term, omissions: &Omissions, outcome: &Outcome) -> [(Aspect, usize, usize); 4] {
    let count = |holds: &dyn Fn(&Meeting) -> bool| term.meetings.iter().filter(|meeting| holds(meeting)).count();
    let is_measured = |room: &timeweave_model::Room| room.capacity.is_some() && !omissions.is_estimated(&room.name);
    let enrolled = outcome.timetable.enrolled(term);
    let any_measured = term.real_rooms().any(|room| is_measured(&term.rooms[room]));
    let is_seated = |(id, meeting): &(timeweave_model::MeetingId, &Meeting)| {
        let room = outcome.timetable.placements[*id].and_then(|placement| placement.room);
        let is_sized = term.seats_needed(*id) > 0 || meeting.sections.iter().any(|&section| enrolled[section] > 0);
        meeting.needs_room()
            && is_sized
            && room.map_or(any_measured, |room| term.premises().members(room).all(|it| is_measured(&term.rooms[it])))
    };
    let (all, roomed) = (term.meetings.len(), count(&Meeting::needs_room));
    [
        (Aspect::Rooms, roomed, all),
        (Aspect::Instructors, count(&|meeting| !meeting.instructors.is_empty()), all),
        (Aspect::Seats, term.meetings.iter_enumerated().filter(is_seated).count(), roomed),
        (Aspect::Students, term.students.len() + term.demand.len(), 0),
    ]
}

fn unmet(outcome: &Outcome) -> Option<String> {
    let (all, unmet) = (outcome.verdict.requests, outcome.verdict.requests - outcome.verdict.requests_met);
    (unmet > 0)
        .then(|| format!("{unmet} of {} {} not met.", counted(all, "request"), if unmet == 1 { "is" } else { "are" }))
}

/// The clashes that are priced and so break no rule: a group's, or any student's where the format says so.
fn clashes(term: &Term, outcome: &Outcome) -> Option<String> {
    let (timetable, count) = (&outcome.timetable, outcome.verdict.student_clashes);
    let has_clash = |sections: &[timeweave_model::SectionId]| {
        let clash = |a: timeweave_model::MeetingId, b: timeweave_model::MeetingId| {
            let places = timetable.placements[a].zip(timetable.placements[b]);
            a != b && places.is_some_and(|(a, b)| !term.attendable(a, b))
        };
        pairs(sections).any(|(a, b)| {
            term.sections[a].meetings.iter().any(|&x| term.sections[b].meetings.iter().any(|&y| clash(x, y)))
        })
    };
    let parts = term.students.iter().zip(&timetable.enrolments).filter(|_| count > 0);
    let of_part = |(part, sections): (&Student, &Vec<_>)| part.group.filter(|_| has_clash(sections));
    let mut groups: Vec<String> = parts.filter_map(of_part).map(|group| term.groups[group].name.clone()).collect();
    groups.dedup();
    match groups.len() {
        0 if count == 0 || !term.students.iter().any(|it| it.group.is_none() && term.prices_clashes_of(it)) => None,
        0 => Some(format!("Students have {count} {}.", if count == 1 { "clash" } else { "clashes" })),
        1 => Some(format!("The group {} has classes that clash.", groups[0])),
        many => Some(format!("{many} groups have classes that clash: {}.", some_of(groups.into_iter(), ", "))),
    }
}
