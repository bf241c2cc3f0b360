//! A bound on transport cost, to add to that of a relaxation without transport.
//!
//! Every unit pays at least its customer's nearest plant: the floor. But an item with one setup in a
//! period ships from that one plant, and two such items rarely fit on one plant, so the true cost is
//! nearer an assignment of items to plants. A plan can beat the assignment only by holding stock,
//! adding setups or working overtime. Each of those is given a price, its *credit*, such that
//!
//! ```text
//! transport >= floor + cheapest assignment - credits of the plan
//! ```
//!
//! for every plan. A relaxation then minimises its costs less the credits, and the two bounds
//! add up. Any credits give a valid bound; they are chosen to suit the best plan.

use super::assignment::{Assignment, Task};
use super::credits::{Credits, ItemCredit, SharingCredit};
use super::pattern::Pool;
use crate::mip::Model;
use crate::problems::flexibility::instance::{Customer, Instance, Item, Period, Plant};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::{Grid, keys};

/// Credits stay below these shares of the costs that they offset, so that no net cost is negative and
/// a relaxation's solutions remain good plans.
const STOCK_SHARE: f64 = 0.5;
const SHARING_SHARE: f64 = 0.4;
const SETUP_SHARE: f64 = 0.9;
/// Going without a plant also saves a link, so under a budget it must cost more than the dearest plant.
const LINK_MARGIN: f64 = 1.25;
/// Stock credits tried, between none and the widest difference of two plants' costs.
const CREDIT_STEPS: usize = 8;

fn nearest(instance: &Instance, item: Item, customer: Customer) -> f64 {
    instance
        .allowed_plants(item)
        .map(|plant| instance.transport_cost[(item, plant, customer)])
        .fold(f64::INFINITY, f64::min)
}

pub fn floor(instance: &Instance) -> f64 {
    instance
        .demand
        .iter()
        .filter(|(_, demand)| **demand > 0.0)
        .map(|((item, customer, _), demand)| demand * nearest(instance, item, customer))
        .sum()
}

/// The assignment, whose optimum is the transport above the floor, and credits that suit `plan`.
pub fn above_floor(instance: &Instance, pool: &Pool, plan: &Plan) -> (Assignment, Model, Credits) {
    let mut credits = Credits::none(pool);
    let mut stock = pool.demand.map(|_| 0.0);
    for delivery in &plan.deliveries {
        (delivery.made.0 + 1..=delivery.due.0)
            .for_each(|period| stock[(delivery.item, Period(period))] += delivery.quantity);
    }
    let setups =
        |item, period| instance.plants.all().filter(|plant| plan.setups[(item, *plant, period)]).count() as f64;
    let mut tasks = Vec::new();
    for period in pool.periods() {
        let first = tasks.len();
        for item in pool.items().filter(|item| pool.demand[(*item, period)] > 0.0) {
            if let Some(offer) = best_offer(instance, pool, (item, period), stock[(item, period)], setups(item, period))
            {
                credits.items[(item, period)] = Some(offer.credit);
                tasks.push(Task {
                    period,
                    items: vec![item],
                    cost: offer.cost,
                    unassigned_cost: Some(offer.unassigned_cost),
                });
            }
        }
        credits.sharing[period] = sharing_credit(pool, period, &tasks[first..]);
    }
    let (assignment, model) = Assignment::build(instance, &tasks, Some(&credits.sharing.map(|sharing| sharing.most)));
    (assignment, model, credits)
}

/// One way to price an item's demand of one period.
struct Offer {
    credit: ItemCredit,
    /// Above the floor, with one setup at each plant.
    cost: Grid<Plant, f64>,
    /// The least above the floor with any other number of setups.
    unassigned_cost: f64,
}

