//! `[term]`: its name, dates, time zone and holidays.

use jiff::civil::Date;
use serde::{Deserialize, Deserializer, Serialize, de};
use timeweave_model::Weeks;

use crate::limits::latest_end;
use crate::spelling::dates::{self, DateOrder};

/// What the user says of the term. The rest comes from the dates in the sections.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TermSettings {
    /// What it is called.
    pub name: Option<String>,
    /// The first day of teaching.
    #[serde(alias = "first", alias = "start", alias = "start_date", alias = "first_day", alias = "begin")]
    #[serde(deserialize_with = "one_date")]
    pub first_date: Option<Date>,
    /// The last day of teaching.
    #[serde(alias = "last", alias = "end", alias = "end_date", alias = "last_day", deserialize_with = "one_date")]
    pub last_date: Option<Date>,
    /// An IANA name such as `America/New_York`.
    #[serde(alias = "timezone", alias = "tz", alias = "zone")]
    pub time_zone: Option<String>,
    /// Days without teaching. In a file they may be given as ranges.
    #[serde(alias = "breaks", deserialize_with = "many_dates")]
    pub holidays: Vec<Date>,
    /// How many weeks it has, where it has no dates.
    #[serde(deserialize_with = "weeks")]
    pub weeks: Option<u8>,
}

impl TermSettings {
    /// Each key that is wrong, with the problem and its mend.
    pub(crate) fn faults(&self) -> Vec<(&'static str, String, &'static str)> {
        let mut faults = Vec::new();
        match (self.first_date, self.last_date) {
            (Some(first), Some(last)) if last < first => {
                faults.push(("term.last_date", format!("{last} is before the first date, {first}"), "swap them"));
            }
            (Some(first), Some(last)) if last > latest_end(first) => {
                let problem =
                    format!("{last} makes a term of over {} weeks, counted from Monday to Sunday", Weeks::MAX);
                faults.push(("term.last_date", problem, "check the years"));
            }
            (Some(_), None) if self.weeks.is_none() => {
                faults.push(("term.last_date", "it is missing".into(), "give both dates"))
            }
            (None, Some(_)) => faults.push(("term.first_date", "it is missing".into(), "give both dates")),
            _ => {}
        }
        if let Some(weeks) = self.weeks.filter(|weeks| !(1..=Weeks::MAX).contains(weeks)) {
            faults.push(("term.weeks", format!("a term cannot have {weeks} weeks"), "give from 1 to 64"));
        }
        if let Some(zone) = self.time_zone.as_ref().filter(|zone| jiff::tz::TimeZone::get(zone).is_err()) {
            faults.push(("term.time_zone", format!("no time zone `{zone}`"), "give a name such as `America/New_York`"));
        }
        faults
    }
}

fn weeks<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u8>, D::Error> {
    let unfit = |weeks| de::Error::custom(format!("a term cannot have {weeks} weeks, only from 1 to {}", Weeks::MAX));
    Option::<i64>::deserialize(deserializer)?.map(|weeks| weeks.try_into().map_err(|_| unfit(weeks))).transpose()
}

/// Only a date that reads the same in every country is taken.
fn date<E: de::Error>(text: &str) -> Result<Date, E> {
    let [a, b] =
        [(DateOrder::MonthFirst, 2000), (DateOrder::DayFirst, 2004)].map(|(o, year)| dates::parse(text, o, year));
    let sure = if a.is_some() && b.is_some() {
        a.filter(|_| a == b)
    } else {
        a.or(b).filter(|_| dates::year_in(text).is_some())
    };
    sure.ok_or_else(|| E::custom(format!("`{text}` is not a date written like 2026-08-31")))
}

fn one_date<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Date>, D::Error> {
    Option::<String>::deserialize(deserializer)?.map(|text| date(&text)).transpose()
}

fn many_dates<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Date>, D::Error> {
    let mut days = Vec::new();
    for item in super::list(deserializer)? {
        let (first, last) = item.split_once('/').filter(|_| item.contains('-')).unwrap_or_else(|| dates::ends(&item));
        let (first, last) = (date::<D::Error>(first)?, date::<D::Error>(last)?);
        if !(0..=366 * 24).contains(&last.duration_since(first).as_hours()) {
            return Err(de::Error::custom(format!("`{item}` is not a range of days within a year")));
        }
        days.extend(first.series(jiff::Span::new().days(1)).take_while(|day| *day <= last));
    }
    days.sort_unstable();
    days.dedup();
    Ok(days)
}
