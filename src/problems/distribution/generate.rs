//! Seeded instances shaped like the source's: centre 2 is the factory and centre 1 only receives.
//!
//! Only `base` and the sizes shape the draws. Lead times and limits rescale the same data, so that
//! a sweep over them compares like with like.

use super::instance::*;
use crate::input::{Fields, InputError, Names};
use crate::planning::size::MOST_SCALE;
use crate::planning::{Recipe, Size};
use crate::support::grid::{Grid, keys};
use crate::support::random::Random;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

#[rustfmt::skip]
pub const SETTINGS: &[&str] = &[
    "base", "skus", "family_size", "centres", "periods", "lead_time", "shipping_capacity", "minimum_order",
    "maximum_order", "minimum_order_applies", "minimum_shipment", "minimum_shipment_per",
];

const RECEIVER: Centre = Centre(0);
const FACTORY: Centre = Centre(1);
const FAMILIES_PER_GROUP: usize = 2;
/// Holding cost a period, as a share of the unit cost.
const HOLDING_RATE: f64 = 0.015;
/// The setup cost makes this many periods the economic time between lots of an average family.
const PERIODS_BETWEEN_LOTS: f64 = 3.0;

/// SKUs, centres and periods, if they fit.
fn dimensions(settings: &Fields<'_>) -> Result<[usize; 3], InputError> {
    let (skus, centres) = (settings.whole_or("skus", 1..=MOST_CELLS, 20)?, settings.whole_or("centres", 2..=1000, 4)?);
    let periods = settings.whole_or("periods", 1..=MOST_PERIODS, 12)?;
    if !fits(skus, centres, lane_count(centres), periods) {
        let message = format!("SKUs x (centres + lanes) x periods is above {MOST_CELLS}");
        let place = settings.largest(&["skus", "centres", "periods"]);
        return Err(place.error(message, "lower `skus`, `centres` or `periods`"));
    }
    Ok([skus, centres, periods])
}

fn lane_count(centres: usize) -> usize {
    (centres - 1) * (centres - 1)
}

/// Demand, and the series of each SKU, centre and lane.
pub fn size(settings: &Fields<'_>) -> Result<Size, InputError> {
    let [skus, centres, periods] = dimensions(settings)?;
    Ok(Size::linear(((skus * (centres + 2) + 4 * centres + lane_count(centres)) * periods) as f64))
}

pub fn generate(recipe: &Recipe<'_>) -> Result<Instance, InputError> {
    let settings = &recipe.settings;
    let share = |key, default| settings.number_or(key, 0.0..=MOST_SCALE, default).map(|percent| percent / 100.0);
    let ([skus, centres, periods], family_size) =
        (dimensions(settings)?, settings.whole_or("family_size", 1..=MOST_CELLS, 5)?);
    let base = settings.whole_or("base", 0..=u32::MAX as usize, 1)?;
    let mut random = recipe.stream(&format!("distribution {base} {skus} {family_size} {centres} {periods}"));
    let sku = draw_skus(&mut random, skus, family_size, periods);
    let lane = draw_lanes(&mut random, centres, periods, settings.whole_or("lead_time", 0..=MOST_PERIODS, 2)?);
    let demand = draw_demand(&mut random, &sku, centres, periods);
    let mean = |sku, centre| (0..periods).map(|at| demand[(sku, centre, Period(at))]).sum::<f64>() / periods as f64;
    let means: Grid<(Sku, Centre), f64> = Grid::from_fn([skus, centres], |(sku, centre)| mean(sku, centre));
    let total: f64 = means.values().iter().sum();
    let remote: f64 = means.iter().filter(|((_, centre), _)| *centre != FACTORY).map(|(_, mean)| mean).sum();
    let holding: f64 = means.iter().map(|((item, _), mean)| mean * sku[item].holding_cost[0]).sum();
    let families = skus.div_ceil(family_size);
    let groups = families.div_ceil(FAMILIES_PER_GROUP);
    let every_period = |value: f64| vec![value.round(); periods];
    let capacity = share("shipping_capacity", 130.0)? * remote;
    let factory = CentreData {
        produces: true,
        ships: true,
        setup_cost: every_period(PERIODS_BETWEEN_LOTS.powi(2) / 2.0 * holding / families as f64),
        minimum_order: every_period(share("minimum_order", 30.0)? * total),
        maximum_order: every_period(share("maximum_order", 160.0)? * total),
        shipping_capacity: every_period(capacity),
    };
    let depot = |centre| CentreData {
        produces: false,
        ships: centre != RECEIVER,
        setup_cost: every_period(0.0),
        minimum_order: every_period(0.0),
        maximum_order: every_period(f64::INFINITY),
        shipping_capacity: every_period(capacity / centres as f64),
    };
    let shipment_rule = ShipmentRule::read(settings)?;
    let batches = if shipment_rule == ShipmentRule::Sku { skus } else { groups };
    let least = (share("minimum_shipment", 0.0)? * total / (centres * batches) as f64).round();
    Ok(Instance {
        periods,
        discount: 0.998,
        order_rule: OrderRule::read(settings)?,
        shipment_rule,
        skus: Names::numbered("SKU", "S", skus),
        families: Names::numbered("family", "F", families),
        groups: Names::numbered("group", "G", groups),
        centres: Names::numbered("centre", "C", centres),
        sku,
        centre: Grid::from_fn([centres], |centre| if centre == FACTORY { factory.clone() } else { depot(centre) }),
        lane,
        initial_stock: means.map(|mean| (mean * random.uniform(1.0, 3.0)).round()),
        demand,
        minimum_shipments: keys([centres, groups]).filter(|_| least > 0.0).map(|key| (key, least)).collect(),
        unit_costs: BTreeMap::new(),
        holding_costs: BTreeMap::new(),
        transport_costs: BTreeMap::new(),
    })
}

