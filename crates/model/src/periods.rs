//! Numbered periods whose clock times nobody has given.
//!
//! They are held as minutes past the end of the day, so that no output can mistake one for a time on the clock. For
//! rules that count minutes, each lasts 50 with 10 before the next.

use std::fmt;

/// The highest number that a period can have. The lowest is 0.
pub const LAST: u8 = 30;

/// The span that holds every period.
pub const WHOLE_DAY: (u16, u16) = (start(0), start(LAST + 1));

/// When a period starts.
pub const fn start(period: u8) -> u16 {
    (25 + period as u16) * 60
}

/// When it ends.
pub const fn end(period: u8) -> u16 {
    start(period) + 50
}

/// The period that holds a start or an end, unless that is a time on the clock.
pub fn of(minutes: u16) -> Option<u8> {
    (WHOLE_DAY.0..=WHOLE_DAY.1).contains(&minutes).then(|| ((minutes / 60 - 25) as u8).min(LAST))
}

/// Writes a start and an end as `09:00-09:50`, `period 3` or `periods 1-3`.
#[derive(Clone, Copy, Debug)]
pub struct Hours(pub u16, pub u16);

impl fmt::Display for Hours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(start, end) = *self;
        // A closure may begin as the period before it ends, and end as the next one starts.
        match (of(start).and(of(start.saturating_add(10))), of(end.saturating_sub(1))) {
            _ if end == WHOLE_DAY.1 && start <= WHOLE_DAY.0 => f.write_str("all day"),
            (Some(first), Some(_)) if end == WHOLE_DAY.1 => write!(f, "from period {first}"),
            (None, Some(last)) => {
                write!(f, "up to period {last}")
            }
            (Some(first), Some(last)) if first >= last => write!(f, "period {first}"),
            (Some(first), Some(last)) => write!(f, "periods {first}-{last}"),
            _ => write!(f, "{:02}:{:02}-{:02}:{:02}", start / 60, start % 60, end / 60, end % 60),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_are_never_written_as_clock_times() {
        let spans = [(start(1), end(3)), (start(9), end(9)), (0, WHOLE_DAY.1), (end(6), WHOLE_DAY.1), (540, 1440)];
        let written = spans.map(|(start, end)| Hours(start, end).to_string());
        assert_eq!(written, ["periods 1-3", "period 9", "all day", "from period 7", "09:00-24:00"]);
    }
}
