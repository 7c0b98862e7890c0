//! Random numbers that come out the same on every machine.

const STEPS: usize = 4096;

pub struct Rng {
    source: fastrand::Rng,
    /// The exponential distribution at evenly spaced quantiles.
    exponential: Box<[f32; STEPS]>,
}

impl Rng {
    pub fn new(seed: u64) -> Self {
        let quantile = |step: usize| -libm::logf((step as f32 + 0.5) / STEPS as f32);
        // Neighbouring seeds would otherwise give the same stream, a few draws apart.
        Self { source: fastrand::Rng::with_seed(seed).fork(), exponential: Box::new(std::array::from_fn(quantile)) }
    }

    /// A number from 0 up to, but not including, `count`; 0 if that is 0.
    #[inline(always)]
    pub fn below(&mut self, count: usize) -> usize {
        (((self.source.u64(..) >> 32) * count as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn chance(&mut self, share: f32) -> bool {
        self.fraction() < share
    }

    /// A number from 0 up to 1.
    #[inline(always)]
    pub fn fraction(&mut self) -> f32 {
        (self.source.u64(..) >> 40) as i32 as f32 / (1 << 24) as f32
    }

    /// The acceptance threshold: how much costlier a move may be. Drawing it first lets a move be dropped half priced.
    #[inline(always)]
    pub fn threshold(&mut self, temperature: f32) -> i64 {
        (temperature * self.exponential[self.source.u64(..) as usize % STEPS]) as i64
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
