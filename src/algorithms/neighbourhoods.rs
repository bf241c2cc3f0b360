//! Large-neighbourhood search: free some decisions of the best plan, hold the rest, and let the solver search.
//!
//! A neighbourhood grows while the solver finishes it and shrinks while it does not, and those that gain are tried
//! most. The model is built once; only its bounds change.

use super::labelled::{Decision, Labelled};
use super::portfolio::Turn;
use super::sharing::{Shares, Standing};
use crate::mip::{Model, SolveOptions, Termination};
use crate::planning::{MethodError, Problem, Search};
use crate::support::random::Random;

const FIRST_SIZE: f64 = 40.0;
const LEAST_SIZE: f64 = 8.0;
const GROWTH: f64 = 1.15;
/// Later nodes mostly serve a proof, which a heuristic does not need.
const MOST_NODES: u64 = 60;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// All items in a few periods.
    Periods,
    /// A few related items in all periods.
    Items,
    /// Some related items in some periods.
    Block,
    /// What shares a resource or two, in some periods.
    Resources,
    /// Where a relaxation is least sure that the plan is right.
    Doubts,
}

const KINDS: [Kind; 5] = [Kind::Doubts, Kind::Periods, Kind::Items, Kind::Block, Kind::Resources];

pub struct Neighbourhoods<'l, 'm, P: Problem> {
    labelled: &'l Labelled<'m, P>,
    sizes: [f64; KINDS.len()],
    shares: Shares,
    random: Random,
    live: Option<Live>,
}

/// What the solver's searches keep from one to the next.
struct Live {
    model: Model,
    /// The latest solution, and the objective of the best plan at that time.
    latest: Option<(Vec<f64>, f64)>,
}

impl Live {
    fn solve<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        Labelled { model, decisions, encode, decode, .. }: &Labelled<'_, P>,
        held: &[Option<f64>],
    ) -> Result<bool, MethodError> {
        for (decision, held) in decisions.iter().zip(held) {
            let (own, live) = (&model.columns[decision.column], &mut self.model.columns[decision.column]);
            (live.lower, live.upper) = held.map_or((own.lower, own.upper), |value| (value, value));
        }
        let latest = self.latest.take().filter(|(_, then)| Some(*then) == search.objective());
        let start = latest.map(|(values, _)| values).or_else(|| search.plan().map(encode));
        let options = SolveOptions {
            gap: search.limits.gap.min(1e-6),
            nodes: Some(MOST_NODES),
            lean: true,
            strong_branching: false,
            ..search.solve_options(start.as_deref())
        };
        let outcome = search.solve_restricted(&self.model, &options, decode)?;
        self.latest = outcome.values.zip(search.objective());
        Ok(outcome.termination == Termination::Optimal)
    }
}

impl<'l, 'm, P: Problem> Neighbourhoods<'l, 'm, P> {
    pub fn new(search: &Search<'_, P>, labelled: &'l Labelled<'m, P>) -> Self {
        let shares = Shares::among(KINDS.len());
        let random = search.random("neighbourhoods");
        let size = FIRST_SIZE.min(labelled.decisions.len() as f64 / 2.0);
        Self { labelled, sizes: [size; KINDS.len()], shares, random, live: None }
    }

    /// Lets the solver search one neighbourhood. `relaxed` has a relaxation's value for each decision, or is empty.
    pub fn advance(&mut self, search: &mut Search<'_, P>, relaxed: &[f64]) -> Result<Turn, MethodError> {
        let labelled = self.labelled;
        self.step(search, relaxed, |search, held, live| {
            live.get_or_insert_with(|| Live { model: labelled.model.clone(), latest: None })
                .solve(search, labelled, held)
        })
    }

    /// Likewise with a search of the caller's. That gets the value of each decision that is held, and says whether it
    /// has seen all the plans with those.
    pub fn advance_by<'a>(
        &mut self,
        search: &mut Search<'a, P>,
        relaxed: &[f64],
        solve: impl FnOnce(&mut Search<'a, P>, &[Option<f64>]) -> bool,
    ) -> Result<Turn, MethodError> {
        self.step(search, relaxed, |search, held, _| Ok(solve(search, held)))
    }

