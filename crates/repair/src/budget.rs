//! The best improvement within so many changes.

use std::collections::BinaryHeap;

use timeweave_model::{MeetingId, Placement};

use crate::chain::{Aim, Goal, Question, Reach, Standing};
use crate::repairer::Repairer;
use crate::sketch::{Price, Spot, Step};

/// The work for one chain.
const CHAIN: u64 = 8_000_000;
/// An improving chain pushes no more meetings than this.
const MOST_PUSHES: usize = 2;
/// How many of the best moves that were left out are tried in place of each one that was made.
const UNDERSTUDIES: usize = 6;

/// A meeting, by what each change is known or hoped to gain if a chain starts from it.
type Prospects = BinaryHeap<(Price, std::cmp::Reverse<MeetingId>)>;

impl Repairer<'_> {
    /// Spends what is left of the budget on the chains that gain most for each change, and then trades the changes
    /// that gain least for better ones.
    pub(crate) fn improve(&mut self, most_changed: u32) {
        let mut prospects = self.prospects(most_changed);
        self.spend(&mut prospects, most_changed, usize::MAX);
        self.polish(Goal::Cheapest, most_changed);
        let mut gains = true;
        while std::mem::take(&mut gains) && self.changed() == most_changed {
            for meeting in self.moved() {
                let Some((_, steps)) = self.retreat(meeting) else { continue };
                let (layout, before) = (self.sketch.layout.clone(), self.sketch.standing(Goal::Cheapest));
                let mut others = prospects.clone();
                self.sketch.spend(100 * (self.sketch.term.students.len() + self.sketch.term.meetings.len()));
                self.sketch.keep(&steps);
                self.spend(&mut others, most_changed, UNDERSTUDIES);
                if self.sketch.standing(Goal::Cheapest) < before {
                    others.extend(steps.iter().map(|&(id, _)| (self.at_stake(id), std::cmp::Reverse(id))));
                    (prospects, gains) = (others, true);
                } else {
                    self.sketch.layout = layout;
                }
            }
        }
    }

    /// Takes back the changes that gain least, until the rest are within the budget or none can be taken back.
    pub(crate) fn trim(&mut self, most_changed: u32) {
        let mut before = u32::MAX;
        while (most_changed + 1..before).contains(&self.changed()) {
            before = self.changed();
            let moved = self.moved().into_iter();
            let mut losses: Vec<_> = moved.filter_map(|meeting| Some((self.retreat(meeting)?.0, meeting))).collect();
            losses.sort_unstable();
            for (_, meeting) in losses {
                if let Some((_, steps)) = (self.changed() > most_changed).then(|| self.retreat(meeting)).flatten() {
                    self.sketch.keep(&steps);
                }
            }
        }
    }

    /// Prices the meetings with most at stake, until the rest could not make the list or half the work is done.
    fn prospects(&mut self, most_changed: u32) -> Prospects {
        let meetings = self.sketch.term.meetings.indices().filter(|&id| !self.sketch.is_fixed(id));
        let mut hopes: Vec<_> = meetings.collect::<Vec<_>>().into_iter().map(|id| (-self.at_stake(id), id)).collect();
        hopes.sort_unstable();
        let wanted = (most_changed as usize).saturating_mul(2).saturating_add(UNDERSTUDIES);
        let (mut prospects, mut gains) = (Prospects::new(), BinaryHeap::new());
        let half = self.sketch.work() + self.work_left() / 2;
        for (hope, meeting) in hopes.into_iter().map(|(hope, id)| (-hope, id)).take_while(|&(hope, _)| hope > 0) {
            let is_outdone = gains.len() >= wanted && gains.peek().is_some_and(|&least: &Price| hope <= -least);
            if is_outdone || self.sketch.work() > half || self.is_spent() {
                break;
            }
            if let Some((gain, _)) = self.best_gain(meeting, most_changed) {
                prospects.push((gain, std::cmp::Reverse(meeting)));
                gains.push(-gain);
                if gains.len() > wanted {
                    gains.pop();
                }
            }
        }
        prospects
    }

    /// About the most that moving a meeting could save.
    fn at_stake(&mut self, id: MeetingId) -> Price {
        let (least, sketch) = (self.sketch.menu(id).least, &self.sketch);
        let (term, seating) = (sketch.term, &sketch.layout.seating);
        let Some(place) = sketch.placement(id) else { return 0 };
        let sections = term.meetings[id].sections.iter();
        let askers = sections.flat_map(|&section| &sketch.ties.askers[term.sections[section].course]);
        let students = askers.filter(|_| seating.is_sectioned).map(|&student| seating.points[student].all()).sum();
        sketch.share(id, place).total() - least + sketch.student_price(students) + sketch.set_costs(id)
    }

    /// An earlier move may have spoilt a prospect, so each is priced again, and goes back if another now looks better.
    fn spend(&mut self, prospects: &mut Prospects, most_changed: u32, mut tries: usize) {
        while self.changed() < most_changed && tries > 0 && !self.is_spent() {
            let Some((hope, meeting)) = prospects.pop() else { return };
            tries -= 1;
            match self.best_gain(meeting.0, most_changed) {
                Some((gain, _)) if gain < hope && prospects.peek().is_some_and(|&(next, _)| gain < next) => {
                    prospects.push((gain, meeting));
                }
                Some((_, steps)) => self.sketch.keep(&steps),
                None => {}
            }
        }
    }

    /// The chain from a meeting that gains most for each section that it changes, and that gain.
    fn best_gain(&mut self, meeting: MeetingId, most_changed: u32) -> Option<(Price, Vec<Step>)> {
        let (now, changed) = (self.sketch.standing(Goal::Cheapest), self.changed());
        let (mut best, mut bar): (Option<(Price, Vec<Step>)>, _) = (None, now);
        for pushes in 0..=MOST_PUSHES {
            let (reach, stop) = (Reach::of(pushes, CHAIN), self.stop);
            let (roots, aim, goal) = (&[meeting], Aim::default(), Goal::Cheapest);
            let found = self.sketch.chain(&Question { roots, aim, goal, bar, most_changed, reach, stop }).best;
            let Some((steps, standing)) = found else { continue };
            let changes = Price::from(self.changed_after(&steps).saturating_sub(changed).max(1));
            let gain = if standing.faults() < now.faults() {
                Price::MAX
            } else {
                (now.price - standing.price + changes - 1) / changes
            };
            if best.as_ref().is_none_or(|(best, _)| gain >= *best) {
                best = Some((gain, steps));
            }
            bar = standing;
        }
        best
    }

    /// The chain that sends a meeting home with fewer changes than now, and what it loses for each that it spares.
    fn retreat(&mut self, meeting: MeetingId) -> Option<(Standing, Vec<Step>)> {
        let home = self.sketch.layout.homes[meeting].place().filter(|_| self.sketch.is_changed(meeting));
        let Placement { time, room } = home.filter(|_| !self.is_spent())?;
        let (now, changed) = (self.sketch.standing(Goal::Cheapest), self.changed());
        // A section is spared only if all its meetings go home.
        let term = self.sketch.term;
        let mut roots = vec![meeting];
        for &other in term.meetings[meeting].sections.iter().flat_map(|&section| &term.sections[section].meetings) {
            roots.extend((!roots.contains(&other) && self.sketch.is_changed(other)).then_some(other));
        }
        let (steps, standing) = [0, 2, 8].into_iter().find_map(|pushes| {
            let (aim, reach, most_changed) = (Aim { time: Some(time), room }, Reach::of(pushes, CHAIN), changed - 1);
            let (goal, bar, stop) = (Goal::Cheapest, Standing::WORST, self.stop);
            self.sketch.chain(&Question { roots: &roots, aim, goal, bar, most_changed, reach, stop }).best
        })?;
        let spared = Price::from(changed - self.changed_after(&steps));
        Some((Standing { price: (standing.price - now.price) / spared, ..standing }, steps))
    }

    fn changed_after(&mut self, steps: &[Step]) -> u32 {
        let old: Vec<_> = steps.iter().map(|&(id, to)| (id, self.sketch.set(id, Spot::At(to)))).collect();
        let changed = self.changed();
        old.into_iter().for_each(|(id, spot)| _ = self.sketch.set(id, spot));
        changed
    }
}
