//! The installation-stock model, F(xyI) of sections 1.3.4 and 1.4.

use super::{Draft, Formulated, Setting, key};
use good_lp::constraint;

pub fn installation(Setting { window, requirements, .. }: &Setting) -> Formulated {
    let mut draft = Draft::new(window, "stock");
    stock_balance(&mut draft);
    draft.printed_setup_forcing(requirements);
    draft.finish(0.0)
}

/// I(t-1) + x(t) - I(t) = d(t) + what the successors' lots take; I is charged its holding cost.
pub(super) fn stock_balance(draft: &mut Draft<'_>) {
    let window = draft.window;
    for (component, step) in window.cells() {
        let (item, stock) = (&window.items[component], draft.stock[component][step]);
        let supplied = draft.stock_before(component, step, item.stock) + draft.lot[component][step];
        let taken = draft.above(&draft.lot, component, step) + item.demand[step];
        draft.formulation.add("balance", key(window, component, step), constraint!(supplied - stock == taken));
        draft.formulation.charge(stock, item.holding_cost[step]);
    }
}
