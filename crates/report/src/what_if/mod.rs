//! What follows from a supposition, and nothing that was so before it.

mod causes;
mod help;
mod one_day;

use std::collections::{BTreeSet, HashSet};

use serde::Serialize;
use timeweave_model::{
    Breach, Fallout, Instance, MeetingId, Outcome, Placement, Timetable, Verdict, Violation, counted,
};

use self::causes::Finder;
pub use self::one_day::ClosureMove;
use self::one_day::TurnedOut;
use crate::NamedViolation;

/// The answer to a what-if.
#[derive(Clone, Debug, Serialize)]
pub struct Consequences {
    /// How many have nowhere to go or must move, why, and what else follows, a sentence each.
    pub headline: Vec<String>,
    /// What would give them a place, a sentence each.
    pub help: Vec<String>,
    /// The setting that the first of those needs, if any.
    pub setting: Option<&'static str>,
    /// The sections that have a place, which one in a closed room has not.
    pub placed: usize,
    /// The sections that have nowhere to go, all term or on some date.
    pub nowhere: usize,
    /// Their meetings.
    pub stranded: Vec<Stranded>,
    /// The meetings that move or get their first place.
    pub moves: Vec<Move>,
    /// Each date on which a closure between dates turns a meeting out of its room. Its series stays.
    pub one_day_moves: Vec<ClosureMove>,
    /// The hard rules that it leaves newly broken.
    pub broken: Vec<NamedViolation>,
    /// How many more requests are unmet.
    pub requests_lost: u64,
    /// The broken rules from before, which are left alone.
    pub older_faults: usize,
    /// The sections that had no place before either.
    pub older_unplaced: usize,
}

/// A meeting that has nowhere to go.
#[derive(Clone, Debug, Serialize)]
pub struct Stranded {
    /// Its sections.
    pub sections: Vec<String>,
    /// Where it was.
    pub from: Option<Place>,
    /// Why no place was found.
    pub why: String,
}

/// A meeting that moves or gets its first place.
#[derive(Clone, Debug, Serialize)]
pub struct Move {
    /// Its sections.
    pub sections: Vec<String>,
    /// Where it was.
    pub from: Option<Place>,
    /// Where it goes.
    pub to: Option<Place>,
    /// The weightiest reason.
    pub reason: String,
}

/// A time and a room, in words.
#[derive(Clone, Debug, Serialize)]
pub struct Place {
    /// When.
    pub time: String,
    /// Where.
    pub room: Option<String>,
}

impl Place {
    /// A placement of that term.
    pub fn of(term: &Instance, Placement { time, room }: Placement) -> Self {
        Self { time: term.describe_time(time), room: room.map(|room| term.rooms[room].name.clone()) }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.time)?;
        self.room.iter().try_for_each(|room| write!(f, " in {room}"))
    }
}

impl Consequences {
    /// `term` is the changed one, as a repair of the timetable from before. `before` is the verdict on that timetable
    /// before the change.
    pub fn new(fallout: &Fallout, before: &Verdict, term: &Instance, outcome: &Outcome) -> Self {
        let Outcome { timetable, verdict, .. } = outcome;
        let (broken, older) = new_and_older(fallout, term, verdict);
        let is_homeless = |id: MeetingId| !timetable.holds(term, id) || fallout.is_left_inside(term, timetable, id);
        let struck = fallout.struck();
        let is_stranded = |&id: &MeetingId| {
            let is_at_fault = || broken.iter().any(|violation| violation.meetings.contains(&id));
            (struck.contains(&id) && (is_homeless(id) || is_at_fault()))
                || (term.meetings[id].has_place() && !timetable.holds(term, id))
        };
        let stranded: Vec<MeetingId> = term.meetings.indices().filter(is_stranded).collect();
        let causes = Finder::new(term, timetable).causes(&stranded, &broken);
        let (moved, moves): (Vec<MeetingId>, Vec<Move>) = moves(fallout, term, outcome).into_iter().unzip();
        let timed = || term.sections.iter().filter(|section| !section.meetings.is_empty());
        let had_none = |&id: &MeetingId| !timetable.holds(term, id) && stranded.binary_search(&id).is_err();
        let unmet = |verdict: &Verdict| verdict.requests - verdict.requests_met;
        let turned_out = TurnedOut::new(fallout, term, timetable);
        let all_term = causes.iter().map(|(id, cause)| Stranded::new(term, *id, cause.describe(term, *id)));
        let on_some_dates = turned_out.stranded().map(|(id, why)| Stranded::new(term, id, why));
        let mut answer = Self {
            headline: Vec::new(),
            help: help::help(term, &causes).into_iter().chain(turned_out.help()).collect(),
            setting: help::setting(&causes),
            placed: timed().filter(|section| !section.meetings.iter().any(|&id| is_homeless(id))).count(),
            nowhere: count_sections(term, stranded.iter().copied().chain(turned_out.stranded().map(|(id, _)| id))),
            stranded: all_term.chain(on_some_dates).collect(),
            one_day_moves: turned_out.moves(),
            moves,
            broken: broken.iter().map(|violation| named(term, violation)).collect(),
            requests_lost: unmet(verdict).saturating_sub(unmet(before)),
            older_faults: older,
            older_unplaced: timed().filter(|section| section.meetings.iter().any(had_none)).count(),
        };
        answer.headline.push(answer.verdict());
        answer.headline.extend(causes::summary(term, &causes));
        answer.headline.extend(turned_out.sentences());
        answer.headline.extend(moving(term, timetable, &moved, &struck));
        answer.headline.extend(answer.remarks());
        answer
    }

