//! One cell of days, clock times, periods or whole meetings, in plain English.

use timeweave_model::periods::{self as unclocked, Hours};
use timeweave_model::{Clock, Days, Minutes};

use super::{bells, numbered_days};
use crate::grid::speech::{Bells, Role, Share, Speech};
use crate::spelling::periods::{self, Periods};
use crate::spelling::phrases::{Numbers, Phrase, When};
use crate::spelling::{day_names, hours, is_blank, numbers};

/// A problem and its mend.
type Unfit = (String, String);

/// When a period starts and ends. With no `periods` table these stand in for it.
pub(super) fn span_of(period: u8, bells: Option<&Bells>) -> Option<(Minutes, Minutes)> {
    let stand_in = (periods::stand_in(unclocked::start(period)), periods::stand_in(unclocked::end(period)));
    bells.map_or(Some(stand_in), |bells| bells.get(&period).copied())
}

fn spans(periods: Periods, speech: &Speech) -> Result<Vec<(Minutes, Minutes)>, Unfit> {
    let span = |period: u8| {
        let unknown = || (format!("the `periods` table has no period {period}"), "add a row for it there".to_owned());
        span_of(period, speech.bells.as_deref()).ok_or_else(unknown)
    };
    periods.runs().map(|(first, last)| Ok((span(first)?.0, span(last)?.1))).collect()
}

fn clock_among_periods() -> Unfit {
    let mend = format!("write it as periods, or add {}", bells::WANTED);
    ("this is a time on the clock, and cannot be compared with the periods of the other rows".to_owned(), mend)
}

/// Nothing, if it is to stay as it is. `count` is the row's number of periods, where that has a column.
pub(super) fn plain(text: &str, count: &str, role: Role, speech: &Speech) -> Result<Option<String>, Unfit> {
    if let Role::Meetings(numbers) = role {
        return meetings(text, numbers, speech);
    }
    let entries = super::entries(text);
    let plain: Vec<Option<String>> = entries.map(|it| entry(it, count, role, speech)).collect::<Result<_, _>>()?;
    Ok(plain.into_iter().collect::<Option<Vec<_>>>().map(|entries| entries.join("; ")))
}

fn entry(text: &str, count: &str, role: Role, speech: &Speech) -> Result<Option<String>, Unfit> {
    let language = speech.language();
    let by_clock = || {
        let span = hours::find_span(text, language).map(|ends| ends.map(|it| hours::plain(it.time)).join("-"));
        span.or_else(|| hours::find_one(text, language).map(|found| hours::plain(found.time)))
    };
    let named = || speech.days.as_ref()?.days(text);
    let is_said = || !is_blank(text) && !super::cells::is_open(text, language);
    let (share, numbers) = match role {
        // In English it might well be another day.
        Role::Days if named().is_none() && is_said() && crate::tables::shape::is_days(text) && text.len() < 3 => {
            return Err((format!("this is no day in {}", language.name), "write it as the other rows do".to_owned()));
        }
        Role::Days => return Ok(named().map(day_names::plain)),
        Role::NumberedDays(monday) => {
            return Ok(numbered_days::parse(text, monday).or_else(named).map(day_names::plain));
        }
        Role::Periods(share, numbers) => (share, numbers),
        Role::Clock | Role::Meetings(_) => return Ok(by_clock()),
    };
    let Some(mut periods) = periods::parse(text, language, numbers.are_packed) else {
        let is_clock = text.contains([':', '.', 'h']) || text.len() == 9;
        return match by_clock().filter(|_| is_clock) {
            Some(_) if speech.bells.is_none() => Err(clock_among_periods()),
            None if text.contains(|digit: char| digit.is_ascii_digit()) => {
                let mend = format!("write them like `3` or `1-3`, with none above {}", unclocked::LAST);
                Err(("these are not numbered periods".to_owned(), mend))
            }
            plain => Ok(plain),
        };
    };
    if let Share::FirstOf(_) = share {
        let first = periods.0.trailing_zeros() as u8;
        let last = numbers::whole(count).and_then(|count| u8::try_from(count).ok()?.checked_sub(1)?.checked_add(first));
        let unfit =
            || (format!("`{count}` is no number of periods from this one on"), "give how many it takes".to_owned());
        periods = last.and_then(|last| Periods::between(first, last)).ok_or_else(unfit)?;
    }
    let one = |(start, end)| match share {
        Share::First => Clock(start).to_string(),
        Share::Last => Clock(end).to_string(),
        _ => Hours(start, end).to_string(),
    };
    Ok(Some(spans(periods, speech)?.into_iter().map(one).collect::<Vec<_>>().join("; ")))
}

