//! Small random instances for the property tests.

use crate::input::Names;
use crate::problems::flexibility::instance::{Instance, Item, Period, Plant, Setup};
use crate::support::grid::Grid;
use crate::support::random::Random;

/// Capacity is near one item's demand, where flexibility matters and the cuts bite. Seeds vary how
/// tight it is, whether values change by period, and how much transport weighs.
pub fn random_instance(
    seed: u64,
    [items, plants, horizon]: [usize; 3],
    identical_plants: bool,
    spare_links: Option<usize>,
) -> Instance {
    let mut random = Random::new(seed, "flexibility sample");
    let (by_period, customers) = (random.chance(0.5), 2);
    let capacity = random.uniform(60.0, 150.0) * items as f64 / plants as f64;
    let (transport, overtime) = ([0.3, 3.0][random.below(2)], [2.0, 40.0][random.below(2)]);
    let mut draw = |rows: usize, low: f64, high: f64| {
        let values = Grid::from_fn([rows, plants, horizon], |_: Setup| random.uniform(low, high));
        Grid::from_fn(values.shape(), |(item, plant, period): Setup| {
            values[(item, if identical_plants { Plant(0) } else { plant }, if by_period { period } else { Period(0) })]
        })
    };
    let by_plant =
        |values: Grid<Setup, f64>| Grid::from_fn([plants, horizon], |(plant, period)| values[(Item(0), plant, period)]);
    let mut instance = Instance {
        items: Names::numbered("item", "I", items),
        plants: Names::numbered("plant", "P", plants),
        customers: Names::numbered("customer", "C", customers),
        horizon,
        setup_cost: draw(items, 20.0, 300.0),
        setup_time: draw(items, 0.0, if seed % 7 == 6 { 90.0 } else { 12.0 }),
        unit_cost: draw(items, 0.0, 1.0),
        unit_time: draw(items, 0.85, 1.15),
        holding_cost: draw(items, 0.2, 5.0),
        capacity: by_plant(draw(1, 0.9 * capacity, 1.1 * capacity)),
        overtime_cost: by_plant(draw(1, overtime, 1.5 * overtime)),
        transport_cost: Grid::from_fn([items, plants, customers], |_| random.uniform(0.0, transport)),
        demand: Grid::from_fn([items, customers, horizon], |_| {
            if random.chance(0.12) { 0.0 } else { random.whole(35, 65) }
        }),
        link_cost: Grid::filled([items, plants], 1.0),
        link_budget: spare_links.map(|spare| (items + spare) as f64),
        allowed: Grid::filled([items, plants], true),
    };
    if seed % 4 == 3 && plants > 1 {
        instance.allowed[(Item(0), Plant(0))] = false;
        instance.link_cost[(Item(items - 1), Plant(0))] = 2.0;
    }
    instance
}
