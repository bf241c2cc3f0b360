//! The instances of section 4.1. docs/problems/flexibility.md gives the readings that the text leaves open.

use super::instance::size::{self, MOST_PERIODS};
use super::instance::{Customer, Instance, Item, Period, Plant, Setup};
use crate::input::trigeiro::{self, TrigeiroItem};
use crate::input::{Fields, InputError, Names, Node, read_text};
use crate::planning::size::MOST_SCALE;
use crate::planning::{Recipe, Size};
use crate::support::grid::Grid;
use crate::support::random::Random;

#[rustfmt::skip]
pub const SETTINGS: &[&str] = &[
    "base", "items", "capacity", "flexibility", "periods", "customers", "demand_order", "trigeiro", "plants", "unequal",
    "load",
];

/// A base has at least this many items; a smaller instance takes the first ones.
const BASE_ITEMS: usize = 6;
/// Capacity for each point of the level with 12 customers, fitted to Table 13.
const CAPACITY_PER_LEVEL: f64 = 12.5;
const STUDY_CUSTOMERS: usize = 12;
const OVERTIME_COST: f64 = 300.0;
const COST_PER_DISTANCE: f64 = 0.3;
/// With unequal plants, transport matters as much as their unit costs do.
const UNEQUAL_COST_PER_DISTANCE: f64 = 1.5;
/// Unequal plants differ from the mean capacity by about this share at most.
const CAPACITY_SPREAD: f64 = 0.3;
/// In the first periods of a block, each demand is zero with this probability.
const EARLY_PERIODS: usize = 4;
const EARLY_ZERO_CHANCE: f64 = 0.25;

/// Items, plants, customers and periods.
fn dimensions(settings: &Fields<'_>) -> Result<[usize; 4], InputError> {
    let items = settings.whole_or("items", 1..=100, BASE_ITEMS)?;
    let plants = settings.whole_or("plants", 1..=100, items)?;
    let customers = settings.whole_or("customers", 1..=1000, STUDY_CUSTOMERS)?;
    Ok([items, plants, customers, settings.whole_or("periods", 1..=MOST_PERIODS, 15)?])
}

pub fn size(settings: &Fields<'_>) -> Result<Size, InputError> {
    size::admit(dimensions(settings)?, settings.largest(&["items", "plants", "customers", "periods"]))
}

pub fn generate(recipe: &Recipe<'_>) -> Result<Instance, InputError> {
    let settings = &recipe.settings;
    size(settings)?;
    let [items, plants, customers, horizon] = dimensions(settings)?;
    let base = settings.whole_or("base", 1..=u32::MAX as usize, 1)?;
    let level = settings.number_or("capacity", 0.0..=MOST_SCALE, 100.0)?;
    let by_customer =
        settings.read("demand_order", |node| node.choice(&[("blocks", false), ("text", true)]))?.unwrap_or(false);
    let base_items = match settings.optional("trigeiro") {
        Some(folder) => read_base(folder, base, items, horizon)?,
        None => draw_base(&mut recipe.stream(&format!("base {base}")), items.max(BASE_ITEMS), horizon),
    };

    let width = base_items.len();
    let mut numbers: Vec<f64> =
        (0..horizon).flat_map(|period| base_items.iter().map(move |item| item.demand[period])).collect();
    let mut random = recipe.stream(&format!("demand {base}"));
    (1..customers).for_each(|_| numbers.extend(draw_block(&mut random, width, horizon)));
    let position = |(item, customer, period): (Item, Customer, Period)| match by_customer {
        true => (customer.0 * horizon + period.0) * width + item.0,
        false => (item.0 * customers + customer.0) * horizon + period.0,
    };

    let by_item = |value: fn(&TrigeiroItem) -> f64| {
        Grid::from_fn([items, plants, horizon], |(item, ..): Setup| value(&base_items[item.0]))
    };
    let share = settings.read("flexibility", read_share)?.unwrap_or(Some(100.0));
    let is_unequal = settings.flag_or("unequal", false)?;
    let cost_per_distance = if is_unequal { UNEQUAL_COST_PER_DISTANCE } else { COST_PER_DISTANCE };
    let capacity = CAPACITY_PER_LEVEL * level * customers as f64 / STUDY_CUSTOMERS as f64;
    let mut instance = Instance {
        items: Names::numbered("item", "I", items),
        plants: Names::numbered("plant", "P", plants),
        customers: Names::numbered("customer", "C", customers),
        horizon,
        setup_cost: by_item(|item| item.setup_cost),
        setup_time: by_item(|item| item.setup_time),
        unit_cost: by_item(|_| 0.0),
        unit_time: by_item(|item| item.unit_time),
        holding_cost: by_item(|item| item.holding_cost),
        capacity: Grid::filled([plants, horizon], capacity * (items as f64 / plants as f64)),
        overtime_cost: Grid::filled([plants, horizon], OVERTIME_COST),
        transport_cost: draw_transport(recipe, [items, plants, customers], cost_per_distance),
        demand: Grid::from_fn([items, customers, horizon], |order| numbers[position(order)]),
        link_cost: Grid::filled([items, plants], 1.0),
        link_budget: Some(share.map_or(items as f64, |share| (share * (items * plants) as f64 / 100.0).ceil())),
        allowed: Grid::from_fn([items, plants], |(item, plant): (Item, Plant)| {
            share.is_some() || item.0 % plants == plant.0
        }),
    };
    let mut random = recipe.stream(&format!("unequal plants {base}"));
    if is_unequal {
        draw_production_by_plant(&mut instance, &mut random);
    }
    if let Some(load) = settings.optional("load") {
        if settings.optional("capacity").is_some() {
            return Err(load.error("`load` and `capacity` both set the capacity", "give one of the two"));
        }
        let capacity = (work_per_period(&instance) / plants as f64 * 100.0 / load.between(1.0, MOST_SCALE)?).ceil();
        instance.capacity = instance.capacity.map(|_| capacity);
    }
    if is_unequal {
        let sizes = random.around_one(plants, CAPACITY_SPREAD);
        instance.capacity =
            Grid::from_fn([plants, horizon], |key: (Plant, Period)| (instance.capacity[key] * sizes[key.0.0]).round());
    }
    Ok(instance)
}

