//! Values in maps nested by name, such as `demand: {SKU: {CENTRE: [by period]}}`.

use super::{InputError, Names, Node, series};
use crate::support::grid::{Axis, Grid};
use serde_json::{Map, Value};

/// A map keyed by the first names, whose values are maps keyed by the second.
pub struct Nested<'n, A, B>(pub &'n Names<A>, pub &'n Names<B>);

impl<A: Axis, B: Axis> Nested<'_, A, B> {
    /// The innermost values. An absent map has none.
    pub fn entries<'a>(&self, map: Option<Node<'a>>) -> Result<Vec<(A, B, Node<'a>)>, InputError> {
        let mut entries = Vec::new();
        for (outer, inner) in map.map_or(Ok(Vec::new()), |map| self.0.entries(map))? {
            entries.extend(self.1.entries(inner)?.into_iter().map(|(inner, node)| (outer, inner, node)));
        }
        Ok(entries)
    }

    /// Amounts by period, 0 for a pair that is left out.
    pub fn read_series<P: Axis>(
        &self,
        map: Option<Node<'_>>,
        periods: usize,
    ) -> Result<Grid<(A, B, P), f64>, InputError> {
        let mut grid = Grid::filled([self.0.len(), self.1.len(), periods], 0.0);
        for (outer, inner, node) in self.entries(map)? {
            for (period, amount) in P::range(periods).zip(node.series(periods)?) {
                grid[(outer, inner, period)] = amount;
            }
        }
        Ok(grid)
    }

    /// The map of `entries`.
    pub fn write(&self, entries: impl IntoIterator<Item = (A, B, Value)>) -> Value {
        let mut map = Value::Object(Map::new());
        for (outer, inner, value) in entries {
            map[&self.0[outer]][&self.1[inner]] = value;
        }
        map
    }

    /// What `read_series` takes back.
    pub fn write_series<P: Axis>(&self, grid: &Grid<(A, B, P), f64>) -> Value {
        let pairs = crate::support::grid::keys::<(A, B)>([self.0.len(), self.1.len()]);
        let rows = pairs.zip(grid.values().chunks(grid.shape()[2]));
        let used = rows.filter(|(_, row)| row.iter().any(|amount| *amount != 0.0));
        self.write(used.map(|((outer, inner), row)| (outer, inner, series(row.iter().copied()))))
    }
}

/// A map without the entries that say nothing: nulls, and empty maps and lists.
pub fn without_blanks(mut map: Value) -> Value {
    let blank = |value: &Value| match value {
        Value::Object(map) => map.is_empty(),
        Value::Array(list) => list.is_empty(),
        other => other.is_null(),
    };
    if let Some(map) = map.as_object_mut() {
        map.retain(|_, value| !blank(value));
    }
    map
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Document;
    use serde_json::json;

    #[test]
    fn a_pair_that_is_left_out_is_zero_and_is_not_written() {
        let (items, plants) = (Names::<usize>::numbered("item", "I", 2), Names::<usize>::numbered("plant", "P", 2));
        let (nested, value) = (Nested(&items, &plants), json!({"I1": {"P2": [1, 2]}, "I2": {"P1": 3}}));
        let document = Document::from_value("a", value.clone());
        let grid = nested.read_series::<usize>(Some(document.root()), 2).unwrap();
        assert_eq!(grid.values(), [0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 0.0, 0.0]);
        assert_eq!(nested.write_series(&grid), value);
    }

    #[test]
    fn a_null_limit_is_no_limit_and_is_written_back_as_null() {
        let limits = Document::parse("a", "[0, null, 5]").unwrap().root().limits(3).unwrap();
        assert_eq!(limits, [0.0, f64::INFINITY, 5.0]);
        assert_eq!(series(limits), json!([0, null, 5]));
    }
}
