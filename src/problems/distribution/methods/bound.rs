//! A bound from one family at a time.
//!
//! The strengthened model's relaxation is tight but slow to solve whole, because the shared limits
//! couple every family's lots. Priced, those limits leave small problems that solve at once.

use super::Run;
use super::blocks::{self, Block, Prices};
use crate::mip::{LiveLp, LpOutcome, Model, column};
use crate::planning::MethodError;
use crate::problems::distribution::formulations::{Built, Role, served_covers};
use std::collections::HashMap;

pub struct Lagrangian<'b> {
    built: &'b Built,
    families: Vec<Block>,
    best: f64,
}

impl<'b> Lagrangian<'b> {
    /// `relaxed` solves the plain relaxation.
    pub fn new(search: &Run<'_>, built: &'b Built, relaxed: &[f64]) -> Self {
        let cuts = served_covers(search.instance, built, relaxed);
        let families = blocks::split(&built.model, &cuts, &[Role::Own, Role::Setup, Role::Strengthening], |_| true);
        Self { built, families, best: f64::NEG_INFINITY }
    }

    /// Proves the bound that holds for any prices that are not negative, unless the search ends first.
    pub fn prove(&mut self, search: &mut Run<'_>, prices: &Prices) -> Result<(), MethodError> {
        let (model, mut bound) = (&self.built.model, self.built.model.offset);
        let mut costs = vec![0.0; model.columns.len()];
        for (row, price) in model.rows.iter().zip(prices).filter(|(_, price)| **price > 0.0) {
            bound -= price * row.upper;
            row.terms.iter().for_each(|(column, coefficient)| costs[*column] += price * coefficient);
        }
        // These binaries are the only columns of the shared rows that are in no block.
        let orderings = self.built.flow.ordering.values().iter().flatten();
        bound += orderings.map(|ordering| costs[column(*ordering)].min(0.0)).sum::<f64>();
        for family in &self.families {
            if search.finished() {
                return Ok(());
            }
            let outcome = search.solver.solve(&family.priced(prices).relaxed(), &search.solve_options(None))?;
            let Some(part) = outcome.bound else { return Ok(()) };
            bound += part;
        }
        self.best = self.best.max(bound);
        search.prove(bound);
        search.record("lagrangian_bound", self.best);
        Ok(())
    }

    /// `prices`, but those of the order limits from the relaxation of `lots`, which knows what setups cost.
    pub fn with_order_prices(&self, search: &Run<'_>, prices: &Prices, lots: &Model) -> Result<Vec<f64>, MethodError> {
        let (mut lp, mut prices) = (LiveLp::new(search.solver, lots)?, prices.to_vec());
        if let LpOutcome::Optimal(_) = lp.solve(search.remaining())? {
            let limits = lots.rows.iter().zip(lp.duals()).filter(|(row, _)| blocks::is_shared(row));
            let duals: HashMap<String, f64> = limits.map(|(row, dual)| (row.name.to_string(), dual)).collect();
            for (row, price) in self.built.model.rows.iter().zip(&mut prices).filter(|(row, _)| blocks::is_shared(row))
            {
                *price = duals.get(&row.name.to_string()).map_or(*price, |dual| (-dual).max(0.0));
            }
        }
        Ok(prices)
    }
}
