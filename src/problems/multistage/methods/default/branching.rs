//! Best-first branch-and-bound over the multi-commodity relaxation. The solver settles the nodes that are too
//! close to the best plan for an approximate ascent to tell, which makes the search exact.

use super::Run;
use super::commodities::Commodities;
use super::fixing::Restrictions;
use super::volume::{Ascent, Effort};
use crate::algorithms::open_nodes::OpenNodes;
use crate::mip::Termination;
use crate::planning::MethodError;
use crate::problems::multistage::formulations::window::{ByStep, Fixings, Window};
use crate::problems::multistage::instance::Component;
use crate::problems::multistage::methods::linear::Linear;
use std::rc::Rc;

const AT_A_NODE: Effort = Effort { iterations: 80, blend: 0.05, patience: 5 };
/// A child's first steps aim at this share of its parent's gap.
const FIRST_STRIDE: f64 = 0.03;
/// Nodes within this share of the best plan's cost go to the solver.
const TOO_CLOSE: f64 = 1e-4;
/// A node whose setups are all this near to whole is rounded into a plan.
const NEARLY_WHOLE: f64 = 0.25;
/// How much observed change a setup's prior estimate is worth.
const PRIOR: f64 = 0.3;
/// Memory for open nodes' prices. Beyond it, a child starts from its parent's.
const MOST_MIB: u64 = 256;

struct Node {
    fixings: Fixings,
    setups: ByStep,
    ascent: Rc<Ascent>,
}

/// Rises of the bound, and the changes of a setup that caused them.
#[derive(Clone, Copy, Default)]
struct Tally {
    rise: f64,
    change: f64,
}

pub struct Branching<'a> {
    window: &'a Window,
    relaxation: Commodities<'a>,
    open: OpenNodes<Node>,
    /// The least bound of the nodes that the solver has dealt with.
    settled: f64,
    nodes: u64,
    most_ascents: usize,
    /// A setup's cost with its share of its inputs' setups: the prior estimate of what fixing it changes.
    stakes: ByStep,
    /// For fixing each setup off and on, and for all setups in proportion to their stakes.
    tallies: ByStep<[Tally; 2]>,
    overall: Tally,
}

impl<'a> Branching<'a> {
    pub fn new(search: &Run<'_>, window: &'a Window, relaxation: Commodities<'a>, root: Ascent) -> Self {
        let mib = search.limits.memory_mib.map_or(MOST_MIB, |limit| MOST_MIB.min(limit / 4));
        let most_ascents = (mib << 20) as usize / root.bytes();
        let mut open = OpenNodes::default();
        open.push(
            root.bound,
            Node { fixings: window.filled(None), setups: root.setups.clone(), ascent: Rc::new(root) },
        );
        Self {
            window,
            relaxation,
            open,
            settled: f64::INFINITY,
            nodes: 0,
            most_ascents,
            stakes: stakes(window),
            tallies: window.filled(Default::default()),
            overall: Tally { rise: 1e-9, change: 1e-9 },
        }
    }

    pub fn is_done(&self, search: &Run<'_>) -> bool {
        self.open.least_bound().is_none() || search.limits.nodes.is_some_and(|most| self.nodes >= most)
    }

    /// Bounds about `nodes` more nodes. It needs a plan to measure them against.
    pub fn explore(
        &mut self,
        search: &mut Run<'_>,
        linear: &mut Linear<'_>,
        restrictions: &Restrictions<'_>,
        nodes: u64,
    ) -> Result<(), MethodError> {
        let first = self.nodes;
        while self.nodes < first + nodes && !self.is_done(search) && !search.finished() {
            let Some(cost) = search.objective() else { break };
            let Some((bound, node)) = self.open.pop().filter(|(bound, _)| *bound < cost) else {
                self.open = OpenNodes::default();
                search.prove(cost.min(self.settled));
                break;
            };
            match self.choose(&node).filter(|_| bound < cost * (1.0 - TOO_CLOSE)) {
                Some(cell) => self.branch(search, linear, (bound, &node), cell)?,
                None => {
                    let outcome = restrictions.solve(search, &node.fixings, None, search.limits.nodes)?;
                    if outcome.termination != Termination::Infeasible {
                        self.settled = self.settled.min(outcome.bound.map_or(bound, |solved| solved.max(bound)));
                    }
                    self.nodes += 1;
                }
            }
            search.prove(self.open.least_bound().into_iter().chain(search.objective()).fold(self.settled, f64::min));
        }
        search.count_nodes(self.nodes - first);
        Ok(())
    }

    /// The free setup whose two children promise the largest product of rises.
    fn choose(&self, node: &Node) -> Option<(Component, usize)> {
        let score = |(component, step): (Component, usize)| {
            let prior = self.stakes[component][step] * self.overall.rise / self.overall.change;
            let [off, on] =
                self.tallies[component][step].map(|tally| (tally.rise + PRIOR * prior) / (tally.change + PRIOR));
            let level = node.setups[component][step];
            (off * level).max(1e-9) * (on * (1.0 - level)).max(1e-9)
        };
        let free = self.window.cells().filter(|(component, step)| node.fixings[*component][*step].is_none());
        free.map(|cell| (score(cell), cell)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cell)| cell)
    }

    fn branch(
        &mut self,
        search: &mut Run<'_>,
        linear: &mut Linear<'_>,
        (bound, parent): (f64, &Node),
        (component, step): (Component, usize),
    ) -> Result<(), MethodError> {
        let level = |component: Component, step: usize| {
            parent.fixings[component][step].map_or(parent.setups[component][step], f64::from)
        };
        if self.window.cells().all(|(component, step)| (level(component, step) - 0.5).abs() >= 0.5 - NEARLY_WHOLE) {
            linear.offer_setups(search, |component, step| level(component, step) > 0.5)?;
        }
        let cost = search.objective().unwrap_or(f64::INFINITY);
        for setup in [true, false] {
            let (mut fixings, mut ascent) = (parent.fixings.clone(), Ascent::clone(&parent.ascent));
            fixings[component][step] = Some(setup);
            ascent.aim(FIRST_STRIDE * (cost - bound).max(0.0));
            ascent.climb(search, &mut self.relaxation, &fixings, AT_A_NODE, cost);
            self.nodes += 1;
            let (rise, change) =
                ((ascent.bound.min(cost) - bound).max(0.0), (f64::from(setup) - level(component, step)).abs());
            let tally = &mut self.tallies[component][step][usize::from(setup)];
            *tally = Tally { rise: tally.rise + rise, change: tally.change + change };
            self.overall.rise += rise;
            self.overall.change += change * self.stakes[component][step];
            if ascent.bound < cost {
                self.relaxation.fix_by_reduced_cost(&mut fixings, cost - ascent.bound);
                let (bound, setups) = (ascent.bound.max(bound), ascent.setups.clone());
                let ascent =
                    if self.open.len() < self.most_ascents { Rc::new(ascent) } else { Rc::clone(&parent.ascent) };
                self.open.push(bound, Node { fixings, setups, ascent });
            }
        }
        Ok(())
    }
}

fn stakes(window: &Window) -> ByStep {
    let mut stakes = window.items.map(|item| item.setup_cost.clone());
    for &component in window.order.iter().rev() {
        let successors = &window.items[component].successors;
        let share = stakes[component].iter().sum::<f64>() / (window.steps * successors.len().max(1)) as f64;
        for link in successors {
            stakes[link.other].iter_mut().for_each(|stake| *stake += share);
        }
    }
    stakes
}
