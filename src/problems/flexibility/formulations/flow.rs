//! The linear programme that is left once the setups are chosen: lots, stock, shipments, overtime.

use crate::algorithms::labelled::{Decision, Labelled};
use crate::mip::{Formulation, Model, column};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::instance::{Customer, Instance, Item, Links, Period, Plant, Setup};
use crate::problems::flexibility::plan::{Delivery, NEGLIGIBLE, Plan};
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, variable};
use indexmap::IndexMap;
use std::collections::VecDeque;

/// A quantity that leaves a plant for a customer in a period.
pub type Shipment = (Setup, Customer, Variable);

pub struct Flow<'a> {
    instance: &'a Instance,
    lots: Vec<(Setup, Variable)>,
    shipments: Vec<Shipment>,
}

impl<'a> Flow<'a> {
    /// The objective leaves the setup costs out.
    pub fn build(instance: &'a Instance, setups: &Grid<Setup, bool>) -> (Self, Model) {
        let mut formulation = Formulation::default();
        let flow = Self::add(&mut formulation, instance, setups);
        flow.limit_capacity(&mut formulation, |_| 1.into());
        (flow, formulation.minimise(0))
    }

    /// With a choice of setups on these links. Its decisions are by link and then period.
    pub fn on_links(instance: &'a Instance, links: &Links) -> Labelled<'a, Flexibility> {
        let (mut formulation, mut setups) = (Formulation::default(), IndexMap::new());
        let possible = Grid::from_fn(instance.setup_cost.shape(), |(item, plant, _)| links[(item, plant)]);
        let flow = Self::add(&mut formulation, instance, &possible);
        for &(setup, lot) in &flow.lots {
            let made = formulation.variable("setup", setup, variable().binary());
            formulation.charge(made, instance.setup_cost[setup]);
            formulation.add("forcing", setup, (lot * 1).leq(instance.demand_from(setup.0, setup.2) * made));
            setups.insert(setup, made);
        }
        flow.limit_capacity(&mut formulation, |setup| setups[&setup].into());
        let model = formulation.minimise(0);
        let (decisions, columns) =
            (setups.iter().map(|(setup, made)| decision(*setup, *made)).collect(), model.columns.len());
        let encode = move |_: &Self, plan: &Plan| {
            let mut values = vec![0.0; columns];
            setups.iter().for_each(|(setup, made)| values[column(*made)] = plan.setups[*setup].into());
            values
        };
        Labelled::new(model, decisions, flow, encode, Self::plan)
    }

    fn add(formulation: &mut Formulation, instance: &'a Instance, setups: &Grid<Setup, bool>) -> Self {
        let mut flow = Self { instance, lots: Vec::new(), shipments: Vec::new() };
        for (item, plant) in instance.allowed.keys() {
            flow.balance_stock(formulation, setups, item, plant);
        }
        meet_demand(formulation, instance, &flow.shipments);
        flow
    }

    /// The variables of one link from its first setup on, and their stock balance.
    fn balance_stock(&mut self, formulation: &mut Formulation, setups: &Grid<Setup, bool>, item: Item, plant: Plant) {
        let instance = self.instance;
        let mut opening: Option<Variable> = None;
        for period in instance.periods().skip_while(|period| !setups[(item, plant, *period)]) {
            let place = (item, plant, period);
            let mut supply = Expression::default();
            if let Some(stock) = opening {
                formulation.charge(stock, instance.holding_cost[place]);
                supply += stock;
            }
            if setups[place] {
                let lot = formulation.variable("lot", place, variable().min(0));
                formulation.charge(lot, instance.unit_cost[place]);
                self.lots.push((place, lot));
                supply += lot;
            }
            let shipped = add_shipments(formulation, instance, "shipment", place, &mut self.shipments);
            opening =
                (period.0 + 1 < instance.horizon).then(|| formulation.variable("stock", place, variable().min(0)));
            formulation.add("balance", place, supply.eq(shipped + opening.into_iter().sum::<Expression>()));
        }
    }

    /// (3.4)
    fn limit_capacity(&self, formulation: &mut Formulation, made: impl Fn(Setup) -> Expression) {
        let mut used = self.instance.capacity.map(|_| Expression::default());
        for &(setup @ (_, plant, period), lot) in &self.lots {
            used[(plant, period)] +=
                self.instance.unit_time[setup] * lot + self.instance.setup_time[setup] * made(setup);
        }
        for (slot, capacity) in self.instance.capacity.iter() {
            let overtime = formulation.variable("overtime", slot, variable().min(0));
            formulation.charge(overtime, self.instance.overtime_cost[slot]);
            formulation.add("capacity", slot, std::mem::take(&mut used[slot]).leq(*capacity + overtime));
        }
    }

    pub fn plan(&self, values: &[f64]) -> Plan {
        let lots = self.lots.iter().map(|(setup, lot)| (*setup, values[column(*lot)]));
        Plan::from_deliveries(self.instance, match_oldest_first(self.instance, lots, &self.shipments, values))
    }
}

pub fn decision((item, plant, period): Setup, made: Variable) -> Decision {
    Decision { column: column(made), item: Some(item.0), resource: plant.0, period: period.0 }
}

/// Adds a paid shipment from `place` to each customer with demand, and returns their sum.
pub fn add_shipments(
    formulation: &mut Formulation,
    instance: &Instance,
    family: &'static str,
    place: Setup,
    shipments: &mut Vec<Shipment>,
) -> Expression {
    let (item, plant, period) = place;
    let mut total = Expression::default();
    for customer in instance.customers.all().filter(|customer| instance.demand[(item, *customer, period)] > 0.0) {
        let shipment = formulation.variable(family, (item, plant, period, customer), variable().min(0));
        formulation.charge(shipment, instance.transport_cost[(item, plant, customer)]);
        shipments.push((place, customer, shipment));
        total += shipment;
    }
    total
}

/// (3.2)
pub fn meet_demand<'s>(
    formulation: &mut Formulation,
    instance: &Instance,
    shipments: impl IntoIterator<Item = &'s Shipment>,
) {
    let mut delivered = instance.demand.map(|_| Expression::default());
    for ((item, _, period), customer, shipment) in shipments {
        delivered[(*item, *customer, *period)] += shipment;
    }
    for (order, demand) in instance.demand.iter().filter(|(_, demand)| **demand > 0.0) {
        formulation.add("demand", order, std::mem::take(&mut delivered[order]).eq(*demand));
    }
}

/// Serves each shipment from its plant's oldest lot; any matching costs the same. Each link's lots
/// and shipments come in order of period.
pub fn match_oldest_first(
    instance: &Instance,
    lots: impl Iterator<Item = (Setup, f64)>,
    shipments: &[Shipment],
    values: &[f64],
) -> Vec<Delivery> {
    let mut shelves: Grid<(Item, Plant), VecDeque<(Period, f64)>> = instance.allowed.map(|_| VecDeque::new());
    for ((item, plant, made), quantity) in lots.filter(|(_, quantity)| *quantity > NEGLIGIBLE) {
        shelves[(item, plant)].push_back((made, quantity));
    }
    let mut deliveries = Vec::new();
    for &((item, plant, due), customer, shipment) in shipments {
        let (shelf, mut open) = (&mut shelves[(item, plant)], values[column(shipment)]);
        while let Some((made, left)) = shelf.front_mut().filter(|(made, _)| *made <= due && open > NEGLIGIBLE) {
            let quantity = open.min(*left);
            deliveries.push(Delivery { item, plant, made: *made, due, customer, quantity });
            (open, *left) = (open - quantity, *left - quantity);
            if *left <= NEGLIGIBLE {
                shelf.pop_front();
            }
        }
    }
    deliveries
}
