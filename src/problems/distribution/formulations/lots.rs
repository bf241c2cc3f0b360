//! A small model that chooses every setup at once, for what another solution takes out of production.
//!
//! With shipments and sales as they are, only lot sizing within the order limits is left. Each family
//! counts as one item, in the facility-location form. The model leaves plans out, so it proves nothing.

use super::{Built, Flow};
use crate::mip::{Formulation, LpSolution, Model, Row, column};
use crate::problems::distribution::instance::{Centre, Family, Group, Instance, OrderRule, Period, Sku};
use crate::support::grid::{Grid, Key, keys};
use good_lp::{Expression, Variable, constraint, variable};
use std::collections::BTreeMap;

/// A lot serves at most this many periods, which keeps the size linear in the horizon.
const LONGEST_COVER: usize = 16;
/// From this many periods ahead a lot's shares need its setup only together: few lots last so long.
const USUAL_COVER: usize = 7;

type Setups = BTreeMap<(Centre, Family, Period), Variable>;

#[derive(Clone)]
pub struct Lots {
    pub model: Model,
    setups: Setups,
    /// Each binary here, and the column of the same decision in the whole model.
    decisions: Vec<(usize, usize)>,
}

struct Builder<'a> {
    instance: &'a Instance,
    flow: &'a Flow,
    formulation: Formulation,
    orders: Grid<(Centre, Period), Expression>,
    setups: Setups,
    decisions: Vec<(usize, usize)>,
}

impl Lots {
    /// `solution` is one of `built`. Its other costs are the constant here, so that gaps are the instance's.
    pub fn build(instance: &Instance, built: &Built, solution: &LpSolution) -> Self {
        let (flow, values) = (&built.flow, &solution.values);
        let stocks = flow.stock.iter().filter(|(key, _)| instance.centre[key.1].produces).map(|(_, stock)| stock);
        let own = flow.make.values().iter().chain(flow.setup.values()).flatten().chain(stocks).map(|own| column(*own));
        let rest = solution.objective - own.map(|own| built.model.columns[own].cost * values[own]).sum::<f64>();
        let slots = [instance.centres.len(), instance.periods];
        let mut builder = Builder {
            instance,
            flow,
            formulation: Formulation::default(),
            orders: Grid::filled(slots, Expression::default()),
            setups: Setups::new(),
            decisions: Vec::new(),
        };
        let mut members = Grid::<Family, Vec<Sku>>::filled([instance.families.len()], Vec::new());
        instance.sku.iter().for_each(|(sku, data)| members[data.family].push(sku));
        for centre in instance.centres.all().filter(|centre| instance.centre[*centre].produces) {
            members.iter().for_each(|(family, skus)| builder.add_family(centre, family, skus, values));
        }
        keys(slots).for_each(|slot| builder.limit_order(slot));
        Self { model: builder.formulation.minimise(rest), setups: builder.setups, decisions: builder.decisions }
    }

    /// The same with each group's families set up in the same periods, if any group has several.
    pub fn in_step(&self, instance: &Instance) -> Option<Self> {
        let groups: BTreeMap<Family, Group> =
            instance.sku.values().iter().filter_map(|sku| Some((sku.family, sku.group?))).collect();
        let (mut tied, mut leaders) = (self.clone(), BTreeMap::new());
        for (&key @ (centre, family, period), &setup) in &self.setups {
            let Some(group) = groups.get(&family) else { continue };
            let leader = *leaders.entry((centre, group, period)).or_insert(setup);
            if leader != setup {
                tied.model.rows.push(Row::lowered("in_step", key, &constraint!(setup == leader)));
            }
        }
        (tied.model.rows.len() > self.model.rows.len()).then_some(tied)
    }

    /// Every setup and order that `values` of the whole model has any part of.
    pub fn start(&self, values: &[f64]) -> Vec<f64> {
        let mut start = vec![0.0; self.model.columns.len()];
        self.decisions.iter().for_each(|(own, whole)| start[*own] = f64::from(values[*whole] > 0.0));
        start
    }

    /// The whole model's setups and orders, by column, as a solution here has them.
    pub fn decisions(&self, solution: &[f64]) -> impl Iterator<Item = (usize, f64)> {
        self.decisions.iter().map(|(own, whole)| (*whole, solution[*own].round()))
    }
}