fn cents(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// The SKUs of a family are sizes of one product, so their costs are near each other.
fn draw_skus(random: &mut Random, skus: usize, family_size: usize, periods: usize) -> Grid<Sku, SkuData> {
    let typical: Vec<f64> = (0..skus.div_ceil(family_size)).map(|_| random.uniform(10.0, 40.0)).collect();
    Grid::from_fn([skus], |sku: Sku| {
        let family = sku.0 / family_size;
        let cost = typical[family] * random.uniform(0.7, 1.3);
        SkuData {
            family: Family(family),
            group: Some(Group(family / FAMILIES_PER_GROUP)),
            price: cents(cost * random.uniform(1.5, 2.5)),
            unit_cost: vec![cents(cost); periods],
            holding_cost: vec![cents(cost * HOLDING_RATE); periods],
        }
    })
}

/// A lane from each shipping centre to each other centre; the longest takes `longest` periods.
fn draw_lanes(random: &mut Random, centres: usize, periods: usize, longest: usize) -> Grid<Lane, LaneData> {
    let places: Vec<(f64, f64)> = (0..centres).map(|_| (random.uniform(0.0, 1.0), random.uniform(0.0, 1.0))).collect();
    let distance = |(from, to): (Centre, Centre)| {
        let (east, north) = (places[from.0].0 - places[to.0].0, places[from.0].1 - places[to.0].1);
        (east * east + north * north).sqrt()
    };
    let pairs = keys::<(Centre, Centre)>([centres, centres]).filter(|(from, to)| from != to && *from != RECEIVER);
    let farthest = pairs.clone().map(distance).fold(f64::MIN_POSITIVE, f64::max);
    let lane = |(from, to)| {
        let length = distance((from, to)) / farthest;
        let lead_time = (length * longest as f64).ceil() as usize;
        LaneData { from, to, lead_time, cost: vec![cents(1.0 + 2.0 * length); periods] }
    };
    pairs.map(lane).collect::<Vec<_>>().into()
}

/// SKU volume x centre size x the family's season x noise, with one period in ten empty.
fn draw_demand(
    random: &mut Random,
    skus: &Grid<Sku, SkuData>,
    centres: usize,
    periods: usize,
) -> Grid<(Sku, Centre, Period), f64> {
    let volume = skus.map(|_| random.uniform(2.0, 10.0).powi(2));
    let size: Vec<f64> = (0..centres).map(|_| random.uniform(0.5, 1.5)).collect();
    let peak: Vec<f64> = skus.values().iter().map(|_| random.uniform(0.0, 1.0)).collect();
    Grid::from_fn([skus.shape()[0], centres, periods], |(sku, centre, period): (Sku, Centre, Period)| {
        let season = 1.0 + 0.3 * (TAU * (period.0 as f64 / periods as f64 - peak[skus[sku].family.0])).cos();
        let demand = (volume[sku] * size[centre.0] * season * random.uniform(0.6, 1.4)).round();
        if random.chance(0.1) { 0.0 } else { demand }
    })
}
