//! Seeded instances of every model, with the ranges of Trigeiro's F and G sets.

use super::instance::{
    Configuration, DemandKey, Flexibility, Instance, Item, Kind, LaneKey, Links, LotKey, MOST_PERIODS, Period, Plant,
    ShipmentKey, Site, Transfers, Transport, check_size, lone, own_sites,
};
use super::methods::backward;
use crate::input::{Fields, InputError, Names, Node};
use crate::planning::size::MOST_SCALE;
use crate::planning::{Generated, Recipe, Size};
use crate::support::grid::{Axis, Grid, Key};
use crate::support::random::Random;

#[rustfmt::skip]
pub const SETTINGS: &[&str] = &[
    "model", "draw", "periods", "items", "machines", "plants", "customers", "load", "setup_scale", "opening_stock",
    "vehicle_size", "links", "time_between_orders", "demand_spread", "unequal",
];

const MOST_ENTITIES: usize = 10_000;
/// As in Trigeiro's sets, a quarter of the first four periods' demands are 0, which leaves time to build stock.
const QUIET_PERIODS: usize = 4;
const MEAN_DEMAND: usize = 100;
const MEAN_SETUP_COST: f64 = 600.0;
/// The largest number that a file may hold.
const MOST_COST: f64 = 1e14;
/// Unequal plants differ from the mean capacity by about this share at most.
const CAPACITY_SPREAD: f64 = 0.3;

pub fn generate(recipe: &Recipe<'_>) -> Result<Generated<Instance>, InputError> {
    let settings = &recipe.settings;
    let mut instance = blank(settings)?;
    let number = settings.whole_or("draw", 0..=u32::MAX as usize, 1)?;
    let name = format!("lotsizing {} {:?} draw {number}", instance.kind.name(), instance.shipment_shape());
    let mut draw = Draw(recipe.stream(&name));
    draw.production(&mut instance, settings.whole_or("demand_spread", 0..=100, 25)?);
    if let Some(periods) = settings.read("time_between_orders", |node| node.between(0.0, MOST_PERIODS as f64))? {
        space_orders(&mut instance, periods);
    }
    let setup_scale = settings.number_or("setup_scale", 0.0..=MOST_SCALE, 1.0)?;
    instance.setup_cost = instance.setup_cost.map(|cost| cents(cost * setup_scale).min(MOST_COST));
    // Every setting is read for every model, so that a slip shows whichever model is drawn.
    let opening_stock = settings.flag_or("opening_stock", true)?;
    let vehicle_size = limit(settings, "vehicle_size", 250.0)?;
    let links = links(settings, [instance.items.len(), instance.plants.len()])?;
    match instance.kind {
        Kind::MultiPlant => instance.transfers = Some(draw.transfers(&instance, opening_stock)),
        Kind::ProductionTransport => instance.transport = Some(draw.transport(&instance, vehicle_size)),
        Kind::MachineFlexibility => instance.flexibility = Some(flexibility(&instance, links)),
        Kind::SingleItem | Kind::MultiItem | Kind::ParallelMachines => {}
    }
    let load = limit(settings, "load", 85.0)?;
    let mut sizes = vec![1.0; instance.plants.len()];
    if settings.flag_or("unequal", false)? {
        sizes = recipe.stream(&format!("{name} sizes")).around_one(sizes.len(), CAPACITY_SPREAD);
    }
    let raised = if load.is_finite() { set_capacity(&mut instance, load / 100.0, &sizes) } else { 0.0 };
    Ok(Generated { instance, facts: vec![("capacity_raised", raised)] })
}

/// The model, and its items, plants, sites and periods, if they fit.
fn dimensions(settings: &Fields<'_>) -> Result<(Kind, [usize; 4]), InputError> {
    let kind = settings.read("model", |node| node.choice(&Kind::NAMES))?.unwrap_or(Kind::MultiItem);
    let periods = settings.whole_or("periods", 1..=MOST_PERIODS, 12)?;
    let names = |key, default| settings.whole_or(key, 1..=MOST_ENTITIES, default);
    let (items, machines, plants) = (names("items", 6)?, names("machines", 2)?, names("plants", 2)?);
    let customers = names("customers", 3)?;
    let shape = match kind {
        Kind::SingleItem => [1, 1, 1, periods],
        Kind::MultiItem => [items, 1, 1, periods],
        Kind::ParallelMachines | Kind::MachineFlexibility => [items, machines, 1, periods],
        Kind::MultiPlant => [items, plants, plants, periods],
        Kind::ProductionTransport => [items, plants, customers, periods],
    };
    let place = || settings.largest(&["items", "plants", "machines", "customers", "periods"]);
    check_size(shape).map(|()| (kind, shape)).map_err(|(message, mend)| place().error(message, mend))
}

