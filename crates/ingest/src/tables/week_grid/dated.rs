//! Grids whose headings are dates, and so have a place for each week.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;
use timeweave_model::{Days, WeekStart, Weeks};

use super::picture::Picture;
use super::{cells, heads};
use crate::Settings;
use crate::spelling::dates::{self, DateOrder, weekday};
use crate::tables::log::Log;

/// Gives the spots that have a date their day and their week.
pub(super) fn settle(pictures: &mut [Picture], settings: &Settings, log: &mut Log) {
    let mut all: Vec<(usize, usize, Date)> = Vec::new();
    let order = settings.reading.dates.unwrap_or_else(|| order(pictures));
    let year = year(pictures, settings);
    let first = pictures
        .iter()
        .find_map(|it| heads::date(&it.layout.dates.first()?.text, it.language(), order, year.unwrap_or(2000)));
    let year_used =
        year.unwrap_or_else(|| (2020..2032).min_by_key(|&year| misfits(pictures, order, year)).unwrap_or(2000));
    for (place, picture) in pictures.iter_mut().enumerate() {
        let read = headings(picture, (order, year_used), first, log);
        let lacks_day = picture.layout.spots.iter().find(|spot| spot.days.is_none()).and_then(|spot| spot.date);
        if let Some(heading) = lacks_day.filter(|_| year.is_none()).map(|date| &picture.layout.dates[date]) {
            let problem = "this date has no year, so its day of the week is not known";
            log.reject_table(picture.fault(
                heading.area,
                &heading.text,
                problem,
                "set term.first_date and term.last_date",
            ));
        }
        for (number, spot) in picture.layout.spots.iter_mut().enumerate() {
            let Some(date) = spot.date.and_then(|date| read[date]) else { continue };
            let day = spot.days.get_or_insert(Days(1 << weekday(date))).iter().next().map_or(0, i32::from);
            // A week that is headed by a Saturday or a Sunday starts then.
            let ahead = if weekday(date) >= 5 { (day - weekday(date)).rem_euclid(7) } else { day - weekday(date) };
            all.push((place, number, date.saturating_add(ahead.days())));
        }
    }
    let (Some(first), Some(last)) = (all.iter().map(|it| it.2).min(), all.iter().map(|it| it.2).max()) else { return };
    if last.duration_since(first).as_hours() < 7 * 24 {
        return log.note(format!(
            "{} shows the dates of one week, and is taken to hold for every week.",
            pictures[all[0].0].grid.file
        ));
    }
    let start = settings
        .term
        .first_date
        .filter(|_| settings.term.last_date.is_some() || settings.term.weeks.is_some())
        .unwrap_or(first);
    let start = start.saturating_sub(week_start(pictures, settings).days_before(start).days());
    for (place, number, date) in all {
        let (picture, week) = (&mut pictures[place], date.duration_since(start).as_hours().div_euclid(7 * 24));
        let spot = &mut picture.layout.spots[number];
        spot.weeks = Some(Weeks(if (0..i64::from(Weeks::MAX)).contains(&week) { 1 << week } else { 0 }));
        picture.dates = year.map(|_| (first, last));
    }
}

/// The day from which the term will number its weeks.
fn week_start(pictures: &[Picture], settings: &Settings) -> WeekStart {
    let mut taught = Vec::new();
    for picture in pictures {
        let entries =
            picture.layout.entries.iter().filter(|it| cells::no_class(&it.text, picture.language()).is_none());
        taught.extend(entries.flat_map(|it| &it.spots).filter_map(|&spot| picture.layout.spots[spot].days));
    }
    let named = |name: &str| {
        [WeekStart::Saturday, WeekStart::Sunday].into_iter().find(|it| it.name().eq_ignore_ascii_case(name))
    };
    settings.later("week_start").map_or_else(|| WeekStart::of(taught), |name| named(name).unwrap_or_default())
}

