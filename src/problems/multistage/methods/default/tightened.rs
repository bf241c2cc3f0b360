//! The echelon model for the solver, with the cuts that bind in its relaxation.

use super::Run;
use super::covers::Covers;
use super::skips::Skips;
use crate::algorithms::cut_loop::tighten;
use crate::mip::{Name, Row, column};
use crate::planning::MethodError;
use crate::problems::multistage::formulations::{Formulated, Setting, echelon_within_capacity};

/// Covers across levels and skipped setups wait until no more than one cell in this many lacks a plain cover. Sooner, they
/// would only slow the simplex down.
const FEW_COVERS: usize = 10;
/// From then on, rounds end when this many together have raised the bound by less than this share.
const LAST_ROUNDS: usize = 3;
const LEAST_RISE: f64 = 2e-4;

pub struct Tightened {
    pub formulated: Formulated,
    /// The price of each slot's time in the relaxation, if that was solved.
    pub slot_prices: Option<Vec<f64>>,
}

/// Also proves the relaxation's bound. `relaxed` has another relaxation's value for each setup, or is empty.
pub fn tightened(search: &mut Run<'_>, setting: &Setting, relaxed: &[f64]) -> Result<Tightened, MethodError> {
    let (mut formulated, mut bounds) = (echelon_within_capacity(setting), Vec::<f64>::new());
    let first_covers = covers_at(setting, &formulated, relaxed);
    formulated.model.rows.extend(first_covers);
    let separate = |values: &[f64], bound: f64| {
        let mut cuts = Covers::new(setting, &formulated, values, !bounds.is_empty()).violated();
        if bounds.is_empty() && FEW_COVERS * cuts.len() > setting.window.cells().count() {
            return cuts;
        }
        let earlier = bounds.len().checked_sub(LAST_ROUNDS).map_or(f64::NEG_INFINITY, |round| bounds[round]);
        bounds.push(bound);
        if bound - earlier < LEAST_RISE * bound.abs() {
            return Vec::new();
        }
        cuts.extend(Skips::new(setting, &formulated, values).violated());
        cuts
    };
    let relaxation = tighten(search, &formulated.model, separate)?;
    relaxation.bound.inspect(|bound| search.prove(*bound));
    let priced = formulated.model.rows.iter().zip(&relaxation.duals);
    let of_slots = priced.filter(|(row, _)| matches!(row.name, Name::Indexed { family: "capacity", .. }));
    let slot_prices = relaxation.bound.map(|_| of_slots.map(|(_, dual)| (-dual).max(0.0)).collect());
    formulated.model.rows.extend(relaxation.cuts);
    Ok(Tightened { formulated, slot_prices })
}

/// The covers that these setups call for. Most of them bind in the end, and rounds would find them far more slowly.
fn covers_at(setting: &Setting, formulated: &Formulated, relaxed: &[f64]) -> Vec<Row> {
    let mut values = vec![0.0; formulated.model.columns.len()];
    for (setup, level) in formulated.setup.values().iter().flatten().zip(relaxed) {
        values[column(*setup)] = *level;
    }
    if relaxed.is_empty() { Vec::new() } else { Covers::new(setting, formulated, &values, false).violated() }
}
