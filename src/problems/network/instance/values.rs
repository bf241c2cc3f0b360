//! The values that several parts of an instance share, read and written.

use super::{MOST_CELLS, Period, Product};
use crate::input::{Fields, InputError, Names, Node, by_period};
use crate::support::grid::Grid;
use serde_json::Value;

/// A value for each period. An absent upper limit is infinite.
pub type Series = Vec<f64>;
pub type ByProduct = Grid<(Product, Period), f64>;

/// Limits, a target and a unit cost on a quantity that the plan chooses.
#[derive(Clone, Debug)]
pub struct Level {
    pub minimum: Series,
    pub maximum: Series,
    /// 0 is no target: misses are measured as shares of it.
    pub target: Series,
    pub cost: Series,
}

impl Level {
    pub fn has_target(&self) -> bool {
        self.target.iter().any(|target| *target > 0.0)
    }
}

/// Refuses a count of nodes, arcs and the like, by products and periods, before anything of that size is allocated.
pub fn admit(dimensions: [usize; 3], place: Node<'_>) -> Result<(), InputError> {
    if dimensions.into_iter().fold(1, usize::saturating_mul) <= MOST_CELLS {
        return Ok(());
    }
    Err(place.error(
        format!("(nodes + arcs + rules + arcs of connections) x products x periods is above {MOST_CELLS}"),
        "use fewer products, longer periods, or fewer and shorter connections",
    ))
}

/// The two axes that most values run over.
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub products: &'s Names<Product>,
    pub periods: usize,
}

impl Scope<'_> {
    pub fn admit(self, count: usize, place: Node<'_>) -> Result<(), InputError> {
        admit([count, self.products.len(), self.periods], place)
    }

    /// `minimum` and `maximum`.
    pub fn range(self, fields: &Fields<'_>) -> Result<(Series, Series), InputError> {
        let minimum = fields.minimums("minimum", self.periods)?;
        let Some(node) = fields.optional("maximum") else { return Ok((minimum, vec![f64::INFINITY; self.periods])) };
        let maximum = node.limits(self.periods)?;
        match minimum.iter().zip(&maximum).position(|(least, most)| least > most) {
            Some(period) => Err(node.error(
                format!("is below the minimum in period {}", period + 1),
                "raise it, or leave it out for no limit: 0 means 0",
            )),
            None => Ok((minimum, maximum)),
        }
    }

    pub fn level(self, fields: &Fields<'_>, cost: &str) -> Result<Level, InputError> {
        let (minimum, maximum) = self.range(fields)?;
        let (target, cost) = (fields.minimums("target", self.periods)?, fields.series(cost, self.periods)?);
        Ok(Level { minimum, maximum, target, cost })
    }

    /// One series for all products, or a map with one for each.
    pub fn by_product(self, node: Option<Node<'_>>, default: f64) -> Result<ByProduct, InputError> {
        let mut values = Grid::filled([self.products.len(), self.periods], default);
        let entries = match node {
            None => Vec::new(),
            Some(map) if map.is_map() => self.products.every_entry(map)?,
            Some(node) => self.products.all().map(|product| (product, node)).collect(),
        };
        for (product, node) in entries {
            for (period, value) in node.series(self.periods)?.into_iter().enumerate() {
                values[(product, Period(period))] = value;
            }
        }
        Ok(values)
    }

    /// What `by_product` takes back: null for the default.
    pub fn write_by_product(self, values: &ByProduct, default: f64) -> Value {
        let rows: Vec<&[f64]> = values.values().chunks(self.periods).collect();
        if rows.iter().all(|row| *row == rows[0]) {
            return unless(rows[0], default);
        }
        self.products.iter().zip(rows).map(|((_, name), row)| (name, by_period(row))).collect()
    }
}

/// A series, or null where it is `default` throughout.
pub fn unless(values: &[f64], default: f64) -> Value {
    if values.iter().all(|value| *value == default) { Value::Null } else { by_period(values) }
}
