//! One draw without resources: the data of section 2.5.1 and the history of section 2.5.2.

use super::{Design, Interval, cents};
use crate::algorithms::wagner_whitin::{Stage, WagnerWhitin};
use crate::input::Names;
use crate::problems::multistage::formulations::net;
use crate::problems::multistage::instance::structure::Structure;
use crate::problems::multistage::instance::{Component, Instance, Part};
use crate::support::grid::Grid;
use crate::support::random::Random;

const UNIT_COST: Interval = (1.5, 2.0);
const ECHELON_HOLDING_COST: Interval = (0.2, 0.4);
const MOST_END_ITEM_DEMAND: usize = 180;
const MOST_COMPONENT_DEMAND: usize = 18;

pub fn draw(design: &Design, random: &mut Random) -> Instance {
    let lead_time = design.used_in.map(|_| random.below(design.longest_lead_time + 1));
    let structure = Structure::new(design.used_in.clone(), lead_time).expect("the study's structures have no cycle");
    let holding_cost = holding_costs(design, &structure, random);
    let lot_sizes = economic_lots(design, &structure);
    let parts = Grid::from_fn(design.used_in.shape(), |component: Component| {
        let (offset, lead_time) = (structure.offset[component], structure.lead_time[component]);
        let starts = offset + design.periods;
        let most = most_demand(&structure, component);
        Part {
            opening_stock: random.uniform(0.0, lot_sizes[component]).round(),
            committed: vec![0.0; offset],
            demand: (0..starts + lead_time)
                .map(|period| if period < lead_time { 0.0 } else { random.whole(0, most) })
                .collect(),
            holding_cost: holding_cost[component][..starts + lead_time].to_vec(),
            setup_cost: cents(random, design.costs.setup_cost(), starts),
            unit_cost: cents(random, UNIT_COST, starts),
            usage: Vec::new(),
        }
    });
    let mut instance = Instance {
        periods: design.periods,
        components: Names::numbered("component", "C", parts.values().len()),
        resources: Names::new("resource", []),
        supplies: Vec::new().into(),
        structure,
        parts,
    };
    commit(&mut instance);
    instance
}

fn most_demand(structure: &Structure, component: Component) -> usize {
    if structure.used_in[component].is_empty() { MOST_END_ITEM_DEMAND } else { MOST_COMPONENT_DEMAND }
}

/// h(i,t+L(i)) = e(i,t) + its inputs' h(j,t), over a calendar long enough for every successor to read.
fn holding_costs(design: &Design, structure: &Structure, random: &mut Random) -> Grid<Component, Vec<f64>> {
    let calendar = structure.last_offset() + design.periods + design.longest_lead_time;
    let mut costs = structure.used_in.map(|_| cents(random, ECHELON_HOLDING_COST, calendar));
    for &component in structure.order.iter().rev() {
        for &(successor, units) in &structure.used_in[component] {
            for period in 0..calendar {
                let input = costs[component][period.saturating_sub(structure.lead_time[successor])];
                costs[successor][period] = ((costs[successor][period] + units * input) * 100.0).round() / 100.0;
            }
        }
    }
    costs
}

/// The economic order quantities at the distributions' means.
fn economic_lots(design: &Design, structure: &Structure) -> Grid<Component, f64> {
    let mean = |(low, high): Interval| (low + high) / 2.0;
    let mut holding = structure.used_in.map(|_| mean(ECHELON_HOLDING_COST));
    for &component in structure.order.iter().rev() {
        for &(successor, units) in &structure.used_in[component] {
            holding[successor] += units * holding[component];
        }
    }
    let mut demand = holding.map(|_| 0.0);
    for &component in &structure.order {
        let above: f64 = structure.used_in[component].iter().map(|(successor, units)| units * demand[*successor]).sum();
        demand[component] = most_demand(structure, component) as f64 / 2.0 + above;
    }
    Grid::from_fn(demand.shape(), |component| {
        (2.0 * mean(design.costs.setup_cost()) * demand[component] / holding[component]).sqrt()
    })
}

/// Plans the whole calendar by sequential Wagner-Whitin, and keeps the lots before the windows.
fn commit(instance: &mut Instance) {
    let (mut programme, mut production) = (WagnerWhitin::default(), instance.committed());
    for &component in &instance.structure.order {
        let (part, lead_time) = (&instance.parts[component], instance.structure.lead_time[component]);
        let gross = (lead_time..part.demand.len()).map(|period| instance.withdrawal(&production, component, period));
        let stage = |(period, demand): (usize, f64)| Stage {
            demand,
            setup_cost: part.setup_cost[period],
            unit_cost: part.unit_cost[period],
            holding_cost: part.holding_cost[period + lead_time],
        };
        let stages: Vec<Stage> = net(gross, part.opening_stock).enumerate().map(stage).collect();
        programme.solve(&stages, &mut production[component]).expect("no setup is forbidden");
    }
    for (component, lots) in production.iter() {
        instance.parts[component].committed = lots[..instance.structure.offset[component]].to_vec();
    }
}
