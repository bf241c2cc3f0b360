//! A vector that is mostly 0, with a bit for each entry that may not be, so that its work grows with those alone.

/// Anything smaller is what cancellation left.
const DUST: f64 = 1e-11;

#[derive(Default)]
pub struct Vector {
    values: Vec<f64>,
    marks: Vec<u64>,
}

impl Vector {
    pub fn zero(length: usize) -> Self {
        Self { values: vec![0.0; length], marks: vec![0; length.div_ceil(64)] }
    }

    #[inline]
    pub fn get(&self, index: usize) -> f64 {
        self.values[index]
    }

    #[inline]
    pub fn add(&mut self, index: usize, amount: f64) {
        self.values[index] += amount;
        self.marks[index / 64] |= 1 << (index % 64);
    }

    #[inline]
    pub fn set(&mut self, index: usize, value: f64) {
        self.values[index] = 0.0;
        self.add(index, value);
    }

    /// Visits the entries from the first on. `visit` may add to later ones, which are then visited too.
    #[inline]
    pub fn sweep_up(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        for word in 0..self.marks.len() {
            let mut ahead = self.marks[word];
            while ahead != 0 {
                let bit = ahead.trailing_zeros() as usize;
                if self.values[64 * word + bit].abs() > DUST {
                    visit(self, 64 * word + bit);
                }
                ahead = self.marks[word] & (u64::MAX - 1) << bit;
            }
        }
    }

    /// Likewise from the last on.
    #[inline]
    pub fn sweep_down(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        for word in (0..self.marks.len()).rev() {
            let mut ahead = self.marks[word];
            while ahead != 0 {
                let bit = ahead.ilog2() as usize;
                if self.values[64 * word + bit].abs() > DUST {
                    visit(self, 64 * word + bit);
                }
                ahead = self.marks[word] & ((1 << bit) - 1);
            }
        }
    }

    /// Hands over each entry, and leaves the vector 0.
    #[inline]
    pub fn drain(&mut self, mut take: impl FnMut(usize, f64)) {
        for (word, marks) in self.marks.iter_mut().enumerate() {
            while *marks != 0 {
                let index = 64 * word + marks.trailing_zeros() as usize;
                *marks &= *marks - 1;
                let value = std::mem::take(&mut self.values[index]);
                if value.abs() > DUST {
                    take(index, value);
                }
            }
        }
    }
}
