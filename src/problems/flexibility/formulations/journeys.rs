//! A bound on the detours of all periods together, which knows where stock lies and what the link budget buys.
//!
//! The pooled model's cuts for single periods let stock ship from the nearest plant. But it lies where it was made: an item gains
//! from its stock only by changing plants, and only on its links. So each item chooses its links and a *journey* over them, one
//! plant a period, by dynamic programming. Prices stand for what the items share: a rent for each plant and period, and one for the budget.

use super::pooled::{Detours, Forced, HorizonBound, Pool};
use crate::algorithms::volume::{Fixings, Range, Relaxation};
use crate::problems::flexibility::instance::{Item, Period, Plant};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::Grid;

/// With more plants the sets of links are too many, and the budget is left out.
const MOST_PLANTS_FOR_LINKS: usize = 8;
/// Going without a plant also saves a link, so it must cost more than the dearest plant.
const HOMELESS_MARGIN: f64 = 1.15;
/// Of the dearest plant's detours: the most that a period pays for where its stock lies. A guest earns this much more.
const MOST_SURCHARGE: f64 = 0.15;
/// A price of stock moves as a rent would if this many times the period's demand were a plant.
const STOCK_WEIGHT: f64 = 5.0;
const WORK_A_STEP: f64 = 1.5e-9;

type Place = (Item, Period);

#[derive(Clone, Copy)]
struct Terms {
    /// In the plan that the bound is to suit.
    stock: f64,
    forced: Forced,
    most_surcharge: f64,
    homeless: f64,
}

/// The prices are the rents by period and plant, the prices of stock by item and period, and last that of the budget.
pub struct Journeys<'a> {
    detours: &'a Detours<'a>,
    terms: Grid<Place, Terms>,
    /// For each item, the sets of plants that it may be linked to, with their costs.
    link_sets: Grid<Item, Vec<(Vec<usize>, f64)>>,
    budget: f64,
    ranges: Vec<Range>,
    /// For each place: the two prices of stock that its steps are for, and their costs by plant and then the plant before.
    steps: Grid<Place, ([f64; 2], Vec<f64>)>,
    links: Vec<f64>,
    work: f64,
}

impl<'a> Journeys<'a> {
    /// Any prices give a valid bound; the best ones depend on the `typical` plan. Also returns those to start from.
    pub fn new(pool: &Pool, detours: &'a Detours<'a>, typical: &Plan) -> (Self, Vec<f64>) {
        let (instance, plants) = (detours.instance, detours.instance.plants.len());
        let shape = [instance.items.len(), instance.horizon];
        let rents: Vec<f64> =
            instance.periods().flat_map(|period| detours.assign_plants(period, detours.widest.values()).0).collect();
        let mut stock = Grid::filled(shape, 0.0);
        for delivery in &typical.deliveries {
            (delivery.made.0 + 1..=delivery.due.0)
                .for_each(|period| stock[(delivery.item, Period(period))] += delivery.quantity);
        }
        let setups =
            |item, period| instance.plants.all().filter(|plant| typical.setups[(item, *plant, Period(period))]).count();
        let terms = Grid::from_fn(shape, |place @ (item, period): Place| {
            let charge =
                |plant| detours.of_plant(place, Plant(plant), f64::INFINITY) + rents[period.0 * plants + plant];
            let dearest = (0..plants).map(charge).fold(0.0, f64::max);
            let has_one_link = instance.plants.all().filter(|plant| typical.links[(item, *plant)]).count() == 1;
            let is_plain = period.0 > 0 && setups(item, period.0 - 1) <= 1 && setups(item, period.0) <= 1;
            let stock = if has_one_link && instance.binding_budget().is_some() || setups(item, period.0) == 0 {
                0.0
            } else {
                stock[place]
            };
            let most_surcharge = if is_plain && stock > 0.0 { MOST_SURCHARGE * dearest } else { 0.0 };
            let is_alone = |due: &Period| {
                setups(item, due.0) == 1 && instance.plants.all().all(|plant| typical.overtime[(plant, *due)] == 0.0)
            };
            let forced = Some(Forced::new(pool, item, instance.periods_from(period).take_while(is_alone)));
            let forced =
                forced.filter(|forced| is_plain && stock > 0.0 && forced.units > 0.9 * stock).unwrap_or_default();
            Terms { forced, stock, most_surcharge, homeless: HOMELESS_MARGIN * dearest }
        });

        let budget = instance.binding_budget().filter(|_| plants <= MOST_PLANTS_FOR_LINKS);
        let link_sets = Grid::from_fn([instance.items.len()], |item| {
            let allowed: Vec<usize> = instance.allowed_plants(item).map(|plant| plant.0).collect();
            let Some(budget) = budget else { return vec![(allowed, 0.0)] };
            let most = if instance.demand_from(item, Period(0)) > 0.0 {
                instance.spare_budget() + instance.cheapest_link(item)
            } else {
                budget
            };
            let set = |bits: usize| {
                allowed.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1).map(|(_, plant)| *plant).collect()
            };
            let cost =
                |set: &Vec<usize>| set.iter().map(|plant| instance.link_cost[(item, Plant(*plant))]).sum::<f64>();
            let sets = (0..1 << allowed.len()).map(set).map(|set| (cost(&set), set));
            sets.filter(|(cost, _)| *cost <= most * (1.0 + 1e-6) + 1e-6).map(|(cost, set)| (set, cost)).collect()
        });

