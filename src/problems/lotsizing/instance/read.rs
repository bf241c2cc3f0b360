//! Reads an instance from YAML.

use super::nested::{Flat, by, by_some, grid, joined};
use super::{
    Configuration, DemandKey, Flexibility, Instance, Item, Kind, Links, LotKey, MOST_PERIODS, Period, Plant, Site,
    Transfers, Transport, check_size, lone, own_sites,
};
use crate::input::{Fields, InputError, Names, Node, suggest};
use crate::planning::values::read_by_plant;
use crate::support::grid::{Axis, Grid, Key, keys};
use indexmap::IndexSet;

const COMMON_KEYS: [&str; 6] = ["problem", "version", "model", "periods", "demand", "initial_stock"];
const ITEM_KEYS: [&str; 6] = ["setup_cost", "setup_time", "unit_cost", "unit_time", "holding_cost", "initial_stock"];

/// The further keys of a model's file, and of its items.
pub(super) fn own_keys(kind: Kind) -> (&'static [&'static str], &'static [&'static str]) {
    match kind {
        Kind::SingleItem => (&["capacity"], &[]),
        Kind::MultiItem => (&["items", "capacity"], &[]),
        Kind::ParallelMachines => (&["items", "machines"], &[]),
        Kind::MultiPlant => (&["items", "plants", "transfer_cost"], &["opening_stock_cost"]),
        Kind::ProductionTransport => (
            &[
                "items",
                "plants",
                "customers",
                "vehicle_cost",
                "vehicle_capacity",
                "extra_sale_limit",
                "customer_initial_stock",
            ],
            &["max_lot", "transport_cost", "customer_holding_cost", "extra_sale_price", "customer_initial_stock"],
        ),
        Kind::MachineFlexibility => (&["items", "machines", "links", "link_budget"], &["backlog_cost", "link_cost"]),
    }
}

pub fn read(root: Node<'_>) -> Result<Instance, InputError> {
    let missing = || {
        root.error("`model` is missing", format!("add `model:` and {}", suggest("", Kind::NAMES.map(|(name, _)| name))))
    };
    let kind = root.require("model", missing)?.choice(&Kind::NAMES)?;
    let (file_keys, item_keys) = own_keys(kind);
    let inline_item: &[&str] = if kind == Kind::SingleItem { &ITEM_KEYS } else { &[] };
    let known: IndexSet<&str> = [&COMMON_KEYS, file_keys, inline_item].concat().into_iter().collect();
    let file = root.fields(&Vec::from_iter(known))?;
    let blank = blank(kind, &file)?;
    let items = match kind {
        Kind::SingleItem => vec![file.clone()],
        _ => records(file.required("items")?, &[&["name"], &ITEM_KEYS[..], item_keys].concat())?,
    };
    let reader = Reader { file, items, blank: &blank };
    reader.instance().inspect(|instance| super::unused::warn(instance, &reader.file))
}

fn blank(kind: Kind, file: &Fields<'_>) -> Result<Instance, InputError> {
    let periods = file.required("periods")?.whole(1, MOST_PERIODS)?;
    let items = if kind == Kind::SingleItem { lone("item") } else { Names::read("item", file.required("items")?)? };
    let plants = match kind.has_one_machine() {
        true => lone("machine"),
        false => Names::read(kind.plant_noun(), file.required(kind.plants_key())?)?,
    };
    let sites = match kind {
        Kind::ProductionTransport => Names::read("customer", file.required("customers")?)?,
        _ => own_sites(kind, &plants),
    };
    if let Err((message, mend)) = check_size([items.len(), plants.len(), sites.len(), periods]) {
        return Err(file.required("periods")?.error(message, mend));
    }
    Ok(Instance::blank(kind, periods, items, plants, sites))
}

/// The entries of a list of entities. A bare name has no fields.
fn records<'a>(list: Node<'a>, known: &[&str]) -> Result<Vec<Fields<'a>>, InputError> {
    list.list()?.into_iter().map(|entry| entry.entity(known)).collect()
}

/// One key of every record, as a grid whose first axis is the records. Without a `default` it is required.
fn gather<'a, K: Key>(
    records: &[Fields<'a>],
    key: &str,
    default: Option<f64>,
    shape: K::Positions,
    read: impl Fn(Node<'a>) -> Flat,
) -> Result<Grid<K, f64>, InputError> {
    let width = shape.as_ref().iter().product::<usize>() / records.len();
    let values = records.iter().map(|record| match (record.optional(key), default) {
        (None, Some(default)) => Ok(vec![default; width]),
        _ => read(record.required(key)?),
    });
    Ok(grid(shape, joined(values)?))
}

const REQUIRED: Option<f64> = None;
const UNLIMITED: Option<f64> = Some(f64::INFINITY);

struct Reader<'a> {
    file: Fields<'a>,
    items: Vec<Fields<'a>>,
    blank: &'a Instance,
}

