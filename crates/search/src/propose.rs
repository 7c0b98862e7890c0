//! Which move to try next.

use timeweave_model::MeetingId;

use crate::chain::{Aim, Licence};
use crate::search::Search;
use crate::state::Choice;
use crate::tune;

/// How many times are looked at in a meeting's row for one that is worth a chain.
const GLANCES: usize = 6;

impl Search<'_> {
    fn licence(&mut self, temperature: f32) -> Licence {
        Licence {
            allowance: self.dice.allowance(temperature),
            evictions: tune!("EVICT", 4.0) as i32,
            evicts_dear: false,
            optimism: 0,
            blur: (temperature * tune!("BLUR", 1.0)).min(1e8) as usize,
            tries: tune!("TRIES", 6.0) as usize,
        }
    }

    /// Tries to place an unplaced meeting, at the expense of others if need be.
    pub fn place(&mut self, meeting: MeetingId, temperature: f32) {
        let licence = Licence { tries: 64, ..self.licence(temperature) };
        if !self.try_chain(meeting, Aim::Anywhere, licence) {
            // Where every time has many blockers, only an attempt that may evict them all can get anywhere.
            let time = self.dice.below(self.state.problem.meetings[meeting].times.len()) as u16;
            if !self.dice.chance(0.2) || !self.try_chain(meeting, Aim::Time(time), Licence { evictions: 12, ..licence })
            {
                self.pressure.insist(meeting);
            }
        }
    }

    pub fn place_any(&mut self, temperature: f32) {
        let unplaced = self.unplaced.members();
        if let Some(&meeting) = unplaced.get(self.dice.below(unplaced.len())) {
            self.place(meeting, temperature);
        }
    }

    /// Tries one move of a placed meeting or of its students.
    pub fn improve(&mut self, meeting: MeetingId, temperature: f32) {
        let now = self.state.spots[meeting].choice;
        if now == Choice::UNPLACED {
            return;
        }
        let choices = &self.state.problem.meetings[meeting];
        let (licence, draw) = (self.licence(temperature), self.dice.fraction());
        if draw < tune!("STUD", 0.1) && self.state.attendance[meeting] > 0 {
            self.move_students(meeting, temperature);
        } else if let Some(home) = self.state.home(meeting).filter(|&home| home != now && draw > 0.9) {
            self.try_chain(meeting, Aim::Exactly(home), licence);
        } else if choices.times.len() == 1 || (draw > 1.0 - tune!("ROOM", 0.2) && choices.rooms.len() > 1) {
            self.change_room(meeting, now, licence);
        } else {
            self.change_time(meeting, now, licence);
        }
    }

    pub fn move_students(&mut self, meeting: MeetingId, temperature: f32) {
        let allowance = self.dice.allowance(temperature * tune!("STEMP", 1.0));
        let (spot, (state, dice)) = (self.state.spots[meeting], (&mut self.state, &mut self.dice));
        let troubled = state.committed_time_price(meeting, spot.choice.time).1 > 0
            || state.rest_at_stake(meeting) > 0
            || state.overflow(state.attendance[meeting], spot.room) > 0;
        let moved = if !self.students.unmet.members().is_empty() && dice.chance(0.2) {
            self.students.admit(state, dice, allowance)
        } else if troubled && dice.chance(tune!("MEND", 0.5)) {
            self.students.mend(state, dice, meeting, allowance)
        } else {
            dice.chance(tune!("STIR", 0.3)) && self.students.stir(state, dice, meeting, allowance)
        };
        if moved {
            self.save_if_best();
        }
    }

    fn change_room(&mut self, meeting: MeetingId, now: Choice, licence: Licence) {
        let choices = &self.state.problem.meetings[meeting];
        let most = self.state.room_price(meeting, now).soft + licence.allowance + self.state.rest_at_stake(meeting);
        let among = self.rooms_in_use(meeting);
        let affordable = if self.chain.wide {
            among
        } else {
            choices.rooms[..among].partition_point(|option| i64::from(option.price) <= most)
        };
        let room = self.dice.below(affordable);
        if room != usize::from(now.room) && !choices.is_closed(now.time.into(), room) {
            self.try_chain(meeting, Aim::Exactly(Choice { room: room as u16, ..now }), licence);
        }
    }

    fn change_time(&mut self, meeting: MeetingId, now: Choice, mut licence: Licence) {
        let choices = &self.state.problem.meetings[meeting];
        licence.evicts_dear = self.dice.chance(tune!("DEAR", 0.1));
        if self.dice.chance(tune!("FOLLOW", 0.1)) {
            licence.optimism = tune!("OPT", 10.0) as i64;
        }
        let cost = self.state.committed_time_price(meeting, now.time).0.soft + self.state.room_price(meeting, now).soft;
        let most = cost - i64::from(choices.rooms[0].price) + licence.allowance + self.state.rest_at_stake(meeting);
        let most_hard = tune!("HARD", 2.0) as i32 + self.state.followers(meeting);
        for _ in 0..GLANCES {
            let time = self.dice.below(choices.times.len()) as u16;
            let (price, movable) = self.state.committed_time_price(meeting, time);
            let least = if licence.evicts_dear {
                choices.times[usize::from(time)].price.into()
            } else {
                price.soft - ((i64::from(movable) * licence.optimism) >> 4)
            };
            if time != now.time && price.hard <= most_hard && least <= most {
                self.try_chain(meeting, Aim::Time(time), licence);
                return;
            }
        }
    }
}
