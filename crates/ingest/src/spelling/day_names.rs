//! Days by their names in any language: `Lu`, `Segunda e Quarta`, `Mo-Fr`, `Thứ 2, 4` or `周一、三`.

use std::ops::Range;

use timeweave_model::Days;

use super::folded::{Cursor, Folded};
use super::language::{Language, Word};

/// Days, each with where the text names it.
type FoundDays = Vec<(Range<usize>, u8)>;

/// Days that are named one after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Named {
    pub days: Days,
    /// Each name as it was written, and its day.
    pub names: FoundDays,
    /// Whether a dash between two days might stand for `to` as well as for `and`.
    pub is_doubtful: bool,
}

impl Language {
    /// The days of a word, which may be several run together in the order of the week. It follows the day at `after`.
    fn word_of_days<'a>(&self, start: Cursor<'a>, after: Option<u8>) -> Option<(Cursor<'a>, FoundDays)> {
        self.day_names.iter().find_map(|(name, day)| {
            let (end, place) = (start.past(name)?, (day + 7 - self.week_start) % 7);
            after.is_none_or(|after| place > after).then_some(())?;
            let (last, mut days) =
                if end.is_between_words() { (end, Vec::new()) } else { self.word_of_days(end, Some(place))? };
            days.insert(0, (end.since(start), *day));
            Some((last, days))
        })
    }

    /// Where Monday is called the second day, its number alone will do in a list.
    fn further_number<'a>(&self, start: Cursor<'a>) -> Option<(Cursor<'a>, FoundDays)> {
        let mut end = start;
        let number: u8 = end.digits()?.parse().ok().filter(|number| (2..=8).contains(number))?;
        let is_alone = !end.rest().starts_with(|next: char| !", ".contains(next));
        (self.monday == Some(2) && is_alone).then(|| (end, vec![(end.since(start), number - 2)]))
    }

    /// Takes the days that come next.
    pub fn take_days(&self, cursor: &mut Cursor) -> Option<Named> {
        let (end, names) = self.word_of_days(*cursor, None)?;
        let (mut named, mut dashes) = (Named { names, ..Named::default() }, 0);
        *cursor = end;
        loop {
            let mut next = *cursor;
            let is_dashed = next.skip(" .").rest().starts_with(['-', '~']);
            let is_worded = self.take(&mut next, Word::To);
            next.skip(" -~");
            let is_listed = next.take_while(|sign| " ,/&+_|·・".contains(sign)).contains(',');
            let joined = self.words(Word::And).iter().filter_map(|and| Some(*next.past(and)?.skip(" .")));
            let found = joined.chain([next]).find_map(|start| self.word_of_days(start, None));
            let Some((end, names)) = found.or_else(|| self.further_number(next).filter(|_| is_listed)) else { break };
            if is_worded {
                named.days.0 |= between(named.names[named.names.len() - 1].1, names[0].1);
            }
            dashes += usize::from(is_dashed);
            named.names.extend(names);
            *cursor = end;
        }
        if let ([(_, first), (_, last)], 1) = (&named.names[..], dashes) {
            let span = between(*first, *last);
            named.is_doubtful = span.count_ones() > 2 && named.days.0 == 0;
            named.days.0 |= if matches!(span.count_ones(), 5 | 6) { span } else { 0 };
        }
        // In `Mo-Mi-Fr` the dashes only part the days, in any language.
        let listed = named.names.iter().fold(0, |days, (_, day)| days | 1 << day);
        let is_chain = named.names.len() > 2 && dashes + 1 == named.names.len();
        named.days.0 = if is_chain { listed } else { named.days.0 | listed };
        Some(named)
    }

    /// The days of a cell that holds nothing else.
    pub fn named_days(&self, text: &str) -> Option<Named> {
        let folded = (text.len() <= 200).then(|| Folded::of(text))?;
        let mut cursor = folded.cursor();
        cursor.take_while(|letter| !letter.is_alphanumeric());
        let mut worded = cursor;
        let named = self.take_days(&mut cursor).filter(|_| cursor.is_done());
        named.or_else(|| {
            self.take(&mut worded, Word::From).then_some(())?;
            self.take_days(worded.skip(" ")).filter(|_| worded.is_done())
        })
    }

    pub fn days(&self, text: &str) -> Option<Days> {
        self.named_days(text).map(|named| named.days)
    }

    /// The one day that a cell names, where Monday is 0.
    pub fn day(&self, text: &str) -> Option<u8> {
        self.days(text).filter(|days| days.count() == 1)?.iter().next()
    }

    /// The day that a cell begins with, as in `Lundi 12/09`.
    pub fn leading_day(&self, text: &str) -> Option<u8> {
        let folded = Folded::of(text.trim_start());
        let (_, days) = self.word_of_days(folded.cursor(), None)?;
        (days.len() == 1).then(|| days[0].1)
    }
}

/// The days from one to another, over the weekend if need be.
fn between(first: u8, last: u8) -> u8 {
    (0..=(last + 7 - first) % 7).fold(0, |days, step| days | 1 << ((first + step) % 7))
}

/// `Mon Wed`, which every table reads alike.
pub(crate) fn plain(days: Days) -> String {
    let names = days.iter().map(|day| ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][usize::from(day)]);
    names.collect::<Vec<_>>().join(" ")
}
