//! Plans on one choice of links at a time. A relaxation proposes the links, and annealing finds their setups.

use super::{Search, best_plan};
use crate::algorithms::periods::Periods;
use crate::algorithms::portfolio::Turn;
use crate::algorithms::setup_search::SetupSearch;
use crate::algorithms::volume::Ascent;
use crate::mip::{Name, Row, SolveOptions};
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::average_period;
use crate::problems::flexibility::formulations::flow::Flow;
use crate::problems::flexibility::instance::{Instance, Item, Links, Plant};
use crate::support::grid::Grid;
use crate::support::random::Random;
use std::iter::repeat_n;

/// A dive buys the links that the relaxation is unsure of in about this many rounds.
const ROUNDS: usize = 12;
/// A link that the relaxation buys this far is bought at once, and one that it uses less than this is of no use.
const SURE: f64 = 0.95;
const UNUSED: f64 = 0.02;
/// After the first dive, how far a dive's view of each link may fall short of the relaxation's.
const NOISE: f64 = 0.6;
/// Up to this many items x plants x customers, the solver leads most choices. With few links one too few means
/// overtime, and a dive cannot take a link back.
const FEW_LANES: usize = 4000;
const MOST_NODES: u64 = 100;
/// A link that the relaxation does not buy at all is still worth this much of a try.
const LEAST_APPEAL: f64 = 0.1;
/// For links whose plans stay near the best.
const MOST_COOLINGS: usize = 3;
/// For each row of the model.
const WORK_A_NODE: f64 = 1e-5;

pub struct FreshLinks {
    periods: Periods,
    root: Ascent,
    random: Random,
    choices: usize,
    /// The solver's choices so far.
    tried: Vec<Links>,
}

impl FreshLinks {
    pub fn new(search: &Search<'_>, periods: Periods, root: Ascent) -> Self {
        Self { periods, root, random: search.random("links"), choices: 0, tried: Vec::new() }
    }

    /// Chooses links, and anneals their setups briefly from those that relax-and-fix takes.
    pub fn advance(&mut self, search: &mut Search<'_>) -> Result<Turn, MethodError> {
        let (instance, mut ascent) = (search.instance, self.root.clone());
        let links = search.within(search.remaining() / 2.0, |search| self.choose(search, &mut ascent))?;
        self.choices += 1;
        let on_links = || (0..instance.setup_cost.values().len()).filter(|lot| links.values()[lot / instance.horizon]);
        let mut fixings = vec![Some(false); instance.setup_cost.values().len()];
        on_links().for_each(|lot| fixings[lot] = None);
        fixings.extend(links.copied().map(Some).take(ascent.levels.len() - fixings.len()));
        let cost = search.objective().unwrap_or(f64::INFINITY);
        let taken = search.within(search.remaining() / 2.0, |search| {
            ascent.follow_far(search, &mut self.periods, &fixings, cost);
            (ascent.bound < cost).then(|| ascent.dive(search, &mut self.periods, fixings))
        });
        let next = if instance.binding_budget().is_some() { Turn::Again } else { Turn::Exhausted };
        // No plan on these links beats the best one.
        let Some(taken) = taken else { return Ok(next) };
        let (taken, levels): (Vec<bool>, Vec<f64>) = on_links().map(|lot| (taken[lot], ascent.levels[lot])).unzip();
        let mut annealing = SetupSearch::new(search);
        annealing.start_from(search, taken);
        let model = Flow::on_links(instance, &links);
        for _ in 0..MOST_COOLINGS {
            annealing.advance(search, &model, &levels)?;
            if !annealing.is_promising() || search.finished() {
                break;
            }
        }
        Ok(next)
    }

