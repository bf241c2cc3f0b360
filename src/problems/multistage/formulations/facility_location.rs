//! The installation-stock model, with each net requirement assigned to the lots that make it (Krarup and Bilde,
//! 1977). Its relaxation implies every V1, V2 and V3 cut.

use super::installation::stock_balance;
use super::lot_limits::force_within_capacity;
use super::{Component, Draft, Formulated, Requirements, Setting, key};
use good_lp::{Expression, constraint, variable};

/// Shares grow with the square of the periods. Components beyond this many keep the plain model.
const MOST_SHARES: usize = 500_000;

pub fn facility_location(setting: &Setting) -> Formulated {
    facility_location_of(setting, &|_| true)
}

/// Assigns the requirements of the components that are `chosen`. The model is exact for any choice.
pub fn facility_location_of(setting: &Setting, chosen: &dyn Fn(Component) -> bool) -> Formulated {
    let Setting { window, requirements, .. } = setting;
    let mut draft = Draft::new(window, "stock");
    stock_balance(&mut draft);
    force_within_capacity(&mut draft, requirements);
    let most = MOST_SHARES / (window.steps * (window.steps + 1) / 2);
    for &component in window.order.iter().filter(|component| chosen(**component)).take(most) {
        assignment(&mut draft, requirements, component);
    }
    draft.finish(0.0)
}

/// Each requirement is shared among the setups up to its step, and a lot holds at least its shares.
fn assignment(draft: &mut Draft<'_>, requirements: &Requirements, component: Component) {
    let window = draft.window;
    let mut assigned = vec![Expression::default(); window.steps];
    for (due, &needed) in requirements.net[component].iter().enumerate().filter(|(_, needed)| **needed > 0.0) {
        let (_, due_period) = key(window, component, due);
        let mut shares = Expression::default();
        for (step, assigned) in assigned.iter_mut().enumerate().take(due + 1) {
            let pair = (component, key(window, component, step).1, due_period);
            let share = draft.formulation.variable("share", pair, variable().min(0));
            draft.formulation.add("share_forcing", pair, constraint!(share <= draft.setup[component][step]));
            assigned.add_mul(needed, share);
            shares += share;
        }
        draft.formulation.add("requirement", (component, due_period), constraint!(shares == 1));
    }
    let has_slack = requirements.slack(component) > 0.0;
    for (step, assigned) in assigned.into_iter().enumerate() {
        let lot = draft.lot[component][step];
        let holds = if has_slack { constraint!(lot >= assigned) } else { constraint!(lot == assigned) };
        draft.formulation.add("lot_shares", key(window, component, step), holds);
    }
}
