//! Which columns hold days, clock times, periods or whole meetings in a spelling that has to be translated.

use std::collections::{BTreeMap, BTreeSet};

use super::{Given, List, headings, mostly, numbered_days, refusals};
use crate::Fault;
use crate::grid::Line;
use crate::grid::speech::{Role, Share};
use crate::spelling::periods::{self, Periods};
use crate::spelling::phrases::{Numbers, Phrase, When};
use crate::spelling::{clock, day_names, folded, hours, is_among, squash};
use crate::tables::field::Field;
use crate::tables::{hints, shape};

#[derive(Default)]
pub(super) struct Plan {
    pub roles: BTreeMap<usize, Role>,
    /// Headings in place of those that the values belie.
    pub headings: Vec<(usize, (String, usize))>,
    pub idle_periods: Vec<(usize, Share)>,
    pub notes: Vec<String>,
    pub faults: Vec<Fault>,
}

pub(super) fn is_in_periods(role: &Role) -> bool {
    matches!(role, Role::Periods(..) | Role::Meetings(Numbers { are_periods: true, .. }))
}

/// Whether these bare numbers are spread as periods are, from 1 on, and not as the hours of any clock.
fn count_from_one(sets: impl Iterator<Item = Periods>) -> bool {
    let starts = sets.fold(0u32, |all, set| all | 1 << set.0.trailing_zeros());
    starts & 0b1_1110 != 0 && (starts & 0x1f00 == 0 || starts & 0b1110_0000 != 0)
}

pub(super) fn of(list: &List, english: &[String], given: &mut Given) -> Plan {
    let (mut plan, speech) = (Plan::default(), &list.grid.speech);
    let (mut numbered, mut has_clock) = (Vec::new(), false);
    for (index, heading) in english.iter().enumerate().filter(|(index, _)| given[*index] != Some(None)) {
        let field = list.fields[index];
        let is_period = |field| matches!(field, Field::Period | Field::FirstPeriod | Field::LastPeriod);
        let is_named = field.is_some_and(is_period) || (given[index].is_none() && names_periods(heading));
        let is_timely = field.is_some_and(|field| {
            use Field::*;
            matches!(field, Days | Start | End | Time | Schedule | PreferredDays | PreferredStart | PreferredEnd)
        });
        if !(is_timely || is_named || (field.is_none() && speech.is_foreign() && heading != headings::EXAM_DATE)) {
            continue;
        }
        let values = list.values(index);
        if values.is_empty() {
        } else if let Some(role) = of_days(list, index, &values, &mut plan).or_else(|| of_meetings(list, &values)) {
            has_clock |= matches!(role, Role::Meetings(_));
            plan.roles.insert(index, role);
        } else if let Some(numbers) = of_periods(list, index, &values, is_named, given[index].is_some()) {
            numbered.push((index, numbers));
        } else if field.is_some_and(|field| !matches!(field, Field::Days | Field::PreferredDays)) {
            let language = speech.language();
            let is_clock = |text: &str| hours::span(text, language).is_some() || hours::one(text, language).is_some();
            has_clock |= mostly(&values, |text| is_clock(text) || shape::is_meeting(text));
            // `8-10` is too short to be believed under an English header of any other kind.
            let is_bare = |text: &str| (speech.is_foreign() || is_named) && text.len() < 5 && text.contains('-');
            let is_worded = |text: &&str| (!is_plain_clock(text) || is_bare(text)) && is_clock(text);
            plan.roles.extend(values.iter().any(is_worded).then_some((index, Role::Clock)));
        }
    }
    let has = |fields: &[Field]| list.fields.iter().flatten().any(|field| fields.contains(field));
    let has_days = has(&[Field::Days, Field::Monday, Field::Dates]) || plan.roles.values().any(|it| *it == Role::Days);
    // With no days, the period of a class is its semester, and the block of a room its building.
    let is_in_use =
        has_days || has(&[Field::Start, Field::End]) || list.grid.name().eq_ignore_ascii_case("unavailable");
    let is_in_use = is_in_use || english.iter().any(|it| is_among(&squash(it), "penalty preferredstart preferredend"));
    for &(index, numbers) in &numbered {
        let stated = given[index].flatten();
        if stated.is_some() || (is_in_use && !has_clock) {
            let share = share(list, english, index, &numbered);
            let field = match (share, list.fields[index]) {
                (_, Some(field @ (Field::PreferredStart | Field::PreferredEnd))) => field,
                (Share::First, _) => Field::Start,
                (Share::Last, _) => Field::End,
                _ => Field::Time,
            };
            let slot =
                english[index].strip_suffix(['2', '3', '4']).map_or(0, |it| english[index].as_bytes()[it.len()] - b'1');
            given[index] = Some(Some((field, stated.map_or(slot, |(_, slot)| slot))));
            plan.roles.insert(index, Role::Periods(share, numbers));
            if let Share::FirstOf(count) = share {
                given[count] = Some(Some((Field::PeriodCount, 0)));
            }
            plan.faults.extend(refusals::shifts(list, index, numbers).filter(|_| share != Share::Last));
        } else if has_days || has_clock || !is_among(&squash(&english[index]), "time periods") {
            // Those two are left as they are, being the hours of a teaching load.
            let is_in_step = has_clock && follows_the_clock(list, index, numbers);
            plan.idle_periods.extend(is_in_step.then(|| (index, share(list, english, index, &numbered))));
            plan.headings.push((index, ("periods".to_owned(), 0)));
        }
    }
    // `40(0)` is the seats on offer, and how many have been taken so far.
    let is_offer =
        |&index: &usize| list.fields[index] == Some(Field::Size) && mostly(&list.values(index), |it| it.ends_with(')'));
    plan.headings
        .extend(speech.headings.keys().copied().filter(is_offer).map(|index| (index, ("limit".to_owned(), 50))));
    plan.faults.extend(refusals::examinations(list, english, has_clock));
    plan
}