    fn choose(&mut self, search: &mut Search<'_>, ascent: &mut Ascent) -> Result<Links, MethodError> {
        let instance = search.instance;
        if instance.binding_budget().is_none() {
            let mut uses = ascent.levels.chunks(instance.horizon).map(|levels| levels.iter().sum::<f64>());
            let known = &best_plan(search).links;
            let is_useful = |link| (uses.next() > Some(UNUSED) || known[link]) && instance.allowed[link];
            return Ok(Grid::from_fn(known.shape(), is_useful));
        }
        let is_solvers_turn = instance.transport_cost.values().len() <= FEW_LANES && self.choices % 4 != 1;
        let mut purse = Purse::new(instance);
        if is_solvers_turn && let Some(links) = self.solve_average_period(search)? {
            links.iter().filter(|(_, bought)| **bought).for_each(|(link, _)| purse.buy(link));
            self.tried.push(links);
        }
        Ok(self.dive(search, ascent, purse))
    }

    /// The best links for an average period, other than those already tried.
    fn solve_average_period(&mut self, search: &mut Search<'_>) -> Result<Option<Links>, MethodError> {
        let mut model =
            average_period::build(search.instance, self.random.uniform(0.2, 1.0), self.random.uniform(0.5, 1.2));
        for tried in &self.tried {
            let terms: Vec<_> =
                tried.copied().enumerate().map(|(link, had)| (link, if had { 1.0 } else { -1.0 })).collect();
            let upper = tried.copied().filter(|had| *had).count() as f64 - 1.0;
            model.rows.push(Row { name: Name::indexed("untried", &[]), lower: f64::NEG_INFINITY, upper, terms });
        }
        let options = SolveOptions {
            gap: 1e-3,
            nodes: Some(MOST_NODES),
            lean: true,
            strong_branching: false,
            ..search.solve_options(None)
        };
        let links = |values: Vec<f64>| {
            let mut bought = values.into_iter().map(|value| value > 0.5);
            Grid::from_fn(search.instance.allowed.shape(), |_| bought.next() == Some(true))
        };
        let outcome = search.solver.solve(&model, &options)?;
        let links = outcome.values.map(links);
        search.spend(WORK_A_NODE * (10 + outcome.nodes) as f64 * model.rows.len() as f64);
        Ok(links)
    }

    /// Spends the rest of the purse on the links that the relaxation wants most, a few at a time, and lets it adapt.
    fn dive(&mut self, search: &mut Search<'_>, ascent: &mut Ascent, mut purse: Purse<'_>) -> Links {
        let noise = if self.choices <= 1 && search.leads() { 0.0 } else { NOISE };
        let setups = search.instance.setup_cost.values().len();
        for rounds_left in (1..=ROUNDS).rev() {
            let decided = purse.links.iter().map(|(link, bought)| (*bought || !purse.can_buy(link)).then_some(*bought));
            ascent.follow(search, &mut self.periods, &repeat_n(None, setups).chain(decided).collect::<Vec<_>>());
            let open = purse.links.keys().zip(&ascent.levels[setups..]).filter(|(link, _)| purse.can_buy(*link));
            let seen = |(link, level): (_, &f64)| (*level, level * self.random.uniform(1.0 - noise, 1.0), link);
            let mut wanted: Vec<_> = open.map(seen).collect();
            wanted.sort_by(|one, other| other.1.total_cmp(&one.1));
            let weight = |level: f64| if level > SURE { 1.0 } else { level / rounds_left as f64 };
            let count = wanted.iter().map(|(level, ..)| weight(*level)).sum::<f64>().ceil() as usize;
            wanted
                .iter()
                .take(if rounds_left == 1 { wanted.len() } else { count })
                .for_each(|(.., link)| purse.buy(*link));
        }
        purse.links
    }
}

/// Anneals on links that hold the best plan, for longer each time. What the plan leaves of the budget goes to the links
/// that the relaxation wants, and to others when those bring nothing.
pub struct BestLinks {
    links: Links,
    /// How far the relaxation buys each link. Empty without a budget.
    levels: Vec<f64>,
    annealing: SetupSearch,
    random: Random,
    has_gained: bool,
}

