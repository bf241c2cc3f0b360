//! Random streams that stay the same across machines, job orders and crate versions.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

/// Every draw derives from `next_u64`: the ChaCha stream is stable, rand's range sampling is not.
pub struct Random(ChaCha8Rng);

impl Random {
    /// The stream for `purpose`, which names the factors that shape the data: `"base 3"`.
    pub fn new(seed: u64, purpose: &str) -> Self {
        let digest = Sha256::new().chain_update(seed.to_le_bytes()).chain_update(purpose).finalize();
        Self(ChaCha8Rng::from_seed(digest.into()))
    }

    /// Uniform on `[low, high)`.
    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        let unit = (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        low + (high - low) * unit
    }

    /// Uniform on `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.0.next_u64()) * count as u128) >> 64) as usize
    }

    /// A whole number from `low` to `high`, both included.
    pub fn whole(&mut self, low: usize, high: usize) -> f64 {
        (low + self.below(high - low + 1)) as f64
    }

    /// Factors drawn within `spread` of 1, and then scaled to a mean of 1.
    pub fn around_one(&mut self, count: usize, spread: f64) -> Vec<f64> {
        let drawn: Vec<f64> = (0..count).map(|_| self.uniform(1.0 - spread, 1.0 + spread)).collect();
        let mean = drawn.iter().sum::<f64>() / count as f64;
        drawn.iter().map(|factor| factor / mean).collect()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform(0.0, 1.0) < probability
    }

    pub fn shuffle<T>(&mut self, values: &mut [T]) {
        for last in (1..values.len()).rev() {
            values.swap(last, self.below(last + 1));
        }
    }
}
