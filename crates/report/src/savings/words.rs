//! A plan for fewer rooms, in a planner's words.

use timeweave_model::{Instance, Outcome, counted};

use super::{PlanBasis, Savings};

/// A sentence names this many, and counts the rest.
const MOST_NAMED: usize = 12;

fn listed<'a>(names: impl ExactSizeIterator<Item = &'a String>) -> String {
    let more = names.len().checked_sub(MOST_NAMED).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    names.take(MOST_NAMED).map(String::as_str).collect::<Vec<_>>().join(", ") + &more.unwrap_or_default()
}

/// `Title (2): A, B.`, unless there are none.
fn naming<'a>(title: &str, names: impl ExactSizeIterator<Item = &'a String>) -> Option<String> {
    let count = names.len();
    (count > 0).then(|| format!("{title} ({count}): {}.", listed(names)))
}

pub(super) fn sentences(savings: &Savings, term: &Instance, outcome: &Outcome, basis: &PlanBasis) -> Vec<String> {
    let (verdict, is_freed) =
        (&outcome.verdict, |name: &&String| savings.rooms_freed.iter().any(|it| it.room == **name));
    let idle: Vec<&String> = savings.rooms_to_give_up.iter().filter(|name| !is_freed(name)).collect();
    let cap = basis.most_minutes.map(|minutes| format!("{} hours", (f64::from(minutes) / 0.6).round() / 100.0));
    let estimated =
        term.rooms.iter().any(|room| room.capacity.is_some() && term.additions().omissions().is_estimated(&room.name));
    let diary = term.additions().diary();
    let is_booked = |name: &&String| {
        diary.bookings.iter().any(|it| it.rooms.contains(*name))
            || diary.exceptions.iter().any(|it| it.rooms.as_ref().is_some_and(|rooms| rooms.contains(*name)))
    };
    let booked: Vec<&String> = savings.rooms_to_give_up.iter().filter(is_booked).collect();
    let sentences = [
        Some(headline(savings, basis, verdict.unplaced.len())),
        Some(proof(savings, basis)),
        (!verdict.unplaced.is_empty()).then(|| {
            format!(
                "It has no place for {}, so more rooms or times are needed.",
                counted(verdict.unplaced.len(), "section")
            )
        }),
        cap.map(|cap| match savings.rooms_over_cap.len() {
            0 => format!("No room is in use for more than {cap} in any week."),
            count => format!(
                "No room is in use for more than {cap} in any week, but for {count} whose classes found no other: {}.",
                listed(savings.rooms_over_cap.iter())
            ),
        }),
        naming("Whole buildings to give up", savings.buildings_to_give_up.iter()),
        naming("Rooms to give up", savings.rooms_freed.iter().map(|it| &it.room)),
        naming("Rooms that are empty today and stay so", idle.into_iter()),
        naming("Rooms that are empty today and are put to use", savings.rooms_opened.iter()),
        naming("Rooms left empty that are still booked for single dates", booked.into_iter()),
        students(savings, term, outcome),
        match (savings.new_faults, verdict.violations.len()) {
            (0, 0) => None,
            (0, old) => Some(format!(
                "It adds no fault, and leaves {old} of today's {}. Mending those may take more rooms.",
                basis.start.verdict.violations.len()
            )),
            (new, _) => Some(format!("Do not act on it: it adds {}.", counted(new, "fault"))),
        },
        (!basis.is_pooled && !basis.has_new_rooms).then(|| {
            "Unless the files say what a class needs, it keeps to the rooms that its subject uses, and a lab stays put."
                .to_owned()
        }),
        estimated
            .then(|| "Where the files give no seats, a room is taken to seat only its largest class today.".to_owned()),
    ];
    sentences.into_iter().flatten().collect()
}

fn headline(savings: &Savings, basis: &PlanBasis, unplaced: usize) -> String {
    let (needed, today) = (savings.rooms_needed, savings.rooms_in_use);
    let when = match savings.sections_retimed {
        0 => "At today's times".to_owned(),
        count => format!("With a new time for {}", counted(count, "section")),
    };
    let classes = if unplaced == 0 { "the classes" } else { "the classes that have a place" };
    let fit = format!("{when}, {classes} fit in {}", counted(needed, "room"));
    let moves = match savings.sections_moved {
        0 => "Nothing moves.".to_owned(),
        count => format!("That moves {}.", counted(count, "section")),
    };
    match needed {
        _ if basis.has_new_rooms => format!("{fit}."),
        _ if needed < today => format!("{fit}, {} fewer than the {today} in use. {moves}", today - needed),
        _ if needed > today => format!("{fit}, {} more than the {today} in use. {moves}", needed - today),
        _ => format!("{fit}, as many as are in use. {moves}"),
    }
}

fn proof(savings: &Savings, basis: &PlanBasis) -> String {
    let plan = match basis.most_retimed {
        0 => "no plan at today's times".to_owned(),
        most => format!("no plan with up to {} at a new time", counted(most, "section")),
    };
    let is_enough = basis.enough.is_some_and(|it| savings.rooms_needed + it as usize <= savings.rooms_in_use);
    match savings.rooms_lower_bound {
        bound if bound >= savings.rooms_needed => format!("It is proven that {plan} needs fewer on the same terms."),
        bound if is_enough => format!("It stops there as asked. On the same terms {plan} needs fewer than {bound}."),
        bound => format!("That is the fewest found. On the same terms {plan} needs fewer than {bound}."),
    }
}

fn students(savings: &Savings, term: &Instance, outcome: &Outcome) -> Option<String> {
    let (met, all) = (outcome.verdict.requests_met, outcome.verdict.requests);
    if all > 0 {
        return Some(format!(
            "Every student keeps their sections, so {met} of {} are still met.",
            counted(all, "request")
        ));
    }
    (savings.sections_retimed > 0 && term.demand.is_empty()).then(|| {
        "The files do not say who takes what. A new time overlaps no more classes of its course, or of its subject and \
         level, than the old one. Add the students' requests to be sure that nobody loses a course."
            .to_owned()
    })
}