/// Gives each item its own setup, speed and unit cost at each plant.
fn draw_production_by_plant(instance: &mut Instance, random: &mut Random) {
    let shape @ [items, plants, _] = instance.setup_cost.shape();
    let mut draw = |low: usize, high: usize, scale: fn(f64) -> f64| {
        let values = Grid::from_fn([items, plants], |_: (Item, Plant)| scale(random.whole(low, high)));
        Grid::from_fn(shape, |(item, plant, _): Setup| values[(item, plant)])
    };
    instance.setup_cost = draw(2, 10, |hundreds| 100.0 * hundreds);
    instance.setup_time = draw(1, 5, |tens| 10.0 * tens);
    instance.unit_time = draw(90, 110, |cents| cents / 100.0);
    instance.unit_cost = draw(150, 250, |cents| cents / 100.0);
}

/// The mean time that it takes to make each demand in its own period, at an average plant.
fn work_per_period(instance: &Instance) -> f64 {
    let work = instance.unit_time.iter().map(|(setup @ (item, _, period), unit_time)| {
        let demand = instance.period_demand(item, period);
        if demand > 0.0 { instance.setup_time[setup] + unit_time * demand } else { 0.0 }
    });
    work.sum::<f64>() / (instance.plants.len() * instance.horizon) as f64
}

/// The percentage of all links that the budget buys; none for dedicated plants.
fn read_share(node: Node<'_>) -> Result<Option<f64>, InputError> {
    match node.word()?.to_lowercase().as_str() {
        "dedicated" => Ok(None),
        "total" => Ok(Some(100.0)),
        word => match word.trim_end_matches('%').parse() {
            Ok(share) if (1.0..=100.0).contains(&share) => Ok(Some(share)),
            _ => Err(node.error(
                format!("`{}` is no link budget", node.word()?),
                "write `dedicated`, `total`, or a percentage from 1 to 100",
            )),
        },
    }
}

/// Demands with a row for each period, as Trigeiro's files hold them.
fn draw_block(random: &mut Random, items: usize, horizon: usize) -> Vec<f64> {
    let draw = |cell: usize| {
        let demand = random.whole(75, 125);
        if cell / items < EARLY_PERIODS && random.chance(EARLY_ZERO_CHANCE) { 0.0 } else { demand }
    };
    (0..items * horizon).map(draw).collect()
}

/// From the distributions of Trigeiro's F1 to F20.
fn draw_base(random: &mut Random, items: usize, horizon: usize) -> Vec<TrigeiroItem> {
    let block = draw_block(random, items, horizon);
    let draw = |item| TrigeiroItem {
        unit_time: 1.0,
        holding_cost: random.whole(1, 5),
        setup_time: 10.0 * random.whole(1, 5),
        setup_cost: 200.0 * random.whole(1, 5),
        demand: block.iter().skip(item).step_by(items).copied().collect(),
    };
    (0..items).map(draw).collect()
}

fn read_base(folder: Node<'_>, base: usize, items: usize, horizon: usize) -> Result<Vec<TrigeiroItem>, InputError> {
    let directory = folder.path()?;
    let names = [format!("F{base}.DAT"), format!("F{base}.dat"), format!("f{base}.dat"), format!("F{base}")];
    let path = names.iter().map(|name| directory.join(name)).find(|path| path.is_file());
    let path = path.ok_or_else(|| {
        let message = format!("{} holds no F{base}.DAT", directory.display());
        folder.error(message, "name the folder with Trigeiro's F1.DAT to F20.DAT")
    })?;
    let file = trigeiro::parse(&path, &read_text(&path)?)?;
    if file.items.len() < items || file.periods < horizon {
        let message = format!("has {} items and {} periods", file.items.len(), file.periods);
        let mend = format!("ask for no more than that; the experiment asks for {items} and {horizon}");
        return Err(InputError::new(path, message, mend));
    }
    Ok(file.items)
}

/// All bases share one map: points of the unit square, of which an instance takes the first.
fn draw_transport(
    recipe: &Recipe<'_>,
    shape: [usize; 3],
    cost_per_distance: f64,
) -> Grid<(Item, Plant, Customer), f64> {
    let [_, plants, customers] = shape;
    let points = |purpose: &str, count: usize| {
        let mut random = recipe.stream(purpose);
        (0..count).map(|_| (random.uniform(0.0, 1.0), random.uniform(0.0, 1.0))).collect::<Vec<_>>()
    };
    let (sites, markets) = (points("plants", plants), points("customers", customers));
    Grid::from_fn(shape, |(_, plant, customer): (Item, Plant, Customer)| {
        let (across, up) = (sites[plant.0].0 - markets[customer.0].0, sites[plant.0].1 - markets[customer.0].1);
        // A square root is exactly rounded on every machine, which `hypot` is not.
        (cost_per_distance * (across * across + up * up).sqrt() * 1e6).round() / 1e6
    })
}
