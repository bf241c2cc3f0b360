//! Small random instances with everything that the study's lack: several end items, usage quantities, shuffled
//! components, idle periods, surplus stock, negative echelon holding costs and overtime.

use super::Multistage;
use crate::planning::testing::{parse, try_parse};
use crate::problems::multistage::instance::structure::Structure;
use crate::problems::multistage::instance::{Component, Instance};
use crate::support::grid::Grid;
use crate::support::random::Random;
use serde_json::{Value, json};

pub fn instance(seed: u64, components: usize, periods: usize) -> Instance {
    let random = &mut Random::new(seed, "multistage tests");
    loop {
        // Draws with a shortage in the committed periods are refused.
        let text = draw(random, components, periods).to_string();
        if try_parse::<Multistage>(&text).is_ok_and(|instance| instance.committed_overload().is_none()) {
            return parse::<Multistage>(&text);
        }
    }
}

fn series(random: &mut Random, count: usize, low: usize, high: usize, idle: f64) -> Vec<f64> {
    (0..count).map(|_| if random.chance(idle) { 0.0 } else { random.whole(low, high) }).collect()
}

fn draw(random: &mut Random, components: usize, periods: usize) -> Value {
    let used_in = Grid::from_fn([components], |component: Component| {
        let link =
            |successor| random.chance(0.6).then(|| (Component(successor), [0.5, 1.0, 1.0, 2.0][random.below(4)]));
        (0..component.0).filter_map(link).collect::<Vec<_>>()
    });
    let structure = Structure::new(used_in.clone(), used_in.map(|_| [0, 0, 1, 1, 2][random.below(5)])).unwrap();
    let mut parts: Vec<Value> = used_in
        .iter()
        .map(|(component, successors)| {
            let (offset, lead_time) = (structure.offset[component], structure.lead_time[component]);
            let (starts, uses) = (offset + periods, offset + periods + lead_time);
            let (most_stock, most_holding) = ([1, 30, 30, 150][random.below(4)], [1, 5][random.below(2)]);
            json!({
                "name": component.0,
                "lead_time": lead_time,
                "used_in": successors.iter().map(|(successor, units)| (successor.0.to_string(), *units)).collect::<Value>(),
                "opening_stock": random.whole(0, most_stock),
                "committed": series(random, offset, 5, 25, 0.3),
                "demand": series(random, uses, 1, 20, 0.3),
                "setup_cost": series(random, starts, 10, 120, 0.05),
                "unit_cost": series(random, starts, 0, 2, 0.3),
                "holding_cost": series(random, uses, 1, most_holding, 0.1),
                "usage": {"R": {"setup": series(random, starts, 0, 10, 0.1), "unit": series(random, starts, 1, 2, 0.1)}},
            })
        })
        .collect();
    random.shuffle(&mut parts);
    let capacity = series(random, structure.last_offset() + periods, 10 * components, 35 * components, 0.0);
    let resource = match random.below(5) {
        0 => json!({"name": "R", "capacity": 1e6}),
        1 => json!({"name": "R", "capacity": capacity, "overtime_cost": 2}),
        2 => json!({"name": "R", "capacity": capacity, "overtime_cost": 1, "overtime_limit": 15}),
        _ => json!({"name": "R", "capacity": capacity}),
    };
    json!({"periods": periods, "components": parts, "resources": [resource]})
}
