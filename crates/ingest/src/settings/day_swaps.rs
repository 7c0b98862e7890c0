//! `term.day_swaps`: the dates that follow another weekday's timetable.

use std::collections::BTreeMap;

use config::Value;
use jiff::civil::Date;

use crate::spelling::days::{self, Thursday};

pub(crate) const MEND: &str = "write it like { \"2026-10-13\" = \"M\" }, with one weekday for each date";

/// A table of them as one text, as a flag or a cell gives them: `2026-10-13=M;2026-11-25=F`.
pub(super) fn as_text(value: Value) -> Value {
    let Ok(table) = value.clone().into_table() else { return value };
    let mut items: Vec<String> = table.into_iter().map(|(date, day)| format!("{date}={day}")).collect();
    items.sort_unstable();
    items.join(";").into()
}

/// Each date with the weekday that it follows, where Monday is 0.
pub(crate) fn parse(text: &str) -> Option<BTreeMap<Date, u8>> {
    let text = text.replace(['{', '}', '"'], "").replace(',', ";");
    let swap = |item: &str| {
        let (date, day) = item.split_once('=')?;
        let day = days::parse(day.trim(), Thursday::Th).or_else(|| days::parse(day.trim(), Thursday::R));
        Some((date.trim().parse().ok()?, day.filter(|days| days.count() == 1)?.iter().next()?))
    };
    crate::spelling::items(&text).map(swap).collect()
}
