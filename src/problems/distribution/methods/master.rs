//! The linear programme over all families, which prices the shared limits and sets the quantities.

use crate::mip::{LiveLp, LpOutcome, LpSolution, Model, column};
use crate::problems::distribution::Distribution;
use crate::problems::distribution::formulations::{Built, Load, Role};
use crate::problems::{MethodError, Search};

const TOLERANCE: f64 = 1e-7;
/// A short load is raised from this share of its minimum up: what it adds serves later periods.
const WORTH_RAISING: f64 = 0.3;

type Run<'a> = Search<'a, Distribution>;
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
        let model = Model { columns: whole.columns.clone(), rows: kept, ..*whole };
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

    /// The best quantities for the setups in `values`.
    pub fn with_setups(&mut self, search: &mut Run<'_>, values: &[f64]) -> Solved {
        for setup in self.built.flow.setup.values().iter().flatten().map(|setup| column(*setup)) {
            self.lp.set_bounds(setup, values[setup].round(), values[setup].round())?;
        }
        self.solve(search)
    }

    /// Decides in which periods each centre produces at all. A short order goes the cheaper way.
    pub fn round_orders(&mut self, search: &mut Run<'_>, mut solution: LpSolution) -> Solved {
        let (instance, flow) = (search.instance, &self.built.flow);
        for ((centre, period), ordering) in flow.ordering.iter() {
            let Some(ordering) = ordering.map(column) else { continue };
            let lots = instance.skus.all().filter_map(|sku| flow.make[(sku, centre, period)]);
            let order: f64 = lots.map(|make| solution.values[column(make)]).sum();
            let mut produces = f64::from(order > TOLERANCE);
            if is_short(order, instance.centre[centre].minimum_order[period.0]) {
                let mut choices = Vec::new();
                for choice in [0.0, 1.0] {
                    self.lp.set_bounds(ordering, choice, choice)?;
                    choices.extend(self.solve(search)?.map(|solution| (choice, solution)));
                }
                let cheaper = choices.into_iter().min_by(|one, other| one.1.objective.total_cmp(&other.1.objective));
                let Some(cheaper) = cheaper else { return Ok(None) };
                (produces, solution) = cheaper;
            }
            self.lp.set_bounds(ordering, produces, produces)?;
            solution.values[ordering] = produces;
        }
        Ok(Some(solution))
    }

    /// Raises short loads to their minimum or cancels them, earliest first, until none is short.
    pub fn round_loads(&mut self, search: &mut Run<'_>, mut solution: LpSolution) -> Solved {
        let (loads, mut raised) = (&self.built.loads, Vec::<&Load>::new());
        loop {
            let filled = |load: &Load| solution.values[column(load.size)] / load.minimum;
            let is_open = |load: &&Load| is_short(solution.values[column(load.size)], load.minimum);
            let mut short: Vec<&Load> = loads.iter().filter(is_open).collect();
            let Some(earliest) = short.iter().map(|load| load.period).min() else { break };
            short.retain(|load| load.period == earliest);
            short.sort_by(|one, other| filled(other).total_cmp(&filled(one)));
            let earlier = raised.len();
            for load in short {
                if filled(load) >= WORTH_RAISING && load.minimum <= load.ceiling {
                    self.lp.set_bounds(column(load.size), load.minimum, f64::INFINITY)?;
                    raised.push(load);
                } else {
                    self.lp.set_bounds(column(load.size), 0.0, 0.0)?;
                }
            }
            // Capacity or stock may not allow them all. Shipping less is always possible.
            let mut step = (raised.len() - earlier).div_ceil(4).max(1);
            solution = loop {
                match self.solve(search)? {
                    Some(solution) => break solution,
                    None if raised.is_empty() => return Ok(None),
                    None if raised.len() < earlier => step *= 2,
                    None => {}
                }
                let mut cancelled = raised.drain(raised.len().saturating_sub(step)..);
                cancelled.try_for_each(|load| self.lp.set_bounds(column(load.size), 0.0, 0.0))?;
            };
        }
        for load in loads {
            solution.values[column(load.sent)] = f64::from(solution.values[column(load.size)] > TOLERANCE);
        }
        Ok(Some(solution))
    }
}

fn is_short(quantity: f64, minimum: f64) -> bool {
    quantity > TOLERANCE && quantity < minimum * (1.0 - TOLERANCE) - TOLERANCE
}
