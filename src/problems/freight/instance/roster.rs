//! Named entities of one kind, each with its data.

use crate::input::{InputError, Names, Node};
use crate::support::grid::Axis;
use indexmap::IndexSet;
use std::ops::Index;

#[derive(Clone)]
pub struct Roster<A, T> {
    pub names: Names<A>,
    data: Vec<T>,
}

impl<A: Axis, T> Roster<A, T> {
    /// Reads the entries of the lists that are present, one list after the other.
    pub(super) fn read<'a>(
        kind: &'static str,
        lists: &[Option<Node<'a>>],
        mut read: impl FnMut(usize, Node<'a>) -> Result<T, InputError>,
    ) -> Result<Self, InputError> {
        let (mut names, mut data) = (IndexSet::new(), Vec::new());
        for (position, list) in lists.iter().enumerate().filter_map(|(position, list)| Some((position, (*list)?))) {
            let entries = list.list()?;
            if entries.is_empty() {
                continue;
            }
            for ((_, name), entry) in Names::<A>::read(kind, list)?.iter().zip(entries) {
                if !names.insert(name.to_owned()) {
                    let place = entry.get("name").unwrap_or(entry);
                    return Err(place.error(format!("the {kind} `{name}` appears twice"), "give each its own name"));
                }
                data.push(read(position, entry)?);
            }
        }
        Ok(Self { names: Names::new(kind, names), data })
    }

    pub fn len(&self) -> usize {
        self.data.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (A, &T)> {
        self.names.all().zip(&self.data)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.data.iter_mut()
    }

    pub fn name(&self, entity: A) -> &str {
        &self.names[entity]
    }

    pub fn find(&self, node: Node<'_>) -> Result<A, InputError> {
        self.names.find(node)
    }
}

impl<A: Axis, T> Index<A> for Roster<A, T> {
    type Output = T;
    fn index(&self, entity: A) -> &T {
        &self.data[entity.position()]
    }
}
