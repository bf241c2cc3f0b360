//! The pooled model: a relaxation that forgets which plant is which.
//!
//! The item that takes most of a plant's regular time in a period is its *host*, and the others there are *guests*. Integers
//! count the plants that each item hosts and the guests that it has, and stock is pooled. That removes the symmetry between
//! plants, which is what defeats the plant-indexed models. Transport is one column a period, which cuts hold up.
//!
//! Quantities are measured in the time that they take, and a typical plant has 1 of that.

mod budget;
mod covers;
mod credits;
mod detours;
mod horizon_cut;
mod linear;
mod loads;
mod pool;
mod rules;
mod sets;
mod sums;
mod transport;

pub use detours::{Detours, floor};
pub use horizon_cut::{Forced, HorizonBound, HorizonCut};
pub use loads::Load;
pub use pool::Pool;

use crate::algorithms::branch_and_cut::{Cuts, Sum, Terms};
use crate::mip::{Formulation, Model, Row, column};
use crate::problems::flexibility::instance::{Item, Period};
use crate::support::grid::Grid;
use crate::support::random::Random;
use budget::LinkCounts;
use good_lp::variable;
use linear::Linear;
use transport::Transport;

/// The model grows with the square of the items, the inverse of its basis with that of the places, and a round of
/// transport cuts with the detours from each pair of plants.
const MOST_ITEMS: usize = 30;
const MOST_PLACES: usize = 520;
const MOST_DETOURS: usize = 20_000_000;

/// An item in a period.
type Place = (Item, Period);

/// The times and the columns of one place. With all columns at 0, the item has one plant to itself.
#[derive(Clone, Copy)]
struct Node {
    demand: f64,
    setup: f64,
    /// What a plant has left after the setup.
    free: f64,
    /// The longest lot that it can make as a guest.
    guest_lot: f64,
    /// 1 if it has no setup.
    skipped: usize,
    /// 1 if it is only a guest.
    lodging: usize,
    /// The plants that it hosts after the first.
    extra: usize,
    overtime: usize,
    idle: usize,
    closing_stock: usize,
}

/// The setups of one item as the guest of another. A mix of the two columns gives any lot, and needs no row.
#[derive(Clone, Copy)]
struct Visit {
    bare: usize,
    filled: usize,
}

pub struct Pooled<'a> {
    pub pool: &'a Pool,
    nodes: Grid<Place, Node>,
    /// By guest and host.
    visits: Grid<(Item, Item, Period), Option<Visit>>,
    /// The quantity of an item that takes 1 of time.
    quantity: Grid<Item, f64>,
    transport: Option<Transport<'a>>,
    links: Option<LinkCounts>,
    /// The sums to branch on, each by period.
    families: Vec<Vec<Terms>>,
    random: Random,
    work: f64,
}

impl<'a> Pooled<'a> {
    /// Whether the model is small enough, and its unit of time means something for every item.
    pub fn suits(pool: &Pool, customers: usize) -> bool {
        let places = pool.items * pool.horizon;
        let is_small = pool.items <= MOST_ITEMS
            && places <= MOST_PLACES
            && places * pool.plants.pow(2) * customers <= MOST_DETOURS;
        is_small && pool.unit_time.copied().all(|time| time > 0.0) && pool.typical_capacity() > 0.0
    }

    /// For all items and plants, whatever their links. With the model come the rows that seldom bind.
    pub fn whole(pool: &'a Pool, detours: &'a Detours<'a>) -> (Self, Model, Vec<Row>) {
        let (pooled, mut model, waiting) = Self::build(pool, Some(detours), None);
        model.offset += floor(detours.instance);
        (pooled, model, waiting)
    }

    /// Without transport.
    pub fn of_cluster(pool: &'a Pool, most_links: usize) -> (Self, Model, Vec<Row>) {
        Self::build(pool, None, Some(most_links).filter(|most| *most < pool.items * pool.plants))
    }

