//! A strong exact model. Unlike the printed one it bounds each quantity by its own demand, gives each
//! item its own overtime, and sends later deliveries through plant stock, which loses no strength
//! that matters and makes it several times smaller.

use super::flow::{Shipment, add_shipments, decision, match_oldest_first, meet_demand};
use super::links::add_links;
use crate::algorithms::labelled::Labelled;
use crate::mip::{Formulation, Model, column};
use crate::problems::flexibility::Flexibility;
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant, Setup};
use crate::problems::flexibility::plan::{Delivery, Plan};
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, constraint, variable};

pub struct Compact<'a> {
    instance: &'a Instance,
    links: Grid<(Item, Plant), Variable>,
    /// Absent where the link is not allowed.
    setups: Grid<Setup, Option<Variable>>,
    /// Made and shipped in one period.
    direct: Vec<Shipment>,
    from_stock: Vec<Shipment>,
    /// Made for a later period.
    stored: Vec<(Setup, Period, Variable)>,
    production: Grid<Setup, Expression>,
    columns: usize,
}

impl<'a> Compact<'a> {
    pub fn whole(instance: &'a Instance) -> (Self, Model) {
        let mut formulation = Formulation::default();
        let links = add_links(&mut formulation, instance);
        let setups = Grid::from_fn(instance.setup_cost.shape(), |setup: Setup| {
            instance.allowed[(setup.0, setup.1)].then(|| formulation.variable("setup", setup, variable().binary()))
        });
        let production = setups.map(|_| Expression::default());
        let mut compact = Self {
            instance,
            links,
            setups,
            direct: Vec::new(),
            from_stock: Vec::new(),
            stored: Vec::new(),
            production,
            columns: 0,
        };
        for setup in instance.setup_cost.keys() {
            compact.open_setup(&mut formulation, setup);
        }
        compact.ship_stock(&mut formulation);
        meet_demand(&mut formulation, instance, compact.direct.iter().chain(&compact.from_stock));
        for slot in instance.capacity.keys() {
            compact.limit_capacity(&mut formulation, slot);
        }
        if instance.binding_budget().is_some() {
            compact.tie_shipments_to_links(&mut formulation);
        }
        let model = formulation.minimise(0);
        compact.columns = model.columns.len();
        (compact, model)
    }

