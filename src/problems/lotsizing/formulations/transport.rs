//! Production and transport, (2.36)-(2.45), after Melo and Wolsey (2012).

use super::cover::{Form, Share, Source, Stream};
use super::production::{Setups, amounts, charge_all, drawn, from_then_on};
use super::{Built, positive};
use crate::mip::{Formulation, column};
use crate::problems::lotsizing::instance::{
    DemandKey, Instance, Item, LaneKey, LotKey, Period, Plant, ShipmentKey, Site, Transport,
};
use crate::problems::lotsizing::plan::Plan;
use crate::support::grid::{Grid, keys};
use good_lp::{Expression, Variable, constraint, variable};

struct Network<'a> {
    instance: &'a Instance,
    data: &'a Transport,
    setups: Setups,
    lots: Grid<LotKey, Variable>,
    plant_stock: Grid<LotKey, Variable>,
    shipments: Grid<ShipmentKey, Variable>,
    vehicles: Grid<LaneKey, Variable>,
    customer_stock: Grid<DemandKey, Variable>,
    extra_sales: Grid<DemandKey, Variable>,
}

pub fn build<'a>(instance: &'a Instance, data: &'a Transport, form: Option<Form>) -> Built<'a> {
    let mut formulation = Formulation::default();
    let network = Network::new(&mut formulation, instance, data);
    network.plant_balance(&mut formulation);
    network.customer_balance(&mut formulation);
    network.forcing(&mut formulation);
    network.vehicle_capacity(&mut formulation);
    network.setups.capacity(&mut formulation, instance, &network.lots.map(|lot| (*lot).into()));
    network.storage(&mut formulation);
    if let Some(form) = form {
        network.trace_demand(&mut formulation, form);
    }
    Built {
        model: formulation.minimise(0),
        setups: network.setups.0.clone(),
        vehicles: Some(network.vehicles.clone()),
        decode: Box::new(move |values| network.decode(values)),
    }
}

impl<'a> Network<'a> {
    /// The variables, with the costs of (2.36) and the domains (2.43)-(2.45).
    fn new(formulation: &mut Formulation, instance: &'a Instance, data: &'a Transport) -> Self {
        let setups = Setups::new(formulation, instance);
        let most_vehicles = if data.vehicle_capacity.is_finite() { f64::INFINITY } else { 1.0 };
        let vehicles = formulation
            .variables("vehicles", instance.lane_shape(), |_| variable().integer().min(0).max(most_vehicles));
        charge_all(formulation, &vehicles, &data.vehicle_cost);
        let extra_sales = formulation
            .variables("extra_sale", instance.demand_shape(), |key| variable().min(0).max(data.extra_sale_limit[key]));
        charge_all(formulation, &extra_sales, &data.extra_sale_price.map(|price| -price));
        Self {
            instance,
            data,
            setups,
            lots: amounts(formulation, "lot", &instance.unit_cost),
            plant_stock: amounts(formulation, "plant_stock", &data.plant_holding_cost),
            shipments: amounts(formulation, "shipment", &data.unit_cost),
            vehicles,
            customer_stock: amounts(formulation, "customer_stock", &instance.holding_cost),
            extra_sales,
        }
    }

    fn most_sold(&self, key: DemandKey) -> f64 {
        self.instance.demand[key] + self.data.extra_sale_limit[key]
    }

    /// (2.37)
    fn plant_balance(&self, formulation: &mut Formulation) {
        for (key @ (item, plant, period), lot) in self.lots.iter() {
            let sent: Expression = self.instance.sites.all().map(|to| self.shipments[(item, plant, to, period)]).sum();
            let on_hand = if period.0 == 0 { self.data.initial_stock[(item, plant)] } else { 0.0 };
            formulation.add("plant_balance", key, constraint!(drawn(&self.plant_stock, key) + on_hand + *lot == sent));
        }
    }

    /// (2.38)
    fn customer_balance(&self, formulation: &mut Formulation) {
        for (key @ (item, customer, period), demand) in self.instance.demand.iter() {
            let arrivals = self.instance.plants.all().map(|from| self.shipments[(item, from, customer, period)]);
            let on_hand = if period.0 == 0 { self.instance.initial_stock[(item, customer)] } else { 0.0 };
            let available = drawn(&self.customer_stock, key) + on_hand + arrivals.sum::<Expression>();
            formulation.add("customer_balance", key, constraint!(available == self.extra_sales[key] + *demand));
        }
    }