impl<'a> Reader<'a> {
    fn instance(&self) -> Result<Instance, InputError> {
        let (blank, kind) = (self.blank, self.blank.kind);
        let holding_cost = match kind {
            Kind::ProductionTransport => self.by_site("customer_holding_cost", REQUIRED)?,
            _ => self.by_site("holding_cost", REQUIRED)?,
        };
        let plants = match kind.has_one_machine() {
            true => vec![self.file.clone()],
            false => records(self.file.required(kind.plants_key())?, &["name", "capacity"])?,
        };
        Ok(Instance {
            setup_cost: self.by_plant("setup_cost", REQUIRED)?,
            setup_time: self.by_plant("setup_time", Some(0.0))?,
            unit_cost: self.by_plant("unit_cost", Some(0.0))?,
            unit_time: self.by_plant("unit_time", Some(1.0))?,
            capacity: gather(&plants, "capacity", UNLIMITED, blank.capacity.shape(), |node| self.series(node))?,
            demand: self.quantities(self.file.required("demand")?)?,
            holding_cost,
            initial_stock: match kind {
                Kind::ProductionTransport => self.on_hand("customer_initial_stock", &blank.sites, "customer")?,
                _ => self.on_hand("initial_stock", &blank.sites, "plant")?,
            },
            transfers: (kind == Kind::MultiPlant).then(|| self.transfers()).transpose()?,
            transport: (kind == Kind::ProductionTransport).then(|| self.transport()).transpose()?,
            flexibility: (kind == Kind::MachineFlexibility).then(|| self.flexibility()).transpose()?,
            ..blank.clone()
        })
    }

    fn series(&self, node: Node<'_>) -> Flat {
        node.series(self.blank.periods)
    }

    fn at_sites(&self, node: Node<'_>) -> Flat {
        if self.blank.kind.has_sites() {
            Ok(read_by_plant(node, &self.blank.sites, self.blank.periods)?.concat())
        } else {
            self.series(node)
        }
    }

    fn on_lanes(&self, node: Node<'_>) -> Flat {
        by(&self.blank.plants, node, |node| self.at_sites(node))
    }

    fn by_plant(&self, key: &str, default: Option<f64>) -> Result<Grid<LotKey, f64>, InputError> {
        gather(&self.items, key, default, self.blank.lot_shape(), |node| match self.blank.kind.has_one_machine() {
            true => self.series(node),
            false => Ok(read_by_plant(node, &self.blank.plants, self.blank.periods)?.concat()),
        })
    }

    fn by_site(&self, key: &str, default: Option<f64>) -> Result<Grid<DemandKey, f64>, InputError> {
        gather(&self.items, key, default, self.blank.demand_shape(), |node| self.at_sites(node))
    }

    fn quantities(&self, node: Node<'_>) -> Result<Grid<DemandKey, f64>, InputError> {
        let Instance { kind, periods, items, sites, .. } = self.blank;
        let of_item = |node| match kind.has_sites() {
            true => by_some(sites, node, *periods, |node| self.series(node)),
            false => self.series(node),
        };
        let values = match kind {
            Kind::SingleItem => self.series(node)?,
            _ => by_some(items, node, sites.len() * periods, of_item)?,
        };
        Ok(grid(self.blank.demand_shape(), values))
    }

