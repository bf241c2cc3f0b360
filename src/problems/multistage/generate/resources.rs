//! The two resources of sections 3.4.1 and 3.4.2, and the search for their tightest capacities.

use super::{Costs, Design, Interval, cents};
use crate::input::Names;
use crate::problems::multistage::formulations::Window;
use crate::problems::multistage::instance::{Instance, Resource, Supply, Usage};
use crate::problems::multistage::methods::smoothing;
use crate::support::grid::Grid;
use crate::support::random::Random;

/// For each resource, what a setup and a unit use.
const USAGE: [(Interval, Interval); 2] = [((150.0, 250.0), (1.5, 2.5)), ((200.0, 300.0), (2.0, 3.0))];

/// Section 3.4.3 for 10 components, Table 3.4.4.1 for 40. The thesis has none for medium costs, which take the
/// roomier ones.
fn published(design: &Design) -> [Interval; 2] {
    match (design.used_in.values().len() <= 10, design.is_flat, design.costs == Costs::High) {
        (true, ..) => [(4550.0, 5000.0), (6500.0, 7500.0)],
        (_, true, false) => [(10500.0, 11000.0), (12500.0, 13000.0)],
        (_, true, true) => [(7000.0, 7500.0), (9000.0, 9500.0)],
        (_, false, false) => [(26000.0, 27000.0), (27000.0, 28000.0)],
        (_, false, true) => [(15000.0, 16000.0), (20000.0, 21000.0)],
    }
}

/// Adds usage, and capacities from the published distributions. The committed lots may not fit them yet.
pub fn add(instance: &mut Instance, design: &Design, random: &mut Random) {
    instance.resources = Names::numbered("resource", "R", USAGE.len());
    for component in instance.components.all() {
        let starts = instance.window(component).end;
        let usage = |resource: Resource| {
            let (setup, unit) = USAGE[resource.0];
            Usage { resource, setup: cents(random, setup, starts), unit: cents(random, unit, starts) }
        };
        instance.parts[component].usage = instance.resources.all().map(usage).collect();
    }
    let calendar = instance.calendar();
    instance.supplies = Grid::from_fn([USAGE.len()], |resource: Resource| Supply {
        capacity: cents(random, published(design)[resource.0], calendar),
        overtime_limit: vec![0.0; calendar],
        overtime_cost: vec![0.0; calendar],
    });
}

/// The instance at a percentage of its capacities, if the thesis's heuristic finds a plan for it.
pub fn scaled(instance: &Instance, percent: usize) -> Option<Instance> {
    let mut instance = instance.clone();
    for resource in instance.resources.all() {
        let capacities = instance.supplies[resource].capacity.iter_mut();
        capacities.for_each(|capacity| *capacity = (*capacity * percent as f64 / 100.0).round());
    }
    unload_committed(&mut instance);
    let window = Window::new(&instance);
    (!smoothing::smoothed(&window, &window.filled(None), smoothing::ALL).is_empty()).then_some(instance)
}

/// Bisects for a whole percentage at which the heuristic finds a plan, while it finds none at 1% less.
pub fn tightest(instance: &Instance) -> (Instance, usize) {
    let (mut failing, mut working) = (0, 100);
    // This ends: with room enough, the sequential plan fits.
    let mut best = loop {
        match scaled(instance, working) {
            Some(roomy) => break roomy,
            None => (failing, working) = (working, 2 * working),
        }
    };
    while working - failing > 1 {
        let middle = failing.midpoint(working);
        match scaled(instance, middle) {
            Some(tighter) => (best, working) = (tighter, middle),
            None => failing = middle,
        }
    }
    (best, working)
}

/// Turns committed lots into opening stock, last component first, until each period's lots fit.
fn unload_committed(instance: &mut Instance) {
    let mut load = instance.committed_load();
    for period in 0..instance.structure.last_offset() {
        for component in instance.components.all().rev() {
            if instance.supplies.iter().all(|(resource, supply)| load[(resource, period)] <= supply.capacity[period]) {
                break;
            }
            let part = &mut instance.parts[component];
            if let Some(lot) = part.committed.get_mut(period).map(std::mem::take).filter(|lot| *lot > 0.0) {
                part.opening_stock += lot;
                for usage in &part.usage {
                    load[(usage.resource, period)] -= usage.setup[period] + usage.unit[period] * lot;
                }
            }
        }
    }
}
