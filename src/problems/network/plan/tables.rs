//! The plan as a planner reads it: tables in order of time, and warnings where it cannot be run.

use super::Plan;
use crate::input::{Decisions, Load, Pivot, PlanLayout};
use crate::planning::{PlanTable, Tolerance};
use crate::problems::network::instance::units::typical_amount;
use crate::problems::network::instance::{Instance, Leg, Level, Period, Product, Quantities, Rule, Site};
use crate::support::cell::Cell;
use crate::support::grid::{Grid, keys};

/// More warnings would bury the summary; the table has them all.
const MOST_WARNINGS: usize = 5;

type Key = (Site, Product, Period);

#[rustfmt::skip]
pub const LAYOUT: PlanLayout = PlanLayout {
    periods: &["period"],
    decisions: &[
        Decisions::new("flows", &["period", "arc", "product", "connection"], &["enters", "leaves"]),
        Decisions::new("stock", &["period", "node", "product"], &["quantity"]),
        Decisions::new("adjustments", &["period", "node", "product", "kind"], &["quantity"]),
        Decisions::new("blends", &["period", "rule"], &["made"]),
        Decisions::new("shortages", &["period", "node", "product"], &["shortage", "excess"]),
    ],
    pivots: &[
        Pivot::new("flows", "flows", &["product", "arc"], "enters"),
        Pivot::new("stock", "stock", &["product", "node"], "quantity"),
    ],
    loads: &[Load::new("arcs", &["arc"], &["load"], "maximum")],
    flows: &[("arcs", "load")],
    alerts: &["shortages"],
    ..PlanLayout::PLAIN
};

pub fn tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
    let tolerance = Tolerance::around(typical_amount(instance));
    [shortages, flows, blends, stock, adjustments, line_fill, arcs, connections]
        .map(|table| table(instance, tolerance, plan))
        .into()
}

fn places(instance: &Instance) -> impl Iterator<Item = Key> {
    keys([instance.periods, instance.sites.len(), instance.products.len()])
        .map(|(period, site, product): (Period, Site, Product)| (site, product, period))
}

fn place_row<const N: usize>(instance: &Instance, (site, product, period): Key, details: [Cell; N]) -> Vec<Cell> {
    let place = [(period.0 + 1).into(), instance.sites[site].into(), instance.products[product].into()];
    place.into_iter().chain(details).collect()
}

fn leg_row(instance: &Instance, tolerance: Tolerance, leg: Leg, period: usize, details: &[f64]) -> Vec<Cell> {
    let place = [(period + 1).into(), instance.arcs[leg.arc].into(), instance.products[leg.product].into()];
    let amounts = details.iter().map(|amount| tolerance.decision(*amount));
    place.into_iter().chain(amounts).chain([instance.connection_name(leg).into()]).collect()
}

fn target(level: Option<&Level>, period: Period) -> Cell {
    level.map(|level| level.target[period.0]).filter(|target| *target > 0.0).into()
}

fn shortages(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let unbalanced = places(instance).filter(|key| tolerance.notices(plan.shortage[*key] + plan.excess[*key]));
    let row =
        |key| place_row(instance, key, [plan.shortage[key], plan.excess[key]].map(|amount| tolerance.decision(amount)));
    let columns = &["period", "node", "product", "shortage", "excess"];
    PlanTable { name: "shortages", columns, rows: unbalanced.map(row).collect() }
}

fn flows(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let rows = (0..instance.periods).flat_map(|period| {
        let ends = plan.flows.iter().map(move |(leg, flow)| (leg, [flow.enters[period], flow.leaves[period]]));
        ends.filter(|(_, ends)| tolerance.notices(ends[0] + ends[1]))
            .map(move |(leg, ends)| leg_row(instance, tolerance, *leg, period, &ends))
    });
    let columns = &["period", "arc", "product", "enters", "leaves", "connection"];
    PlanTable { name: "flows", columns, rows: rows.collect() }
}

/// A row for each input of each rule in use.
fn blends(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let mut rows = Vec::new();
    for (period, rule) in keys::<(Period, Rule)>([instance.periods, instance.rules.len()]) {
        let (data, made) = (&instance.rule[rule], plan.transformations[(rule, period)]);
        for (input, share) in data.inputs.iter().filter(|_| tolerance.notices(made)) {
            let (name, input) = (&instance.rules[rule], &instance.products[*input]);
            let details = [name.into(), tolerance.decision(made), input.into(), tolerance.cell(made * share[period.0])];
            rows.push(place_row(instance, (data.site, data.product, period), details));
        }
    }
    PlanTable { name: "blends", columns: &["period", "node", "product", "rule", "made", "input", "consumed"], rows }
}

