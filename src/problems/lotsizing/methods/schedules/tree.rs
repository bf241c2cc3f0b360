//! The search tree. It takes the node with the least bound, which raises the bound fastest, or dives, which needs no
//! memory and saves setting each node's programme up again.

use super::branches::Branches;
use super::machine::{Fixed, Machine};
use super::master::{Master, Snapshot, Workspace};
use crate::algorithms::open_nodes::OpenNodes;

/// A node that needs more is circling.
const MOST_PIVOTS: usize = 20_000;

pub struct Tree<'m> {
    machine: &'m Machine,
    open: OpenNodes<Snapshot>,
    /// The nodes of the present dive with their bounds, the next one last.
    dive: Vec<(f64, Master<'m>)>,
    /// The least bound of the nodes that have closed. Like all bounds in here, it is scaled.
    closed: f64,
    branches: Branches,
    space: Workspace,
    pub nodes: u64,
    /// What the open nodes take.
    pub bytes: usize,
}

impl<'m> Tree<'m> {
    pub fn new(machine: &'m Machine) -> Self {
        let (open, dive, space) = Default::default();
        let branches = Branches::new(machine);
        let mut tree = Self { machine, open, dive, closed: f64::INFINITY, branches, space, nodes: 0, bytes: 0 };
        tree.restart(vec![Fixed::default(); machine.items]);
        tree
    }

    /// Searches the plans that keep to `fixed` from now on. What it has learnt of the branches stays.
    pub fn restart(&mut self, fixed: Vec<Fixed>) {
        (self.open, self.closed, self.nodes, self.bytes) = (OpenNodes::default(), f64::INFINITY, 0, 0);
        let root = Master::resume(self.machine, Snapshot::first(self.machine, fixed), &mut self.space);
        self.dive = vec![(root.objective, root)];
    }

    fn least_open(&self) -> f64 {
        self.dive.iter().map(|(bound, _)| *bound).chain(self.open.least_bound()).fold(f64::INFINITY, f64::min)
    }

    pub fn bound(&self) -> f64 {
        self.machine.cost(self.least_open().min(self.closed))
    }

    pub fn is_exhausted(&self) -> bool {
        self.dive.is_empty() && self.open.len() == 0
    }

    /// The work since this was last asked.
    pub fn take_work(&mut self) -> f64 {
        std::mem::take(&mut self.space.work)
    }

    /// Splits the next node, unless its bound reaches `cutoff`. Returns its setups instead if they are all whole.
    pub fn advance(&mut self, cutoff: f64, dives: bool) -> Option<Vec<bool>> {
        let cutoff = self.machine.scaled(cutoff);
        let (mut bound, mut master) = self.next_node(cutoff)?;
        let is_optimal = master.is_optimal() || {
            master.solve(cutoff, MOST_PIVOTS, &mut self.space);
            bound = bound.max(master.prove(&mut self.space));
            master.is_optimal()
        };
        let is_open = is_optimal && bound < cutoff;
        let children = is_open.then(|| self.branches.split(self.machine, &master, cutoff, &mut self.space)).flatten();
        let Some(children) = children else {
            self.closed = self.closed.min(bound);
            return is_open.then(|| master.setups().iter().map(|setup| *setup > 0.5).collect());
        };
        let mut children = children.map(|mut child| (child.prove(&mut self.space).max(bound), child));
        children.sort_by(|one, other| other.0.total_cmp(&one.0));
        for (bound, child) in children {
            self.nodes += 1;
            if bound >= cutoff {
                self.closed = self.closed.min(bound);
            } else if dives {
                self.dive.push((bound, child));
            } else {
                let snapshot = child.snapshot();
                self.bytes += snapshot.bytes();
                self.open.push(bound, snapshot);
            }
        }
        None
    }

    fn next_node(&mut self, cutoff: f64) -> Option<(f64, Master<'m>)> {
        if let Some(node) = self.dive.pop() {
            return Some(node);
        }
        let (bound, snapshot) = self.open.pop()?;
        self.bytes -= snapshot.bytes();
        if bound >= cutoff {
            (self.closed, self.open, self.bytes) = (self.closed.min(bound), OpenNodes::default(), 0);
            return None;
        }
        Some((bound, Master::resume(self.machine, snapshot, &mut self.space)))
    }
}