    fn build(pool: &'a Pool, detours: Option<&'a Detours<'a>>, most_links: Option<usize>) -> (Self, Model, Vec<Row>) {
        let mut formulation = Formulation::default();
        let quantity = Grid::from_fn([pool.items], |item| pool.typical_capacity() / pool.least_unit_time(item));
        let nodes = Grid::from_fn(pool.demand.shape(), |place: Place| {
            Node::add(&mut formulation, pool, place, quantity[place.0])
        });
        let visits = Grid::from_fn([pool.items, pool.items, pool.horizon], |(guest, host, period): (Item, Item, _)| {
            let mut count =
                |family| add_column(&mut formulation, family, pool.plants as f64, pool.setup_cost[(guest, period)]);
            (guest != host).then(|| Visit { bare: count("bare_guests"), filled: count("filled_guests") })
        });
        let transport = detours.map(|detours| Transport::add(&mut formulation, detours));
        let links = most_links.map(|most| LinkCounts::add(&mut formulation, pool, most));
        let random = Random::new(0, "sets of the pooled model");
        let mut pooled =
            Self { pool, nodes, visits, quantity, transport, links, families: Vec::new(), random, work: 0.0 };
        pooled.families = pooled.list_families();

        let one_setup_each: f64 = pool.setup_cost.copied().sum();
        let production: f64 = pool.demand.iter().map(|(place, demand)| demand * pool.unit_cost[place]).sum();
        let mut model = formulation.minimise(one_setup_each + production);
        let mut waiting = Vec::new();
        for place in pool.demand.keys() {
            model.rows.push(pooled.balance(place));
            let lodging = Linear::of(pooled.nodes[place].lodging);
            model.rows.push(pooled.setups_as_guest(place).plus(-1.0, &lodging).at_least("lodging", 0.0));
            waiting.extend(pooled.rules_without_a_plant(place));
            waiting.extend(pooled.rules_of_hosting(place));
        }
        for period in pool.periods() {
            let hosted =
                pool.items().fold(Linear::default(), |sum, item| sum.plus(1.0, &pooled.hosted((item, period))));
            model.rows.push(hosted.at_most("plants", pool.plants as f64));
        }
        if let Some(links) = &pooled.links {
            model.rows.extend(links.definitions(pool.plants));
            waiting.extend(pool.demand.keys().flat_map(|place| pooled.rules_of_links(links, place)));
        }
        (pooled, model, waiting)
    }

    fn opening_stock(&self, (item, period): Place) -> Linear {
        let before = period.0.checked_sub(1).map(|before| self.nodes[(item, Period(before))]);
        before.map_or_else(Linear::default, |node| Linear::of(node.closing_stock))
    }

    /// 1 if the item hosts no plant.
    fn homeless(&self, place: Place) -> Linear {
        Linear::of(self.nodes[place].skipped).plus(1.0, &Linear::of(self.nodes[place].lodging))
    }

    fn hosted(&self, place: Place) -> Linear {
        Linear { constant: 1.0, ..Linear::of(self.nodes[place].extra) }.plus(-1.0, &self.homeless(place))
    }

    fn visit(&self, guest: Item, host: Item, period: Period) -> Linear {
        let columns = self.visits[(guest, host, period)].into_iter().flat_map(|visit| [visit.bare, visit.filled]);
        Linear { constant: 0.0, terms: columns.map(|column| (column, 1.0)).collect() }
    }

    fn guest_lot(&self, guest: Item, host: Item, period: Period) -> Linear {
        let lot = |visit: Visit| (visit.filled, self.nodes[(guest, period)].guest_lot);
        Linear { constant: 0.0, terms: self.visits[(guest, host, period)].map(lot).into_iter().collect() }
    }

    /// What a guest takes of its host's time.
    fn guest_time(&self, guest: Item, host: Item, period: Period) -> Linear {
        self.guest_lot(guest, host, period).plus(self.nodes[(guest, period)].setup, &self.visit(guest, host, period))
    }

