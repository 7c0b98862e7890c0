//! Random numbers that come out the same on every machine.

use fastrand::Rng;

const STEPS: usize = 4096;

pub struct Dice {
    rng: Rng,
    /// The exponential distribution at evenly spaced quantiles.
    exponential: Box<[f32; STEPS]>,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        let quantile = |step: usize| -libm::logf((step as f32 + 0.5) / STEPS as f32);
        // Neighbouring seeds would otherwise give the same stream, a few draws apart.
        Self { rng: Rng::with_seed(seed).fork(), exponential: Box::new(std::array::from_fn(quantile)) }
    }

    /// A number from 0 up to, but not including, `count`; 0 if that is 0.
    #[inline(always)]
    pub fn below(&mut self, count: usize) -> usize {
        (((self.rng.u64(..) >> 32) * count as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn chance(&mut self, share: f32) -> bool {
        self.fraction() < share
    }

    /// A number from 0 up to 1.
    #[inline(always)]
    pub fn fraction(&mut self) -> f32 {
        (self.rng.u64(..) >> 40) as i32 as f32 / (1 << 24) as f32
    }

    /// How much dearer a move may be at this temperature. Drawing it first lets a move be dropped half priced.
    #[inline(always)]
    pub fn allowance(&mut self, temperature: f32) -> i64 {
        (temperature * self.exponential[self.rng.u64(..) as usize % STEPS]) as i64
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