    fn verdict(&self) -> String {
        match (self.nowhere, self.broken.len()) {
            (0, 0) if self.moves.is_empty() && self.one_day_moves.is_empty() => "Nothing moves.".into(),
            (0, 0) => "Every section that this touches has somewhere to go.".into(),
            (0, broken) => format!("This would break {}.", counted(broken, "hard rule")),
            (1, _) => "1 section has nowhere to go.".into(),
            (count, _) => format!("{count} sections have nowhere to go."),
        }
    }

    fn remarks(&self) -> impl Iterator<Item = String> + use<> {
        let lost =
            (self.requests_lost > 0).then(|| format!("Students lose {}.", counted(self.requests_lost, "course")));
        let older = [(self.older_faults, "broken rule"), (self.older_unplaced, "unplaced section")];
        let older: Vec<String> = older.into_iter().filter(|it| it.0 > 0).map(|it| counted(it.0, it.1)).collect();
        lost.into_iter().chain((!older.is_empty()).then(|| format!("Left alone, as before: {}.", older.join(" and "))))
    }
}

impl Stranded {
    fn new(term: &Instance, id: MeetingId, why: String) -> Self {
        Self { sections: names(term, id), from: term.meetings[id].present().map(|at| Place::of(term, at)), why }
    }
}

/// The violations that the change or its moves have brought, and how many others there are.
fn new_and_older<'a>(fallout: &Fallout, term: &Instance, verdict: &'a Verdict) -> (Vec<&'a Violation>, usize) {
    let before = term.check(&Timetable::present(term)).violations;
    let before: HashSet<_> = before.iter().map(|it| (it.breach, &it.meetings)).collect();
    let is_new = |it: &&Violation| fallout.has_brought(it) || !before.contains(&(it.breach, &it.meetings));
    // A date with nowhere to go is told with the moves of single dates.
    let is_turned_out = |it: &&Violation| match (it.breach, it.date(), &it.meetings[..]) {
        (Breach::RoomClosed(_), Some(date), &[id]) => fallout.turns_out(id, date),
        _ => false,
    };
    let (new, older): (Vec<_>, Vec<_>) = verdict.violations.iter().filter(|it| !is_turned_out(it)).partition(is_new);
    let older = older.len();
    (new, older)
}

fn moves(fallout: &Fallout, term: &Instance, outcome: &Outcome) -> Vec<(MeetingId, Move)> {
    let timetable = &outcome.timetable;
    let is_new = |&id: &MeetingId| term.meetings[id].present().is_none() && !timetable.moves(term, id);
    let new = term.meetings.indices().filter(is_new).map(|id| (id, "it had no place".to_owned()));
    let changes = crate::changes::changes(term, outcome).into_iter();
    let changes = changes.map(|it| (it.meeting, it.reasons.into_iter().next().map(|it| it.detail).unwrap_or_default()));
    let step = |(id, reason): (MeetingId, String)| {
        let [from, to] = [term.meetings[id].present(), timetable.placements[id]].map(|at| Some(Place::of(term, at?)));
        let reason = if fallout.shut_out.binary_search(&id).is_ok() { "its room is closed".into() } else { reason };
        (id, Move { sections: names(term, id), from, to, reason })
    };
    new.chain(changes).filter(|(id, _)| timetable.holds(term, *id)).map(step).collect()
}

/// `It moves 12 sections to another time. 2 of them only make way for others.`
fn moving(term: &Instance, timetable: &Timetable, moved: &[MeetingId], struck: &BTreeSet<MeetingId>) -> Option<String> {
    let count = |is: &dyn Fn(MeetingId) -> bool| count_sections(term, moved.iter().copied().filter(|&id| is(id)));
    let is_new = |id: MeetingId| term.meetings[id].present_time.is_none();
    let is_retimed = |id: MeetingId| term.meetings[id].home().is_retimed_by(timetable.placements[id]);
    let kinds = [
        (count(&|id| !is_new(id) && !is_retimed(id)), "to another room at the same time"),
        (count(&is_retimed), "to another time"),
        (count(&is_new), "to a first place"),
    ];
    let kinds = kinds.into_iter().filter(|(count, _)| *count > 0);
    let kinds: Vec<String> = kinds.map(|(count, how)| format!("{} {how}", counted(count, "section"))).collect();
    let making_way = match count(&|id| !struck.contains(&id)) {
        0 => String::new(),
        1 => " 1 of them only makes way for another.".to_owned(),
        count => format!(" {count} of them only make way for others."),
    };
    (!kinds.is_empty()).then(|| format!("It moves {}.{making_way}", kinds.join(", and ")))
}

fn count_sections(term: &Instance, meetings: impl Iterator<Item = MeetingId>) -> usize {
    meetings.flat_map(|id| &term.meetings[id].sections).collect::<BTreeSet<_>>().len()
}

fn names(term: &Instance, id: MeetingId) -> Vec<String> {
    term.meetings[id].sections.iter().map(|&id| term.sections[id].name.clone()).collect()
}

fn named(term: &Instance, violation: &Violation) -> NamedViolation {
    let sections = violation.sections.iter().map(|&id| term.sections[id].name.clone()).collect();
    NamedViolation { rule: term.breach_name(violation.breach).to_owned(), sections, message: violation.message.clone() }
}
