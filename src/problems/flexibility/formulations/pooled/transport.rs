//! Cuts that hold up the pooled model's detours: the period decomposition of transport.
//!
//! An item ships from the plant that it hosts, and each plant has one host, so a period's detours are nearly an assignment of
//! items to plants. Put a price on stock, and each customer pays the lesser of its detour and that price. For every plan
//!
//! ```text
//! a period's detours + its credits >= the cheapest assignment at those prices
//! ```
//!
//! Any prices give a valid cut. Each period searches for those whose cut the present solution violates most.

use super::credits::{Charges, Credit, Credited, earned};
use super::detours::Detours;
use super::horizon_cut::HorizonCut;
use super::{Linear, Pooled, add_column};
use crate::mip::{Formulation, Row};
use crate::problems::flexibility::instance::{Item, Period, Plant};
use crate::support::grid::Grid;

/// Steps of the search for one period's prices of stock, and how much shorter each is than the last.
const PRICE_STEPS: usize = 12;
const SHORTENING: f64 = 0.65;
/// The premiums tried, as parts of those that make all plants equally good.
const PREMIUM_LEVELS: [f64; 3] = [0.0, 0.6, 1.0];
/// Of a period's greatest detours, and of the gap that is left.
const LEAST_VIOLATION: f64 = 2e-4;
const LEAST_PART_OF_GAP: f64 = 0.002;
/// The latest cuts of a period, which are tried again before any search.
const KEPT_CUTS: usize = 8;
/// A new search needs credits that have changed by this many least violations.
const LEAST_CHANGE: f64 = 20.0;
const KEPT_HORIZON_CUTS: usize = 3;
const WORK_A_DETOUR: f64 = 2e-9;

/// The detours and the items' credits together are at least `least`.
struct PeriodCut {
    least: f64,
    credits: Vec<Credit>,
}

pub struct Transport<'a> {
    detours: &'a Detours<'a>,
    /// The columns count in this much money.
    unit: f64,
    by_period: Grid<Period, usize>,
    kept: Grid<Period, Vec<PeriodCut>>,
    /// The solution that the latest search was for.
    searched: Grid<Period, Vec<Credited<f64>>>,
    horizon_cuts: Vec<HorizonCut>,
    pub work: f64,
}

impl<'a> Transport<'a> {
    pub fn add(formulation: &mut Formulation, detours: &'a Detours<'a>) -> Self {
        let instance = detours.instance;
        let unit = instance.periods().map(|period| detours.most_in(period)).fold(1e-9, f64::max);
        let by_period = Grid::from_fn([instance.horizon], |_| add_column(formulation, "detours", 1.0, unit));
        Self {
            detours,
            work: 0.0,
            unit,
            kept: by_period.map(|_| Vec::new()),
            searched: by_period.map(|_| Vec::new()),
            by_period,
            horizon_cuts: Vec::new(),
        }
    }
}

impl Transport<'_> {
    pub fn cuts(&mut self, pooled: &Pooled<'_>, values: &[f64], gap: f64) -> Vec<Row> {
        let (mut rows, unit) = (Vec::new(), self.unit);
        let least_violation = LEAST_VIOLATION.max(LEAST_PART_OF_GAP * gap / unit);
        let amounts: Grid<Period, Vec<Credited<f64>>> = Grid::from_fn([pooled.pool.horizon], |period| {
            pooled.pool.items().map(|item| pooled.credited_amounts((item, period), values)).collect()
        });
        for (period, amounts) in amounts.iter() {
            let column = self.by_period[period];
            let violation = |cut: &PeriodCut| (cut.least - earned(&cut.credits, amounts)) / unit - values[column];
            // A search gains little where the credits are nearly those of the last one.
            let moved = |cut: &PeriodCut| {
                let changes = cut.credits.iter().zip(amounts.iter().zip(&self.searched[period]));
                changes.map(|(credit, (now, then))| credit.of_change(now, then)).sum::<f64>() / unit
            };
            let kept = &self.kept[period];
            let is_new = kept.last().is_none_or(|cut| moved(cut) > LEAST_CHANGE * least_violation);
            if is_new && kept.iter().all(|cut| violation(cut) <= least_violation) {
                self.searched[period].clone_from(amounts);
                let [items, plants, customers] = self.detours.instance.transport_cost.shape();
                self.work += WORK_A_DETOUR * (items * plants * (90 + 12 * plants) * customers) as f64;
                let best = pooled
                    .period_cuts(self.detours, period, amounts)
                    .into_iter()
                    .max_by(|one, other| violation(one).total_cmp(&violation(other)));
                let kept = &mut self.kept[period];
                kept.extend(best.filter(|cut| violation(cut) > least_violation));
                kept.drain(..kept.len().saturating_sub(KEPT_CUTS));
            }
            for cut in self.kept[period].iter().filter(|cut| violation(cut) > least_violation).rev().take(2) {
                let earned =
                    pooled.over_items(|item| pooled.credit_in_columns((item, period), &cut.credits[item.0], values));
                rows.push(Linear::of(column).plus(unit.recip(), &earned).at_least("transport", cut.least / unit));
            }
        }
        for cut in self.horizon_cuts.iter().rev().take(KEPT_HORIZON_CUTS) {
            let detours =
                Linear { constant: 0.0, terms: self.by_period.copied().map(|column| (column, 1.0)).collect() };
            let sum = detours.plus(unit.recip(), &cut.least_credits(pooled, &amounts, values));
            rows.extend(
                (sum.value(values) < cut.least / unit - least_violation)
                    .then(|| sum.at_least("transport", cut.least / unit)),
            );
        }
        rows
    }
}

