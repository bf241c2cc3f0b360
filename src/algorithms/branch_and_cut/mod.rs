//! Branch-and-cut for a small relaxation whose owner knows its cuts, and which sums of its columns are whole numbers.
//!
//! It adds cuts at every node and branches on those sums, neither of which a solver can be told to do. Each node keeps
//! its own rows and basis, so the search can always go on at the least bound, and can pause between any two steps. Bounds
//! are computed from the rows' prices and the model as given, so they hold whatever the simplex method's rounding.

mod branches;
mod programme;
#[cfg(test)]
mod tests;

use super::open_nodes::OpenNodes;
use crate::mip::{Column, Model, Name, Row};
use crate::planning::{Problem, Search};
use branches::Branches;
use programme::{KeptRow, Programme, Snapshot, Solved};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// A sum is fractional if it is this far from a whole number.
pub const FRACTIONAL: f64 = 1e-4;
/// A waiting row joins when it is violated by this much.
const LEAST_VIOLATION: f64 = 1e-4;
/// Costs are scaled to give about this, which suits the simplex method's tolerances.
const SCALED_OPTIMUM: f64 = 100.0;
/// A branch's row may be broken at this price for each unit, so that every node has a bound to prove.
const ESCAPE_PRICE: f64 = SCALED_OPTIMUM / FRACTIONAL;
const MOST_PIVOTS: usize = 5000;
const MOST_ROUNDS: usize = 200;
const AT_THE_ROOT: Patience = Patience { rounds: 8, least_gain: 0.01 };
const AT_A_NODE: Patience = Patience { rounds: 1, least_gain: 0.3 };
/// A gap above this part of the cost says more of the plan than of the bound.
const WIDE_GAP: f64 = 0.03;
/// The entries of rows and bases that nodes may have held: about 300 MiB.
const MOST_ENTRIES: usize = 18_000_000;

/// Rounds of cuts end when the last few together have closed less than a part of the gap.
struct Patience {
    rounds: usize,
    least_gain: f64,
}

pub type Terms = Vec<(usize, f64)>;

/// A sum of columns that is a whole number in every solution.
#[derive(Clone, Copy, Debug)]
pub struct Sum {
    /// Sums of one family tend to raise the bound alike. Families are numbered from 0.
    pub family: usize,
    /// Which of its family's sums this is, in the owner's own terms.
    pub range: (usize, usize),
    pub value: f64,
}

pub trait Cuts {
    /// Rows that `values` violates and no solution does. `gap` is what the node lacks to close, and `thorough` is for the
    /// root and for nodes without a fractional sum.
    fn separate(&mut self, values: &[f64], gap: f64, thorough: bool) -> Vec<Row>;
    /// Those worth branching on. With none, the node is closed at its bound.
    fn fractional_sums(&self, values: &[f64]) -> Vec<Sum>;
    fn terms(&self, sum: &Sum) -> Terms;
    /// The work since this was last asked.
    fn take_work(&mut self) -> f64;
}

/// A model in the tree's terms.
pub struct Scaled {
    /// The last one breaks branches.
    columns: Vec<Column>,
    rows: Vec<KeptRow>,
    /// Rows of the model that seldom bind, and so wait until they are violated.
    waiting: Vec<Rc<Row>>,
    cost_unit: f64,
    offset: f64,
}

impl Scaled {
    /// For a minimisation whose columns all have finite bounds, and whose optimum is about `known`.
    pub fn new(model: Model, waiting: Vec<Row>, known: f64) -> Self {
        let (mut columns, cost_unit) = (model.columns, known.abs().max(1e-9) / SCALED_OPTIMUM);
        columns.iter_mut().for_each(|column| column.cost /= cost_unit);
        columns.push(Column {
            name: Name::indexed("escape", &[]),
            lower: 0.0,
            upper: 1e3,
            cost: ESCAPE_PRICE,
            integer: false,
        });
        let rows = model.rows.into_iter().map(|row| KeptRow { row: Rc::new(row), is_cut: false }).collect();
        Self { columns, rows, waiting: waiting.into_iter().map(Rc::new).collect(), cost_unit, offset: model.offset }
    }

