//! A bound for budgets with very few spare links.
//!
//! The links then split the items and plants into small clusters that share nothing. A cluster of p
//! plants needs p - 1 spare links, so there are few kinds, and each is a small pattern model. The
//! cheapest split by the clusters' bounds is a bound; only that split's clusters are worked on, until
//! another split is the cheapest.

use super::cut_loop::add_cuts;
use super::placement::place;
use super::{Search, best_plan};
use crate::mip::{Model, Observer, SolveOptions, Termination};
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::assignment::Load;
use crate::problems::flexibility::formulations::credits::Credits;
use crate::problems::flexibility::formulations::pattern::{ItemSet, Pattern, Pool};
use crate::problems::flexibility::instance::Instance;
use indexmap::IndexMap;

/// The splits grow as 3 to the number of items, and the clusters' models with the spare links.
const MOST_ITEMS: usize = 8;
const MOST_SPARE_LINKS: usize = 3;
/// A cluster's first integer solve. Each later one gets `GROWTH` times as long.
const FIRST_SECONDS: f64 = 0.3;
const GROWTH: f64 = 4.0;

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
    items: ItemSet,
    plants: usize,
    spare_links: usize,
}

struct Knowledge {
    bound: f64,
    /// With its cuts, once the linear relaxation is solved.
    model: Option<Model>,
    integer_solves: i32,
    /// The solution, once it is optimal.
    loads: Option<Vec<Load>>,
}

/// `transport` is the bound that goes with `credits`. `between_steps` runs after each step.
pub fn solve(
    search: &mut Search<'_>,
    pool: &Pool,
    credits: &Credits,
    transport: f64,
    spare_links: usize,
    mut between_steps: impl FnMut(&mut Search<'_>) -> Result<(), MethodError>,
) -> Result<(), MethodError> {
    let mut clusters = list_clusters(pool, credits, spare_links);
    while !search.finished() {
        let (bound, split) = cheapest_split(pool, &clusters, spare_links);
        search.prove(bound + transport);
        let open = split.iter().filter(|cluster| clusters[*cluster].loads.is_none());
        let Some(cluster) = open.min_by_key(|cluster| {
            (clusters[*cluster].model.is_some(), clusters[*cluster].integer_solves, cluster.plants)
        }) else {
            let loads: Vec<Load> =
                split.iter().filter_map(|cluster| clusters[cluster].loads.clone()).flatten().collect();
            return place(search, &loads, &best_plan(search).links.clone());
        };
        // At this bound the split can no longer hold a plan worth finding.
        let enough = clusters[cluster].bound + search.objective().unwrap_or(f64::INFINITY) - transport - bound;
        refine(search, &pool.part(cluster.items, cluster.plants), credits, cluster, &mut clusters[cluster], enough)?;
        between_steps(search)?;
    }
    search.prove(cheapest_split(pool, &clusters, spare_links).0 + transport);
    Ok(())
}

fn list_clusters(pool: &Pool, credits: &Credits, spare: usize) -> IndexMap<Cluster, Knowledge> {
    let overtime_cost = pool
        .periods()
        .map(|period| pool.overtime_cost[period] - credits.sharing[period].time)
        .fold(f64::INFINITY, f64::min);
    let unit_time = |item| pool.periods().map(|period| pool.unit_time[(item, period)]).fold(f64::INFINITY, f64::min);
    let mut clusters = IndexMap::new();
    for items in (1..1 << pool.items).map(ItemSet) {
        let work: f64 = items
            .items()
            .map(|item| unit_time(item) * pool.periods().map(|period| pool.demand[(item, period)]).sum::<f64>())
            .sum();
        for (plants, spare_links) in (0..=spare).flat_map(|links| (1..=links + 1).map(move |plants| (plants, links))) {
            // No net cost is negative, so the overtime that is certain bounds a cluster's cost.
            let bound = overtime_cost * (work - plants as f64 * pool.capacity.values().iter().sum::<f64>()).max(0.0);
            if spare_links <= items.size() * (plants - 1) {
                clusters.insert(
                    Cluster { items, plants, spare_links },
                    Knowledge { bound, model: None, integer_solves: 0, loads: None },
                );
            }
        }
    }
    clusters
}

fn cheapest_split(pool: &Pool, clusters: &IndexMap<Cluster, Knowledge>, spare: usize) -> (f64, Vec<Cluster>) {
    /// By the plants and spare links used: the least cost, and the last cluster.
    type Ways = IndexMap<(usize, usize), (f64, Option<Cluster>)>;
    let mut best: Vec<Ways> = vec![IndexMap::new(); 1 << pool.items];
    best[0].insert((0, 0), (0.0, None));
    let all = best.len() - 1;
    for covered in 0..all {
        let (reached, next_item) = (best[covered].clone(), 1 << covered.trailing_ones());
        let fits = |cluster: &Cluster| cluster.items.0 & covered as u64 == 0 && cluster.items.0 & next_item != 0;
        for (cluster, knowledge) in clusters.iter().filter(|(cluster, _)| fits(cluster)) {
            for ((plants, links), (cost, _)) in &reached {
                let used = (plants + cluster.plants, links + cluster.spare_links);
                if used.0 <= pool.plants && used.1 <= spare {
                    let entry = best[covered | cluster.items.0 as usize].entry(used).or_insert((f64::INFINITY, None));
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
        (covered, used) = (covered ^ cluster.items.0 as usize, (used.0 - cluster.plants, used.1 - cluster.spare_links));
        split.push(cluster);
    }
    (cost, split)
}

fn refine(
    search: &mut Search<'_>,
    part: &Pool,
    credits: &Credits,
    cluster: &Cluster,
    knowledge: &mut Knowledge,
    enough: f64,
) -> Result<(), MethodError> {
    let (pattern, mut model) = Pattern::build(part, Some(part.items + cluster.spare_links), credits);
    let bound = match &knowledge.model {
        None => {
            let bound = add_cuts(search.solver, &pattern, &mut model, search.remaining(), |_| false)?;
            knowledge.model = Some(model);
            bound
        }
        Some(model) => {
            let seconds = search.remaining().min(FIRST_SECONDS * GROWTH.powi(knowledge.integer_solves));
            let options = SolveOptions {
                seconds,
                gap: (search.limits.gap / 4.0).max(1e-5),
                lean: true,
                strong_branching: false,
                ..SolveOptions::default()
            };
            let outcome = search.solver.solve_observed(model, &options, &mut Until { enough, reached: false })?;
            search.count_nodes(outcome.nodes);
            knowledge.integer_solves += 1;
            knowledge.loads = outcome
                .values
                .filter(|_| outcome.termination == Termination::Optimal)
                .map(|values| pattern.loads(&values));
            outcome.bound
        }
    };
    knowledge.bound = bound.map_or(knowledge.bound, |bound| bound.max(knowledge.bound));
    Ok(())
}

struct Until {
    enough: f64,
    reached: bool,
}

impl Observer for Until {
    fn bound(&mut self, bound: f64) {
        self.reached |= bound >= self.enough;
    }

    fn should_stop(&mut self) -> bool {
        self.reached
    }
}
