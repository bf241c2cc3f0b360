//! What a leg may carry.

use super::{Builder, Form, Leg, Network};
use crate::mip::{Formulation, Row, column};
use crate::problems::freight::instance::{Centre, Demand, DemandData, Goods, Instance, Vehicle};
use good_lp::{Constraint, Expression, Variable, constraint, variable};
use std::collections::{BTreeMap, BTreeSet};

/// Writes the rows of one leg.
struct LegRows<'a> {
    instance: &'a Instance,
    formulation: &'a mut Formulation,
    leg: &'a Leg,
    key: (Vehicle, Centre, Centre, usize, usize),
}

impl Builder<'_> {
    pub(super) fn leg_limits(&mut self) {
        let (instance, formulation) = (self.instance, &mut self.formulation);
        for (position, leg) in self.legs.iter_mut().enumerate().filter(|(_, leg)| !leg.cargo.is_empty()) {
            let mut rows = LegRows { instance, formulation, leg, key: leg.key(position) };
            rows.weight_and_volume();
            if leg.is_wait() {
                continue;
            }
            rows.values();
            rows.hired_transfer_limits();
            leg.holders = rows.incompatibility();
            if self.form == Form::Linked {
                let capacity = instance.vehicles[leg.vehicle].capacity.weight;
                for cargo in leg.by_demand().filter(|cargo| instance.demands[cargo[0].0].weight < capacity) {
                    formulation.add("link", (position, cargo[0].0), leg.link(instance, cargo));
                }
            }
        }
    }
}

impl Leg {
    /// A demand has several variables on a leg that several of its rides cover.
    pub(super) fn by_demand(&self) -> impl Iterator<Item = &[(Demand, Variable)]> {
        self.cargo.chunk_by(|one, other| one.0 == other.0)
    }

    fn holders_of(&self, demand: &DemandData) -> Option<Variable> {
        self.holders.get(&demand.goods?).copied()
    }

    /// Not in the source: a demand lighter than a vehicle needs the whole of one, not its share.
    fn link(&self, instance: &Instance, cargo: &[(Demand, Variable)]) -> Constraint {
        let (data, carried): (_, Expression) =
            (&instance.demands[cargo[0].0], cargo.iter().map(|(_, carried)| carried).sum());
        let vehicles = self.holders_of(data).map_or_else(|| self.count(), Expression::from);
        constraint!(carried <= data.weight * vehicles)
    }
}

impl Network {
    /// The links that a fractional solution breaks by more than a hundredth of the demand.
    pub fn broken_links(&self, instance: &Instance, values: &[f64]) -> Vec<Row> {
        let mut rows = Vec::new();
        for (position, leg) in self.legs.iter().enumerate().filter(|(_, leg)| !leg.is_wait()) {
            let count = leg.count_in(values);
            for cargo in leg.by_demand() {
                let (demand, data) = (cargo[0].0, &instance.demands[cargo[0].0]);
                let carried: f64 = cargo.iter().map(|(_, carried)| values[column(*carried)]).sum();
                let vehicles = leg.holders_of(data).map_or(count, |holders| values[column(holders)]);
                if carried > data.weight * (vehicles + 0.005) {
                    rows.push(Row::lowered("link", (position, demand), &leg.link(instance, cargo)));
                }
            }
        }
        rows
    }
}

impl<'a> LegRows<'a> {
    fn cargo(&self) -> impl Iterator<Item = (&'a DemandData, Variable)> + use<'a> {
        let instance = self.instance;
        self.leg.cargo.iter().map(move |(demand, carried)| (&instance.demands[*demand], *carried))
    }

    fn key_with(&self, detail: usize) -> (Vehicle, Centre, Centre, usize, usize, usize) {
        let (vehicle, from, to, departure, position) = self.key;
        (vehicle, from, to, departure, position, detail)
    }

    /// Bounds a measure of the cargo by `limit` a vehicle, unless all the cargo that the leg can see,
    /// or a full load of its worst, stays within it.
    fn limit(
        &mut self,
        family: &'static str,
        detail: usize,
        limit: Option<f64>,
        per_weight: impl Fn(&DemandData) -> f64,
    ) {
        let all: f64 = self.cargo().map(|(data, _)| per_weight(data) * data.weight).sum();
        let worst = self.cargo().map(|(data, _)| per_weight(data)).fold(0.0, f64::max);
        let most = all.min(worst * self.instance.vehicles[self.leg.vehicle].capacity.weight);
        if let Some(limit) = limit.filter(|limit| *limit < most) {
            let held: Expression = self.cargo().map(|(data, carried)| per_weight(data) * carried).sum();
            self.formulation.add(family, self.key_with(detail), constraint!(held <= limit * self.leg.count()));
        }
    }

    /// (3-6) to (3-9), (3-15) to (3-18), (3-23), (3-24)
    fn weight_and_volume(&mut self) {
        let capacity = self.instance.vehicles[self.leg.vehicle].capacity;
        let weight: Expression = self.cargo().map(|(_, carried)| carried).sum();
        self.formulation.add("weight", self.key, constraint!(weight <= capacity.weight * self.leg.count()));
        self.limit("volume", 0, capacity.volume, DemandData::unit_volume);
    }

    /// (3-27), and (3-28) over each client's own demands.
    fn values(&mut self) {
        let (instance, leg) = (self.instance, self.leg);
        self.limit("value", 0, instance.vehicles[leg.vehicle].capacity.value, |data| data.value);
        for client in self.cargo().filter_map(|(data, _)| data.client).collect::<BTreeSet<_>>() {
            let limit = instance.value_limit(client, leg.ends, leg.vehicle);
            self.limit("client_value", client.0, limit, |data| data.value * f64::from(data.client == Some(client)));
        }
    }

    /// (3-32): a hired vehicle unloads all that it carries.
    fn hired_transfer_limits(&mut self) {
        let (instance, leg) = (self.instance, self.leg);
        if instance.vehicles[leg.vehicle].own.is_none() {
            for destination in self.cargo().map(|(data, _)| data.destination).collect::<BTreeSet<_>>() {
                let limit = instance.transfer_limit(leg.ends.1, destination, leg.vehicle);
                self.limit("hired_transfer", destination.0, limit, |data| f64::from(data.destination == destination));
            }
        }
    }

    /// (3-31), with a variable only for goods that can meet their opposite on this leg.
    fn incompatibility(&mut self) -> BTreeMap<Goods, Variable> {
        let seen: BTreeSet<Goods> = self.cargo().filter_map(|(data, _)| data.goods).collect();
        let mut holders = BTreeMap::new();
        for (pair, (first, second)) in self.instance.incompatible.iter().enumerate() {
            if seen.contains(first) && seen.contains(second) {
                let [first, second] =
                    [first, second].map(|goods| *holders.entry(*goods).or_insert_with(|| self.holders(*goods)));
                let vehicles = self.leg.count();
                self.formulation.add("incompatible", self.key_with(pair), constraint!(first + second <= vehicles));
            }
        }
        holders
    }

    /// (3-29)
    fn holders(&mut self, goods: Goods) -> Variable {
        let key = self.key_with(goods.0);
        let holds = self.formulation.variable("holds", key, variable().binary());
        let held: Expression =
            self.cargo().filter(|(data, _)| data.goods == Some(goods)).map(|(_, carried)| carried).sum();
        let capacity = self.instance.vehicles[self.leg.vehicle].capacity.weight;
        self.formulation.add("goods", key, constraint!(held <= capacity * holds));
        holds
    }
}
