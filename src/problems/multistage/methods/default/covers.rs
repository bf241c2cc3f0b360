//! The echelon model with the cuts that make it as strong as the facility-location one, at a third of its size.
//!
//! What a component has made beyond its net requirements before a step covers those from that step on, up to its next
//! setup. In echelon stock that is a short row, which keeps the simplex fast.

use super::Run;
use crate::algorithms::cut_loop::tighten;
use crate::mip::{Name, Row, column};
use crate::planning::MethodError;
use crate::problems::multistage::formulations::{Formulated, Setting, echelon_within_capacity};
use crate::problems::multistage::instance::Component;
use good_lp::{Expression, constraint};

/// A cut must be violated by this share of the requirements that it covers.
const LEAST_VIOLATION: f64 = 1e-4;

pub struct Covered {
    pub formulated: Formulated,
    /// The price of each slot's time in the relaxation, if that was solved.
    pub slot_prices: Option<Vec<f64>>,
}

/// Proves the relaxation's bound, and keeps the cuts that bind there.
pub fn cover(search: &mut Run<'_>, setting: &Setting) -> Result<Covered, MethodError> {
    let (mut formulated, cells) = (echelon_within_capacity(setting), || setting.window.cells());
    let separate =
        |values: &[f64], _| cells().filter_map(|cell| violated(setting, &formulated, cell, values)).collect();
    let tightened = tighten(search, &formulated.model, separate)?;
    tightened.bound.inspect(|bound| search.prove(*bound));
    let priced = formulated.model.rows.iter().zip(&tightened.duals);
    let of_slots = priced.filter(|(row, _)| matches!(row.name, Name::Indexed { family: "capacity", .. }));
    let slot_prices = tightened.bound.map(|_| of_slots.map(|(_, dual)| (-dual).max(0.0)).collect());
    formulated.model.rows.extend(tightened.cuts);
    Ok(Covered { formulated, slot_prices })
}

/// The most violated of the cuts that start at a component's step.
fn violated(setting: &Setting, formulated: &Formulated, cell: (Component, usize), values: &[f64]) -> Option<Row> {
    let (Setting { requirements, echelon, .. }, (component, first)) = (setting, cell);
    let (net, setups) = (&requirements.net[component], &formulated.setup[component]);
    let stock = first.checked_sub(1).map(|before| formulated.stock[component][before]);
    let least_stock = first.checked_sub(1).map_or(0.0, |before| echelon.least_stock(requirements, component, before));
    let ahead = stock.map_or(0.0, |stock| values[column(stock)]) - least_stock;
    let (mut set_up, mut uncovered, mut end) = (0.0, 0.0, first);
    while end < net.len() && set_up + values[column(setups[end])] < 1.0 {
        set_up += values[column(setups[end])];
        uncovered += net[end] * (1.0 - set_up);
        end += 1;
    }
    let needed_from = |step: usize| net[step..end].iter().sum::<f64>();
    (uncovered - ahead > LEAST_VIOLATION * needed_from(first).max(1.0)).then(|| {
        let made: Expression = (first..end).map(|step| needed_from(step) * setups[step]).sum();
        let cover = made + stock.into_iter().sum::<Expression>();
        Row::lowered("cover", cell, &constraint!(cover >= least_stock + needed_from(first)))
    })
}
