//! Cells that hold a room's name and more, such as a second room, `Zoom` or a remark.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::Builder;
use crate::spelling::{is_among, is_blank, names, some, words};
use crate::tables::entries::Entry;
use crate::tables::pieces::Piece;
use crate::tables::shape::has_digit;

/// No room's name and remark are longer, and a longer cell would take long to search.
const LONGEST: usize = 200;

/// What a cell comes to.
enum Meaning<'a> {
    /// This room, as the rest only says how the class is held.
    One(&'a str),
    Several(&'a str, &'a str),
    /// This room with a remark, or another of a like name.
    Perhaps(&'a str),
}

/// The parts of a cell between the marks that list or bracket things.
fn parts(text: &str) -> Vec<&str> {
    let mut parts: Vec<&str> = text.split(['/', '+', '&', ',', '|', '(', ')', '[', ']']).collect();
    for between in [" and ", " or ", " - "] {
        parts = parts.into_iter().flat_map(|part| part.split(between)).collect();
    }
    parts.into_iter().map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// Whether words beside a room's name cannot make it another room.
fn is_aside(text: &str) -> bool {
    const ASIDES: &str = "online remote virtual zoom teams webex web hybrid hyflex streamed livestream recorded \
        projector whiteboard av piano computers accessible seats confirmed requested tbc";
    const FILLERS: &str = "and with via on also needs need needed required only ms";
    let (words, is_known) = (words(text), |word: &String| is_among(word, ASIDES));
    let is_count = |word: &String| word.parse::<u32>().is_ok() && words.iter().any(|word| word == "seats");
    words.iter().any(is_known) && words.iter().all(|word| is_known(word) || is_among(word, FILLERS) || is_count(word))
}

fn meaning<'a>(text: &'a str, is_room: impl Fn(&str) -> bool) -> Option<Meaning<'a>> {
    let parts = parts(text);
    let rooms: Vec<&str> = parts.iter().copied().filter(|part| parts.len() > 1 && is_room(part)).collect();
    if let [first, second, ..] = rooms[..] {
        return Some(Meaning::Several(first, second));
    }
    let fronts = text.match_indices(' ').rev().map(|(at, _)| &text[..at]);
    let mut fronts = fronts.filter(|front| front.ends_with(|digit: char| digit.is_ascii_digit()));
    let known = rooms.first().copied().or_else(|| fronts.find(|front| is_room(front)));
    let is_numbered = |part: &&str| has_digit(part) && !names::is_nowhere(part);
    let room = known.or_else(|| parts.first().copied().filter(is_numbered))?;
    if is_aside(&text.replacen(room, " ", 1)) { Some(Meaning::One(room)) } else { known.map(Meaning::Perhaps) }
}

/// The name that a piece's room would have if its cell held only `text`.
fn name_with(piece: &Piece, text: &str) -> String {
    Piece { room: piece.room.part(text), ..piece.clone() }.room_name()
}

impl Builder<'_> {
    /// Keeps such a cell from passing for a new room, or for none. It must come after the rooms are read.
    pub(super) fn read_room_remarks(&mut self, entries: &mut [Entry]) {
        let written: FxHashSet<String> =
            entries.iter().flat_map(|entry| &entry.pieces).map(|piece| names::key(&piece.room_name())).collect();
        let (set, mut alike) = (&self.settings.reading, BTreeSet::new());
        for piece in entries.iter_mut().flat_map(|entry| &mut entry.pieces) {
            let (name, cell) = (piece.room_name(), piece.room);
            let is_settled = self.rooms.find(&name).is_some()
                || names::is_listed(&name, &set.real_rooms)
                || names::is_listed(&name, &set.no_room);
            // In a timetable that timeweave wrote, brackets hold the campus.
            if is_settled || is_blank(cell.text) || cell.text.len() > LONGEST || cell.row.table.is_own {
                continue;
            }
            let is_room = |part: &str| {
                let name = name_with(piece, part);
                let is_used = written.contains(&names::key(&name)) && !names::is_listed(&name, &set.no_room);
                self.rooms.find(&name).is_some() || (is_used && !names::is_nowhere(&name))
            };
            match meaning(cell.text, is_room) {
                Some(Meaning::One(room)) => {
                    self.log.tally(piece.row, "remarks beside a room's name, such as `Zoom`, are passed over");
                    piece.room = cell.part(room);
                }
                Some(Meaning::Several(first, second)) => {
                    let mend = format!(
                        "write `{first}; {second}` if the class holds both, or give each meeting a row; if it is one \
                         room, list it in reading.real_rooms"
                    );
                    self.log.lose(cell, "this names more than one room", mend);
                }
                Some(Meaning::Perhaps(room)) => {
                    alike.insert(format!("`{name}` is not `{}`", name_with(piece, room)));
                }
                None => {}
            }
        }
        if !alike.is_empty() {
            self.log.omissions.remark(format!("Rooms were checked as if {}.", some(alike)));
        }
    }
}
