//! The names of one kind of entity, in the order that the file declares them.

use super::{Fields, InputError, Node, suggest};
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
            let missing = || entry.error("`name` is missing", format!("give each {kind} a `name:`"));
            let node = if entry.is_map() { entry.require("name", missing)? } else { entry };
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
        let name = node.text()?;
        let by_value = || node.word().ok().and_then(|word| self.names.get_index_of(&word));
        let position = self.names.get_index_of(&name).or_else(by_value).or_else(|| self.respelled(&name));
        position.map(A::at).ok_or_else(|| self.unknown(&name, |message, mend| node.error(message, mend)))
    }

    /// The value of an optional key that names an entity. `null` leaves it out, unless that is one's name.
    pub fn reference<'a>(&self, fields: &Fields<'a>, key: &str) -> Option<Node<'a>> {
        let is_named = |node: &Node<'_>| node.text().is_ok_and(|name| self.names.contains(&name));
        fields.written(key).filter(|node| !node.value().is_null() || is_named(node))
    }

    /// The entries of a map keyed by these names.
    pub fn entries<'a>(&self, map: Node<'a>) -> Result<Vec<(A, Node<'a>)>, InputError> {
        let entry = |(name, node): (&str, Node<'a>)| {
            let respelled =
                || self.respelled(name).filter(|position| map.value().get(&self.names[*position]).is_none());
            let position = self.names.get_index_of(name).or_else(respelled);
            Ok((
                A::at(position.ok_or_else(|| self.unknown(name, |message, mend| node.key_error(message, mend)))?),
                node,
            ))
        };
        map.entries()?.into_iter().map(entry).collect()
    }

    /// Like `entries`, where every name must be present.
    pub fn every_entry<'a>(&self, map: Node<'a>) -> Result<Vec<(A, Node<'a>)>, InputError> {
        let entries = self.entries(map)?;
        let mut given = vec![false; self.len()];
        entries.iter().for_each(|(entity, node)| given[entity.position()] = !node.value().is_null());
        match self.names.iter().zip(given).find(|(_, given)| !given) {
            Some((name, _)) => {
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

    /// The one name that turns into `name` when a spreadsheet or another YAML program saves it: `1.10` into `1.1`.
    fn respelled(&self, name: &str) -> Option<usize> {
        let saved = |own: &str| match (own.strip_prefix('+').map(str::parse::<u64>), own.parse::<f64>()) {
            (Some(Ok(whole)), _) => Some(whole.to_string()),
            (_, Ok(number)) => own.contains(['.', 'e', 'E']).then(|| serde_json::Value::from(number).to_string()),
            _ => ["True", "TRUE", "False", "FALSE"].contains(&own).then(|| own.to_lowercase()),
        };
        let mut fitting =
            self.names.iter().enumerate().filter(|(_, own)| saved(own).is_some_and(|saved| saved == name));
        fitting.next().filter(|_| fitting.next().is_none()).map(|(position, _)| position)
    }

    fn unknown(&self, name: &str, error: impl FnOnce(String, String) -> InputError) -> InputError {
        error(format!("unknown {} `{name}`", self.kind), suggest(name, &self.names))
    }
}

impl<A: Axis> Index<A> for Names<A> {
    type Output = str;
    fn index(&self, entity: A) -> &str {
        &self.names[entity.position()]
    }
}
