//! Which setups a move changes. It starts from a setup that is made, and may pull others along.

use crate::algorithms::labelled::{Decision, Labelled};
use crate::planning::Problem;
use crate::support::grid::Grid;
use crate::support::random::Random;

/// Draws of a decision before settling for any.
const DRAWS: usize = 30;
/// A decision that the relaxation does not take at all is drawn this much less often than one that it does.
const LEAST_APPEAL: f64 = 0.03;

/// A setup that is given up and one that is made instead. Either may be missing.
type Change = (Option<usize>, Option<usize>);

pub struct Map {
    decisions: Vec<Decision>,
    /// The decisions that can be taken, by item and period, and by resource and period.
    of_item: Grid<(usize, usize), Vec<usize>>,
    of_slot: Grid<(usize, usize), Vec<usize>>,
    related: Vec<Vec<usize>>,
    appeal: Vec<f64>,
}

impl Map {
    pub fn new<P: Problem>(labelled: &Labelled<'_, P>, relaxed: &[f64]) -> Self {
        let ([items, resources, periods], decisions) = (labelled.shape(), labelled.decisions.clone());
        let mut of_item = Grid::filled([items, periods], Vec::new());
        let mut of_slot = Grid::filled([resources, periods], Vec::new());
        for (number, own) in decisions.iter().enumerate() {
            if labelled.model.columns[own.column].upper > 0.0 {
                of_item[(own.item.unwrap_or(0), own.period)].push(number);
                of_slot[(own.resource, own.period)].push(number);
            }
        }
        let level = |decision: usize| relaxed.get(decision).copied().unwrap_or(0.5);
        Self {
            related: (0..items).map(|item| labelled.related_to(item).to_vec()).collect(),
            appeal: (0..decisions.len()).map(|decision| level(decision) + LEAST_APPEAL).collect(),
            decisions,
            of_item,
            of_slot,
        }
    }

    /// Writes the decisions to reverse, each once.
    pub fn propose(&self, open: &[bool], random: &mut Random, flips: &mut Vec<usize>) {
        flips.clear();
        let Some(first) = (0..10 * DRAWS).map(|_| random.below(open.len())).find(|decision| open[*decision]) else {
            return;
        };
        let mut change = self.change_of(first, open, random);
        self.apply(change, open, random, flips);
        while random.chance(0.45) {
            change = self.answer(change, first, open, random);
            self.apply(change, open, random, flips);
        }
    }

    /// Drops, moves or doubles a setup.
    fn change_of(&self, made: usize, open: &[bool], random: &mut Random) -> Change {
        let near = self.closed_near(made, open, random);
        match random.below(10) {
            0 | 1 => (Some(made), None),
            2 | 3 => (None, near),
            _ => (Some(made), near),
        }
    }

    /// A change that may make up for another.
    fn answer(&self, (dropped, added): Change, first: usize, open: &[bool], random: &mut Random) -> Change {
        let (last, slot) = (added.or(dropped).unwrap_or(first), |at: usize| &self.of_slot[self.slot(at)]);
        match (random.below(3), dropped, added) {
            // The item's next lot, before or after, may now suit another time.
            (0, ..) => {
                let (Decision { item, resource, period, .. }, periods) =
                    (self.decisions[last], self.of_item.shape()[1]);
                let step = if random.chance(0.5) { 1 } else { -1 };
                let beyond = (1..).map(|far| period.wrapping_add_signed(far * step)).take_while(|at| *at < periods);
                let mut own = beyond.flat_map(|period| &self.of_item[(item.unwrap_or(0), period)]).copied();
                let next = own.find(|at| open[*at] && Some(*at) != dropped && self.decisions[*at].resource == resource);
                next.map_or((None, None), |next| self.change_of(next, open, random))
            }
            // Another item gives way, perhaps into the room that the first has left.
            (_, _, Some(added)) => {
                let Some(rival) = draw(slot(added), random, |at| open[at]) else { return (None, None) };
                let room = dropped.and_then(|dropped| self.counterpart(self.decisions[rival].item?, dropped));
                match room.filter(|room| !open[*room] && random.chance(0.7)) {
                    Some(room) => (Some(rival), Some(room)),
                    None => (Some(rival), self.closed_near(rival, open, random).filter(|_| random.chance(0.7))),
                }
            }
            // Another item takes the room.
            _ => {
                let Some(taker) = self.appealing(slot(last), open, random) else { return (None, None) };
                (draw(self.near(taker, random), random, |at| open[at]).filter(|_| random.chance(0.7)), Some(taker))
            }
        }
    }

    /// Makes a change, and at times the same in the periods of related items.
    fn apply(&self, change: Change, open: &[bool], random: &mut Random, flips: &mut Vec<usize>) {
        let has_related = self.related.iter().any(|items| !items.is_empty());
        let follow = if has_related { [0.0, 0.0, 0.4, 0.8][random.below(4)] } else { 0.0 };
        self.spread(change, follow, open, random, flips);
    }

    fn spread(&self, change: Change, follow: f64, open: &[bool], random: &mut Random, flips: &mut Vec<usize>) {
        const MOST_FLIPS: usize = 16;
        let ((dropped, added), known) = (change, flips.len());
        for (decision, was_open) in [(dropped, true), (added, false)] {
            flips.extend(decision.filter(|at| open[*at] == was_open && !flips.contains(at)));
        }
        let Some(item) = flips.get(known).and_then(|flipped| self.decisions[*flipped].item) else { return };
        for &other in self.related[item].iter().filter(|_| follow > 0.0) {
            let same = |decision: Option<usize>| decision.and_then(|decision| self.counterpart(other, decision));
            let goes_with = same(dropped).is_none_or(|own| open[own]);
            if goes_with && flips.len() < MOST_FLIPS && random.chance(follow) {
                self.spread((same(dropped), same(added)), follow, open, random, flips);
            }
        }
    }

    fn slot(&self, decision: usize) -> (usize, usize) {
        (self.decisions[decision].resource, self.decisions[decision].period)
    }

    /// An item's decision in the period of another's, on the same resource if it has a choice.
    fn counterpart(&self, item: usize, decision: usize) -> Option<usize> {
        let (resource, period) = self.slot(decision);
        let own = &self.of_item[(item, period)];
        own.iter().find(|at| self.decisions[**at].resource == resource).or(own.first()).copied()
    }

    /// The item's decisions in a period nearby, or in the same one.
    fn near(&self, decision: usize, random: &mut Random) -> &[usize] {
        let Decision { item, period, .. } = self.decisions[decision];
        let period = period.saturating_add_signed([-2, -1, -1, -1, 0, 0, 1, 1, 1, 2][random.below(10)]);
        &self.of_item[(item.unwrap_or(0), period.min(self.of_item.shape()[1] - 1))]
    }

    fn closed_near(&self, decision: usize, open: &[bool], random: &mut Random) -> Option<usize> {
        (0..4).find_map(|_| self.appealing(self.near(decision, random), open, random))
    }

    /// One of the decisions that are not taken, in proportion to its appeal.
    fn appealing(&self, among: &[usize], open: &[bool], random: &mut Random) -> Option<usize> {
        let closed = || among.iter().copied().filter(|decision| !open[*decision]);
        let mut left = random.uniform(0.0, closed().map(|decision| self.appeal[decision]).sum());
        closed().find(|decision| {
            left -= self.appeal[*decision];
            left <= 0.0
        })
    }
}

fn draw(among: &[usize], random: &mut Random, suits: impl Fn(usize) -> bool) -> Option<usize> {
    (0..DRAWS.min(2 * among.len())).map(|_| among[random.below(among.len())]).find(|decision| suits(*decision))
}
