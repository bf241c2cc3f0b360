//! One resource in one period: which lots to set up, and which pieces of work to take on, for the least cost.
//!
//! A piece needs its lot's setup, and may be taken in part. As the subproblem of a Lagrangian bound, this knapsack
//! implies every cut that one period's capacity can give: limits on lots, covers and their like.

/// Beyond this many nodes, the rest of the tree counts with its linear bound.
const MOST_NODES: usize = 150;

#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    pub regular: f64,
    /// Each may be infinite, but not both.
    pub overtime_limit: f64,
    pub overtime_cost: f64,
}

#[derive(Clone, Copy)]
struct Lot {
    setup_cost: f64,
    setup_time: f64,
    fixed: Option<bool>,
    first_piece: usize,
    is_set_up: bool,
}

#[derive(Clone, Copy)]
struct Piece {
    name: usize,
    lot: usize,
    gain: f64,
    time: f64,
    /// The gain for each unit of time, by which pieces are taken.
    rate: f64,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A setup with the pieces that together pay for it at the best rate. It stands for them while the setup is open.
    Bundle,
    InBundle,
    Extra,
}

/// Keeps its work space between calls.
#[derive(Clone, Default)]
pub struct Knapsack {
    lots: Vec<Lot>,
    pieces: Vec<Piece>,
    best: f64,
    nodes: usize,
    /// Pieces visited, as a measure of work.
    pub effort: usize,
}

impl Knapsack {
    pub fn clear(&mut self) {
        self.lots.clear();
        self.pieces.clear();
    }

    /// Adds a lot with its pieces, each as a name, a gain and a time. Lots are numbered from 0.
    pub fn add_lot(
        &mut self,
        (setup_cost, setup_time): (f64, f64),
        mut fixed: Option<bool>,
        pieces: impl Iterator<Item = (usize, f64, f64)>,
    ) {
        let (lot, first_piece) = (self.lots.len(), self.pieces.len());
        let piece = |(name, gain, time)| Piece { name, lot, gain, time, rate: gain / time, kind: Kind::Extra };
        self.pieces.extend(pieces.filter(|(_, gain, _)| *gain > 0.0).map(piece));
        self.effort += 5 + self.pieces.len() - first_piece;
        if fixed.is_none() && self.pieces[first_piece..].iter().map(|piece| piece.gain).sum::<f64>() <= setup_cost {
            fixed = Some(false);
        }
        if fixed == Some(false) {
            self.pieces.truncate(first_piece);
        }
        self.lots.push(Lot { setup_cost, setup_time, fixed, first_piece, is_set_up: false });
    }

    /// A lower bound on setup and overtime costs less gains, which is exact unless the nodes run out. Tells `take` the
    /// name, share and time of each piece in the best choice found.
    pub fn solve(&mut self, capacity: Capacity, take: impl FnMut(usize, f64, f64)) -> f64 {
        let wanted = self.lots.iter().filter(|lot| lot.fixed != Some(false)).map(|lot| lot.setup_time);
        let time: f64 = wanted.chain(self.pieces.iter().map(|piece| piece.time)).sum();
        let mut bound = f64::INFINITY;
        if time <= capacity.regular {
            self.lots.iter_mut().for_each(|lot| lot.is_set_up = lot.fixed != Some(false));
        } else {
            self.rank_pieces();
            (self.best, self.nodes) = (f64::INFINITY, 0);
            bound = self.branch(capacity);
        }
        self.lots.iter_mut().for_each(|lot| lot.fixed = Some(lot.is_set_up));
        self.fill(capacity, take).0.min(bound)
    }

    pub fn is_set_up(&self, lot: usize) -> bool {
        self.lots[lot].is_set_up
    }

    fn rank_pieces(&mut self) {
        let by_rate = |one: &Piece, other: &Piece| other.rate.total_cmp(&one.rate);
        let pieces = self.pieces.len();
        for (number, lot) in self.lots.iter().enumerate().filter(|(_, lot)| lot.fixed.is_none()) {
            let end = self.lots.get(number + 1).map_or(pieces, |next| next.first_piece);
            let own = &mut self.pieces[lot.first_piece..end];
            own.sort_unstable_by(by_rate);
            let (mut gain, mut time) = (-lot.setup_cost, lot.setup_time);
            for piece in own {
                if gain > 0.0 && piece.gain * time < gain * piece.time {
                    break;
                }
                (gain, time, piece.kind) = (gain + piece.gain, time + piece.time, Kind::InBundle);
            }
            self.pieces.push(Piece { name: 0, lot: number, gain, time, rate: gain / time, kind: Kind::Bundle });
        }
        self.pieces.sort_by(by_rate);
        self.effort += 12 * self.pieces.len();
    }