/// One meeting of a cell, with what follows it.
#[derive(PartialEq)]
struct Meeting {
    days: Days,
    hours: [String; 2],
    weeks: String,
    room: String,
}

/// `Mon Wed 08:00-10:00 (weeks 1-8) B 11; …`.
fn meetings(text: &str, numbers: Numbers, speech: &Speech) -> Result<Option<String>, Unfit> {
    let phrases = speech.reader(numbers).phrases(text);
    let Some(first) = phrases.first() else {
        return if numbers.are_periods && hours::span(text, speech.language()).is_some() {
            Err(clock_among_periods())
        } else {
            Ok(None)
        };
    };
    let start = |phrase: &Phrase| phrase.places.0.start.min(phrase.places.1.start);
    // What stands in a stretch of the cell, but for weeks.
    let rest = |from: usize, to: usize| {
        let is_weeks =
            |at: usize| phrases.iter().filter_map(|it| it.weeks.as_ref()).any(|(_, place)| place.contains(&at));
        let rest: String =
            text[from..to].char_indices().filter(|(at, _)| !is_weeks(from + at)).map(|(_, it)| it).collect();
        let rest = rest.replace(['\n', ';'], " ").trim_matches(|letter: char| !letter.is_alphanumeric()).to_owned();
        if speech.language().is(&rest, crate::spelling::language::Word::And) { String::new() } else { rest }
    };
    let mut found: Vec<Meeting> = Vec::new();
    for (place, phrase) in phrases.iter().enumerate() {
        let spans = match &phrase.when {
            When::Clock(_) if numbers.are_periods && speech.bells.is_none() => return Err(clock_among_periods()),
            When::Clock(ends) => vec![ends.each_ref().map(|end| hours::plain(end.time))],
            When::Periods(_) if !numbers.are_periods => {
                return Err((
                    "this meeting has no start and end".to_owned(),
                    "write them like `09:00-09:50`".to_owned(),
                ));
            }
            When::Periods(set) => spans(*set, speech)?
                .into_iter()
                .map(|(start, end)| [start, end].map(|it| Clock(it).to_string()))
                .collect(),
        };
        let end = phrase.places.0.end.max(phrase.places.1.end);
        let room = rest(end, phrases.get(place + 1).map_or(text.len(), start));
        // A day that is left over has lost its hours.
        if speech.days.as_ref().is_some_and(|language| room.len() > 2 && language.days(&room).is_some()) {
            return Err((
                format!("`{room}` has no time of its own here"),
                "give each day its start and end".to_owned(),
            ));
        }
        let weeks = phrase.weeks.as_ref().map(|(weeks, _)| format!(" (weeks {weeks})")).unwrap_or_default();
        let days = phrase.days.days;
        found.extend(spans.into_iter().map(|hours| Meeting { days, hours, weeks: weeks.clone(), room: room.clone() }));
    }
    // A room that follows several meetings is that of them all.
    for place in (1..found.len()).rev() {
        if found[place - 1].room.is_empty() {
            found[place - 1].room = found[place].room.clone();
        }
    }
    let written = joined(found).into_iter().map(|Meeting { days, hours: [start, end], weeks, room }| {
        format!("{} {start}-{end}{weeks} {room}", day_names::plain(days)).trim_end().to_owned()
    });
    let (kind, written) = (rest(0, start(first)), written.collect::<Vec<_>>().join("; "));
    Ok(Some(if kind.is_empty() { written } else { format!("{kind}: {written}") }))
}

/// Some systems list a class hour by hour and day by day.
fn joined(meetings: Vec<Meeting>) -> Vec<Meeting> {
    let is_alike = |a: &Meeting, b: &Meeting| (&a.weeks, &a.room) == (&b.weeks, &b.room);
    let (count, mut whole) = (meetings.len(), Vec::<Meeting>::new());
    for meeting in meetings {
        match whole
            .iter_mut()
            .find(|it| it.days == meeting.days && it.hours[1] == meeting.hours[0] && is_alike(it, &meeting))
        {
            Some(earlier) => earlier.hours[1].clone_from(&meeting.hours[1]),
            None => whole.push(meeting),
        }
    }
    let (is_piecemeal, mut joined) = (whole.len() < count, Vec::<Meeting>::new());
    for meeting in whole {
        match joined.iter_mut().find(|it| is_piecemeal && it.hours == meeting.hours && is_alike(it, &meeting)) {
            Some(earlier) => earlier.days.0 |= meeting.days.0,
            None => joined.push(meeting),
        }
    }
    joined
}
