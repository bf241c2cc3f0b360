//! Inequalities that whole vehicles obey and fractions of vehicles break. None is in the source.

mod borders;
mod gauge;
mod graph;
mod groups;
mod rounding;

use super::Network;
use crate::mip::{Row, column};
use crate::problems::freight::instance::{Demand, Instance};
use crate::support::random::Random;
use graph::Graph;
use rounding::Unit;
use std::collections::BTreeMap;

pub struct Cuts<'a> {
    instance: &'a Instance,
    network: &'a Network,
    graphs: BTreeMap<Demand, Graph>,
    units: Vec<Unit>,
    random: Random,
}

impl<'a> Cuts<'a> {
    pub fn new(instance: &'a Instance, network: &'a Network) -> Self {
        let mut legs_of = vec![0..0; network.model.columns.len()];
        for (position, leg) in network.legs.iter().enumerate().filter(|(_, leg)| !leg.is_wait()) {
            for (_, carried) in &leg.cargo {
                let legs = &mut legs_of[column(*carried)];
                *legs = if legs.start == legs.end { position } else { legs.start }..position + 1;
            }
        }
        let graphs =
            network.reachable.iter().map(|(demand, data)| (*demand, Graph::new(&network.model, data, &legs_of)));
        let (units, random) = (Unit::all(instance), Random::new(0, "freight cuts"));
        Self { instance, network, graphs: graphs.collect(), units, random }
    }

    /// Cuts that a solution of the relaxation breaks.
    pub fn broken(&mut self, values: &[f64]) -> Vec<Row> {
        let counts: Vec<f64> = self.network.legs.iter().map(|leg| leg.count_in(values)).collect();
        let borders = self.borders(values, &counts);
        let mut rows = self.network.broken_links(self.instance, values);
        rows.extend(self.broken_by_groups(&borders, values, &counts));
        rows
    }
}

impl Network {
    /// A leg that several trips share counts as a trip of its own.
    fn first_of_trip(&self, leg: usize) -> usize {
        self.legs[leg].trip.as_ref().map_or(leg, |trip| trip.start)
    }
}
