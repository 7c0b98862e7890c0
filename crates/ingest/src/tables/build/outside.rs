//! Sections whose dates lie outside their term, as last year's do under this year's dates.

use timeweave_model::counted;

use super::Builder;
use crate::Generation;
use crate::spelling::some;
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::pieces::Piece;

/// Up to one in this many of an export's rows may be a slip, or a course before the term, and the rest still be of it.
const STRAY: usize = 10;

impl Builder<'_> {
    /// Whether it has no date in a term whose dates the user has given.
    pub(super) fn is_outside(&self, piece: &Piece) -> bool {
        let is_stated = self.basis.generation >= Generation::Second && self.settings.term.first_date.is_some();
        let dates = piece.dates.zip(self.term.calendar.as_ref()).filter(|_| is_stated);
        dates.is_some_and(|((first, last), term)| last < term.first_date || first > term.last_date)
    }

    pub(super) fn report_sections_outside(&mut self, entries: &[Entry]) {
        let Some((first, last)) = self.term.calendar.as_ref().map(|it| (it.first_date, it.last_date)) else { return };
        let dated = || entries.iter().flat_map(|entry| entry.pieces.iter().map(move |piece| (entry, piece)));
        let outside: Vec<(&Entry, &Piece)> = dated().filter(|(_, piece)| self.is_outside(piece)).collect();
        let is_other_term = outside.len() * STRAY > dated().filter(|(_, piece)| piece.dates.is_some()).count();
        let problem = format!("its dates lie outside the term, which runs from {first} to {last}");
        let mend = format!(
            "if the files are an earlier term's, `timeweave roll INPUT --first-date {first} --last-date {last} --out DIR` \
             moves every date; else correct it or the dates under [term], or set reading.beyond_term = true"
        );
        for (_, Piece { row, slot, .. }) in &outside {
            let cells = [Field::FirstDate, Field::Dates, Field::Schedule].map(|field| row.cell_of(field, *slot));
            let cell = cells.into_iter().find(|cell| !cell.is_empty()).unwrap_or(row.cell(Field::LastDate));
            if is_other_term { self.log.lose(cell, &problem, &mend) } else { self.log.doubt(cell, &problem, &mend) }
        }
        let mut names: Vec<&str> = outside.iter().map(|(entry, _)| entry.name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        if !names.is_empty() {
            self.log.omissions.remark(format!(
                "Dated outside the term, and so missing from its calendars: {} ({}). `timeweave roll` moves an earlier \
                 term's dates.",
                counted(names.len(), "section"),
                some(names)
            ));
        }
    }
}