        let free = |weight| Range { least: 0.0, most: f64::INFINITY, weight };
        let of_stock = terms.iter().map(|((item, period), own)| {
            let (widest, demand) = (detours.widest[item], instance.period_demand(item, period).max(own.stock));
            if own.stock > 0.0 {
                Range { most: widest, ..free((STOCK_WEIGHT / demand).powi(2)) }
            } else {
                Range { least: widest, most: widest, weight: 0.0 }
            }
        });
        let mean_link = instance.cost_of_all_links() / instance.link_cost.values().len() as f64;
        let of_budget = free(budget.map_or(0.0, |_| mean_link.powi(-2)));
        let ranges: Vec<Range> =
            rents.iter().map(|rent| Range { least: *rent, ..free(1.0) }).chain(of_stock).chain([of_budget]).collect();
        let stock_prices =
            terms.iter().map(|((item, _), own)| detours.widest[item] * if own.stock > 0.0 { 0.6 } else { 1.0 });
        let prices = rents.iter().copied().chain(stock_prices).chain([0.0]).collect();
        let (steps, links) = (terms.map(|_| ([f64::NAN; 2], Vec::new())), vec![0.0; instance.allowed.values().len()]);
        (Self { detours, terms, link_sets, budget: budget.unwrap_or(0.0), ranges, steps, links, work: 0.0 }, prices)
    }

    pub fn typical_cost(&self) -> f64 {
        self.terms.values().iter().map(|own| own.homeless).sum::<f64>() / 2.0
    }

    fn stock_price_at(&self, (item, period): Place) -> usize {
        let instance = self.detours.instance;
        (instance.plants.len() + item.0) * instance.horizon + period.0
    }

    /// Bounds that are to be compared must have the same prices of stock.
    pub fn keep_stock_prices(&mut self, prices: &[f64]) {
        for at in self.terms.keys().map(|place| self.stock_price_at(place)).collect::<Vec<_>>() {
            self.ranges[at] = Range { least: prices[at], most: prices[at], weight: 0.0 };
        }
    }

    /// `value` is a bound of this relaxation at these prices of stock. Its rents are the least that any prices have.
    pub fn bound(&self, prices: &[f64], value: f64) -> HorizonBound {
        let stock_prices = Grid::from_fn(self.terms.shape(), |place| prices[self.stock_price_at(place)]);
        let plants = self.detours.instance.plants.len();
        HorizonBound {
            least: value + self.terms.iter().map(|(place, own)| own.stock * stock_prices[place]).sum::<f64>(),
            stock_prices,
            rents: Grid::from_fn([self.detours.instance.horizon], |period: Period| {
                self.ranges[period.0 * plants..][..plants].iter().map(|range| range.least).collect()
            }),
            forced: self.terms.map(|own| own.forced),
            surcharges: self.terms.map(|own| own.most_surcharge),
            homeless: self.terms.map(|own| own.homeless),
        }
    }

    /// A step's cost, and its units from stock: all of them, and those older than a period, which pay both periods' prices.
    fn step(&self, place: Place, before: Option<usize>, plant: usize, [price, earlier]: [f64; 2]) -> (f64, f64, f64) {
        let Terms { forced, most_surcharge, .. } = self.terms[place];
        let rates_before = before.map(|before| &self.detours.rates[(place.0, Plant(before))]);
        let (mut anywhere, mut located, mut gains) = ((most_surcharge, 0.0, 0.0), (0.0, 0.0, 0.0), Vec::new());
        for (customer, (demand, rate)) in self.detours.orders(place, Plant(plant)).enumerate() {
            anywhere.0 += demand * rate.min(price);
            anywhere.1 += if price < rate { demand } else { 0.0 };
            located.0 += demand * rate;
            let recent = rates_before.map_or(0.0, |rates| rates[customer]);
            let gain = rate - price - recent.min(earlier);
            gains.extend((gain > 0.0).then_some((gain, demand, earlier < recent)));
        }
        // Stock beyond what is forced pays the widest detour, and so gains nothing.
        let mut left = if forced.periods > 0 { forced.units } else { f64::INFINITY };
        gains.sort_by(|one, other| other.0.total_cmp(&one.0));
        for (gain, demand, is_older) in gains {
            let units = demand.min(left);
            located = (located.0 - gain * units, located.1 + units, located.2 + if is_older { units } else { 0.0 });
            left -= units;
        }
        if anywhere.0 < located.0 { anywhere } else { located }
    }

    fn price_steps(&mut self, place @ (item, period): Place, prices: &[f64]) {
        let plants = self.detours.instance.plants.len();
        let own =
            [prices[self.stock_price_at(place)], prices[self.stock_price_at((item, Period(period.0.max(1) - 1)))]];
        if self.steps[place].0 != own && (self.terms[place].stock > 0.0 || self.steps[place].1.is_empty()) {
            let befores = || (0..plants).map(Some).chain([None]);
            let costs = (0..plants).flat_map(|plant| befores().map(move |before| (before, plant)));
            self.steps[place] = (own, costs.map(|(before, plant)| self.step(place, before, plant, own).0).collect());
            self.work += WORK_A_STEP * (2 * plants * plants * self.detours.instance.customers.len()) as f64;
        }
    }

    /// The least costs of the item's journeys on these links up to each period, by their last stop. The last of each is no plant.
    fn journeys(&self, item: Item, links: &[usize], rents: &[f64], costs: &mut Vec<f64>) -> f64 {
        let (plants, stops) = (self.detours.instance.plants.len(), links.len() + 1);
        costs.clear();
        costs.resize(stops, 0.0);
        let mut least = 0.0;
        for period in self.detours.instance.periods() {
            let (steps, before) = (&self.steps[(item, period)].1, period.0 * stops);
            let (homeless, mut next_least) = (least + self.terms[(item, period)].homeless, f64::INFINITY);
            for plant in links {
                let steps = &steps[plant * (plants + 1)..][..=plants];
                let mut cost = costs[before + links.len()] + steps[plants];
                for (so_far, from) in costs[before..].iter().zip(links) {
                    cost = if so_far + steps[*from] < cost { so_far + steps[*from] } else { cost };
                }
                costs.push(cost + rents[period.0 * plants + plant]);
                next_least = next_least.min(costs[costs.len() - 1]);
            }
            costs.push(homeless);
            least = next_least.min(homeless);
        }
        least
    }

    /// Follows the cheapest of `journeys` back, and adds the plants and the stock that it takes.
    fn trace_back(&self, item: Item, links: &[usize], costs: &[f64], violations: &mut [f64]) {
        let (plants, stops) = (self.detours.instance.plants.len(), links.len() + 1);
        let cheapest = |period: usize, step: &dyn Fn(usize) -> f64| {
            let cost = |stop: &usize| costs[period * stops + stop] + step(*links.get(*stop).unwrap_or(&plants));
            (0..stops).min_by(|one, other| cost(one).total_cmp(&cost(other))).and_then(|stop| links.get(stop).copied())
        };
        let mut stop = cheapest(self.detours.instance.horizon, &|_| 0.0);
        for place @ (_, period) in self.detours.instance.periods().rev().map(|period| (item, period)) {
            let (prices, steps) = &self.steps[place];
            let before = cheapest(period.0, &|from| stop.map_or(0.0, |plant| steps[plant * (plants + 1) + from]));
            if let Some(plant) = std::mem::replace(&mut stop, before) {
                let (_, from_stock, older) = self.step(place, before, plant, *prices);
                violations[period.0 * plants + plant] += 1.0;
                violations[self.stock_price_at(place)] += from_stock;
                violations[self.stock_price_at(place) - 1] += older;
            }
        }
    }
}