    /// Stock on hand, from the items' own entries or from a map by item. What is left out is 0.
    fn on_hand<A: Axis>(&self, key: &str, places: &Names<A>, noun: &str) -> Result<Grid<(Item, A), f64>, InputError> {
        let Instance { kind, items, .. } = self.blank;
        let mut given: Vec<Option<Node<'_>>> = self.items.iter().map(|item| item.optional(key)).collect();
        let by_item = self.file.optional(key).filter(|_| *kind != Kind::SingleItem);
        for (item, node) in by_item.map_or(Ok(Vec::new()), |map| items.entries(map))? {
            if given[item.0].replace(node).is_some() {
                return Err(
                    node.error(format!("is also given under the item `{}`", &items[item]), "keep one of the two")
                );
            }
        }
        let of_item = |node: Option<Node<'_>>| match node {
            None => Ok(vec![0.0; places.len()]),
            Some(map) if map.is_map() && kind.has_sites() => by_some(places, map, 1, |node| Ok(vec![node.amount()?])),
            // Unlike a cost, one amount cannot hold for every place.
            Some(node) if places.len() > 1 && node.amount()? > 0.0 => Err(node.error(
                format!("does not say at which {noun} the stock is"),
                format!(
                    "give it by {noun}, as `{{{}: {}}}` or with a column `{noun}`",
                    &places[A::at(0)],
                    node.amount()?
                ),
            )),
            Some(node) => Ok(vec![node.amount()?; places.len()]),
        };
        Ok(grid([items.len(), places.len()], joined(given.into_iter().map(of_item))?))
    }

    fn transfers(&self) -> Result<Transfers, InputError> {
        let Instance { items, sites, .. } = self.blank;
        let price = |node| by(sites, node, |node| Ok(vec![node.amount()?]));
        let opening_stock_cost =
            gather(&self.items, "opening_stock_cost", UNLIMITED, [items.len(), sites.len()], price)?;
        let mut cost = Grid::filled(self.blank.lane_shape(), 0.0);
        let given = self.transfer_costs()?;
        for (from, to) in keys::<(Site, Site)>([sites.len(); 2]).filter(|(from, to)| from != to) {
            // A pair given one way only costs the same both ways.
            let node = given[(from, to)].or(given[(to, from)]).map_or_else(|| self.no_transfer_cost(from, to), Ok)?;
            for (period, value) in self.series(node)?.into_iter().enumerate() {
                cost[(Plant(from.0), to, Period(period))] = value;
            }
        }
        Ok(Transfers { cost, opening_stock_cost })
    }

    fn transfer_costs(&self) -> Result<Grid<(Site, Site), Option<Node<'a>>>, InputError> {
        let sites = &self.blank.sites;
        let by_site = |node: Node<'a>| {
            if node.is_map() { sites.entries(node) } else { Ok(sites.all().map(|site| (site, node)).collect()) }
        };
        let mut given = Grid::filled([sites.len(); 2], None);
        for (from, row) in
            self.file.optional("transfer_cost").filter(|_| sites.len() > 1).map_or(Ok(Vec::new()), by_site)?
        {
            by_site(row)?.into_iter().for_each(|(to, cost)| given[(from, to)] = Some(cost));
        }
        Ok(given)
    }

    fn no_transfer_cost(&self, from: Site, to: Site) -> Result<Node<'a>, InputError> {
        let (first, second) = (&self.blank.sites[from], &self.blank.sites[to]);
        Err(self.file.required("transfer_cost")?.error(
            format!("has no cost between `{first}` and `{second}`"),
            format!("add `{second}:` and its cost under `{first}:`"),
        ))
    }

    fn transport(&self) -> Result<Transport, InputError> {
        let blank = self.blank;
        let customers = records(self.file.required("customers")?, &["name", "storage_capacity"])?;
        let limits = self.file.read("extra_sale_limit", |node| self.quantities(node))?;
        let storage_shape = [blank.sites.len(), blank.periods];
        let vehicle_capacity = self.file.read("vehicle_capacity", |node| match node.amount()? {
            0.0 => {
                Err(node.error("is 0, so nothing could be delivered", "leave the key out for vehicles without a limit"))
            }
            capacity => Ok(capacity),
        })?;
        Ok(Transport {
            initial_stock: self.on_hand("initial_stock", &blank.plants, "plant")?,
            plant_holding_cost: self.by_plant("holding_cost", REQUIRED)?,
            max_lot: self.by_plant("max_lot", UNLIMITED)?,
            unit_cost: gather(&self.items, "transport_cost", Some(0.0), blank.shipment_shape(), |node| {
                self.on_lanes(node)
            })?,
            vehicle_cost: grid(blank.lane_shape(), self.on_lanes(self.file.required("vehicle_cost")?)?),
            vehicle_capacity: vehicle_capacity.unwrap_or(f64::INFINITY),
            storage_capacity: gather(&customers, "storage_capacity", UNLIMITED, storage_shape, |node| {
                self.series(node)
            })?,
            extra_sale_price: self.by_site("extra_sale_price", Some(0.0))?,
            extra_sale_limit: limits.unwrap_or_else(|| Grid::filled(blank.demand_shape(), 0.0)),
        })
    }

    fn flexibility(&self) -> Result<Flexibility, InputError> {
        let Instance { items, plants, periods, .. } = self.blank;
        let backlog_cost =
            gather(&self.items, "backlog_cost", REQUIRED, [items.len(), *periods], |node| self.series(node))?;
        let price = |node| by(plants, node, |node| Ok(vec![node.amount()?]));
        let cost = gather(&self.items, "link_cost", Some(1.0), [items.len(), plants.len()], price)?;
        let links = match (self.file.optional("links"), self.file.optional("link_budget")) {
            (Some(links), None) => self.given_links(links)?,
            (None, Some(budget)) => Links::Bought { cost, budget: budget.amount()? },
            (Some(_), Some(budget)) => {
                return Err(budget.error(
                    "cannot be used with `links`",
                    "keep `links` to fix them, or `link_budget` to have them chosen",
                ));
            }
            (None, None) => {
                let mend = "add `link_budget:` and a number, or `links:` and dedicated, long_chain, total or a map";
                return Err(self.file.required("model")?.error("needs `links` or `link_budget`", mend));
            }
        };
        Ok(Flexibility { backlog_cost, links })
    }

    fn given_links(&self, node: Node<'_>) -> Result<Links, InputError> {
        let Instance { items, plants, .. } = self.blank;
        let shape = [items.len(), plants.len()];
        if !node.is_map() {
            return Ok(node.choice(&Configuration::NAMES)?.links(shape));
        }
        let mut linked = Grid::filled(shape, false);
        for (item, machines) in items.every_entry(node)? {
            for machine in machines.one_or_many() {
                linked[(item, plants.find(machine)?)] = true;
            }
        }
        Ok(Links::Given(linked))
    }
}
