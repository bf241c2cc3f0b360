//! A bound for budgets with very few spare links.
//!
//! The links then split the items and plants into small clusters that share nothing. A cluster of p
//! plants needs p - 1 spare links, so there are few kinds, and each is a small pooled model. The
//! cheapest split by the clusters' bounds is a bound; only that split's clusters are worked on, until
//! another split is the cheapest.

use super::Search;
use super::planner::Planner;
use crate::algorithms::branch_and_cut::{Scaled, Tree};
use crate::algorithms::portfolio::Turn;
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::pooled::{HorizonCut, Load, Pool, Pooled};
use crate::problems::flexibility::instance::{Instance, Item, Period};
use indexmap::IndexMap;

/// The splits grow as 3 to the number of items, and the clusters' models with the spare links.
const MOST_ITEMS: usize = 8;
const MOST_SPARE_LINKS: usize = 3;
/// The work of a cluster's first search. Each later one gets `GROWTH` times as much.
const FIRST_WORK: f64 = 0.01;
const GROWTH: f64 = 5.0;
/// The part of the asked gap that one cluster may leave open.
const PART_OF_GAP: f64 = 0.1;
/// Of the search for the cheapest split.
const WORK_A_CLUSTER: f64 = 1e-6;

/// The links beyond one an item, if they are too few to join all the plants.
pub fn spare_links(instance: &Instance) -> Option<usize> {
    let cheapest = instance.items.all().map(|item| instance.cheapest_link(item)).fold(f64::INFINITY, f64::min);
    let spare = (instance.spare_budget() / cheapest + 1e-6).floor();
    let applies = instance.items.len() <= MOST_ITEMS && instance.demanded_items().count() == instance.items.len();
    (applies && spare <= MOST_SPARE_LINKS as f64 && spare + 1.0 < instance.plants.len() as f64)
        .then_some(spare as usize)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Cluster {
    /// A bit for each.
    items: usize,
    plants: usize,
    spare_links: usize,
}

fn members(bits: usize) -> impl Iterator<Item = Item> {
    (0..MOST_ITEMS).filter(move |item| bits >> item & 1 == 1).map(Item)
}

/// Costs are net of the credits for transport.
#[derive(Default)]
struct Knowledge {
    bound: f64,
    searches: i32,
    /// The best solution, with its cost.
    best: Option<(f64, Vec<Load>)>,
    is_solved: bool,
}

pub struct Clusters<'c> {
    pool: &'c Pool,
    spare_links: usize,
    horizon_cut: HorizonCut,
    /// The floor and the horizon cut's detours.
    transport: f64,
    known: IndexMap<Cluster, Knowledge>,
    /// The cost of the last split that became a plan.
    realised: f64,
}

impl<'c> Clusters<'c> {
    pub fn new(pool: &'c Pool, spare_links: usize, horizon_cut: HorizonCut, floor: f64) -> Self {
        let overtime_cost = pool.overtime_cost.copied().fold(f64::INFINITY, f64::min);
        let work = |item: Item| pool.least_unit_time(item) * pool.demand_from(item, Period(0));
        let mut known = IndexMap::new();
        for items in 1..1 << pool.items {
            // No credit need be more than its place's charge in the assignment.
            let most_credit: f64 = horizon_cut
                .most_charges
                .iter()
                .filter(|((item, _), _)| items >> item.0 & 1 == 1)
                .map(|(_, most)| most)
                .sum();
            for (plants, links) in
                (0..=spare_links).flat_map(|links| (1..=links + 1).map(move |plants| (plants, links)))
            {
                let overtime =
                    members(items).map(work).sum::<f64>() - plants as f64 * pool.capacity.copied().sum::<f64>();
                if links <= members(items).count() * (plants - 1) {
                    let bound = overtime_cost * overtime.max(0.0) - most_credit;
                    known.insert(
                        Cluster { items, plants, spare_links: links },
                        Knowledge { bound, ..Knowledge::default() },
                    );
                }
            }
        }
        let transport = floor + horizon_cut.least;
        Self { pool, spare_links, horizon_cut, transport, known, realised: f64::INFINITY }
    }

