//! Follows each demand through the warehouses to its destination, and prices what happens to it.

use super::{Activity, Stage};
use crate::planning::Verdict;
use crate::problems::freight::instance::{Centre, Demand, Instance, Movement};
use crate::problems::freight::plan::Plan;
use crate::support::grid::Grid;
use std::collections::BTreeMap;

/// Weight of one demand that crosses a warehouse's dock at one instant.
#[derive(Clone, Copy, Default)]
struct Dock {
    loaded: f64,
    unloaded: f64,
}

type Docks = BTreeMap<(usize, Centre), Dock>;
type Stock = Grid<(Centre, usize), f64>;

/// Returns the weight served of each demand, and the stock.
pub fn follow_cargo(
    instance: &Instance,
    plan: &Plan,
    stages: &[Stage],
    verdict: &mut Verdict,
) -> (Grid<Demand, f64>, Stock) {
    let docks = docks(instance, plan, stages);
    let mut stock = Grid::filled([instance.centres.len(), instance.instants], 0.0);
    let served =
        Grid::from_fn([instance.demands.len()], |demand| follow(instance, demand, &docks[demand], &mut stock, verdict));
    for (centre, data) in instance.centres.iter() {
        for instant in 0..instance.instants {
            if instant > 0 {
                stock[(centre, instant)] += stock[(centre, instant - 1)];
            }
            let (held, storage) = (stock[(centre, instant)], data.storage.unwrap_or(f64::INFINITY));
            verdict.require_at_most("storage", held, storage, || {
                format!("{} holds {held} after instant {}, over {storage}", instance.centres.name(centre), instant + 1)
            });
        }
    }
    (served, stock)
}

fn docks(instance: &Instance, plan: &Plan, stages: &[Stage]) -> Grid<Demand, Docks> {
    let mut docks = Grid::filled([instance.demands.len()], Docks::new());
    for step in &plan.handling {
        let dock = docks[step.demand].entry((step.instant, step.centre)).or_default();
        dock.loaded += step.load;
        dock.unloaded += step.unload;
    }
    if instance.movement == Movement::Free {
        // Cargo passes straight from one own vehicle to another, at no cost.
        for demand in instance.demands.names.all() {
            for dock in docks[demand].values_mut() {
                let passed = dock.loaded.min(dock.unloaded);
                *dock = Dock { loaded: dock.loaded - passed, unloaded: dock.unloaded - passed };
            }
        }
    }
    for stage in stages.iter().filter(|stage| stage.activity == Activity::Hire) {
        for (demand, weight) in &stage.cargo {
            docks[*demand].entry((stage.start, stage.ends.0)).or_default().loaded += weight;
            docks[*demand].entry((stage.end, stage.ends.1)).or_default().unloaded += weight;
        }
    }
    docks
}

/// Returns the weight served, and adds the demand's changes of stock to `changes`.
fn follow(instance: &Instance, demand: Demand, docks: &Docks, changes: &mut Stock, verdict: &mut Verdict) -> f64 {
    let (data, name) = (&instance.demands[demand], instance.demands.name(demand));
    let mut totals: BTreeMap<Centre, Dock> = BTreeMap::new();
    let (mut accepted, mut served) = (0.0_f64, 0.0);
    for (&(instant, centre), dock) in docks {
        let place = || format!("{} at instant {}", instance.centres.name(centre), instant + 1);
        let (terms, total) = (&instance.centres[centre], totals.entry(centre).or_default());
        total.loaded += dock.loaded;
        if centre == data.destination {
            let punctual = instant <= data.deadline || dock.unloaded == 0.0;
            verdict.require("deadline", punctual, || format!("{name} reaches {}, after its deadline", place()));
            verdict.deduct("unloading_cost", terms.unloading_cost * dock.unloaded);
            served += dock.unloaded;
        } else {
            verdict.deduct("transfer_cost", terms.transfer_cost * dock.unloaded);
            total.unloaded += dock.unloaded;
            changes[(centre, instant.min(instance.instants - 1))] += dock.unloaded - dock.loaded;
        }
        if centre == data.origin {
            let released = instant >= data.release || dock.loaded == 0.0;
            verdict.require("release", released, || format!("{name} is loaded in {}, before its release", place()));
            verdict.deduct("loading_cost", terms.loading_cost * dock.loaded);
            accepted = accepted.max(total.loaded - total.unloaded);
        } else {
            verdict.require_at_most("stock", total.loaded, total.unloaded, || {
                format!("{} more of {name} is loaded in {} than is there", total.loaded - total.unloaded, place())
            });
        }
    }
    // Only what the plan takes on enters the warehouse: the rest is turned down at its release.
    changes[(data.origin, data.release)] += accepted;
    verdict.require_at_most("demand_weight", accepted, data.weight, || {
        format!("{accepted} of {name} is taken on, and it weighs {}", data.weight)
    });
    verdict.require_at_most("stranded_cargo", accepted, served, || {
        format!("{accepted} of {name} leaves its origin, and {served} is delivered")
    });
    verdict.charge("revenue", data.price * served);
    verdict.charge("bonus_revenue", instance.bonus(demand) * served);
    verdict.deduct("unserved_cost", instance.unserved_penalty * (data.weight - served).max(0.0));
    served
}
