//! Which move to try next.

use timeweave_model::MeetingId;

use crate::chain::{Aim, MoveLimits};
use crate::search::Search;
use crate::state::Choice;
use crate::tuning::TUNING;

impl Search<'_> {
    fn limits(&mut self, temperature: f32) -> MoveLimits {
        let (threshold, blur) = (self.rng.threshold(temperature), temperature.min(1e8) as usize);
        MoveLimits {
            threshold,
            blur,
            evictions: TUNING.chains.evictions,
            tries: TUNING.chains.times_tried,
            ..MoveLimits::default()
        }
    }

    /// Tries to place an unplaced meeting, at the expense of others if need be.
    pub fn place(&mut self, meeting: MeetingId, temperature: f32) {
        let limits = MoveLimits { tries: TUNING.chains.times_tried_unplaced, ..self.limits(temperature) };
        if !self.try_chain(meeting, Aim::Anywhere, limits) {
            // Where every time has many blockers, only an attempt that may evict them all can get anywhere.
            let time = self.rng.below(self.state.problem.meetings[meeting].times.len()) as u16;
            let forced = MoveLimits { evictions: TUNING.chains.forced_evictions, ..limits };
            if !self.rng.chance(TUNING.chains.forced_share) || !self.try_chain(meeting, Aim::Time(time), forced) {
                self.unplaced_weights.insist(meeting);
            }
        }
    }

    pub fn place_any(&mut self, temperature: f32) {
        let unplaced = self.unplaced.members();
        if let Some(&meeting) = unplaced.get(self.rng.below(unplaced.len())) {
            self.place(meeting, temperature);
        }
    }

    /// Tries one move of a placed meeting or of its students.
    pub fn improve(&mut self, meeting: MeetingId, temperature: f32) {
        let now = self.state.spots[meeting].choice;
        if now == Choice::UNPLACED {
            return;
        }
        if !self.students.requests.is_empty() && self.rng.chance(TUNING.moves.students) {
            return self.move_students(meeting, temperature);
        }
        let choices = &self.state.problem.meetings[meeting];
        let mut limits = self.limits(temperature);
        // Any member can start the move of a tied set, and that is slow, so each does so less often.
        let companions = self.state.companions(meeting);
        limits.drags = companions > 0 && self.rng.chance(TUNING.chains.dragging_members / companions as f32);
        if let Some(home) =
            self.state.home(meeting).filter(|&home| home != now && self.rng.chance(TUNING.moves.homeward))
        {
            self.try_chain(meeting, Aim::Exactly(home), limits);
        } else if choices.times.len() == 1 || (choices.rooms.len() > 1 && self.rng.chance(TUNING.moves.room_only)) {
            self.change_room(meeting, now, limits);
        } else {
            self.change_time(meeting, now, limits);
        }
    }

    pub fn move_students(&mut self, meeting: MeetingId, temperature: f32) {
        // A move that changes nothing still updates many rows, so most are asked for a gain, and in a repair all.
        let threshold = self.rng.threshold(temperature * TUNING.students.heat)
            - i64::from(self.rng.chance(TUNING.students.must_gain));
        let threshold = if self.state.problem.upheaval > 0 { -1 } else { threshold };
        let (spot, state, rng) = (self.state.spots[meeting], &mut self.state, &mut self.rng);
        let troubled = state.committed_time_price(meeting, spot.choice.time).1 > 0
            || state.rest_at_stake(meeting) + state.weeks.at_stake(meeting) > 0
            || state.crowding(meeting, spot.room) > 0;
        let moved = if !self.students.unmet.members().is_empty() && rng.chance(TUNING.students.admit_share) {
            self.students.admit(state, rng, threshold)
        } else if troubled && rng.chance(TUNING.students.mend_share) {
            self.students.mend(state, rng, meeting, threshold)
        } else {
            rng.chance(TUNING.students.stir_share) && self.students.stir(state, rng, meeting, threshold)
        };
        if moved {
            self.audit();
            self.save_if_best();
        }
    }

    fn change_room(&mut self, meeting: MeetingId, now: Choice, limits: MoveLimits) {
        let room = self.rng.below(self.affordable_rooms(meeting, self.room_cost(meeting, now) + limits.threshold));
        if room != usize::from(now.room) && !self.state.problem.meetings[meeting].is_closed(now.time.into(), room) {
            self.try_chain(meeting, Aim::Exactly(Choice { room: room as u16, ..now }), limits);
        }
    }

    /// All that a meeting could save but the price of its time.
    #[inline]
    pub fn room_cost(&self, meeting: MeetingId, now: Choice) -> i64 {
        self.state.room_price(meeting, now).soft + self.state.rest_at_stake(meeting) + self.state.home_clashes(meeting)
    }

    /// Whether another meeting of its section has that very time. Exchanging the two would seldom change anything.
    #[inline]
    fn has_twin_at(&self, meeting: MeetingId, time: u16) -> bool {
        let (span, sections) = (self.state.span(meeting, time), &self.state.problem.enrolment.sections);
        let own = self.students.sections_of(meeting).first().map_or(&[][..], |&section| &sections[section].meetings);
        own.iter().any(|&other| self.state.spots[other].span == span)
    }

    fn change_time(&mut self, meeting: MeetingId, now: Choice, mut limits: MoveLimits) {
        let followers = self.state.followers(meeting);
        let few = TUNING.moves.few_followers;
        if followers > few && !self.rng.chance(few as f32 / followers as f32) {
            return;
        }
        limits.evicts_costly = self.rng.chance(TUNING.chains.bold_share);
        limits.optimism =
            if self.rng.chance(TUNING.chains.followed_share) { TUNING.chains.followed_optimism } else { 0 };
        let choices = &self.state.problem.meetings[meeting];
        let cost = self.state.committed_time_price(meeting, now.time).0.soft + self.room_cost(meeting, now);
        let most = cost - i64::from(choices.rooms[0].price) + limits.threshold;
        let Screen { most_conflicts, weeks } = self.screen(meeting, limits);
        for _ in 0..TUNING.moves.times_sampled {
            let time = self.rng.below(choices.times.len()) as u16;
            let (price, movable) = self.state.committed_time_price(meeting, time);
            if time == now.time || price.hard > most_conflicts + followers {
                continue;
            }
            let own_price = choices.times[usize::from(time)].price.into();
            let least =
                if limits.evicts_costly || limits.drags { own_price } else { price.soft - limits.hope(movable) };
            let weeks = match weeks {
                Some(hoped) => hoped,
                None if price.hard > 0 && self.has_twin_at(meeting, time) => continue,
                None => self.state.weeks.shift_price(
                    meeting,
                    self.state.spots[meeting].span,
                    self.state.span(meeting, time),
                ),
            };
            if least + weeks <= most {
                self.try_chain(meeting, Aim::Time(time), limits);
                return;
            }
        }
    }

    #[inline]
    fn screen(&mut self, meeting: MeetingId, limits: MoveLimits) -> Screen {
        let tuning = &TUNING.moves;
        if !self.state.weeks.judge(meeting) {
            return Screen { most_conflicts: tuning.most_conflicts, weeks: Some(0) };
        }
        let (draw, is_blind) = (self.rng.fraction(), limits.drags || self.rng.chance(tuning.unscreened));
        Screen {
            most_conflicts: tuning.conflict_shares.iter().filter(|&&share| draw < share).count() as i32,
            weeks: is_blind.then(|| -self.state.weeks.at_stake(meeting)),
        }
    }
}

/// Which times are worth a chain.
struct Screen {
    most_conflicts: i32,
    /// What any time is hoped to change in the meeting's weeks. Without it, that is worked out for each.
    weeks: Option<i64>,
}
