//! Seeded fuel networks: refineries inside a ring of hubs, and terminals outside it.
//!
//! Every part is drawn whether or not `features` keeps it, so that instances that differ in their
//! features differ in nothing else. The draws become a file's content, which `read` then checks.

use super::instance::{self, Arc, Instance, Leg, MOST_PERIODS, Product};
use crate::input::{Document, Fields, InputError, Node, suggest};
use crate::problems::size::{self, MOST_SCALE};
use crate::problems::{Recipe, Size};
use crate::random::Random;
use serde_json::{Value, json};
use std::f64::consts::TAU;

pub const SETTINGS: &[&str] =
    &["base", "sites", "products", "periods", "features", "longest_connection", "arc_capacity"];

/// Each optional part, and the keys of the file that hold it.
const FEATURES: [(&str, &[&str]); 5] = [
    ("stock", &["stocks"]),
    ("adjustment", &["adjustable_production", "adjustable_consumption"]),
    ("blending", &["rules"]),
    ("connections", &["enumerate_connections"]),
    ("line_fill", &[]),
];
/// Every third hub is a depot, which stores, sends and receives. The others only route.
const HUBS_PER_DEPOT: usize = 3;
/// A line's volume, as a share of what it can carry in a period.
const LINE_SHARE: f64 = 0.15;
/// Sites x products x periods. With its arcs and connections the instance is some twenty times that.
const MOST_SIZE: usize = 1_000_000;
const MOST_SITES: usize = 10_000;

const DIMENSIONS: [&str; 3] = ["sites", "products", "periods"];

/// In the order of `DIMENSIONS`, if they fit.
fn dimensions(settings: &Fields<'_>) -> Result<[usize; 3], InputError> {
    let whole = |key, default, least, most| Ok(settings.read(key, |node| node.whole(least, most))?.unwrap_or(default));
    let (products, periods) = (whole("products", 4, 1, 50)?, whole("periods", 6, 1, MOST_PERIODS)?);
    let sites = whole("sites", 20, 5, MOST_SITES.min(MOST_SIZE / (products * periods)))?;
    let blends = settings.read("features", read_features)?.is_none_or(|features| features.contains(&"blending"));
    let (refineries, hubs) = refineries_and_hubs(sites);
    let rules = if blends { (refineries + hubs / HUBS_PER_DEPOT) * (2 * products).saturating_sub(3) } else { 0 };
    // At least this many nodes, arcs and rules. The connections are counted once they are found.
    let count = 3 * sites - hubs + rules;
    instance::admit([count, products, periods], settings.largest(&DIMENSIONS)).map(|()| [sites, products, periods])
}

fn refineries_and_hubs(sites: usize) -> (usize, usize) {
    ((sites / 10).max(1), (sites / 5).max(2))
}

/// A site brings about two arcs and four connections.
pub fn size(settings: &Fields<'_>) -> Result<Size, InputError> {
    Ok(Size::linear(10.0 * size::product(dimensions(settings)?)))
}

pub fn generate(recipe: &Recipe<'_>) -> Result<Instance, InputError> {
    let settings = &recipe.settings;
    let whole = |key, default, least, most| {
        settings.read(key, |node| node.whole(least, most)).map(|value| value.unwrap_or(default))
    };
    let ([sites, products, periods], base) = (dimensions(settings)?, whole("base", 1, 0, 1 << 30)?);
    let features = settings.read("features", read_features)?.unwrap_or_else(|| FEATURES.map(|(name, _)| name).into());
    let (refineries, hubs) = refineries_and_hubs(sites);
    let mut draft = Draft {
        random: recipe.stream(&format!("network {base} {sites} {products} {periods}")),
        file: json!({
            "periods": periods,
            "products": (0..products).map(product).collect::<Value>(),
            "penalties": {
                "shortage": 100, "excess": 50, "stock_below_target": 30, "stock_above_target": 15,
                "adjustment_target": 10, "transformation": 4, "transformation_target": 10,
                "line_entry": 0.05, "line_exit": 0.05, "line_through": 0.5,
            },
            "enumerate_connections": {"max_arcs": whole("longest_connection", 3, 1, 10)?, "max_count": 100_000, "cost": 0.5},
        }),
        products,
        periods,
        hubs,
        capacity: settings.read("arc_capacity", |node| node.between(0.0, MOST_SCALE))?.unwrap_or(100.0) / 100.0,
        lines: Vec::new(),
    };
    let demand = draft.terminals(sites - refineries - draft.hubs);
    draft.hubs(&demand);
    draft.refineries(refineries, &demand);
    for (_, keys) in FEATURES.iter().filter(|(name, _)| !features.contains(name)) {
        keys.iter().for_each(|key| draft.file[key] = Value::Null);
    }
    let mut instance = instance::read(Document::from_value("the generated network", draft.file).root())
        .map_err(|error| settings.largest(&DIMENSIONS).adopt(error))?;
    if features.contains(&"line_fill") {
        fill_lines(&mut instance, &draft.lines);
    }
    Ok(instance)
}

/// `none`, `all`, `all_but_stock`, or names joined by `+`.
fn read_features(node: Node<'_>) -> Result<Vec<&'static str>, InputError> {
    let (text, all) = (node.text()?, FEATURES.map(|(name, _)| name));
    let find = |word: &str| {
        let mend =
            || format!("{}; join several with `+`, or write `none`, `all` or `all_but_stock`", suggest(word, all));
        all.into_iter()
            .find(|name| *name == word.trim())
            .ok_or_else(|| node.error(format!("unknown feature `{word}`"), mend()))
    };
    let listed = |words: &str| words.split('+').map(find).collect::<Result<Vec<_>, _>>();
    match (text.as_str(), text.strip_prefix("all_but_")) {
        ("none", _) => Ok(Vec::new()),
        ("all", _) => Ok(all.into()),
        (_, Some(words)) => listed(words).map(|out| all.into_iter().filter(|name| !out.contains(name)).collect()),
        (words, None) => listed(words),
    }
}

/// Each line starts full of one product, on the shortest connection over it. A line that no
/// connection uses stays a plain arc.
fn fill_lines(instance: &mut Instance, lines: &[(Arc, Product, f64)]) {
    for &(arc, product, volume) in lines {
        let over = |all: &instance::Connections| {
            all.route.iter().find(|(_, route)| route.arcs.contains(&arc)).map(|(at, _)| at)
        };
        let connection = instance.connections.as_ref().and_then(over);
        if connection.is_some() == instance.connections.is_some() {
            instance.arc[arc].volume = volume;
            instance.line_fill.insert(Leg { connection, arc, product }, volume);
        }
    }
}

fn product(position: usize) -> String {
    format!("P{}", position + 1)
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

struct Draft {
    random: Random,
    file: Value,
    products: usize,
    periods: usize,
    hubs: usize,
    capacity: f64,
    /// The arcs that are pipelines, with their first fill and their volume.
    lines: Vec<(Arc, Product, f64)>,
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
    fn terminals(&mut self, count: usize) -> Vec<f64> {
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
    fn hubs(&mut self, demand: &[f64]) {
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
    fn refineries(&mut self, count: usize, demand: &[f64]) {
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
