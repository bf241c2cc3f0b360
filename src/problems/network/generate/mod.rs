//! Seeded fuel networks: refineries inside a ring of hubs, and terminals outside it.
//!
//! Every part is drawn whether or not `features` keeps it, so that instances that differ in their
//! features differ in nothing else. The draws become a file's content, which `read` then checks.

mod draft;

use super::instance::{self, Arc, Instance, Leg, MOST_PERIODS, Product};
use crate::input::{Document, Fields, InputError, Node, suggest};
use crate::planning::size::{self, MOST_SCALE};
use crate::planning::{Recipe, Size};
use draft::{Draft, HUBS_PER_DEPOT, product};
use serde_json::{Value, json};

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
/// Sites x products x periods. With its arcs and connections the instance is some twenty times that.
const MOST_SIZE: usize = 1_000_000;
const MOST_SITES: usize = 10_000;

const DIMENSIONS: [&str; 3] = ["sites", "products", "periods"];

/// In the order of `DIMENSIONS`, if they fit.
fn dimensions(settings: &Fields<'_>) -> Result<[usize; 3], InputError> {
    let (products, periods) =
        (settings.whole_or("products", 1..=50, 4)?, settings.whole_or("periods", 1..=MOST_PERIODS, 6)?);
    let sites = settings.whole_or("sites", 5..=MOST_SITES.min(MOST_SIZE / (products * periods)), 20)?;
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
    let ([sites, products, periods], base) = (dimensions(settings)?, settings.whole_or("base", 0..=1 << 30, 1)?);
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
            "enumerate_connections": {"max_arcs": settings.whole_or("longest_connection", 1..=10, 3)?, "max_count": 100_000, "cost": 0.5},
        }),
        products,
        periods,
        hubs,
        capacity: settings.number_or("arc_capacity", 0.0..=MOST_SCALE, 100.0)? / 100.0,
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
