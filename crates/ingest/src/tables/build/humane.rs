//! The rules that make a timetable humane unasked, and the weights that keep all that is stated above them.

use timeweave_model::criteria::{GoodDays, SetKind, Spread};
use timeweave_model::{
    Additions, Component, Humane, Meeting, MeetingId, Reserved, SetRule, Strength, Term, Time, Weights, periods,
};

use super::instructors::Teaching;
use super::prices::knows_preferences;
use crate::Settings;

/// No weight is raised above this, so that room fit still counts in the search's 32 bits.
const HIGHEST_WEIGHT: u64 = 5000;

const KEPT: &str = "The settings give [weights] without `days`, so people's weeks are not priced. To spare them idle \
    hours, long runs and days without lunch, add `days = 1` there.";

/// Adds the rules to a new timetable, or holds them ready beside one that is in use. Call it after all other rules.
pub(super) fn add(
    term: &mut Term,
    additions: &mut Additions,
    settings: &Settings,
    teaching: &Teaching,
    is_guesswork: bool,
) -> Option<String> {
    let hours = term.meetings.iter().flat_map(times).map(|time| (time.start, time.end));
    let teaching_day = hours.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    let mut days = settings.points.good_days(teaching_day);
    if periods::of(teaching_day.1).is_some() {
        // Without clock times, nobody knows between which periods the breaks lie.
        days.long_run = 0;
    }
    *additions.students_days_mut() = Some(days).filter(|_| settings.weights.days() != Some(0));
    let mut rules = rules(term, additions.reserved(), days, settings.points.spread(), teaching);
    additions.reserved().settle(term, &mut rules);
    let is_new = is_new(term);
    let weight = match settings.weights.days() {
        _ if rules.is_empty() => return None,
        None => return is_new.then(|| KEPT.to_owned()),
        Some(0) => return None,
        Some(weight) => weight,
    };
    let is_raised = knows_preferences(term, additions) && !settings.weights.ranks_preferences();
    let factor = if is_raised { factor(term, &rules) } else { 1 };
    let [time, rules_weight] = [term.weights.time, term.weights.rules].map(|weight| weight.saturating_mul(factor));
    let humane = Humane {
        rules: rules.into_iter().map(|rule| SetRule { weight: Some(weight), ..rule }).collect(),
        weights: Weights { time, rules: rules_weight, ..term.weights },
        room_factor: factor,
        is_guesswork,
    };
    if !is_new {
        *additions.dormant_mut() = Some(humane);
        return None;
    }
    humane.apply(term, additions);
    (factor > 1).then(|| {
        format!(
            "Penalties and priced rules count {factor} times their usual weight (weights.time and weights.rules are \
             {time}), so that they outrank the care for people's weeks."
        )
    })
}

/// Whether more meetings have no time yet than could be moved from one.
fn is_new(term: &Term) -> bool {
    let count = |is_so: fn(&Meeting) -> bool| term.meetings.iter().filter(|meeting| is_so(meeting)).count();
    count(|it| it.present_time.is_none() && !it.times.is_empty())
        > count(|it| it.present_time.is_some() && !it.fixed_time)
}

fn times(meeting: &Meeting) -> impl Iterator<Item = Time> {
    meeting.times.iter().map(|choice| choice.time).chain(meeting.present_time)
}

fn rules(term: &Term, reserved: &Reserved, days: GoodDays, apart: Spread, teaching: &Teaching) -> Vec<SetRule> {
    let strength = Strength::Priced(1);
    let mut rules = Vec::new();
    for (who, taught) in term.instructors.iter().zip(teaching) {
        let kind = SetKind::GoodDays(GoodDays { short_day: 0, ..days });
        rules.push(SetRule { person: who.name.clone(), ..SetRule::on(taught.clone(), kind, strength) });
    }
    for (who, _) in term.students.iter_enumerated().filter(|(_, part)| part.group.is_some()) {
        rules.push(SetRule::on_student(term, who, SetKind::GoodDays(days), strength));
    }
    let components = term.courses.iter().flat_map(|course| course.components());
    // Nobody chooses among sections that all have their groups.
    let components = components.filter(|it| it.sections.iter().any(|&section| reserved.groups(section).is_empty()));
    rules.extend(components.filter_map(|component| spread(term, component, apart)));
    rules.retain(|rule| !rule.meetings.is_empty() || rule.student.is_some());
    rules
}

/// One meeting stands for each section, so that a section's own meetings are no pair.
fn spread(term: &Term, component: &Component, mut points: Spread) -> Option<SetRule> {
    let firsts = component.sections.iter().filter_map(|&section| term.sections[section].meetings.first().copied());
    let mut meetings: Vec<MeetingId> = firsts.collect();
    meetings.sort_unstable();
    meetings.dedup();
    // A day that all of them must use is no fault of theirs.
    if meetings.iter().flat_map(|&id| times(&term.meetings[id])).fold(!0, |days, time| days & time.days.0) != 0 {
        points.same_day = 0;
    }
    (meetings.len() > 1 && (points.overlap > 0 || points.same_day > 0))
        .then(|| SetRule::on(meetings, SetKind::Spread(points), Strength::Priced(1)))
}

/// What raises one point of a penalty above a bad day, on each of a meeting's days, for all who attend it.
fn factor(term: &Term, rules: &[SetRule]) -> u32 {
    let mut at_stake = vec![0u64; term.meetings.len()];
    for rule in rules {
        let SetKind::GoodDays(days) = rule.kind else { continue };
        let requests = rule.student.iter().flat_map(|&who| &term.students[who].requests);
        let choices = requests.flat_map(|&course| term.courses[course].components()).filter(|it| it.sections.len() > 1);
        let chosen = choices.flat_map(|it| &it.sections).flat_map(|&section| &term.sections[section].meetings);
        rule.meetings.iter().chain(chosen).for_each(|id| at_stake[id.index()] += days.bad_day());
    }
    let days = |meeting: &Meeting| times(meeting).map(|time| time.days.count()).max().unwrap_or(0);
    let most = term.meetings.iter().zip(at_stake).map(|(meeting, points)| points * u64::from(days(meeting))).max();
    // Parallel sections may be all that there is.
    let most = most.unwrap_or(0).clamp(100, HIGHEST_WEIGHT);
    most.div_ceil(term.weights.time.max(1).into()) as u32
}
