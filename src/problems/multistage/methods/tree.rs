//! The thesis's root bounds and its branch-and-bound (section 2.4), with the guarantees GP1 to GP3.

use super::cuts::Family;
use super::lagrangian::{Lagrangian, Prices};
use super::linear::{Bound, Linear};
use super::{Run, offer_heuristic, offer_smoothed, smoothing};
use crate::algorithms::open_nodes::OpenNodes;
use crate::planning::MethodError;
use crate::problems::multistage::formulations::{Fixings, Setting, Window};
use crate::problems::multistage::instance::Component;

/// The search goes depth first for this many nodes a setup: 70% of the way down, at two nodes a level.
const DIVE: f64 = 1.4;

/// The family that an option's word names; `None` stands for no cuts.
fn family(word: &str) -> Option<Family> {
    let names = [("v1", Family::V1), ("v2", Family::V2), ("v3", Family::V3)];
    names.into_iter().find(|(name, _)| *name == word).map(|(_, family)| family)
}

/// The Lagrangian bound with no setup fixed, and its prices.
fn climb(search: &Run<'_>, window: &Window, lagrangian: &mut Lagrangian<'_>) -> (Bound, Prices) {
    let (mut prices, iterations) = (lagrangian.zero_prices(), search.options.whole("iterations"));
    (lagrangian.bound(search, &window.filled(None), &mut prices, iterations), prices)
}

/// `heuristic` is the heuristic's cost, where it finds a plan.
fn report_root(search: &mut Run<'_>, heuristic: Option<f64>, bound: Bound) {
    match bound {
        Bound::AtLeast(bound) => {
            search.prove(bound);
            record_root(search, heuristic, bound);
        }
        Bound::Infeasible => search.prove_infeasible("even the relaxation has no solution"),
        Bound::OutOfTime => {}
    }
}

/// Records the heuristic's cost, a root bound, and GP1 between them.
pub fn record_root(search: &mut Run<'_>, heuristic: Option<f64>, bound: f64) {
    heuristic.inspect(|cost| search.record("root_objective", *cost));
    search.record("root_bound", bound);
    guarantee(search, "gp1", heuristic, bound);
}

fn guarantee(search: &mut Run<'_>, name: &str, cost: Option<f64>, bound: f64) {
    if let Some(cost) = cost.filter(|_| bound > 0.0) {
        search.record(name, (cost / bound - 1.0).max(0.0));
    }
}

pub fn root_cuts(search: &mut Run<'_>) -> Result<(), MethodError> {
    let setting = &Setting::new(search.instance);
    let heuristic = offer_heuristic(search, &setting.window)?;
    let most = match search.options.word("stop") {
        "v3_count" => Linear::new(search, setting)?.cut(search, Some(Family::V3), usize::MAX)?.cuts,
        _ => usize::MAX,
    };
    let rounds = Linear::new(search, setting)?.cut(search, family(search.options.word("family")), most)?;
    report_root(search, heuristic, rounds.bound);
    Ok(())
}

pub fn root_lagrangian(search: &mut Run<'_>) -> Result<(), MethodError> {
    let setting = &Setting::new(search.instance);
    let heuristic = offer_heuristic(search, &setting.window)?;
    let (bound, _) = climb(search, &setting.window, &mut Lagrangian::new(setting));
    report_root(search, heuristic, bound);
    Ok(())
}

