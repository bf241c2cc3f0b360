//! Reads a plan from its tables. `handling` shows the hired vehicles' cargo too, which is read from `hires`.

use super::read::Reader;
use super::{Handling, Hire, Plan};
use crate::input::{InputError, Node};
use crate::problems::freight::instance::Instance;
use indexmap::IndexMap;

pub fn from_tables(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let reader = Reader(instance);
    let mut plan = reader.dispatch(root)?;
    let mut steps = IndexMap::new();
    for record in root.records("handling")? {
        let vehicle = instance.vehicles.find(record.required("vehicle")?)?;
        if instance.vehicles[vehicle].own.is_none() {
            continue;
        }
        let (instant, centre) = (reader.instant(&record, "instant")?, reader.centre(&record, "centre")?);
        let demand = instance.demands.find(record.required("demand")?)?;
        let idle = Handling { vehicle, instant, centre, demand, load: 0.0, unload: 0.0 };
        let step = steps.entry((vehicle, instant, centre, demand)).or_insert(idle);
        let loads = record.required("action")?.choice(&[("load", true), ("deliver", false), ("transfer", false)])?;
        *(if loads { &mut step.load } else { &mut step.unload }) += record.required("weight")?.amount()?;
    }
    plan.handling = steps.into_values().collect();
    let mut hires: IndexMap<_, Hire> = IndexMap::new();
    for record in root.records("hires")? {
        let hire = reader.empty_hire(&record)?;
        let run = (hire.run.vehicle, hire.run.ends, hire.run.departure, hire.count);
        let hire = hires.entry((record.read("hire", Node::text)?, run)).or_insert(hire);
        if record.optional("demand").or(record.optional("weight")).is_some() {
            hire.cargo.push((instance.demands.find(record.required("demand")?)?, record.required("weight")?.amount()?));
        }
    }
    plan.hires = hires.into_values().collect();
    Ok(plan)
}
