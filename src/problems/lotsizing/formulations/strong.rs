//! The shortest-path (2.23)-(2.29) and facility-location (2.30)-(2.35) reformulations, for every model
//! but `production_transport`.

use super::Built;
use super::cover::{Form, Share, Source, Stream};
use super::production::{Setups, lot_at_capacity};
use super::routes::Routes;
use crate::mip::{Formulation, column};
use crate::problems::lotsizing::instance::{Instance, Item, LotKey, Period, Plant, ShipmentKey, Site};
use crate::problems::lotsizing::plan::Plan;
use crate::support::grid::{Grid, keys};
use good_lp::{Expression, Variable, constraint, variable};

/// Where the units for a demand come from.
#[derive(Clone, Copy)]
enum Origin {
    Lot(LotKey),
    OpeningStock(Site, f64),
    OnHand(Site),
    /// Backlog that lasts to the end.
    Nowhere,
}

/// A stream with the variables that meet it.
struct Supplied {
    stream: Stream,
    origins: Vec<Origin>,
    shares: Vec<Share>,
}

/// Stock on hand that no demand takes, and how it travels.
struct Leftover {
    variable: Variable,
    transfers: Vec<ShipmentKey>,
}

pub fn build(instance: &Instance, form: Form) -> Built<'_> {
    let mut formulation = Formulation::default();
    let setups = Setups::new(&mut formulation, instance);
    let supplied: Vec<Supplied> =
        Stream::all(&instance.demand).map(|stream| supply(&mut formulation, instance, form, &setups, stream)).collect();
    let leftovers = leftovers(&mut formulation, instance, &supplied);
    let lots = lot_sizes(instance, &supplied);
    setups.capacity(&mut formulation, instance, &lots);
    if instance.flexibility.is_some() {
        lots_within_capacity(&mut formulation, instance, &setups, &lots);
    }
    Built {
        model: formulation.minimise(0),
        setups: setups.0.clone(),
        vehicles: None,
        decode: Box::new(move |values| {
            let mut plan = Plan::default();
            supplied.iter().for_each(|supplied| supplied.add_to(&mut plan, instance, values));
            for Leftover { variable, transfers } in &leftovers {
                transfers
                    .iter()
                    .for_each(|transfer| *plan.shipments.entry(*transfer).or_default() += values[column(*variable)]);
            }
            Plan { lots: setups.keep_set_up(plan.lots, values), ..plan }.tidied()
        }),
    }
}

fn origins(instance: &Instance, item: Item) -> Vec<Origin> {
    let slots = keys::<(Plant, Period)>(instance.capacity.shape()).filter(|(plant, _)| instance.may_make(item, *plant));
    let bought = |site| Some(Origin::OpeningStock(site, instance.opening_stock_cost(item, site)?));
    let lots = slots.map(|(plant, period)| Origin::Lot((item, plant, period)));
    let unmet = instance.flexibility.is_some().then_some(Origin::Nowhere);
    let on_hand = instance.sites.all().filter(|site| instance.initial_stock[(item, *site)] > 0.0).map(Origin::OnHand);
    lots.chain(instance.sites.all().filter_map(bought)).chain(on_hand).chain(unmet).collect()
}

impl Origin {
    fn source(self, instance: &Instance, setups: &Setups) -> Source {
        match self {
            Self::Lot(lot) if instance.flexibility.is_none() => Source { gate: Some(setups.0[lot]), from: lot.2 },
            Self::Lot(lot) => Source { gate: Some(setups.0[lot]), from: Period(0) },
            Self::OpeningStock(..) | Self::OnHand(_) | Self::Nowhere => Source { gate: None, from: Period(0) },
        }
    }

    /// Where and when its units appear.
    fn start(self, instance: &Instance) -> Option<(Site, Period)> {
        match self {
            Self::Lot((_, plant, period)) => Some((instance.site_of(plant), period)),
            Self::OpeningStock(site, _) | Self::OnHand(site) => Some((site, Period(0))),
            Self::Nowhere => None,
        }
    }

    /// The whole cost of a unit for the demand that `routes` lead to.
    fn unit_cost(self, instance: &Instance, routes: &Routes) -> f64 {
        let price = match self {
            Self::Lot(lot) => instance.unit_cost[lot],
            Self::OpeningStock(_, price) => price,
            Self::OnHand(_) => 0.0,
            Self::Nowhere => routes.unmet_cost,
        };
        price + self.start(instance).map_or(0.0, |start| routes.cost[start])
    }
}

