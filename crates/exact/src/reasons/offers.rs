//! Who stands in an unplaced meeting's way, and what would work instead.

use timeweave_model::{Days, MeetingId, Minutes, Placement, RoomId, Time};

use crate::board::Board;
use crate::space::distinct;
use crate::wording::listed;

const STEP: usize = 30;
const USUAL_DAY: (Minutes, Minutes) = (8 * 60, 18 * 60);

impl Board<'_> {
    /// A few sentences on a meeting that is not on the board.
    pub(super) fn plight(&self, meeting: MeetingId) -> String {
        let mut sentences = Vec::from_iter(self.in_the_way(meeting));
        if let Some(time) = self.space.term.meetings[meeting].pinned_time() {
            sentences.extend(self.split_by_day(meeting, time));
            sentences.extend(self.nearest_time(meeting, time));
        }
        sentences.join(" ")
    }

    fn in_the_way(&self, meeting: MeetingId) -> Option<String> {
        let term = self.space.term;
        let (name, times) = (term.meeting_name(meeting), &self.space.times[meeting]);
        let names = |meetings: Vec<MeetingId>| listed(distinct(meetings).into_iter().map(|id| term.meeting_name(id)));
        let Some(&time) = times.iter().find(|&&time| self.is_free_at(meeting, time)) else {
            let mut blockers = Vec::new();
            times.iter().for_each(|&time| self.time_blockers(meeting, time, &mut blockers));
            blockers.retain(|&blocker| blocker != meeting);
            return (!blockers.is_empty()).then(|| {
                format!(
                    "{name} is left out: an instructor or a rule keeps it from {} at each of its times.",
                    names(blockers)
                )
            });
        };
        let (mut held, mut ruled) = (Vec::new(), Vec::new());
        for room in self.space.rooms_at(meeting, time) {
            let holders: Vec<MeetingId> = self.holders(room, time).collect();
            match room.filter(|_| !holders.is_empty()) {
                Some(room) => held.push(format!("{} is held by {}", term.rooms[room].name, names(holders))),
                None => ruled.extend(self.blockers(meeting, Placement { time, room })),
            }
        }
        if !ruled.is_empty() {
            held.push(format!("a rule or a walk to {} bars the free ones", names(ruled)));
        }
        let when = format!("{}{}", if times.len() > 1 { "for example " } else { "" }, term.describe_time(time));
        (!held.is_empty()).then(|| format!("The rooms that fit {name} are taken: {when}, {}.", listed(held)))
    }

    fn free_room(&self, meeting: MeetingId, time: Time) -> Option<Option<RoomId>> {
        self.space.rooms_at(meeting, time).find(|&room| self.is_free(meeting, Placement { time, room }))
    }

    fn is_available(&self, meeting: MeetingId, time: Time) -> bool {
        let (term, meeting) = (self.space.term, &self.space.term.meetings[meeting]);
        let taught = meeting.instructors.iter().flat_map(|&who| &term.instructors[who].unavailable);
        !meeting.unavailable.iter().chain(taught).any(|closed| closed.time.overlaps(time))
    }

    fn split_by_day(&self, meeting: MeetingId, time: Time) -> Option<String> {
        let term = self.space.term;
        if time.days.count() < 2 || !self.is_available(meeting, time) || !self.is_free_at(meeting, time) {
            return None;
        }
        let mut stays: Vec<(RoomId, Days)> = Vec::new();
        for day in time.days.iter() {
            let time = Time { days: Days(1 << day), ..time };
            let is_open = |room| term.room_closure(room, time).is_none();
            let is_free = |room| is_open(room) && self.is_free(meeting, Placement { time, room: Some(room) });
            match stays.iter_mut().find(|(room, _)| is_free(*room)) {
                Some((_, days)) => days.0 |= time.days.0,
                None => stays.push((self.free_room(meeting, time)??, time.days)),
            }
        }
        let stays = stays.iter().map(|&(room, days)| format!("{} on {days}", term.rooms[room].name));
        Some(format!("{} would fit if it were split by day: {}.", term.meeting_name(meeting), listed(stays)))
    }

    /// Tries its patterns, and its own days at every half hour of the teaching day.
    fn nearest_time(&self, meeting: MeetingId, own: Time) -> Option<String> {
        let term = self.space.term;
        let used = self.placements.iter().flatten().map(|placement| placement.time);
        let (day, step) = if term.is_in_periods() { ((own.start, own.end), 2 * STEP) } else { (USUAL_DAY, STEP) };
        let (first, last) = used.fold(day, |(first, last), time| (first.min(time.start), last.max(time.end)));
        let starts = (own.start % step as Minutes..=last.saturating_sub(own.length())).step_by(step);
        let shifted =
            starts.filter(|&start| start >= first).map(|start| Time { start, end: start + own.length(), ..own });
        let patterns = term.meetings[meeting].times.iter().map(|choice| choice.time);
        let mut times: Vec<(bool, Time)> =
            patterns.map(|time| (true, time)).chain(shifted.map(|time| (false, time))).collect();
        times.retain(|&(_, time)| time != own && self.is_available(meeting, time));
        times.sort_by_key(|&(is_pattern, time)| (time.days != own.days, time.start.abs_diff(own.start), !is_pattern));
        let (time, room) = times.into_iter().find_map(|(_, time)| Some((time, self.free_room(meeting, time)?)))?;
        let room = room.map_or(String::new(), |room| format!(" in {}", term.rooms[room].name));
        Some(format!(
            "The nearest time that would work for {} is {}{room}.",
            term.meeting_name(meeting),
            term.describe_time(time)
        ))
    }
}
