//! A timetable's rows for a class that is in several rooms at once.

use timeweave_model::{RoomId, Term, pairs};

use super::field::Field;
use super::pieces::Piece;
use super::room_index::RoomIndex;

/// Makes one piece of those of a section that name several rooms for one time, where the section has too few meetings
/// for them to be separate or a plain row lists them. The sets that the term has not joined go to `unjoined`.
pub(super) fn fold<'a>(
    term: &'a Term,
    meetings: usize,
    pieces: &[&Piece<'a>],
    rooms: &RoomIndex,
    unjoined: &mut Vec<Vec<RoomId>>,
) -> Vec<Piece<'a>> {
    let room = |piece: &Piece| rooms.find_on(&piece.room_name(), piece.row.text(Field::Campus));
    let (mut left, mut folded) = (pieces.to_vec(), Vec::new());
    while let Some(&first) = left.first() {
        let goes_with = |piece: &&Piece| {
            (piece.now, piece.weeks, piece.dates) == (first.now, first.weeks, first.dates)
                && (pieces.len() > meetings
                    || (first.row.table.plain && piece.row.line.number == first.row.line.number))
        };
        let set: Vec<&Piece> = left.extract_if(.., |piece| std::ptr::eq(*piece, first) || goes_with(piece)).collect();
        let mut members: Vec<RoomId> = set.iter().map(|piece| room(piece)).collect::<Option<_>>().unwrap_or_default();
        members.sort_unstable();
        members.dedup();
        if let Some(joined) = term.premises().joined_of(&members) {
            folded.push(Piece { room: first.room.part(&term.rooms[joined].name), building: "", ..first.clone() });
            continue;
        }
        if members.len() > 1 && pairs(&members).all(|(a, b)| term.premises().between(a, b).is_none()) {
            unjoined.push(members);
        }
        folded.extend(set.into_iter().cloned());
    }
    folded
}
