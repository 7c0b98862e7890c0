//! Dropping the times that no complete timetable uses, and the links that no choice breaks.

use timeweave_model::{Days, IndexVec, MeetingId, Minutes, Placement, RuleKind, Term, Time, Weeks, index_vec};

use crate::{Choices, Link};

/// Looking through more pairs of times than this for one that breaks a link costs more than keeping the link.
const MOST_PAIRS_TRIED: usize = 200;

fn keeps(term: &Term, kind: RuleKind, a: Time, b: Time) -> bool {
    kind.holds(term, Placement { time: a, room: None }, Placement { time: b, room: None })
}

/// Arc consistency over the required links. It reasons that every meeting will be placed, so it changes nothing
/// once that proves false: the search then needs every choice to place as many as it can.
pub(crate) fn drop_unsupported_times(term: &Term, meetings: &mut IndexVec<MeetingId, Choices>, links: &[Link]) {
    let mut touching: IndexVec<MeetingId, Vec<&Link>> = index_vec![Vec::new(); meetings.len()];
    for link in links.iter().filter(|link| link.required && !link.excused && !link.kind.is_about_rooms()) {
        if link.meetings.iter().all(|&meeting| meetings[meeting].can_be_placed()) {
            link.meetings.iter().for_each(|&meeting| touching[meeting].push(link));
        }
    }
    let mut times: IndexVec<MeetingId, _> = meetings.iter().map(|choices| choices.times.clone()).collect();
    let mut waiting: Vec<MeetingId> = meetings.indices().collect();
    let mut is_waiting = index_vec![true; meetings.len()];
    while let Some(narrowed) = waiting.pop() {
        is_waiting[narrowed] = false;
        for link in &touching[narrowed] {
            let goes_first = link.meetings[0] == narrowed;
            let other = link.meetings[usize::from(goes_first)];
            let mut left = std::mem::take(&mut times[other]);
            let before = left.len();
            left.retain(|option| {
                times[narrowed].iter().any(|support| {
                    let (a, b) = if goes_first { (support, option) } else { (option, support) };
                    keeps(term, link.kind, a.time, b.time)
                })
            });
            if left.is_empty() {
                return;
            }
            if left.len() < before && !std::mem::replace(&mut is_waiting[other], true) {
                waiting.push(other);
            }
            times[other] = left;
        }
    }
    // Nor may a class that runs today be squeezed out of its time for the sake of one that may not fit anyway.
    for ((choices, mut left), meeting) in meetings.iter_mut().zip(times).zip(&term.meetings) {
        if left.iter().all(|option| Some(option.time) != meeting.present_time) {
            left.extend(choices.times.iter().filter(|option| Some(option.time) == meeting.present_time));
        }
        choices.times = left;
    }
}

pub(crate) fn drop_idle_links(
    term: &Term,
    meetings: &IndexVec<MeetingId, Choices>,
    links: &mut Vec<Link>,
    walk: Minutes,
) {
    let hulls: IndexVec<MeetingId, Time> = meetings.iter().map(hull).collect();
    links.retain(|link| {
        let [a, b] = link.meetings;
        let kind = if link.kind == RuleKind::SameAttendees { RuleKind::MinGap(walk) } else { link.kind };
        if matches!(kind, RuleKind::MinGap(_) | RuleKind::NotOverlap) && keeps(term, kind, hulls[a], hulls[b]) {
            return false;
        }
        let (a, b) = (&meetings[a].times, &meetings[b].times);
        link.kind.is_about_rooms()
            || a.len() * b.len() > MOST_PAIRS_TRIED
            || a.iter().any(|x| b.iter().any(|y| !keeps(term, kind, x.time, y.time)))
    });
}

/// The smallest time that covers all of a meeting's.
fn hull(choices: &Choices) -> Time {
    let nothing = Time { days: Days(0), start: Minutes::MAX, end: 0, weeks: Weeks(0) };
    choices.times.iter().fold(nothing, |hull, option| Time {
        days: Days(hull.days.0 | option.time.days.0),
        start: hull.start.min(option.time.start),
        end: hull.end.max(option.time.end),
        weeks: Weeks(hull.weeks.0 | option.time.weeks.0),
    })
}
