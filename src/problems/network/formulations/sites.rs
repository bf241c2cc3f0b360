//! What happens at a node: sections 3.2 to 3.5.

use super::{Builder, ByPlace};
use crate::problems::network::instance::{Level, Penalty, Period, Product, Rule, Site};
use crate::support::grid::{Grid, Key};
use good_lp::{Variable, constraint, variable};
use std::collections::BTreeMap;

/// The names of a quantity, of its target's row, and of its misses below and above.
type Families = [&'static str; 4];

const STOCK: Families = ["stock", "stock_target", "stock_below", "stock_above"];
const PRODUCTION: Families = ["produce", "production_target", "production_below", "production_above"];
const CONSUMPTION: Families = ["consume", "consumption_target", "consumption_below", "consumption_above"];
const TRANSFORMATION: Families = ["transform", "rule_target", "rule_below", "rule_above"];

impl Builder<'_> {
    /// (3) and (4): shortage and excess.
    pub(super) fn imbalances(&mut self) -> (ByPlace, ByPlace) {
        let mut slack = |family, penalty: f64, sign: f64| {
            Grid::from_fn(self.net.shape(), |key| {
                penalty.is_finite().then(|| {
                    let slack = self.formulation.variable(family, key, variable().min(0));
                    self.formulation.charge(slack, penalty);
                    self.net[key].add_mul(sign, slack);
                    slack
                })
            })
        };
        let penalties = &self.instance.penalties;
        (slack("shortage", penalties[Penalty::Shortage], 1.0), slack("excess", penalties[Penalty::Excess], -1.0))
    }

    /// (5) to (8): stock, with its limits and target.
    pub(super) fn stocks(&mut self) -> ByPlace {
        let (instance, mut stocks) = (self.instance, ByPlace::filled(self.net.shape(), None));
        for (&(site, product), stock) in &instance.stocks {
            self.net[(site, product, Period(0))] += stock.initial;
            for key @ (.., period) in instance.horizon().map(|period| (site, product, period)) {
                let held = self.level(STOCK, key, &stock.level, period, instance.stock_penalties(site));
                self.formulation.charge(held, stock.level.cost[period.0]);
                self.net[key] -= held;
                if period.0 + 1 < instance.periods {
                    self.net[(site, product, Period(period.0 + 1))] += held;
                }
                stocks[key] = Some(held);
            }
        }
        stocks
    }

    /// (9) to (11): the adjustable parts of production and consumption.
    pub(super) fn adjustments(&mut self) -> (ByPlace, ByPlace) {
        let (instance, penalty) = (self.instance, self.instance.penalties[Penalty::AdjustmentTarget]);
        let mut adjust = |families, levels: &BTreeMap<(Site, Product), Level>, sign: f64| {
            Grid::from_fn(self.net.shape(), |key @ (site, product, period): (Site, Product, Period)| {
                let level = levels.get(&(site, product))?;
                let extra = self.level(families, key, level, period, (penalty, penalty));
                self.formulation.charge(extra, level.cost[period.0]);
                self.net[key].add_mul(sign, extra);
                Some(extra)
            })
        };
        (
            adjust(PRODUCTION, &instance.adjustable_production, 1.0),
            adjust(CONSUMPTION, &instance.adjustable_consumption, -1.0),
        )
    }

    /// (12) to (14): substitution, degradation and blending, each at its own node.
    pub(super) fn transformations(&mut self) -> Grid<(Rule, Period), Variable> {
        let (instance, penalty) = (self.instance, self.instance.penalties[Penalty::TransformationTarget]);
        Grid::from_fn([instance.rules.len(), instance.periods], |key @ (rule, period): (Rule, Period)| {
            let data = &instance.rule[rule];
            let made = self.level(TRANSFORMATION, key, &data.level, period, (penalty, penalty));
            self.formulation.charge(made, instance.penalties[Penalty::Transformation] * data.level.cost[period.0]);
            self.net[(data.site, data.product, period)] += made;
            for (input, share) in &data.inputs {
                self.net[(data.site, *input, period)].add_mul(-share[period.0], made);
            }
            made
        })
    }

    /// (8), (11) and (14): a quantity within its limits, whose misses of a target are charged as
    /// shares of it. One equation serves for the source's two inequalities.
    fn level(
        &mut self,
        families: Families,
        key: impl Key,
        level: &Level,
        period: Period,
        penalties: (f64, f64),
    ) -> Variable {
        let [name, row, below, above] = families;
        let limits = variable().min(level.minimum[period.0]).max(level.maximum[period.0]);
        let (quantity, target) = (self.formulation.variable(name, key, limits), level.target[period.0]);
        if target > 0.0 {
            let [below, above] = [(below, penalties.0), (above, penalties.1)].map(|(family, penalty)| {
                let miss = self.formulation.variable(family, key, variable().min(0));
                self.formulation.charge(miss, penalty / target);
                miss
            });
            self.formulation.add(row, key, constraint!(quantity + below - above == target));
        }
        quantity
    }
}
