//! A small relaxation that keeps the plants apart, for plants that differ. It pools stock and leaves
//! transport out; `transport` bounds that.

use super::credits::{Credits, ItemState};
use super::links::add_links;
use super::pattern::Pool;
use crate::mip::{Formulation, Model, column};
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant, Setup};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, constraint, variable};

pub struct Aggregate<'a> {
    instance: &'a Instance,
    pool: &'a Pool,
    links: Grid<(Item, Plant), Variable>,
    setups: Grid<Setup, Variable>,
    lots: Grid<Setup, Variable>,
    closing_stock: Grid<(Item, Period), Variable>,
    overtime: Grid<(Plant, Period), Variable>,
}

impl<'a> Aggregate<'a> {
    /// Its costs are net of the credits.
    pub fn build(instance: &'a Instance, pool: &'a Pool, credits: &Credits) -> (Self, Model) {
        let mut formulation = Formulation::default();
        let aggregate = Self {
            instance,
            pool,
            links: add_links(&mut formulation, instance),
            setups: formulation.variables("setup", instance.setup_cost.shape(), |_| variable().binary()),
            lots: formulation.variables("lot", instance.setup_cost.shape(), |_| variable().min(0)),
            closing_stock: formulation.variables("stock", pool.demand.shape(), |(item, period): (Item, Period)| {
                variable().min(0).max(pool.demand_from(item, Period(period.0 + 1)))
            }),
            overtime: formulation.variables("overtime", instance.capacity.shape(), |_| variable().min(0)),
        };
        pool.demand.keys().for_each(|place| aggregate.balance_stock(&mut formulation, place));
        aggregate.setups.keys().for_each(|setup| aggregate.require_setup(&mut formulation, setup));
        instance.capacity.keys().for_each(|slot| aggregate.limit_capacity(&mut formulation, slot));
        let earned: Expression = pool.periods().map(|period| aggregate.credit(&mut formulation, credits, period)).sum();
        let objective = aggregate.cost() - earned;
        (aggregate, formulation.minimise(objective))
    }

    fn opening_stock(&self, (item, period): (Item, Period)) -> Expression {
        period.0.checked_sub(1).map(|earlier| self.closing_stock[(item, Period(earlier))]).into_iter().sum()
    }

    fn over_plants(&self, variables: &Grid<Setup, Variable>, (item, period): (Item, Period)) -> Expression {
        self.instance.plants.all().map(|plant| variables[(item, plant, period)]).sum()
    }

    /// Without a setup, the period's demand must be in stock.
    fn balance_stock(&self, formulation: &mut Formulation, place: (Item, Period)) {
        let demand = self.pool.demand[place];
        formulation.add(
            "balance",
            place,
            constraint!(
                self.opening_stock(place) + self.over_plants(&self.lots, place) == demand + self.closing_stock[place]
            ),
        );
        formulation.add(
            "skip_needs_stock",
            place,
            constraint!(self.opening_stock(place) + demand * self.over_plants(&self.setups, place) >= demand),
        );
    }

    /// (3.3) and (3.5). What a lot makes beyond its period's demand is stock.
    fn require_setup(&self, formulation: &mut Formulation, setup: Setup) {
        let ((item, plant, period), lot, made) = (setup, self.lots[setup], self.setups[setup]);
        formulation.add("needs_setup", setup, constraint!(lot <= self.pool.demand_from(item, period) * made));
        formulation.add(
            "surplus_is_stock",
            setup,
            constraint!(lot <= self.pool.demand[(item, period)] * made + self.closing_stock[(item, period)]),
        );
        formulation.add("needs_link", setup, constraint!(made <= self.links[(item, plant)]));
    }

    fn limit_capacity(&self, formulation: &mut Formulation, slot: (Plant, Period)) {
        let setups = self.instance.items.all().map(|item| (item, slot.0, slot.1));
        super::compact::limit_capacity(
            formulation,
            self.instance,
            slot,
            self.overtime[slot],
            setups.map(|setup| (setup, self.setups[setup], self.lots[setup].into())),
        );
    }

    /// All costs but transport.
    fn cost(&self) -> Expression {
        let (instance, mut cost) = (self.instance, Expression::default());
        for setup in self.setups.keys() {
            cost += instance.setup_cost[setup] * self.setups[setup] + instance.unit_cost[setup] * self.lots[setup];
        }
        for (slot, overtime) in self.overtime.iter() {
            cost.add_mul(instance.overtime_cost[slot], overtime);
        }
        for (place, holding_cost) in self.pool.holding_cost.iter() {
            cost.add_mul(*holding_cost, self.opening_stock(place));
        }
        cost
    }

    fn credit(&self, formulation: &mut Formulation, credits: &Credits, period: Period) -> Expression {
        let state = |item| ItemState {
            opening_stock: self.opening_stock((item, period)),
            setups: self.over_plants(&self.setups, (item, period)),
            skipped: self.opening_stock((item, period)) / self.pool.demand[(item, period)],
        };
        let overtime = self.instance.plants.all().map(|plant| self.overtime[(plant, period)]).sum();
        credits.earned(formulation, self.pool, period, state, overtime, None)
    }

    /// The plan's links and setups, as a solver's start.
    pub fn start(&self, model: &Model, plan: &Plan) -> Vec<f64> {
        let mut values = vec![0.0; model.columns.len()];
        let chosen = self
            .links
            .values()
            .iter()
            .zip(plan.links.values())
            .chain(self.setups.values().iter().zip(plan.setups.values()));
        chosen.for_each(|(variable, chosen)| values[column(*variable)] = f64::from(u8::from(*chosen)));
        values
    }

    pub fn setups(&self, values: &[f64]) -> Grid<Setup, bool> {
        self.setups.map(|made| values[column(*made)] > 0.5)
    }
}