/// Whether a column of periods says what the clock times beside it do, and not which part of the year it is.
fn follows_the_clock(list: &List, index: usize, numbers: Numbers) -> bool {
    let language = list.grid.speech.language();
    let is_last = list.fields[index] == Some(Field::LastPeriod);
    let pair = |line: &Line| {
        let minutes = |at: usize| {
            let text = list.grid.text(line, at);
            let ends = hours::span(text, language).or_else(|| hours::one(text, language).map(|it| (it, it)))?;
            Some(clock::settle_one(if is_last { ends.1 } else { ends.0 }, true))
        };
        let own = if is_last { Field::End } else { Field::Start };
        let is_clock = |&at: &usize| at != index && [Some(own), Some(Field::Time)].contains(&list.fields[at]);
        let period = periods::parse(list.grid.text(line, index), language, numbers.are_packed)?.0.trailing_zeros();
        Some((period, (0..list.fields.len()).filter(is_clock).find_map(minutes)?))
    };
    let pairs: Vec<_> = list.body.iter().filter_map(pair).collect::<BTreeSet<_>>().into_iter().collect();
    pairs.len() > 1 && pairs.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1)
}

fn names_periods(heading: &str) -> bool {
    hints::names_periods(heading) && !hints::says(heading, "academic term teaching study date number count no")
        || is_among(&squash(heading), "periodnumber periodno slotnumber slotno")
}

/// Whether the readers take it as it is, and would write another like it.
fn is_plain_clock(text: &str) -> bool {
    let is_dotted = text.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && b".h".contains(&pair[1]));
    !is_dotted && (clock::parse(text).is_some() || clock::parse_span(text).is_some())
}

fn of_days(list: &List, index: usize, values: &[&str], plan: &mut Plan) -> Option<Role> {
    let is_named = matches!(list.fields[index], Some(Field::Days | Field::PreferredDays));
    match is_named.then(|| numbered_days::monday(list, index, values)).flatten() {
        Some(Ok((monday, note))) => {
            plan.notes.push(note);
            return Some(Role::NumberedDays(monday));
        }
        Some(Err(fault)) => {
            plan.faults.push(fault);
            return Some(Role::NumberedDays(1));
        }
        None => {}
    }
    let language = list.grid.speech.days.as_ref()?;
    let values: &[&str] = &values.iter().flat_map(|text| super::entries(text)).collect::<Vec<_>>();
    let is_telling = is_named || (values.len() > 1 && mostly(values, |text| text.len() > 2));
    (is_telling && mostly(values, |text| language.days(text).is_some())).then_some(())?;
    let named = || values.iter().filter_map(|text| Some((*text, language.named_days(text)?)));
    if let Some((text, named)) = named().find(|(_, named)| named.is_doubtful) {
        let (label, days) = (&list.grid.label, day_names::plain(named.days));
        plan.notes.push(format!("{label}: `{text}` is taken to be {days}. If it is not, list the days with commas."));
    }
    // `M` is Tuesday only if Wednesday, which begins with it too, is written in some other way.
    let all = named().fold(0, |all, (_, named)| all | named.days.0);
    let is_shared = |letter: &str, day: u8| {
        let begins = |other: u8| folded::key(&language.ways[0][usize::from(other)]).starts_with(letter);
        letter.len() == 1 && (0..5).any(|other| other != day && all >> other & 1 == 0 && begins(other))
    };
    let is_open = |(text, named): &(&str, day_names::Named)| {
        named.names.iter().any(|(place, day)| is_shared(&folded::key(&text[place.clone()]), *day))
    };
    if let Some((text, _)) = named().find(is_open) {
        let problem = format!("two days begin with one of these letters in {}", language.name);
        plan.faults.push(list.fault(index, text, problem, "write two letters or more for each day"));
    }
    Some(Role::Days)
}