/// With one setup, a unit comes from that plant, or from stock at the floor plus the stock credit.
/// With two it comes at best from the best two plants, and one setup credit is paid; with more, from
/// the nearest, and two are. With none it all comes from stock, whose credit must also make up for
/// the count of -1.
fn best_offer(instance: &Instance, pool: &Pool, place: (Item, Period), stock: f64, setups: f64) -> Option<Offer> {
    let (item, period) = place;
    let floors = Grid::from_fn([instance.customers.len()], |customer| nearest(instance, item, customer));
    let detour = |plant: Plant, customer: Customer| {
        (instance.transport_cost[(item, plant, customer)] - floors[customer]).max(0.0)
    };
    let widest = instance
        .plants
        .all()
        .flat_map(|plant| instance.customers.all().map(move |customer| detour(plant, customer)))
        .fold(0.0, f64::max);
    // The first period has no stock, so any credit is free there.
    let affordable = if period.0 == 0 { f64::INFINITY } else { STOCK_SHARE * pool.holding_cost[place] };
    let (highest, from_stock) = (widest.min(affordable), affordable * pool.demand[place]);
    let margin = if instance.binding_budget().is_some() && setups <= 1.0 { LINK_MARGIN } else { 1.0 };
    let offer = |(step, sparing): (usize, bool)| {
        let stock_credit = highest * step as f64 / CREDIT_STEPS as f64;
        let from = |first: Plant, second: Plant| -> f64 {
            let rate = |customer| detour(first, customer).min(detour(second, customer)).min(stock_credit);
            instance.customers.all().map(|customer| instance.demand[(item, customer, period)] * rate(customer)).sum()
        };
        let cost = Grid::from_fn([pool.plants], |plant| from(plant, plant));
        let from_two = keys([pool.plants; 2])
            .filter(|(first, second)| first <= second)
            .map(|(first, second)| from(first, second))
            .fold(f64::INFINITY, f64::min);
        let dearest = cost.values().iter().copied().fold(0.0, f64::max);
        // Enough to keep the demand in the assignment; or, where a second setup is expected, the least
        // that still charges it the best two plants.
        let wanted = if sparing { from_two } else { (margin * dearest - from_two).max(margin * dearest / 2.0) };
        let setup_credit = wanted.min((from_stock - from_two) / 2.0).min(SETUP_SHARE * pool.setup_cost[place]).max(0.0);
        let unassigned_cost = (from_two + setup_credit).min(2.0 * setup_credit).min(from_stock - setup_credit);
        let gained =
            cost.values().iter().map(|cost| cost.min(unassigned_cost / margin)).sum::<f64>() / pool.plants as f64;
        let credit = ItemCredit {
            stock: stock_credit,
            most_with_setup: dearest,
            without_setup: unassigned_cost + setup_credit,
            extra_setup: setup_credit,
        };
        (
            gained - (stock_credit * stock).min(dearest) - setup_credit * (setups - 1.0),
            Offer { credit, cost, unassigned_cost },
        )
    };
    let better = |best: (f64, Offer), next: (f64, Offer)| if next.0 > best.0 + 1e-9 { next } else { best };
    [false, true]
        .into_iter()
        .flat_map(|sparing| (1..=CREDIT_STEPS).map(move |step| (step, sparing)))
        .map(offer)
        .reduce(better)
        .filter(|(worth, _)| *worth > 0.0)
        .map(|(_, offer)| offer)
}

/// Each further item on a plant overloads it by at least some time, which stock or overtime must
/// make up.
fn sharing_credit(pool: &Pool, period: Period, tasks: &[Task]) -> SharingCredit {
    let places = || tasks.iter().map(|task| (task.items[0], period));
    let mut times: Vec<f64> =
        places().map(|place| pool.setup_time[place] + pool.unit_time[place] * pool.demand[place]).collect();
    times.sort_by(f64::total_cmp);
    let [least, next, ..] = times[..] else { return SharingCredit::default() };
    let overload = (least + next - pool.capacity[period]).min(least);
    if overload <= 0.0 {
        return SharingCredit::default();
    }
    let spread = |task: &Task| {
        task.cost.values().iter().fold(0.0, |most: f64, cost| most.max(*cost))
            - task.cost.values().iter().fold(f64::INFINITY, |least, cost| least.min(*cost))
    };
    let wanted = tasks.iter().map(spread).fold(0.0, f64::max) / overload;
    let affordable = places()
        .map(|place| pool.holding_cost[place] / pool.unit_time[place])
        .fold(pool.overtime_cost[period], f64::min);
    let time = wanted.min(SHARING_SHARE * affordable);
    SharingCredit { time, most: time * overload }
}
