//! Values that vary by plant and period: a number, a list by period, or a map from plant to either.

use crate::input::{InputError, Names, Node, series};
use crate::support::grid::Axis;
use serde_json::Value;

/// A list by period for each plant. A map must name every plant.
pub fn read_by_plant<A: Axis>(node: Node<'_>, plants: &Names<A>, periods: usize) -> Result<Vec<Vec<f64>>, InputError> {
    if !node.is_map() {
        return Ok(vec![node.series(periods)?; plants.len()]);
    }
    let mut values = vec![Vec::new(); plants.len()];
    for (plant, entry) in plants.every_entry(node)? {
        values[plant.position()] = entry.series(periods)?;
    }
    Ok(values)
}

/// The shortest form that `read_by_plant` takes back.
pub fn write_by_plant<A: Axis, I: IntoIterator<Item = f64>>(plants: &Names<A>, values: impl Fn(A) -> I) -> Value {
    let written: Vec<Value> = plants.all().map(|plant| series(values(plant))).collect();
    if written.iter().all(|value| *value == written[0]) {
        written[0].clone()
    } else {
        plants.iter().map(|(_, name)| name).zip(written).collect()
    }
}