impl Builder<'_> {
    fn decision<K: Key>(&mut self, family: &'static str, key: K, whole: Variable) -> Variable {
        let own = self.formulation.variable(family, key, variable().binary());
        self.decisions.push((column(own), column(whole)));
        own
    }

    /// What each period needs of the centre's own production, which is used last.
    fn requirements(&self, sku: Sku, centre: Centre, values: &[f64]) -> Vec<f64> {
        let (mut made, mut needed) = (0.0, 0.0);
        let require = |period| {
            made += self.flow.make[(sku, centre, period)].map_or(0.0, |make| values[column(make)]);
            let more = made - values[column(self.flow.stock[(sku, centre, period)])] - needed;
            let more = if more > 1e-9 * made { more } else { 0.0 };
            needed += more;
            more
        };
        self.instance.horizon().map(require).collect()
    }

    fn add_family(&mut self, centre: Centre, family: Family, skus: &[Sku], values: &[f64]) {
        let instance = self.instance;
        let needs: Vec<Vec<f64>> = skus.iter().map(|sku| self.requirements(*sku, centre, values)).collect();
        let total =
            |due: usize, rates: &[f64]| needs.iter().zip(rates).map(|(need, rate)| need[due] * rate).sum::<f64>();
        let units: Vec<f64> = (0..instance.periods).map(|due| needs.iter().map(|need| need[due]).sum()).collect();
        let mut served = vec![Expression::default(); instance.periods];
        for period in instance.horizon() {
            let key = (centre, family, period);
            let Some(whole) = self.flow.setup[key] else { continue };
            let setup = self.decision("setup", key, whole);
            self.formulation.charge(setup, instance.centre[centre].setup_cost[period.0]);
            self.setups.insert(key, setup);
            let mut rates: Vec<f64> = skus.iter().map(|sku| instance.unit_cost(*sku, centre, period)).collect();
            let mut distant = Vec::new();
            for (ahead, due) in (period.0..instance.periods).enumerate() {
                if ahead < LONGEST_COVER && units[due] > 0.0 {
                    let key = (centre, family, period, due);
                    let share = self.formulation.variable("share", key, variable().min(0));
                    self.formulation.charge(share, total(due, &rates));
                    self.orders[(centre, period)].add_mul(units[due], share);
                    served[due] += share;
                    if ahead < USUAL_COVER {
                        self.formulation.add("share_setup", key, constraint!(share <= setup));
                    } else {
                        distant.push(share);
                    }
                }
                for (rate, sku) in rates.iter_mut().zip(skus) {
                    *rate += instance.holding_cost(*sku, centre, Period(due));
                }
            }
            if !distant.is_empty() {
                let most = distant.len() as f64 * setup;
                self.formulation.add("distant_setup", key, distant.iter().sum::<Expression>().leq(most));
            }
            // The cheapest SKU fills a minimum order, and stays in stock to the end.
            let least = instance.centre[centre].minimum_order[period.0];
            if least > 0.0 {
                let filler = self.formulation.variable("filler", key, variable().min(0));
                self.formulation.charge(filler, least * rates.into_iter().fold(f64::INFINITY, f64::min));
                self.formulation.add("filler_setup", key, constraint!(filler <= setup));
                self.orders[(centre, period)].add_mul(least, filler);
            }
        }
        for (due, served) in served.into_iter().enumerate().filter(|(due, _)| units[*due] > 0.0) {
            let prices: Vec<f64> = skus.iter().map(|sku| instance.discounted_price(*sku, Period(due))).collect();
            let lost = self.formulation.variable("lost", (centre, family, due), variable().min(0));
            self.formulation.charge(lost, total(due, &prices));
            self.formulation.add("requirement", (centre, family, due), constraint!(served + lost == 1));
        }
    }

    /// The rows have the names of the whole model's, so that their prices carry over.
    fn limit_order(&mut self, slot @ (centre, period): (Centre, Period)) {
        let keys = self.instance.families.all().map(|family| (centre, family, period));
        let setups: Setups = keys.filter_map(|key| Some((key, *self.setups.get(&key)?))).collect();
        let order = std::mem::take(&mut self.orders[slot]);
        if setups.is_empty() {
            return;
        }
        let data = &self.instance.centre[centre];
        let (least, most) = (data.minimum_order[period.0], data.maximum_order[period.0]);
        let ordering = self.flow.ordering[slot].map(|whole| self.decision("ordering", slot, whole));
        let active = ordering.map_or(Expression::from(1.0), Expression::from);
        if least > 0.0 && (ordering.is_some() || self.instance.order_rule == OrderRule::Always) {
            self.formulation.add("minimum_order", slot, constraint!(order.clone() >= least * active.clone()));
            self.formulation.add("some_setup", slot, setups.values().sum::<Expression>().geq(active.clone()));
        }
        if most.is_finite() {
            self.formulation.add("maximum_order", slot, constraint!(order <= most * active));
        }
        for (key, setup) in setups {
            if let Some(ordering) = ordering {
                self.formulation.add("setup_ordering", key, constraint!(setup <= ordering));
            }
        }
    }
}
