//! The echelon-stock model, F(xyE) of sections 1.3.4 and 1.4.

use super::echelon_terms::{Echelon, holding_cost};
use super::lot_limits::force_within_capacity;
use super::{Draft, Formulated, Setting, Window, key};
use good_lp::constraint;

pub fn echelon(Setting { window, requirements, echelon }: &Setting) -> Formulated {
    with_forcing(window, echelon, |draft| draft.printed_setup_forcing(requirements))
}

/// The same, with lots that are limited by the resources.
pub fn echelon_within_capacity(Setting { window, requirements, echelon }: &Setting) -> Formulated {
    with_forcing(window, echelon, |draft| force_within_capacity(draft, requirements))
}

fn with_forcing(window: &Window, echelon: &Echelon, force: impl FnOnce(&mut Draft<'_>)) -> Formulated {
    let mut draft = Draft::new(window, "echelon_stock");
    echelon_balance(&mut draft, echelon);
    inter_echelon(&mut draft, echelon);
    force(&mut draft);
    // The objective's constant: echelon stock in the successors' committed periods is not held here.
    let elsewhere = window
        .cells()
        .map(|(component, step)| window.items[component].holding_cost[step] * echelon.committed[component][step]);
    draft.finish(-elsewhere.sum::<f64>())
}

/// E(t-1) + x(t) - E(t) = D(t); E is charged its echelon holding cost.
fn echelon_balance(draft: &mut Draft<'_>, echelon: &Echelon) {
    let window = draft.window;
    for (component, step) in window.cells() {
        let stock = draft.stock[component][step];
        let supplied = draft.stock_before(component, step, echelon.opening[component]) + draft.lot[component][step];
        let balance = constraint!(supplied - stock == echelon.demand[component][step]);
        draft.formulation.add("echelon_balance", key(window, component, step), balance);
        draft.formulation.charge(stock, holding_cost(window, component, step));
    }
}

/// A component's echelon stock covers its successors': its own stock is not negative.
fn inter_echelon(draft: &mut Draft<'_>, echelon: &Echelon) {
    let window = draft.window;
    for (component, step) in window.cells().filter(|(component, _)| !window.items[*component].successors.is_empty()) {
        let above = draft.above(&draft.stock, component, step) + echelon.committed[component][step];
        let covered = constraint!(above <= draft.stock[component][step]);
        draft.formulation.add("inter_echelon", key(window, component, step), covered);
    }
}