fn of_meetings(list: &List, values: &[&str]) -> Option<Role> {
    let speech = &list.grid.speech;
    let read = |numbers, text: &str| speech.reader(numbers).phrases(text);
    let mut numbers = Numbers { are_periods: true, are_packed: true };
    let is_needed = |text: &str| {
        let is_numbered = |it: &Phrase| matches!(it.when, When::Periods(_)) && !it.is_bare;
        read(numbers, text)
            .iter()
            .any(|phrase| speech.is_foreign() || !speech.weekdays.is_empty() || is_numbered(phrase))
    };
    mostly(values, is_needed).then_some(())?;
    let phrases: Vec<(&str, Phrase)> =
        values.iter().flat_map(|&text| read(numbers, text).into_iter().map(move |it| (text, it))).collect();
    let sets = || phrases.iter().filter_map(|(_, it)| if let When::Periods(set) = it.when { Some(set) } else { None });
    let is_named = phrases.iter().any(|(_, it)| matches!(it.when, When::Periods(_)) && !it.is_bare);
    let is_clocked =
        |text: &str| read(Numbers::default(), text).iter().any(|it| matches!(it.when, When::Clock(_)) && !it.is_bare);
    numbers.are_periods = is_named || (count_from_one(sets()) && !mostly(values, is_clocked));
    let numbered = phrases.iter().filter(|(_, it)| matches!(it.when, When::Periods(_)));
    numbers.are_packed = periods::are_packed(numbered.map(|(text, it)| &text[it.places.1.clone()]));
    Some(Role::Meetings(numbers))
}

fn of_periods(list: &List, index: usize, values: &[&str], is_named: bool, is_given: bool) -> Option<Numbers> {
    let (speech, are_packed) = (&list.grid.speech, periods::are_packed(values.iter().copied()));
    let parse = |text: &str| periods::parse_named(text.split([';', '\n']).next()?, speech.language(), are_packed);
    mostly(values, |text| parse(text).is_some()).then_some(())?;
    let sets = || values.iter().filter_map(|text| parse(text)).map(|(set, _)| set);
    let is_timely = matches!(list.fields[index], Some(Field::Time | Field::Start | Field::End | Field::Schedule));
    // Under any header, `8-10` and `10-12` with nothing earlier are hours: one starts where the other ends.
    let ranges = || sets().filter(|set| set.0.count_ones() > 1);
    let is_chained = || ranges().any(|a| ranges().any(|b| a.0.ilog2() == b.0.trailing_zeros()));
    let is_late = !are_packed && sets().all(|set| set.0.trailing_zeros() >= 7) && is_chained();
    let is_periods = match mostly(values, |text| parse(text).is_some_and(|(_, is_named)| is_named)) {
        true => is_named || list.fields[index].is_some(),
        false if is_named => is_given || !is_late || speech.bells.is_some(),
        false => is_timely && !is_given && speech.is_foreign() && count_from_one(sets()) && !are_packed,
    };
    is_periods.then_some(Numbers { are_periods: true, are_packed })
}

fn share(list: &List, english: &[String], index: usize, numbered: &[(usize, Numbers)]) -> Share {
    let is_last = |at: usize| matches!(list.fields[at], Some(Field::LastPeriod | Field::End | Field::PreferredEnd));
    let is_first = matches!(list.fields[index], Some(Field::FirstPeriod | Field::Start | Field::PreferredStart));
    let is_small = |text: &&str| text.parse::<u8>().is_ok_and(|number| number <= timeweave_model::periods::LAST);
    let is_count = |&at: &usize| {
        let is_named = list.fields[at] == Some(Field::PeriodCount) || hints::says(&english[at], "duration length");
        is_named && at != index && list.values(at).iter().all(is_small) && !list.values(at).is_empty()
    };
    let count = (0..english.len()).find(is_count).filter(|_| list.values(index).iter().all(is_small));
    match count {
        _ if is_last(index) => Share::Last,
        _ if is_first && numbered.iter().any(|&(at, _)| is_last(at)) => Share::First,
        Some(count) if !numbered.iter().any(|(at, it)| *at == index && it.are_packed) => Share::FirstOf(count),
        _ if list.fields[index] == Some(Field::PreferredStart) => Share::First,
        _ => Share::All,
    }
}
