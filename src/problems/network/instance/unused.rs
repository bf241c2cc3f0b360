//! Warns of the parts of a file that no plan takes into account.

use super::{Instance, Site};
use crate::input::Fields;
use crate::planning::unused::{entries, warn_at, warn_of};
use std::collections::HashSet;

pub fn warn(instance: &Instance, file: &Fields<'_>) {
    let sites = || instance.site.iter().zip(entries(file, "nodes"));
    if instance.connections.is_none() {
        let limited = sites().filter(|((_, data), _)| !data.sends || !data.receives).map(|(_, entry)| entry);
        let message = "`sends` and `receives` are not used, since there are no connections";
        warn_at(limited, message, "add `enumerate_connections: {}` to make them hold, or remove them");
    }
    let arcs = entries(file, "arcs");
    warn_of(
        instance.unrouted_arcs().into_iter().map(|arc| {
            (arcs[arc.0], format!("no connection uses the arc `{}`, so it carries nothing", &instance.arcs[arc]))
        }),
        "list or enumerate a connection over it, or remove it",
    );
    let targeted: HashSet<Site> =
        instance.stocks.iter().filter(|(_, stock)| stock.level.has_target()).map(|((site, _), _)| *site).collect();
    let untargeted = sites().filter(|((site, _), _)| !targeted.contains(site));
    let penalties =
        untargeted.filter_map(|(_, entry)| entry.get("stock_below_target").or(entry.get("stock_above_target")));
    let message = "is not used: no stock at this node has a `target`";
    warn_at(penalties, message, "give one a `target` under `stocks`, or remove this");
    let circular = instance.rule.values().iter().zip(entries(file, "rules"));
    let circular = circular.filter(|(rule, _)| rule.inputs.iter().all(|(input, _)| *input == rule.product));
    let message = "the rule consumes only its own product, so it can only create or destroy it";
    let mend = "check `product`, which the rule makes, and `inputs`, which it consumes";
    warn_at(circular.map(|(_, entry)| entry), message, mend);
}
