//! A set of setups with a quick estimate of its cost, for the local search.
//!
//! Measured in plant time, lots, stock and overtime form a minimum-cost flow. The estimate pools
//! stock, gives each item one unit time, and prices transport by each plant's mean rate; the linear
//! programme prices a schedule exactly before it becomes a plan.

use crate::algorithms::flow::{Arc, Network};
use crate::problems::flexibility::formulations::pooled::Load;
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant, Setup};
use crate::support::grid::Grid;

/// Stands in for a unit time of 0, which time units cannot express.
const SHORTEST_UNIT_TIME: f64 = 1e-3;

pub struct Schedule<'a> {
    pub instance: &'a Instance,
    pub setups: Grid<Setup, bool>,
    /// The number of setups on each link.
    pub link_uses: Grid<(Item, Plant), usize>,
    pub link_spend: f64,
    /// Setup costs, and the overtime that setups alone need.
    fixed_cost: f64,
    setup_time: Grid<(Plant, Period), f64>,
    unit_time: Grid<Item, f64>,
    largest_lot: Grid<(Item, Period), f64>,
    network: Network,
    regular_time: Grid<(Plant, Period), Arc>,
    lots: Grid<Setup, Arc>,
    changed: Vec<Setup>,
}

impl<'a> Schedule<'a> {
    /// A schedule with no setups. Without `with_transport`, all plants ship for free.
    pub fn new(instance: &'a Instance, with_transport: bool) -> Self {
        let (items, plants, horizon) = (instance.items.len(), instance.plants.len(), instance.horizon);
        let over_plants = |values: &Grid<Setup, f64>, item, period| {
            instance.plants.all().map(|plant| values[(item, plant, period)]).sum::<f64>() / plants as f64
        };
        let unit_time = Grid::from_fn([items], |item| {
            (instance.periods().map(|period| over_plants(&instance.unit_time, item, period)).sum::<f64>()
                / horizon as f64)
                .max(SHORTEST_UNIT_TIME)
        });
        let largest_lot =
            Grid::from_fn([items, horizon], |(item, period)| unit_time[item] * instance.demand_from(item, period));

        let mut network = Network::default();
        let source = network.add_node(instance.items.all().map(|item| largest_lot[(item, Period(0))]).sum());
        let slots = instance.capacity.map(|_| network.add_node(0.0));
        let stores = Grid::from_fn([items, horizon], |(item, period)| {
            network.add_node(-unit_time[item] * instance.period_demand(item, period))
        });
        let regular_time = Grid::from_fn(slots.shape(), |slot| {
            network.add_arc(source, slots[slot], f64::INFINITY, instance.overtime_cost[slot]);
            network.add_arc(source, slots[slot], instance.capacity[slot], 0.0)
        });
        for ((item, period), store) in stores.iter().filter(|((_, period), _)| period.0 > 0) {
            network.add_arc(
                stores[(item, Period(period.0 - 1))],
                *store,
                f64::INFINITY,
                over_plants(&instance.holding_cost, item, period) / unit_time[item],
            );
        }
        let lots = Grid::from_fn(instance.setup_cost.shape(), |setup: Setup| {
            let (item, plant, period) = setup;
            let transport = if with_transport { transport_rate(instance, setup) } else { 0.0 };
            network.add_arc(
                slots[(plant, period)],
                stores[(item, period)],
                0.0,
                (instance.unit_cost[setup] + transport) / unit_time[item],
            )
        });
        network.save();
        Self {
            instance,
            setups: lots.map(|_| false),
            link_uses: instance.allowed.map(|_| 0),
            link_spend: 0.0,
            fixed_cost: 0.0,
            setup_time: slots.map(|_| 0.0),
            unit_time,
            largest_lot,
            network,
            regular_time,
            lots,
            changed: Vec::new(),
        }
    }

    /// Changes one setup, until `keep_if_below` decides on all the changes together.
    pub fn set(&mut self, setup: Setup, made: bool) {
        if self.setups[setup] != made {
            self.toggle(setup);
            self.changed.push(setup);
        }
    }

    pub fn set_all(&mut self, setups: &Grid<Setup, bool>) {
        setups.iter().for_each(|(setup, made)| self.set(setup, *made));
    }

    /// Keeps the changes and returns the new cost if they are feasible and cost at most `limit`;
    /// otherwise undoes them.
    pub fn keep_if_below(&mut self, limit: f64) -> Option<f64> {
        let instance = self.instance;
        let allowed = self.changed.iter().all(|setup| !self.setups[*setup] || instance.allowed[(setup.0, setup.1)]);
        if allowed && !self.is_over_budget() {
            for &setup @ (item, plant, period) in &self.changed {
                let slot = (plant, period);
                self.network.set_capacity(
                    self.lots[setup],
                    if self.setups[setup] { self.largest_lot[(item, period)] } else { 0.0 },
                );
                self.network
                    .set_capacity(self.regular_time[slot], (instance.capacity[slot] - self.setup_time[slot]).max(0.0));
            }
            if let Some(flow_cost) = self.network.solve(limit - self.fixed_cost) {
                self.network.save();
                self.changed.clear();
                return Some(flow_cost + self.fixed_cost);
            }
            self.network.restore();
        }
        while let Some(setup) = self.changed.pop() {
            self.toggle(setup);
        }
        None
    }

    pub fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }

    pub fn is_over_budget(&self) -> bool {
        self.instance.link_budget.is_some_and(|budget| self.link_spend > budget + 1e-9)
    }

    pub fn loads(&self) -> Vec<Load> {
        Load::all_of(
            self.instance,
            &Grid::from_fn(self.lots.shape(), |setup| self.network.flow(self.lots[setup]) / self.unit_time[setup.0]),
        )
    }

    fn toggle(&mut self, setup: Setup) {
        let (instance, link, slot) = (self.instance, (setup.0, setup.1), (setup.1, setup.2));
        let overflow_cost = |time: f64| instance.overtime_cost[slot] * (time - instance.capacity[slot]).max(0.0);
        let made = !self.setups[setup];
        let sign = if made { 1.0 } else { -1.0 };
        let time = self.setup_time[slot] + sign * instance.setup_time[setup];
        self.fixed_cost +=
            sign * instance.setup_cost[setup] + overflow_cost(time) - overflow_cost(self.setup_time[slot]);
        (self.setups[setup], self.setup_time[slot]) = (made, time);
        self.link_uses[link] = if made { self.link_uses[link] + 1 } else { self.link_uses[link] - 1 };
        if self.link_uses[link] == usize::from(made) {
            self.link_spend += sign * instance.link_cost[link];
        }
    }
}

/// The cost of shipping a unit of a lot that serves an even share of the next customers.
fn transport_rate(instance: &Instance, (item, plant, period): Setup) -> f64 {
    let Some(due) = instance.periods_from(period).find(|due| instance.period_demand(item, *due) > 0.0) else {
        return 0.0;
    };
    let bill = |customer| instance.demand[(item, customer, due)] * instance.transport_cost[(item, plant, customer)];
    instance.customers.all().map(bill).sum::<f64>() / instance.period_demand(item, due)
}