    fn cost(&self, scaled: f64) -> f64 {
        self.offset + self.cost_unit * scaled
    }

    fn scaled(&self, cost: f64) -> f64 {
        (cost - self.offset) / self.cost_unit
    }
}

/// A node whose programme is at hand.
struct Node<'m> {
    programme: Programme<'m>,
    bound: f64,
    /// Its bound after each round of cuts.
    rounds: Vec<f64>,
}

/// A solution without a fractional sum, and its cost.
pub type Solution = (f64, Vec<f64>);

pub struct Tree<'m> {
    model: &'m Scaled,
    /// The nodes that are getting their cuts, and the best of those that just have.
    unfinished: Vec<Node<'m>>,
    finished: Option<Node<'m>>,
    open: OpenNodes<Snapshot>,
    /// The nodes without a fractional sum, and those of them that are to get new cuts.
    leaves: OpenNodes<Snapshot>,
    reopened: OpenNodes<Snapshot>,
    /// The least bound of the nodes that were cut off, or that the simplex method failed on.
    closed: f64,
    branches: Branches,
    entries: usize,
    pub nodes: u64,
    /// The latest solution of any node.
    pub latest: Vec<f64>,
}

impl<'m> Tree<'m> {
    pub fn new(model: &'m Scaled) -> Self {
        let mut reopened = OpenNodes::default();
        reopened.push(f64::NEG_INFINITY, Snapshot::fresh(model.columns.len(), model.rows.clone()));
        let (open, leaves, branches) = Default::default();
        let (unfinished, latest) = (Vec::new(), Vec::new());
        Self {
            model,
            unfinished,
            finished: None,
            open,
            leaves,
            reopened,
            closed: f64::INFINITY,
            branches,
            entries: 0,
            nodes: 0,
            latest,
        }
    }

    pub fn bound(&self) -> f64 {
        self.least_open().min(self.least_closed())
    }

    fn least_open(&self) -> f64 {
        let at_hand = self.unfinished.iter().chain(&self.finished).map(|node| node.bound);
        at_hand.chain(self.open.least_bound()).chain(self.reopened.least_bound()).fold(f64::INFINITY, f64::min)
    }

    fn least_closed(&self) -> f64 {
        self.leaves.least_bound().map_or(self.closed, |leaf| leaf.min(self.closed))
    }

    /// Whether the bound can rise no more.
    pub fn is_exhausted(&self) -> bool {
        self.least_open() >= self.least_closed() || self.entries > MOST_ENTRIES
    }

    /// For when the owner has new cuts, which the nodes without a fractional sum may violate.
    pub fn reopen(&mut self) {
        while let Some((bound, leaf)) = self.leaves.pop() {
            self.reopened.push(bound, leaf);
        }
    }

