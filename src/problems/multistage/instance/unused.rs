//! Warns of the parts of a file that no plan takes into account.

use super::{Component, Instance};
use crate::input::{Fields, Node};
use crate::planning::Tolerance;
use crate::planning::unused::{entries, warn_of};

pub fn warn(instance: &Instance, file: &Fields<'_>) {
    let components = instance.components.all().zip(entries(file, "components"));
    warn_of(
        components.filter_map(|(component, entry)| early_demand(instance, component, entry.get("demand")?)),
        "`opening_stock` is what is left at the end of the lead time: take that demand off it, and write 0 for the demand",
    );
    let mut is_used = instance.supplies.map(|_| false);
    instance.parts.values().iter().flat_map(|part| &part.usage).for_each(|usage| is_used[usage.resource] = true);
    let idle =
        instance.resources.iter().zip(entries(file, "resources")).filter(|((resource, _), _)| !is_used[*resource]);
    warn_of(
        idle.map(|((_, name), entry)| (entry, format!("no component uses `{name}`, so its capacity limits nothing"))),
        "give components a `usage` of it, or remove it",
    );
}

/// No lot arrives within the lead time, so the model begins after it.
fn early_demand<'a>(instance: &Instance, component: Component, demand: Node<'a>) -> Option<(Node<'a>, String)> {
    let (part, lead_time) = (&instance.parts[component], instance.structure.lead_time[component]);
    let early = &part.demand[..lead_time];
    let (first, last) = (early.iter().position(|due| *due > 0.0)?, early.iter().rposition(|due| *due > 0.0)?);
    let (total, stock) = (early.iter().sum::<f64>(), part.opening_stock);
    let shown = |amount: f64| Tolerance::around(total).cell(amount);
    let when = match first == last {
        true => format!("in period {}", first + 1),
        false => format!("from period {} to period {}", first + 1, last + 1),
    };
    let cover = match total <= stock {
        true => format!("would cover it and leave {}, but is not reduced by it", shown(stock - total)),
        false => format!("does not cover it: {} would go unmet", shown(total - stock)),
    };
    let message = format!(
        "the demand of {} for `{}` {when} lies inside its lead time of {lead_time}, and is left out of the plan; \
         the opening stock of {stock} {cover}",
        shown(total),
        &instance.components[component]
    );
    Some((demand.nth(first), message))
}