pub fn branch_and_bound(search: &mut Run<'_>) -> Result<(), MethodError> {
    let setting @ Setting { window, .. } = &Setting::new(search.instance);
    let heuristic = offer_heuristic(search, window)?;
    let (word, mut linear) = (search.options.word("bound"), Linear::new(search, setting)?);
    let mut lagrangian = (word == "lagrangian").then(|| Lagrangian::new(setting));
    let (bound, prices) = match &mut lagrangian {
        Some(lagrangian) => climb(search, window, lagrangian),
        None => (linear.cut(search, family(word), usize::MAX)?.bound, Prices::new()),
    };
    report_root(search, heuristic, bound);
    let Bound::AtLeast(bound) = bound else { return Ok(()) };
    let mut tree = Tree { window, order: window.cells().collect(), linear, lagrangian };
    let least_open = tree.explore(search, bound, Node { setups: Vec::new(), prices })?;
    match least_open.into_iter().chain(search.objective()).reduce(f64::min) {
        Some(bound) => {
            search.prove(bound);
            guarantee(search, "gp2", heuristic, bound);
            guarantee(search, "gp3", search.objective(), bound);
        }
        None => search.prove_infeasible("the search ruled out every choice of setups"),
    }
    Ok(())
}

struct Node {
    /// The first setups of the branching order.
    setups: Vec<bool>,
    prices: Prices,
}

struct Tree<'a> {
    window: &'a Window,
    /// Setups are fixed component by component, successors first, and period by period.
    order: Vec<(Component, usize)>,
    linear: Linear<'a>,
    lagrangian: Option<Lagrangian<'a>>,
}

impl Tree<'_> {
    /// Returns the least bound of the nodes left open.
    fn explore(&mut self, search: &mut Run<'_>, bound: f64, root: Node) -> Result<Option<f64>, MethodError> {
        let most = search.limits.nodes.unwrap_or(u64::MAX).min(search.options.whole("nodes") as u64);
        let may_improve =
            |search: &Run<'_>, bound: f64| search.objective().is_none_or(|cost| bound < cost * (1.0 - 1e-10));
        let (mut open, mut dive, mut nodes) = (OpenNodes::default(), Some((bound, root)), 1);
        let mut least = Some(bound);
        while nodes < most && !search.finished() {
            let Some((bound, parent)) = dive.take().or_else(|| open.pop()) else { break };
            let mut children = Vec::new();
            if may_improve(search, bound) {
                for setup in [true, false] {
                    let child = self.child(search, bound, &parent, setup)?;
                    children.extend(child.filter(|(bound, _)| may_improve(search, *bound)));
                }
                nodes += 2;
            }
            children.sort_by(|a, b| b.0.total_cmp(&a.0));
            if (nodes as f64) < DIVE * self.order.len() as f64 {
                dive = children.pop();
            }
            children.into_iter().for_each(|(bound, child)| open.push(bound, child));
            least = open.least_bound().into_iter().chain(dive.as_ref().map(|(bound, _)| *bound)).reduce(f64::min);
            least.into_iter().chain(search.objective()).reduce(f64::min).inspect(|bound| search.prove(*bound));
        }
        search.count_nodes(nodes);
        Ok(least)
    }

    /// Fixes the next setup, runs the heuristic and bounds the node. `None` means that it needs no more search.
    fn child(
        &mut self,
        search: &mut Run<'_>,
        inherited: f64,
        parent: &Node,
        setup: bool,
    ) -> Result<Option<(f64, Node)>, MethodError> {
        let setups = [&parent.setups[..], &[setup]].concat();
        let mut fixings: Fixings = self.window.filled(None);
        for (&(component, step), setup) in self.order.iter().zip(&setups) {
            fixings[component][step] = Some(*setup);
        }
        offer_smoothed(search, self.window, &fixings, smoothing::ALL)?;
        let mut prices = parent.prices.clone();
        let is_leaf = setups.len() == self.order.len();
        let bound = match &mut self.lagrangian {
            Some(lagrangian) if !is_leaf => {
                lagrangian.bound(search, &fixings, &mut prices, search.options.whole("node_iterations"))
            }
            _ => self.linear.bound(search, &fixings)?,
        };
        Ok(match bound {
            Bound::Infeasible => None,
            // A leaf's linear programme has given its best plan.
            Bound::AtLeast(_) if is_leaf => None,
            Bound::AtLeast(bound) => Some((bound.max(inherited), Node { setups, prices })),
            Bound::OutOfTime => Some((inherited, Node { setups: parent.setups.clone(), prices })),
        })
    }
}
