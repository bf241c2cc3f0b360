//! Warns of the parts of a file that no plan takes into account.

use super::{Flexibility, Instance, Item, Links, Transport};
use crate::input::{Fields, Node};
use crate::planning::unused::{entries, warn_at, warn_of};
use crate::support::grid::keys;

pub fn warn(instance: &Instance, file: &Fields<'_>) {
    let items = || instance.items.all().zip(entries(file, "items"));
    if let Some(Flexibility { links: Links::Given(_), .. }) = instance.flexibility {
        let priced = items().filter_map(|(_, entry)| entry.get("link_cost"));
        let message = "is not used: it counts against `link_budget`, and is no part of the cost";
        warn_at(priced, message, "remove it, or write `link_budget` in place of `links`");
    }
    if let Some(transport) = &instance.transport {
        let unsold = items().filter(|(item, _)| has_price_and_no_sales(instance, transport, *item));
        warn_of(
            unsold.filter_map(|(item, entry)| {
                let message =
                    format!("is not used: without a limit above 0, `{}` has no extra sales", &instance.items[item]);
                Some((entry.get("extra_sale_price")?, message))
            }),
            "say in `extra_sale_limit` how many more units each customer would buy",
        );
    }
    if let Some(costs) = file.optional("transfer_cost") {
        let message = "is not used: a plant supplies itself at no cost";
        warn_at(costs_to_itself(instance, costs), message, "remove it, or add it to that plant's `unit_cost`");
    }
}

fn has_price_and_no_sales(instance: &Instance, transport: &Transport, item: Item) -> bool {
    let mut sales = keys([instance.sites.len(), instance.periods]).map(|(site, period)| (item, site, period));
    sales.clone().any(|sale| transport.extra_sale_price[sale] > 0.0)
        && sales.all(|sale| transport.extra_sale_limit[sale] == 0.0)
}

fn costs_to_itself<'a>(instance: &Instance, costs: Node<'a>) -> impl Iterator<Item = Node<'a>> {
    let diagonal = instance.sites.iter().filter_map(move |(_, name)| costs.get(name)?.get(name));
    diagonal.filter(|cost| cost.one_or_many().iter().any(|value| value.number().is_ok_and(|value| value != 0.0)))
}
