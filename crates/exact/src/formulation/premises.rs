//! The rows for changeover, and for rooms that share space. With single rooms they are exact.

use std::collections::BTreeMap;

use timeweave_model::{MeetingId, Minutes, RoomId, Time};

use super::{Builder, Choice};
use crate::space::distinct;

/// A choice that takes a room, with its changeover.
type Use = (Minutes, (MeetingId, Choice));

fn lengthened((meeting, choice): (MeetingId, Choice), by: Minutes) -> (MeetingId, Choice) {
    (meeting, Choice { time: Time { end: choice.time.end.saturating_add(by), ..choice.time }, ..choice })
}

impl Builder<'_> {
    /// The choices of these meetings, each running on for the shortest changeover among its rooms.
    pub(super) fn with_changeover(&self, meetings: &[MeetingId]) -> Vec<(MeetingId, Choice)> {
        let premises = self.question.space.term.premises();
        if premises.is_plain() {
            return self.choices_of(meetings);
        }
        let least = |rooms: &Vec<RoomId>| rooms.iter().filter_map(|&room| premises.between(room, room)).min();
        let gaps: Vec<Minutes> = self.variables.sets.iter().map(|rooms| least(rooms).unwrap_or(0)).collect();
        self.choices_of(meetings).into_iter().map(|choice| lengthened(choice, gaps[choice.1.set])).collect()
    }

    /// No two choices collide in a space that all their rooms take up.
    pub(super) fn add_shared_spaces(&mut self, meetings: &[MeetingId]) -> Option<()> {
        let premises = self.question.space.term.premises();
        if premises.is_plain() {
            return Some(());
        }
        let gap = |room: RoomId, space: RoomId| premises.spaces(room).find(|it| it.0 == space).map(|it| it.1);
        let sure = |rooms: &Vec<RoomId>| {
            let spaces = rooms.first().into_iter().flat_map(|&first| premises.spaces(first));
            let least = |(space, own): (RoomId, Minutes)| {
                Some((space, rooms.iter().try_fold(own, |least, &room| Some(least.min(gap(room, space)?)))?))
            };
            spaces.filter_map(least).collect::<Vec<_>>()
        };
        let sure: Vec<_> = self.variables.sets.iter().map(sure).collect();
        let mut users: BTreeMap<RoomId, Vec<Use>> = BTreeMap::new();
        for choice in self.choices_of(meetings) {
            sure[choice.1.set].iter().for_each(|&(space, gap)| users.entry(space).or_default().push((gap, choice)));
        }
        // The rows of rooms already cover a space that only one set takes up.
        for users in users.into_values().filter(|users| users.iter().any(|it| it.1.1.set != users[0].1.1.set)) {
            let own: Vec<_> = users.iter().map(|&(gap, choice)| lengthened(choice, gap)).collect();
            self.keep_apart(&own)?;
            // The longer changeover also holds before its own meeting.
            if distinct(users.iter().map(|&(gap, _)| gap)).len() > 1 {
                let earlier = |&(gap, (meeting, choice)): &Use| {
                    let time = Time { start: choice.time.start.saturating_sub(gap), ..choice.time };
                    (meeting, Choice { time, ..choice })
                };
                self.keep_apart(&users.iter().map(earlier).collect::<Vec<_>>())?;
            }
        }
        Some(())
    }

    fn keep_apart(&mut self, choices: &[(MeetingId, Choice)]) -> Option<()> {
        for running in self.at_once(choices) {
            self.go_on()?;
            self.crowd(&running, 1);
        }
        Some(())
    }
}
