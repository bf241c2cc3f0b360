//! A random road network, and the routes on it.

use super::name;
use crate::support::grid::keys;
use crate::support::random::Random;
use serde_json::{Value, json};

const DISTANCE_PER_INSTANT: f64 = 400.0;

/// Centres on a plane, and the roads between them.
pub struct Map {
    distance: Vec<Vec<f64>>,
    linked: Vec<Vec<bool>>,
    /// The duration and distance of the quickest way between two centres.
    pub quickest: Vec<Vec<(usize, f64)>>,
}

fn duration(distance: f64) -> usize {
    (distance / DISTANCE_PER_INSTANT).ceil() as usize
}

impl Map {
    /// Each centre is linked to its three nearest, and to the nearest earlier one so that all connect.
    pub fn draw(count: usize, random: &mut Random) -> Self {
        let side = 350.0 * (count as f64).sqrt();
        let points: Vec<[f64; 2]> = (0..count).map(|_| [(); 2].map(|()| random.uniform(0.0, side))).collect();
        let road =
            |[x, y]: &[f64; 2], [u, v]: &[f64; 2]| (30.0 + ((x - u) * (x - u) + (y - v) * (y - v)).sqrt()).round();
        let distance = points.iter().map(|from| points.iter().map(|to| road(from, to)).collect()).collect();
        let quickest = vec![vec![(usize::MAX / 2, 0.0); count]; count];
        let mut map = Self { distance, linked: vec![vec![false; count]; count], quickest };
        for from in 0..count {
            let nearest = map.nearest(from);
            for &to in nearest.iter().take(3).chain(nearest.iter().find(|to| **to < from)) {
                let lane = (duration(map.distance[from][to]), map.distance[from][to]);
                (map.linked[from][to], map.linked[to][from]) = (true, true);
                (map.quickest[from][to], map.quickest[to][from]) = (lane, lane);
            }
        }
        for via in 0..count {
            let onward = map.quickest[via].clone();
            for ways in &mut map.quickest {
                let first = ways[via];
                for (known, second) in ways.iter_mut().zip(&onward) {
                    let way = (first.0 + second.0, first.1 + second.1);
                    if way < *known {
                        *known = way;
                    }
                }
            }
        }
        map
    }

    pub fn len(&self) -> usize {
        self.distance.len()
    }

    pub fn nearest(&self, from: usize) -> Vec<usize> {
        let mut others: Vec<usize> = (0..self.len()).filter(|to| *to != from).collect();
        others.sort_by(|one, other| self.distance[from][*one].total_cmp(&self.distance[from][*other]));
        others
    }

    pub fn links(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        keys::<(usize, usize)>([self.len(); 2]).filter(|(from, to)| self.linked[*from][*to])
    }

    pub fn lanes(&self) -> Value {
        let lane = |(from, to): (usize, usize)| {
            let distance = self.distance[from][to];
            json!({"from": name(from), "to": name(to), "duration": duration(distance), "distance": distance})
        };
        self.links().map(lane).collect()
    }

    /// For each base, the trips to a neighbour and back, and then the shortest with two calls.
    pub fn routes(&self, bases: usize, per_base: usize) -> Value {
        let length = |stops: &Vec<usize>| stops.windows(2).map(|pair| self.distance[pair[0]][pair[1]]).sum::<f64>();
        let neighbours = |from: usize| (0..self.len()).filter(move |to| self.linked[from][*to]);
        let mut routes = Vec::new();
        for base in 0..bases {
            let mut tours: Vec<Vec<usize>> = neighbours(base).map(|to| vec![base, to, base]).collect();
            for (first, second) in
                neighbours(base).flat_map(|first| neighbours(first).map(move |second| (first, second)))
            {
                if second != base {
                    let back = if self.linked[second][base] { vec![base] } else { vec![first, base] };
                    tours.push([vec![base, first, second], back].concat());
                }
            }
            tours.sort_by(|one, other| {
                (one.len() > 3).cmp(&(other.len() > 3)).then(length(one).total_cmp(&length(other)))
            });
            for stops in tours.into_iter().take(per_base) {
                let stops: Vec<String> = stops.into_iter().map(name).collect();
                routes.push(json!({"name": stops.join("-"), "stops": stops}));
            }
        }
        routes.into()
    }
}
