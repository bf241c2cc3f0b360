//! Cuts from the time that a resource has to spare.
//!
//! A component that skips its next setups must have made their requirements ahead, and so must its inputs. All of that
//! fits into the time that the net requirements have left spare. This is a knapsack over the skipped setups, of which
//! the relaxation skips just the parts that fit. Rounding it gives cuts that a solver needs many slow rounds to come near.

use super::ladders::{Ladders, Rung};
use crate::mip::{Row, column};
use crate::problems::multistage::formulations::{ByStep, Formulated, Setting};
use crate::problems::multistage::instance::Component;
use good_lp::{Expression, Variable};
use std::collections::BTreeMap;

/// The periods before a slot's that a knapsack spans. One that starts after the first must allow for the stock by then.
const SPANS: [usize; 3] = [0, 1, usize::MAX];
const MOST_SKIPS: usize = 6;
const TRACE: f64 = 1e-6;

/// A component at the end of a step.
type Cell = (Component, usize);

/// The time of a resource in some periods in a row, up to a slot's.
#[derive(Default)]
struct Span {
    spare: f64,
    /// The time that each unit takes which these have made ahead by the end.
    users: Vec<(Cell, f64)>,
    setups: Vec<(Variable, f64)>,
    /// Overtime, and the time that stock from before saves. It is not negative.
    extra: Expression,
}

pub struct Skips<'s> {
    setting: &'s Setting,
    formulated: &'s Formulated,
    values: &'s [f64],
    /// For each cell, what skipping the next setups makes ahead, and how far the relaxation skips them.
    ladders: ByStep<Vec<Rung>>,
}

impl<'s> Skips<'s> {
    pub fn new(setting: &'s Setting, formulated: &'s Formulated, values: &'s [f64]) -> Self {
        let ladder = |component: Component, step: usize| {
            let (mut rung, mut rungs) = (Rung { height: 0.0, taken: 1.0 }, Vec::new());
            for later in (step + 1..setting.window.steps).take(MOST_SKIPS) {
                rung.height += setting.requirements.net[component][later];
                rung.taken -= values[column(formulated.setup[component][later])];
                rungs.extend((rung.taken > TRACE).then_some(rung));
            }
            rungs
        };
        Self { setting, formulated, values, ladders: setting.window.by_step(ladder) }
    }

    pub fn violated(&self) -> Vec<Row> {
        let (window, mut cuts) = (&self.setting.window, Vec::new());
        // Where a component and its successors skip alike, theirs are the larger pieces and its own the surer.
        let choices = [TRACE, -TRACE].map(|favour| self.follows_successors(favour));
        for slot in 0..window.slots.len() {
            let mut spans = SPANS.map(|span| span.min(slot / window.resources)).to_vec();
            spans.dedup();
            for span in spans.into_iter().map(|earlier| self.span(slot, earlier)) {
                let mut causes: Vec<_> = choices.iter().map(|follows| self.causes(&span, follows)).collect();
                causes.dedup();
                cuts.extend(causes.iter().filter_map(|causes| self.cut(slot, &span, causes)));
            }
        }
        cuts
    }

    /// Whether each cell's successors, by their skipped setups, force more of its stock than its own do.
    fn follows_successors(&self, favour: f64) -> ByStep<bool> {
        let Setting { window, requirements, .. } = self.setting;
        let (mut forced, mut follows) = (window.filled(0.0), window.filled(false));
        for &component in &window.order {
            // Opening stock may meet what the successors make ahead.
            let mut is_stock_used = window.items[component].stock == 0.0;
            for step in 0..window.steps {
                is_stock_used |= requirements.net[component][step] > 0.0;
                let (mut own, mut below) = (0.0, 0.0);
                for rung in &self.ladders[component][step] {
                    (own, below) = (own + rung.taken * (rung.height - below), rung.height);
                }
                let theirs: f64 =
                    window.feeds(component, step).map(|(other, at, units)| units * forced[other][at]).sum();
                follows[component][step] = is_stock_used && theirs > own * (1.0 - favour);
                forced[component][step] = if follows[component][step] { theirs } else { own };
            }
        }
        follows
    }

