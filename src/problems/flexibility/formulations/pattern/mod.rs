//! The pattern model: a relaxation that forgets which plant is which.
//!
//! Integers count the plants that run each set of items in a period, and stock is pooled. That
//! removes the symmetry between plants, which is what defeats the plant-indexed models. It leaves
//! transport out; `transport` bounds that.

mod budget;
mod cuts;
mod pool;
mod sets;

pub use pool::Pool;
pub use sets::ItemSet;

use super::assignment::Load;
use super::credits::{Credits, ItemState};
use crate::mip::{Formulation, Model, column};
use crate::problems::flexibility::instance::{Item, Period, Plant};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, VariableDefinition, constraint, variable};
use sets::SetCounts;

/// The model grows with the square of the items, and its sets are bits of a word.
pub const MOST_ITEMS: usize = 30;

/// The variables of one period.
struct Stage {
    patterns: SetCounts,
    /// Regular-time production of an item on a kind of plant: an index of `patterns.small`, or
    /// one past them for the crowded plants.
    lots: Vec<(usize, Item, Variable)>,
    /// Units made in overtime. Any plant that has the item set up can make them.
    overtime_lot: Grid<Item, Variable>,
    /// Overtime that setups alone need.
    overflow: Expression,
    /// 1 if no plant makes the item.
    skipped: Grid<Item, Variable>,
    closing_stock: Grid<Item, Variable>,
}

pub struct Pattern<'a> {
    pool: &'a Pool,
    stages: Vec<Stage>,
    links: Option<SetCounts>,
    columns: usize,
}

impl<'a> Pattern<'a> {
    /// Its costs are net of the credits. Without `most_links`, any plant may make any item.
    pub fn build(pool: &'a Pool, most_links: Option<usize>, credits: &Credits) -> (Self, Model) {
        let mut formulation = Formulation::default();
        let mut pattern = Self { pool, stages: Vec::new(), links: None, columns: 0 };
        for period in pool.periods() {
            let mut stage = Stage::add(&mut formulation, pool, period);
            stage.limit_small_patterns(&mut formulation, pool, period);
            stage.limit_crowded_plants(&mut formulation, pool, period);
            pattern.stages.push(stage);
            pool.items().for_each(|item| pattern.balance_stock(&mut formulation, item, period));
        }
        let patterns: Vec<&SetCounts> = pattern.stages.iter().map(|stage| &stage.patterns).collect();
        pattern.links = most_links.map(|most| budget::add_link_sets(&mut formulation, pool, most, &patterns));
        let earned: Expression = pool.periods().map(|period| pattern.credit(&mut formulation, credits, period)).sum();
        let objective = pattern.cost() - earned;
        let model = formulation.minimise(objective);
        pattern.columns = model.columns.len();
        (pattern, model)
    }

    fn opening_stock(&self, item: Item, period: Period) -> Option<Variable> {
        Some(self.stages[period.0.checked_sub(1)?].closing_stock[item])
    }

    /// The item's stock balance, and what a period without its setup implies.
    fn balance_stock(&self, formulation: &mut Formulation, item: Item, period: Period) {
        let (pool, stage, place) = (self.pool, &self.stages[period.0], (item, period));
        let (skipped, opening) = (stage.skipped[item], self.opening_stock(item, period));
        let (made, opening): (Expression, Expression) = (stage.production(item), opening.iter().sum());
        formulation.add(
            "balance",
            place,
            constraint!(opening.clone() + made.clone() == pool.demand[place] + stage.closing_stock[item]),
        );
        formulation.add("skipped", place, constraint!(stage.patterns.having(item).sum::<Expression>() + skipped >= 1));
        formulation.add("needs_setup", place, made.leq(pool.demand_from(item, period) * (1 - skipped)));
        formulation.add("skip_needs_stock", place, opening.geq(pool.demand[place] * skipped));
    }

    fn overtime(&self, period: Period) -> Expression {
        let stage = &self.stages[period.0];
        stage.overtime_lot.iter().map(|(item, lot)| self.pool.unit_time[(item, period)] * *lot).sum::<Expression>()
            + stage.overflow.clone()
    }

    fn item_state(&self, item: Item, period: Period) -> ItemState {
        let stage = &self.stages[period.0];
        ItemState {
            opening_stock: self.opening_stock(item, period).iter().sum(),
            setups: stage.patterns.having(item).sum(),
            skipped: stage.skipped[item].into(),
        }
    }

    /// All costs but transport.
    fn cost(&self) -> Expression {
        let (pool, mut cost) = (self.pool, Expression::default());
        for (period, stage) in pool.periods().zip(&self.stages) {
            cost.add_mul(pool.overtime_cost[period], self.overtime(period));
            for item in pool.items() {
                let (place, state) = ((item, period), self.item_state(item, period));
                cost.add_mul(pool.unit_cost[place], stage.production(item));
                cost.add_mul(pool.holding_cost[place], state.opening_stock);
                cost.add_mul(pool.setup_cost[place], state.setups);
            }
        }
        cost
    }

    fn credit(&self, formulation: &mut Formulation, credits: &Credits, period: Period) -> Expression {
        let crowding = self.stages[period.0].patterns.crowding();
        credits.earned(
            formulation,
            self.pool,
            period,
            |item| self.item_state(item, period),
            self.overtime(period),
            Some(crowding),
        )
    }