    fn step<'a>(
        &mut self,
        search: &mut Search<'a, P>,
        relaxed: &[f64],
        solve: impl FnOnce(&mut Search<'a, P>, &[Option<f64>], &mut Option<Live>) -> Result<bool, MethodError>,
    ) -> Result<Turn, MethodError> {
        let Labelled { decisions, encode, .. } = self.labelled;
        let (Some(number), before) = (self.shares.next(), Standing::of(search)) else { return Ok(Turn::Exhausted) };
        let Some((plan, objective)) = search.plan().zip(search.objective()) else { return Ok(Turn::Again) };
        if KINDS[number] == Kind::Doubts && relaxed.is_empty() || self.sizes[number] >= decisions.len() as f64 {
            self.shares.close(number);
            return Ok(Turn::Again);
        }
        let latest = self.live.as_ref().and_then(|live| live.latest.as_ref()).filter(|(_, then)| *then == objective);
        let start = latest.map_or_else(|| encode(plan), |(values, _)| values.clone());
        let mut held: Vec<_> = decisions.iter().map(|decision| Some(start[decision.column].round())).collect();
        for freed in self.nearest_first(KINDS[number], &start, relaxed).into_iter().take(self.sizes[number] as usize) {
            held[freed] = None;
        }
        if !solve(search, &held, &mut self.live)? {
            self.sizes[number] = (self.sizes[number] / GROWTH).max(LEAST_SIZE.min(self.sizes[number]));
        } else if search.objective() == Some(objective) {
            self.sizes[number] *= GROWTH;
        }
        before.book(search, &mut self.shares, number);
        Ok(Turn::Again)
    }

    /// The decisions, by their distance from a random one.
    fn nearest_first(&mut self, kind: Kind, start: &[f64], relaxed: &[f64]) -> Vec<usize> {
        let (decisions, [items, resources, periods]) = (&self.labelled.decisions, self.labelled.shape());
        let centre = decisions[self.random.below(decisions.len())];
        let labelled = self.labelled;
        let item_ranks = self.ranks(items, centre.item.unwrap_or(0), |item| labelled.related_to(item));
        let resource_ranks = self.ranks(resources, centre.resource, |_| &[]);
        // How much of a whole item's or resource's horizon weighs as much as the next item or resource.
        let reach = self.random.uniform(0.15, 0.5) * periods as f64;
        let distance = |(place, decision): (usize, &Decision)| {
            let time = decision.period.abs_diff(centre.period) as f64;
            let item = decision.item.map_or(0.0, |item| item_ranks[item]);
            let resource = resource_ranks[decision.resource];
            let noise = self.random.uniform(0.0, 1.0);
            let distance = match kind {
                // One period alone leaves no choice of when to make a lot.
                Kind::Periods => (time - 1.0).max(0.0) + item / items as f64,
                Kind::Items => item + time / periods as f64,
                Kind::Block => (time / reach).floor() * items as f64 + item,
                Kind::Resources => (time / reach).floor() * resources as f64 + resource + item / items as f64,
                Kind::Doubts => -((start[decision.column] - relaxed[place]).abs() + 1e-3) * noise,
            };
            (distance + 1e-6 * noise, place)
        };
        let mut ranked: Vec<(f64, usize)> = decisions.iter().enumerate().map(distance).collect();
        ranked.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        ranked.into_iter().map(|(_, place)| place).collect()
    }

    /// Each thing's place in a random order that starts at `first` and prefers what is related to those before.
    fn ranks(&mut self, count: usize, first: usize, related: impl Fn(usize) -> &'l [usize]) -> Vec<f64> {
        let (mut ranks, mut near, mut others) = (vec![None; count], vec![first], Vec::from_iter(0..count));
        let mut placed = 0;
        while placed < count {
            let from = if near.is_empty() { &mut others } else { &mut near };
            let next = from.swap_remove(self.random.below(from.len()));
            if ranks[next].is_none() {
                ranks[next] = Some(placed as f64);
                placed += 1;
                near.extend(related(next));
            }
        }
        ranks.into_iter().flatten().collect()
    }
}