    /// The slot, and as many of its resource's periods before it as `earlier` says.
    fn span(&self, slot: usize, earlier: usize) -> Span {
        let (Setting { window, requirements, echelon }, mut span) = (self.setting, Span::default());
        for own in (0..=earlier).map(|back| slot - back * window.resources) {
            span.spare += window.slots[own].free;
            span.extra += self.formulated.overtime[own].into_iter().sum::<Expression>();
        }
        for (component, item) in window.items.iter() {
            let last = (slot / window.resources).checked_sub(item.offset).filter(|step| *step < window.steps);
            let usage = last.and_then(|last| item.loads[last].iter().position(|load| load.slot == slot));
            let Some((last, usage)) = last.zip(usage) else { continue };
            let (first, load) = (last.saturating_sub(earlier), |step: usize| &item.loads[step][usage]);
            let unit_time = (first..=last).map(|step| load(step).unit).fold(f64::INFINITY, f64::min);
            span.spare -= unit_time * requirements.net[component][first..=last].iter().sum::<f64>();
            span.users.push(((component, last), unit_time));
            span.setups.extend((first..=last).map(|step| (self.formulated.setup[component][step], load(step).setup)));
            if let Some(before) = first.checked_sub(1) {
                let least = echelon.least_stock(requirements, component, before);
                span.extra += unit_time * (self.formulated.stock[component][before] - least);
            }
        }
        span.setups.retain(|(setup, time)| *time > 0.0 && self.values[column(*setup)] > TRACE);
        span
    }

    /// The cells whose skipped setups force the users' stock, each with the span's time that one of its units stands for.
    fn causes(&self, span: &Span, follows: &ByStep<bool>) -> BTreeMap<Cell, f64> {
        let (mut causes, mut level) = (BTreeMap::new(), BTreeMap::from_iter(span.users.iter().copied()));
        while !level.is_empty() {
            for (cell @ (component, step), time) in std::mem::take(&mut level) {
                if follows[component][step] {
                    for (successor, step, units) in self.setting.window.feeds(component, step) {
                        *level.entry((successor, step)).or_default() += time * units;
                    }
                } else if !self.ladders[component][step].is_empty() {
                    *causes.entry(cell).or_default() += time;
                }
            }
        }
        causes
    }

    fn cut(&self, slot: usize, span: &Span, causes: &BTreeMap<Cell, f64>) -> Option<Row> {
        let of_cause = |((component, step), time): (&Cell, &f64)| {
            self.ladders[*component][*step].iter().map(|rung| Rung { height: time * rung.height, ..*rung }).collect()
        };
        let of_setup =
            |(setup, time): &(Variable, f64)| vec![Rung { height: *time, taken: self.values[column(*setup)] }];
        let ladders = causes.iter().map(of_cause).chain(span.setups.iter().map(of_setup)).collect();
        let extra = Row::lowered("extra", (), &span.extra.clone().leq(0));
        let rounded =
            Ladders { ladders, room: span.spare, extra: extra.activity(self.values) - extra.upper }.rounded()?;
        let (of_causes, of_setups) = rounded.rises.split_at(causes.len());
        let mut used: Expression = span.setups.iter().zip(of_setups).map(|((setup, _), rise)| rise[0] * *setup).sum();
        for ((component, step), rises) in causes.keys().zip(of_causes) {
            // 1 where every setup so far is skipped, and otherwise 0 or less.
            let mut skipped = Expression::from(1);
            for (rise, setup) in rises.iter().zip(&self.formulated.setup[*component][step + 1..]) {
                skipped -= *setup;
                used.add_mul(*rise, &skipped);
            }
        }
        let room = rounded.room + rounded.of_extra * span.extra.clone();
        Some(Row::lowered("skipped_setups", self.setting.window.slots[slot].key, &used.leq(room)))
    }
}
