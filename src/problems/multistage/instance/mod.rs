//! The data of a multi-stage problem, by calendar period (counted from 0 here, from 1 in files).

pub mod benchmarks;
mod read;
pub mod structure;
pub mod tables;
pub mod units;
mod unused;
mod write;

use crate::input::Names;
use crate::planning::Tolerance;
use crate::support::grid::{Grid, axes};
pub use read::read;
use std::ops::Range;
use structure::Structure;
pub use write::write;

axes!(Component, Resource);

#[derive(Clone, Debug)]
pub struct Instance {
    /// The length of every component's planning window.
    pub periods: usize,
    pub components: Names<Component>,
    pub resources: Names<Resource>,
    pub structure: Structure,
    pub parts: Grid<Component, Part>,
    pub supplies: Grid<Resource, Supply>,
}

/// One component's data. Every series starts at the first period.
#[derive(Clone, Debug)]
pub struct Part {
    /// In stock when the first period's production arrives.
    pub opening_stock: f64,
    /// One value for each period before the window.
    pub committed: Vec<f64>,
    /// By the period of use, until the window's last lot arrives.
    pub demand: Vec<f64>,
    pub holding_cost: Vec<f64>,
    /// By the period in which a lot starts, until the window ends.
    pub setup_cost: Vec<f64>,
    pub unit_cost: Vec<f64>,
    pub usage: Vec<Usage>,
}

#[derive(Clone, Debug)]
pub struct Usage {
    pub resource: Resource,
    pub setup: Vec<f64>,
    pub unit: Vec<f64>,
}

/// One resource's data, until the last window ends.
#[derive(Clone, Debug)]
pub struct Supply {
    pub capacity: Vec<f64>,
    /// 0 without overtime, infinite where it has a cost and no limit.
    pub overtime_limit: Vec<f64>,
    pub overtime_cost: Vec<f64>,
}

/// Lots by component and by the period in which they start.
pub type Production = Grid<Component, Vec<f64>>;

impl Instance {
    /// The periods in which the component's lots are still to be decided.
    pub fn window(&self, component: Component) -> Range<usize> {
        let offset = self.structure.offset[component];
        offset..offset + self.periods
    }

    /// The number of periods until the last window ends.
    pub fn calendar(&self) -> usize {
        self.structure.last_offset() + self.periods
    }

    /// The committed lots, and nothing in the windows.
    pub fn committed(&self) -> Production {
        self.parts.map(|part| [&part.committed[..], &vec![0.0; self.periods]].concat())
    }

    /// What customers and successors take of a component in a period.
    pub fn withdrawal(&self, production: &Production, component: Component, period: usize) -> f64 {
        let used =
            self.structure.used_in[component].iter().map(|(successor, units)| units * production[*successor][period]);
        self.parts[component].demand[period] + used.sum::<f64>()
    }

    /// The stock left once the lots of the first `periods` periods have arrived.
    pub fn stock_after(&self, production: &Production, component: Component, periods: usize) -> f64 {
        let lead_time = self.structure.lead_time[component];
        let change =
            |start: usize| production[component][start] - self.withdrawal(production, component, start + lead_time);
        self.parts[component].opening_stock + (0..periods).map(change).sum::<f64>()
    }

    /// What the committed lots use of each resource in each period.
    pub fn committed_load(&self) -> Grid<(Resource, usize), f64> {
        let mut load = Grid::filled([self.resources.len(), self.calendar()], 0.0);
        for part in self.parts.values() {
            for (period, lot) in part.committed.iter().enumerate().filter(|(_, lot)| **lot > 0.0) {
                for usage in &part.usage {
                    load[(usage.resource, period)] += usage.setup[period] + usage.unit[period] * lot;
                }
            }
        }
        load
    }

    /// Names the first resource that the committed lots alone overload.
    pub fn committed_overload(&self) -> Option<String> {
        self.committed_load().iter().find_map(|((resource, period), load)| {
            let supply = &self.supplies[resource];
            let limit = supply.capacity[period] + supply.overtime_limit[period];
            (!Tolerance::RELATIVE.at_most(*load, limit)).then(|| {
                let name = &self.resources[resource];
                format!("committed production needs {load:.2} of {name} in period {}, which has {limit}", period + 1)
            })
        })
    }
}
