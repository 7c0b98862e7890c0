//! Numbered periods: `3`, `1-3`, `6 7`, `345`, `--345---` or `第1-2节`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use timeweave_model::Minutes;
use timeweave_model::periods::{LAST, WHOLE_DAY};

use super::clock::DAY;
use super::folded::{Cursor, Folded};
use super::language::{Language, Word};

/// A set of periods. Bit 1 is period 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Periods(pub u32);

impl Periods {
    /// From one to another, with both.
    pub fn between(first: u8, last: u8) -> Option<Self> {
        (first <= last && last <= LAST).then(|| Self((2 << last) - (1 << first)))
    }

    /// The first and last of each unbroken run.
    pub fn runs(self) -> impl Iterator<Item = (u8, u8)> {
        let each = |set: u32| (0..=LAST).filter(move |period| set >> period & 1 == 1);
        each(self.0 & !(self.0 << 1)).zip(each(self.0 & !(self.0 >> 1)))
    }
}

/// Where the clock times that stand in for periods begin. Midnight is left to mean the start of the day.
const FIRST_STAND_IN: Minutes = 60;

/// The time on the clock that a cell holds for the start or end of a period, squeezed so that all fit in one day.
pub(crate) fn stand_in(minutes: Minutes) -> Minutes {
    FIRST_STAND_IN + (minutes - WHOLE_DAY.0) * 3 / 5
}

/// The reverse, which lies past the end of the day, so that nothing takes it for the clock's.
pub(crate) fn stood_for(stand_in: Minutes) -> Minutes {
    stand_in.checked_sub(FIRST_STAND_IN).map_or(stand_in + DAY, |since| WHOLE_DAY.0 + since * 5 / 3)
}

/// The ways to run periods together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    /// `890`.
    LastDigits,
    /// `8910`.
    InFull,
    /// `080910`.
    Padded,
}

impl Packing {
    pub fn write(self, first: u8, last: u8) -> String {
        let one = |period: u8| match self {
            Self::LastDigits => (period % 10).to_string(),
            Self::InFull => period.to_string(),
            Self::Padded => format!("{period:02}"),
        };
        (first..=last).map(one).collect()
    }

    /// The way in which these digits are two or more periods in a row, and the earliest such run.
    pub fn of(digits: &str) -> Option<(Self, Periods)> {
        static RUNS: LazyLock<FxHashMap<String, (Packing, Periods)>> = LazyLock::new(|| {
            let mut runs = FxHashMap::default();
            for (first, last) in (1..LAST).flat_map(|first| (first + 1..=LAST).map(move |last| (first, last))) {
                for packing in [Packing::InFull, Packing::Padded, Packing::LastDigits] {
                    let periods = Periods::between(first, last).unwrap_or_default();
                    runs.entry(packing.write(first, last)).or_insert((packing, periods));
                }
            }
            runs
        });
        RUNS.get(digits).copied()
    }
}

/// Whether a column runs its periods together, so that its `12` is periods 1 and 2.
pub(crate) fn are_packed<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    let numbers = cells.into_iter().flat_map(|cell| cell.split(|letter: char| !letter.is_ascii_digit()));
    let late: Vec<&str> = numbers.filter(|digits| digits.len() > 2 || (digits.len() == 2 && *digits > "21")).collect();
    // Beside `22` or `24`, `23` is one period of a long day.
    let is_long_day = late.iter().any(|it| it.parse().is_ok_and(|it: u8| it <= LAST) && Packing::of(it).is_none());
    late.iter().any(|it| Packing::of(it).is_some() && !(is_long_day && *it == "23"))
}