    pub fn labelled(instance: &'a Instance) -> Labelled<'a, Flexibility> {
        let (compact, model) = Self::whole(instance);
        let decisions = compact.setups.iter().filter_map(|(setup, made)| Some(decision(setup, (*made)?))).collect();
        Labelled::new(model, decisions, compact, Self::start, Self::plan)
    }

    /// What a setup makes, with (3.3) tightened to each quantity's own demand, and (3.5).
    fn open_setup(&mut self, formulation: &mut Formulation, setup: Setup) {
        let (instance, (item, plant, period)) = (self.instance, setup);
        let Some(made) = self.setups[setup] else { return };
        formulation.charge(made, instance.setup_cost[setup]);
        formulation.add("needs_link", setup, constraint!(made <= self.links[(item, plant)]));
        let first = self.direct.len();
        self.production[setup] = add_shipments(formulation, instance, "direct", setup, &mut self.direct);
        for &(_, customer, shipment) in &self.direct[first..] {
            formulation.charge(shipment, instance.unit_cost[setup]);
            formulation.add(
                "direct_needs_setup",
                (item, plant, period, customer),
                constraint!(shipment <= instance.demand[(item, customer, period)] * made),
            );
        }
        let mut unit_cost = instance.unit_cost[setup];
        for due in instance.periods_from(period).skip(1) {
            unit_cost += instance.holding_cost[(item, plant, due)];
            let stored = formulation.variable("stored", (item, plant, period, due), variable().min(0));
            formulation.charge(stored, unit_cost);
            formulation.add(
                "stored_needs_setup",
                (item, plant, period, due),
                constraint!(stored <= instance.period_demand(item, due) * made),
            );
            self.production[setup] += stored;
            self.stored.push((setup, due, stored));
        }
    }

    /// What a plant stored for a period leaves it then.
    fn ship_stock(&mut self, formulation: &mut Formulation) {
        let mut ready = self.setups.map(|_| Vec::new());
        for &((item, plant, _), due, stored) in &self.stored {
            ready[(item, plant, due)].push(stored);
        }
        for (place, lots) in ready.iter().filter(|(_, lots)| !lots.is_empty()) {
            let shipped = add_shipments(formulation, self.instance, "from_stock", place, &mut self.from_stock);
            formulation.add("stock", place, shipped.eq(lots.iter().sum::<Expression>()));
        }
    }

    fn limit_capacity(&self, formulation: &mut Formulation, slot: (Plant, Period)) {
        let overtime = formulation.variable("overtime", slot, variable().min(0));
        formulation.charge(overtime, self.instance.overtime_cost[slot]);
        let setups = self.instance.items.all().map(|item| (item, slot.0, slot.1));
        limit_capacity(
            formulation,
            self.instance,
            slot,
            overtime,
            setups.filter_map(|setup| Some((setup, self.setups[setup]?, self.production[setup].clone()))),
        );
    }

    /// A fraction of a link serves only that fraction of a period's demand, from stock or not.
    fn tie_shipments_to_links(&self, formulation: &mut Formulation) {
        let mut shipped = self.setups.map(|_| Vec::new());
        self.direct.iter().chain(&self.from_stock).for_each(|(place, _, shipment)| shipped[*place].push(*shipment));
        for (place @ (item, plant, period), shipments) in shipped.iter().filter(|(_, shipments)| !shipments.is_empty())
        {
            let most = self.instance.period_demand(item, period) * self.links[(item, plant)];
            formulation.add("shipment_needs_link", place, shipments.iter().sum::<Expression>().leq(most));
        }
    }

    /// The plan's links and setups, as a solver's start.
    pub fn start(&self, plan: &Plan) -> Vec<f64> {
        let mut values = vec![0.0; self.columns];
        let setups = self.setups.iter().filter_map(|(setup, made)| Some(((*made)?, plan.setups[setup])));
        for (variable, chosen) in self.links.iter().map(|(link, bought)| (*bought, plan.links[link])).chain(setups) {
            values[column(variable)] = f64::from(u8::from(chosen));
        }
        values
    }

    pub fn plan(&self, values: &[f64]) -> Plan {
        let direct = self.direct.iter().map(|&((item, plant, period), customer, shipment)| Delivery {
            item,
            plant,
            made: period,
            due: period,
            customer,
            quantity: values[column(shipment)],
        });
        let lots = self.stored.iter().map(|(setup, _, stored)| (*setup, values[column(*stored)]));
        Plan::from_deliveries(
            self.instance,
            direct.chain(match_oldest_first(self.instance, lots, &self.from_stock, values)),
        )
    }
}

/// (3.4), and for each item alone: a fraction of a setup gets only that fraction of the capacity.
/// `lots` holds each possible setup with its variable and its production.
fn limit_capacity(
    formulation: &mut Formulation,
    instance: &Instance,
    slot: (Plant, Period),
    overtime: Variable,
    lots: impl Iterator<Item = (Setup, Variable, Expression)>,
) {
    let (capacity, mut used, mut own_overtime) =
        (instance.capacity[slot], Expression::default(), Expression::default());
    for (setup, made, production) in lots {
        let time = instance.unit_time[setup] * production + instance.setup_time[setup] * made;
        let excess = formulation.variable("item_overtime", setup, variable().min(0));
        used += &time;
        own_overtime += excess;
        formulation.add("item_capacity", setup, time.leq(capacity * made + excess));
    }
    formulation.add("capacity", slot, used.leq(capacity + overtime));
    formulation.add("shared_overtime", slot, own_overtime.leq(overtime));
}
