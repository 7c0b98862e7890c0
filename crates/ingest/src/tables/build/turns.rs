//! A class whose teachers take turns. It has a meeting for the weeks of each, and those move only together.

use std::collections::BTreeSet;

use timeweave_model::{IndexVec, MeetingId, Rule, RuleKind, Strength, Term, Weeks};

use super::drafts::{Draft, Turn};

/// `turns` has a list for each draft, in the order of its pieces.
pub(super) fn parted<'a>(drafts: Vec<Draft<'a>>, turns: &[Vec<Turn>]) -> Vec<Draft<'a>> {
    let mut parted = Vec::new();
    for (draft, turns) in drafts.into_iter().zip(turns) {
        if turns.iter().all(|turn| turn.1 == turns[0].1) {
            parted.push(draft);
            continue;
        }
        let mut teams: Vec<Turn> = Vec::new();
        for week in draft.weeks.iter() {
            let present: BTreeSet<_> = turns.iter().filter(|it| it.0.contains(week)).flat_map(|it| &it.1).collect();
            // A row that names nobody says nothing of who is away.
            let team: Vec<_> =
                draft.instructors.iter().copied().filter(|it| present.is_empty() || present.contains(it)).collect();
            match teams.iter_mut().find(|(_, known)| *known == team) {
                Some((weeks, _)) => weeks.0 |= 1 << week,
                None => teams.push((Weeks(1 << week), team)),
            }
        }
        for (weeks, instructors) in teams {
            let pieces =
                draft.pieces.iter().zip(turns).filter(|(_, turn)| turn.0.meets(weeks)).map(|(it, _)| *it).collect();
            parted.push(Draft { sections: draft.sections.clone(), pieces, instructors, weeks, ..draft });
        }
    }
    parted
}

/// Whether two meetings of a section are turns of one.
pub(crate) fn are_turns(term: &Term, a: MeetingId, b: MeetingId) -> bool {
    let [a, b] = [a, b].map(|id| &term.meetings[id]);
    let in_step = |(x, y): (timeweave_model::Time, timeweave_model::Time)| {
        (x.days, x.start, x.end) == (y.days, y.start, y.end) && !x.weeks.meets(y.weeks)
    };
    a.present_time.zip(b.present_time).is_some_and(in_step)
        && a.present_room == b.present_room
        && a.instructors != b.instructors
}

pub(super) fn keep_in_step(term: &mut Term, is_plain: IndexVec<MeetingId, bool>) {
    let (mut rules, mut led) = (Vec::new(), BTreeSet::new());
    for section in term.sections.iter().filter(|section| section.meetings.len() > 1) {
        for &first in section.meetings.iter().filter(|&&id| is_plain.get(id) == Some(&false)) {
            let later = section.meetings.iter().copied().filter(|&id| id > first && are_turns(term, first, id));
            let meetings: Vec<MeetingId> = [first].into_iter().chain(later).collect();
            if meetings.len() < 2 || led.contains(&first) {
                continue;
            }
            led.extend(meetings.iter().copied());
            let in_room = term.meetings[first].needs_room().then_some(RuleKind::SameRoom);
            for kind in [RuleKind::SameDays, RuleKind::SameStart].into_iter().chain(in_room) {
                let (reason, source) =
                    (format!("its teachers take turns at {}", section.name), term.meetings[first].source.clone());
                rules.push(Rule { kind, meetings: meetings.clone(), strength: Strength::Required, reason, source });
            }
        }
    }
    term.rules.extend(rules);
}
