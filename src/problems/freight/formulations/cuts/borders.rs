//! Borders that a demand must cross, chosen where a fractional solution gives it few vehicles.

use super::Cuts;
use super::graph::Arc;
use crate::mip::column;
use crate::problems::freight::instance::{Centre, Demand};
use std::collections::BTreeSet;
use std::ops::Range;

/// A flow below this share of its demand is noise of the gradient steps.
const NOISE: f64 = 2e-3;
/// Widens arcs without a vehicle, so that a border avoids them: no rounding applies there.
const STORAGE_WIDTH: f64 = 0.01;
/// Borders drawn for a demand with random widths, and to meet the demands that it shares vehicles with.
const RANDOM_BORDERS: usize = 2;
const MOST_PARTNERS: usize = 6;

pub struct Border {
    pub demand: Demand,
    /// Every arc across it, by its place in the demand's graph.
    pub arcs: Vec<usize>,
    /// The legs and the weight of each ride in use.
    pub rides: Vec<(Range<usize>, f64)>,
    /// All weight across it, and the weight that is not served.
    pub crossing: f64,
}

impl Cuts<'_> {
    pub(super) fn borders(&mut self, values: &[f64], counts: &[f64]) -> Vec<Border> {
        let mut riders = vec![Vec::new(); counts.len()];
        for (demand, graph) in &self.graphs {
            let least = 10.0 * NOISE * self.instance.demands[*demand].weight;
            for leg in graph.arcs.iter().filter(|arc| values[arc.column] > least).flat_map(|arc| arc.legs.clone()) {
                riders[leg].push(*demand);
            }
        }
        let mut borders: Vec<Border> = Vec::new();
        for (&demand, graph) in &self.graphs {
            let weight = self.instance.demands[demand].weight;
            let in_use = |arc: &Arc| values[arc.column] > NOISE * weight;
            let mut partners: Vec<Demand> = graph
                .arcs
                .iter()
                .filter(|arc| in_use(arc))
                .flat_map(|arc| &riders[arc.legs.clone()])
                .flatten()
                .copied()
                .collect();
            partners.sort();
            partners.dedup();
            partners.retain(|partner| *partner != demand);
            self.random.shuffle(&mut partners);
            partners.truncate(MOST_PARTNERS);
            let noise: Vec<f64> = (0..257).map(|_| self.random.uniform(0.0, 1.0)).collect();

            let mut drawn = self.around_regions(demand, in_use);
            let mut draw = |ride_width: &dyn Fn(&Arc, f64, f64) -> f64| {
                drawn.extend(graph.narrowest(|arc| match values[arc.column] / weight {
                    share if arc.legs.is_empty() => share + STORAGE_WIDTH,
                    _ if !in_use(arc) => 0.0,
                    share => ride_width(arc, share, counts[arc.legs.start]),
                }));
            };
            // Each width is what a cut would count on a ride: its cargo, or a rest on each vehicle.
            draw(&|_, share, _| 0.9 * share);
            for unit in &self.units {
                let taken = unit.taken(self.instance, demand) * weight;
                if taken > unit.size {
                    let rest = (taken % unit.size) / taken;
                    draw(&|_, share, count| share.min(rest * count));
                }
            }
            draw(&|_, share, count| share.min(0.2 * count));
            for partner in partners {
                let shared = |arc: &Arc| riders[arc.legs.clone()].iter().any(|riders| riders.contains(&partner));
                draw(&|arc, share, count| if shared(arc) { 0.0 } else { share.min(0.3 * count) });
            }
            for turn in 0..RANDOM_BORDERS {
                draw(&|arc, share, _| share * noise[(arc.column + 101 * turn) % noise.len()]);
            }

            let (first, unserved) = (borders.len(), weight - values[column(self.network.reachable[&demand].served)]);
            for arcs in drawn {
                let across = || arcs.iter().map(|arc| &graph.arcs[*arc]);
                let rides = across().filter(|arc| in_use(arc) && !arc.legs.is_empty());
                let rides: Vec<_> = rides.map(|arc| (arc.legs.clone(), values[arc.column])).collect();
                let crossing = unserved + across().map(|arc| values[arc.column]).sum::<f64>();
                if !borders[first..].iter().any(|known| known.rides == rides) {
                    borders.push(Border { demand, arcs, rides, crossing });
                }
            }
        }
        borders
    }

    /// The rides out of the origin, or into the destination, alone or with one centre on the way. These hold at
    /// every instant, so the next solution cannot slip past their cuts by leaving at another.
    fn around_regions(&self, demand: Demand, in_use: impl Fn(&Arc) -> bool) -> Vec<Vec<usize>> {
        let (data, arcs, legs) = (&self.instance.demands[demand], &self.graphs[&demand].arcs, &self.network.legs);
        let ends = |arc: &Arc| Some((legs[arc.legs.clone().next()?].ends.0, legs[arc.legs.end - 1].ends.1));
        let leaving = |inside: &dyn Fn(Centre) -> bool| {
            (0..arcs.len())
                .filter(|arc| ends(&arcs[*arc]).is_some_and(|(from, to)| inside(from) && !inside(to)))
                .collect()
        };
        let passed: BTreeSet<Centre> =
            arcs.iter().filter(|arc| in_use(arc)).filter_map(|arc| Some(ends(arc)?.0)).collect();
        let mut borders = vec![leaving(&|centre| centre == data.origin), leaving(&|centre| centre != data.destination)];
        for via in passed.into_iter().filter(|via| *via != data.origin) {
            borders.push(leaving(&|centre| [data.origin, via].contains(&centre)));
            borders.push(leaving(&|centre| ![data.destination, via].contains(&centre)));
        }
        borders
    }
}
