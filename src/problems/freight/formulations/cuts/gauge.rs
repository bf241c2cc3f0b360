//! Measures how far a fractional solution breaks the cut of a group, without writing the cut.

use super::borders::Border;
use super::rounding::{Rounding, Unit};
use crate::problems::freight::formulations::Network;
use crate::problems::freight::instance::{Instance, Vehicle};

/// As a share of a vehicle. Below it, noise would pass for a violation.
const LEAST_REST: f64 = 0.05;

pub struct Gauge<'g> {
    instance: &'g Instance,
    counts: &'g [f64],
    /// The first leg of each leg's trip, and its vehicle.
    trips: Vec<(usize, Vehicle)>,
    /// Scratch space, left at 0: the group's cargo by leg, and that of the fullest leg by trip.
    on_leg: Vec<f64>,
    fullest: Vec<f64>,
    touched: Vec<usize>,
}

impl<'g> Gauge<'g> {
    /// `counts` holds the vehicles on each leg.
    pub fn new(instance: &'g Instance, network: &Network, counts: &'g [f64]) -> Self {
        let trips = (0..counts.len()).map(|leg| (network.first_of_trip(leg), network.legs[leg].vehicle)).collect();
        let [on_leg, fullest] = [(); 2].map(|()| vec![0.0; counts.len()]);
        Self { instance, counts, trips, on_leg, fullest, touched: Vec::new() }
    }

    /// Roughly in vehicles. A small rest makes small numbers of a cut that is as deep as any other.
    pub fn violation(&mut self, group: &[&Border], unit: Unit) -> f64 {
        let rounding = Rounding::new(self.instance, group, unit);
        let mut covered = 0.0;
        for border in group {
            let taken = unit.taken(self.instance, border.demand);
            covered += taken * border.crossing;
            for (legs, weight) in border.rides.iter().filter(|_| taken > 0.0) {
                let trip = self.trips[legs.start].0;
                if self.fullest[trip] == 0.0 {
                    self.touched.push(trip);
                }
                for on_leg in &mut self.on_leg[legs.clone()] {
                    *on_leg += taken * weight;
                    self.fullest[trip] = self.fullest[trip].max(*on_leg);
                }
            }
        }
        let mut worth = (None, 0.0);
        for trip in self.touched.drain(..) {
            let vehicle = self.trips[trip].1;
            if worth.0 != Some(vehicle) {
                worth = (Some(vehicle), rounding.worth(self.instance, vehicle));
            }
            covered -= (std::mem::take(&mut self.fullest[trip]) - worth.1 * self.counts[trip]).max(0.0);
        }
        group.iter().flat_map(|border| &border.rides).for_each(|(legs, _)| self.on_leg[legs.clone()].fill(0.0));
        let violation = (rounding.rest * rounding.loads - covered) / unit.size;
        violation / (rounding.rest / unit.size).max(LEAST_REST).sqrt()
    }
}
