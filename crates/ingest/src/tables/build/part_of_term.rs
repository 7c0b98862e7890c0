//! Meetings that share a room and an hour but no date.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Weeks, counted};

use super::drafts::Draft;
use super::rooms::Place;
use super::{Builder, calendar};
use crate::Generation;
use crate::spelling::{is_among, mentions, numbers, some, squash, weeks, words};

/// Two codes are taken for the halves of a term if their classes share a room and time this often.
const LEAST_SHARED_BOOKINGS: usize = 3;

fn session<'a>(draft: &Draft<'a>) -> &'a str {
    draft.entry.part
}

/// The weeks that a code gives in so many words, as `odd weeks`, `Weeks 2-11`, `8W2` and `H1` do.
fn spelled_out(code: &str, halves: [Weeks; 2]) -> Option<Weeks> {
    let words = words(code);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let half = |number: &str| ["1 i a", "2 ii b"].iter().position(|names| is_among(number, names)).map(|it| halves[it]);
    match words[..] {
        _ if mentions(code, "odd even") => weeks::parse(words.iter().find(|word| is_among(word, "odd even"))?),
        ["week" | "weeks" | "wk" | "wks", _, _, ..] => weeks::parse(code),
        ["h", number] | [.., "half", number] | [.., "6" | "7" | "8", "w" | "wk" | "week" | "weeks", number] => {
            half(number)
        }
        _ => None,
    }
}

/// The places in `drafts` of each two that overlap and have a room in common, or else an instructor.
pub(super) fn overlapping(drafts: &[Draft], by_instructor: bool) -> BTreeSet<(usize, usize)> {
    let mut users: BTreeMap<(bool, usize), Vec<_>> = BTreeMap::new();
    for (place, draft) in drafts.iter().enumerate() {
        let room = if let Place::Room(room) = draft.place { Some((true, room.index())) } else { None };
        let people = draft.instructors.iter().filter(|_| by_instructor).map(|instructor| (false, instructor.index()));
        for used in people.chain(room) {
            users.entry(used).or_default().extend(draft.now().map(|now| (place, now)));
        }
    }
    let mut pairs = BTreeSet::new();
    for users in users.values() {
        for (position, (a, x)) in users.iter().enumerate() {
            pairs.extend(users[position + 1..].iter().filter(|(_, y)| x.overlaps(*y)).map(|(b, _)| (*a, *b)));
        }
    }
    pairs
}

impl Builder<'_> {
    /// Gives weeks to the meetings that have only a part-of-term code.
    pub(super) fn apply_sessions(&mut self, drafts: &mut [Draft]) {
        let undated = |draft: &Draft| draft.first().dates.is_none() && draft.first().weeks.is_none();
        let mut sizes: BTreeMap<&str, usize> = BTreeMap::new();
        drafts.iter().filter(|draft| undated(draft)).for_each(|draft| *sizes.entry(session(draft)).or_default() += 1);
        let sessions = &self.settings.reading.sessions;
        let setting = |code: &str| sessions.iter().find(|(name, _)| squash(name) == squash(code));
        // One code for all is the whole term, unless the user says otherwise.
        let matters = |code: &&str| sizes.len() > 1 || setting(code).is_some();
        let Some(usual) = sizes.iter().max_by_key(|(_, size)| **size).map(|(code, _)| *code).filter(matters) else {
            return;
        };
        let first = Weeks::first(self.term.weeks / 2);
        let halves = [first, Weeks(self.term.all_weeks().0 & !first.0)];
        let mut weeks: BTreeMap<&str, Weeks> = BTreeMap::new();
        for &code in sizes.keys() {
            let set = setting(code);
            let worded =
                ["first st", "second nd"].iter().position(|words| mentions(code, words)).map(|half| halves[half]);
            let worded = spelled_out(code, halves).filter(|_| self.basis.generation >= Generation::Second).or(worded);
            weeks.extend(set.and_then(|(_, weeks)| numbers::weeks(weeks)).or(worded).map(|weeks| (code, weeks)));
        }
        let mut shared: BTreeMap<(&str, &str), usize> = BTreeMap::new();
        for (a, b) in overlapping(drafts, false).into_iter().map(|(a, b)| (&drafts[a], &drafts[b])) {
            let (x, y) = (session(a), session(b));
            if x != y && undated(a) && undated(b) && ![x, y].contains(&usual) && !super::cross_lists::seem_one(a, b) {
                *shared.entry((x.min(y), x.max(y))).or_default() += 1;
            }
        }
        for ((early, late), _) in shared.into_iter().filter(|(_, times)| *times >= LEAST_SHARED_BOOKINGS) {
            if !weeks.contains_key(early) && !weeks.contains_key(late) {
                weeks.extend([(early, halves[0]), (late, halves[1])]);
            }
        }
        weeks.retain(|_, weeks| weeks.meets(self.term.all_weeks()));
        for draft in drafts.iter_mut().filter(|draft| undated(draft)) {
            draft.weeks.0 &= weeks.get(session(draft)).map_or(u64::MAX, |weeks| weeks.0);
        }
        let parts = weeks
            .iter()
            .map(|(code, weeks)| format!("`{code}` in weeks {}, ", Weeks(weeks.0 & self.term.all_weeks().0)));
        let whole = some(sizes.keys().filter(|code| !weeks.contains_key(*code)).map(|code| format!("`{code}`")));
        self.log.note(format!(
            "Parts of the term have no dates, and are taken to run: {}{} all term. Set their weeks under [reading.sessions].",
            parts.collect::<String>(),
            if whole.is_empty() { "none" } else { &whole }
        ));
    }

    /// Clashes go by whole weeks. Where one class ends and the next begins within a week, only one keeps that week.
    pub(super) fn part_shared_weeks(&mut self, drafts: &mut [Draft]) {
        let Some(calendar) = &self.term.calendar else { return };
        let dates = |draft: &Draft| -> BTreeSet<_> {
            let whole = (calendar.first_date, calendar.last_date);
            let ranges = draft.pieces.iter().filter_map(|piece| Some((piece.now?.0, piece.dates.unwrap_or(whole))));
            ranges.flat_map(|(days, range)| calendar::dates_of(calendar, days, range)).collect()
        };
        let mut trimmed = Vec::new();
        for (a, b) in overlapping(drafts, true) {
            let (x, y, shared) = (dates(&drafts[a]), dates(&drafts[b]), drafts[a].weeks.0 & drafts[b].weeks.0);
            // The one with fewer dates in those weeks loses least, and often nothing.
            let lost = |dates: &BTreeSet<_>| {
                dates
                    .iter()
                    .filter(|date| Weeks(shared).contains(self.additions.week_start().week_of(calendar, **date) as u8))
                    .count()
            };
            let order = if lost(&x) < lost(&y) { [(a, &x), (b, &y)] } else { [(b, &y), (a, &x)] };
            let loser = order.into_iter().find(|(place, _)| drafts[*place].weeks.0 & !shared != 0);
            if let Some((place, dates)) = loser.filter(|_| shared != 0 && x.is_disjoint(&y)) {
                drafts[place].weeks.0 &= !shared;
                trimmed.extend((lost(dates) > 0).then(|| drafts[place].entry.name.clone()));
            }
        }
        if !trimmed.is_empty() {
            self.log.note(format!(
                "A week is left out of the weeks of {} ({}), as another class has the room or instructor on other dates of it.",
                counted(trimmed.len(), "meeting"),
                some(&trimmed)
            ));
        }
    }
}