impl BestLinks {
    pub fn new(search: &Search<'_>, root: &Ascent) -> Self {
        let (links, annealing) = (best_plan(search).links.clone(), SetupSearch::new(search));
        let levels = root.levels[search.instance.setup_cost.values().len()..].to_vec();
        Self { links, levels, annealing, random: search.random("spare links"), has_gained: false }
    }

    pub fn advance(&mut self, search: &mut Search<'_>) -> Result<Turn, MethodError> {
        let (best, before) = (&best_plan(search).links, search.objective());
        let is_outgrown = best.iter().any(|(link, used)| *used && !self.links[link]);
        if is_outgrown || !(self.has_gained || self.levels.is_empty()) {
            let links = self.topped_up(search.instance, best);
            if links != self.links {
                (self.links, self.annealing) = (links, SetupSearch::new(search));
            }
        }
        let turn = self.annealing.advance(search, &Flow::on_links(search.instance, &self.links), &[]);
        self.has_gained = search.objective() != before;
        turn
    }

    fn topped_up(&mut self, instance: &Instance, used: &Links) -> Links {
        let mut purse = Purse::new(instance);
        used.iter().filter(|(_, used)| **used).for_each(|(link, _)| purse.buy(link));
        let seen = |(link, level): (_, &f64)| ((level + LEAST_APPEAL) * self.random.uniform(0.0, 1.0), link);
        let mut wanted: Vec<_> = used.keys().zip(&self.levels).map(seen).collect();
        wanted.sort_by(|one, other| other.0.total_cmp(&one.0));
        wanted.into_iter().for_each(|(_, link)| purse.buy(link));
        Grid::from_fn(used.shape(), |link| used[link] || purse.links[link])
    }
}

/// The budget, less what is kept back for the cheapest link of each item that needs one and has none.
struct Purse<'a> {
    instance: &'a Instance,
    links: Links,
    spare: f64,
    kept_back: Grid<Item, f64>,
}

impl<'a> Purse<'a> {
    fn new(instance: &'a Instance) -> Self {
        let mut kept_back = Grid::filled([instance.items.len()], 0.0);
        instance.demanded_items().for_each(|item| kept_back[item] = instance.cheapest_link(item));
        Self { instance, links: instance.allowed.map(|_| false), spare: instance.spare_budget().max(0.0), kept_back }
    }

    fn can_buy(&self, link: (Item, Plant)) -> bool {
        let premium = self.instance.link_cost[link] - self.kept_back[link.0];
        self.instance.allowed[link] && !self.links[link] && premium <= self.spare
    }

    fn buy(&mut self, link: (Item, Plant)) {
        if self.can_buy(link) {
            self.spare -= self.instance.link_cost[link] - std::mem::take(&mut self.kept_back[link.0]);
            self.links[link] = true;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::planning::testing::with_search;
    use crate::problems::flexibility::methods::construct::offer_first_plan;
    use crate::problems::flexibility::methods::relaxation::periods;
    use crate::problems::flexibility::tests::samples::random_instance;

    #[test]
    fn links_are_topped_up_until_the_budget_buys_no_more() {
        let mut added = 0;
        for seed in 0..12 {
            let instance = random_instance(seed, [4, 3, 2], false, Some(2));
            let Some(budget) = instance.binding_budget() else { continue };
            with_search(&instance, |search| {
                let used = offer_first_plan(search).unwrap().links;
                let links = BestLinks::new(search, &periods(&instance).first_ascent()).topped_up(&instance, &used);
                let spent: f64 = links.keys().filter(|link| links[*link]).map(|link| instance.link_cost[link]).sum();
                assert!(spent <= budget + 1e-9, "seed {seed}: {spent} is above the budget");
                for link in links.keys().filter(|link| instance.allowed[*link]) {
                    assert!(links[link] || !used[link] && spent + instance.link_cost[link] > budget, "seed {seed}");
                    added += usize::from(links[link] && !used[link]);
                }
            });
        }
        assert!(added > 0);
    }
}
