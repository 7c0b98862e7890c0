//! Each kind of rule as a sentence with blanks. The list of rules fills them in, and the page makes its forms of them.

use timeweave_model::RuleKind;
use timeweave_model::criteria::{self, Kind, SetKind};

pub(super) const UNAVAILABLE: &str = "unavailable";
pub(super) const NO_CLASH: &str = "no clash";
pub(super) const AVOID_ROOM: &str = "avoid room";
pub(super) const PREFERRED: &str = "preferred times";

/// How one kind is put.
pub(super) struct Wording {
    /// Its name in the `rules` table, if that states it.
    pub key: &'static str,
    /// What a person looks for it under. Empty if only the `instructors` table states it.
    pub title: &'static str,
    /// A blank is `{who}`, `{classes}` for their classes, `{must}`, `{meet}`, `{when}`, `{rooms}`, or a number as its
    /// unit and usual value: `{minute=30}`. What follows `|` is left out if its number is.
    pub sentence: &'static str,
}

const fn kind(key: &'static str, title: &'static str, sentence: &'static str) -> Wording {
    Wording { key, title, sentence }
}

/// The kinds, under the headings of the menu.
#[rustfmt::skip]
pub(super) const KINDS: [(&str, &[Wording]); 5] = [
    ("Times and rooms to avoid", &[
        kind(UNAVAILABLE, "Not on certain days or hours", "{who} {must} not {meet} {when}"),
        kind(AVOID_ROOM, "Not in a certain room", "{who} {must} not use {rooms}"),
        kind("max days within", "Free afternoons, or few early starts", "{who} {must} have at most {day=4} a week with classes {when}"),
        kind("max share", "A share of prime time", "{who} {must} have at most {per cent=60} of their classes {when}"),
    ]),
    ("Between classes", &[
        kind(NO_CLASH, "Courses or sections that do not clash", "{who} {must} not clash"),
        kind("not overlap", "No two at once, even of one course", "{classes} {must} never meet two at a time"),
        kind("same attendees", "Time to walk between them", "{classes} {must} not clash, and leave time to walk between their rooms"),
        kind("overlap", "At once", "{classes} {must} meet at once"),
        kind("same start", "The same start", "{classes} {must} start at the same time of day"),
        kind("same time", "The same hours", "{classes} {must} have the same hours, whatever their days"),
        kind("different time", "Different hours", "{classes} {must} have different hours, whatever their days"),
        kind("same days", "The same days", "{classes} {must} be on the same days"),
        kind("different days", "Different days", "{classes} {must} be on different days"),
        kind("same weeks", "The same weeks", "{classes} {must} be in the same weeks"),
        kind("different weeks", "Different weeks", "{classes} {must} be in different weeks"),
        kind("same room", "The same room", "{classes} {must} be in the same room"),
        kind("different room", "Different rooms", "{classes} {must} be in different rooms"),
        kind("precedence", "One earlier in the week than another", "{classes} {must} first meet in order: as listed, and a lecture before its labs"),
        kind("consecutive", "One straight after another", "{classes} {must} follow one another on the same day|, at most {minute=20} apart"),
        kind("min gap", "A pause between them", "{classes} {must} be at least {minute=30} apart on a day that they share"),
        kind("max gap", "No long pause between them", "{classes} {must} follow within {minute=60} on a day that they share"),
    ]),
    ("The shape of a day", &[
        kind("lunch break", "Lunch", "{who} {must} have {minute=30} free for lunch, at some time {when}"),
        kind("work day", "The longest day", "{who} {must} have no day longer than {minute=480}, from the first start to the last end"),
        kind("max day load", "The most hours in a day", "{who} {must} have at most {minute=360} of classes in a day"),
        kind("min day load", "The fewest hours in a day", "{who} {must} have at least {minute=120} of classes on a day that has any"),
        kind("max block", "The longest run of classes", "{who} {must} have at most {minute=180} of classes in a row, where a pause of up to {minute=15} is no break"),
        kind("min block", "No class by itself", "{who} {must} have at least {minute=100} of classes in a row, where a pause of up to {minute=15} is no break"),
        kind("max breaks", "Few breaks", "{who} {must} have at most {break=1} a day, not counting pauses of up to {minute=15}"),
        kind("max idle a day", "Little idle time in a day", "{who} {must} be idle for at most {minute=60} a day, not counting pauses of up to {minute=20}, or {minute=60} at lunch"),
        kind("max building changes", "Few changes of building", "{who} {must} have at most {change=1} of building a day"),
    ]),
    ("The shape of a week", &[
        kind("max days", "The most days", "{who} {must} have classes on at most {day=4} a week"),
        kind("min days", "The fewest days", "{who} {must} have classes on at least {day=3} a week"),
        kind("days between", "Free days in between", "{who} {must} have at least {day=1} free between any two days of classes"),
        kind("min rest", "Rest overnight", "{who} {must} have at least {minute=720} between one day's last class and the next day's first"),
        kind("max idle", "Little idle time in a week", "{who} {must} be idle for at most {minute=120} a week, not counting pauses of up to {minute=20}, or {minute=60} at lunch"),
        kind("max rooms", "Few rooms", "{who} {must} use at most {room=1}"),
    ]),
    ("", &[
        kind(PREFERRED, "", "{who} {must} teach only {when}"),
        kind("back to back", "", "{classes} {must} be back to back, on the same days and in one room"),
        kind("one hour gap", "", "{classes} {must} be an hour apart on a day that they share"),
    ]),
];