/// The date of each heading. One whose year alone is out of step with its block is mended.
fn headings(
    picture: &Picture,
    (order, year): (DateOrder, i16),
    first: Option<Date>,
    log: &mut Log,
) -> Vec<Option<Date>> {
    let date = |text: &str| {
        let date = heads::date(text, picture.language(), order, year)?;
        let is_next_year = first.is_some_and(|first| date.month() + 2 < first.month());
        if is_next_year { heads::date(text, picture.language(), order, year + 1) } else { Some(date) }
    };
    let mut read: Vec<Option<Date>> = picture.layout.dates.iter().map(|heading| date(&heading.text)).collect();
    let mut blocks: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    picture.layout.spots.iter().for_each(|spot| blocks.entry(spot.block).or_default().extend(spot.date));
    for mut own in blocks.into_values() {
        own.sort_unstable_by_key(|&place| (read[place], place));
        own.dedup();
        let Some(middle) = own.get(own.len() / 2).and_then(|&place| read[place]) else { continue };
        let is_near = |date: &Date| date.duration_since(middle).as_hours().abs() < 30 * 7 * 24;
        for place in own {
            let Some(date) = read[place].filter(|date| !is_near(date)) else { continue };
            if let Some(meant) = [-1, 1].into_iter().map(|years| date.saturating_add(years.years())).find(is_near) {
                let (heading, problem) = (
                    &picture.layout.dates[place],
                    format!("this is a year from the weeks beside it, so {meant} is taken"),
                );
                log.warn(picture.fault(heading.area, &heading.text, problem, "correct its year"));
                read[place] = Some(meant);
            }
        }
    }
    for (heading, _) in picture.layout.dates.iter().zip(&read).filter(|(_, date)| date.is_none()) {
        log.reject(picture.fault(
            heading.area,
            &heading.text,
            "this is not a date as the others are written",
            "correct it, or set reading.dates",
        ));
    }
    read
}

fn all_dates(pictures: &[Picture], order: DateOrder, year: i16) -> impl Iterator<Item = Option<Date>> {
    pictures.iter().flat_map(move |it| {
        it.layout.dates.iter().map(move |heading| heads::date(&heading.text, it.language(), order, year))
    })
}

/// The order in which more headings are dates, and then that in which they lie closer together.
fn order(pictures: &[Picture]) -> DateOrder {
    let badness = |order: &DateOrder| {
        let dates: Vec<Option<Date>> = all_dates(pictures, *order, 2000).collect();
        let steps = dates.windows(2).filter_map(|two| Some(two[1]?.duration_since(two[0]?).as_hours().abs()));
        (dates.iter().filter(|date| date.is_none()).count(), steps.sum::<i64>())
    };
    [DateOrder::DayFirst, DateOrder::MonthFirst].into_iter().min_by_key(badness).unwrap_or(DateOrder::DayFirst)
}

/// The year of the first dates, if they or anything else says it.
fn year(pictures: &[Picture], settings: &Settings) -> Option<i16> {
    let either = |year| {
        all_dates(pictures, DateOrder::DayFirst, year)
            .zip(all_dates(pictures, DateOrder::MonthFirst, year))
            .map(|(a, b)| a.or(b))
    };
    let own = either(2000).zip(either(2004)).find_map(|(a, b)| a.filter(|_| a == b)).map(Date::year);
    let mut titles = pictures.iter().flat_map(|it| it.layout.titles.iter().flatten().chain([&it.grid.label]));
    own.or(settings.term.first_date.map(Date::year)).or_else(|| titles.find_map(|title| dates::year_in(title)))
}

/// How many dates fall, in a year, on another day than the first that they head.
fn misfits(pictures: &[Picture], order: DateOrder, year: i16) -> usize {
    let of_picture = |picture: &Picture| {
        let mut days = BTreeMap::new();
        picture
            .layout
            .spots
            .iter()
            .filter_map(|spot| spot.date.zip(spot.days))
            .for_each(|(date, own)| _ = days.entry(date).or_insert(own));
        let date = |place: usize| heads::date(&picture.layout.dates[place].text, picture.language(), order, year);
        days.into_iter()
            .take(8)
            .filter(|&(place, days)| date(place).is_none_or(|date| !days.contains(weekday(date) as u8)))
            .count()
    };
    pictures.iter().map(of_picture).sum()
}