impl Relaxation for Journeys<'_> {
    fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    fn evaluate(&mut self, fixings: &Fixings, prices: &[f64], violations: &mut [f64]) -> f64 {
        let (instance, plants, last) = (self.detours.instance, self.detours.instance.plants.len(), prices.len() - 1);
        self.work = 0.0;
        self.links.fill(0.0);
        violations.fill(-1.0);
        violations[last] = -self.budget;
        for place in self.terms.keys() {
            violations[self.stock_price_at(place)] = -self.terms[place].stock;
            self.price_steps(place, prices);
        }
        let (mut bound, mut costs) =
            (prices.iter().zip(&*violations).map(|(price, own)| price * own).sum::<f64>(), Vec::new());
        for item in instance.items.all() {
            let fixed = &fixings[item.0 * plants..][..plants];
            let keeps_fixings = |links: &[usize]| {
                fixed.iter().enumerate().all(|(plant, own)| own.is_none_or(|bought| bought == links.contains(&plant)))
            };
            let mut best = (f64::INFINITY, None);
            for set @ (links, cost) in self.link_sets[item].iter().filter(|(links, _)| keeps_fixings(links)) {
                let total = self.journeys(item, links, prices, &mut costs) + prices[last] * cost;
                best = if total < best.0 { (total, Some(set)) } else { best };
                self.work += WORK_A_STEP * (instance.horizon * (links.len() + 2).pow(2)) as f64;
            }
            let Some((links, cost)) = best.1 else { return f64::INFINITY };
            self.journeys(item, links, prices, &mut costs);
            self.trace_back(item, links, &costs, violations);
            links.iter().for_each(|plant| self.links[item.0 * plants + plant] = 1.0);
            (bound, violations[last]) = (bound + best.0, violations[last] + cost);
        }
        bound
    }

    fn decisions(&self) -> &[f64] {
        &self.links
    }

    fn work(&self) -> f64 {
        self.work + 1e-5
    }
}
