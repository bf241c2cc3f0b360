//! Draws a network's terminals, hubs and refineries, as a file would hold them.

use crate::problems::network::instance::{Arc, Product};
use crate::support::random::Random;
use serde_json::{Value, json};
use std::f64::consts::TAU;

/// Every third hub is a depot, which stores, sends and receives. The others only route.
pub const HUBS_PER_DEPOT: usize = 3;
/// A line's volume, as a share of what it can carry in a period.
const LINE_SHARE: f64 = 0.15;

pub fn product(position: usize) -> String {
    format!("P{}", position + 1)
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

pub struct Draft {
    pub random: Random,
    pub file: Value,
    pub products: usize,
    pub periods: usize,
    pub hubs: usize,
    pub capacity: f64,
    /// The arcs that are pipelines, with their first fill and their volume.
    pub lines: Vec<(Arc, Product, f64)>,
}

impl Draft {
    /// Returns the record's position.
    fn push(&mut self, list: &str, record: Value) -> usize {
        let mut records = if let Value::Array(records) = self.file[list].take() { records } else { Vec::new() };
        records.push(record);
        let position = records.len() - 1;
        self.file[list] = records.into();
        position
    }

    fn hub(&self, position: usize) -> String {
        let position = position % self.hubs;
        format!("{}{}", if position.is_multiple_of(HUBS_PER_DEPOT) { "D" } else { "J" }, position + 1)
    }

    /// Later products are heavier, and take more of an arc's capacity.
    fn arc(&mut self, (from, to): (&str, &str), cost: f64, capacity: f64, is_line: bool) {
        let weight: Value =
            (0..self.products).map(|at| (product(at), tenths(0.8 + 0.4 * at as f64 / self.products as f64))).collect();
        let (cost, maximum) = (tenths(cost * self.random.uniform(0.7, 1.3)), (capacity * self.capacity).round());
        let position =
            self.push("arcs", json!({"from": from, "to": to, "cost": cost, "weight": weight, "maximum": maximum}));
        if is_line {
            self.lines.push((
                Arc(position),
                Product(self.random.below(self.products)),
                (LINE_SHARE * capacity).floor() + 1.0,
            ));
        }
    }

    fn tank(&mut self, node: &str, at: usize, size: f64) {
        let (minimum, target, maximum) = (tenths(0.1 * size), tenths(0.4 * size), tenths(size));
        let record = json!({"node": node, "product": product(at), "initial": target, "minimum": minimum, "target": target, "maximum": maximum, "cost": 0.2});
        self.push("stocks", record);
    }

    /// Returns each product's mean demand in a period.
    pub fn terminals(&mut self, count: usize) -> Vec<f64> {
        let peaks: Vec<f64> = (0..self.products).map(|_| self.random.uniform(0.0, 1.0)).collect();
        let mut demand = vec![0.0; self.products];
        for terminal in 0..count {
            let (name, mut total) = (format!("T{}", terminal + 1), 0.0);
            self.push("nodes", json!({"name": name, "sends": false}));
            for (at, peak) in peaks.iter().enumerate() {
                let mean = self.random.uniform(10.0, 90.0);
                if self.random.chance(0.25) {
                    continue;
                }
                let season = |period: usize| 1.0 + 0.25 * (TAU * (period as f64 / self.periods as f64 - peak)).cos();
                let series =
                    (0..self.periods).map(|period| (mean * season(period) * self.random.uniform(0.8, 1.2)).round());
                self.file["consumption"][&name][product(at)] = series.collect();
                self.tank(&name, at, 0.6 * mean);
                demand[at] += mean;
                total += mean;
            }
            let sector = terminal * self.hubs / count;
            for hub in [sector, sector + 1] {
                self.arc((&self.hub(hub), &name), 4.0, 0.8 * total, false);
            }
        }
        demand
    }

    /// The ring is a pipeline one way round, and a road the other way.
    pub fn hubs(&mut self, demand: &[f64]) {
        let throughput = demand.iter().sum::<f64>() / self.hubs as f64;
        for hub in 0..self.hubs {
            let (name, next, is_depot) = (self.hub(hub), self.hub(hub + 1), hub.is_multiple_of(HUBS_PER_DEPOT));
            self.push("nodes", json!({"name": name, "sends": is_depot, "receives": is_depot}));
            self.arc((&name, &next), 1.5, throughput, true);
            if self.hubs > 2 {
                self.arc((&next, &name), 3.0, 0.5 * throughput, false);
            }
            for (at, demand) in demand.iter().enumerate().filter(|_| is_depot) {
                let local = demand / self.hubs as f64;
                self.tank(&name, at, local);
                let export = json!({"node": name, "product": product(at), "maximum": tenths(0.3 * local), "cost": 10});
                self.push("adjustable_consumption", export);
                self.rules(&name, at, 0.4 * local);
            }
        }
    }

    /// Output is flat, and misses each product's demand by up to a tenth.
    pub fn refineries(&mut self, count: usize, demand: &[f64]) {
        let bias: Vec<f64> = demand.iter().map(|_| self.random.uniform(0.9, 1.1)).collect();
        for refinery in 0..count {
            let name = format!("R{}", refinery + 1);
            self.push("nodes", json!({"name": name, "receives": false}));
            for (at, (demand, bias)) in demand.iter().zip(&bias).enumerate() {
                let output = (demand * bias / count as f64).round();
                self.file["production"][&name][product(at)] = tenths(0.95 * output).into();
                let (target, maximum) = (tenths(0.05 * output), tenths(0.2 * output));
                let extra =
                    json!({"node": name, "product": product(at), "target": target, "maximum": maximum, "cost": 10});
                self.push("adjustable_production", extra);
                self.tank(&name, at, 0.3 * output);
                self.rules(&name, at, 0.1 * output);
            }
            let sector = refinery * self.hubs / count;
            for hub in [sector, sector + 1] {
                self.arc((&name, &self.hub(hub)), 1.0, 0.65 * demand.iter().sum::<f64>() / count as f64, true);
            }
        }
    }

    /// Products run from the finest down. Each can come from the one above, or from a blend of its neighbours.
    fn rules(&mut self, node: &str, at: usize, capacity: f64) {
        let Some(finer) = at.checked_sub(1).map(product) else { return };
        let mut rules = vec![("degrade", 3, json!({&finer: 1}))];
        if at + 1 < self.products {
            rules.push(("blend", 1, json!({&finer: 0.5, product(at + 1): 0.52})));
        }
        for (kind, priority, inputs) in rules {
            let name = format!("{node}-{kind}-{}", product(at));
            let rule = json!({"name": name, "node": node, "product": product(at), "inputs": inputs, "priority": priority, "maximum": tenths(capacity)});
            self.push("rules", rule);
        }
    }
}
