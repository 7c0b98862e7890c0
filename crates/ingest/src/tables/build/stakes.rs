//! The most that priced rules can cost, which a request must outweigh.

use rustc_hash::FxHashMap;
use timeweave_model::criteria::Extent;
use timeweave_model::{
    Additions, Component, Configuration, IndexVec, Meeting, MeetingId, SectionId, Strength, StudentId, Term, Time,
    index_vec,
};

use crate::Generation;

/// What the first release allowed for each rule on a set, whatever its meetings.
const FIRST_PENALTIES: u64 = 7;

pub(super) struct Stakes {
    /// What each meeting can bring on by where it is.
    pub of_meetings: IndexVec<MeetingId, u64>,
    /// The most that anyone could save under their own rules by giving up a course.
    pub of_courses: u64,
}

impl Stakes {
    pub fn new(term: &Term, additions: &Additions, generation: Generation) -> Self {
        let extents = extents(term);
        let mut of_meetings: IndexVec<MeetingId, u64> = index_vec![0; term.meetings.len()];
        let mut own: FxHashMap<(StudentId, MeetingId), u64> = FxHashMap::default();
        for rule in additions.all_rules(term) {
            let Strength::Priced(penalty) = rule.strength else { continue };
            let reach = rule.reach(term, additions);
            let is_first = generation == Generation::First;
            for &id in reach.iter() {
                let units = match is_first && !rule.is_added && !rule.kind.is_pairwise() {
                    true => FIRST_PENALTIES,
                    false => rule.kind.most_penalties(term, Extent { members: reach.len() as u64, ..extents[id] }),
                };
                let most = units.saturating_mul(penalty.into()).saturating_mul(rule.weight(term).into());
                of_meetings[id] = of_meetings[id].saturating_add(most);
                if let Some(student) = rule.student.filter(|_| !is_first && !rule.meetings.contains(&id)) {
                    let stake = own.entry((student, id)).or_default();
                    *stake = stake.saturating_add(most);
                }
            }
        }
        let of_way = |who: StudentId, way: &Configuration| {
            let of_section = |&section: &SectionId| {
                sum(term.sections[section].meetings.iter().filter_map(|&id| own.get(&(who, id)).copied()))
            };
            sum(way.components.iter().filter_map(|it: &Component| it.sections.iter().map(of_section).max()))
        };
        let wanted = |who| additions.wanted(term, who).into_iter().map(move |id| (who, id));
        let requests = term.students.indices().flat_map(wanted);
        let ways = requests.flat_map(|(who, id)| term.courses[id].configurations.iter().map(move |way| (who, way)));
        let of_courses = ways.take_while(|_| !own.is_empty()).map(|(who, way)| of_way(who, way)).max().unwrap_or(0);
        Self { of_meetings, of_courses }
    }
}

fn sum(costs: impl Iterator<Item = u64>) -> u64 {
    costs.fold(0, u64::saturating_add)
}

fn times(meeting: &Meeting) -> impl Iterator<Item = Time> {
    meeting.times.iter().map(|choice| choice.time).chain(meeting.present_time)
}

fn extents(term: &Term) -> IndexVec<MeetingId, Extent> {
    let hours = term.meetings.iter().flat_map(times).map(|time| (time.start, time.end));
    let day = hours.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).map_or(0, |(start, end)| end.saturating_sub(start));
    let extent = |meeting: &Meeting| Extent {
        days: times(meeting).map(|time| time.days.count()).max().unwrap_or(0).into(),
        minutes: times(meeting).map(Time::length).max().unwrap_or(0).into(),
        day: day.into(),
        members: 1,
    };
    term.meetings.iter().map(extent).collect()
}
