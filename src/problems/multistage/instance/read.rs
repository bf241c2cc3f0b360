//! Reads an instance file, and refuses what no plan could mend.

use super::structure::Structure;
use super::{Component, Instance, Part, Resource, Supply, Usage};
use crate::input::{Fields, InputError, Names, Node};
use crate::planning::Tolerance;
use crate::support::grid::{Axis, Grid};

const MOST_PERIODS: usize = 1000;
const MOST_COMPONENTS: usize = 5000;
/// One number in a file can stand for a value in every period, so a short file could fill the memory.
const MOST_VALUES: usize = 2_000_000;
/// Solvers take larger quantities for infinite.
const MOST_UNITS: f64 = 1e14;

#[rustfmt::skip]
const COMPONENT_KEYS: &[&str] = &[
    "name", "lead_time", "used_in", "opening_stock", "demand", "committed", "setup_cost", "unit_cost", "holding_cost",
    "usage",
];

pub fn read(root: Node<'_>) -> Result<Instance, InputError> {
    let fields = root.fields(&["problem", "version", "periods", "components", "resources"])?;
    let periods = fields.required("periods")?.whole(1, MOST_PERIODS)?;
    let list = fields.required("components")?;
    let components = Names::read("component", list)?;
    if components.len() > MOST_COMPONENTS {
        return Err(
            list.error(format!("has {} components", components.len()), format!("list at most {MOST_COMPONENTS}"))
        );
    }
    let nodes = list.list()?;
    let entries = nodes.iter().map(|node| node.fields(COMPONENT_KEYS)).collect::<Result<Vec<_>, _>>()?;
    let structure = read_structure(&components, &entries)?;
    let (resources, supply_nodes) = match fields.optional("resources") {
        Some(list) if !list.list()?.is_empty() => (Names::read("resource", list)?, list.list()?),
        _ => (Names::new("resource", []), Vec::new()),
    };
    let calendar = structure.last_offset() + periods;
    let longest = calendar + structure.lead_time.values().iter().max().unwrap_or(&0);
    let usages: usize = nodes.iter().filter_map(|node| Some(node.get("usage")?.entries().ok()?.len())).sum();
    let links: usize = structure.used_in.values().iter().map(Vec::len).sum();
    if longest * (components.len() + links + usages + resources.len()) > MOST_VALUES {
        return Err(list.error(
            format!("is too large to plan over the {longest} periods that the windows and lead times span, within {MOST_VALUES} values"),
            "use longer periods, or plan fewer components at once",
        ));
    }
    let parts = try_grid(components.len(), |component: Component| {
        read_part(&entries[component.0], &resources, &structure, component, periods)
    })?;
    let supplies = try_grid(resources.len(), |resource: Resource| read_supply(supply_nodes[resource.0], calendar))?;
    let instance = Instance { periods, components, resources, structure, parts, supplies };
    reject_huge_requirements(&instance, &nodes)?;
    reject_committed_shortage(&instance, &nodes)?;
    super::unused::warn(&instance, &fields);
    Ok(instance)
}

fn try_grid<A: Axis, T>(count: usize, read: impl FnMut(A) -> Result<T, InputError>) -> Result<Grid<A, T>, InputError> {
    A::range(count).map(read).collect::<Result<Vec<T>, _>>().map(Grid::from)
}

