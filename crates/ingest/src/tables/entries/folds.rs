//! Rows that name a course and no section, and are one class: a row for each date, teacher or lecture of the week.

use rustc_hash::FxHashMap;

use super::Entry;
use crate::spelling::{names, squash};
use crate::tables::field::Field;
use crate::tables::hints;
use crate::tables::log::Log;
use crate::tables::pieces::{Piece, Span};

/// So many rows that repeat another but for its teacher are a habit of the file, and no double booking.
const HABIT: usize = 3;
/// With more rooms or times than this, the rows of a course are many classes, and comparing them would take long.
const MOST_SETS: usize = 40;

/// Rows that are known to be one class, by their places.
type Set = Vec<usize>;

/// For each entry, the place of the first that is the same class.
pub(super) fn firsts(entries: &[Entry], log: &mut Log) -> Vec<usize> {
    let mut courses: FxHashMap<_, FxHashMap<(Span, String), Set>> = FxHashMap::default();
    for (place, entry) in entries.iter().enumerate() {
        let (row, is_bare) = (entry.row, |field| entry.row.cell(field).is_empty());
        if let [piece @ Piece { now: Some(now), .. }] = &entry.pieces[..]
            && !row.table.plain
            && is_bare(Field::Section)
            && is_bare(Field::SectionId)
        {
            let course =
                (&entry.course, squash(row.text(Field::Component)), squash(row.text(Field::Group)), entry.part);
            courses.entry(course).or_default().entry((*now, names::key(&piece.room_name()))).or_default().push(place);
        }
    }
    let piece = |place: usize| &entries[place].pieces[0];
    let is_repeat =
        |a: usize, b: usize| !are_apart(piece(a), piece(b)) && entries[a].instructors != entries[b].instructors;
    let has_repeats = |set: &Set| set.iter().take(MOST_SETS).any(|&a| set.iter().any(|&b| is_repeat(a, b)));
    let is_roomed = |set: &Set| !names::is_nowhere(piece(set[0]).room.text);
    let repeats =
        courses.values().flat_map(|sets| sets.values()).filter(|set| is_roomed(set) && has_repeats(set)).count();
    let has_roles = entries.first().is_some_and(|it| it.row.table.headers.iter().any(|it| hints::says(it, "role")));
    let by_day =
        entries.iter().flat_map(|entry| &entry.pieces).all(|piece| piece.now.is_none_or(|it| it.0.count() == 1));
    let mut firsts: Vec<usize> = (0..entries.len()).collect();
    for ((_, component, ..), sets) in courses {
        let (whole, mixed): (Vec<Set>, Vec<Set>) = sets
            .into_values()
            .partition(|set| !has_repeats(set) || (is_roomed(set) && (has_roles || repeats >= HABIT)));
        let mut sets = whole;
        for set in mixed {
            let mut by_teacher: FxHashMap<&[String], Set> = FxHashMap::default();
            set.iter().for_each(|&place| by_teacher.entry(&entries[place].instructors).or_default().push(place));
            sets.extend(by_teacher.into_values());
        }
        sets.sort_unstable();
        let all =
            |a: &Set, b: &Set, test: &dyn Fn(usize, usize) -> bool| a.iter().all(|&x| b.iter().all(|&y| test(x, y)));
        // The same hour in another room, on other dates.
        let sets =
            joined(sets, |a, b| all(a, b, &|x, y| piece(x).now == piece(y).now && are_apart(piece(x), piece(y))));
        let is_dated = |place: usize| piece(place).dates.is_some_and(|(first, last)| first == last);
        let is_lecture = |place| component.starts_with("lec") || (component.is_empty() && is_dated(place));
        let goes_on = |x: usize, y: usize| {
            let is_alike = |field| entries[x].row.text(field) == entries[y].row.text(field);
            is_lecture(x) && is_alike(Field::Size) && !overlap(piece(x), piece(y))
        };
        let share_teacher = |a: &Set, b: &Set| !all(a, b, &|x, y| entries[x].instructors != entries[y].instructors);
        for set in joined(sets, |a, b| by_day && share_teacher(a, b) && all(a, b, &goes_on)) {
            let first = set.iter().copied().min().unwrap_or_default();
            set.into_iter().for_each(|place| firsts[place] = first);
        }
    }
    for (_, entry) in entries.iter().enumerate().filter(|(place, _)| firsts[*place] != *place) {
        log.tally(
            entry.row,
            "rows that give a further date, teacher or lecture of a class are read as one section with it",
        );
    }
    firsts
}

/// Each set goes to the first earlier one that it `fits`.
fn joined(sets: Vec<Set>, fits: impl Fn(&Set, &Set) -> bool) -> Vec<Set> {
    if sets.len() > MOST_SETS {
        return sets;
    }
    let mut joined: Vec<Set> = Vec::new();
    for set in sets {
        match joined.iter_mut().find(|earlier| fits(earlier, &set)) {
            Some(earlier) => earlier.extend(set),
            None => joined.push(set),
        }
    }
    joined
}

/// Whether their dates or weeks show that they never meet in one week.
pub(super) fn are_apart(a: &Piece, b: &Piece) -> bool {
    a.dates.zip(b.dates).is_some_and(|(a, b)| a.1 < b.0 || b.1 < a.0)
        || a.weeks.zip(b.weeks).is_some_and(|(a, b)| !a.meets(b))
}

fn overlap(a: &Piece, b: &Piece) -> bool {
    !are_apart(a, b) && a.now.zip(b.now).is_some_and(|(a, b)| a.0.meets(b.0) && a.1 < b.2 && b.1 < a.2)
}
