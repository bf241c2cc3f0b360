//! What may stretch where an instance has no plan. With room enough, lot for lot is one, so capacity is all.

use super::{Setting, installation};
use crate::planning::{Change, Elastic, Stretch, Tolerance, overrun};
use crate::problems::multistage::instance::Instance;
use crate::problems::multistage::instance::units::{typical_demand, typical_load};
use crate::problems::multistage::plan::Plan;
use crate::problems::multistage::plan::ledger::{loads, production};
use crate::support::grid::Grid;

pub fn elastic(instance: &Instance) -> Elastic<'_, Instance, Plan> {
    let setting = Setting::new(instance);
    let mut formulated = installation(&setting);
    let model = std::mem::take(&mut formulated.model);
    Elastic {
        kinds: vec![Stretch::rows(&model, &["capacity"])],
        model,
        decode: Box::new(move |values| formulated.plan(&setting.window, values)),
        rules: &["capacity"],
        changes,
    }
}

fn changes(instance: &Instance, plan: &Plan) -> Vec<Change> {
    let demand = typical_demand(instance);
    let tolerance = Grid::from_fn([instance.resources.len()], |resource| {
        Tolerance::around(typical_load(instance, resource, demand))
    });
    let mut changes = Vec::new();
    for ((resource, period), used) in loads(instance, &production(instance, plan)).iter() {
        let supply = &instance.supplies[resource];
        let available = supply.capacity[period] + supply.overtime_limit[period];
        if let Some(amount) = overrun(*used, available, tolerance[resource]) {
            let limit = format!("the capacity of {}", &instance.resources[resource]);
            changes.push(Change::raise(limit, amount).in_period(period));
        }
    }
    changes
}
