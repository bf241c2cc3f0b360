//! One data type for all six models: plants make items, and sites hold stock and have demand.

mod benchmarks;
mod diagnosis;
mod links;
mod nested;
mod read;
pub mod size;
mod stock;
pub mod tables;
pub mod units;
mod unused;
mod write;

pub use benchmarks::recognise;
pub use diagnosis::overload;
pub use links::{Configuration, Links};
pub use read::read;
pub use write::write;

use crate::input::Names;
use crate::support::grid::{Axis, Grid, axes};

// A `Plant` is a machine in the models that have machines. A `Site` is the only store, or each
// plant of `multi_plant`, or each customer of `production_transport`.
axes!(Item, Plant, Site, Period);

pub type LotKey = (Item, Plant, Period);
pub type DemandKey = (Item, Site, Period);
pub type ShipmentKey = (Item, Plant, Site, Period);
pub type LaneKey = (Plant, Site, Period);

pub const MOST_PERIODS: usize = 2000;
/// Items x plants x sites x periods: a few lines of a file must not be able to exhaust memory.
const MOST_CELLS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    SingleItem,
    MultiItem,
    ParallelMachines,
    MultiPlant,
    ProductionTransport,
    MachineFlexibility,
}

impl Kind {
    pub const NAMES: [(&'static str, Self); 6] = [
        ("single_item", Self::SingleItem),
        ("multi_item", Self::MultiItem),
        ("parallel_machines", Self::ParallelMachines),
        ("multi_plant", Self::MultiPlant),
        ("production_transport", Self::ProductionTransport),
        ("machine_flexibility", Self::MachineFlexibility),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    pub fn has_one_machine(self) -> bool {
        matches!(self, Self::SingleItem | Self::MultiItem)
    }

    /// Whether demand is in several places, and goods travel.
    pub fn has_sites(self) -> bool {
        matches!(self, Self::MultiPlant | Self::ProductionTransport)
    }

    /// What files and messages call a `Plant`.
    pub fn plant_noun(self) -> &'static str {
        if self.has_sites() { "plant" } else { "machine" }
    }

    pub fn plants_key(self) -> &'static str {
        if self.has_sites() { "plants" } else { "machines" }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub kind: Kind,
    pub periods: usize,
    pub items: Names<Item>,
    pub plants: Names<Plant>,
    pub sites: Names<Site>,
    pub setup_cost: Grid<LotKey, f64>,
    pub setup_time: Grid<LotKey, f64>,
    pub unit_cost: Grid<LotKey, f64>,
    pub unit_time: Grid<LotKey, f64>,
    /// Infinite where there is no limit, like every limit here.
    pub capacity: Grid<(Plant, Period), f64>,
    pub demand: Grid<DemandKey, f64>,
    pub holding_cost: Grid<DemandKey, f64>,
    /// On hand before the first period, at no cost.
    pub initial_stock: Grid<(Item, Site), f64>,
    /// For `multi_plant` only.
    pub transfers: Option<Transfers>,
    /// For `production_transport` only.
    pub transport: Option<Transport>,
    /// For `machine_flexibility` only.
    pub flexibility: Option<Flexibility>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Transfers {
    /// Of a unit of any item; 0 from a plant to itself.
    pub cost: Grid<LaneKey, f64>,
    /// Infinite for an item whose opening stock cannot be bought.
    pub opening_stock_cost: Grid<(Item, Site), f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Transport {
    /// On hand at the plants.
    pub initial_stock: Grid<(Item, Plant), f64>,
    pub plant_holding_cost: Grid<LotKey, f64>,
    pub max_lot: Grid<LotKey, f64>,
    pub unit_cost: Grid<ShipmentKey, f64>,
    pub vehicle_cost: Grid<LaneKey, f64>,
    pub vehicle_capacity: f64,
    pub storage_capacity: Grid<(Site, Period), f64>,
    pub extra_sale_price: Grid<DemandKey, f64>,
    pub extra_sale_limit: Grid<DemandKey, f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Flexibility {
    pub backlog_cost: Grid<(Item, Period), f64>,
    pub links: Links,
}

impl Instance {
    /// No demand, cost or limit, and a unit time of 1.
    pub fn blank(kind: Kind, periods: usize, items: Names<Item>, plants: Names<Plant>, sites: Names<Site>) -> Self {
        let (lots, demands) = ([items.len(), plants.len(), periods], [items.len(), sites.len(), periods]);
        Self {
            kind,
            periods,
            setup_cost: Grid::filled(lots, 0.0),
            setup_time: Grid::filled(lots, 0.0),
            unit_cost: Grid::filled(lots, 0.0),
            unit_time: Grid::filled(lots, 1.0),
            capacity: Grid::filled([plants.len(), periods], f64::INFINITY),
            demand: Grid::filled(demands, 0.0),
            holding_cost: Grid::filled(demands, 0.0),
            initial_stock: Grid::filled([items.len(), sites.len()], 0.0),
            items,
            plants,
            sites,
            transfers: None,
            transport: None,
            flexibility: None,
        }
    }

    pub fn horizon(&self) -> impl DoubleEndedIterator<Item = Period> + Clone + use<> {
        Period::range(self.periods)
    }

    pub fn lot_shape(&self) -> [usize; 3] {
        [self.items.len(), self.plants.len(), self.periods]
    }

    pub fn demand_shape(&self) -> [usize; 3] {
        [self.items.len(), self.sites.len(), self.periods]
    }

    pub fn lane_shape(&self) -> [usize; 3] {
        [self.plants.len(), self.sites.len(), self.periods]
    }

    pub fn shipment_shape(&self) -> [usize; 4] {
        [self.items.len(), self.plants.len(), self.sites.len(), self.periods]
    }

    /// The site that a plant's lots enter. Not for `production_transport`, whose plants are no sites.
    pub fn site_of(&self, plant: Plant) -> Site {
        Site(if self.transfers.is_some() { plant.0 } else { 0 })
    }

    pub fn total_demand(&self, item: Item, period: Period) -> f64 {
        self.sites.all().map(|site| self.demand[(item, site, period)]).sum()
    }

    /// The price of a unit of opening stock, where it can be bought.
    pub fn opening_stock_cost(&self, item: Item, site: Site) -> Option<f64> {
        Some(self.transfers.as_ref()?.opening_stock_cost[(item, site)]).filter(|cost| cost.is_finite())
    }

    /// False where a given set of links keeps the item off the machine.
    pub fn may_make(&self, item: Item, plant: Plant) -> bool {
        match &self.flexibility {
            Some(Flexibility { links: Links::Given(linked), .. }) => linked[(item, plant)],
            _ => true,
        }
    }
}

/// The names that the one-item and one-machine models leave unsaid.
pub fn lone<A: Axis>(noun: &'static str) -> Names<A> {
    Names::new(noun, [noun.to_owned()])
}

/// The sites of a model whose demand is not at customers.
pub fn own_sites(kind: Kind, plants: &Names<Plant>) -> Names<Site> {
    match kind {
        Kind::MultiPlant => Names::new("plant", plants.iter().map(|(_, name)| name.to_owned())),
        _ => lone("store"),
    }
}

/// The message and mend for a size that cannot be held.
pub fn check_size([items, plants, sites, periods]: [usize; 4]) -> Result<(), (String, &'static str)> {
    let cells = [items, plants, sites, periods].into_iter().fold(1, usize::saturating_mul);
    if cells > MOST_CELLS || periods > MOST_PERIODS {
        let message = format!(
            "items x plants x sites x periods is {items} x {plants} x {sites} x {periods}; \
             lotlab takes a product of up to {MOST_CELLS}, and up to {MOST_PERIODS} periods"
        );
        return Err((message, "group items or periods, or split the instance"));
    }
    Ok(())
}