    /// The plan's patterns, as a start for the model of the whole pool without links.
    pub fn start(&self, plan: &Plan) -> Vec<f64> {
        let mut values = vec![0.0; self.columns];
        for (period, stage) in self.pool.periods().zip(&self.stages) {
            let made_at = |plant| self.pool.items().filter(|item| plan.setups[(*item, Plant(plant), period)]).collect();
            stage.patterns.encode((0..self.pool.plants).map(made_at), &mut values);
            for (item, skipped) in stage.skipped.iter() {
                let is_made = (0..self.pool.plants).any(|plant| plan.setups[(item, Plant(plant), period)]);
                values[column(*skipped)] = f64::from(u8::from(!is_made));
            }
        }
        values
    }

    /// What each working plant makes in an integer solution, whichever plant that is.
    pub fn loads(&self, values: &[f64]) -> Vec<Load> {
        let mut loads: Vec<Load> =
            self.pool.periods().zip(&self.stages).flat_map(|(period, stage)| stage.loads(period, values)).collect();
        loads.iter_mut().flat_map(|load| &mut load.lots).for_each(|(item, _)| *item = self.pool.origin[*item]);
        loads
    }
}

impl Stage {
    fn add(formulation: &mut Formulation, pool: &Pool, period: Period) -> Self {
        let patterns = SetCounts::add(formulation, period.0, pool.items, pool.plants);
        let mut by_item = |family, definition: &dyn Fn(Item) -> VariableDefinition| {
            Grid::from_fn([pool.items], |item| formulation.variable(family, (item, period), definition(item)))
        };
        let up_to_demand_from = |item, first| variable().min(0).max(pool.demand_from(item, first));
        Self {
            patterns,
            lots: Vec::new(),
            overflow: Expression::default(),
            overtime_lot: by_item("overtime_lot", &|item| up_to_demand_from(item, period)),
            skipped: by_item("skipped", &|_| variable().binary()),
            closing_stock: by_item("stock", &|item| up_to_demand_from(item, Period(period.0 + 1))),
        }
    }

    fn production(&self, item: Item) -> Expression {
        self.lots
            .iter()
            .filter(|(_, made, _)| *made == item)
            .map(|(.., lot)| *lot)
            .chain([self.overtime_lot[item]])
            .sum()
    }

    /// Adds a lot, and returns the time that it takes.
    fn add_lot(
        &mut self,
        formulation: &mut Formulation,
        pool: &Pool,
        kind: usize,
        item: Item,
        period: Period,
    ) -> Expression {
        let lot = formulation.variable("lot", (period, kind, item), variable().min(0));
        self.lots.push((kind, item, lot));
        pool.unit_time[(item, period)] * lot
    }

    /// The plants that run a pattern have their capacity less its setup times.
    fn limit_small_patterns(&mut self, formulation: &mut Formulation, pool: &Pool, period: Period) {
        for (kind, (set, count)) in self.patterns.small.clone().into_iter().enumerate() {
            let free = pool.capacity[period] - set.items().map(|item| pool.setup_time[(item, period)]).sum::<f64>();
            let time: Expression = set.items().map(|item| self.add_lot(formulation, pool, kind, item, period)).sum();
            formulation.add("capacity", (period, kind), time.leq(free.max(0.0) * count));
            if free < 0.0 {
                self.overflow -= free * count;
            }
        }
    }

    /// The crowded plants pool their capacity, but an item uses only the plants that have it.
    fn limit_crowded_plants(&mut self, formulation: &mut Formulation, pool: &Pool, period: Period) {
        let (kind, capacity) = (self.patterns.small.len(), pool.capacity[period]);
        let mut used = Expression::default();
        for item in pool.items() {
            let (count, setup_time) = (self.patterns.in_crowded[item], pool.setup_time[(item, period)]);
            let time = self.add_lot(formulation, pool, kind, item, period);
            used += time.clone() + setup_time * count;
            formulation.add(
                "crowded_item_capacity",
                (period, item),
                time.leq((capacity - setup_time).max(0.0) * count),
            );
        }
        let mut available = capacity * self.patterns.crowded;
        if pool.items().map(|item| pool.setup_time[(item, period)]).sum::<f64>() > capacity {
            let overflow = formulation.variable("crowded_overflow", period, variable().min(0));
            self.overflow += overflow;
            available += overflow;
        }
        formulation.add("capacity", (period, kind), used.leq(available));
    }

    fn loads(&self, period: Period, values: &[f64]) -> Vec<Load> {
        let value = |variable: Variable| values[column(variable)];
        let count = |variable: Variable| value(variable).round() as usize;
        let crowded_kind = self.patterns.small.len();
        let (mut loads, mut crowded) =
            (Vec::new(), vec![Load { period, lots: Vec::new() }; count(self.patterns.crowded)]);
        for lots in self.lots.chunk_by(|first, second| first.0 == second.0) {
            let share = |&(_, item, lot): &(usize, Item, Variable), plants: usize| {
                let setups: usize = self.patterns.having(item).map(count).sum();
                (item, value(lot) / plants as f64 + value(self.overtime_lot[item]) / setups as f64)
            };
            if lots[0].0 < crowded_kind {
                let plants = count(self.patterns.small[lots[0].0].1);
                loads.extend(
                    (0..plants).map(|_| Load { period, lots: lots.iter().map(|lot| share(lot, plants)).collect() }),
                );
                continue;
            }
            // The largest lots first, each onto the emptiest crowded plants.
            let mut lots = lots.to_vec();
            lots.sort_by(|first, second| value(second.2).total_cmp(&value(first.2)));
            for lot in &lots {
                let plants = count(self.patterns.in_crowded[lot.1]);
                crowded.sort_by(|first, second| first.quantity().total_cmp(&second.quantity()));
                crowded.iter_mut().take(plants).for_each(|load| load.lots.push(share(lot, plants)));
            }
        }
        [loads, crowded].concat()
    }
}
