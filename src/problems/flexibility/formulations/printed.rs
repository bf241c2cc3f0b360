//! The dissertation's model, (3.1)-(3.8), with nothing added.

use super::links::add_links;
use crate::mip::{Formulation, Model, column};
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant, Setup};
use crate::problems::flexibility::plan::{Delivery, Plan};
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, constraint, variable};

pub struct Printed<'a> {
    instance: &'a Instance,
    /// y
    setups: Grid<Setup, Variable>,
    /// x, each with its indices.
    deliveries: Vec<(Delivery, Variable)>,
    /// ov
    overtime: Grid<(Plant, Period), Variable>,
}

impl<'a> Printed<'a> {
    pub fn build(instance: &'a Instance) -> (Self, Model) {
        let mut formulation = Formulation::default();
        let links = add_links(&mut formulation, instance);
        let printed = Self::variables(instance, &mut formulation);
        printed.meet_demand(&mut formulation);
        printed.require_setups(&mut formulation);
        printed.limit_capacity(&mut formulation);
        printed.require_links(&mut formulation, &links);
        let objective = printed.cost();
        (printed, formulation.minimise(objective))
    }

    /// (3.7) and (3.8)
    fn variables(instance: &'a Instance, formulation: &mut Formulation) -> Self {
        let setups = formulation.variables("setup", instance.setup_cost.shape(), |_: Setup| variable().binary());
        let mut deliveries = Vec::new();
        for (item, plant, made) in setups.keys() {
            for (due, customer) in instance
                .periods_from(made)
                .flat_map(|due| instance.customers.all().map(move |customer| (due, customer)))
            {
                let quantity = formulation.variable("delivery", (item, plant, made, due, customer), variable().min(0));
                deliveries.push((Delivery { item, plant, made, due, customer, quantity: 0.0 }, quantity));
            }
        }
        let overtime = formulation.variables("overtime", instance.capacity.shape(), |_| variable().min(0));
        Self { instance, setups, deliveries, overtime }
    }

    /// (3.1)
    fn cost(&self) -> Expression {
        let instance = self.instance;
        let unit = |&Delivery { item, plant, made, due, customer, .. }: &Delivery| {
            let holding: f64 =
                (made.0 + 1..=due.0).map(|period| instance.holding_cost[(item, plant, Period(period))]).sum();
            instance.unit_cost[(item, plant, made)] + instance.transport_cost[(item, plant, customer)] + holding
        };
        let setups = self.setups.iter().map(|(setup, made)| instance.setup_cost[setup] * *made);
        let deliveries = self.deliveries.iter().map(|(delivery, quantity)| unit(delivery) * *quantity);
        let overtime = self.overtime.iter().map(|(slot, time)| instance.overtime_cost[slot] * *time);
        setups.chain(deliveries).chain(overtime).sum()
    }

    /// (3.2), for each due period.
    fn meet_demand(&self, formulation: &mut Formulation) {
        let mut delivered = self.instance.demand.map(|_| Expression::default());
        for (delivery, quantity) in &self.deliveries {
            delivered[(delivery.item, delivery.customer, delivery.due)] += quantity;
        }
        for (order, demand) in self.instance.demand.iter() {
            formulation.add("demand", order, std::mem::take(&mut delivered[order]).eq(*demand));
        }
    }

    /// (3.3)
    fn require_setups(&self, formulation: &mut Formulation) {
        let remaining = Grid::from_fn([self.instance.items.len(), self.instance.horizon], |(item, period)| {
            self.instance.demand_from(item, period)
        });
        for &(Delivery { item, plant, made, due, customer, .. }, quantity) in &self.deliveries {
            formulation.add(
                "needs_setup",
                (item, plant, made, due, customer),
                constraint!(quantity <= remaining[(item, made)] * self.setups[(item, plant, made)]),
            );
        }
    }

    /// (3.4)
    fn limit_capacity(&self, formulation: &mut Formulation) {
        let mut used = self.overtime.map(|_| Expression::default());
        for (setup @ (_, plant, period), made) in self.setups.iter() {
            used[(plant, period)].add_mul(self.instance.setup_time[setup], made);
        }
        for (delivery, quantity) in &self.deliveries {
            used[(delivery.plant, delivery.made)]
                .add_mul(self.instance.unit_time[(delivery.item, delivery.plant, delivery.made)], quantity);
        }
        for (slot, overtime) in self.overtime.iter() {
            formulation.add(
                "capacity",
                slot,
                std::mem::take(&mut used[slot]).leq(self.instance.capacity[slot] + *overtime),
            );
        }
    }

    /// (3.5)
    fn require_links(&self, formulation: &mut Formulation, links: &Grid<(Item, Plant), Variable>) {
        for (setup @ (item, plant, _), made) in self.setups.iter() {
            formulation.add("needs_link", setup, constraint!(*made <= links[(item, plant)]));
        }
    }

    pub fn plan(&self, values: &[f64]) -> Plan {
        Plan::from_deliveries(
            self.instance,
            self.deliveries
                .iter()
                .map(|(delivery, quantity)| Delivery { quantity: values[column(*quantity)], ..*delivery }),
        )
    }
}
