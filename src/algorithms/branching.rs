//! Best-first branch-and-bound over a Lagrangian relaxation. The problem settles the nodes that are too close to the
//! best plan for an approximate ascent to tell, which makes the search exact.

use super::open_nodes::OpenNodes;
use super::portfolio::Turn;
use super::volume::{Ascent, Effort, Fixings, Relaxation};
use crate::planning::{MethodError, Problem, Search};
use std::rc::Rc;

const AT_A_NODE: Effort = Effort { iterations: 80, blend: 0.035, patience: 5 };
const NODES_A_TURN: u64 = 10;
/// A child's first steps aim at this share of its parent's gap.
const FIRST_STRIDE: f64 = 0.015;
/// Nodes within this share of the best plan's cost are settled by the problem.
const TOO_CLOSE: f64 = 1e-4;
/// A node whose decisions are all this near to whole is rounded into a plan.
const NEARLY_WHOLE: f64 = 0.25;
/// How much observed change a decision's prior estimate is worth.
const PRIOR: f64 = 0.3;
/// Memory for open nodes' prices. Beyond it, a child starts from its parent's.
const MOST_MIB: u64 = 256;

/// What the tree leaves to its problem.
pub trait Leaves<P: Problem> {
    /// Offers the best plan with these decisions, if there is one.
    fn round(&mut self, search: &mut Search<'_, P>, decisions: &[bool]) -> Result<(), MethodError>;

    /// A bound on the plans that keep to the fixings, which is infinite if there are none.
    fn settle(&mut self, search: &mut Search<'_, P>, fixings: &Fixings) -> Result<f64, MethodError>;
}

struct Node {
    fixings: Vec<Option<bool>>,
    levels: Vec<f32>,
    ascent: Rc<Ascent>,
}

/// Rises of the bound, and the changes of a decision that caused them.
#[derive(Clone, Copy, Default)]
struct Tally {
    rise: f64,
    change: f64,
}

pub struct Branching<R> {
    relaxation: R,
    open: OpenNodes<Node>,
    /// The least bound of the settled nodes.
    settled: f64,
    nodes: u64,
    most_ascents: usize,
    /// The prior estimate of what fixing each decision changes.
    stakes: Vec<f64>,
    /// For fixing each decision off and on, and for all in proportion to their stakes.
    tallies: Vec<[Tally; 2]>,
    overall: Tally,
}

impl<R: Relaxation> Branching<R> {
    pub fn new<P: Problem>(search: &Search<'_, P>, relaxation: R, root: Ascent, stakes: Vec<f64>) -> Self {
        let mib = search.limits.memory_mib.map_or(MOST_MIB, |limit| MOST_MIB.min(limit / 4));
        let most_ascents = (mib << 20) as usize / root.bytes().max(1);
        let mut open = OpenNodes::default();
        open.push(root.bound, Node { fixings: vec![None; stakes.len()], levels: narrow(&root), ascent: Rc::new(root) });
        let (tallies, overall) = (vec![Default::default(); stakes.len()], Tally { rise: 1e-9, change: 1e-9 });
        Self { relaxation, open, settled: f64::INFINITY, nodes: 0, most_ascents, stakes, tallies, overall }
    }

    /// The part of this tree's own gap that other steps' bounds have closed.
    pub fn lag<P: Problem>(&self, search: &Search<'_, P>) -> f64 {
        match (search.objective(), search.bound(), self.open.least_bound()) {
            (Some(cost), Some(best), Some(own)) if own < cost => (best - own).max(0.0) / (cost - own),
            _ => 0.0,
        }
    }

    /// Bounds a few more nodes. It needs a plan to measure them against.
    pub fn advance<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        leaves: &mut impl Leaves<P>,
    ) -> Result<Turn, MethodError> {
        let first = self.nodes;
        let is_over = |tree: &Self, search: &Search<'_, P>| {
            tree.open.len() == 0 || search.limits.nodes.is_some_and(|most| tree.nodes >= most)
        };
        while self.nodes < first + NODES_A_TURN && !is_over(self, search) && !search.finished() {
            let Some(cost) = search.objective() else { break };
            match self.open.pop().filter(|(bound, _)| *bound < cost) {
                None => self.open = OpenNodes::default(),
                Some((bound, node)) => match self.choose(&node).filter(|_| bound < cost * (1.0 - TOO_CLOSE)) {
                    Some(decision) => self.branch(search, leaves, (bound, &node), decision)?,
                    None => {
                        self.settled = self.settled.min(leaves.settle(search, &node.fixings)?.max(bound));
                        self.nodes += 1;
                    }
                },
            }
            search.prove(self.open.least_bound().into_iter().chain(search.objective()).fold(self.settled, f64::min));
        }
        search.count_nodes(self.nodes - first);
        Ok(match self.open.len() {
            // What the settled nodes leave of the gap is for the other steps.
            0 => Turn::Exhausted,
            _ if is_over(self, search) => Turn::Concluded,
            _ => Turn::Again,
        })
    }

    /// The free decision whose two children promise the largest product of rises.
    fn choose(&self, node: &Node) -> Option<usize> {
        let score = |decision: usize| {
            let prior = self.stakes[decision] * self.overall.rise / self.overall.change;
            let [off, on] = self.tallies[decision].map(|tally| (tally.rise + PRIOR * prior) / (tally.change + PRIOR));
            let level = f64::from(node.levels[decision]);
            (off * level).max(1e-9) * (on * (1.0 - level)).max(1e-9)
        };
        let free = (0..node.fixings.len()).filter(|decision| node.fixings[*decision].is_none());
        free.map(|decision| (score(decision), decision)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, best)| best)
    }

    fn branch<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        leaves: &mut impl Leaves<P>,
        (bound, parent): (f64, &Node),
        decision: usize,
    ) -> Result<(), MethodError> {
        let level = |at: usize| parent.fixings[at].map_or(parent.levels[at].into(), f64::from);
        let levels = || (0..parent.levels.len()).map(level);
        if levels().all(|level| (level - 0.5).abs() >= 0.5 - NEARLY_WHOLE) {
            leaves.round(search, &levels().map(|level| level > 0.5).collect::<Vec<_>>())?;
        }
        let cost = search.objective().unwrap_or(f64::INFINITY);
        for taken in [true, false] {
            let (mut fixings, mut ascent) = (parent.fixings.clone(), Ascent::clone(&parent.ascent));
            fixings[decision] = Some(taken);
            ascent.stride = FIRST_STRIDE * (cost - bound).max(0.0);
            ascent.climb(search, &mut self.relaxation, &fixings, AT_A_NODE, cost);
            self.nodes += 1;
            let (rise, change) =
                ((ascent.bound.min(cost) - bound).max(0.0), (f64::from(taken) - level(decision)).abs());
            let tally = &mut self.tallies[decision][usize::from(taken)];
            *tally = Tally { rise: tally.rise + rise, change: tally.change + change };
            self.overall.rise += rise;
            self.overall.change += change * self.stakes[decision];
            if ascent.bound < cost {
                self.relaxation.fix_by_reduced_cost(&mut fixings, cost - ascent.bound);
                let (bound, levels) = (ascent.bound.max(bound), narrow(&ascent));
                let has_room = self.open.len() < self.most_ascents;
                let ascent = if has_room { Rc::new(ascent) } else { Rc::clone(&parent.ascent) };
                self.open.push(bound, Node { fixings, levels, ascent });
            }
        }
        Ok(())
    }
}

/// Every open node keeps these, so they take half the memory.
fn narrow(ascent: &Ascent) -> Vec<f32> {
    ascent.levels.iter().map(|level| *level as f32).collect()
}