    /// (2.39). What can still be sold stands in for a limit that is larger, or absent.
    fn forcing(&self, formulation: &mut Formulation) {
        let Instance { items, sites, periods, .. } = self.instance;
        let to_come = from_then_on([items.len(), *periods], |item: Item, period| {
            sites.all().map(|customer| self.most_sold((item, customer, period))).sum()
        });
        for (lot @ (item, _, period), quantity) in self.lots.iter() {
            self.setups.force(formulation, lot, *quantity, self.data.max_lot[lot].min(to_come[(item, period)]));
        }
    }

    /// (2.40), with the same stand-in. Stock on hand may also go where it is cheaper to hold, and never be sold.
    fn vehicle_capacity(&self, formulation: &mut Formulation) {
        let Instance { items, sites, periods, .. } = self.instance;
        let to_come = from_then_on([sites.len(), *periods], |customer: Site, period| {
            items.all().map(|item| self.most_sold((item, customer, period))).sum()
        });
        let on_hand: f64 = self.data.initial_stock.copied().sum();
        for (lane @ (plant, customer, period), vehicles) in self.vehicles.iter() {
            let load: Expression = items.all().map(|item| self.shipments[(item, plant, customer, period)]).sum();
            let room = self.data.vehicle_capacity.min(to_come[(customer, period)] + on_hand);
            formulation.add("vehicle_capacity", lane, constraint!(load <= room * *vehicles));
        }
    }

    /// (2.42)
    fn storage(&self, formulation: &mut Formulation) {
        for ((customer, period), room) in self.data.storage_capacity.iter().filter(|(_, room)| room.is_finite()) {
            let held = self.instance.items.all().map(|item| self.customer_stock[(item, customer, period)]);
            formulation.add("storage", (customer, period), constraint!(held.sum::<Expression>() <= *room));
        }
    }

    /// The reformulation: each customer's demand is covered once by setups and once by vehicles. Extra
    /// sales are left out of both, so lots and shipments are at least what the covers take. So is what the customer
    /// has on hand. What a plant has on hand needs a vehicle and no setup.
    fn trace_demand(&self, formulation: &mut Formulation, form: Form) {
        let slots: Vec<(Plant, Period)> = keys(self.instance.capacity.shape()).collect();
        let (net_demand, _) = self.instance.net_demand();
        let mut claimed = Grid::filled(self.instance.lot_shape(), Expression::default());
        for stream in Stream::all(&net_demand) {
            let (item, customer) = (stream.item, stream.site);
            let mut cover = |layer, gate: &dyn Fn(Plant, Period) -> Variable| {
                let source = |&(plant, from): &(Plant, Period)| Source { gate: Some(gate(plant, from)), from };
                let sources: Vec<Source> = slots.iter().map(source).collect();
                units_by_source(&stream, &stream.cover(formulation, form, layer, &sources), slots.len())
            };
            let must_be_made = self.instance.on_hand_at_plants(item) == 0.0;
            let made = must_be_made.then(|| cover(0, &|plant, period| self.setups.0[(item, plant, period)]));
            let sent = cover(1, &|plant, period| self.vehicles[(plant, customer, period)]);
            let mut waiting = Expression::default();
            for (slot, (&(plant, period), sent)) in slots.iter().zip(sent).enumerate() {
                let key = (item, plant, customer, period);
                formulation.add("traced_shipment", key, constraint!(sent.clone() <= self.shipments[key]));
                let Some(made) = made.as_ref().map(|made| &made[slot]) else { continue };
                let before = if period.0 == 0 { Expression::default() } else { waiting };
                waiting = formulation.variable("earmarked", key, variable().min(0)).into();
                claimed[(item, plant, period)] += made;
                formulation.add("earmarked_balance", key, constraint!(before + made == sent + &waiting));
            }
        }
        for (lot, claimed) in claimed.iter() {
            formulation.add("traced_lot", lot, constraint!(claimed.clone() <= self.lots[lot]));
        }
    }

    fn decode(&self, values: &[f64]) -> Plan {
        let vehicles = self.vehicles.map(|vehicles| values[column(*vehicles)].round());
        let mut shipments = positive(&self.shipments, values);
        shipments.retain(|&(_, plant, customer, period), _| vehicles[(plant, customer, period)] > 0.0);
        let lots = self.setups.keep_set_up(positive(&self.lots, values), values);
        let plan =
            Plan { lots, shipments, extra_sales: positive(&self.extra_sales, values), ..Plan::default() }.tidied();
        Plan { vehicles: plan.lane_loads().into_keys().map(|lane| (lane, vehicles[lane])).collect(), ..plan }
    }
}

fn units_by_source(stream: &Stream, shares: &[Share], sources: usize) -> Vec<Expression> {
    let mut units = vec![Expression::default(); sources];
    shares.iter().for_each(|share| units[share.source].add_mul(stream.units(share), share.variable));
    units
}
