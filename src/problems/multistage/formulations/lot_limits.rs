//! Setup forcing that knows the resources: a fraction of a setup gets only that fraction of a period.

use super::{Component, Draft, Requirements, Window, key};
use good_lp::{Expression, constraint, variable};

pub(super) fn force_within_capacity(draft: &mut Draft<'_>, requirements: &Requirements) {
    let window = draft.window;
    draft.setup_forcing(|component, step| requirements.most[component][step].min(room(window, component, step)));
    lot_limits(draft, requirements);
}

/// The largest lot that fits into the resources.
fn room(window: &Window, component: Component, step: usize) -> f64 {
    let loads = window.items[component].loads[step].iter().filter(|load| load.unit > 0.0);
    let fits = loads
        .map(|load| (window.slots[load.slot].free + window.slots[load.slot].overtime_limit - load.setup) / load.unit);
    fits.fold(f64::INFINITY, f64::min).max(0.0)
}

/// Where overtime lifts `room`: a fraction of a setup gets only that fraction of the regular time, and the rest of its
/// lot is overtime of its own.
fn lot_limits(draft: &mut Draft<'_>, requirements: &Requirements) {
    let window = draft.window;
    let mut own_overtime = vec![Vec::new(); window.slots.len()];
    for (component, step) in window.cells() {
        for load in &window.items[component].loads[step] {
            let (slot, lot) = (&window.slots[load.slot], key(window, component, step));
            let regular = slot.free - load.setup;
            if slot.overtime_limit > 0.0 && slot.free > 0.0 && load.unit * requirements.most[component][step] > regular
            {
                let excess = draft.formulation.variable("lot_overtime", (lot.0, lot.1, slot.key.0), variable().min(0));
                let time = load.unit * draft.lot[component][step];
                let limit = constraint!(time <= regular * draft.setup[component][step] + excess);
                draft.formulation.add("lot_limit", (lot.0, lot.1, slot.key.0), limit);
                own_overtime[load.slot].push(excess);
            }
        }
    }
    for ((slot, overtime), own) in window.slots.iter().zip(draft.overtime.clone()).zip(own_overtime) {
        if let Some(overtime) = overtime.filter(|_| !own.is_empty()) {
            draft.formulation.add("shared_overtime", slot.key, own.iter().sum::<Expression>().leq(overtime));
        }
    }
}
