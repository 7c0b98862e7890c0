//! Guided penalties on weeks, and what the running total holds beyond the checker's cost.

use super::{MaskedWeeks, Members, Shape, Spots, Week};

impl Week {
    fn price_at(&self, scale: i64) -> i64 {
        Shape { scale, ..self.shape }.price(self.sum)
    }
}

impl MaskedWeeks<'_> {
    /// Raises the guided penalties of the weeks that cost anything, lets all sink, and returns the change in the total.
    pub fn guide(&mut self, growth: f32, kept: f32) -> i64 {
        let before = self.total();
        for (Week { shape, sum, .. }, members) in self.weeks.iter_mut().zip(&mut self.members) {
            members.penalty.grow(shape.scale, if shape.price(*sum) > 0 { growth } else { 0.0 });
            shape.scale += members.penalty.sink(kept);
        }
        self.total() - before
    }

    /// The part of the total that is guided penalties.
    pub fn guided(&self) -> i64 {
        self.weeks.iter().zip(&self.members).map(|(week, members)| week.price_at(members.penalty.charged)).sum()
    }

    /// The part of the total which the checker does not count, because those weeks are not whole yet.
    pub fn not_met_yet(&self, spots: &Spots) -> i64 {
        let is_judged = |members: &Members| {
            let placed = members.meetings.iter().filter(|&&meeting| spots[meeting].is_placed()).count();
            members.partial.is_judged(placed, members.meetings.len())
        };
        let open = self.weeks.iter().zip(&self.members).filter(|(_, members)| !is_judged(members));
        open.map(|(week, members)| week.price_at(week.shape.scale - members.penalty.charged)).sum()
    }
}
