//! Cargo on routes as rides: one variable from the stop where it boards a trip to where it alights.
//!
//! With a variable a leg, fractions of two trips of one vehicle hand cargo to each other for nothing.

use super::Builder;
use super::cargo::{Flow, Shared};
use crate::problems::freight::instance::{Centre, Demand};
use good_lp::{Expression, constraint, variable};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

impl Builder<'_> {
    /// Adds the rides that begin on leg `first`. Only at the two ends of a trip can cargo stay on board.
    pub(super) fn rides_from(
        &mut self,
        demand: Demand,
        (first, trip): (usize, Range<usize>),
        usable: &HashSet<usize>,
        flow: &mut Flow,
        shared: &mut Shared,
    ) {
        let data = &self.instance.demands[demand];
        let (vehicle, from, _, departure, _) = self.legs[first].key(first);
        for last in (first..trip.end).take_while(|leg| usable.contains(leg)) {
            let (to, arrival) = (self.legs[last].ends.1, self.legs[last].arrival);
            let carried = self.formulation.variable("ride", (demand, first, last), variable().clamp(0, data.weight));
            self.legs[first..=last].iter_mut().for_each(|leg| leg.cargo.push((demand, carried)));
            if first == trip.start {
                flow.stops.entry((from, departure, Some(vehicle))).or_default().leaving.push(carried);
            } else {
                self.load(demand, (from, departure), carried, &mut flow.gains);
            }
            if to == data.destination {
                break;
            } else if last + 1 == trip.end {
                flow.stops.entry((to, arrival, Some(vehicle))).or_default().arriving.push(carried);
            } else {
                self.unload((to, arrival), carried, &mut flow.gains);
                *shared.alighting.entry((last, data.destination)).or_default() += carried;
            }
        }
    }

    /// (3-32), at the stops of a trip.
    pub(super) fn alighting_limits(&mut self, alighting: BTreeMap<(usize, Centre), Expression>) {
        for (key @ (position, destination), unloaded) in alighting {
            let leg = &self.legs[position];
            if let Some(limit) = self.instance.transfer_limit(leg.ends.1, destination, leg.vehicle) {
                self.formulation.add("alighting_limit", key, constraint!(unloaded <= limit * leg.count()));
            }
        }
    }
}