    fn over_items(&self, term: impl Fn(Item) -> Linear) -> Linear {
        self.pool.items().fold(Linear::default(), |sum, item| sum.plus(1.0, &term(item)))
    }

    fn setups_as_guest(&self, (item, period): Place) -> Linear {
        self.over_items(|host| self.visit(item, host, period))
    }

    /// What the item has from its stock and from its lots as a guest.
    fn supply_from_elsewhere(&self, place @ (item, period): Place) -> Linear {
        self.opening_stock(place).plus(1.0, &self.over_items(|host| self.guest_lot(item, host, period)))
    }

    /// What the item makes on the plants that it hosts, and in overtime.
    fn own_lot(&self, place @ (item, period): Place) -> Linear {
        let node = self.nodes[place];
        let lot = Linear::of(node.overtime).plus(node.free, &self.hosted(place)).plus(-1.0, &Linear::of(node.idle));
        lot.plus(-1.0, &self.over_items(|guest| self.guest_time(guest, item, period)))
    }
}

impl Node {
    fn add(formulation: &mut Formulation, pool: &Pool, place @ (item, period): Place, quantity: f64) -> Self {
        let (time_unit, next) = (pool.typical_capacity(), Period(period.0 + 1));
        let (capacity, setup) = (pool.capacity[period] / time_unit, pool.setup_time[place] / time_unit);
        let (plants, setup_cost) = (pool.plants as f64, pool.setup_cost[place]);
        let all_setups = pool.items().map(|any| pool.setup_time[(any, period)]).sum::<f64>() / time_unit;
        let most_overtime = pool.demand_from(item, period) / quantity + plants * all_setups;
        // A unit in stock is made now and not in the next period.
        let stock_cost = match next.0 < pool.horizon {
            true => pool.holding_cost[(item, next)] + pool.unit_cost[place] - pool.unit_cost[(item, next)],
            false => 0.0,
        };
        let mut add = |family, most, cost| add_column(formulation, family, most, cost);
        Self {
            demand: pool.demand[place] / quantity,
            setup,
            free: capacity - setup,
            guest_lot: (capacity / 2.0 - setup).max(0.0),
            skipped: add("skipped", 1.0, -setup_cost),
            lodging: add("lodging", 1.0, -setup_cost),
            extra: add("extra_plants", plants - 1.0, setup_cost),
            overtime: add("overtime", most_overtime, pool.overtime_cost[period] * time_unit),
            idle: add("idle", plants * capacity, 0.0),
            closing_stock: add("stock", pool.demand_from(item, next) / quantity, stock_cost * quantity),
        }
    }
}

fn add_column(formulation: &mut Formulation, family: &'static str, most: f64, cost: f64) -> usize {
    let added = formulation.variable(family, (), variable().min(0).max(most));
    formulation.charge(added, cost);
    column(added)
}

impl Cuts for Pooled<'_> {
    fn separate(&mut self, values: &[f64], gap: f64, thorough: bool) -> Vec<Row> {
        let mut rows = self.cover_cuts(values, thorough);
        let skipping = self.nodes.iter().filter(|(_, node)| values[node.skipped] > 0.5);
        rows.extend(skipping.filter_map(|(place, _)| self.stock_cut(place, values)));
        if let Some(mut transport) = self.transport.take() {
            rows.extend(transport.cuts(self, values, gap));
            self.work += std::mem::take(&mut transport.work);
            self.transport = Some(transport);
        }
        rows
    }

    fn fractional_sums(&self, values: &[f64]) -> Vec<Sum> {
        self.most_fractional_sums(values)
    }

    fn terms(&self, sum: &Sum) -> Terms {
        self.families[sum.family / 2][sum.range.0..sum.range.1].concat()
    }

    fn take_work(&mut self) -> f64 {
        std::mem::take(&mut self.work)
    }
}
