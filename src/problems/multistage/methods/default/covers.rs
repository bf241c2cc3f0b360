//! Cuts that make the echelon model at least as strong as the facility-location one, at a third of its size.
//!
//! What a component has made ahead before a step covers each later requirement, but for the part that later lots can
//! make. Such a lot needs a setup of its own, and then one of the successor that uses it. So a cut may count the
//! component's setups up to some step, and its successors' from there on.

use crate::mip::{Row, column};
use crate::problems::multistage::formulations::{ByStep, Formulated, Setting};
use crate::problems::multistage::instance::Component;
use good_lp::{Expression, constraint};
use std::collections::BTreeMap;

/// A cut must be violated by this share of the requirements that it covers.
const LEAST_VIOLATION: f64 = 1e-4;
/// The successors' setups make longer rows, so they count only where they allow this share less.
const LEAST_GAIN: f64 = 1e-3;

/// The most of a requirement that the relaxation's setups let be made from some step on.
#[derive(Clone, Copy)]
struct Reach {
    units: f64,
    by_successors: bool,
}

pub struct Covers<'s> {
    setting: &'s Setting,
    formulated: &'s Formulated,
    values: &'s [f64],
    /// For each requirement: from its own step, from the one before, and so on while that is less than all of it.
    reaches: ByStep<Vec<Reach>>,
}

impl<'s> Covers<'s> {
    pub fn new(setting: &'s Setting, formulated: &'s Formulated, values: &'s [f64], across_levels: bool) -> Self {
        let window = &setting.window;
        let mut covers = Self { setting, formulated, values, reaches: window.by_step(|_, _| Vec::new()) };
        for &component in &window.order {
            for due in 0..window.steps {
                covers.reaches[component][due] = covers.reaches_of(component, due, across_levels);
            }
        }
        covers
    }

    fn reach(&self, component: Component, first: usize, due: usize) -> Option<Reach> {
        self.reaches[component][due].get(due - first).copied()
    }

    /// The requirements that a component's feeds, each with the first step that a lot from `first` on can reach.
    fn fed(&self, component: Component, first: usize, due: usize) -> impl Iterator<Item = (Target, f64)> {
        let feeds = self.setting.window.feeds(component, due);
        feeds.map(move |(successor, its_due, units)| ((successor, its_due.saturating_sub(due - first), its_due), units))
    }

    /// It needs those of the component's successors.
    fn reaches_of(&self, component: Component, due: usize, across_levels: bool) -> Vec<Reach> {
        let (net, item) = (&self.setting.requirements.net, &self.setting.window.items[component]);
        let (mut reaches, mut units, mut setups) = (Vec::new(), 0.0, 0.0);
        for first in (0..=due).rev() {
            let setup = self.values[column(self.formulated.setup[component][first])];
            (units, setups) = (units + net[component][due] * setup, setups + setup);
            let of_successor = |((successor, first, due), each): (Target, f64)| {
                each * self.reach(successor, first, due).map_or(net[successor][due], |reach| reach.units)
            };
            let theirs = item.demand[due] * setups + self.fed(component, first, due).map(of_successor).sum::<f64>();
            // Opening stock blurs which of the successors' requirements a net one stands for.
            let by_successors = across_levels && item.stock == 0.0 && theirs < units - LEAST_GAIN * net[component][due];
            units = if by_successors { theirs } else { units };
            if units >= net[component][due] {
                break;
            }
            reaches.push(Reach { units, by_successors });
        }
        reaches
    }

    /// For each component and step, the most violated of the cuts that start there.
    pub fn violated(&self) -> Vec<Row> {
        self.setting.window.cells().filter_map(|(component, first)| self.cut(component, first)).collect()
    }

    fn cut(&self, component: Component, first: usize) -> Option<Row> {
        let Setting { window, requirements, echelon } = self.setting;
        let stock = first.checked_sub(1).map(|before| self.formulated.stock[component][before]);
        let least = first.checked_sub(1).map_or(0.0, |before| echelon.least_stock(requirements, component, before));
        let dues = || (first..window.steps).filter_map(|due| Some((due, self.reach(component, first, due)?.units)));
        let needed: f64 = dues().map(|(due, _)| requirements.net[component][due]).sum();
        let ahead = stock.map_or(0.0, |stock| self.values[column(stock)]) - least;
        let uncovered = needed - ahead - dues().map(|(_, units)| units).sum::<f64>();
        (uncovered > LEAST_VIOLATION * needed.max(1.0)).then(|| {
            let made = self.made(dues().map(|(due, _)| ((component, first, due), 1.0)).collect());
            let cover = made + stock.into_iter().sum::<Expression>();
            Row::lowered("cover", (component, first), &constraint!(cover >= least + needed))
        })
    }

    /// The reaches of these targets, each so many times, in terms of the setups.
    fn made(&self, mut targets: BTreeMap<Target, f64>) -> Expression {
        let mut made = Expression::default();
        while !targets.is_empty() {
            for ((component, first, due), times) in std::mem::take(&mut targets) {
                let setups = &self.formulated.setup[component];
                let net = self.setting.requirements.net[component][due];
                let Some(reach) = self.reach(component, first, due) else {
                    made += times * net;
                    continue;
                };
                if reach.by_successors {
                    let demand = self.setting.window.items[component].demand[due];
                    setups[first..=due].iter().for_each(|setup| made.add_mul(times * demand, setup));
                    for (target, units) in self.fed(component, first, due) {
                        *targets.entry(target).or_default() += times * units;
                    }
                } else {
                    made.add_mul(times * net, setups[first]);
                    if first < due {
                        *targets.entry((component, first + 1, due)).or_default() += times;
                    }
                }
            }
        }
        made
    }
}

/// A component, the first step whose lot counts, and the step of the requirement.
type Target = (Component, usize, usize);