/// Takes the periods that come next, and says whether a word such as `period` came with them.
pub(crate) fn take(cursor: &mut Cursor, language: &Language, is_packed: bool) -> Option<(Periods, bool)> {
    let mut is_named = false;
    let mut number = |cursor: &mut Cursor| {
        let is_before = language.take(cursor, Word::Period);
        let digits = cursor.skip(if is_before { " .:" } else { " " }).digits()?;
        // Those are the start of a time, a date or a room.
        let mut next = *cursor;
        (!(next.sign(":.") && next.digits().is_some())).then_some(())?;
        let mut is_after = false;
        // A word that has a number of its own belongs to that, but `节` always follows.
        let mut suffix = |cursor: &mut Cursor| {
            cursor.attempt(|it| {
                (it.sign("-") && it.rest().starts_with(|next| ('а'..='я').contains(&next))).then_some(())
            });
            // A lone letter is an ending, as in `1e`, and `2p` is in the afternoon.
            let (is_apart, word) = (cursor.skip(".°").rest().starts_with(' '), cursor.clone().skip(" ").rest());
            language.take(cursor, Word::Period).then_some(())?;
            let word = &word[..word.len() - cursor.rest().len()];
            (word.len() > 1 || !(is_apart || word == "p")).then_some(())?;
            (is_before || cursor.last().is_some_and(|it| !it.is_ascii()) || cursor.clone().skip(" ").digits().is_none())
                .then(|| is_after = true)
        };
        while cursor.attempt(&mut suffix).is_some() {}
        let mut next = *cursor;
        let is_other = [Word::Week, Word::Hour].into_iter().any(|word| language.take(&mut next, word));
        (is_after || !is_other).then_some(())?;
        is_named |= is_before || is_after;
        let run = (is_packed || digits.len() > 2).then(|| Packing::of(digits)).flatten().map(|(_, run)| run);
        let alone = || digits.parse().ok().map(|it| if is_packed && it == 0 { 10 } else { it });
        run.or_else(|| Periods::between(alone()?, alone()?))
    };
    let mut item = |cursor: &mut Cursor| {
        let first = number(cursor)?;
        let mut next = *cursor;
        let is_range = next.skip(" .").sign("-~") || language.take(&mut next, Word::To);
        if !is_range || next.is_done() {
            return Some(first);
        }
        let mut last = number(&mut next)?;
        // `1-2-3` lists them.
        while let Some(further) = next.attempt(|next| next.skip(" ").sign("-").then(|| number(next))?) {
            (further.0 > last.0).then(|| last = further)?;
        }
        *cursor = next;
        Periods::between(first.runs().next()?.0, last.runs().last()?.1)
    };
    let mut periods = cursor.attempt(&mut item)?;
    let mut further = |cursor: &mut Cursor| {
        // After `第1-2节` a number is a week or a room, unless it is named as a period too.
        let is_closed = cursor.last().is_some_and(char::is_alphabetic);
        language.take(cursor.skip(" ,+&/・."), Word::And);
        let is_opened = language.take(&mut cursor.clone(), Word::Period);
        item(cursor).filter(|_| !is_closed || is_opened || cursor.last().is_some_and(char::is_alphabetic))
    };
    while let Some(more) = cursor.attempt(&mut further) {
        periods.0 |= more.0;
    }
    Some((periods, is_named))
}

/// `--345---`, in which each place is a period.
pub(crate) fn of_mask(text: &str) -> Option<Periods> {
    let is_mask = (6..=usize::from(LAST)).contains(&text.len()) && (text.contains("--") || text.contains("__"));
    let mark = |set: u32, (period, mark): (u8, u8)| match mark {
        b'-' | b'_' => Some(set),
        _ => (mark == b'0' + period % 10).then_some(set | 1 << period),
    };
    is_mask.then(|| (1..).zip(text.bytes()).try_fold(0, mark))?.filter(|&set| set != 0).map(Periods)
}

/// The periods of a cell that holds nothing else, and whether it calls them so.
pub(crate) fn parse_named(text: &str, language: &Language, is_packed: bool) -> Option<(Periods, bool)> {
    if let Some(periods) = of_mask(text) {
        return Some((periods, true));
    }
    let folded = (text.len() <= 100).then(|| Folded::of(text))?;
    let mut cursor = folded.cursor();
    take(cursor.skip(" (["), language, is_packed).filter(|_| cursor.is_done())
}

pub(crate) fn parse(text: &str, language: &Language, is_packed: bool) -> Option<Periods> {
    parse_named(text, language, is_packed).map(|(periods, _)| periods)
}
