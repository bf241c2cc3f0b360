//! Instances like the public multi-level classes: set by load and time between orders, with dear overtime.

use super::structures;
use crate::input::{Fields, InputError, Names, Node};
use crate::planning::size::MOST_SCALE;
use crate::planning::{Recipe, Size};
use crate::problems::multistage::instance::structure::{Structure, UsedIn};
use crate::problems::multistage::instance::{Component, Instance, Part, Resource, Supply, Usage};
use crate::support::grid::Grid;
use crate::support::random::Random;

/// Any of these asks for this design.
const OWN_SETTINGS: [&str; 6] =
    ["load", "time_between_orders", "overtime_cost", "setup_time", "demand_spread", "resources"];
const THESIS_SETTINGS: [&str; 3] = ["costs", "capacity", "longest_lead_time"];
const MIXED_TIMES_BETWEEN_ORDERS: [f64; 3] = [1.0, 2.0, 4.0];
const MOST_PERIODS: usize = 200;

#[derive(Clone, Copy, Debug)]
enum Shape {
    General,
    Assembly,
    Flat,
}

pub struct Design {
    shape: Shape,
    components: usize,
    periods: usize,
    resources: usize,
    /// None draws one for each component.
    time_between_orders: Option<f64>,
    overtime_cost: f64,
    // These three are shares, not percentages.
    load: f64,
    setup_time: f64,
    demand_spread: f64,
}

impl Design {
    /// None if the settings ask for the thesis's instances.
    pub fn read(settings: &Fields<'_>) -> Result<Option<Self>, InputError> {
        let Some(own) = OWN_SETTINGS.into_iter().find(|key| settings.optional(key).is_some()) else { return Ok(None) };
        if let Some(key) = THESIS_SETTINGS.into_iter().find(|key| settings.optional(key).is_some()) {
            let message =
                format!("`{key}` is for the thesis's instances, and `{own}` for those like the public classes");
            return Err(settings.required(key)?.error(message, "remove one of the two"));
        }
        let shapes = [("general", Shape::General), ("assembly", Shape::Assembly), ("flat", Shape::Flat)];
        let spacing = |node: Node<'_>| match node.number() {
            Ok(_) => node.between(0.0, MOST_PERIODS as f64).map(Some),
            Err(_) => node.choice(&[("mixed", None)]),
        };
        let components = settings.whole_or("components", 1..=2000, 10)?;
        Ok(Some(Self {
            shape: settings.read("structure", |node| node.choice(&shapes))?.unwrap_or(Shape::General),
            components,
            periods: settings.whole_or("periods", 1..=MOST_PERIODS, 16)?,
            resources: settings.whole_or("resources", 1..=components, components.isqrt())?,
            time_between_orders: settings.read("time_between_orders", spacing)?.flatten(),
            overtime_cost: settings.number_or("overtime_cost", 0.0..=MOST_SCALE, 10_000.0)?,
            load: settings.number_or("load", 1.0..=MOST_SCALE, 90.0)? / 100.0,
            setup_time: settings.number_or("setup_time", 0.0..=1000.0, 0.0)? / 100.0,
            demand_spread: settings.number_or("demand_spread", 0.0..=100.0, 50.0)? / 100.0,
        }))
    }

    /// A component has six series.
    pub fn size(&self) -> Size {
        Size::linear((6 * self.components * self.periods) as f64)
    }

    /// Only the shape and the sizes name the stream, so the other settings' levels share their draws.
    pub fn draw(&self, recipe: &Recipe<'_>, replication: usize) -> Instance {
        let &Self { shape, components, periods, .. } = self;
        let random = &mut recipe.stream(&format!("multistage loaded {shape:?} {components} {periods} {replication}"));
        let used_in = match shape {
            Shape::General => structures::layered(components, 15, 3, random),
            Shape::Assembly => structures::layered(components, 5, 1, random),
            Shape::Flat => structures::flat(components),
        };
        let (mean_demand, holding_cost) = (mean_demands(&used_in, random), holding_costs(&used_in));
        let parts = Grid::from_fn([components], |component: Component| {
            let is_end_item = used_in[component].is_empty();
            self.draw_part(component, is_end_item, mean_demand[component], holding_cost[component], random)
        });
        let mut work = vec![0.0; self.resources];
        for (component, part) in parts.iter() {
            work[part.usage[0].resource.0] += part.usage[0].setup[0] + mean_demand[component];
        }
        let supply = |work: &f64| Supply {
            capacity: vec![(work / self.load).ceil(); periods],
            overtime_limit: vec![f64::INFINITY; periods],
            overtime_cost: vec![self.overtime_cost; periods],
        };
        let lead_time = used_in.map(|_| 0);
        Instance {
            periods,
            components: Names::numbered("component", "C", components),
            resources: Names::numbered("resource", "R", self.resources),
            structure: Structure::new(used_in, lead_time).expect("successors have lower numbers"),
            parts,
            supplies: work.iter().map(supply).collect::<Vec<_>>().into(),
        }
    }

    fn draw_part(
        &self,
        component: Component,
        is_end_item: bool,
        mean_demand: f64,
        holding_cost: f64,
        random: &mut Random,
    ) -> Part {
        let steady = |value: f64| vec![value; self.periods];
        let mixed = MIXED_TIMES_BETWEEN_ORDERS[random.below(MIXED_TIMES_BETWEEN_ORDERS.len())];
        let time_between_orders = self.time_between_orders.unwrap_or(mixed);
        let setup_time = (self.setup_time * mean_demand * random.uniform(0.5, 1.5)).round();
        let mut demand = steady(0.0);
        if is_end_item {
            demand.fill_with(|| (mean_demand * (1.0 + self.demand_spread * random.uniform(-1.0, 1.0))).round());
        }
        let resource = Resource(component.0 * self.resources / self.components);
        Part {
            opening_stock: 0.0,
            committed: Vec::new(),
            demand,
            holding_cost: steady(holding_cost),
            // The economic order quantity's formula, at an echelon holding cost of 1.
            setup_cost: steady(0.5 * mean_demand * time_between_orders * time_between_orders),
            unit_cost: steady(0.0),
            usage: vec![Usage { resource, setup: steady(setup_time), unit: steady(1.0) }],
        }
    }
}

/// Drawn for an end item, and for a component what its successors take. They have lower numbers.
fn mean_demands(used_in: &UsedIn, random: &mut Random) -> Grid<Component, f64> {
    let mut means = used_in.map(|_| 0.0);
    for (component, successors) in used_in.iter() {
        means[component] = match successors.is_empty() {
            true => 10.0 * random.whole(2, 13),
            false => successors.iter().map(|(successor, units)| units * means[*successor]).sum(),
        };
    }
    means
}

/// Each component adds 1 to the holding cost of its inputs.
fn holding_costs(used_in: &UsedIn) -> Grid<Component, f64> {
    let mut costs = used_in.map(|_| 1.0);
    for component in (0..used_in.values().len()).rev().map(Component) {
        for &(successor, units) in &used_in[component] {
            costs[successor] += units * costs[component];
        }
    }
    costs
}