    /// Works on one cluster of the cheapest split, and makes a plan of that split's solutions if they promise a better one.
    pub fn advance(&mut self, search: &mut Search<'_>, planner: &Planner<'_>) -> Result<Turn, MethodError> {
        let objective = search.objective().unwrap_or(f64::INFINITY);
        let (bound, split) = cheapest_split(self.pool, &self.known, self.spare_links);
        search.prove(bound + self.transport);
        search.spend(WORK_A_CLUSTER * self.known.len() as f64);
        let open = split.iter().filter(|cluster| !self.known[*cluster].is_solved);
        let next = open.min_by_key(|cluster| (self.known[*cluster].searches, cluster.plants));
        if let Some(&cluster) = next.filter(|_| !search.finished()) {
            // At this bound the split can no longer hold a plan worth finding.
            let enough = self.known[&cluster].bound + objective - self.transport - bound;
            self.search(search, cluster, enough);
        }
        let solutions: Vec<&(f64, Vec<Load>)> =
            split.iter().filter_map(|cluster| self.known[cluster].best.as_ref()).collect();
        let cost = self.transport + solutions.iter().map(|(cost, _)| cost).sum::<f64>();
        if solutions.len() == split.len() && cost < self.realised.min(objective) {
            self.realised = cost;
            planner.realise(search, &solutions.into_iter().flat_map(|(_, loads)| loads.clone()).collect::<Vec<_>>())?;
        }
        Ok(if next.is_some() { Turn::Again } else { Turn::Exhausted })
    }

    fn search(&mut self, search: &mut Search<'_>, cluster: Cluster, enough: f64) {
        let (items, objective): (Vec<Item>, f64) =
            (members(cluster.items).collect(), search.objective().unwrap_or(0.0));
        let (part, knowledge) = (self.pool.part(&items, cluster.plants), &mut self.known[&cluster]);
        let (mut pooled, mut model, waiting) = Pooled::of_cluster(&part, items.len() + cluster.spare_links);
        pooled.subtract_credits(&mut model, &self.horizon_cut, &items);
        let model = Scaled::new(model, waiting, objective);
        let (mut tree, ends) = (Tree::new(&model), search.work() + FIRST_WORK * GROWTH.powi(knowledge.searches));
        let tolerance = PART_OF_GAP * search.limits.gap * objective;
        let cutoff =
            |knowledge: &Knowledge| knowledge.best.as_ref().map_or(enough, |(cost, _)| enough.min(cost - tolerance));
        while tree.bound() < cutoff(knowledge) && !tree.is_exhausted() && search.work() < ends && !search.finished() {
            if let Some((cost, values)) = tree.advance(search, &mut pooled, cutoff(knowledge)) {
                let mut loads = pooled.loads(&values);
                loads.iter_mut().flat_map(|load| &mut load.lots).for_each(|(item, _)| *item = items[item.0]);
                knowledge.best = knowledge.best.take().filter(|(best, _)| *best <= cost).or(Some((cost, loads)));
            }
        }
        let is_cut_off = tree.bound() >= enough && enough > knowledge.bound + tolerance;
        knowledge.is_solved = !is_cut_off && (tree.is_exhausted() || tree.bound() >= cutoff(knowledge));
        (knowledge.bound, knowledge.searches) = (knowledge.bound.max(tree.bound()), knowledge.searches + 1);
    }
}

fn cheapest_split(pool: &Pool, clusters: &IndexMap<Cluster, Knowledge>, spare: usize) -> (f64, Vec<Cluster>) {
    /// By the plants and spare links used: the least cost, and the last cluster.
    type Ways = IndexMap<(usize, usize), (f64, Option<Cluster>)>;
    let mut best: Vec<Ways> = vec![IndexMap::new(); 1 << pool.items];
    best[0].insert((0, 0), (0.0, None));
    let all = best.len() - 1;
    for covered in 0..all {
        let (reached, next_item) = (best[covered].clone(), 1 << covered.trailing_ones());
        let fits = |cluster: &Cluster| cluster.items & covered == 0 && cluster.items & next_item != 0;
        for (cluster, knowledge) in clusters.iter().filter(|(cluster, _)| fits(cluster)) {
            for ((plants, links), (cost, _)) in &reached {
                let used = (plants + cluster.plants, links + cluster.spare_links);
                if used.0 <= pool.plants && used.1 <= spare {
                    let entry = best[covered | cluster.items].entry(used).or_insert((f64::INFINITY, None));
                    if cost + knowledge.bound < entry.0 {
                        *entry = (cost + knowledge.bound, Some(*cluster));
                    }
                }
            }
        }
    }
    let cheapest = best[all].iter().min_by(|first, second| first.1.0.total_cmp(&second.1.0));
    let (mut used, cost) = cheapest.map(|(used, (cost, _))| (*used, *cost)).expect("one plant can make everything");
    let (mut covered, mut split) = (all, Vec::new());
    while let Some(cluster) = best[covered][&used].1 {
        (covered, used) = (covered ^ cluster.items, (used.0 - cluster.plants, used.1 - cluster.spare_links));
        split.push(cluster);
    }
    (cost, split)
}
