//! The transport cut over all periods: climbs the bound of the items' journeys, and branches on their links where the budget
//! binds.

use super::planner::Planner;
use super::{Search, best_plan};
use crate::algorithms::open_nodes::OpenNodes;
use crate::algorithms::volume::{Ascent, Effort};
use crate::planning::Verdict;
use crate::problems::flexibility::formulations::journeys::Journeys;
use crate::problems::flexibility::formulations::pooled::{Detours, HorizonCut, Pooled};
use crate::problems::flexibility::instance::{Item, Plant};
use crate::support::grid::Grid;

const AT_THE_ROOT: [Effort; 2] =
    [Effort { iterations: 150, blend: 0.1, patience: 8 }, Effort { iterations: 150, blend: 0.04, patience: 8 }];
const AT_A_NODE: Effort = Effort { iterations: 40, blend: 0.1, patience: 4 };
/// Of the detours: the rise that a node's first steps aim at.
const NODES_STRIDE: f64 = 2e-4;
/// A link that the relaxation buys this nearly always or never is not worth a branch.
const DECIDED: f64 = 0.03;
/// A cut is worth its work only while the gap is below this part of the widest detours.
const WIDEST_GAP: f64 = 0.2;
/// Until the tree is stuck, the other steps get this many times the cuts' work, and at least this much.
const PATIENCE: f64 = 3.0;
const FIRST_WAIT: f64 = 0.02;
/// Each branches for as long as all before it have taken.
const MOST_CUTS: usize = 6;
/// The branching for a cut that is the only one.
const THOROUGH_WORK: f64 = 0.2;

pub struct Horizon<'a> {
    detours: &'a Detours<'a>,
    cuts: usize,
    work: f64,
    /// The cost of the plan that the latest cut suits, unless more branching could raise that cut.
    suited: Option<f64>,
}

impl<'a> Horizon<'a> {
    pub fn new(detours: &'a Detours<'a>) -> Self {
        Self { detours, cuts: 0, work: 0.0, suited: None }
    }

    pub fn is_due(&self, search: &Search<'_>, is_tree_stuck: bool) -> bool {
        let gap = search.objective().zip(search.bound()).map_or(0.0, |(plan, bound)| plan - bound);
        let is_its_turn = is_tree_stuck || search.work() > FIRST_WAIT + PATIENCE * self.work;
        is_its_turn
            && self.cuts < MOST_CUTS
            && self.suited != search.objective()
            && gap < WIDEST_GAP * self.detours.most()
    }

    pub fn thorough_cut(
        &mut self,
        search: &mut Search<'_>,
        pooled: &Pooled<'_>,
        planner: &mut Planner<'_>,
    ) -> HorizonCut {
        self.work += THOROUGH_WORK;
        let cut = self.cut(search, pooled, planner);
        self.cuts = MOST_CUTS;
        cut
    }

    /// A cut that suits the best plan. The planner hears of the links that it favours.
    pub fn cut(&mut self, search: &mut Search<'_>, pooled: &Pooled<'_>, planner: &mut Planner<'_>) -> HorizonCut {
        let (instance, began) = (search.instance, search.work());
        let (mut journeys, prices) = Journeys::new(pooled.pool, self.detours, best_plan(search));
        let (free, typical_cost) = (vec![None; instance.allowed.values().len()], journeys.typical_cost());
        let mut root = Ascent::new(&mut journeys, prices, typical_cost);
        AT_THE_ROOT.into_iter().for_each(|effort| root.climb(search, &mut journeys, &free, effort, f64::INFINITY));
        journeys.keep_stock_prices(&root.prices);

        let (mut open, ends) = (OpenNodes::default(), search.work() + self.work);
        let (mut least, mut node) = (root.bound, (free, root));
        while let Some(link) = most_doubtful(&node).filter(|_| search.work() < ends && !search.finished()) {
            for bought in [false, true] {
                let (mut fixings, mut ascent) = node.clone();
                (fixings[link], ascent.stride) = (Some(bought), NODES_STRIDE * typical_cost);
                ascent.climb(search, &mut journeys, &fixings, AT_A_NODE, f64::INFINITY);
                open.push(ascent.bound.max(least), (fixings, ascent));
            }
            let Some(next) = open.pop().filter(|(bound, _)| bound.is_finite()) else { break };
            (least, node) = next;
        }
        (self.cuts, self.work) = (self.cuts + 1, self.work + search.work() - began);
        self.suited = search.objective().filter(|_| most_doubtful(&node).is_none());

        let level = |(item, plant): (Item, Plant)| node.1.levels[item.0 * instance.plants.len() + plant.0];
        let links = Grid::from_fn(instance.allowed.shape(), |link| level(link) > 0.5);
        let spent = links.iter().filter(|(_, bought)| **bought).map(|(link, _)| instance.link_cost[link]).sum();
        planner.links =
            Some(links).filter(|_| instance.link_budget.is_none_or(|budget| Verdict::at_most(spent, budget)));
        HorizonCut::new(pooled, self.detours, best_plan(search), journeys.bound(&node.1.prices, least))
    }
}

fn most_doubtful((fixings, ascent): &(Vec<Option<bool>>, Ascent)) -> Option<usize> {
    let doubt = |link: &usize| ascent.levels[*link].min(1.0 - ascent.levels[*link]);
    let undecided = (0..fixings.len()).filter(|link| fixings[*link].is_none() && doubt(link) > DECIDED);
    undecided.max_by(|one, other| doubt(one).total_cmp(&doubt(other)))
}
