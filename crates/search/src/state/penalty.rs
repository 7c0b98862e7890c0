//! A guided penalty on one price.

/// What is charged on top of a price that keeps being paid.
#[derive(Clone, Copy, Default)]
pub struct Penalty {
    pub level: f32,
    /// The whole part of the level, which the price includes.
    pub charged: i64,
}

impl Penalty {
    /// Grows by a share of the true part of a price.
    pub fn grow(&mut self, price: i64, growth: f32) {
        self.level += growth * (price - self.charged) as f32;
    }

    /// Keeps a share of itself, and returns the change in what is charged.
    pub fn sink(&mut self, kept: f32) -> i64 {
        self.level *= kept;
        let before = std::mem::replace(&mut self.charged, self.level as i64);
        self.charged - before
    }
}
