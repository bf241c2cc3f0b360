//! Simulated annealing: cooling, acceptance, reheats and budget. The moves are the problem's.

use crate::planning::{MethodError, Problem, Search};
use crate::support::random::Random;

/// A cooling is reviewed this many times, at even steps of its progress.
const STAGES: f64 = 200.0;
/// Moves between looks at the clock.
const STRIDE: usize = 16;
/// A cooling that the clock hurries is cold after this part of its time, which leaves some to finish its plan.
const USABLE_TIME: f64 = 0.95;

/// A state, and the moves that change it.
pub trait Moves<P: Problem> {
    /// Makes a random move, and keeps it if the cost rises by at most `tolerated`. Returns the work that it took.
    fn try_move(&mut self, tolerated: f64, random: &mut Random) -> f64;

    /// The time to offer plans and adapt penalties. `progress` runs from 0 to 1. Returns whether to go on.
    fn review(&mut self, _search: &mut Search<'_, P>, _progress: f64) -> Result<bool, MethodError> {
        Ok(true)
    }
}

/// Temperatures are multiples of the annealer's scale.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// Coolings start from each of these in turn.
    pub heats: &'static [f64],
    pub cold: f64,
    pub first_moves: usize,
    /// Each cooling is twice as long as the last, this many times.
    pub doublings: usize,
}

pub struct Annealer {
    schedule: Schedule,
    /// About what one move changes the cost by.
    scale: f64,
    pub random: Random,
    coolings: usize,
}

impl Annealer {
    pub fn new(schedule: Schedule, scale: f64, random: Random) -> Self {
        Self { schedule, scale, random, coolings: 0 }
    }

    /// For a state of another size than the last.
    pub fn resize(&mut self, scale: f64, first_moves: usize) {
        (self.scale, self.schedule.first_moves) = (scale, first_moves);
    }

    /// Where the next cooling starts.
    pub fn heat(&self) -> f64 {
        self.schedule.heats[self.coolings % self.schedule.heats.len()]
    }

    /// Heats the state and cools it, faster if the search has too little time left for all the moves.
    pub fn cool<P: Problem>(
        &mut self,
        search: &mut Search<'_, P>,
        state: &mut impl Moves<P>,
    ) -> Result<(), MethodError> {
        let (heat, moves) = (self.heat(), self.schedule.first_moves << self.coolings.min(self.schedule.doublings));
        let (began, seconds) = (search.elapsed(), USABLE_TIME * search.remaining());
        self.coolings += 1;
        let mut next_review = 1.0 / STAGES;
        for made in (0..moves).step_by(STRIDE) {
            let progress = (made as f64 / moves as f64).max((search.elapsed() - began) / seconds);
            if progress >= 1.0 || search.finished() {
                break;
            }
            if progress >= next_review {
                next_review = progress + 1.0 / STAGES;
                if !state.review(search, progress)? {
                    return Ok(());
                }
            }
            let temperature = self.scale * heat * (self.schedule.cold / heat).powf(progress);
            for _ in 0..STRIDE {
                let tolerated = -temperature * (1.0 - self.random.uniform(0.0, 1.0)).ln();
                search.spend(state.try_move(tolerated, &mut self.random));
            }
        }
        state.review(search, 1.0).map(drop)
    }
}