fn stock(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let row = |key @ (site, product, period): Key| {
        let level = &instance.stocks.get(&(site, product))?.level;
        let (least, most) = (level.minimum[period.0].into(), level.maximum[period.0].into());
        Some(place_row(instance, key, [tolerance.decision(plan.stock[key]), least, target(Some(level), period), most]))
    };
    let columns = &["period", "node", "product", "quantity", "minimum", "target", "maximum"];
    PlanTable { name: "stock", columns, rows: places(instance).filter_map(row).collect() }
}

fn adjustments(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let mut rows = Vec::new();
    for key @ (site, product, period) in places(instance) {
        for (kind, levels, quantity) in [
            ("production", &instance.adjustable_production, plan.adjustable_production[key]),
            ("consumption", &instance.adjustable_consumption, plan.adjustable_consumption[key]),
        ] {
            let target = target(levels.get(&(site, product)), period);
            if tolerance.notices(quantity) || target != Cell::Missing {
                rows.push(place_row(instance, key, [kind.into(), tolerance.decision(quantity), target]));
            }
        }
    }
    PlanTable { name: "adjustments", columns: &["period", "node", "product", "kind", "quantity", "target"], rows }
}

fn line_fill(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let contents = plan.line_contents(instance);
    let rows = (0..instance.periods).flat_map(|period| {
        let filled = contents.iter().filter(move |(_, held)| tolerance.notices(held[period + 1]));
        filled.map(move |(leg, held)| leg_row(instance, tolerance, *leg, period, &[held[period + 1]]))
    });
    let columns = &["period", "arc", "product", "quantity", "connection"];
    PlanTable { name: "line_fill", columns, rows: rows.collect() }
}

/// Each arc's weighted load beside its capacity, to show the bottlenecks.
fn arcs(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let mut loads = Grid::filled([instance.periods, instance.arcs.len()], 0.0);
    for (leg, flow) in &plan.flows {
        for (period, enters) in instance.horizon().zip(&flow.enters) {
            loads[(period, leg.arc)] += instance.arc[leg.arc].weight[(leg.product, period)] * enters;
        }
    }
    let rows = loads.iter().map(|((period, arc), load)| {
        let data = &instance.arc[arc];
        let names = [&instance.arcs[arc], &instance.sites[data.from], &instance.sites[data.to]].map(Cell::from);
        let amounts = [*load, data.maximum[period.0]].map(|amount| tolerance.cell(amount));
        [(period.0 + 1).into()].into_iter().chain(names).chain(amounts).collect()
    });
    PlanTable { name: "arcs", columns: &["period", "arc", "from", "to", "load", "maximum"], rows: rows.collect() }
}

/// Every connection, with all that is sent on it.
fn connections(instance: &Instance, tolerance: Tolerance, plan: &Plan) -> PlanTable {
    let mut rows = Vec::new();
    if let Some(connections) = &instance.connections {
        for (connection, route) in connections.route.iter() {
            let (first, last) = (route.arcs[0], route.arcs[route.arcs.len() - 1]);
            let legs = instance.products.all().map(|product| Leg { connection: Some(connection), arc: first, product });
            let sent = legs.filter_map(|leg| plan.flows.get(&leg)).flat_map(|flow| &flow.enters).sum();
            rows.push(vec![
                connections.names[connection].into(),
                instance.sites[instance.arc[first].from].into(),
                instance.sites[instance.arc[last].to].into(),
                route.arcs.len().into(),
                tolerance.cell(sent),
            ]);
        }
    }
    PlanTable { name: "connections", columns: &["connection", "from", "to", "arcs", "sent"], rows }
}

/// A shortage or excess means that the plan cannot be run as it is: says where and when, largest first.
pub fn warnings(instance: &Instance, plan: &Plan) -> Vec<String> {
    let tolerance = Tolerance::around(typical_amount(instance));
    let found = |what, quantities: &Quantities| -> Vec<(f64, &str, Key)> {
        places(instance)
            .filter(|key| tolerance.notices(quantities[*key]))
            .map(|key| (quantities[key], what, key))
            .collect()
    };
    let mut all = [found("a shortage", &plan.shortage), found("an excess", &plan.excess)].concat();
    all.sort_by(|one, other| other.0.total_cmp(&one.0));
    let line = |(quantity, what, (site, product, period)): &(f64, &str, Key)| {
        let (quantity, product, site) =
            (tolerance.cell(*quantity), &instance.products[*product], &instance.sites[*site]);
        format!("the plan cannot be run as it is: {what} of {quantity} {product} at {site} in period {}", period.0 + 1)
    };
    let mut warnings: Vec<String> = all.iter().take(MOST_WARNINGS).map(line).collect();
    if all.len() > MOST_WARNINGS {
        warnings.push(format!("the table `shortages` has {} more, none larger", all.len() - MOST_WARNINGS));
    }
    warnings
}