impl Pooled<'_> {
    pub fn adopt(&mut self, cut: HorizonCut) {
        if let Some(transport) = &mut self.transport {
            transport.horizon_cuts.push(cut);
        }
    }

    /// Each moves towards the price at which its item's plant would leave just as many units to stock as there are.
    fn best_stock_prices(&self, detours: &Detours<'_>, period: Period, amounts: &[Credited<f64>]) -> Vec<f64> {
        let mut prices: Vec<f64> = detours.widest.copied().collect();
        let stock = |item: Item| amounts[item.0].stock - amounts[item.0].skipped * self.pool.demand[(item, period)];
        let (mut best, mut stride) = ((f64::NEG_INFINITY, prices.clone()), 0.5);
        for _ in (0..PRICE_STEPS).filter(|_| self.pool.items().any(|item| stock(item) > 1e-6)) {
            let (rents, paid) = detours.assign_plants(period, &prices);
            let (tried, mut value) = (prices.clone(), -rents.iter().sum::<f64>());
            for (item, (plant, paid)) in self.pool.items().zip(paid) {
                let (price, made) = (&mut prices[item.0], 1.0 - amounts[item.0].skipped);
                value += made * paid - *price * stock(item);
                let dearer = detours.orders((item, period), plant).filter(|(_, rate)| *rate > *price);
                if stock(item) > 1e-6 {
                    let direction = (made * dearer.map(|(demand, _)| demand).sum::<f64>() - stock(item)).signum();
                    *price = (*price + direction * stride * detours.widest[item]).max(0.0);
                }
            }
            stride *= SHORTENING;
            if value > best.0 {
                best = (value, tried);
            }
        }
        best.1
    }

    /// One set of the items' credits for each level of premiums.
    pub(super) fn credits(
        &self,
        detours: &Detours<'_>,
        period: Period,
        charges: &[Charges<'_>],
        amounts: &[Credited<f64>],
    ) -> Vec<Vec<Credit>> {
        let (rents, _) = detours.assign_plants(period, detours.widest.values());
        let time =
            self.pool.items().map(|item| self.nodes[(item, period)].demand).sum::<f64>() / self.pool.items as f64;
        let at_level = |level: f64| {
            let premiums: Vec<f64> = rents.iter().map(|rent| level * rent / time.max(0.1)).collect();
            self.pool
                .items()
                .map(|item| self.least_credit(detours, (item, period), &charges[item.0], &premiums, &amounts[item.0]))
                .collect()
        };
        PREMIUM_LEVELS.map(at_level).into()
    }

    fn period_cuts(&self, detours: &Detours<'_>, period: Period, amounts: &[Credited<f64>]) -> Vec<PeriodCut> {
        let plants = self.pool.plants;
        let prices = self.best_stock_prices(detours, period, amounts);
        let (rents, paid) = detours.assign_plants(period, &prices);
        let charge = |((_, paid), stock): (&(Plant, f64), f64)| Charges {
            stock,
            on_plant: vec![*paid; plants],
            homeless: *paid,
            rents: &rents,
        };
        let charges: Vec<Charges<'_>> = paid.iter().zip(prices).map(charge).collect();
        let least = paid.iter().map(|(_, paid)| paid).sum::<f64>() - rents.iter().sum::<f64>();
        self.credits(detours, period, &charges, amounts)
            .into_iter()
            .map(|credits| PeriodCut { least, credits })
            .collect()
    }
}
