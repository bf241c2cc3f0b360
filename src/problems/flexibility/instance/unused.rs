//! Warns of the parts of a file that no plan takes into account.

use super::Instance;
use crate::input::Fields;
use crate::planning::unused::{entries, warn_at, warn_of};

pub fn warn(instance: &Instance, file: &Fields<'_>) {
    let customers = entries(file, "customers").into_iter().filter_map(|customer| customer.entries().ok());
    let further = customers.flatten().filter(|(key, _)| *key != "name");
    warn_of(
        further.map(|(key, value)| (value, format!("`{key}` is not used: a customer has only a name"))),
        "remove it; a customer's orders go under `demand`, and its costs under `transport_cost`",
    );
    if instance.link_budget.is_none() {
        // A written instance has the default of 1.
        let items = instance.items.all().zip(entries(file, "items"));
        let priced =
            items.filter(|(item, _)| instance.plants.all().any(|plant| instance.link_cost[(*item, plant)] != 1.0));
        let message = "is not used: it counts against `link_budget`, and is no part of the cost";
        warn_at(priced.filter_map(|(_, entry)| entry.get("link_cost")), message, "add `link_budget`, or remove it");
    }
}
