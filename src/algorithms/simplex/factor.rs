//! The inverse of a basis: sparse LU factors, and one elementary matrix for each pivot since.
//!
//! Rows and basis positions are numbered in the order of elimination, so both factors are plainly triangular.
//! Taking pivots back only drops their matrices.

use super::vector::Vector;
use crate::algorithms::sparse::Sparse;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A pivot is at least this share of its column's largest entry.
const STABLE: f64 = 0.1;
const SINGULAR: f64 = 1e-10;

#[derive(Default)]
pub struct Factor {
    /// Each row's place in the order of elimination, and the row in each place.
    pub rank_of_row: Vec<usize>,
    pub row_of_rank: Vec<usize>,
    lower_by_column: Sparse,
    lower_by_row: Sparse,
    upper_by_column: Sparse,
    upper_by_row: Sparse,
    inverse_diagonal: Vec<f64>,
    /// For each pivot since: the entering column without its pivot entry, and that entry's position and value.
    updates: Sparse,
    update_pivots: Vec<(usize, f64)>,
    /// Entries visited in the updates, which tells when new factors would be cheaper, and entries visited in all.
    pub update_effort: usize,
    pub effort: usize,
    /// What elimination has left of the basis: each row's entries, and each column's rows.
    rows: Vec<Vec<(usize, f64)>>,
    columns: Vec<Vec<usize>>,
}

impl Factor {
    /// Factors the columns `basic` of `matrix`, and puts them in the order of elimination. False if they are singular.
    pub fn renew(&mut self, matrix: &Sparse, basic: &mut Vec<usize>) -> bool {
        let size = basic.len();
        self.load(matrix, basic);
        let (mut lower, mut upper, mut order) = (Sparse::default(), Sparse::default(), Vec::with_capacity(size));
        let mut rank_of_position = vec![usize::MAX; size];
        self.row_of_rank.clear();
        self.inverse_diagonal.clear();
        // The shortest column comes next, which makes little fill. Most have one entry, and skip the queue.
        let mut singles: Vec<usize> = (0..size).filter(|position| self.columns[*position].len() == 1).collect();
        let mut longer: Option<BinaryHeap<Reverse<(usize, usize)>>> = None;
        while order.len() < size {
            let waiting = (0..size).filter(|position| rank_of_position[*position] == usize::MAX);
            let queue = || waiting.map(|position| Reverse((self.columns[position].len(), position))).collect();
            let next = singles.pop().map(|position| Reverse((1, position)));
            let Some(Reverse((length, position))) = next.or_else(|| longer.get_or_insert_with(queue).pop()) else {
                return false;
            };
            if rank_of_position[position] != usize::MAX || length != self.columns[position].len() {
                continue;
            }
            let Some((row, pivot)) = self.choose_pivot(position) else { return false };
            rank_of_position[position] = order.len();
            order.push(basic[position]);
            self.row_of_rank.push(row);
            self.inverse_diagonal.push(pivot.recip());
            self.eliminate((row, position, pivot), &mut lower, &mut upper);
            for (changed, _) in upper.line(order.len() - 1) {
                match (self.columns[changed].len(), &mut longer) {
                    (1, _) => singles.push(changed),
                    (length, Some(longer)) => longer.push(Reverse((length, changed))),
                    (_, None) => {}
                }
            }
        }
        self.rank_of_row.resize(size, 0);
        self.row_of_rank.iter().enumerate().for_each(|(rank, row)| self.rank_of_row[*row] = rank);
        lower.rename(&self.rank_of_row);
        upper.rename(&rank_of_position);
        (self.lower_by_row, self.upper_by_column) = (lower.transposed(size), upper.transposed(size));
        (self.lower_by_column, self.upper_by_row, *basic) = (lower, upper, order);
        self.take_back_to(0);
        (self.update_effort, self.effort) = (0, self.effort + 30 * size);
        true
    }

    fn load(&mut self, matrix: &Sparse, basic: &[usize]) {
        self.rows.resize(basic.len(), Vec::new());
        self.columns.resize(basic.len(), Vec::new());
        self.rows.iter_mut().for_each(Vec::clear);
        for (position, column) in basic.iter().enumerate() {
            self.columns[position].clear();
            for (row, value) in matrix.line(*column) {
                self.rows[row].push((position, value));
                self.columns[position].push(row);
            }
        }
    }

