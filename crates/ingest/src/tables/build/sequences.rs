//! `precedence` and `consecutive`, which put sections in order, as the pairs of meetings that they come to.

use timeweave_model::{Component, CourseId, DayShape, MeetingId, Minutes, SectionId, Term, Time};

use super::subjects::component_key;
use crate::spelling::{is_among, names};

/// However the patterns lie, a longer pause does not leave two meetings consecutive.
const LONGEST_CHANGE: Minutes = 30;

/// A course's lecture with each section of its other components, but for those of another lecture. Nothing if it has
/// one component.
pub(super) fn lecture_first(term: &Term, course: CourseId) -> Vec<(SectionId, SectionId)> {
    let mut pairs = Vec::new();
    for way in &term.courses[course].configurations {
        let has_parent = |it: &Component| it.sections.iter().any(|&id| term.sections[id].parent.is_some());
        let rank = |it: &&Component| {
            let is_named = is_among(&component_key(&it.name), "lecture lec lect le theory");
            (has_parent(it), !is_named, names::is_special_kind(&it.name))
        };
        let Some(lecture) = way.components.iter().min_by_key(rank) else { continue };
        for &later in way.components.iter().flat_map(|it| &it.sections).filter(|id| !lecture.sections.contains(id)) {
            let mut ancestors = std::iter::successors(term.sections[later].parent, |&id| term.sections[id].parent);
            let own = ancestors.find(|id| lecture.sections.contains(id));
            let firsts = lecture.sections.iter().filter(|&&first| own.is_none_or(|own| own == first));
            pairs.extend(firsts.map(|&first| (first, later)));
        }
    }
    pairs
}

/// The meeting with which one section begins its week, with each meeting of the other.
pub(super) fn preceding(term: &Term, (first, later): (SectionId, SectionId)) -> Vec<[MeetingId; 2]> {
    let begins = |time: Time| (time.weeks.0.trailing_zeros(), time.days.0.trailing_zeros(), time.start);
    let order = |&&id: &&MeetingId| term.meetings[id].present_time.map_or((u32::MAX, 0, 0), begins);
    let Some(&lead) = term.sections[first].meetings.iter().min_by_key(order) else { return Vec::new() };
    let own = term.sections[later].meetings.iter().filter(|id| !term.sections[first].meetings.contains(id));
    own.map(|&id| [lead, id]).collect()
}

/// The meetings of two sections, matched one to one: first those that share a day now, and then in order.
pub(super) fn matched(term: &Term, (first, second): (SectionId, SectionId)) -> Vec<[MeetingId; 2]> {
    let [mut firsts, mut seconds] = [first, second].map(|id| term.sections[id].meetings.clone());
    let share_a_day = |a: MeetingId, b: MeetingId| {
        term.meetings[a].present_time.zip(term.meetings[b].present_time).is_some_and(|(a, b)| a.shares_date(b))
    };
    let mut pairs = Vec::new();
    firsts.retain(|&a| {
        let partner = seconds.iter().position(|&b| share_a_day(a, b));
        partner.map(|at| pairs.push([a, seconds.remove(at)])).is_none()
    });
    pairs.extend(firsts.into_iter().zip(seconds).map(|(a, b)| [a, b]));
    pairs.retain(|[a, b]| a != b);
    pairs
}

/// The pause that two consecutive meetings may leave: one that is not idle, or the shortest that their patterns allow.
pub(super) fn change_of_class(term: &Term, pair: [MeetingId; 2]) -> Minutes {
    let [firsts, seconds] = pair.map(|id| &term.meetings[id].times);
    let pauses = firsts.iter().flat_map(|a| {
        let same_day = seconds.iter().filter(|b| a.time.shares_date(b.time));
        same_day.filter_map(|b| b.time.start.checked_sub(a.time.end))
    });
    pauses.min().filter(|&pause| pause <= LONGEST_CHANGE).unwrap_or(0).max(DayShape::PAUSE)
}
