//! Times and sizes that can be read, and were probably mistyped.

use std::collections::BTreeMap;

use timeweave_model::{Breach, Clock, MeetingId, Minutes, Sign, Time, Violation};

use super::evidence::{About, Evidence, Reading};
use crate::spelling::clock::NOON;
use crate::tables::build::drafts::Draft;
use crate::tables::field::Field;

/// The lengths of a class that nobody would wonder at.
const USUAL: std::ops::RangeInclusive<Minutes> = 45..=5 * 60;
/// No class starts from this time on, or before the next.
const NIGHT: (Minutes, Minutes) = (22 * 60, 5 * 60 + 30);
/// A campus at which more than one meeting in this many is so timed means it.
const RARE: usize = 10;

pub(super) struct Slip {
    /// What was probably meant.
    likely: Time,
    pub reading: Reading,
}

/// The meetings that would have an ordinary time with AM for PM, or the reverse.
pub(super) fn of_times(drafts: &[Draft]) -> BTreeMap<MeetingId, Slip> {
    let slip = |(place, draft): (usize, &Draft)| {
        let (id, now, piece) = (MeetingId::new(place), draft.now()?, draft.first());
        let likely = likely(now)?;
        let own = if likely.start == now.start { Field::End } else { Field::Start };
        let cells = [Field::Time, own, Field::Schedule].map(|field| piece.row.cell_of(field, piece.slot));
        let written =
            cells.iter().find(|cell| !cell.is_empty()).map_or(String::new(), |cell| format!(", `{}`", cell.text));
        let text = format!(
            "The time in {}{written}, is probably a slip for {}-{}. Correct it there.",
            piece.row.source(),
            Clock(likely.start),
            Clock(likely.end)
        );
        Some((id, Slip { likely, reading: Reading { sign: Sign::Slip, about: About::Meeting(id), text } }))
    };
    let slips: BTreeMap<_, _> = drafts.iter().enumerate().filter_map(slip).collect();
    if slips.len() > (drafts.len() / RARE).max(2) { BTreeMap::new() } else { slips }
}

fn likely(now: Time) -> Option<Time> {
    let is_usual = |start: Minutes, end: Minutes| USUAL.contains(&end.saturating_sub(start));
    let (start, end) = match (now.start, now.end) {
        (start, _) if timeweave_model::periods::of(start).is_some() => return None,
        (start, end) if start < NIGHT.1 && is_usual(start + NOON, end) => (start + NOON, end),
        (start, end) if end > NOON && is_usual(start, end - NOON) => (start, end - NOON),
        (start, end) if (60..NIGHT.1).contains(&start) && is_usual(start, end) => (start + NOON, end + NOON),
        (start, end) if start >= NIGHT.0 && is_usual(start, end) => (start - NOON, end - NOON),
        _ => return None,
    };
    Some(Time { start, end, ..now })
}

/// The slip without which a rule would not be broken. What is still broken at the likely time is judged as it stands.
pub(super) fn explaining(
    slips: &BTreeMap<MeetingId, Slip>,
    evidence: &Evidence,
    violation: &Violation,
) -> Option<Reading> {
    let term = evidence.term;
    let explains = |&(id, slip): &(MeetingId, &Slip)| match violation.breach {
        Breach::RoomClash(_) | Breach::InstructorClash(_) => {
            violation.meetings.iter().all(|&other| other == id || !evidence.time(other).overlaps(slip.likely))
        }
        Breach::RoomClosed(room) => term.room_closure(room, slip.likely).is_none(),
        Breach::Unavailable | Breach::Rule(_) => true,
        _ => false,
    };
    let own = violation.meetings.iter().filter_map(|id| Some((*id, slips.get(id)?)));
    own.into_iter().find(explains).map(|(_, slip)| slip.reading.clone())
}

/// An enrolment of several times the limit, which with one digit less would be within it.
pub(super) fn of_size(evidence: &Evidence, id: MeetingId) -> Option<Reading> {
    let mut sections = evidence.term.meetings[id].sections.iter().map(|&section| &evidence.term.sections[section]);
    let is_odd = |size: u32, limit: u32| limit >= 10 && size / 5 >= limit && size / 10 <= limit;
    let section = sections.find(|section| section.limit.is_some_and(|limit| is_odd(section.size, limit)))?;
    let text = format!(
        "The size in {}, {}, is many times the limit of {}, and probably has a digit too many. Correct it there.",
        section.source, section.size, section.limit?
    );
    Some(Reading { sign: Sign::Slip, about: About::Size(id), text })
}

#[cfg(test)]
mod tests {
    use timeweave_model::{Days, Weeks};

    use super::*;

    #[test]
    fn only_a_time_that_is_ordinary_half_a_day_away_is_a_slip() {
        let meant = |start: f32, end: f32| {
            let [start, end] = [start, end].map(|hours| (hours * 60.0) as Minutes);
            likely(Time { days: Days(1), start, end, weeks: Weeks(1) }).map(|time| time.to_string())
        };
        assert_eq!(meant(10.5, 23.75).as_deref(), Some("M 10:30-11:45"));
        assert_eq!(meant(1.0, 14.25).as_deref(), Some("M 13:00-14:15"));
        assert_eq!(meant(2.0, 3.25).as_deref(), Some("M 14:00-15:15"));
        assert_eq!(meant(22.0, 23.5).as_deref(), Some("M 10:00-11:30"));
        assert_eq!([meant(7.0, 16.0), meant(19.0, 22.0), meant(6.0, 7.0), meant(7.0, 19.0)], [None, None, None, None]);
    }
}
