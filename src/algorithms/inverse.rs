//! The inverse of a basis as a dense matrix. Cuts fill a sparse factorisation anyway, and in this form a row comes or goes
//! without a new start, and the lengths that the steepest-edge rule needs cost little.

use crate::support::vectors::with_wide_vectors;

/// Rows are stored in whole blocks of this many entries, which the compiler turns into vector instructions.
const BLOCK: usize = 8;
const SUMS: usize = 4;
/// Anything smaller is what cancellation left.
pub const DUST: f64 = 1e-11;

/// A row for each position of the basis, and a column for each row of the programme.
#[derive(Clone, Default)]
pub struct Inverse {
    entries: Vec<f64>,
    stride: usize,
    pub squared_lengths: Vec<f64>,
    /// Entries visited.
    pub effort: usize,
}

impl Inverse {
    pub fn size(&self) -> usize {
        self.squared_lengths.len()
    }

    pub fn row(&self, position: usize) -> &[f64] {
        &self.entries[position * self.stride..][..self.size()]
    }

    /// Makes room for this many rows and columns.
    pub fn reserve(&mut self, size: usize) {
        if size > self.stride {
            let stride = (size + 2 * BLOCK).next_multiple_of(2 * BLOCK) + BLOCK;
            let mut entries = vec![0.0; self.size() * stride];
            for position in 0..self.size() {
                entries[position * stride..][..self.size()].copy_from_slice(self.row(position));
            }
            (self.entries, self.stride) = (entries, stride);
        }
    }

    /// Adds a row whose activity is basic. `basics` are its entries in the other basic columns, by position.
    pub fn push(&mut self, basics: impl Iterator<Item = (usize, f64)>) {
        let size = self.size();
        self.reserve(size + 1);
        let mut row = vec![0.0; self.stride];
        for (position, entry) in basics {
            row.iter_mut().zip(self.row(position)).for_each(|(sum, own)| *sum += entry * own);
            self.effort += size;
        }
        row[size] = -1.0;
        self.squared_lengths.push(row.iter().map(|entry| entry * entry).sum());
        self.entries.extend(row);
    }

    /// Removes a row whose activity is basic at `position`. The last row and the last position take their places.
    pub fn swap_remove(&mut self, position: usize, row: usize) {
        let (last, stride) = (self.size() - 1, self.stride);
        self.entries.copy_within(last * stride.., position * stride);
        self.entries.truncate(last * stride);
        self.squared_lengths.swap_remove(position);
        for own in self.entries.chunks_exact_mut(stride) {
            own[row] = own[last];
            own[last] = 0.0;
        }
    }

    /// The inverse times a sparse column.
    pub fn solve(&mut self, column: &[(usize, f64)]) -> Vec<f64> {
        self.effort += 4 * column.len() * self.size();
        let (mut solved, stride) = (vec![0.0; self.size()], self.stride.max(1));
        // Several sums in step do not wait for each other.
        for (sums, rows) in solved.chunks_mut(SUMS).zip(self.entries.chunks(SUMS * stride)) {
            let rows: [&[f64]; SUMS] = std::array::from_fn(|at| &rows[at.min(sums.len() - 1) * stride..][..stride]);
            let mut totals = [0.0; SUMS];
            for (row, entry) in column {
                (0..SUMS).for_each(|at| totals[at] += rows[at][*row] * entry);
            }
            sums.copy_from_slice(&totals[..sums.len()]);
        }
        solved
    }

    /// Lets the column that `solve` turned into `solved` take over `position`.
    pub fn exchange(&mut self, position: usize, solved: &[f64]) {
        with_wide_vectors(
            #[inline(always)]
            || self.eliminate(position, solved),
        );
    }

    #[inline(always)]
    fn eliminate(&mut self, position: usize, solved: &[f64]) {
        let (width, pivot) = (self.size().next_multiple_of(BLOCK), solved[position]);
        let own = &mut self.entries[position * self.stride..][..width];
        own.iter_mut().for_each(|entry| *entry = if entry.abs() > DUST { *entry / pivot } else { 0.0 });
        let pivot_row = own.to_vec();
        self.squared_lengths[position] /= pivot * pivot;
        for (other, &multiple) in solved.iter().enumerate() {
            if other == position || multiple.abs() <= DUST {
                continue;
            }
            let mut squares = [0.0; BLOCK];
            let blocks = self.entries[other * self.stride..][..width].as_chunks_mut::<BLOCK>().0;
            for (block, pivots) in blocks.iter_mut().zip(pivot_row.as_chunks::<BLOCK>().0) {
                for lane in 0..BLOCK {
                    block[lane] -= multiple * pivots[lane];
                    squares[lane] += block[lane] * block[lane];
                }
            }
            self.squared_lengths[other] = squares.iter().sum();
            self.effort += width;
        }
    }
}