/// Covers one stream, and charges (2.23) or (2.30).
fn supply(formulation: &mut Formulation, instance: &Instance, form: Form, setups: &Setups, stream: Stream) -> Supplied {
    let origins = origins(instance, stream.item);
    let sources: Vec<Source> = origins.iter().map(|origin| origin.source(instance, setups)).collect();
    let routes = stream.dues.iter().map(|(due, _)| Routes::to(instance, (stream.item, stream.site, *due)));
    let unit_costs: Vec<Vec<f64>> =
        routes.map(|routes| origins.iter().map(|origin| origin.unit_cost(instance, &routes)).collect()).collect();
    let form = if ranks_origins_alike(&unit_costs) { form } else { Form::FacilityLocation };
    let shares = stream.cover(formulation, form, 0, &sources);
    for share in &shares {
        let cost = share.dues.clone().map(|due| stream.dues[due].1 * unit_costs[due][share.source]).sum();
        formulation.charge(share.variable, cost);
    }
    Supplied { stream, origins, shares }
}

/// Whether one more period adds the same cost to the units of every origin, as it does when they all wait
/// at the destination. Otherwise an origin may best serve periods 1 and 3 and not 2, which no path can say.
fn ranks_origins_alike(unit_costs: &[Vec<f64>]) -> bool {
    unit_costs.windows(2).all(|pair| {
        let available = pair[0].iter().zip(&pair[1]).filter(|(earlier, _)| earlier.is_finite());
        let mut increases = available.map(|(earlier, later)| later - earlier);
        let first = increases.next().unwrap_or(0.0);
        increases.all(|increase| (increase - first).abs() <= 1e-9 * first.abs())
    })
}

/// Stock on hand meets demand or is left over, and then takes the cheapest way to the end of the horizon.
fn leftovers(formulation: &mut Formulation, instance: &Instance, supplied: &[Supplied]) -> Vec<Leftover> {
    let mut used = instance.initial_stock.map(|_| Expression::default());
    for Supplied { stream, origins, shares } in supplied {
        for share in shares {
            if let Origin::OnHand(site) = origins[share.source] {
                used[(stream.item, site)].add_mul(stream.units(share), share.variable);
            }
        }
    }
    let (last, mut leftovers) = (Period(instance.periods - 1), Vec::new());
    for (place @ (item, site), &stock) in instance.initial_stock.iter().filter(|(_, stock)| **stock > 0.0) {
        let ways = instance.sites.all().map(|end| {
            let routes = Routes::to(instance, (item, end, last));
            (routes.cost[(site, Period(0))] + instance.holding_cost[(item, end, last)], routes)
        });
        let (cost, routes) = ways.min_by(|one, other| one.0.total_cmp(&other.0)).expect("an instance has a site");
        let left = formulation.variable("leftover", place, variable().min(0));
        formulation.charge(left, cost);
        formulation.add("on_hand", place, constraint!(used[place].clone() + left == stock));
        leftovers.push(Leftover { variable: left, transfers: routes.transfers(site, Period(0)) });
    }
    leftovers
}

fn lot_sizes(instance: &Instance, supplied: &[Supplied]) -> Grid<LotKey, Expression> {
    let mut lots = Grid::filled(instance.lot_shape(), Expression::default());
    for Supplied { stream, origins, shares } in supplied {
        for share in shares {
            if let Origin::Lot(lot) = origins[share.source] {
                lots[lot].add_mul(stream.units(share), share.variable);
            }
        }
    }
    lots
}

/// The part of (2.48) that the shares' own setups do not imply.
fn lots_within_capacity(
    formulation: &mut Formulation,
    instance: &Instance,
    setups: &Setups,
    lots: &Grid<LotKey, Expression>,
) {
    for (lot, quantity) in lots.iter().filter(|((item, plant, _), _)| instance.may_make(*item, *plant)) {
        let largest = lot_at_capacity(instance, lot);
        if largest.is_finite() {
            setups.force(formulation, lot, quantity.clone(), largest);
        }
    }
}

impl Supplied {
    fn add_to(&self, plan: &mut Plan, instance: &Instance, values: &[f64]) {
        let Stream { item, site, dues } = &self.stream;
        for share in self.shares.iter().filter(|share| values[column(share.variable)] > 0.0) {
            let (origin, fraction) = (self.origins[share.source], values[column(share.variable)]);
            let units = fraction * self.stream.units(share);
            match origin {
                Origin::Lot(lot) => *plan.lots.entry(lot).or_default() += units,
                Origin::OpeningStock(site, _) => *plan.opening_stock.entry((*item, site)).or_default() += units,
                Origin::OnHand(_) | Origin::Nowhere => {}
            }
            let Some((from, start)) = origin.start(instance).filter(|_| instance.transfers.is_some()) else { continue };
            for (due, amount) in &dues[share.dues.clone()] {
                for transfer in Routes::to(instance, (*item, *site, *due)).transfers(from, start) {
                    *plan.shipments.entry(transfer).or_default() += fraction * amount;
                }
            }
        }
    }
}
