//! Weeks are counted from the term's first, through any holidays. A file that counts otherwise must not be misread.

use timeweave_model::{Calendar, Weeks};

use super::Builder;
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::pieces::Piece;

impl Builder<'_> {
    pub(super) fn check_week_numbers(&mut self, entries: &[Entry]) {
        let stated = || entries.iter().flat_map(|entry| &entry.pieces).filter_map(|piece| Some((piece, piece.weeks?)));
        // Odd and even weeks run on past the end of any term.
        let listed: Vec<(&Piece, Weeks)> = stated().filter(|(_, weeks)| weeks.0 >> (Weeks::MAX - 2) == 0).collect();
        let (used, all) = (Weeks(listed.iter().fold(0, |used, (_, weeks)| used | weeks.0)), self.term.all_weeks());
        let Some(calendar) = self.term.calendar.clone().filter(|_| stated().next().is_some()) else { return };
        let of_year = calendar.first_date.iso_week_date().week().unsigned_abs();
        if let Some((piece, _)) = listed.iter().find(|(_, weeks)| weeks.0 & !all.0 != 0) {
            let (cell, count) = (piece.row.cell(Field::Weeks), self.term.weeks);
            if of_year > 1 && used.contains(of_year - 1) && (of_year > count || used.iter().next() == Some(of_year - 1))
            {
                let problem =
                    format!("these look like weeks of the year ({used}), and the term has weeks 1 to {count}");
                let mend = format!("count them from the term's first week, so that week {of_year} is 1");
                return self.log.reject_table(cell.fault(problem, mend));
            }
            let mend = "correct it, or the dates under [term]";
            self.log.warn(cell.fault(format!("the term has {count} weeks, so later ones are left out"), mend));
        }
        let Some(recess) = (1..self.term.weeks.saturating_sub(1)).find(|&week| is_holiday_week(&calendar, week)) else {
            return;
        };
        // Nobody starts a course in a week of holidays, unless that week has no number.
        let starts_then = listed.iter().find(|(_, weeks)| weeks.iter().next() == Some(recess));
        let number = recess + 1;
        match starts_then.filter(|_| !used.contains(self.term.weeks - 1)) {
            Some((piece, _)) => self.log.reject_table(piece.row.cell(Field::Weeks).fault(
                format!("week {number} of the term is all holidays, so these weeks seem to be counted without it"),
                format!(
                    "count it: add 1 to each week from {number} on, and list the weeks in place of `odd` and `even`"
                ),
            )),
            None => self.log.note(format!(
                "Week {number} is all holidays, and is counted: the week after it is {}, also for `odd` and `even`.",
                number + 1
            )),
        }
    }
}

fn is_holiday_week(calendar: &Calendar, week: u8) -> bool {
    (0..5).all(|day| calendar.date(week, day).is_some_and(|date| calendar.holidays.contains(&date)))
}
