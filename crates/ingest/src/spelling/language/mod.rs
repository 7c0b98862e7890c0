//! The words of one language: days and months from Unicode CLDR, and the rest from a file in `languages/`.

mod known;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

pub(crate) use known::Languages;
use rustc_hash::FxHashMap;

use super::dates::DateOrder;
use super::folded::{Cursor, Folded, key, phrase};
use super::{dates, days};

macro_rules! words {
    ($($variant:ident = $name:literal,)*) => {
        /// What a word in a cell can mean.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Word { $($variant,)* }

        const WORDS: &[&str] = &[$($name,)*];

        impl Word {
            /// The English word.
            pub fn name(self) -> &'static str {
                WORDS[self as usize]
            }
        }
    };
}

words! {
    And = "and", To = "to", From = "from", Hour = "hour", Minute = "minute", Am = "am", Pm = "pm", Period = "period",
    Week = "week", Odd = "odd", Even = "even", All = "all", Yes = "yes", No = "no", Tba = "tba", Online = "online",
    Lecture = "lecture", Tutorial = "tutorial", Lab = "lab", Exam = "exam", Cancelled = "cancelled", Total = "total",
    Room = "room", Doctor = "dr", Group = "group", Break = "break", Free = "free", Reserved = "reserved", Sheet = "sheet",
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Language {
    pub code: String,
    /// Its name in English.
    pub name: String,
    /// Each way to write the seven days, from Monday.
    pub ways: Vec<Vec<String>>,
    /// The phrases for days, longest first.
    pub day_names: Vec<(String, u8)>,
    /// Those for months, counted from 0.
    pub month_names: Vec<(String, u8)>,
    /// The English for each header, and how far down its list that is.
    headers: FxHashMap<String, (String, usize)>,
    /// The first header for each English one, as it is written.
    first_headers: FxHashMap<String, String>,
    tables: FxHashMap<String, String>,
    words: [Vec<String>; WORDS.len()],
    /// The number that Monday has where days are numbered, if the language has a custom.
    pub monday: Option<u8>,
    /// The day on which most of its speakers' weeks start, where Monday is 0.
    pub week_start: u8,
}

fn add_name(names: &mut Vec<(String, u8)>, name: &str, number: usize, wins: bool) {
    let name = phrase(name);
    match names.iter_mut().find(|(known, _)| *known == name) {
        Some(known) if wins => known.1 = number as u8,
        None if !name.is_empty() => {
            let place = names.partition_point(|(known, _)| known.len() >= name.len());
            names.insert(place, (name, number as u8));
        }
        _ => {}
    }
}

impl Language {
    /// From a line of `cldr.tsv`. Single letters count only if `has_letters`, and then if no two days share one.
    fn of_cldr(line: &str, has_letters: bool) -> Self {
        let mut cells = line.split('\t');
        let [code, name, days, months] = std::array::from_fn(|_| cells.next().unwrap_or_default());
        let mut language = Self { code: code.to_owned(), name: name.to_owned(), ..Self::default() };
        for way in days.split(';').map(|way| way.split('|').map(str::to_owned).collect::<Vec<_>>()) {
            let keys: Vec<String> = way.iter().map(|name| key(name)).collect();
            let is_distinct = (1..keys.len()).all(|day| !keys[..day].contains(&keys[day]));
            let agrees = |(name, day): (&String, u8)| {
                let name = phrase(name);
                language.day_names.iter().all(|known| known.0 != name || known.1 == day)
            };
            if is_distinct
                && way.iter().zip(0..).all(agrees)
                && (has_letters || keys.iter().all(|key| key.chars().count() > 1))
            {
                way.iter().enumerate().for_each(|(day, name)| add_name(&mut language.day_names, name, day, false));
                language.ways.push(way);
            }
        }
        for (month, name) in months.split(';').flat_map(|way| way.split('|').enumerate()) {
            if !name.contains(char::is_numeric) {
                add_name(&mut language.month_names, name, month, false);
            }
        }
        language
    }

    /// Takes in a row of a language's file, which wins over what was known. If it cannot, says what may stand there.
    pub fn learn<'a>(&mut self, part: &str, english: &str, words: impl Iterator<Item = &'a str>) -> Result<(), String> {
        let among = |names: &[&str]| names.iter().position(|name| *name == english).ok_or_else(|| names.join(", "));
        let mut words = words.map(str::trim).filter(|word| !word.is_empty()).peekable();
        if let Some(first) = words.peek().filter(|_| part == "header") {
            self.first_headers.insert(english.to_owned(), (*first).to_owned());
        }
        match part {
            "language" => self.name = words.next().unwrap_or(&self.name).to_owned(),
            "header" => self.headers.extend(words.zip(0..).map(|(it, rank)| (key(it), (english.to_owned(), rank)))),
            "table" => self.tables.extend(words.map(|word| (key(word), english.to_owned()))),
            "day" => {
                let (day, words) = (among(&days::NAMES)?, words.collect::<Vec<_>>());
                words.iter().for_each(|name| add_name(&mut self.day_names, name, day, true));
                // A language that CLDR does not have is written in the first of these.
                if self.ways.is_empty() {
                    self.ways.push(vec![String::new(); 7]);
                }
                if let Some(name) = words.first().filter(|_| self.ways[0][day].is_empty()) {
                    self.ways[0][day] = (*name).to_owned();
                }
            }
            "month" => {
                let month = among(&dates::MONTHS)?;
                words.for_each(|name| add_name(&mut self.month_names, name, month, true));
            }
            "word" => {
                let known = &mut self.words[among(WORDS)?];
                known.extend(words.map(phrase).filter(|word| !word.is_empty()));
                known.sort_by_key(|word| Reverse(word.len()));
            }
            "custom" => match (english, words.next().unwrap_or_default().to_lowercase().as_str()) {
                ("monday", number @ ("0" | "1" | "2" | "3")) => self.monday = number.parse().ok(),
                ("week start", "monday") => self.week_start = 0,
                ("week start", "saturday") => self.week_start = 5,
                ("week start", "sunday") => self.week_start = 6,
                _ => return Err("`monday` with a number from 0 to 3, `week start` with saturday or sunday".into()),
            },
            _ => return Err("the parts language, header, table, day, month, word, custom".into()),
        }
        Ok(())
    }

    pub fn is_english(&self) -> bool {
        self.code == "en"
    }

    /// How its speakers write a date whose numbers leave that open. Those who write `9月1日` put the month first.
    pub fn date_order(&self) -> Option<DateOrder> {
        let order =
            if ["zh", "ja", "ko", "hu"].contains(&&*self.code) { DateOrder::MonthFirst } else { DateOrder::DayFirst };
        (!self.is_english()).then_some(order)
    }

    /// The English for a header whose [`key`] this is.
    pub fn heading_of_key(&self, key: &str) -> Option<(&str, usize)> {
        self.headers.get(key).map(|(english, rank)| (english.as_str(), *rank))
    }

    /// The English for a header or a label, and its rank among those that mean the same. A remark may follow it.
    pub fn heading(&self, header: &str) -> Option<(&str, usize)> {
        let bare = || header.split_once(['(', '（', '[', '\n']).map(|(bare, _)| key(bare));
        let is_brief = !self.headers.is_empty() && header.len() < 200;
        is_brief.then(|| self.heading_of_key(&key(header)).or_else(|| self.heading_of_key(&bare()?))).flatten()
    }

    /// What to head a new column with.
    pub fn header_for(&self, english: &str) -> Option<&str> {
        self.first_headers.get(english).map(String::as_str)
    }

    /// The table that the name of a file or a sheet suggests.
    pub fn table(&self, name: &str) -> Option<&str> {
        let words = phrase(name);
        let found = self.tables.get(&key(name)).or_else(|| words.split(' ').find_map(|word| self.tables.get(word)));
        found.map(String::as_str)
    }

    pub fn words(&self, word: Word) -> &[String] {
        &self.words[word as usize]
    }

    /// Takes such a word, if one comes next.
    pub fn take(&self, cursor: &mut Cursor, word: Word) -> bool {
        cursor.phrase(self.words(word))
    }

    /// Whether a cell is such a word and no more.
    pub fn is(&self, text: &str, word: Word) -> bool {
        let text = key(text);
        self.words(word).iter().any(|known| known.chars().filter(|&letter| letter != ' ').eq(text.chars()))
    }

    /// Whether such a word stands anywhere in a cell.
    pub fn says(&self, text: &str, word: Word) -> bool {
        let folded = Folded::of(text);
        let mut cursor = folded.cursor();
        while !self.take(&mut cursor, word) {
            if !cursor.advance() {
                return false;
            }
        }
        true
    }
}
