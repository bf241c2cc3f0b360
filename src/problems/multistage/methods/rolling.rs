//! The rolling horizon: plan a few periods, commit the first, move on by one, and plan again.

use super::{Run, default, heuristic};
use crate::planning::{Limits, MethodError};
use crate::problems::multistage::formulations::Window;
use crate::problems::multistage::instance::{Component, Instance, Part, Production, Supply, Usage};
use crate::problems::multistage::plan::ledger;
use crate::support::grid::Grid;

/// The committed first periods make up a plan for the whole instance, whose cost is the realised cost.
pub fn rolling(search: &mut Run<'_>) -> Result<(), MethodError> {
    let instance = search.instance;
    let planner = if search.options.word("planner") == "heuristic" { heuristic } else { default::solve };
    let mut production = instance.committed();
    for elapsed in 0..instance.periods {
        let left = instance.periods - elapsed;
        let view = view(instance, &production, elapsed, search.options.whole("horizon").min(left));
        let limits = Limits { seconds: search.remaining() / left as f64, settle: None, ..search.limits };
        let mut unheard = |_| {};
        let mut planning = Run::new(&view, search.solver, search.options, limits, &mut unheard);
        planner(&mut planning)?;
        let Some(plan) = planning.plan() else {
            search.record("completed", 0.0);
            search.note(format!("after {elapsed} periods the planner found no plan that fits what it had committed"));
            return Ok(());
        };
        for (component, lots) in ledger::production(&view, plan).iter() {
            let first = view.window(component).start;
            production[component][elapsed + first] = lots[first];
        }
    }
    let window = Window::new(instance);
    let lots = window.by_step(|component, step| production[component][instance.window(component).start + step]);
    search.offer(window.plan(&lots))?;
    search.record("completed", 1.0);
    Ok(())
}

/// The instance as a planner sees it `elapsed` periods on, looking `horizon` periods ahead.
fn view(instance: &Instance, production: &Production, elapsed: usize, horizon: usize) -> Instance {
    let unseen = instance.periods - elapsed - horizon;
    let seen = |series: &[f64]| series[elapsed..series.len() - unseen].to_vec();
    let parts = Grid::from_fn(instance.parts.shape(), |component: Component| {
        let part = &instance.parts[component];
        let usage =
            |usage: &Usage| Usage { resource: usage.resource, setup: seen(&usage.setup), unit: seen(&usage.unit) };
        Part {
            opening_stock: instance.stock_after(production, component, elapsed).max(0.0),
            committed: production[component][elapsed..][..part.committed.len()].to_vec(),
            demand: seen(&part.demand),
            holding_cost: seen(&part.holding_cost),
            setup_cost: seen(&part.setup_cost),
            unit_cost: seen(&part.unit_cost),
            usage: part.usage.iter().map(usage).collect(),
        }
    });
    let supplies = instance.supplies.map(|supply| Supply {
        capacity: seen(&supply.capacity),
        overtime_limit: seen(&supply.overtime_limit),
        overtime_cost: seen(&supply.overtime_cost),
    });
    let (components, resources) = (instance.components.clone(), instance.resources.clone());
    Instance { periods: horizon, components, resources, structure: instance.structure.clone(), parts, supplies }
}
