//! Values written as maps nested by name. A value in place of a map holds for all of that map's names.

use crate::input::{InputError, Names, Node};
use crate::planning::values::write_by_plant;
use crate::support::grid::{Axis, Grid, Key};
use serde_json::Value;

/// The values under a node, in a grid's order.
pub type Flat = Result<Vec<f64>, InputError>;

/// Reads one level of names; `inner` reads what is under each.
pub fn by<'a, A: Axis>(names: &Names<A>, node: Node<'a>, inner: impl Fn(Node<'a>) -> Flat) -> Flat {
    if !node.is_map() {
        return Ok(inner(node)?.repeat(names.len()));
    }
    let mut entries = names.every_entry(node)?;
    entries.sort_by_key(|(entity, _)| entity.position());
    joined(entries.into_iter().map(|(_, node)| inner(node)))
}

/// Like `by`, for quantities: the map is required, and a name left out has `width` zeros.
pub fn by_some<'a, A: Axis>(names: &Names<A>, node: Node<'a>, width: usize, inner: impl Fn(Node<'a>) -> Flat) -> Flat {
    let mut values = vec![0.0; names.len() * width];
    for (entity, node) in names.entries(node)? {
        values[entity.position() * width..][..width].copy_from_slice(&inner(node)?);
    }
    Ok(values)
}

pub fn joined(parts: impl Iterator<Item = Flat>) -> Flat {
    Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
}

pub fn grid<K: Key>(shape: K::Positions, values: Vec<f64>) -> Grid<K, f64> {
    let mut values = values.into_iter();
    Grid::from_fn(shape, |_| values.next().expect("a value for every key"))
}

/// The values of each entity of the outermost axis.
pub fn parts<'v, A: Axis>(names: &'v Names<A>, values: &'v [f64]) -> impl Iterator<Item = (&'v str, &'v [f64])> {
    names.iter().map(|(_, name)| name).zip(values.chunks(values.len() / names.len()))
}

/// What `by_some` reads.
pub fn map_of<A: Axis>(names: &Names<A>, values: &[f64], inner: impl Fn(&[f64]) -> Value) -> Value {
    Value::Object(parts(names, values).map(|(name, part)| (name.to_owned(), inner(part))).collect())
}

/// A value by period for each name, as short as it can be written.
pub fn by_name<A: Axis>(names: &Names<A>, values: &[f64]) -> Value {
    let width = values.len() / names.len();
    write_by_plant(names, |entity: A| values[entity.position() * width..][..width].iter().copied())
}
