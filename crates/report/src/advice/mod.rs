//! What to change in the term so that more students get what they ask for.

mod pairs;
mod shortages;

pub use pairs::CoursePair;
use serde::Serialize;
pub use shortages::{Remedy, Shortage};
use timeweave_model::{Term, Timetable};

use crate::seats::Seats;
use crate::{Table, UnmetRequest, row};

/// The length of each list. Advice is for acting on, so it is short.
const MOST: usize = 20;

/// The advice for one timetable, the most useful first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Advice {
    /// The courses that conflict most.
    pub pairs: Vec<CoursePair>,
    /// The courses where one more section or a larger room would help most.
    pub shortages: Vec<Shortage>,
}

impl Advice {
    /// `unmet` comes from [`unmet_requests`](crate::unmet_requests) on the same timetable.
    pub fn new(term: &Term, timetable: &Timetable, unmet: &[UnmetRequest]) -> Self {
        let seats = Seats::new(term, timetable);
        Self { pairs: pairs::find(&seats, unmet), shortages: shortages::find(&seats, unmet) }
    }

    /// Without the pairs that nobody has a conflict with, which keeping apart would gain nothing.
    #[doc(hidden)]
    pub fn with_gain(&self) -> Self {
        let pairs = self.pairs.iter().filter(|pair| pair.in_conflict > 0).cloned().collect();
        Self { pairs, shortages: self.shortages.clone() }
    }

    /// `advice-pairs.csv`. Its first three columns are rows of the `rules` table.
    pub(crate) fn pairs_table(&self) -> Table<'_> {
        let columns = ["rule", "sections", "strength", "course_a", "course_b", "want_both", "in_conflict"];
        let mut table = Table::new("advice-pairs", &columns);
        for CoursePair { courses: [a, b], want_both, in_conflict, keep_apart } in &self.pairs {
            let rule =
                |pair: &[String; 2]| row!["not overlap", pair.join(";"), "required", a, b, *want_both, *in_conflict];
            table.rows.extend(keep_apart.iter().map(rule));
        }
        table
    }

    /// `advice-seats.csv`.
    pub(crate) fn seats_table(&self) -> Table<'_> {
        let mut table = Table::new("advice-seats", &["course", "remedy", "students", "detail"]);
        for Shortage { course, remedy, students, detail } in &self.shortages {
            table.rows.push(row![course, remedy.name(), *students, detail]);
        }
        table
    }
}