pub fn size(settings: &Fields<'_>) -> Result<Size, InputError> {
    dimensions(settings).map(|(kind, shape)| super::instance::size::of(kind, shape))
}

fn blank(settings: &Fields<'_>) -> Result<Instance, InputError> {
    let (kind, [items, plants, sites, periods]) = dimensions(settings)?;
    let items = if kind == Kind::SingleItem { lone("item") } else { Names::numbered("item", "I", items) };
    let plants = match kind {
        _ if kind.has_one_machine() => lone("machine"),
        _ if kind.has_sites() => Names::numbered("plant", "P", plants),
        _ => Names::numbered("machine", "M", plants),
    };
    let sites = match kind {
        Kind::ProductionTransport => Names::numbered("customer", "C", sites),
        _ => own_sites(kind, &plants),
    };
    Ok(Instance::blank(kind, periods, items, plants, sites))
}

/// A number, or `unlimited`, which is infinity.
fn limit(settings: &Fields<'_>, key: &str, default: f64) -> Result<f64, InputError> {
    let read = |node: Node<'_>| match node.number() {
        Ok(_) => node.between(1.0, MOST_SCALE),
        Err(_) => node.choice(&[("unlimited", f64::INFINITY)]),
    };
    Ok(settings.read(key, read)?.unwrap_or(default))
}

/// A configuration, or a number of links to choose.
fn links(settings: &Fields<'_>, shape: [usize; 2]) -> Result<Links, InputError> {
    let read = |node: Node<'_>| match node.number() {
        Ok(_) => Ok(Links::Bought { cost: Grid::filled(shape, 1.0), budget: node.amount()? }),
        Err(_) => Ok(node.choice(&Configuration::NAMES)?.links(shape)),
    };
    Ok(settings.read("links", read)?.unwrap_or_else(|| Configuration::LongChain.links(shape)))
}

fn flexibility(instance: &Instance, links: Links) -> Flexibility {
    let shape = [instance.items.len(), instance.periods];
    let backlog_cost = Grid::from_fn(shape, |(item, period)| 10.0 * instance.holding_cost[(item, Site(0), period)]);
    Flexibility { backlog_cost, links }
}

/// Scales the setup costs so that an economic lot of one site's demand lasts `periods`, on average.
fn space_orders(instance: &mut Instance, periods: f64) {
    instance.setup_cost = Grid::from_fn(instance.lot_shape(), |lot @ (item, _, period): LotKey| {
        let holding_cost = instance.holding_cost[(item, Site(0), period)];
        0.5 * holding_cost * MEAN_DEMAND as f64 * periods * periods * instance.setup_cost[lot] / MEAN_SETUP_COST
    });
}

/// Gives the plants, in proportion to `sizes`, the capacity at which making each demand in its own period takes `load`
/// of it. Where demand must be met, raises it until a plan is known to exist, and returns the fraction added.
fn set_capacity(instance: &mut Instance, load: f64, sizes: &[f64]) -> f64 {
    let plants = instance.plants.len() as f64;
    let time = instance.unit_time.iter().map(|(lot @ (item, _, period), unit_time)| {
        let demand = instance.total_demand(item, period);
        if demand > 0.0 { (instance.setup_time[lot] + unit_time * demand) / plants } else { 0.0 }
    });
    let asked = (time.sum::<f64>() / plants / instance.periods as f64 / load).ceil().max(1.0);
    let mut capacity = asked;
    loop {
        instance.capacity =
            Grid::from_fn(instance.capacity.shape(), |(plant, _): (Plant, Period)| (capacity * sizes[plant.0]).round());
        if backward::plan(instance).is_some() {
            return capacity / asked - 1.0;
        }
        capacity = (capacity * 1.01).ceil();
    }
}

struct Draw(Random);

fn cents(amount: f64) -> f64 {
    (amount * 100.0).round() / 100.0
}

