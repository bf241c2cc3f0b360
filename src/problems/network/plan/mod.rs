//! What moves on each arc, and what each node stores, adjusts, transforms and lacks.

mod from_tables;
pub mod tables;

pub use from_tables::from_tables;
pub use tables::{LAYOUT, tables};

use super::instance::{Instance, Leg, MOST_CELLS, Period, Quantities, Rule, Series};
use crate::input::{InputError, Nested, Node, by_period, without_blanks};
use crate::support::grid::Grid;
use serde_json::{Value, json};
use std::collections::BTreeMap;

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "problem", "version", "flows", "stock", "adjustable_production", "adjustable_consumption", "transformations",
    "shortage", "excess",
];

/// The two differ only on a line.
#[derive(Clone, Debug)]
pub struct Passage {
    pub enters: Series,
    pub leaves: Series,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub flows: BTreeMap<Leg, Passage>,
    /// At the end of each period.
    pub stock: Quantities,
    pub adjustable_production: Quantities,
    pub adjustable_consumption: Quantities,
    pub transformations: Grid<(Rule, Period), f64>,
    pub shortage: Quantities,
    pub excess: Quantities,
}

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let (fields, periods) = (root.fields(KEYS)?, instance.periods);
    let mut flows = BTreeMap::new();
    let listed = fields.list("flows")?;
    // One number stands for every period, and no instance has more legs than this.
    if listed.len() * periods > MOST_CELLS {
        let message = format!("flows x periods is above {MOST_CELLS}");
        return Err(fields.required("flows")?.error(message, "leave out the flows that are 0"));
    }
    for node in listed {
        let flow = node.fields(&["connection", "arc", "product", "enters", "leaves"])?;
        let enters = flow.required("enters")?.series(periods)?;
        let leaves = flow.read("leaves", |node| node.series(periods))?.unwrap_or_else(|| enters.clone());
        if flows.insert(instance.read_leg(&flow)?, Passage { enters, leaves }).is_some() {
            return Err(node.error("this flow appears twice", "add the two up"));
        }
    }
    let mut transformations = Grid::filled([instance.rules.len(), periods], 0.0);
    for (rule, node) in fields.read("transformations", |map| instance.rules.entries(map))?.unwrap_or_default() {
        for (period, quantity) in instance.horizon().zip(node.series(periods)?) {
            transformations[(rule, period)] = quantity;
        }
    }
    let by_place = |key| Nested(&instance.sites, &instance.products).read_series(fields.optional(key), periods);
    Ok(Plan {
        flows,
        stock: by_place("stock")?,
        adjustable_production: by_place("adjustable_production")?,
        adjustable_consumption: by_place("adjustable_consumption")?,
        transformations,
        shortage: by_place("shortage")?,
        excess: by_place("excess")?,
    })
}

pub fn write(instance: &Instance, plan: &Plan) -> Value {
    let flows = plan.flows.iter().map(|(leg, Passage { enters, leaves })| {
        let mut record = instance.write_leg(*leg);
        record["enters"] = by_period(enters);
        if leaves != enters {
            record["leaves"] = by_period(leaves);
        }
        record
    });
    let rules = instance.rules.iter().zip(plan.transformations.values().chunks(instance.periods));
    let used = rules.filter(|(_, made)| made.iter().any(|made| *made > 0.0));
    let by_place = Nested(&instance.sites, &instance.products);
    let mut file = without_blanks(json!({
        "shortage": by_place.write_series(&plan.shortage),
        "excess": by_place.write_series(&plan.excess),
        "stock": by_place.write_series(&plan.stock),
        "adjustable_production": by_place.write_series(&plan.adjustable_production),
        "adjustable_consumption": by_place.write_series(&plan.adjustable_consumption),
        "transformations": used.map(|((_, name), made)| (name, by_period(made))).collect::<Value>(),
    }));
    file["flows"] = flows.collect();
    file
}

impl Plan {
    /// What each leg of a line holds at the start and at the end of each period: `periods + 1` values.
    pub fn line_contents(&self, instance: &Instance) -> BTreeMap<Leg, Vec<f64>> {
        let moving = self.flows.keys().filter(|leg| instance.arc[leg.arc].is_line());
        let history = |leg: &Leg| {
            let mut held = vec![instance.line_fill.get(leg).copied().unwrap_or(0.0)];
            for period in 0..instance.periods {
                let change = self.flows.get(leg).map_or(0.0, |flow| flow.enters[period] - flow.leaves[period]);
                held.push(held[period] + change);
            }
            (*leg, held)
        };
        moving.chain(instance.line_fill.keys()).map(history).collect()
    }
}
