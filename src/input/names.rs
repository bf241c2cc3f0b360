//! The names of one kind of entity, in the order that the file declares them.

use super::{InputError, Node, suggest};
use crate::grid::Axis;
use indexmap::IndexSet;
use std::marker::PhantomData;
use std::ops::Index;

#[derive(Clone, Debug, PartialEq)]
pub struct Names<A> {
    kind: &'static str,
    names: IndexSet<String>,
    axis: PhantomData<A>,
}

impl<A: Axis> Names<A> {
    /// `count` names such as P1, P2, for generators.
    pub fn numbered(kind: &'static str, prefix: &str, count: usize) -> Self {
        Self::new(kind, (1..=count).map(|number| format!("{prefix}{number}")))
    }

    /// From names known to be distinct. `kind` is the singular noun that errors use.
    pub fn new(kind: &'static str, names: impl IntoIterator<Item = String>) -> Self {
        Self { kind, names: names.into_iter().collect(), axis: PhantomData }
    }

    /// From a non-empty list of names, or of maps that each have a `name`.
    pub fn read(kind: &'static str, list: Node<'_>) -> Result<Self, InputError> {
        let mut names = IndexSet::new();
        for entry in list.list()? {
            let node = if entry.is_map() { entry.get("name") } else { Some(entry) };
            let node = node.ok_or_else(|| entry.error("`name` is missing", format!("give each {kind} a `name:`")))?;
            let name = node.text()?;
            if !names.insert(name.clone()) {
                return Err(
                    node.error(format!("the {kind} `{name}` appears twice"), format!("give each {kind} its own name"))
                );
            }
        }
        if names.is_empty() {
            return Err(list.error("is empty", format!("list at least one {kind}")));
        }
        Ok(Self { kind, names, axis: PhantomData })
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn all(&self) -> impl DoubleEndedIterator<Item = A> + Clone + use<A> {
        (0..self.len()).map(A::at)
    }

    pub fn iter(&self) -> impl Iterator<Item = (A, &str)> {
        self.all().zip(self.names.iter().map(String::as_str))
    }

    /// The entity that `node` names.
    pub fn find(&self, node: Node<'_>) -> Result<A, InputError> {
        self.find_at(&node.text()?, |message, mend| node.error(message, mend))
    }

    /// The entries of a map keyed by these names.
    pub fn entries<'a>(&self, map: Node<'a>) -> Result<Vec<(A, Node<'a>)>, InputError> {
        map.entries()?
            .into_iter()
            .map(|(name, node)| Ok((self.find_at(name, |message, mend| node.key_error(message, mend))?, node)))
            .collect()
    }

    /// Like `entries`, where every name must be present.
    pub fn every_entry<'a>(&self, map: Node<'a>) -> Result<Vec<(A, Node<'a>)>, InputError> {
        let entries = self.entries(map)?;
        match self.names.iter().find(|name| map.get(name).is_none()) {
            Some(name) => {
                let mend = if map.is_from_table() {
                    format!("add a row for `{name}`")
                } else {
                    format!("add `{name}:` and its value")
                };
                Err(map.error(format!("has no value for the {} `{name}`", self.kind), mend))
            }
            None => Ok(entries),
        }
    }

    fn find_at(&self, name: &str, error: impl FnOnce(String, String) -> InputError) -> Result<A, InputError> {
        let position = self.names.get_index_of(name);
        position.map(A::at).ok_or_else(|| error(format!("unknown {} `{name}`", self.kind), suggest(name, &self.names)))
    }
}

impl<A: Axis> Index<A> for Names<A> {
    type Output = str;
    fn index(&self, entity: A) -> &str {
        &self.names[entity.position()]
    }
}