pub(super) fn wording(key: &str) -> Option<&'static Wording> {
    KINDS.iter().flat_map(|(_, kinds)| *kinds).find(|kind| kind.key == key)
}

/// A stretch of a sentence.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Text(&'static str),
    Blank(&'static str),
    Number { unit: &'static str, usual: u16 },
}

impl Wording {
    pub fn pieces(&self) -> impl Iterator<Item = Piece> + use<> {
        let piece = |(at, text): (usize, &'static str)| match text.split_once('=') {
            _ if at % 2 == 0 => Piece::Text(text),
            Some((unit, usual)) => Piece::Number { unit, usual: usual.parse().unwrap_or(0) },
            None => Piece::Blank(text),
        };
        self.sentence.split(['{', '}']).enumerate().map(piece)
    }

    pub fn usual_values(&self) -> Vec<u16> {
        self.pieces().filter_map(|it| if let Piece::Number { usual, .. } = it { Some(usual) } else { None }).collect()
    }

    pub fn has(&self, blank: &str) -> bool {
        self.pieces().any(|it| matches!(it, Piece::Blank(name) if name == blank))
    }

    /// Whether the reader takes these numbers for it, given a window that is wide enough.
    pub fn accepts(&self) -> impl Fn(&[u16]) -> bool + use<> {
        let spelling = Kind::spellings().into_iter().find(|it| it.name == self.key);
        let window = criteria::StatedWindow { days: None, start: Some(0), end: Some(24 * 60) };
        move |values| spelling.as_ref().map_or(values.is_empty(), |it| (it.read)(values, window).is_some())
    }
}

/// A rule's numbers, in the order of its blanks.
pub(super) fn values(kind: Kind) -> Vec<u16> {
    let set = match kind {
        Kind::Pair(RuleKind::WorkDay(it) | RuleKind::MinGap(it) | RuleKind::MaxGap(it)) => return vec![it],
        Kind::Pair(_) => return Vec::new(),
        Kind::Set(set) => set,
    };
    match set {
        SetKind::MaxDays(it) => vec![it.days.into()],
        SetKind::MinDays(it) => vec![it.days.into()],
        SetKind::MaxDaysWithin(it) => vec![it.days.into()],
        SetKind::DaysBetween(it) => vec![it.days.into()],
        SetKind::MaxDayLoad(it) => vec![it.minutes],
        SetKind::MinDayLoad(it) => vec![it.minutes],
        SetKind::LunchBreak(it) => vec![it.minutes],
        SetKind::MinRest(it) => vec![it.minutes],
        SetKind::MaxPause(it) => vec![it.minutes],
        SetKind::MaxBreaks(it) => vec![it.breaks, it.gap],
        SetKind::MaxBlock(it) => vec![it.length, it.gap],
        SetKind::MinBlock(it) => vec![it.length, it.gap],
        SetKind::MaxIdle(it) => vec![it.minutes, it.idleness.pause, it.idleness.lunch],
        SetKind::MaxDayIdle(it) => vec![it.minutes, it.idleness.pause, it.idleness.lunch],
        SetKind::MaxBuildingChanges(it) => vec![it.changes],
        SetKind::MaxShare(it) => vec![it.percent.into()],
        SetKind::MaxRooms(it) => vec![it.rooms],
        SetKind::Consecutive(it) => it.pause.into_iter().collect(),
        SetKind::EachPair(it) => values(Kind::Pair(it.0)),
        SetKind::Unavailable(_) | SetKind::GoodDays(_) | SetKind::Spread(_) => Vec::new(),
    }
}

/// What one does in a class, by the column that names them.
pub(super) fn verb(column: &str) -> &'static str {
    match column {
        "instructor" => "teach",
        "room" => "be used",
        "section" | "course" => "meet",
        _ => "have classes",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_that_the_reader_knows_has_a_sentence_whose_usual_values_read_back() {
        let window = criteria::StatedWindow { days: None, start: Some(0), end: Some(24 * 60) };
        for spelling in Kind::spellings() {
            let wording = wording(spelling.name).unwrap_or_else(|| panic!("`{}` has no sentence", spelling.name));
            let kind = (spelling.read)(&wording.usual_values(), window).unwrap();
            assert_eq!(values(kind), wording.usual_values(), "{}", spelling.name);
            let has_window = matches!(kind, Kind::Set(kind) if kind.criterion().window().is_some());
            assert_eq!(wording.has("when"), has_window, "{}", spelling.name);
        }
    }
}
