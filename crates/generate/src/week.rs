//! The campus's standard meeting times, and a week as a set of half hours.

use timeweave_model::{Days, Minutes};

/// The half hours from 08:00 to 20:30 of the five weekdays, a bit for each.
pub(crate) type Week = u128;

const OPENING: Minutes = 8 * 60;
const HALF_HOURS: u16 = 25;

pub(crate) const MWF: Days = Days(0b1_0101);
pub(crate) const TR: Days = Days(0b0_1010);

/// A weekly time. Each ends at least ten minutes before the half hour, which leaves time to walk.
#[derive(Clone, Copy)]
pub(crate) struct Pattern {
    pub days: Days,
    pub start: Minutes,
    pub minutes: Minutes,
}

impl Pattern {
    pub fn end(self) -> Minutes {
        self.start + self.minutes
    }

    pub fn week(self) -> Week {
        let (first, last) = ((self.start - OPENING) / 30, (self.end() - OPENING).div_ceil(30));
        let day: Week = (1 << last) - (1 << first);
        self.days.iter().fold(0, |week, position| week | day << (u16::from(position) * HALF_HOURS))
    }
}

/// What kind of class a section is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Lecture,
    Lab,
    Seminar,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Lecture, Self::Lab, Self::Seminar];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lecture => "lecture",
            Self::Lab => "lab",
            Self::Seminar => "seminar",
        }
    }

    pub fn patterns(self) -> Vec<Pattern> {
        let on_any_day = |starts: &[Minutes], minutes| {
            (0..5)
                .flat_map(|day| starts.iter().map(move |&start| Pattern { days: Days(1 << day), start, minutes }))
                .collect()
        };
        match self {
            Self::Lecture => {
                let short = (0..9).map(|hour| Pattern { days: MWF, start: OPENING + 60 * hour, minutes: 50 });
                short.chain((0..6).map(|turn| Pattern { days: TR, start: OPENING + 90 * turn, minutes: 75 })).collect()
            }
            Self::Lab => on_any_day(&[8 * 60, 10 * 60, 13 * 60, 15 * 60], 110),
            Self::Seminar => on_any_day(&[14 * 60, 17 * 60 + 30], 170),
        }
    }
}
