//! People's weeks, in hours and days. Every meeting is taken to run in every week, and a part of a group counts once.

mod person;
mod words;

use std::collections::BTreeMap;

pub(crate) use person::KINDS;
pub use person::PersonWeek;
use serde::{Deserialize, Serialize};
use timeweave_model::{Instance, Timetable};
pub(crate) use words::{COLUMNS, length};

/// How many of each kind are named as the worst off.
const NAMED: usize = 5;
const ADVICE: &str =
    "These weeks are no part of the cost of a timetable in use. `solve --improve` moves classes to better them.";

/// The weeks of all instructors, all parts of groups, or all students.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WeekFigures {
    /// Those who have a meeting.
    pub people: u32,
    /// The days on which they have one, together.
    pub days: u32,
    /// The idle hours in a week, in the mean.
    pub idle_hours_mean: f64,
    /// The most that anyone has.
    pub idle_hours_worst: f64,
    /// The days without half an hour free at lunch time.
    pub days_without_lunch: u32,
    /// The longest run that anyone has.
    pub longest_run_minutes: u16,
    /// The days of one meeting.
    pub single_class_days: u32,
    /// The days that start before nine.
    pub early_days: u32,
}

/// What `summary.json` says of people's weeks. Each key is by `instructors`, `groups` and `students`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PeoplesWeeks {
    /// The figures.
    pub weeks: BTreeMap<String, WeekFigures>,
    /// Those of the timetable before, if there was one and it differs.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub weeks_before: BTreeMap<String, WeekFigures>,
    /// The few whose weeks are worst, of those with idle time, too long a run or a day without lunch.
    pub worst_weeks: BTreeMap<String, Vec<PersonWeek>>,
    /// How they could be bettered, if they were left as they are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weeks_advice: Option<String>,
}

/// Everyone's week, by kind and worst first, each with their week before if they had one.
pub(crate) struct Everyone {
    pub kinds: [Vec<(PersonWeek, Option<PersonWeek>)>; 3],
    pub figures: PeoplesWeeks,
}

impl Everyone {
    pub fn new(term: &Instance, timetable: &Timetable) -> Self {
        let now = person::weeks(term, timetable);
        let before = before(term, timetable).map(|before| person::weeks(term, &before)).unwrap_or_default();
        let mut figures = PeoplesWeeks { weeks: figures(&now), weeks_before: figures(&before), ..Default::default() };
        let mut before = before.into_iter();
        let kinds = now.map(|now| {
            let before = before.next().into_iter().flatten().chain(std::iter::repeat(None));
            let mut people: Vec<_> = now.into_iter().zip(before).filter_map(|(now, was)| Some((now?, was))).collect();
            people.sort_by_key(|(week, _)| std::cmp::Reverse(week.badness()));
            people
        });
        for (kind, people) in KINDS.into_iter().zip(&kinds).filter(|(_, people)| !people.is_empty()) {
            let worst = people.iter().map(|(week, _)| week).take(NAMED).filter(|week| week.badness() > (0, 0));
            figures.worst_weeks.insert(kind.to_owned(), worst.cloned().collect());
        }
        // With nothing known of students, hardly any week is worth a new time.
        let is_left = term.additions().days_weight() > 0 && !term.added_rules().any(|rule| rule.is_unasked());
        let is_bad =
            KINDS[..2].iter().any(|&kind| figures.worst_weeks.get(kind).is_some_and(|worst| !worst.is_empty()));
        figures.weeks_advice = (is_left && is_bad && !term.students.is_empty()).then(|| ADVICE.to_owned());
        Self { kinds, figures }
    }
}

/// The timetable in use, if this is another. Whoever has no sections in it is taken to have had those of this one.
fn before(term: &Instance, timetable: &Timetable) -> Option<Timetable> {
    let former = term.additions().former().filter(|former| former.belongs_to(term)).cloned();
    let mut before = former.or_else(|| term.is_in_use().then(|| Timetable::present(term)))?;
    for (was, now) in before.enrolments.iter_mut().zip(&timetable.enrolments).filter(|(was, _)| was.is_empty()) {
        was.clone_from(now);
    }
    let is_retimed = |(was, now): (&Option<_>, &Option<_>)| {
        let [was, now] = [was, now].map(|place: &Option<timeweave_model::Placement>| place.map(|it| it.time));
        was != now
    };
    let is_reseated = |(was, now): (&Vec<_>, &Vec<_>)| was.len() != now.len() || was.iter().any(|it| !now.contains(it));
    let differs = before.placements.iter().zip(&timetable.placements).any(is_retimed)
        || before.enrolments.iter().zip(&timetable.enrolments).any(is_reseated);
    differs.then_some(before)
}

fn figures(kinds: &person::ByKind) -> BTreeMap<String, WeekFigures> {
    let of = |people: &[Option<PersonWeek>]| {
        let all = || people.iter().flatten();
        let (count, sum) = (all().count() as u32, |figure: fn(&PersonWeek) -> u32| all().map(figure).sum());
        let idle = || all().map(|week| f64::from(week.idle_minutes) / 60.0);
        Some(WeekFigures {
            people: count,
            days: sum(|week| week.days),
            idle_hours_mean: rounded(idle().sum::<f64>() / f64::from(count)),
            idle_hours_worst: rounded(idle().fold(0.0, f64::max)),
            days_without_lunch: sum(|week| week.days_without_lunch),
            longest_run_minutes: all().map(|week| week.longest_run_minutes).max()?,
            single_class_days: sum(|week| week.single_class_days),
            early_days: sum(|week| week.early_days),
        })
    };
    KINDS.into_iter().zip(kinds).filter_map(|(kind, people)| Some((kind.to_owned(), of(people)?))).collect()
}

/// To two places. Multiplying by 100 first would round twice.
pub(crate) fn rounded(hours: f64) -> f64 {
    format!("{hours:.2}").parse().unwrap_or(hours)
}
