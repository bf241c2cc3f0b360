//! The field's own file formats: Trigeiro's, and that of the multi-plant sets.

use super::{DemandKey, Instance, Item, Kind, LaneKey, Period, Plant, Site, Transfers, check_size, lone, own_sites};
use crate::input::number_lines::NumberLines;
use crate::input::{InputError, Names, trigeiro};
use crate::support::grid::{Grid, keys};
use std::path::Path;

const MULTI_PLANT_COLUMN_WIDTH: usize = 6;

/// Both formats start with a number, as no YAML instance does.
pub fn recognise(path: &Path, text: &str) -> Option<Result<Instance, InputError>> {
    let first_line = text.lines().find(|line| !line.trim().is_empty())?;
    if first_line.contains(':') || first_line.split_whitespace().next()?.parse::<usize>().is_err() {
        return None;
    }
    let lines = NumberLines::new(path, text);
    Some(if is_multi_plant(text) { read_multi_plant(lines) } else { read_trigeiro(path, text) })
}

/// The second line counts the plants, and the fourth is then a second capacity. In Trigeiro's files
/// the second line means nothing, and the fourth is an item's four numbers.
fn is_multi_plant(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty()).map(str::split_whitespace);
    let plants = lines.nth(1).and_then(|mut words| words.next()?.parse::<usize>().ok());
    plants.is_some_and(|plants| plants > 1) && lines.nth(1).is_none_or(|words| words.count() < 3)
}

fn read_trigeiro(path: &Path, text: &str) -> Result<Instance, InputError> {
    let file = trigeiro::parse(path, text)?;
    let mut instance = numbered(Kind::MultiItem, [file.items.len(), 1, file.periods])
        .map_err(|(message, mend)| InputError::new(path, message, mend).at_line(1))?;
    instance.capacity = Grid::filled([1, file.periods], file.capacity);
    for (item, period) in keys::<(Item, Period)>([file.items.len(), file.periods]) {
        let (given, lot, stock) = (&file.items[item.0], (item, Plant(0), period), (item, Site(0), period));
        instance.unit_time[lot] = given.unit_time;
        instance.setup_time[lot] = given.setup_time;
        instance.setup_cost[lot] = given.setup_cost;
        instance.holding_cost[stock] = given.holding_cost;
        instance.demand[stock] = given.demand[period.0];
    }
    Ok(instance)
}

fn read_multi_plant(mut lines: NumberLines<'_>) -> Result<Instance, InputError> {
    let [items, periods] = lines.counts("the number of items and of periods")?;
    let [plants] = lines.counts("the number of plants")?;
    let shape = [items, plants, periods];
    let mut instance = numbered(Kind::MultiPlant, shape).map_err(|(message, mend)| lines.error(message, mend))?;
    for plant in instance.plants.all() {
        let [capacity] = lines.array(&format!("the capacity of plant {}", plant.0 + 1))?;
        instance.horizon().for_each(|period| instance.capacity[(plant, period)] = capacity);
    }
    for (plant, item) in keys::<(Plant, Item)>([plants, items]) {
        let place = format!("item {} at plant {}", item.0 + 1, plant.0 + 1);
        let row: [f64; 4] = lines.array(&format!("the unit time, setup time, setup cost and unit cost of {place}"))?;
        for lot in instance.horizon().map(|period| (item, plant, period)) {
            [instance.unit_time[lot], instance.setup_time[lot], instance.setup_cost[lot], instance.unit_cost[lot]] =
                row;
        }
    }
    let holding_cost = lines.numbers(plants * items, "a holding cost for each plant and item")?;
    instance.holding_cost = Grid::from_fn(shape, |(item, site, _): DemandKey| holding_cost[site.0 * items + item.0]);
    let demand = lines.demand(shape)?;
    instance.demand = Grid::from_fn(shape, |(item, site, period): DemandKey| demand[(item.0, site.0, period.0)]);
    let ends_in_matrix = lines.widths().take(2).filter(|width| *width > 1).count() == 2;
    let by_lane = if ends_in_matrix { read_matrix(lines, plants)? } else { read_pairs(lines, plants)? };
    let cost = Grid::from_fn(instance.lane_shape(), |(from, to, _): LaneKey| by_lane[from.0][to.0]);
    instance.transfers = Some(Transfers { cost, opening_stock_cost: Grid::filled([items, plants], f64::INFINITY) });
    Ok(instance)
}

/// Transfer costs with a row for each plant that sends.
fn read_matrix(mut lines: NumberLines<'_>, plants: usize) -> Result<Vec<Vec<f64>>, InputError> {
    let mut costs = Vec::new();
    for plant in 0..plants {
        let row = lines.numbers(plants, &format!("the transfer costs from plant {}", plant + 1))?;
        if row[plant] != 0.0 {
            let message = format!("plant {} has a transfer cost of {} to itself", plant + 1, row[plant]);
            return Err(lines.error(message, "write 0 on the matrix's diagonal"));
        }
        costs.push(row);
    }
    lines.finish(1).map(|()| costs)
}

/// Transfer costs with a line for each pair of plants, which holds both ways.
fn read_pairs(mut lines: NumberLines<'_>, plants: usize) -> Result<Vec<Vec<f64>>, InputError> {
    let mut costs = vec![vec![0.0; plants]; plants];
    for (first, second) in keys::<(usize, usize)>([plants, plants]).filter(|(first, second)| first < second) {
        let [both_ways] = lines.array(&format!("the transfer cost between plants {} and {}", first + 1, second + 1))?;
        (costs[first][second], costs[second][first]) = (both_ways, both_ways);
    }
    lines.finish(MULTI_PLANT_COLUMN_WIDTH).map(|()| costs)
}

fn numbered(kind: Kind, [items, plants, periods]: [usize; 3]) -> Result<Instance, (String, &'static str)> {
    check_size([items, plants, plants, periods])?;
    let plants = if kind.has_one_machine() { lone("machine") } else { Names::numbered("plant", "P", plants) };
    let sites = own_sites(kind, &plants);
    Ok(Instance::blank(kind, periods, Names::numbered("item", "I", items), plants, sites))
}
