//! New days and times, from plain English into the language and manner of the user's own column.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use timeweave_model::{Clock, Days, Minutes};

use super::times::span_of;
use crate::grid::speech::{Role, Share, Speech};
use crate::spelling::days::{self, Thursday};
use crate::spelling::language::Language;
use crate::spelling::periods::{self, Packing};
use crate::spelling::phrases::{Numbers, When};
use crate::spelling::{clock, folded, hours, schedule, unify};
use crate::tables::table::Table;

/// Puts the new text of cells, by row and column, as their columns would write it. `new_days` is the place of a
/// column of days that the table did not have.
pub(crate) fn respell(table: &Table, new_days: Option<usize>, edits: &mut BTreeMap<(u32, usize), String>) {
    let speech = &table.grid.speech;
    let header = table.grid.lines[table.header].number;
    for (index, role) in speech.roles.iter().map(|(&index, &role)| (index, role)).chain(new_days.zip(Some(Role::Days)))
    {
        if speech.weekdays.first().is_some_and(|(first, _)| *first == index) {
            deal_out(table, edits);
            continue;
        }
        let manner = Manner::of(table, index, role);
        let mut counts = Vec::new();
        for (&(row, _), text) in edits.iter_mut().filter(|((row, column), _)| *column == index && *row != header) {
            if let (Role::Periods(Share::FirstOf(at), _), Some((first, last))) = (role, manner.run(text)) {
                counts.push(((row, at), (last - first + 1).to_string()));
            }
            *text = manner.write(text);
        }
        let old = |&(row, at): &(u32, usize)| speech.written.get(&row).and_then(|cells| cells.get(at)).map(str::trim);
        edits.extend(counts.into_iter().filter(|(place, count)| old(place) != Some(count)));
    }
}

/// Puts the meetings of each changed row back under their days.
fn deal_out(table: &Table, edits: &mut BTreeMap<(u32, usize), String>) {
    let (speech, first) = (&table.grid.speech, table.grid.speech.weekdays[0].0);
    let cells = table.all_rows().flat_map(|row| speech.weekdays.iter().map(move |&(index, _)| row.as_written(index)));
    let example = cells.into_iter().find(|text| hours::find_span(text, speech.language()).is_some()).unwrap_or("");
    for row in table.all_rows() {
        let Some(plain) = edits.remove(&(row.line.number, first)) else { continue };
        let (old, new) = (schedule::meetings(row.at_index(first).text), schedule::meetings(&plain));
        let on = |meetings: &[schedule::Parts], day: u8| {
            let is_held = |it: &&schedule::Parts| days::parse(it.days, Thursday::Th).is_some_and(|it| it.contains(day));
            let cell = |it: &schedule::Parts| {
                format!("{} {}", clock_like(example, it.time, speech.language()).as_deref().unwrap_or(it.time), it.room)
            };
            meetings.iter().filter(is_held).map(|it| cell(it).trim().to_owned()).collect::<Vec<_>>().join(", ")
        };
        // A day that has no column stands with its name in the first.
        let others =
            (0..7).filter(|day| speech.weekdays.iter().all(|(_, own)| own != day) && !on(&new, *day).is_empty());
        let others: String =
            others.map(|day| format!(" {} {}", days::NAMES[usize::from(day)], on(&new, day))).collect();
        for &(index, day) in &speech.weekdays {
            let text = on(&new, day) + if index == first { &others } else { "" };
            edits.extend((text != on(&old, day)).then(|| ((row.line.number, index), text.trim().to_owned())));
        }
    }
}

/// How one column writes things.
struct Manner<'a> {
    speech: &'a Speech,
    role: Role,
    /// Each plain text that it has, as it was written.
    seen: FxHashMap<&'a str, &'a str>,
    names: [Option<String>; 7],
    between_days: Option<String>,
    /// The fullest hours that it has.
    hours: String,
    /// What stands between a meeting's days and its hours, and between two meetings.
    gaps: [Option<String>; 2],
}

impl<'a> Manner<'a> {
    fn of(table: &'a Table, index: usize, role: Role) -> Self {
        let (speech, (seen, names, hours, gaps)) = (&table.grid.speech, Default::default());
        let mut manner = Self { speech, role, seen, names, between_days: None, hours, gaps };
        for row in table.all_rows().filter(|_| index < table.headers.len()) {
            let (plain, written) = (row.at_index(index).text, row.as_written(index));
            if !written.is_empty() && !manner.seen.contains_key(plain) {
                manner.seen.insert(plain, written);
                manner.learn(&unify(written));
            }
        }
        manner
    }

