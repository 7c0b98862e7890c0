//! The prices that depend on what the tables hold.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Additions, MeetingId, Prices, Rule, RuleKind, Source, Strength, Term};

use super::Basis;
use super::stakes::Stakes;
use crate::{Generation, Settings};

const COURSE_OVERLAP_POINTS: u32 = 2;
const LEVEL_OVERLAP_POINTS: u32 = 1;
/// One freed room can start a chain of better fits. A change of time outweighs a chain of this many.
const LONGEST_CHAIN: u64 = 100;

fn knows_students(term: &Term) -> bool {
    !term.students.is_empty() || !term.demand.is_empty()
}

pub(super) fn knows_preferences(term: &Term, additions: &Additions) -> bool {
    term.meetings.iter().any(|meeting| !meeting.time_preferences.is_empty() || !meeting.room_preferences.is_empty())
        || term.instructors.iter().any(|who| who.preferred_days.is_some() || who.preferred_hours.is_some())
        || additions.all_rules(term).any(|rule| !rule.is_required())
}

fn narrow(number: u64) -> u32 {
    number.try_into().unwrap_or(u32::MAX)
}

/// In a timetable in use with no word of students, prices the overlaps likeliest to hurt them. Call it before
/// any other rule is added that the user did not ask for.
pub(super) fn price_likely_conflicts(
    term: &mut Term,
    additions: &Additions,
    basis: &Basis,
    settings: &Settings,
) -> Option<String> {
    let movable = term.meetings.iter().filter(|meeting| meeting.present_time.is_some() && !meeting.fixed_time);
    if knows_students(term) || movable.count() == 0 {
        return None;
    }
    let (stated, points) = (knows_preferences(term, additions), settings.points);
    let mut sets: BTreeMap<(String, u32), BTreeSet<MeetingId>> = BTreeMap::new();
    for (id, traits) in basis.traits.iter_enumerated() {
        let course = &traits.course;
        let of_course =
            (format!("they are of one course, {course}"), points.course_overlap.unwrap_or(COURSE_OVERLAP_POINTS));
        let of_level = traits.level.as_ref().map(|(subject, level)| {
            (format!("they are both {subject} at level {level}"), points.level_overlap.unwrap_or(LEVEL_OVERLAP_POINTS))
        });
        for set in of_level.into_iter().chain([of_course]).filter(|(_, penalty)| *penalty > 0) {
            sets.entry(set).or_default().insert(id);
        }
    }
    let mut gains = vec![0u64; term.meetings.len()];
    for ((reason, penalty), meetings) in sets.into_iter().filter(|(_, meetings)| meetings.len() > 1) {
        let mut times = BTreeMap::new();
        meetings
            .iter()
            .filter_map(|&id| term.meetings[id].present_time)
            .for_each(|time| *times.entry(time).or_insert(0) += 1);
        for (id, time) in meetings.iter().filter_map(|&id| Some((id, term.meetings[id].present_time?))) {
            let overlapping: u64 = times.iter().filter(|(other, _)| other.overlaps(time)).map(|(_, count)| count).sum();
            gains[id.index()] += overlapping.saturating_sub(1) * u64::from(penalty);
        }
        let (meetings, strength) = (meetings.into_iter().collect(), Strength::Priced(penalty));
        term.rules.push(Rule { kind: RuleKind::NotOverlap, meetings, strength, reason, source: Source::default() });
    }
    (!stated).then(|| {
        let overlap = gains.into_iter().max().unwrap_or(0).saturating_mul(term.weights.rules.into());
        let fit = (u64::from(term.points.room_fit) * u64::from(term.weights.room)).saturating_mul(LONGEST_CHAIN);
        term.points.time_change = term.points.time_change.max(narrow(overlap.saturating_add(fit)));
        points.apply(&mut term.points);
        format!(
            "Nothing is known of students or preferences, so a time changes only to mend a fault (points.time_change \
             is {}), and overlap within a course, or a subject and level, is priced.",
            term.points.time_change
        )
    })
}

/// With fairness on, normalises the departments' priced rules, and says what the setting does to this term. Call it
/// before any rule is added that the user did not ask for.
pub(super) fn be_fair(term: &mut Term, additions: &mut Additions) -> Option<String> {
    if !term.is_fair() {
        return None;
    }
    let mut note = "Fairness is on: the preferences of every meeting count equally, and a meeting that states none is \
        given the campus's."
        .to_owned();
    if let count @ 1.. = term.normalise_rules_with(additions) {
        note += &format!(" The departments' priced rules are normalised too, which changes {count} of them.");
    }
    if term.sections.iter().filter_map(|section| section.department).collect::<BTreeSet<_>>().len() < 2 {
        note += " It needs two departments to compare: fill in the sections' `department`.";
    }
    Some(note)
}

/// Raises the weight of a request above all that any one meeting's preferences can cost.
pub(super) fn put_students_first(
    term: &mut Term,
    additions: &mut Additions,
    settings: &Settings,
    generation: Generation,
) -> Option<String> {
    if !knows_students(term) {
        return None;
    }
    if let Some(mut humane) = additions.dormant_mut().take() {
        let (mut minded, mut its_additions) = (term.clone(), additions.clone());
        humane.clone().apply(&mut minded, &mut its_additions);
        put_students_first(&mut minded, &mut its_additions, settings, generation);
        humane.weights = minded.weights;
        *additions.dormant_mut() = Some(humane);
    }
    let (weights, prices) = (term.weights, Prices::new(term));
    let Stakes { of_meetings, of_courses } = Stakes::new(term, additions, generation);
    let worst = |&id: &MeetingId| u64::try_from(prices.dearest(id)).unwrap_or(u64::MAX).saturating_add(of_meetings[id]);
    let of_sections =
        term.sections.iter().map(|section| section.meetings.iter().map(worst).fold(0, u64::saturating_add));
    let most = of_sections.chain([of_courses]).max();
    let needed = narrow(most.unwrap_or(0).saturating_add(1));
    if needed > weights.students {
        term.weights.students = needed;
        settings.weights.apply(&mut term.weights);
    }
    (term.weights.students != weights.students).then(|| {
        format!("weights.students is raised to {needed}, so that no section's preferences outweigh a request.")
    })
}
