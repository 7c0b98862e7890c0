//! The price of the worst-off department: a number in binary digits that no department's burden exceeds.

use timeweave_model::{Cost, DepartmentId, IndexVec, MeetingId, USUAL_LEVERAGE, index_vec};

use super::{Builder, Choice, Goal, Question};
use crate::program::Var;

/// A burden that could pass this is left out, which keeps sums exact in floating point and bounds true.
const HEAVIEST: i64 = 1 << 40;

impl Question<'_> {
    pub(super) fn prices_fairness(&self) -> bool {
        self.space.term.is_fair() && matches!(self.goal, Goal::Cheapest { .. })
    }
}

impl Builder<'_> {
    pub(super) fn add_fairness(&mut self) -> Option<()> {
        if !self.question.prices_fairness() {
            return Some(());
        }
        let (prices, sets) = (&self.question.space.prices, self.variables.sets.clone());
        self.add_heaviest(&|meeting, choice| prices.time_burden(meeting, choice.time))?;
        self.question.budget.spend(40 * self.program.size());
        // A set of rooms bears what its lightest does.
        self.add_heaviest(&|meeting, choice| {
            sets[choice.set].iter().map(|&room| prices.room_burden(meeting, room)).min().unwrap_or(0)
        })
    }

    fn add_heaviest(&mut self, burden: &dyn Fn(MeetingId, &Choice) -> u32) -> Option<()> {
        let (term, leverage) = (self.question.space.term, self.question.space.prices.leverage());
        let mut rows: IndexVec<DepartmentId, (Vec<(Var, i64)>, i64)> = index_vec![(Vec::new(), 0); leverage.len()];
        for meeting in term.meetings.indices() {
            self.go_on()?;
            let choices = self.variables.choices.get(&meeting).into_iter().flatten();
            let own: Vec<(Var, i64)> = choices.map(|choice| (choice.var, burden(meeting, choice).into())).collect();
            for owner in term.departments_of(meeting) {
                let ((terms, most), leverage) = (&mut rows[owner], i64::from(leverage[owner]));
                terms.extend(own.iter().filter(|&&(_, own)| own > 0).map(|&(var, own)| (var, own * leverage)));
                *most = most.saturating_add(own.iter().map(|&(_, own)| own * leverage).max().unwrap_or(0));
            }
        }
        rows.retain(|&(_, most)| most <= HEAVIEST);
        let (most, usual) = (rows.iter().map(|&(_, most)| most).max().unwrap_or(0), i64::from(USUAL_LEVERAGE));
        let values = (0..).map(|digit| 1i64 << digit).take_while(|value| (value - 1) * usual < most);
        let price = |value: i64| Cost::from(term.weights.fairness).saturating_mul(value);
        let digits: Vec<_> = values.map(|value| (self.program.consequence(price(value)), -value * usual)).collect();
        for (terms, _) in rows {
            self.program.at_most(terms.into_iter().chain(digits.iter().copied()), 0);
        }
        Some(())
    }
}
