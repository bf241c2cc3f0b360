//! The thesis's random instances, and others like the public multi-level classes.

mod draw;
mod loaded;
mod resources;
mod structures;

use super::instance::structure::UsedIn;
use super::instance::{Instance, Resource};
use crate::input::{Fields, InputError, Node};
use crate::planning::{Generated, Recipe, Size};
use crate::support::random::Random;

#[rustfmt::skip]
pub const SETTINGS: &[&str] = &[
    "structure", "components", "costs", "capacity", "replication", "periods", "longest_lead_time",
    "load", "time_between_orders", "overtime_cost", "setup_time", "demand_spread", "resources",
];

/// The published capacities suit one draw in a few; a design that fails this often never succeeds.
const MOST_DRAWS: usize = 1000;

type Interval = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
enum Costs {
    Low,
    Medium,
    High,
}

impl Costs {
    fn setup_cost(self) -> Interval {
        match self {
            Self::Low => (5.0, 95.0),
            Self::Medium => (50.0, 250.0),
            Self::High => (50.0, 950.0),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Capacity {
    Unlimited,
    Published,
    Tightest,
}

struct Design {
    is_flat: bool,
    used_in: UsedIn,
    costs: Costs,
    periods: usize,
    longest_lead_time: usize,
}

impl Design {
    fn read(settings: &Fields<'_>) -> Result<Self, InputError> {
        let is_flat =
            settings.read("structure", |node| node.choice(&[("flat", true), ("general", false)]))?.unwrap_or(false);
        let components = settings.whole_or("components", 1..=500, 10)?;
        let Some(used_in) =
            (if is_flat { Some(structures::flat(components)) } else { structures::general(components) })
        else {
            return Err(settings.required("components")?.error(
                format!("there is no general structure of {components} components"),
                "write 10 or 40, use `structure: flat`, or give a `load`, which takes any number",
            ));
        };
        let level =
            |node: Node<'_>| node.choice(&[("low", Costs::Low), ("medium", Costs::Medium), ("high", Costs::High)]);
        Ok(Self {
            is_flat,
            used_in,
            costs: settings.read("costs", level)?.unwrap_or(Costs::High),
            periods: settings.whole_or("periods", 1..=200, 12)?,
            longest_lead_time: settings.whole_or("longest_lead_time", 0..=10, if components <= 10 { 3 } else { 1 })?,
        })
    }

    /// Names what shapes the data. Capacity does not: its levels share their first draw.
    fn stream(&self, recipe: &Recipe<'_>, replication: usize) -> Random {
        let structure = if self.is_flat { "flat" } else { "general" };
        let (components, (_, costs)) = (self.used_in.values().len(), self.costs.setup_cost());
        let Self { periods, longest_lead_time, .. } = self;
        recipe
            .stream(&format!("multistage {structure} {components} {costs} {periods} {longest_lead_time} {replication}"))
    }
}

/// A component has four series, and as many for its resources.
pub fn size(settings: &Fields<'_>) -> Result<Size, InputError> {
    if let Some(design) = loaded::Design::read(settings)? {
        return Ok(design.size());
    }
    let design = Design::read(settings)?;
    Ok(Size::linear((8 * design.used_in.values().len() * (design.periods + design.longest_lead_time)) as f64))
}

pub fn generate(recipe: &Recipe<'_>) -> Result<Generated<Instance>, InputError> {
    let settings = &recipe.settings;
    let replication = settings.whole_or("replication", 0..=u32::MAX as usize, 1)?;
    if let Some(design) = loaded::Design::read(settings)? {
        return Ok(design.draw(recipe, replication).into());
    }
    let design = Design::read(settings)?;
    let levels = [("none", Capacity::Unlimited), ("published", Capacity::Published), ("tightest", Capacity::Tightest)];
    let capacity = settings.read("capacity", |node| node.choice(&levels))?.unwrap_or(Capacity::Unlimited);
    let refusal = |message: String| Err(settings.required("capacity")?.error(message, "use `capacity: tightest`"));
    if capacity == Capacity::Published && ![10, 40].contains(&design.used_in.values().len()) {
        return refusal("the thesis gives capacities for 10 and 40 components only".to_owned());
    }
    let mut random = design.stream(recipe, replication);
    for draws in 1..=MOST_DRAWS {
        let mut instance = draw::draw(&design, &mut random);
        if capacity == Capacity::Unlimited {
            return Ok(Generated { instance, facts: vec![("draws", 1.0)] });
        }
        resources::add(&mut instance, &design, &mut random);
        let (instance, percent) = match capacity {
            Capacity::Tightest => resources::tightest(&instance),
            _ => match resources::scaled(&instance, 100) {
                Some(instance) => (instance, 100),
                None => continue,
            },
        };
        let mean =
            |resource| instance.supplies[Resource(resource)].capacity.iter().sum::<f64>() / instance.calendar() as f64;
        let facts = vec![
            ("draws", draws as f64),
            ("capacity_scale", percent as f64 / 100.0),
            ("capacity_1", mean(0)),
            ("capacity_2", mean(1)),
        ];
        return Ok(Generated { instance, facts });
    }
    refusal(format!("the heuristic found no plan within the published capacities in {MOST_DRAWS} draws"))
}

/// Uniform draws, to two decimals so that files stay short and exact.
fn cents(random: &mut Random, (low, high): Interval, count: usize) -> Vec<f64> {
    (0..count).map(|_| (random.uniform(low, high) * 100.0).round() / 100.0).collect()
}