    fn learn(&mut self, text: &str) {
        match self.role {
            Role::Meetings(numbers) => {
                let phrases = self.speech.reader(numbers).phrases(text);
                let gap = |from: usize, to: usize| text.get(from..to).filter(|it| !it.contains(char::is_alphanumeric));
                for (place, phrase) in phrases.iter().enumerate() {
                    self.learn_days(text, &phrase.days.names);
                    if matches!(phrase.when, When::Periods(_)) == numbers.are_periods {
                        self.learn_hours(&text[phrase.places.1.clone()]);
                    }
                    let next = phrases.get(place + 1).and_then(|next| gap(phrase.places.1.end, next.places.0.start));
                    for (known, gap) in
                        self.gaps.iter_mut().zip([gap(phrase.places.0.end, phrase.places.1.start), next])
                    {
                        *known = known.take().or(gap.map(str::to_owned));
                    }
                }
            }
            Role::Days => {
                let named = self.speech.days.as_ref().and_then(|language| language.named_days(text));
                self.learn_days(text, &named.unwrap_or_default().names);
            }
            Role::NumberedDays(_) => {
                let digits: Vec<&str> = text.split(|letter: char| letter.is_ascii_digit()).collect();
                self.between_days =
                    self.between_days.take().or((digits.len() > 2).then(|| digits[1].replace('-', ",")));
            }
            _ => self.learn_hours(text.split([';', '\n']).next().unwrap_or(text)),
        }
    }

    fn learn_days(&mut self, text: &str, names: &[(Range<usize>, u8)]) {
        for (place, day) in names.iter().filter(|(place, _)| text[place.clone()].contains(char::is_alphabetic)) {
            self.names[usize::from(*day)].get_or_insert_with(|| text[place.clone()].to_owned());
        }
        let is_list = self.speech.days.as_ref().and_then(|it| it.days(text)).is_none_or(|it| it.count() == 2);
        if let ([(first, _), (second, _)], true) = (names, is_list) {
            self.between_days.get_or_insert_with(|| text[first.end..second.start].replace(['-', '~'], ", "));
        }
    }

    fn learn_hours(&mut self, text: &str) {
        let digits = |text: &str| text.matches(|digit: char| digit.is_ascii_digit()).count();
        let fullness = |text: &str| (digits(text).min(8), text.starts_with('0'));
        if fullness(text) > fullness(&self.hours) {
            text.trim().clone_into(&mut self.hours);
        }
    }

    fn write(&self, plain: &str) -> String {
        if let Some(written) = self.seen.get(plain.trim()) {
            return (*written).to_owned();
        }
        let days = |text: &str| days::parse(text, Thursday::Th).map_or(text.to_owned(), |days| self.days(days));
        let entry = |entry: &str| match self.role {
            Role::Days | Role::NumberedDays(_) => days(entry),
            Role::Meetings(_) => {
                let Some(parts) = schedule::meetings(entry).first().copied().filter(|it| !it.days.is_empty()) else {
                    return entry.to_owned();
                };
                let after = parts.time.as_ptr().addr() - entry.as_ptr().addr() + parts.time.len();
                let (before, gap) = (&entry[..parts.days.as_ptr().addr() - entry.as_ptr().addr()], &self.gaps[0]);
                let (gap, rest) = (gap.as_deref().unwrap_or(" "), entry[after..].replacen("weeks", &self.week(), 1));
                format!("{before}{}{gap}{}{rest}", days(parts.days), self.hours(parts.time))
            }
            _ => self.hours(entry),
        };
        let between = self.gaps[1].as_deref().unwrap_or(if plain.contains('\n') { "\n" } else { "; " });
        plain.split([';', '\n']).map(str::trim).map(entry).collect::<Vec<_>>().join(between)
    }

    /// The column's word for weeks.
    fn week(&self) -> String {
        let words = self.speech.language().words(crate::spelling::language::Word::Week).iter();
        let periods = self.speech.language().words(crate::spelling::language::Word::Period);
        let is_used =
            |word: &&String| !periods.contains(word) && self.seen.values().any(|it| folded::phrase(it).contains(*word));
        words.into_iter().find(is_used).map_or("weeks", String::as_str).to_owned()
    }

    fn days(&self, days: Days) -> String {
        let language = self.speech.days.as_ref().unwrap_or(Language::english());
        let name = |day: u8| match self.role {
            Role::NumberedDays(monday @ 0..=2) => (day + monday).to_string(),
            Role::NumberedDays(monday) => ((day + monday - 1) % 7 + 1).to_string(),
            _ => self.names[usize::from(day)].clone().unwrap_or_else(|| self.unseen_name(language, day)),
        };
        let mut days: Vec<u8> = days.iter().collect();
        days.sort_by_key(|day| (day + 7 - language.week_start) % 7);
        days.into_iter().map(name).collect::<Vec<_>>().join(self.between_days.as_deref().unwrap_or(", "))
    }

    /// From the way of writing days that is most like the column's, and in its capitals.
    fn unseen_name(&self, language: &Language, day: u8) -> String {
        let like = |way: &&Vec<String>| {
            let is_same =
                |(own, name): &(&Option<String>, &String)| own.as_deref().map(folded::key) == Some(folded::key(name));
            self.names.iter().zip(*way).filter(is_same).count()
        };
        let way = language.ways.iter().rev().max_by_key(like);
        let name = way.map_or("", |way| way[usize::from(day)].trim_end_matches('.'));
        let mut letters = self.names.iter().flatten().next().map_or("", String::as_str).chars();
        match (letters.next().is_some_and(char::is_uppercase), letters.next().is_some_and(char::is_uppercase)) {
            _ if name.is_empty() => days::NAMES[usize::from(day)].to_owned(),
            (true, true) => name.to_uppercase(),
            (true, false) => {
                name.chars().take(1).flat_map(char::to_uppercase).chain(name.to_lowercase().chars().skip(1)).collect()
            }
            _ => name.to_lowercase(),
        }
    }

