//! The running totals of a sketch. A meeting's share is taken out before it moves, and put back after.

use timeweave_model::{Cost, Costs, IndexVec, MeetingId, Placement, SectionId, Strength, Term, index_vec};

use super::{Sketch, Spot};

/// A cost that sums and differences of the largest penalties cannot overflow.
pub type Price = i128;

/// [`Costs`], as prices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sums {
    pub students: Price,
    pub time: Price,
    pub room: Price,
    pub rules: Price,
    pub changes: Price,
    pub fairness: Price,
    pub robustness: Price,
}

impl Sums {
    pub fn total(self) -> Price {
        self.students + self.time + self.room + self.rules + self.changes + self.fairness + self.robustness
    }

    /// What has been added since `before`.
    pub fn since(self, before: Self) -> Costs {
        let part = |of: fn(Self) -> Price| (of(self) - of(before)).clamp(Cost::MIN.into(), Cost::MAX.into()) as Cost;
        Costs {
            students: part(|sums| sums.students),
            time: part(|sums| sums.time),
            room: part(|sums| sums.room),
            rules: part(|sums| sums.rules),
            changes: part(|sums| sums.changes),
            fairness: part(|sums| sums.fairness),
            robustness: part(|sums| sums.robustness),
        }
    }
}

/// The sections that have at least one meeting of some kind.
#[derive(Clone)]
pub struct Sections {
    pub count: u32,
    meetings: IndexVec<SectionId, u32>,
}

impl Sections {
    fn add(&mut self, sections: &[SectionId], sign: i32) {
        for &section in sections {
            self.count -= u32::from(self.meetings[section] > 0);
            self.meetings[section] = self.meetings[section].saturating_add_signed(sign);
            self.count += u32::from(self.meetings[section] > 0);
        }
    }

    /// How many of these are not counted yet.
    pub fn lacks(&self, sections: &[SectionId]) -> u32 {
        sections.iter().filter(|&&section| self.meetings[section] == 0).count() as u32
    }
}

#[derive(Clone)]
pub struct Tally {
    pub unplaced: Sections,
    pub changed: Sections,
    pub retimed: Sections,
    /// The broken hard rules of times and rooms.
    pub violations: u32,
    /// The cost, but for enrolments and what depends on the whole timetable.
    pub sums: Sums,
}

impl Tally {
    pub(super) fn new(term: &Term) -> Self {
        let none = Sections { count: 0, meetings: index_vec![0; term.sections.len()] };
        Self { unplaced: none.clone(), changed: none.clone(), retimed: none, violations: 0, sums: Sums::default() }
    }
}

impl Sketch<'_> {
    /// The whole cost.
    pub fn sums(&self) -> Sums {
        let (mut sums, overall) = (self.layout.tally.sums, self.overall());
        sums.students += self.points_price(self.layout.seating.total);
        sums.fairness += Price::from(overall.fairness);
        sums.robustness += Price::from(overall.robustness);
        sums
    }

    /// The costs that depend on the whole timetable. They are slow to work out, and most terms have none.
    pub fn overall(&self) -> Costs {
        if self.term.weights.fairness == 0 && self.term.weights.robustness == 0 {
            return Costs::default();
        }
        self.spend(200 * self.term.meetings.len());
        self.prices.overall(&self.layout.spots.iter().map(|spot| spot.placement()).collect())
    }

    pub(super) fn count(&mut self, id: MeetingId, sign: i32) {
        let (meeting, home) = (&self.term.meetings[id], self.layout.homes[id]);
        let (unplaced, changed, retimed) = match self.layout.spots[id] {
            Spot::Unassigned { must_move } => (false, must_move, false),
            Spot::At(now) => (!self.holds(id) && !meeting.waits(), home.is_left_for(now), home.is_retimed_by(now)),
        };
        let tally = &mut self.layout.tally;
        let kinds = [(unplaced, &mut tally.unplaced), (changed, &mut tally.changed), (retimed, &mut tally.retimed)];
        kinds.into_iter().filter(|(is, _)| *is).for_each(|(_, sections)| sections.add(&meeting.sections, sign));
        let Some(place) = self.placement(id) else { return };
        let (share, violations) = (self.share(id, place), self.violations_at(id, place));
        let (tally, times) = (&mut self.layout.tally, Price::from(sign));
        tally.violations = tally.violations.saturating_add_signed(sign * violations as i32);
        tally.sums.students += times * share.students;
        tally.sums.time += times * share.time;
        tally.sums.room += times * share.room;
        tally.sums.rules += times * share.rules;
        tally.sums.changes += times * share.changes;
        tally.sums.robustness += times * share.robustness;
    }

    /// What a meeting costs at a place, on its own and with each other meeting.
    pub fn share(&self, id: MeetingId, place: Placement) -> Sums {
        let term = self.term;
        let own = self.prices.time_costs(id, place.time)
            + place.room.map(|room| self.prices.room_costs(id, room)).unwrap_or_default();
        let mut sums = Sums {
            time: own.time.into(),
            room: own.room.into(),
            changes: own.changes.into(),
            robustness: own.robustness.into(),
            ..Sums::default()
        };
        self.spend(300 + 15 * self.ties.expected[id].len());
        for &(other, cost) in &self.ties.expected[id] {
            if self.placement(other).is_some_and(|there| !term.attendable(place, there)) {
                sums.students += Price::from(cost);
            }
        }
        for rule in self.ties.rules[id].iter().filter_map(|&rule| term.rules.get(rule)) {
            if let Strength::Priced(penalty) = rule.strength {
                let price = Price::from(penalty) * Price::from(term.weights.rules);
                self.breakers(rule, id, place, |_| sums.rules += price);
            }
        }
        sums
    }
}
