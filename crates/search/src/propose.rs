//! Which move to try next. The shares were tuned on all the ITC 2019 instances at once.

use timeweave_model::MeetingId;

use crate::chain::{Aim, Licence};
use crate::search::Search;
use crate::state::Choice;

/// The share of moves that re-section students.
const STUDENT_MOVES: f32 = 0.1;
/// Students move at this share of the temperature, since clashes that they leave mislead the moves of meetings.
const STUDENT_HEAT: f32 = 0.3;
/// The share of moves that send a meeting back to its present place.
const HOMEWARD_MOVES: f32 = 0.1;
/// The share that change only the room.
const ROOM_MOVES: f32 = 0.12;
/// The share of chains that may evict a neighbour for being dear.
const BOLD_CHAINS: f32 = 0.2;
/// The share of chains that students may follow, and how many sixteenths of new clashes that is expected to mend.
const FOLLOWED_CHAINS: (f32, i64) = (0.3, 14);
/// How many members of a group with priced ties, in the mean, drag the others with them.
const DRAGS: f32 = 4.0;
/// How many times are looked at in a meeting's row for one that is worth a chain.
const GLANCES: usize = 6;

impl Search<'_> {
    fn licence(&mut self, temperature: f32) -> Licence {
        let (allowance, blur) = (self.dice.allowance(temperature), temperature.min(1e8) as usize);
        Licence { allowance, blur, evictions: 4, tries: 6, ..Licence::default() }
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
        if !self.students.requests.is_empty() && self.dice.chance(STUDENT_MOVES) {
            return self.move_students(meeting, temperature);
        }
        let choices = &self.state.problem.meetings[meeting];
        let mut licence = self.licence(temperature);
        // Any member can start the move of a tied group, and that is slow, so each does so less often.
        let companions = self.state.companions(meeting);
        licence.drags = companions > 0 && self.dice.chance(DRAGS / companions as f32);
        if let Some(home) = self.state.home(meeting).filter(|&home| home != now && self.dice.chance(HOMEWARD_MOVES)) {
            self.try_chain(meeting, Aim::Exactly(home), licence);
        } else if choices.times.len() == 1 || (choices.rooms.len() > 1 && self.dice.chance(ROOM_MOVES)) {
            self.change_room(meeting, now, licence);
        } else {
            self.change_time(meeting, now, licence);
        }
    }

    pub fn move_students(&mut self, meeting: MeetingId, temperature: f32) {
        // A move that changes nothing still updates many rows, so most are asked for a gain, and in a repair all.
        let allowance = self.dice.allowance(temperature * STUDENT_HEAT) - i64::from(self.dice.chance(0.7));
        let allowance = if self.state.problem.upheaval > 0 { -1 } else { allowance };
        let (spot, state, dice) = (self.state.spots[meeting], &mut self.state, &mut self.dice);
        let troubled = state.committed_time_price(meeting, spot.choice.time).1 > 0
            || state.rest_at_stake(meeting) > 0
            || state.overflow(state.attendance[meeting], spot.room) > 0;
        let moved = if !self.students.unmet.members().is_empty() && dice.chance(0.2) {
            self.students.admit(state, dice, allowance)
        } else if troubled && dice.chance(0.5) {
            self.students.mend(state, dice, meeting, allowance)
        } else {
            dice.chance(0.1) && self.students.stir(state, dice, meeting, allowance)
        };
        if moved {
            self.audit();
            self.save_if_best();
        }
    }

    fn change_room(&mut self, meeting: MeetingId, now: Choice, licence: Licence) {
        let room = self.dice.below(self.affordable_rooms(meeting, self.room_cost(meeting, now) + licence.allowance));
        if room != usize::from(now.room) && !self.state.problem.meetings[meeting].is_closed(now.time.into(), room) {
            self.try_chain(meeting, Aim::Exactly(Choice { room: room as u16, ..now }), licence);
        }
    }

    /// All that a meeting could save but the price of its time.
    #[inline]
    pub fn room_cost(&self, meeting: MeetingId, now: Choice) -> i64 {
        self.state.room_price(meeting, now).soft + self.state.rest_at_stake(meeting) + self.state.home_clashes(meeting)
    }

    fn change_time(&mut self, meeting: MeetingId, now: Choice, mut licence: Licence) {
        let followers = self.state.followers(meeting);
        if followers > 3 && !self.dice.chance(3.0 / followers as f32) {
            return;
        }
        licence.evicts_dear = self.dice.chance(BOLD_CHAINS);
        licence.optimism = if self.dice.chance(FOLLOWED_CHAINS.0) { FOLLOWED_CHAINS.1 } else { 0 };
        let choices = &self.state.problem.meetings[meeting];
        let cost = self.state.committed_time_price(meeting, now.time).0.soft + self.room_cost(meeting, now);
        let most = cost - i64::from(choices.rooms[0].price) + licence.allowance;
        for _ in 0..GLANCES {
            let time = self.dice.below(choices.times.len()) as u16;
            let (price, movable) = self.state.committed_time_price(meeting, time);
            let own_price = choices.times[usize::from(time)].price.into();
            let least =
                if licence.evicts_dear || licence.drags { own_price } else { price.soft - licence.hope(movable) };
            if time != now.time && price.hard <= 2 + followers && least <= most {
                self.try_chain(meeting, Aim::Time(time), licence);
                return;
            }
        }
    }
}
