//! The settings of the new term.

use std::collections::BTreeMap;

use jiff::civil::Date;
use timeweave_model::Days;

use super::cells::Moved;
use super::shift::{Fate, Range, Shift};
use super::{Kept, NewTerm, names};
use crate::spelling::dates::DateOrder;
use crate::spelling::squash;
use crate::tables::field::Field;
use crate::tables::own_sheet::{Edits, Pen};
use crate::{InputFile, Reading, Settings, TermSettings};

/// A key as its parts, and its value as TOML.
type Line = (Vec<String>, String);

/// All that is under `[term]`.
pub(super) struct Plan<'a> {
    shift: &'a Shift,
    name: String,
    dates: Range,
    time_zone: String,
    pub holidays: Vec<Date>,
    /// Whether the user has given those.
    pub knows_holidays: bool,
    pub day_swaps: BTreeMap<Date, u8>,
}

impl<'a> Plan<'a> {
    pub fn new(reading: &Reading, shift: &'a Shift, new: &NewTerm, stated: TermSettings) -> Self {
        let (old, (first, last)) = (&reading.own_sheets.source.settings.term, shift.new);
        let is_old = |date: &Date| shift.old.is_some_and(|old| (old.0..=old.1).contains(date));
        // One that is in the new term already was given for it.
        let moved = |date: Date| if (first..=last).contains(&date) && !is_old(&date) { date } else { shift.date(date) };
        let is_near = |date: &Date| (first..=last).contains(date) || (shift.old.is_some() && shift.is_loose);
        let knows_holidays = !stated.holidays.is_empty();
        let holidays: Vec<Date> = if knows_holidays {
            stated.holidays
        } else {
            old.holidays.iter().map(|&it| moved(it)).filter(is_near).collect()
        };
        let swaps = reading.additions.day_swaps().iter().map(|(&date, &day)| (moved(date), day));
        let day_swaps = swaps.filter(|(date, _)| (first..=last).contains(date) && !holidays.contains(date)).collect();
        let name = match names::moved(&reading.term.name, shift) {
            _ if !new.name.trim().is_empty() => new.name.trim().to_owned(),
            name if name != reading.term.name || !name.contains(char::is_numeric) && shift.years().is_some() => name,
            _ => format!("Term of {first}"),
        };
        let time_zone = old.time_zone.clone().unwrap_or_default();
        Self { shift, name, dates: shift.new, time_zone, holidays, knows_holidays, day_swaps }
    }

    /// Each key with its text, which is empty if it has none.
    pub fn values(&self) -> [(&'static str, String); 6] {
        let swaps = self.day_swaps.iter().map(|(date, day)| format!("{date}={}", Days(1 << day)));
        [
            ("name", self.name.clone()),
            ("first_date", self.dates.0.to_string()),
            ("last_date", self.dates.1.to_string()),
            ("time_zone", self.time_zone.clone()),
            ("holidays", self.holidays.iter().map(Date::to_string).collect::<Vec<_>>().join(";")),
            ("day_swaps", swaps.collect::<Vec<_>>().join(";")),
        ]
    }

    /// Gives a term these settings, and states what was told from the old dates and cannot be told from the new.
    pub fn apply(&self, term: &mut Kept, reading: &Reading, moved: &Moved) {
        let has = |fate| moved.fates.contains_key(&fate);
        let mut stated = Vec::new();
        if has(Fate::Outside) || (has(Fate::Beyond) && self.shift.is_loose) {
            stated.push(("beyond_term", "true".to_owned()));
        }
        if let Some(&order) = moved.orders.first().filter(|&first| moved.orders.iter().all(|other| other == first)) {
            stated.push(("dates", if order == DateOrder::DayFirst { "day first" } else { "month first" }.to_owned()));
        }
        stated.extend(
            reading.own_sheets.lists().find_map(|it| it.first_week).map(|week| ("first_week", week.to_string())),
        );
        stated.extend(self.chosen_term(reading).map(|name| ("term", name)));
        let stated: Vec<_> = stated.into_iter().map(|(key, value)| (format!("reading.{key}"), value)).collect();
        let stays = |key: &str| !key.starts_with("term.") && stated.iter().all(|(own, _)| own != key);
        let mut lines = Settings::stated(&term.files, &[]);
        lines.retain(|(path, _)| stays(&path.join(".")));
        lines.extend(Settings::stated(&[], &stated));
        term.files.retain(|file| !file.is_settings());
        term.files.splice(..0, file(lines));
        term.overrides.retain(|(key, _)| stays(key));
        let values = self.values().into_iter().filter(|(_, value)| !value.is_empty());
        term.overrides.extend(values.map(|(key, value)| (format!("term.{key}"), value)));
    }

    /// What the files now call the term that was read, if a setting chose it or the new name would choose another.
    fn chosen_term(&self, reading: &Reading) -> Option<String> {
        let settings = &reading.own_sheets.source.settings;
        let sheet = reading.own_sheets.lists().find(|sheet| sheet.table.has(Field::Term))?;
        let is_named = |name: &str, moves: bool| {
            let now = |text: &str| if moves { names::moved(text, self.shift) } else { text.to_owned() };
            let all: std::collections::BTreeSet<&str> = sheet.table.values(Field::Term).collect();
            all.len() > 1 && all.into_iter().any(|text| squash(&now(text)) == squash(name))
        };
        let chosen =
            settings.reading.term.as_deref().or(settings.term.name.as_deref().filter(|it| is_named(it, false)));
        let pen = Pen::new(&sheet.table, Edits::new());
        let mut read = sheet.listed.iter().map(|listed| pen.row(listed.row).text(Field::Term));
        let chosen = chosen.or_else(|| read.find(|text| !text.is_empty()).filter(|_| is_named(&self.name, true)));
        let is_as_named = |name: &String| *name == self.name && settings.reading.term.is_none();
        let whole = Some(names::moved(&reading.term.name, self.shift)).filter(|_| settings.term.name.is_none());
        chosen.map(|name| whole.unwrap_or_else(|| names::moved(name, self.shift))).filter(|name| !is_as_named(name))
    }
}

/// `timeweave.toml`, unless it would be empty.
pub(super) fn file(lines: Vec<Line>) -> Option<InputFile> {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let key = |part: &String| {
        let is_bare = !part.is_empty() && part.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        if is_bare { part.clone() } else { quoted(part) }
    };
    let mut tables: BTreeMap<(bool, String), String> = BTreeMap::new();
    for (path, value) in &lines {
        let (last, table) = path.split_last()?;
        let table = table.iter().map(key).collect::<Vec<_>>().join(".");
        let is_dates = table == "term" && last == "holidays";
        let value = if is_dates { format!("[{}]", value.replace(';', "\", \"")) } else { value.clone() };
        *tables.entry((table != "term", table)).or_default() += &format!("{} = {value}\n", key(last));
    }
    let tables: Vec<String> = tables.iter().map(|((_, name), lines)| format!("[{name}]\n{lines}")).collect();
    (!tables.is_empty()).then(|| InputFile::new("timeweave.toml", tables.join("\n")))
}
