//! The data of a network problem. The files' nodes are sites here, apart from YAML's nodes.

mod connections;
mod enumerate;
mod penalties;
mod read;
pub mod tables;
pub mod units;
mod unused;
mod values;
mod write;

pub use connections::Connections;
pub use penalties::{Penalties, Penalty};
pub use read::read;
pub use values::{ByProduct, Level, Series, admit};
pub use write::write;

use crate::input::Names;
use crate::support::grid::{Axis, Grid, axes};
use std::collections::{BTreeMap, HashSet};

axes!(Site, Product, Arc, Connection, Rule, Period);

pub const MOST_PERIODS: usize = 1000;
/// (nodes + arcs + rules + arcs of connections) x products x periods. This much takes some gigabytes.
pub const MOST_CELLS: usize = 10_000_000;

pub type Quantities = Grid<(Site, Product, Period), f64>;

/// One product on one arc, on behalf of a connection where the network has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leg {
    pub connection: Option<Connection>,
    pub arc: Arc,
    pub product: Product,
}

#[derive(Clone, Debug)]
pub struct SiteData {
    pub sends: bool,
    pub receives: bool,
    /// These two replace the general penalties.
    pub stock_below_target: Option<f64>,
    pub stock_above_target: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct ArcData {
    pub from: Site,
    pub to: Site,
    pub cost: ByProduct,
    pub weight: ByProduct,
    pub minimum: Series,
    pub maximum: Series,
    /// What the arc always holds. An arc that holds something is a line.
    pub volume: f64,
}

impl ArcData {
    pub fn is_line(&self) -> bool {
        self.volume > 0.0
    }
}

#[derive(Clone, Debug)]
pub struct Stock {
    pub initial: f64,
    pub level: Level,
}

#[derive(Clone, Debug)]
pub struct RuleData {
    pub site: Site,
    pub product: Product,
    /// What one unit of the product consumes.
    pub inputs: Vec<(Product, Series)>,
    /// Its `cost` is the rule's priority.
    pub level: Level,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub periods: usize,
    pub products: Names<Product>,
    pub sites: Names<Site>,
    pub arcs: Names<Arc>,
    pub rules: Names<Rule>,
    pub site: Grid<Site, SiteData>,
    pub arc: Grid<Arc, ArcData>,
    pub rule: Grid<Rule, RuleData>,
    pub production: Quantities,
    pub consumption: Quantities,
    pub stocks: BTreeMap<(Site, Product), Stock>,
    pub adjustable_production: BTreeMap<(Site, Product), Level>,
    pub adjustable_consumption: BTreeMap<(Site, Product), Level>,
    /// Without them, flow may take any arcs.
    pub connections: Option<Connections>,
    pub line_fill: BTreeMap<Leg, f64>,
    pub penalties: Penalties,
}

impl Instance {
    pub fn horizon(&self) -> impl Iterator<Item = Period> + Clone + use<> {
        Period::range(self.periods)
    }

    /// The penalties for a stock's whole target missing, and for as much again above it.
    pub fn stock_penalties(&self, site: Site) -> (f64, f64) {
        (
            self.site[site].stock_below_target.unwrap_or(self.penalties[Penalty::StockBelowTarget]),
            self.site[site].stock_above_target.unwrap_or(self.penalties[Penalty::StockAboveTarget]),
        )
    }

    pub fn connection_name(&self, leg: Leg) -> Option<&str> {
        Some(&self.connections.as_ref()?.names[leg.connection?])
    }

    /// The arcs that no connection uses, where there are connections.
    pub fn unrouted_arcs(&self) -> Vec<Arc> {
        let Some(connections) = &self.connections else { return Vec::new() };
        let used: HashSet<Arc> =
            connections.route.values().iter().flat_map(|route| route.arcs.iter().copied()).collect();
        self.arcs.all().filter(|arc| !used.contains(arc)).collect()
    }

    /// What to say of a cap that left connections out, given what more of them might bring.
    pub fn cap_remark(&self, hope: &str) -> Option<String> {
        Some(format!("{}; with more, {hope}", self.connections.as_ref()?.cap_hit()?))
    }

    /// A minimum on an arc that no connection uses.
    pub fn contradiction(&self) -> Option<String> {
        let arc =
            self.unrouted_arcs().into_iter().find(|arc| self.arc[*arc].minimum.iter().any(|least| *least > 0.0))?;
        let cap = self.cap_remark("there may be a plan").map(|remark| format!(": {remark}")).unwrap_or_default();
        Some(format!("the arc {} has a minimum, but no connection uses it{cap}", &self.arcs[arc]))
    }
}