    /// Returns a bound for the choices that keep to the fixed setups.
    fn branch(&mut self, capacity: Capacity) -> f64 {
        let (cost, reached) = self.fill(capacity, |_, _, _| {});
        (self.nodes, self.effort) = (self.nodes + 1, self.effort + self.lots.len() + reached);
        if cost >= self.best {
            return cost;
        }
        match self.pieces.get(reached).filter(|piece| piece.kind == Kind::Bundle).map(|bundle| bundle.lot) {
            Some(_) if self.nodes > MOST_NODES && self.best.is_finite() => cost,
            Some(lot) => {
                let bounds = [true, false].map(|set_up| {
                    self.lots[lot].fixed = Some(set_up);
                    self.branch(capacity)
                });
                self.lots[lot].fixed = None;
                bounds[0].min(bounds[1])
            }
            None => {
                self.best = cost;
                self.lots.iter_mut().for_each(|lot| lot.is_set_up = lot.fixed == Some(true));
                for bundle in self.pieces[..reached].iter().filter(|piece| piece.kind == Kind::Bundle) {
                    self.lots[bundle.lot].is_set_up |= self.lots[bundle.lot].fixed.is_none();
                }
                cost
            }
        }
    }

    /// The linear programme: takes the ranked pieces while there is room. Returns its cost, and the place of the first
    /// piece that does not fit whole.
    fn fill(&self, capacity: Capacity, mut take: impl FnMut(usize, f64, f64)) -> (f64, usize) {
        let set_up = self.lots.iter().filter(|lot| lot.fixed == Some(true));
        let (mut cost, mut used) =
            set_up.fold((0.0, 0.0), |(cost, used), lot| (cost + lot.setup_cost, used + lot.setup_time));
        let most = capacity.regular + capacity.overtime_limit;
        if used > most + 1e-9 * most.abs().max(1.0) {
            return (f64::INFINITY, 0);
        }
        let mut reached = self.pieces.len();
        for (place, piece) in self.pieces.iter().enumerate() {
            let is_available = match self.lots[piece.lot].fixed {
                Some(set_up) => set_up && piece.kind != Kind::Bundle,
                None => piece.kind != Kind::InBundle,
            };
            if !is_available {
                continue;
            }
            let room = (if piece.rate > capacity.overtime_cost { most } else { capacity.regular } - used).max(0.0);
            let share = if piece.time <= room { 1.0 } else { room / piece.time };
            (cost, used) = (cost - share * piece.gain, used + share * piece.time);
            take(piece.name, share, share * piece.time);
            if share < 1.0 {
                reached = place;
                break;
            }
        }
        let overtime = (used - capacity.regular).min(capacity.overtime_limit);
        (if overtime > 0.0 { cost + capacity.overtime_cost * overtime } else { cost }, reached)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mip::{Formulation, SolveOptions, Solver};
    use crate::planning::testing::assert_close;
    use crate::support::random::Random;
    use good_lp::{Expression, constraint, variable};

    #[test]
    fn the_least_cost_is_that_of_the_mixed_integer_programme() {
        let (mut random, mut knapsack) = (Random::new(1, "knapsack"), Knapsack::default());
        for case in 0..150 {
            let overtime_limit = [0.0, 15.0, f64::INFINITY][case % 3];
            let capacity =
                Capacity { regular: random.whole(20, 90), overtime_limit, overtime_cost: random.whole(0, 4) };
            let mut formulation = Formulation::default();
            let overtime = formulation.variable("overtime", (), variable().min(0).max(overtime_limit));
            let (mut cost, mut time) = (capacity.overtime_cost * overtime, Expression::default());
            knapsack.clear();
            for lot in 0..5 {
                let (setup_cost, setup_time) = (10.0 * random.whole(0, 6), 5.0 * random.whole(0, 3));
                let fixed = (lot == 0).then(|| random.chance(0.5));
                let pieces = [0, 1, 2, 3].map(|name| (name, random.uniform(-5.0, 40.0), 4.0 * random.whole(0, 5)));
                knapsack.add_lot((setup_cost, setup_time), fixed, pieces.into_iter());
                let (least, most) = (u8::from(fixed == Some(true)), u8::from(fixed != Some(false)));
                let setup = formulation.variable("setup", lot, variable().integer().min(least).max(most));
                (cost, time) = (cost + setup_cost * setup, time + setup_time * setup);
                for (name, gain, needed) in pieces {
                    let share = formulation.variable("share", (lot, name), variable().min(0));
                    formulation.add("forcing", (lot, name), constraint!(share <= setup));
                    (cost, time) = (cost - gain * share, time + needed * share);
                }
            }
            formulation.add("capacity", (), constraint!(time - overtime <= capacity.regular));
            let exact = Solver::Highs.solve(&formulation.minimise(cost), &SolveOptions::default()).unwrap();
            assert_close(knapsack.solve(capacity, |_, _, _| {}), exact.objective.unwrap());
        }
    }
}
