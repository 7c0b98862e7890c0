//! The competition's way of writing times: strings of bits, and slots.

use timeweave_model::{Days, Minutes, Time, Weeks};

use super::xml::Tag;

const DAY: u32 = 24 * 60;

/// The size of a problem's week and term.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub days: u8,
    pub weeks: u8,
    pub slot_minutes: Minutes,
}

impl Grid {
    pub fn read(problem: Tag) -> Option<Self> {
        let (days, weeks) = (problem.number("nrDays", 1, 7), problem.number("nrWeeks", 1, Weeks::MAX.into()));
        let slots = problem.number("slotsPerDay", 1, DAY)?;
        if !DAY.is_multiple_of(slots) {
            problem.fault_in(
                "slotsPerDay",
                "a slot is not a whole number of minutes",
                "use a divisor of 1440, such as 288",
            );
            return None;
        }
        Some(Self { days: days? as u8, weeks: weeks? as u8, slot_minutes: (DAY / slots) as Minutes })
    }

    /// A time with its length.
    pub fn time(self, tag: Tag) -> Option<Time> {
        let (time, length) = (self.moment(tag), self.slots(tag, "length", 1));
        Some(Time { end: time?.start + length?, ..time? })
    }

    /// A time as a solution gives it, with no length.
    pub fn moment(self, tag: Tag) -> Option<Time> {
        let (days, weeks) = (bits(tag, "days", self.days), bits(tag, "weeks", self.weeks));
        let start = self.slots(tag, "start", 0)?;
        Some(Time { days: Days(days? as u8), start, end: start, weeks: Weeks(weeks?) })
    }

    /// A number of slots, up to a day's, in minutes.
    fn slots(self, tag: Tag, attribute: &str, least: u32) -> Option<Minutes> {
        tag.number(attribute, least, DAY / u32::from(self.slot_minutes)).map(|slots| self.minutes(slots))
    }

    /// Saturates, since any length past a few days means the same.
    pub fn minutes(self, slots: u32) -> Minutes {
        Minutes::try_from(slots.saturating_mul(self.slot_minutes.into())).unwrap_or(Minutes::MAX)
    }
}

fn bits(tag: Tag, attribute: &str, count: u8) -> Option<u64> {
    let text = tag.text(attribute)?;
    let digits = text.trim().as_bytes();
    if digits.len() != usize::from(count) || digits.iter().any(|digit| !matches!(digit, b'0' | b'1')) {
        tag.fault_in(
            attribute,
            format!("these are not the problem's {count} {attribute}"),
            format!("write {count} digits, each 0 or 1"),
        );
        return None;
    }
    Some(digits.iter().rev().fold(0, |bits, &digit| bits << 1 | u64::from(digit == b'1')))
}
