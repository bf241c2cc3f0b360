//! Warns of the parts of a file that no plan takes into account.

use super::{Centre, Instance};
use crate::input::{Fields, Nested};
use crate::planning::unused::{entries, warn_at, warn_of};

pub fn warn(instance: &Instance, file: &Fields<'_>) {
    production_terms(instance, file);
    shipping_terms(instance, file);
}

fn is_given(values: &[f64]) -> bool {
    values.iter().any(|value| *value > 0.0 && value.is_finite())
}

fn production_terms(instance: &Instance, file: &Fields<'_>) {
    let mut terms = Vec::new();
    for ((centre, data), entry) in instance.centre.iter().zip(entries(file, "centres")) {
        let own = [("setup_cost", &data.setup_cost), ("maximum_order", &data.maximum_order)];
        let given = own.into_iter().filter(|(_, values)| is_given(values));
        terms.extend(given.filter_map(|(key, _)| Some((centre, entry.get(key)?))));
    }
    let costs = Nested(&instance.skus, &instance.centres).entries(file.optional("unit_cost")).unwrap_or_default();
    let given = costs.into_iter().filter(|(sku, centre, _)| is_given(&instance.unit_costs[&(*sku, *centre)]));
    terms.extend(given.map(|(_, centre, cost)| (centre, cost)));
    let unused = terms.into_iter().filter(|(centre, _)| !instance.centre[*centre].produces);
    warn_of(
        unused.map(|(centre, term)| (term, format!("is not used: `{}` does not produce", &instance.centres[centre]))),
        "give that centre `produces: true`, or remove this",
    );
}

fn shipping_terms(instance: &Instance, file: &Fields<'_>) {
    let lanes = || instance.lane.values().iter().zip(entries(file, "lanes"));
    let closed = lanes().filter(|(lane, _)| !instance.centre[lane.from].ships);
    let message = |from: Centre| format!("the lane is not used: `{}` does not ship", &instance.centres[from]);
    let mend = "remove the lane, or that centre's `ships: false`";
    warn_of(closed.map(|(lane, entry)| (entry, message(lane.from))), mend);
    let slow = lanes().filter(|(lane, _)| lane.lead_time >= instance.periods);
    let message = "the lane is not used: nothing on it would arrive by the last period";
    warn_at(slow.map(|(_, entry)| entry), message, "write its `lead_time` in periods, or plan more `periods`");
    let has_lane = |centre: Centre| instance.lane.values().iter().any(|lane| lane.from == centre);
    let minima =
        Nested(&instance.centres, &instance.groups).entries(file.optional("minimum_shipment")).unwrap_or_default();
    let unused = minima
        .into_iter()
        .filter(|(centre, _, least)| least.amount().is_ok_and(|least| least > 0.0) && !has_lane(*centre));
    warn_of(
        unused
            .map(|(centre, _, least)| (least, format!("is not used: no lane leaves `{}`", &instance.centres[centre]))),
        "give a minimum shipment under the centre that sends it",
    );
}