impl Draw {
    /// A value for every key, from `low` to `high` in steps of `step`.
    fn grid<K: Key>(&mut self, shape: K::Positions, low: f64, high: f64, step: f64) -> Grid<K, f64> {
        let steps = ((high - low) / step).round() as usize;
        Grid::from_fn(shape, |_| cents(low + step * self.0.whole(0, steps)))
    }

    /// Like `grid`, the same in all periods.
    fn steady<A: Axis, B: Axis>(
        &mut self,
        shape: [usize; 3],
        low: f64,
        high: f64,
        step: f64,
    ) -> Grid<(A, B, Period), f64> {
        let values: Grid<(A, B), f64> = self.grid([shape[0], shape[1]], low, high, step);
        Grid::from_fn(shape, |(first, second, _)| values[(first, second)])
    }

    fn production(&mut self, instance: &mut Instance, demand_spread: usize) {
        let (lots, demands) = (instance.lot_shape(), instance.demand_shape());
        instance.setup_cost = self.steady(lots, 200.0, 1000.0, 200.0);
        instance.setup_time = self.steady(lots, 10.0, 50.0, 10.0);
        if !instance.kind.has_one_machine() {
            instance.unit_cost = self.steady(lots, 1.5, 2.5, 0.1);
            instance.unit_time = self.steady(lots, 0.8, 1.2, 0.1);
        }
        let by_item: Grid<Item, f64> = self.grid([demands[0]], 1.0, 5.0, 1.0);
        let spread = if instance.kind.has_sites() { 0.1 } else { 0.0 };
        let by_site: Grid<DemandKey, f64> = self.steady(demands, 1.0 - spread, 1.0 + spread, 0.1);
        instance.holding_cost = Grid::from_fn(demands, |key: DemandKey| cents(by_item[key.0] * by_site[key]));
        instance.demand = Grid::from_fn(demands, |(_, _, period): DemandKey| {
            if period.0 < QUIET_PERIODS && self.0.chance(0.25) {
                0.0
            } else {
                self.0.whole(MEAN_DEMAND - demand_spread, MEAN_DEMAND + demand_spread)
            }
        });
    }

    fn transfers(&mut self, instance: &Instance, opening_stock: bool) -> Transfers {
        let drawn: Grid<(usize, usize), f64> = self.grid([instance.plants.len(); 2], 0.5, 2.0, 0.01);
        let between = |from: usize, to: usize| if from == to { 0.0 } else { drawn[(from.min(to), from.max(to))] };
        let cost = Grid::from_fn(instance.lane_shape(), |(Plant(from), Site(to), _): LaneKey| between(from, to));
        let prices = self.grid([instance.items.len(), instance.sites.len()], 40.0, 60.0, 1.0);
        Transfers { cost, opening_stock_cost: prices.map(|price| if opening_stock { *price } else { f64::INFINITY }) }
    }

    fn transport(&mut self, instance: &Instance, vehicle_capacity: f64) -> Transport {
        let distance: Grid<LaneKey, f64> = self.steady(instance.lane_shape(), 1.0, 4.0, 0.1);
        let customers = instance.sites.len() as f64;
        let cheapest = |item| {
            let rates = instance.sites.all().map(|site| instance.holding_cost[(item, site, Period(0))]);
            rates.fold(f64::INFINITY, f64::min)
        };
        let by_distance = |(_, plant, site, period): ShipmentKey| cents(0.2 * distance[(plant, site, period)]);
        Transport {
            initial_stock: Grid::filled([instance.items.len(), instance.plants.len()], 0.0),
            plant_holding_cost: Grid::from_fn(instance.lot_shape(), |(item, _, _): LotKey| cents(0.5 * cheapest(item))),
            max_lot: Grid::filled(instance.lot_shape(), 400.0 * customers),
            unit_cost: Grid::from_fn(instance.shipment_shape(), by_distance),
            vehicle_cost: distance.map(|distance| cents(100.0 * distance)),
            vehicle_capacity,
            storage_capacity: Grid::filled(
                [instance.sites.len(), instance.periods],
                100.0 * instance.items.len() as f64,
            ),
            extra_sale_price: self.steady(instance.demand_shape(), 3.0, 6.0, 0.1),
            extra_sale_limit: self.grid(instance.demand_shape(), 0.0, 20.0, 1.0),
        }
    }
}