    /// The shortest row among those with a large enough entry.
    fn choose_pivot(&self, position: usize) -> Option<(usize, f64)> {
        let entry = |row: &usize| self.rows[*row].iter().find(|(own, _)| *own == position).map(|own| (*row, own.1));
        let entries = self.columns[position].iter().filter_map(entry);
        let largest = entries.clone().map(|(_, value)| value.abs()).fold(0.0, f64::max);
        let stable = entries.filter(|(_, value)| value.abs() >= (STABLE * largest).max(SINGULAR));
        stable.min_by_key(|(row, _)| self.rows[*row].len())
    }

    /// Takes the pivot's row out, and multiples of it off the other rows of its column.
    fn eliminate(&mut self, (row, position, pivot): (usize, usize, f64), lower: &mut Sparse, upper: &mut Sparse) {
        upper.push_line(self.rows[row].iter().copied().filter(|(other, _)| *other != position));
        let pivot_row = upper.line(upper.lines() - 1);
        pivot_row.clone().for_each(|(other, _)| self.columns[other].retain(|own| *own != row));
        let others = std::mem::take(&mut self.columns[position]);
        lower.push_line(others.iter().filter(|other| **other != row).filter_map(|&other| {
            let entries = &mut self.rows[other];
            let multiple = entries.swap_remove(entries.iter().position(|(own, _)| *own == position)?).1 / pivot;
            for (column, value) in pivot_row.clone() {
                match entries.iter_mut().find(|(own, _)| *own == column) {
                    Some((_, own)) => *own -= multiple * value,
                    None => {
                        entries.push((column, -multiple * value));
                        self.columns[column].push(other);
                    }
                }
            }
            Some((other, multiple))
        }));
        self.columns[position] = others;
    }

    pub fn pivots(&self) -> usize {
        self.update_pivots.len()
    }

    pub fn take_back_to(&mut self, pivots: usize) {
        self.update_pivots.truncate(pivots);
        self.updates.truncate(pivots);
    }

    /// Notes that a column, which `solve` turned into `entries`, has taken over `position`.
    pub fn update(&mut self, position: usize, pivot: f64, entries: &[(usize, f64)]) {
        self.updates.push_line(entries.iter().copied().filter(|(other, _)| *other != position));
        self.update_pivots.push((position, pivot));
    }

    /// Multiplies by the inverse: from a column by rank, to its combination of the basis by position.
    pub fn solve(&mut self, vector: &mut Vector) {
        let mut effort = self.pivots();
        vector.sweep_up(|vector, at| effort += subtract(vector, &self.lower_by_column, at, at));
        vector.sweep_down(|vector, at| {
            vector.set(at, vector.get(at) * self.inverse_diagonal[at]);
            effort += subtract(vector, &self.upper_by_column, at, at);
        });
        for (update, &(position, pivot)) in self.update_pivots.iter().enumerate() {
            if vector.get(position) != 0.0 {
                vector.set(position, vector.get(position) / pivot);
                effort += subtract(vector, &self.updates, update, position);
            }
        }
        self.effort += effort;
    }

    /// Multiplies by the inverse's transpose: from weights by position, to prices by rank.
    pub fn solve_transposed(&mut self, vector: &mut Vector) {
        for (update, &(position, pivot)) in self.update_pivots.iter().enumerate().rev() {
            let others: f64 = self.updates.line(update).map(|(other, value)| value * vector.get(other)).sum();
            if others != 0.0 || vector.get(position) != 0.0 {
                vector.set(position, (vector.get(position) - others) / pivot);
            }
        }
        let in_updates = self.updates.nonzeros() / 3 + 2 * self.pivots();
        let mut effort = in_updates + self.inverse_diagonal.len() / 32;
        vector.sweep_up(|vector, at| {
            vector.set(at, vector.get(at) * self.inverse_diagonal[at]);
            effort += subtract(vector, &self.upper_by_row, at, at);
        });
        vector.sweep_down(|vector, at| effort += subtract(vector, &self.lower_by_row, at, at));
        (self.update_effort, self.effort) = (self.update_effort + in_updates, self.effort + effort);
    }
}

/// Takes a line of `matrix`, times the entry `at`, off the vector. Returns the effort.
#[inline]
fn subtract(vector: &mut Vector, matrix: &Sparse, line: usize, at: usize) -> usize {
    let (multiple, entries) = (vector.get(at), matrix.line(line));
    let effort = 2 + entries.len();
    entries.for_each(|(index, value)| vector.add(index, -multiple * value));
    effort
}
