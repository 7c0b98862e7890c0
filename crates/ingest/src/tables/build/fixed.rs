//! Which meetings may not move. A mark that is not understood must never leave one free.

use super::Builder;
use crate::Generation;
use crate::spelling::{flag, names, squash};
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::pieces::Piece;

fn parse(text: &str) -> Option<(bool, bool)> {
    match squash(text).as_str() {
        "time" => Some((true, false)),
        "room" => Some((false, true)),
        "both" | "timeroom" | "roomtime" | "timeandroom" => Some((true, true)),
        _ => flag(text).map(|fixed| (fixed, fixed)),
    }
}

/// A star, a padlock or the like, but no dash and no cross.
fn is_sign(text: &str) -> bool {
    !text.is_empty() && squash(text).is_empty() && !text.contains(['-', '–', '—', '.', '✗', '✘', '❌', '☐'])
}

impl Builder<'_> {
    /// Whether the time and the room of one of an entry's pieces are fixed.
    pub(super) fn fixed(&mut self, piece: &Piece, entry: &Entry) -> (bool, bool) {
        let is_wary = self.log.generation() >= Generation::Second;
        // A row that continues the one above is fixed with it.
        let continues = is_wary && entry.pieces.iter().any(|own| std::ptr::eq(own, piece));
        let cell_of = |field| {
            if continues && piece.row.cell(field).is_empty() { entry.row.cell(field) } else { piece.row.cell(field) }
        };
        let (cell, warned) = (cell_of(Field::Fixed), self.log.warnings_so_far());
        let read = self.log.parsed(cell, parse, "a way to be fixed", "`time`, `room` or `yes`");
        // Where the user lets the reading go on, what may be fixed stays.
        let is_unread = is_wary && self.log.warnings_so_far() > warned;
        let is_sign = |text: &str| is_wary && is_sign(text);
        let (time, room) = if is_sign(cell.text) { (true, true) } else { read.unwrap_or((is_unread, is_unread)) };
        let mut marked = |field| match cell_of(field) {
            cell if is_wary && flag(cell.text).is_none() && !crate::spelling::is_blank(cell.text) => {
                self.log.doubt(cell, "this is not a yes or a no", "write it like `yes`, or empty it");
                true
            }
            cell => flag(cell.text) == Some(true) || is_sign(cell.text),
        };
        let marks = (marked(Field::FixedTime), marked(Field::FixedRoom));
        self.log.lose_since(warned);
        let has_room = !piece.room.is_empty() && !names::is_undecided(piece.room.text);
        let has_part =
            [Field::Days, Field::Start, Field::Time].iter().any(|&it| !crate::spelling::is_blank(piece.row.text(it)));
        if is_wary && (time || marks.0) && piece.now.is_none() && has_part {
            let problem = "this is fixed, but the row gives only a part of its time, which would not be kept";
            self.log.lose(cell, problem, "give its `days`, `start` and `end`, or fix only its `room`");
        } else if (time || room) && !(time && piece.now.is_some()) && !(room && has_room) {
            let mend = "give its days and times or its room, or empty this";
            self.log.doubt(cell, "this is fixed, but the row does not say where", mend);
        }
        (time || marks.0, room || marks.1)
    }
}
