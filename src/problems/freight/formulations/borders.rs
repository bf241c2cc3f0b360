//! Flow cut-set inequalities, which are not in the source.
//!
//! Demands that must cross a border need whole vehicles on it: 30 tonnes take two of 24, not 1.25.
//! With `loads` such vehicles needed and `rest` on the last, mixed-integer rounding gives
//! `unserved + sum over legs of (cargo, or rest x vehicles) >= rest x loads`, for either choice on each leg.

use super::Network;
use crate::mip::{Row, column};
use crate::problems::freight::instance::{Centre, Demand, Instance, Vehicle};
use good_lp::{Expression, Variable, constraint};
use std::collections::{BTreeMap, BTreeSet};

/// Cuts that are broken by less than this share of a vehicle only slow the relaxation down.
const LEAST_VIOLATION: f64 = 0.02;
const LARGEST_GROUP: usize = 8;
/// Each size of vehicle is a divisor to round by. More than these few add time and little strength.
const MOST_SIZES: usize = 6;
const NOISE: f64 = 1e-6;

/// For each demand that must cross, the legs on which it can, with its variable on each.
type Border = BTreeMap<Demand, Vec<(usize, Variable)>>;

pub struct Borders<'a> {
    instance: &'a Instance,
    network: &'a Network,
    borders: Vec<Border>,
    units: Vec<Unit>,
}

/// The size of a vehicle, in weight or in volume.
#[derive(Clone, Copy, PartialEq)]
struct Unit {
    by_volume: bool,
    size: f64,
}

/// A group of demands, counted in one unit.
struct Rounding<'a> {
    instance: &'a Instance,
    unit: Unit,
    loads: f64,
    rest: f64,
}

impl<'a> Borders<'a> {
    /// The borders are the ways out of, and into, each centre and each pair of neighbours.
    pub fn new(instance: &'a Instance, network: &'a Network) -> Self {
        let mut regions: BTreeMap<Centre, BTreeSet<[Centre; 2]>> = BTreeMap::new();
        for &(from, to) in instance.lanes.keys() {
            for centre in [from, to] {
                regions.entry(centre).or_default().extend([[centre; 2], [from.min(to), from.max(to)]]);
            }
        }
        let mut borders: BTreeMap<([Centre; 2], bool), Border> = BTreeMap::new();
        for (position, leg) in network.legs.iter().enumerate().filter(|(_, leg)| !leg.is_wait()) {
            for &(demand, carried) in &leg.cargo {
                let data = &instance.demands[demand];
                let (behind, ahead) = ([data.origin, leg.ends.0], [data.destination, leg.ends.1]);
                for (outward, inside, outside) in [(true, behind, ahead), (false, ahead, behind)] {
                    let parts = |region: &&[Centre; 2]| {
                        region.contains(&inside[1]) && !outside.iter().any(|centre| region.contains(centre))
                    };
                    for region in regions[&inside[0]].iter().filter(parts) {
                        let border = borders.entry((*region, outward)).or_default();
                        border.entry(demand).or_default().push((position, carried));
                    }
                }
            }
        }
        let mut units = Vec::new();
        for (_, data) in instance.vehicles.iter() {
            for (by_volume, size) in [(false, data.capacity.weight), (true, data.capacity.volume.unwrap_or(0.0))] {
                let unit = Unit { by_volume, size };
                if size > 0.0 && units.len() < MOST_SIZES && !units.contains(&unit) {
                    units.push(unit);
                }
            }
        }
        Self { instance, network, borders: borders.into_values().collect(), units }
    }

    /// For each border and each demand across it, the most broken cut on a group around that demand.
    pub fn broken(&self, values: &[f64]) -> Vec<Row> {
        let mut cuts = Vec::new();
        for (position, border) in self.borders.iter().enumerate() {
            let in_use = |legs: &Vec<(usize, Variable)>| {
                legs.iter().copied().filter(|(_, carried)| values[column(*carried)] > NOISE).collect()
            };
            let used: Border = border.iter().map(|(demand, legs)| (*demand, in_use(legs))).collect();
            let mut found = BTreeSet::new();
            for seed in border.keys() {
                let companions = self.companions(*seed, &used, values);
                let groups = (1..=companions.len()).map(|size| &companions[..size]);
                let tried = groups.flat_map(|group| self.units.iter().map(move |unit| (group, *unit)));
                let broken = tried.map(|(group, unit)| (self.violation(&used, group, unit, values), group, unit));
                if let Some((violation, group, unit)) = broken.max_by(|one, other| one.0.total_cmp(&other.0))
                    && violation > LEAST_VIOLATION
                    && found.insert(group.iter().copied().collect::<BTreeSet<_>>())
                {
                    cuts.push(self.cut((position, *seed), group, unit, values));
                }
            }
        }
        cuts
    }