fn read_structure(components: &Names<Component>, entries: &[Fields<'_>]) -> Result<Structure, InputError> {
    let link = |(successor, node): (Component, Node<'_>)| match node.amount()? {
        0.0 => Err(node.error("a successor cannot use 0 units", "remove the entry, or write the units that it uses")),
        units => Ok((successor, units)),
    };
    let used_in = try_grid(components.len(), |component: Component| {
        let links = entries[component.0].read("used_in", |map| components.entries(map))?.unwrap_or_default();
        let mut links = links.into_iter().map(link).collect::<Result<Vec<_>, _>>()?;
        links.sort_by_key(|(successor, _)| *successor);
        Ok(links)
    })?;
    let lead_time = try_grid(components.len(), |component: Component| {
        entries[component.0].whole_or("lead_time", 0..=MOST_PERIODS, 0)
    })?;
    Structure::new(used_in, lead_time).or_else(|cycle| {
        let names: Vec<&str> = cycle.iter().map(|component| &components[*component]).collect();
        Err(entries[cycle[0].0].required("used_in")?.error(
            format!("the structure has a cycle: {}", names.join(" -> ")),
            "remove one of these `used_in` entries: a component cannot go into itself",
        ))
    })
}

/// A series whose length follows from the structure, which the error explains.
fn spanning(node: Node<'_>, periods: usize, reason: &str) -> Result<Vec<f64>, InputError> {
    match node.list() {
        Ok(values) if values.len() != periods && !node.is_from_table() => Err(node.error(
            format!("has {} values for {periods} periods ({reason})", values.len()),
            format!("give one number, or a list of {periods} (decimals take a point, not a comma)"),
        )),
        _ => node.series(periods),
    }
}

fn or_zeros(fields: &Fields<'_>, key: &str, periods: usize, reason: &str) -> Result<Vec<f64>, InputError> {
    Ok(fields.read(key, |node| spanning(node, periods, reason))?.unwrap_or_else(|| vec![0.0; periods]))
}

fn read_part(
    fields: &Fields<'_>,
    resources: &Names<Resource>,
    structure: &Structure,
    component: Component,
    periods: usize,
) -> Result<Part, InputError> {
    let (offset, lead_time) = (structure.offset[component], structure.lead_time[component]);
    let (starts, starts_reason) = (offset + periods, format!("{offset} committed + {periods} planned"));
    let (uses, uses_reason) = (starts + lead_time, format!("{starts_reason} + {lead_time} of lead time"));
    let mut usage = Vec::new();
    for (resource, node) in fields.read("usage", |map| resources.entries(map))?.unwrap_or_default() {
        let amounts = node.fields(&["setup", "unit"])?;
        let read = |key| or_zeros(&amounts, key, starts, &starts_reason);
        usage.push(Usage { resource, setup: read("setup")?, unit: read("unit")? });
    }
    usage.sort_by_key(|usage| usage.resource);
    let committed = match fields.optional("committed") {
        Some(node) if !node.list().is_ok_and(|list| list.is_empty()) => {
            if offset == 0 && !node.is_list() && node.amount()? > 0.0 {
                return Err(node.error("this component is planned from period 1", "remove `committed`"));
            }
            spanning(node, offset, &format!("this component is planned from period {}", offset + 1))?
        }
        _ => vec![0.0; offset],
    };
    Ok(Part {
        opening_stock: fields.amount_or("opening_stock", 0.0)?,
        committed,
        demand: or_zeros(fields, "demand", uses, &uses_reason)?,
        holding_cost: spanning(fields.required("holding_cost")?, uses, &uses_reason)?,
        setup_cost: spanning(fields.required("setup_cost")?, starts, &starts_reason)?,
        unit_cost: or_zeros(fields, "unit_cost", starts, &starts_reason)?,
        usage,
    })
}

fn read_supply(node: Node<'_>, calendar: usize) -> Result<Supply, InputError> {
    let fields = node.fields(&["name", "capacity", "overtime_cost", "overtime_limit"])?;
    let reason = "until the end items' last planned period";
    let overtime_limit = match (fields.optional("overtime_limit"), fields.optional("overtime_cost")) {
        (Some(limit), None) => return Err(limit.error("overtime has no cost", "add `overtime_cost:`, even if it is 0")),
        (Some(limit), Some(_)) => spanning(limit, calendar, reason)?,
        (None, Some(_)) => vec![f64::INFINITY; calendar],
        (None, None) => vec![0.0; calendar],
    };
    Ok(Supply {
        capacity: spanning(fields.required("capacity")?, calendar, reason)?,
        overtime_limit,
        overtime_cost: or_zeros(&fields, "overtime_cost", calendar, reason)?,
    })
}

fn reject_huge_requirements(instance: &Instance, nodes: &[Node<'_>]) -> Result<(), InputError> {
    let mut gross =
        instance.parts.map(|part| part.demand.iter().chain(&part.committed).sum::<f64>() + part.opening_stock);
    for &component in &instance.structure.order {
        let links = &instance.structure.used_in[component];
        gross[component] += links.iter().map(|(successor, units)| units * gross[*successor]).sum::<f64>();
        if gross[component] > MOST_UNITS {
            return Err(nodes[component.0].error(
                format!("the quantities of `{}` add up to {:e}", &instance.components[component], gross[component]),
                "use larger units, so that every total is below 1e14",
            ));
        }
    }
    Ok(())
}

/// No plan can mend a shortage that comes before the component's first planned lot arrives.
fn reject_committed_shortage(instance: &Instance, nodes: &[Node<'_>]) -> Result<(), InputError> {
    let (production, tolerance) = (instance.committed(), Tolerance::around(super::units::typical_demand(instance)));
    for (component, part) in instance.parts.iter() {
        let (mut supplied, mut taken) = (part.opening_stock, 0.0);
        for (period, lot) in (instance.structure.lead_time[component]..).zip(&part.committed) {
            supplied += lot;
            taken += instance.withdrawal(&production, component, period);
            if !tolerance.at_most(taken, supplied) {
                let node = nodes[component.0];
                return Err(node.get("committed").unwrap_or(node).error(
                    format!(
                        "`{}` is {} short in period {}, before its first planned lot can arrive",
                        &instance.components[component],
                        ((taken - supplied) * 1e6).round() / 1e6,
                        period + 1
                    ),
                    format!(
                        "raise its `opening_stock`, or its `committed` production in periods 1 to {}",
                        part.committed.len()
                    ),
                ));
            }
        }
    }
    Ok(())
}
