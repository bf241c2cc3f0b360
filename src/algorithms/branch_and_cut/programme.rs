//! The linear programme of one node, solved by the dual simplex method with steepest edges. Rows come and go, and a copy
//! goes on from where its original stands.

use crate::algorithms::inverse::{DUST, Inverse};
use crate::algorithms::sparse::Sparse;
use crate::mip::{Column, Row};
use std::rc::Rc;
use std::time::Instant;

const FEASIBLE: f64 = 1e-7;
const OPTIMAL: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
/// Costs that are up to this share lower spare the method the ties in which it could circle. A cost of 0 rises a little.
const SCATTER: f64 = 1e-5;
const SCATTER_OF_ZERO: f64 = 1e-7;
/// Rounding builds up in the inverse, so it is renewed after this many pivots.
const PIVOTS_AN_INVERSE: usize = 1500;
const WORK_AN_ENTRY: f64 = 3.5e-10;
/// The effort of an entry of a sparse row, and of a pass over one variable.
const SPARSE_EFFORT: usize = 4;

/// A column, or the activity of a row.
#[derive(Clone, Copy)]
struct Variable {
    lower: f64,
    upper: f64,
    value: f64,
    reduced_cost: f64,
    position: Option<u32>,
}

impl Variable {
    /// How far it lies above its upper bound, or, as a negative number, below its lower one.
    fn excess(&self) -> f64 {
        self.value - self.value.max(self.lower).min(self.upper)
    }
}

#[derive(Clone)]
pub struct KeptRow {
    pub row: Rc<Row>,
    /// A cut leaves once it is slack.
    pub is_cut: bool,
}

/// All that is needed to go on later.
#[derive(Clone)]
pub struct Snapshot {
    pub rows: Vec<KeptRow>,
    is_basic: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solved {
    Optimal,
    /// At the limit of cost or of pivots.
    Stopped,
    OutOfTime,
    /// Infeasible, or beyond this method's precision.
    Refused,
}

#[derive(Clone)]
pub struct Programme<'c> {
    /// All have finite bounds.
    columns: &'c [Column],
    rows: Vec<KeptRow>,
    by_column: Option<Rc<Sparse>>,
    /// The columns and then the rows. Each row less its activity is 0.
    variables: Vec<Variable>,
    basic: Vec<usize>,
    inverse: Inverse,
    objective: f64,
    /// Since the inverse was renewed.
    pivots: usize,
}

fn scattered_cost(columns: &[Column], column: usize) -> f64 {
    let (cost, scatter) = (columns[column].cost, (column as f64 * std::f64::consts::SQRT_2).fract());
    if cost == 0.0 { SCATTER_OF_ZERO * (1.0 + scatter) } else { cost - SCATTER * scatter * cost.abs() }
}

impl Snapshot {
    /// With every row's activity basic.
    pub fn fresh(columns: usize, rows: Vec<KeptRow>) -> Self {
        Self { is_basic: (0..columns + rows.len()).map(|variable| variable >= columns).collect(), rows }
    }
}