    /// Gives a node a round of cuts, or splits the one with the least bound. Nodes close at `cutoff`.
    pub fn advance<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        cuts: &mut dyn Cuts,
        cutoff: f64,
    ) -> Option<Solution> {
        let (ends, nodes, mut work) =
            (Instant::now() + Duration::from_secs_f64(search.remaining().min(1e6)), self.nodes, 0.0);
        let solution = self.step(cuts, cutoff, ends, &mut work);
        search.spend(work + cuts.take_work());
        if self.nodes > nodes {
            search.count_nodes(self.nodes - nodes);
        }
        solution
    }

    fn step(&mut self, cuts: &mut dyn Cuts, cutoff: f64, ends: Instant, work: &mut f64) -> Option<Solution> {
        let model = self.model;
        let resume = |(bound, snapshot)| Node {
            programme: Programme::resume(&model.columns, &snapshot),
            bound,
            rounds: Vec::new(),
        };
        if let Some(node) = self.unfinished.pop().or_else(|| self.reopened.pop().map(resume)) {
            let node = self.optimise(node, cutoff, ends, work)?;
            return self.add_cuts(cuts, node, cutoff);
        }
        if self.finished.as_ref().is_some_and(|node| self.open.least_bound().is_some_and(|least| least < node.bound)) {
            self.finished.take().into_iter().for_each(|node| self.shelve(node));
        }
        let node = self.finished.take().or_else(|| self.open.pop().map(resume))?;
        let Node { programme, bound, .. } = self.optimise(node, cutoff, ends, work)?;
        match self.branches.split(cuts, &programme, (model.scaled(cutoff), self.nodes, ends), work) {
            Some(children) => {
                self.unfinished.extend(children.map(|programme| Node { programme, bound, rounds: Vec::new() }))
            }
            None => self.leaves.push(bound, programme.snapshot()),
        }
        None
    }

    fn shelve(&mut self, Node { programme, bound, .. }: Node<'m>) {
        let snapshot = programme.snapshot();
        drop(programme);
        let own_rows = snapshot.rows.iter().filter(|own| Rc::strong_count(&own.row) == 1);
        self.entries += own_rows.map(|own| own.row.terms.len()).sum::<usize>()
            + snapshot.rows.len()
            + self.model.columns.len() / 16;
        self.open.push(bound, snapshot);
    }

    /// Raises the node's bound as far as its programme. Returns the node unless it closes, or must wait for more time.
    fn optimise(&mut self, mut node: Node<'m>, cutoff: f64, ends: Instant, work: &mut f64) -> Option<Node<'m>> {
        let mut solved = Solved::Stopped;
        // Rounding may keep the proven bound just short of a cutoff that the objective has passed.
        for limit in [self.model.scaled(cutoff), f64::INFINITY] {
            if solved == Solved::Stopped && node.bound < cutoff {
                solved = node.programme.solve(limit, MOST_PIVOTS, ends);
                node.bound = node.bound.max(self.model.cost(node.programme.proven_bound()));
            }
        }
        *work += node.programme.take_work();
        match solved {
            Solved::Optimal if node.bound < cutoff => return Some(node),
            Solved::OutOfTime => self.unfinished.push(node),
            _ => self.closed = self.closed.min(node.bound),
        }
        None
    }

    /// Adds a round of cuts for as long as the last ones have gained. Otherwise the node is finished.
    fn add_cuts(&mut self, cuts: &mut dyn Cuts, mut node: Node<'m>, cutoff: f64) -> Option<Solution> {
        self.nodes += u64::from(node.rounds.is_empty());
        let (values, is_root, gap) = (node.programme.values(), self.nodes == 1, cutoff - node.bound);
        // A branch that is broken anyway would only be made again.
        if values.last().is_some_and(|escape| *escape > FRACTIONAL / 2.0) {
            self.closed = self.closed.min(node.bound);
            return None;
        }
        let is_whole = cuts.fractional_sums(&values).is_empty();
        let Patience { rounds, least_gain } = if is_root { AT_THE_ROOT } else { AT_A_NODE };
        let gain =
            node.rounds.len().checked_sub(rounds).map_or(f64::INFINITY, |earlier| node.bound - node.rounds[earlier]);
        node.rounds.push(node.bound);
        node.programme.drop_slack_cuts();
        let mut found = Vec::new();
        if node.rounds.len() < MOST_ROUNDS && (is_whole || gain > least_gain * gap.min(WIDE_GAP * cutoff.abs())) {
            found.extend(
                self.model.waiting.iter().filter(|row| row.activity(&values) > row.upper + LEAST_VIOLATION).cloned(),
            );
            found.extend(cuts.separate(&values, gap, is_root || is_whole).into_iter().map(Rc::new));
        }
        self.latest.clone_from(&values);
        if !found.is_empty() {
            node.programme.add_rows(found.into_iter().map(|row| KeptRow { row, is_cut: true }).collect());
            self.unfinished.push(node);
        } else if is_whole {
            self.leaves.push(node.bound, node.programme.snapshot());
            return Some((node.bound, values));
        } else if let Some(other) = self.finished.take() {
            let (better, worse) = if node.bound < other.bound { (node, other) } else { (other, node) };
            self.finished = Some(better);
            self.shelve(worse);
        } else {
            self.finished = Some(node);
        }
        None
    }
}
