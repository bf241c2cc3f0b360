//! The names of one kind of entity, in the order that the file declares them.

use super::{Fields, InputError, Node, suggest};
use crate::support::grid::Axis;
use indexmap::IndexSet;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::ops::Index;

#[derive(Clone, Debug, PartialEq)]
pub struct Names<A> {
    list: List,
    axis: PhantomData<A>,
}

/// The names by position, whatever their axis, so that its code is compiled once.
#[derive(Clone, Debug, PartialEq)]
struct List {
    kind: &'static str,
    names: IndexSet<String>,
    /// What a spreadsheet or another YAML program makes of a name, `1.1` of `1.10`, and the one name that gives it.
    respellings: HashMap<String, Option<usize>>,
}

type Entries<'a, A> = Result<Vec<(A, Node<'a>)>, InputError>;

impl<A: Axis> Names<A> {
    /// `count` names such as P1, P2, for generators.
    pub fn numbered(kind: &'static str, prefix: &str, count: usize) -> Self {
        Self::new(kind, (1..=count).map(|number| format!("{prefix}{number}")))
    }

    /// From names known to be distinct. `kind` is the singular noun that errors use.
    pub fn new(kind: &'static str, names: impl IntoIterator<Item = String>) -> Self {
        Self { list: List::new(kind, &mut names.into_iter()), axis: PhantomData }
    }

    /// From a non-empty list of names, or of maps that each have a `name`.
    pub fn read(kind: &'static str, list: Node<'_>) -> Result<Self, InputError> {
        Ok(Self { list: List::read(kind, list)?, axis: PhantomData })
    }

    pub fn len(&self) -> usize {
        self.list.names.len()
    }

    pub fn all(&self) -> impl DoubleEndedIterator<Item = A> + Clone + use<A> {
        A::range(self.len())
    }

    pub fn iter(&self) -> impl Iterator<Item = (A, &str)> {
        self.all().zip(self.list.names.iter().map(String::as_str))
    }

    /// The entity that `node` names.
    pub fn find(&self, node: Node<'_>) -> Result<A, InputError> {
        self.list.find(node).map(A::at)
    }

    /// The value of an optional key that names an entity. `null` leaves it out, unless that is one's name.
    pub fn reference<'a>(&self, fields: &Fields<'a>, key: &str) -> Option<Node<'a>> {
        let is_named = |node: &Node<'_>| node.text().is_ok_and(|name| self.list.names.contains(&name));
        fields.written(key).filter(|node| !node.value().is_null() || is_named(node))
    }

    /// The entries of a map keyed by these names.
    pub fn entries<'a>(&self, map: Node<'a>) -> Entries<'a, A> {
        self.list.entries(map).map(on_axis)
    }

    /// Like `entries`, where every name must be present.
    pub fn every_entry<'a>(&self, map: Node<'a>) -> Entries<'a, A> {
        self.list.every_entry(map).map(on_axis)
    }
}

fn on_axis<A: Axis>(entries: Vec<(usize, Node<'_>)>) -> Vec<(A, Node<'_>)> {
    entries.into_iter().map(|(position, node)| (A::at(position), node)).collect()
}

impl List {
    fn new(kind: &'static str, names: &mut dyn Iterator<Item = String>) -> Self {
        let (names, mut respellings) = (IndexSet::from_iter(names), HashMap::new());
        for (position, name) in names.iter().enumerate() {
            if let Some(saved) = saved(name) {
                respellings.entry(saved).and_modify(|several| *several = None).or_insert(Some(position));
            }
        }
        Self { kind, names, respellings }
    }

    fn read(kind: &'static str, list: Node<'_>) -> Result<Self, InputError> {
        let mut names = IndexSet::new();
        for entry in list.list()? {
            let missing = || entry.error("`name` is missing", format!("give each {kind} a `name:`"));
            let node = if entry.is_map() { entry.require("name", missing)? } else { entry };
            let name = node.text()?;
            if !names.insert(name.clone()) {
                let message = format!("the {kind} `{name}` appears twice");
                return Err(node.error(message, format!("give each {kind} its own name")));
            }
        }
        if names.is_empty() {
            return Err(list.error("is empty", format!("list at least one {kind}")));
        }
        Ok(Self::new(kind, &mut names.into_iter()))
    }

    fn find(&self, node: Node<'_>) -> Result<usize, InputError> {
        let name = node.text()?;
        let by_value = || node.word().ok().and_then(|word| self.names.get_index_of(&word));
        let position = self.names.get_index_of(&name).or_else(by_value).or_else(|| self.respelled(&name));
        position.ok_or_else(|| self.unknown(&name, |message, mend| node.error(message, mend)))
    }

    fn entries<'a>(&self, map: Node<'a>) -> Entries<'a, usize> {
        let entry = |(name, node): (&str, Node<'a>)| {
            let respelled =
                || self.respelled(name).filter(|position| map.value().get(&self.names[*position]).is_none());
            let unknown = || self.unknown(name, |message, mend| node.key_error(message, mend));
            Ok((self.names.get_index_of(name).or_else(respelled).ok_or_else(unknown)?, node))
        };
        map.entries()?.into_iter().map(entry).collect()
    }

    fn every_entry<'a>(&self, map: Node<'a>) -> Entries<'a, usize> {
        let entries = self.entries(map)?;
        let mut given = vec![false; self.names.len()];
        entries.iter().for_each(|(position, node)| given[*position] = !node.value().is_null());
        let Some((name, _)) = self.names.iter().zip(given).find(|(_, given)| !given) else { return Ok(entries) };
        let mend = if map.is_from_table() {
            format!("add a row for `{name}`")
        } else {
            format!("add `{name}:` and its value")
        };
        Err(map.error(format!("has no value for the {} `{name}`", self.kind), mend))
    }

    fn respelled(&self, name: &str) -> Option<usize> {
        *self.respellings.get(name)?
    }

    fn unknown(&self, name: &str, error: impl FnOnce(String, String) -> InputError) -> InputError {
        error(format!("unknown {} `{name}`", self.kind), suggest(name, &self.names))
    }
}

/// The usual spelling of a name that reads as a number or a flag.
fn saved(name: &str) -> Option<String> {
    match (name.strip_prefix('+').map(str::parse::<u64>), name.parse::<f64>()) {
        (Some(Ok(whole)), _) => Some(whole.to_string()),
        (_, Ok(number)) if number.is_finite() => {
            name.contains(['.', 'e', 'E']).then(|| serde_json::Value::from(number).to_string())
        }
        _ => ["True", "TRUE", "False", "FALSE"].contains(&name).then(|| name.to_lowercase()),
    }
}

impl<A: Axis> Index<A> for Names<A> {
    type Output = str;
    fn index(&self, entity: A) -> &str {
        &self.list.names[entity.position()]
    }
}