impl<'c> Programme<'c> {
    pub fn resume(columns: &'c [Column], snapshot: &Snapshot) -> Self {
        let variable = |own: &Column| Variable {
            lower: own.lower,
            upper: own.upper,
            value: 0.0,
            reduced_cost: 0.0,
            position: None,
        };
        let (variables, inverse) = (columns.iter().map(variable).collect(), Inverse::default());
        let mut programme = Self {
            columns,
            rows: Vec::new(),
            by_column: None,
            variables,
            basic: Vec::new(),
            inverse,
            objective: 0.0,
            pivots: 0,
        };
        programme.add_rows(snapshot.rows.clone());
        programme.enter_basis(&snapshot.is_basic);
        programme.compute_prices();
        programme.compute_values();
        programme
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            rows: self.rows.clone(),
            is_basic: self.variables.iter().map(|own| own.position.is_some()).collect(),
        }
    }

    /// From the basis of activities, the shortest columns first. One that depends on the others stays out.
    fn enter_basis(&mut self, is_basic: &[bool]) {
        let (by_column, first_row) = (self.by_column(), self.columns.len());
        let mut entering: Vec<usize> = (0..first_row).filter(|column| is_basic[*column]).collect();
        entering.sort_by_key(|column| by_column.line(*column).len());
        for column in entering {
            let solved = self.solve_column(column);
            let leaving = (0..self.basic.len()).filter(|position| !is_basic[self.basic[*position]]);
            let largest = leaving.max_by(|one, other| solved[*one].abs().total_cmp(&solved[*other].abs()));
            if let Some(position) = largest.filter(|position| solved[*position].abs() > LEAST_PIVOT) {
                self.exchange(column, position, &solved);
            }
        }
    }

    /// Also puts each variable outside the basis at the bound that its reduced cost favours.
    fn compute_prices(&mut self) {
        let mut prices = vec![0.0; self.rows.len()];
        for (position, &column) in self.basic.iter().enumerate().filter(|(_, own)| **own < self.columns.len()) {
            let cost = scattered_cost(self.columns, column);
            prices.iter_mut().zip(self.inverse.row(position)).for_each(|(price, entry)| *price += cost * entry);
        }
        let by_column = self.by_column();
        let of_columns =
            by_column.products(&prices).enumerate().map(|(column, price)| scattered_cost(self.columns, column) - price);
        for (own, reduced_cost) in self.variables.iter_mut().zip(of_columns.chain(prices.iter().copied())) {
            let is_high = own.lower.is_infinite() || (reduced_cost < -100.0 * OPTIMAL && own.upper.is_finite());
            (own.value, own.reduced_cost) = match own.position {
                Some(_) => (0.0, 0.0),
                None if own.lower == own.upper => (own.lower, reduced_cost),
                None if is_high => (own.upper, reduced_cost.min(0.0)),
                None => (own.lower, reduced_cost.max(0.0)),
            };
        }
    }

    /// Of the basic variables, which are 0 until now.
    fn compute_values(&mut self) {
        let values = self.values();
        let activities = &self.variables[values.len()..];
        let missing: Vec<f64> = self
            .rows
            .iter()
            .zip(activities)
            .map(|(own, activity)| activity.value - own.row.activity(&values))
            .collect();
        for (position, variable) in self.basic.iter().enumerate() {
            self.variables[*variable].value =
                self.inverse.row(position).iter().zip(&missing).map(|(entry, own)| entry * own).sum();
        }
        self.objective =
            (0..values.len()).map(|column| scattered_cost(self.columns, column) * self.variables[column].value).sum();
    }

    fn by_column(&mut self) -> Rc<Sparse> {
        let transposed = || {
            let mut by_row = Sparse::default();
            self.rows.iter().for_each(|own| by_row.push_line(own.row.terms.iter().copied()));
            self.inverse.effort += 4 * SPARSE_EFFORT * by_row.nonzeros();
            Rc::new(by_row.transposed(self.columns.len()))
        };
        Rc::clone(self.by_column.get_or_insert_with(transposed))
    }

    pub fn add_rows(&mut self, rows: Vec<KeptRow>) {
        self.inverse.reserve(self.rows.len() + rows.len());
        for kept in rows {
            let terms = kept.row.terms.iter().map(|(column, entry)| (self.variables[*column], *entry));
            self.inverse.push(terms.clone().filter_map(|(own, entry)| Some((own.position? as usize, entry))));
            let (value, position) = (terms.map(|(own, entry)| entry * own.value).sum(), Some(self.basic.len() as u32));
            self.basic.push(self.variables.len());
            self.variables.push(Variable {
                lower: kept.row.lower,
                upper: kept.row.upper,
                value,
                reduced_cost: 0.0,
                position,
            });
            self.rows.push(kept);
        }
        self.by_column = None;
    }

    pub fn drop_slack_cuts(&mut self) {
        for row in (0..self.rows.len()).rev() {
            let (variable, own) = (self.columns.len() + row, self.variables[self.columns.len() + row]);
            let Some(position) = own.position.filter(|_| self.rows[row].is_cut) else { continue };
            self.inverse.swap_remove(position as usize, row);
            self.basic.swap_remove(position as usize);
            self.basic.get(position as usize).inspect(|moved| self.variables[**moved].position = Some(position));
            self.rows.swap_remove(row);
            self.variables.swap_remove(variable);
            self.variables
                .get(variable)
                .and_then(|moved| moved.position)
                .inspect(|own| self.basic[*own as usize] = variable);
        }
        self.by_column = None;
    }

    pub fn values(&self) -> Vec<f64> {
        self.variables[..self.columns.len()].iter().map(|own| own.value).collect()
    }

    /// It rises towards the optimum, but proves nothing.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The Lagrangian bound at the rows' present prices, which holds at any prices (Neumaier and Shcherbina, 2004).
    pub fn proven_bound(&self) -> f64 {
        let (mut costs, mut bound): (Vec<f64>, f64) = (self.columns.iter().map(|own| own.cost).collect(), 0.0);
        for (KeptRow { row, .. }, activity) in self.rows.iter().zip(&self.variables[self.columns.len()..]) {
            let price = activity.reduced_cost;
            let side = if price > 0.0 { row.lower } else { row.upper };
            if price != 0.0 && side.is_finite() {
                bound += price * side;
                row.terms.iter().for_each(|(column, entry)| costs[*column] -= price * entry);
            }
        }
        bound + self.columns.iter().zip(costs).map(|(own, cost)| (cost * own.lower).min(cost * own.upper)).sum::<f64>()
    }

    /// The work since this was last asked.
    pub fn take_work(&mut self) -> f64 {
        WORK_AN_ENTRY * std::mem::take(&mut self.inverse.effort) as f64
    }

    pub fn solve(&mut self, limit: f64, most_pivots: usize, ends: Instant) -> Solved {
        for _ in 0..most_pivots {
            if self.objective > limit {
                break;
            }
            let Some(position) = self.steepest_edge() else { return Solved::Optimal };
            if Instant::now() >= ends {
                return Solved::OutOfTime;
            }
            if self.pivots >= PIVOTS_AN_INVERSE || !self.pivot(position) {
                if self.pivots == 0 {
                    return Solved::Refused;
                }
                let effort = self.inverse.effort;
                *self = Self::resume(self.columns, &self.snapshot());
                self.inverse.effort += effort;
            }
        }
        Solved::Stopped
    }

    fn steepest_edge(&self) -> Option<usize> {
        let (mut steepest, mut best) = (None, 0.0);
        for (position, (variable, length)) in self.basic.iter().zip(&self.inverse.squared_lengths).enumerate() {
            let excess = self.variables[*variable].excess();
            if excess.abs() > FEASIBLE && excess * excess > best * length {
                (steepest, best) = (Some(position), excess * excess / length);
            }
        }
        steepest
    }

    /// Moves the variable at `position` to its bound and out of the basis. False if that fails.
    fn pivot(&mut self, position: usize) -> bool {
        let (leaving, excess) = (self.basic[position], self.variables[self.basic[position]].excess());
        let rates = self.rates(position, excess.signum());
        let Some(entering) = self.choose_entering(&rates) else { return false };
        let solved = self.solve_column(entering);
        let pivot = solved[position];
        if (pivot * excess.signum() - rates[entering]).abs() > 1e-6 * pivot.abs() {
            return false;
        }
        let price_step = (self.variables[entering].reduced_cost / rates[entering]).max(0.0);
        self.variables.iter_mut().zip(&rates).for_each(|(own, rate)| own.reduced_cost -= price_step * rate);
        self.objective += price_step * excess.abs();
        for (variable, entry) in self.basic.iter().zip(&solved) {
            let own = &mut self.variables[*variable];
            (own.value, own.reduced_cost) = (own.value - excess / pivot * entry, 0.0);
        }
        let left = &mut self.variables[leaving];
        (left.value, left.reduced_cost) =
            (if excess > 0.0 { left.upper } else { left.lower }, -price_step * excess.signum());
        let entered = &mut self.variables[entering];
        (entered.value, entered.reduced_cost) = (entered.value + excess / pivot, 0.0);
        self.exchange(entering, position, &solved);
        self.pivots += 1;
        true
    }

    /// How fast each variable takes away the excess, of this sign, of the one at `position`.
    fn rates(&mut self, position: usize, sign: f64) -> Vec<f64> {
        let (mut rates, mut effort) = (vec![0.0; self.variables.len()], 4 * self.variables.len());
        for (row, weight) in self.inverse.row(position).iter().enumerate().filter(|(_, weight)| weight.abs() > DUST) {
            let (terms, weight) = (&self.rows[row].row.terms, sign * weight);
            terms.iter().for_each(|(column, entry)| rates[*column] += weight * entry);
            rates[self.columns.len() + row] = -weight;
            effort += terms.len();
        }
        self.inverse.effort += SPARSE_EFFORT * effort;
        rates
    }

    /// Harris's ratio test: of the variables that are nearly the cheapest way, the one with the largest rate.
    fn choose_entering(&self, rates: &[f64]) -> Option<usize> {
        let (mut longest, mut helpers) = (f64::INFINITY, Vec::new());
        for (variable, (own, rate)) in self.variables.iter().zip(rates).enumerate() {
            // Most variables fail this first test, which a processor can foresee.
            if own.reduced_cost.abs() <= longest * rate.abs() + 1e-5 && own.position.is_none() {
                let can_help =
                    (*rate > LEAST_PIVOT && own.value < own.upper) || (*rate < -LEAST_PIVOT && own.value > own.lower);
                if can_help {
                    let ratio = (own.reduced_cost / rate).max(0.0);
                    longest = longest.min(ratio + OPTIMAL / rate.abs());
                    helpers.push((variable, ratio));
                }
            }
        }
        let cheapest = helpers.into_iter().filter(|(_, ratio)| *ratio <= longest).map(|(variable, _)| variable);
        cheapest.max_by(|one, other| rates[*one].abs().total_cmp(&rates[*other].abs()))
    }

    fn solve_column(&mut self, variable: usize) -> Vec<f64> {
        let column: Vec<(usize, f64)> = match variable.checked_sub(self.columns.len()) {
            Some(row) => vec![(row, -1.0)],
            None => self.by_column().line(variable).collect(),
        };
        self.inverse.solve(&column)
    }

    fn exchange(&mut self, entering: usize, position: usize, solved: &[f64]) {
        self.inverse.exchange(position, solved);
        let leaving = std::mem::replace(&mut self.basic[position], entering);
        (self.variables[leaving].position, self.variables[entering].position) = (None, Some(position as u32));
    }
}
