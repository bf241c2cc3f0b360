//! The paths that a movement may take: those that the file lists, and those enumerated.

use super::enumerate::{Caps, Hit, enumerate};
use super::values::Scope;
use super::{Arc, ByProduct, Connection, Instance};
use crate::input::{Fields, InputError, Names, Node, without_blanks};
use crate::support::grid::Grid;
use indexmap::IndexSet;
use serde_json::{Value, json};
use std::collections::HashSet;

const DEFAULT_CAPS: Caps = Caps { arcs: 4, count: 1000 };
const HIGHEST_CAPS: Caps = Caps { arcs: 30, count: 100_000 };

#[derive(Clone, Debug)]
pub struct Route {
    pub arcs: Vec<Arc>,
    pub cost: ByProduct,
}

#[derive(Clone, Debug)]
struct Enumeration {
    caps: Caps,
    cost: ByProduct,
    hit: Option<Hit>,
}

#[derive(Clone, Debug)]
pub struct Connections {
    pub names: Names<Connection>,
    pub route: Grid<Connection, Route>,
    /// The first this many are listed in the file.
    listed: usize,
    enumeration: Option<Enumeration>,
}

impl Connections {
    /// `instance` has all but its connections and line fill.
    pub fn read(fields: &Fields<'_>, instance: &Instance) -> Result<Option<Self>, InputError> {
        let (list, settings) = (fields.optional("connections"), fields.optional("enumerate_connections"));
        if list.is_none() && settings.is_none() {
            return Ok(None);
        }
        let scope = Scope { products: &instance.products, periods: instance.periods };
        let (mut names, mut routes) = (IndexSet::new(), Vec::new());
        let mut size = instance.sites.len() + instance.arcs.len() + instance.rules.len();
        let mut add = |name: Option<String>, route: Route, place: Node<'_>| {
            size += route.arcs.len();
            scope.admit(size, place)?;
            let joined = || route.arcs.iter().map(|arc| &instance.arcs[*arc]).collect::<Vec<_>>().join(" + ");
            let name = name.unwrap_or_else(joined);
            if !names.insert(name.clone()) {
                return Err(place.error(format!("the connection `{name}` appears twice"), "give each its own `name`"));
            }
            routes.push(route);
            Ok(())
        };
        let mut known = HashSet::new();
        for node in fields.list("connections")? {
            let fields = node.fields(&["name", "arcs", "cost"])?;
            let arcs = read_path(fields.required("arcs")?, instance)?;
            if !known.insert(arcs.clone()) {
                return Err(node.error("another connection has the same arcs", "keep one of the two"));
            }
            let cost = scope.by_product(fields.optional("cost"), 0.0)?;
            add(fields.read("name", Node::text)?, Route { arcs, cost }, node)?;
        }
        let mut enumeration = None;
        if let Some(node) = settings {
            let fields = node.fields(&["max_arcs", "max_count", "cost"])?;
            let caps = Caps {
                arcs: fields.whole_or("max_arcs", 1..=HIGHEST_CAPS.arcs, DEFAULT_CAPS.arcs)?,
                count: fields.whole_or("max_count", 1..=HIGHEST_CAPS.count, DEFAULT_CAPS.count)?,
            };
            let cost = scope.by_product(fields.optional("cost"), 0.0)?;
            let (paths, hit) = enumerate(&instance.site, &instance.arc, caps, &known);
            for arcs in paths {
                add(None, Route { arcs, cost: cost.clone() }, node)?;
            }
            enumeration = Some(Enumeration { caps, cost, hit });
        }
        if let Some(place) = list.or(settings).filter(|_| routes.is_empty()) {
            if let Some(cap) = enumeration.as_ref().and_then(Enumeration::cap_hit) {
                return Err(place.error(format!("there is no connection, since {cap}"), "raise it"));
            }
            return Err(place.error(
                "there is no connection, so nothing could move",
                "list one, check the nodes' `sends` and `receives`, or remove this key to let flow take any arcs",
            ));
        }
        let names = Names::new("connection", names);
        Ok(Some(Self { names, route: routes.into(), listed: known.len(), enumeration }))
    }

    /// The values of `connections` and `enumerate_connections`.
    pub fn write(&self, instance: &Instance) -> (Value, Value) {
        let scope = Scope { products: &instance.products, periods: instance.periods };
        let listed = self.route.iter().take(self.listed).map(|(connection, route)| {
            without_blanks(json!({
                "name": &self.names[connection],
                "arcs": route.arcs.iter().map(|arc| &instance.arcs[*arc]).collect::<Value>(),
                "cost": scope.write_by_product(&route.cost, 0.0),
            }))
        });
        let settings = self.enumeration.as_ref().map(|Enumeration { caps, cost, .. }| {
            let cost = scope.write_by_product(cost, 0.0);
            without_blanks(json!({"max_arcs": caps.arcs, "max_count": caps.count, "cost": cost}))
        });
        (listed.collect(), settings.into())
    }

    /// Names the cap that left paths out.
    pub fn cap_hit(&self) -> Option<String> {
        self.enumeration.as_ref()?.cap_hit()
    }
}

impl Enumeration {
    fn cap_hit(&self) -> Option<String> {
        let (key, cap) = match self.hit? {
            Hit::Arcs => ("max_arcs", self.caps.arcs),
            Hit::Count => ("max_count", self.caps.count),
        };
        Some(format!("`{key}: {cap}` left connections out"))
    }
}

/// Arcs that follow each other, from a node that sends to one that receives, visiting none twice.
fn read_path(list: Node<'_>, instance: &Instance) -> Result<Vec<Arc>, InputError> {
    let (mut arcs, mut visited) = (Vec::new(), IndexSet::new());
    for node in list.list()? {
        let arc = instance.arcs.find(node)?;
        let data = &instance.arc[arc];
        if arcs.is_empty() {
            visited.insert(data.from);
        }
        if visited.last() != Some(&data.from) {
            return Err(node.error("does not start where the arc before it ends", "list the arcs in travelling order"));
        }
        if !visited.insert(data.to) {
            let message = format!("returns to `{}`", &instance.sites[data.to]);
            return Err(node.error(message, "let a connection visit each node once"));
        }
        arcs.push(arc);
    }
    let (Some(&origin), Some(&destination)) = (visited.first(), visited.last()) else {
        return Err(list.error("is empty", "list at least one arc"));
    };
    let ends = [
        (origin, "sends", instance.site[origin].sends),
        (destination, "receives", instance.site[destination].receives),
    ];
    match ends.into_iter().find(|(.., able)| !able) {
        Some((site, key, _)) => Err(list.error(
            format!("has an end at `{}`, which has `{key}: false`", &instance.sites[site]),
            "change the connection's ends, or that node",
        )),
        None => Ok(arcs),
    }
}
