//! Mixed-integer rounding of the cargo that a group of demands sends across its borders.
//!
//! It needs whole vehicles: 30 tonnes take two of 24, not 1.25. With `loads` such vehicles needed
//! and `rest` on the last, `unserved + sum over legs of (cargo, or rest x vehicles) >= rest x loads`,
//! for either choice on each leg.

use super::borders::Border;
use crate::problems::freight::instance::{Demand, Instance, Vehicle};

/// Each size of vehicle is a divisor to round by. More than these few add time and little strength.
const MOST_SIZES: usize = 6;

/// The size of a vehicle, in weight or in volume.
#[derive(Clone, Copy, PartialEq)]
pub struct Unit {
    by_volume: bool,
    pub size: f64,
}

impl Unit {
    pub fn all(instance: &Instance) -> Vec<Self> {
        let mut units = Vec::new();
        for (_, data) in instance.vehicles.iter() {
            for (by_volume, size) in [(false, data.capacity.weight), (true, data.capacity.volume.unwrap_or(0.0))] {
                let unit = Self { by_volume, size };
                if size > 0.0 && units.len() < MOST_SIZES && !units.contains(&unit) {
                    units.push(unit);
                }
            }
        }
        units
    }

    /// What a unit of the demand's weight counts for.
    pub fn taken(self, instance: &Instance, demand: Demand) -> f64 {
        if self.by_volume { instance.demands[demand].unit_volume() } else { 1.0 }
    }
}

/// A group of demands, counted in one unit.
pub struct Rounding {
    unit: Unit,
    pub loads: f64,
    pub rest: f64,
}

impl Rounding {
    pub fn new(instance: &Instance, group: &[&Border], unit: Unit) -> Self {
        let size = |border: &&Border| unit.taken(instance, border.demand) * instance.demands[border.demand].weight;
        let total: f64 = group.iter().map(size).sum();
        let loads = (total / unit.size).ceil();
        Self { unit, loads, rest: total - (loads - 1.0) * unit.size }
    }

    /// What one vehicle counts for, after rounding.
    pub fn worth(&self, instance: &Instance, vehicle: Vehicle) -> f64 {
        let (capacity, size, all) = (instance.vehicles[vehicle].capacity, self.unit.size, self.rest * self.loads);
        let room = if self.unit.by_volume { capacity.volume } else { Some(capacity.weight) };
        room.map_or(all, |room| {
            let whole = (room / size).floor();
            all.min(self.rest * whole + self.rest.min((room - whole * size).max(0.0)))
        })
    }
}