    /// `seed`, and then each time the demand that has most of its weight on the legs used so far.
    fn companions(&self, seed: Demand, used: &Border, values: &[f64]) -> Vec<Demand> {
        let (mut group, mut legs, mut next) = (Vec::new(), BTreeSet::new(), Some(seed));
        while let Some(demand) = next.filter(|_| group.len() < LARGEST_GROUP) {
            group.push(demand);
            legs.extend(used[&demand].iter().map(|(leg, _)| *leg));
            let shares = used.iter().filter(|(other, _)| !group.contains(other)).map(|(other, flows)| {
                let shared = flows.iter().filter(|(leg, _)| legs.contains(leg));
                let weight: f64 = shared.map(|(_, carried)| values[column(*carried)]).sum();
                (weight / self.instance.demands[*other].weight, *other)
            });
            let best = shares.max_by(|one, other| one.0.total_cmp(&other.0));
            next = best.filter(|(share, _)| *share > NOISE).map(|(_, other)| other);
        }
        group
    }

    /// In vehicles.
    fn violation(&self, used: &Border, group: &[Demand], unit: Unit, values: &[f64]) -> f64 {
        let rounding = Rounding::new(self.instance, group, unit);
        let (mut covered, mut flows) = (0.0, BTreeMap::<usize, f64>::new());
        for demand in group {
            let (taken, served) = (rounding.taken(*demand), self.network.reachable[demand].served);
            covered += taken * (self.instance.demands[*demand].weight - values[column(served)]);
            for (leg, carried) in &used[demand] {
                *flows.entry(*leg).or_default() += taken * values[column(*carried)];
            }
        }
        covered += flows.into_iter().map(|(leg, flow)| flow.min(self.worth(&rounding, leg, values))).sum::<f64>();
        (rounding.rest * rounding.loads - covered) / unit.size
    }

    fn worth(&self, rounding: &Rounding<'_>, leg: usize, values: &[f64]) -> f64 {
        let leg = &self.network.legs[leg];
        rounding.worth(leg.vehicle) * leg.count_in(values)
    }

    fn cut(&self, key: (usize, Demand), group: &[Demand], unit: Unit, values: &[f64]) -> Row {
        let rounding = Rounding::new(self.instance, group, unit);
        let (mut covered, mut flows) = (Expression::default(), BTreeMap::<usize, (Expression, f64)>::new());
        for demand in group {
            let (taken, served) = (rounding.taken(*demand), self.network.reachable[demand].served);
            covered += taken * (self.instance.demands[*demand].weight - served);
            for (leg, carried) in &self.borders[key.0][demand] {
                let (flow, amount) = flows.entry(*leg).or_default();
                *flow += taken * *carried;
                *amount += taken * values[column(*carried)];
            }
        }
        for (leg, (flow, amount)) in flows {
            let by_vehicles = self.worth(&rounding, leg, values) <= amount + NOISE;
            let leg = &self.network.legs[leg];
            covered += if by_vehicles { rounding.worth(leg.vehicle) * leg.count() } else { flow };
        }
        Row::lowered("border", key, &constraint!(covered >= rounding.rest * rounding.loads))
    }
}

impl<'a> Rounding<'a> {
    fn new(instance: &'a Instance, group: &[Demand], unit: Unit) -> Self {
        let blank = Self { instance, unit, loads: 0.0, rest: 0.0 };
        let total: f64 = group.iter().map(|demand| blank.taken(*demand) * instance.demands[*demand].weight).sum();
        let loads = (total / unit.size).ceil();
        Self { loads, rest: total - (loads - 1.0) * unit.size, ..blank }
    }

    /// What a unit of the demand's weight counts for.
    fn taken(&self, demand: Demand) -> f64 {
        if self.unit.by_volume { self.instance.demands[demand].unit_volume() } else { 1.0 }
    }

    /// What one vehicle counts for, after rounding.
    fn worth(&self, vehicle: Vehicle) -> f64 {
        let (capacity, size, all) = (self.instance.vehicles[vehicle].capacity, self.unit.size, self.rest * self.loads);
        let room = if self.unit.by_volume { capacity.volume } else { Some(capacity.weight) };
        room.map_or(all, |room| {
            let whole = (room / size).floor();
            all.min(self.rest * whole + self.rest.min((room - whole * size).max(0.0)))
        })
    }
}
