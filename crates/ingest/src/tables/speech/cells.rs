//! The cells that say anything but when a class meets, in plain English: weeks, dates, kinds, yes and no.

use rustc_hash::FxHashSet;

use super::List;
use crate::Generation;
use crate::spelling::folded::key;
use crate::spelling::language::{Language, Word};
use crate::spelling::{mentions, numbers, unify, worded};
use crate::tables::columns::by_name;
use crate::tables::field::{Field, Kind};

/// Whether a cell says that there is nothing to say yet.
pub(super) fn is_open(text: &str, language: &Language) -> bool {
    !language.is_english() && (language.is(text, Word::Tba) || language.is(text, Word::Online))
}

/// How to translate the words of one column.
#[derive(Default)]
pub(super) struct Words<'a> {
    field: Option<Field>,
    /// Whether its numbers say in every how many weeks a class meets.
    counts_weeks: bool,
    /// The instructors that have a cell to themselves.
    people: FxHashSet<&'a str>,
}

impl<'a> Words<'a> {
    /// Nothing, for a column that stays as it is.
    pub fn of(list: &List<'a>, index: usize) -> Option<Self> {
        use Field::*;
        let is_name = |field: &Field| matches!(field, Section | SectionId | Course | Title | Student | Group | Term);
        let heading = list.grid.speech.headings.get(&index).map_or(&list.headers[index], |(english, _)| english);
        let is_of_class = |it: &Field| matches!(it, Section | SectionId | Course | Subject) || it.is_about_time();
        let field = match by_name(Kind::Rooms, heading, Generation::LATEST) {
            // A room's type must stay as the sections that ask for it write it.
            Some((own @ (Type | Reserved), ..)) if !list.fields.iter().flatten().any(is_of_class) => Some(own),
            _ => list.fields[index],
        };
        let field = field.filter(|field| list.grid.speech.words.is_some() || is_dated(*field));
        let field = field.filter(|field| list.grid.speech.is_foreign() && !is_name(field))?;
        let counts_weeks = field == Alternate && list.values(index).iter().any(|text| numbers::whole(text) > Some(1));
        let people = if field == Instructor { list.values(index).into_iter().collect() } else { FxHashSet::default() };
        Some(Self { field: Some(field), counts_weeks, people })
    }

    pub fn plain(&self, text: &str, language: &Language) -> Option<String> {
        use Field::*;
        let text = &*unify(text);
        let among = |words: &[Word]| words.iter().copied().find(|&word| language.is(text, word)).map(Word::name);
        // Two kinds may have the same English, and must stay two.
        let glossed = |words: &[Word]| {
            let word = words.iter().find(|&&word| language.says(text, word))?.name();
            (!mentions(text, word)).then(|| format!("{text} ({word})"))
        };
        let plain = match self.field {
            _ if text.is_empty() || language.is_english() => return None,
            Some(Instructor) => self.people(text, language),
            Some(Room | RoomNumber | Building | Delivery) if language.says(text, Word::Online) => Some("online".into()),
            Some(Component) if !text.contains('+') => glossed(&[Word::Exam, Word::Lab, Word::Tutorial, Word::Lecture]),
            Some(Status) => glossed(&[Word::Cancelled]),
            Some(Weeks) => worded::weeks(text, language),
            Some(Minutes) => worded::length(text, language),
            Some(field) if is_dated(field) => worded::dates(text, language),
            // The seats, and in brackets how many have been taken so far.
            Some(Size | Limit) => text.split_once('(').and_then(|it| numbers::whole(it.0)).map(|it| it.to_string()),
            Some(Alternate) if self.counts_weeks => {
                ["no", "yes"].get(text.parse::<usize>().ok()?.checked_sub(1)?).map(|it| (*it).into())
            }
            Some(Component | Department | Features | Type | RoomType | Campus | Room | RoomNumber | Building)
            | None => None,
            Some(_) => among(&[Word::Yes, Word::No]).map(str::to_owned),
        };
        plain.or_else(|| is_open(text, language).then(|| "TBA".to_owned()))
    }

    /// Parts the names with `;`, and leaves out those that stand for nobody.
    fn people(&self, text: &str, language: &Language) -> Option<String> {
        let mut names: Vec<&str> = text.split(['、', '،', ';', '\n']).map(str::trim).collect();
        let is_and = |word: &str| language.words(Word::And).contains(&key(word));
        let parted = |name: &'_ str| -> Option<(usize, usize)> {
            let word = name.split(' ').skip(1).find(|word| is_and(word) && !word.ends_with('.'))?;
            let start = word.as_ptr().addr() - name.as_ptr().addr();
            let (front, back) = (name[..start].trim(), name[start + word.len()..].trim());
            // `Costa e Silva` and `Ortega y Gasset` are one each.
            let are_two = word.chars().count() > 1 || self.people.contains(front) || self.people.contains(back);
            (are_two && !back.is_empty()).then_some((start, start + word.len()))
        };
        let count = names.len();
        names = (names.into_iter())
            .flat_map(|name| parted(name).map_or(vec![name], |(from, to)| vec![&name[..from], &name[to..]]))
            .map(|name| if is_open(name.split('(').next().unwrap_or(name), language) { "TBA" } else { name.trim() })
            .collect();
        let is_changed = names.len() > count || names.contains(&"TBA") || text.contains(['、', '،']);
        is_changed.then(|| names.join(if text.contains('\n') { "\n" } else { "; " }))
    }
}

fn is_dated(field: Field) -> bool {
    matches!(field, Field::Dates | Field::FirstDate | Field::LastDate)
}

/// The line and the column of the word that makes the last row one of totals.
pub(super) fn total(list: &List) -> Option<(usize, usize)> {
    let (index, text) = list.body.last()?.cells.iter().enumerate().find(|(_, text)| !text.trim().is_empty())?;
    list.grid.speech.words.as_ref()?.is(text, Word::Total).then_some((list.body.len() - 1, index))
}