    /// The period that starts at a time, or else that ends at it.
    fn period(&self, minutes: Minutes, is_start: bool) -> Option<u8> {
        let is_it = |span: (Minutes, Minutes)| minutes == if is_start { span.0 } else { span.1 };
        (0..=timeweave_model::periods::LAST)
            .find(|&period| span_of(period, self.speech.bells.as_deref()).is_some_and(is_it))
    }

    fn run(&self, plain: &str) -> Option<(u8, u8)> {
        let (start, end) = clock::parse_span(plain)?;
        self.period(start.minutes, true).zip(self.period(end.minutes, false))
    }

    /// A time that is no period's stays one on the clock.
    fn hours(&self, plain: &str) -> String {
        let one = |is_start| Some(self.period(clock::parse(plain)?.minutes, is_start)?).map(|it| (it, it));
        let (run, numbers) = match self.role {
            Role::Periods(Share::First, numbers) => (one(true), numbers),
            Role::Periods(Share::Last, numbers) => (one(false), numbers),
            Role::Periods(Share::FirstOf(_), numbers) => (self.run(plain).map(|(first, _)| (first, first)), numbers),
            Role::Periods(_, numbers) | Role::Meetings(numbers @ Numbers { are_periods: true, .. }) => {
                (self.run(plain), numbers)
            }
            _ => return clock_like(&self.hours, plain, self.speech.language()).unwrap_or(plain.to_owned()),
        };
        run.map_or(plain.to_owned(), |run| periods_like(&self.hours, run, numbers.are_packed))
    }
}

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}

/// `第3-4节` for periods 3 and 4 in a column that has `第1-2节`.
fn periods_like(example: &str, (first, last): (u8, u8), is_packed: bool) -> String {
    if periods::of_mask(example).is_some() {
        let mark = |period: u8| if (first..=last).contains(&period) { char::from(b'0' + period % 10) } else { '-' };
        return (1..=last.max(example.len() as u8)).map(mark).collect();
    }
    let gaps: Vec<&str> = example.split(is_digit).collect();
    let (before, after) = if gaps.len() > 1 { (gaps[0], gaps[gaps.len() - 1]) } else { ("", "") };
    let digits = example.split(|letter| !is_digit(letter)).filter(|digits| !digits.is_empty());
    let between = gaps.iter().take(gaps.len() - 1).skip(1).find(|gap| !gap.is_empty()).copied();
    let numbers = match (digits.filter_map(Packing::of).next().filter(|_| is_packed), between) {
        // Alone, `12` would be read as two periods.
        (Some(_), _) if first == last && first == 12 => "12-12".to_owned(),
        _ if first == last => first.to_string(),
        (Some((Packing::LastDigits, _)), None) if first > 10 => Packing::InFull.write(first, last),
        (Some((packing, _)), None) => packing.write(first, last),
        (_, Some(between)) if between.contains([',', '+', '、']) || between == " " => {
            (first..=last).map(|period| period.to_string()).collect::<Vec<_>>().join(between)
        }
        (_, between) => format!("{first}{}{last}", between.unwrap_or("-")),
    };
    format!("{before}{numbers}{after}")
}

/// `14h00 à 15h30` in a column that has `8h30 à 10h00`.
fn clock_like(example: &str, plain: &str, language: &Language) -> Option<String> {
    let (found, times) = match clock::parse_span(plain) {
        Some((start, end)) => {
            (hours::find_span(example, language)?.to_vec(), <[_; 2]>::from(clock::settle(start, end, false)).to_vec())
        }
        None => (vec![hours::find_one(example, language)?], vec![clock::parse(plain)?.minutes]),
    };
    let mut text = example.to_owned();
    for (found, minutes) in found.iter().zip(times).rev() {
        let old = example[found.place.clone()].trim_end();
        let (hour, rest) = old.split_at(old.find(|letter| !is_digit(letter)).unwrap_or(old.len()));
        let (between, after) =
            rest.find(is_digit).map_or((rest, ""), |at| (&rest[..at], rest[at..].trim_start_matches(is_digit)));
        let between = if between.trim().chars().count() == 1 { between } else { ":" };
        let new = match hour.len() {
            _ if found.time.marked => Clock(minutes).to_string(),
            3.. => format!("{:02}{:02}", minutes / 60, minutes % 60),
            _ if hour.starts_with('0') || minutes < 7 * 60 => {
                format!("{:02}{between}{:02}{after}", minutes / 60, minutes % 60)
            }
            _ => format!("{}{between}{:02}{after}", minutes / 60, minutes % 60),
        };
        text.replace_range(found.place.start..found.place.start + old.len(), &new);
    }
    Some(text)
}
