//! The choice of a pivot in the dual and the primal method, and its execution.

use super::{FEASIBLE, NOT_BASIC, OPTIMAL, Simplex, TEMPTING, Variable, change};

const LEAST_PIVOT: f64 = 1e-7;
/// The leaving variable is the worst among this many of the latest suspects.
const SUSPECTS_SEEN: usize = 200;

impl Simplex {
    pub(super) fn worst_suspect(&mut self) -> Option<usize> {
        let (mut worst, mut largest, mut seen) = (None, 0.0, 0);
        for place in (0..self.suspects.len()).rev() {
            let own = &self.variables[self.suspects[place]];
            let excess = own.excess().abs();
            if excess <= FEASIBLE {
                self.suspects.swap_remove(place);
                continue;
            }
            let urgency = excess * excess / f64::from(own.weight);
            if urgency > largest {
                (worst, largest) = (Some(self.suspects[place]), urgency);
            }
            seen += 1;
            if seen == SUSPECTS_SEEN {
                break;
            }
        }
        self.factor.effort += seen;
        worst
    }

    /// Moves `leaving` to its bound and out of the basis. False if that is impossible within the limit.
    pub(super) fn dual_pivot(&mut self, leaving: usize, limit: f64) -> bool {
        let (position, excess) = (self.variables[leaving].position, self.variables[leaving].excess());
        self.solve_row(position, excess.signum());
        let Some((entering, in_row)) = self.choose_entering() else { return false };
        let price_step = (self.variables[entering].reduced_cost / in_row).max(0.0);
        self.objective += price_step * excess.abs();
        if self.objective > limit {
            return false;
        }
        self.solve_column_of(entering);
        self.exchange(entering, position, excess, price_step)
    }

    pub(super) fn most_tempting(&mut self) -> Option<usize> {
        let temptation = |column: &usize| self.variables[*column].temptation();
        self.factor.effort += self.tempting.len();
        self.tempting.retain(|column| temptation(column) > TEMPTING);
        self.tempting.iter().max_by(|one, other| temptation(one).total_cmp(&temptation(other))).copied()
    }

    /// Moves `entering` until it or a basic variable meets a bound. False if none ever does.
    pub(super) fn primal_pivot(&mut self, entering: usize) -> bool {
        self.solve_column_of(entering);
        let Variable { lower, upper, reduced_cost, .. } = self.variables[entering];
        let direction = -reduced_cost.signum();
        // How far each basic variable lets it go, and how fast that variable moves.
        let blocking = self.column.iter().filter(|(_, entry)| entry.abs() > LEAST_PIVOT).map(|&(position, entry)| {
            let own = &self.variables[self.basic[position]];
            let room = if direction * entry > 0.0 { own.value - own.lower } else { own.upper - own.value };
            (room.max(0.0) / entry.abs(), entry, position)
        });
        let longest =
            blocking.clone().map(|(step, entry, _)| step + 0.1 * FEASIBLE / entry.abs()).fold(f64::INFINITY, f64::min);
        if upper - lower <= longest {
            let step = direction * (upper - lower);
            if step.is_finite() {
                self.move_basis(step);
                change(&mut self.variables, &mut self.undo, entering).value = if step > 0.0 { upper } else { lower };
                self.objective += reduced_cost * step;
            }
            return step.is_finite();
        }
        let first =
            blocking.filter(|(step, ..)| *step <= longest).max_by(|one, other| one.1.abs().total_cmp(&other.1.abs()));
        let Some((step, pivot, position)) = first else { return false };
        let excess = direction * step * pivot;
        self.solve_row(position, excess.signum());
        self.objective += reduced_cost * direction * step;
        let is_sound = self.exchange(entering, position, excess, reduced_cost / (pivot * excess.signum()));
        self.tempting.extend(self.row.iter().map(|(column, _)| *column));
        is_sound
    }

    fn solve_column_of(&mut self, column: usize) {
        self.by_column.line(column).for_each(|(row, entry)| self.vector.add(self.factor.rank_of_row[row], entry));
        self.solve_column();
    }

    /// Lets `entering` take over `position`, whose variable falls by `excess` to a bound. The solved row and column are
    /// theirs. False if these disagree on the entry that they share.
    fn exchange(&mut self, entering: usize, position: usize, excess: f64, price_step: f64) -> bool {
        let entry =
            |line: &[(usize, f64)], index: usize| line.iter().find(|own| own.0 == index).map_or(0.0, |own| own.1);
        let (leaving, pivot) = (self.basic[position], entry(&self.column, position));
        if pivot == 0.0 || (pivot * excess.signum() - entry(&self.row, entering)).abs() > 1e-6 * pivot.abs() {
            return false;
        }
        for &(column, entry) in &self.row {
            change(&mut self.variables, &mut self.undo, column).reduced_cost -= price_step * entry;
        }
        self.move_basis(excess / pivot);
        let weight = self.variables[leaving].weight / (pivot * pivot) as f32;
        for &(other, entry) in &self.column {
            let own = &mut self.variables[self.basic[other]].weight;
            *own = own.max(weight * (entry * entry) as f32).min(1e12);
        }
        let left = &mut self.variables[leaving];
        let bound =
            if (left.value - left.lower).abs() <= (left.value - left.upper).abs() { left.lower } else { left.upper };
        (left.position, left.value, left.reduced_cost) = (NOT_BASIC, bound, -price_step * excess.signum());
        let entered = &mut self.variables[entering];
        (entered.position, entered.value, entered.reduced_cost) = (position, entered.value + excess / pivot, 0.0);
        entered.weight = weight.clamp(1.0, 1e12);
        self.basic[position] = entering;
        self.suspects.push(entering);
        self.factor.update(position, pivot, &self.column);
        true
    }

    /// How fast each variable outside the basis takes away the excess, of this sign, of the one at `position`.
    fn solve_row(&mut self, position: usize, sign: f64) {
        self.vector.add(position, sign);
        self.factor.solve_transposed(&mut self.vector);
        self.row.clear();
        self.vector.drain(|rank, weight| {
            for (column, entry) in self.by_row.line(self.factor.row_of_rank[rank]) {
                if self.row_sums[column] == 0.0 {
                    self.row.push((column, 0.0));
                }
                self.row_sums[column] += weight * entry;
            }
        });
        self.factor.effort += 20 + 3 * self.row.len();
        self.row.retain_mut(|(column, entry)| {
            *entry = std::mem::take(&mut self.row_sums[*column]);
            entry.abs() > 1e-11 && self.variables[*column].position == NOT_BASIC
        });
    }

    /// Harris's ratio test: of the variables that are nearly the cheapest way, the one with the largest entry.
    fn choose_entering(&self) -> Option<(usize, f64)> {
        let can_help = |(column, entry): &&(usize, f64)| {
            let own = &self.variables[*column];
            (*entry > LEAST_PIVOT && own.value < own.upper) || (*entry < -LEAST_PIVOT && own.value > own.lower)
        };
        let ratio = |(column, entry): &(usize, f64)| (self.variables[*column].reduced_cost / entry).max(0.0);
        let helpers = || self.row.iter().filter(can_help);
        let longest = helpers().map(|own| ratio(own) + OPTIMAL / own.1.abs()).fold(f64::INFINITY, f64::min);
        helpers()
            .filter(|own| ratio(own) <= longest)
            .max_by(|one, other| one.1.abs().total_cmp(&other.1.abs()))
            .copied()
    }
}
