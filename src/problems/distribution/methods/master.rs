//! The linear programme over all families, which prices the shared limits and sets the quantities.

use super::Run;
use crate::mip::{LiveLp, LpOutcome, LpSolution, Model, column};
use crate::planning::MethodError;
use crate::problems::distribution::formulations::{Built, Role};

/// Holding at a producing centre is this much cheaper here, so that of equal plans the one that ships
/// latest wins, which leaves lot sizing the most room. Lower costs keep the relaxation's value a bound.
const LATE_SHIPPING_REBATE: f64 = 1e-3;

/// Nothing if the programme is infeasible or the search is over.
type Solved = Result<Option<LpSolution>, MethodError>;

pub struct Master<'b> {
    built: &'b Built,
    lp: LiveLp,
    /// Where the programme's rows are in the whole model.
    rows: Vec<usize>,
}

impl<'b> Master<'b> {
    /// Leaves out the rows that would make each solve many times slower.
    pub fn new(search: &Run<'_>, built: &'b Built) -> Result<Self, MethodError> {
        let whole = &built.model;
        let is_light = |row: &usize| !matches!(Role::of(&whole.rows[*row]), Role::Strengthening | Role::Branching);
        let rows: Vec<usize> = (0..whole.rows.len()).filter(is_light).collect();
        let kept = rows.iter().map(|row| whole.rows[*row].clone()).collect();
        let mut model = Model { columns: whole.columns.clone(), rows: kept, ..*whole };
        for (_, stock) in built.flow.stock.iter().filter(|(key, _)| search.instance.centre[key.1].produces) {
            model.columns[column(*stock)].cost *= 1.0 - LATE_SHIPPING_REBATE;
        }
        Ok(Self { built, lp: LiveLp::new(search.solver, &model)?, rows })
    }

    pub fn solve(&mut self, search: &mut Run<'_>) -> Solved {
        if search.finished() {
            return Ok(None);
        }
        let LpOutcome::Optimal(solution) = self.lp.solve(search.remaining())? else { return Ok(None) };
        // With every fractional setup paid in full this is a plan, unless it misses a minimum.
        let _ = search.offer(self.built.flow.decode(search.instance, &solution.values, 0.0));
        Ok(Some(solution))
    }

    /// From the last solve, for each row of the whole model.
    pub fn prices(&self) -> Vec<f64> {
        let mut prices = vec![0.0; self.built.model.rows.len()];
        for (row, dual) in self.rows.iter().zip(self.lp.duals()) {
            if super::blocks::is_shared(&self.built.model.rows[*row]) {
                prices[*row] = (-dual).max(0.0);
            }
        }
        prices
    }

    /// The best quantities for these values of the setups and orders, whatever the loads' minima.
    pub fn with_setups(&mut self, search: &mut Run<'_>, decisions: impl Iterator<Item = (usize, f64)>) -> Solved {
        for (column, value) in decisions {
            self.lp.set_bounds(column, value, value)?;
        }
        self.built.loads.iter().try_for_each(|load| self.lp.set_bounds(column(load.size), 0.0, f64::INFINITY))?;
        self.solve(search)
    }

    /// The best quantities for the loads that `values` sends.
    pub fn with_loads(&mut self, search: &mut Run<'_>, values: &[f64]) -> Solved {
        for load in &self.built.loads {
            let sent = load.is_sent(values[column(load.size)]);
            let (lower, upper) = load.range(sent);
            self.lp.set_bounds(column(load.size), lower, upper)?;
            self.lp.set_bounds(column(load.sent), sent.into(), sent.into())?;
        }
        self.solve(search)
    }
}
