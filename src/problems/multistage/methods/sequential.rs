//! Wagner-Whitin on one component after another, successors first (section 2.4.1).

use crate::algorithms::wagner_whitin::{Stage, WagnerWhitin};
use crate::problems::multistage::formulations::{ByStep, Fixings, Window, net};

/// What the programme pays for a setup that a search may have fixed.
pub fn price_of_setup(fixed: Option<bool>, cost: f64) -> f64 {
    match fixed {
        None => cost,
        Some(true) => 0.0,
        Some(false) => f64::INFINITY,
    }
}

/// A plan that ignores capacity, if the fixed setups allow this heuristic one.
pub fn sequential(window: &Window, fixings: &Fixings) -> Option<ByStep> {
    let (mut programme, mut lots) = (WagnerWhitin::default(), window.filled(0.0));
    for &component in &window.order {
        let item = &window.items[component];
        let gross = (0..window.steps).map(|step| window.requirement(&lots, component, step));
        let stage = |(step, demand): (usize, f64)| Stage {
            demand,
            setup_cost: price_of_setup(fixings[component][step], item.setup_cost[step]),
            unit_cost: item.unit_cost[step],
            holding_cost: item.holding_cost[step],
        };
        let stages: Vec<Stage> = net(gross, item.stock).enumerate().map(stage).collect();
        programme.solve(&stages, &mut lots[component])?;
    }
    Some(lots)
}
