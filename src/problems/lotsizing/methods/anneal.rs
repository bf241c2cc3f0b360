//! Simulated annealing over the setups of one machine.

use super::schedule::Schedule;
use crate::problems::lotsizing::instance::{Instance, Item, Period};
use crate::support::grid::Grid;
use crate::support::random::Random;
use std::time::Instant;

/// The temperature falls in at most this many steps; tiny instances need fewer.
const MOST_STAGES: usize = 200;
const MOVES_PER_SETUP: usize = 4;
/// The first and last temperature, as shares of what one move changes.
const HOT: f64 = 0.2;
const COLD: f64 = 0.04;
/// Excess below this is rounding error.
const NO_EXCESS: f64 = 1e-7;

/// One cooling from `schedule`: the cheapest setups that fit, if it meets any within `seconds`.
pub fn anneal(
    instance: &Instance,
    mut schedule: Schedule,
    random: &mut Random,
    seconds: f64,
) -> Option<Grid<(Item, Period), bool>> {
    let began = Instant::now();
    let cells = instance.items.len() * instance.periods;
    let mean = |values: &[f64]| values.iter().sum::<f64>() / cells as f64;
    let demand = mean(instance.demand.values());
    // About what one move changes: a setup, or a period's demand held for a period.
    let scale = (mean(instance.setup_cost.values()) + mean(instance.holding_cost.values()) * demand).max(1e-9);

    let (stages, moves) = (MOST_STAGES.min(2 * cells), MOVES_PER_SETUP * cells);
    let mut penalty = scale / demand;
    let (mut best, mut flips) = ((f64::INFINITY, None), Vec::new());
    for stage in (0..stages).take_while(|_| began.elapsed().as_secs_f64() < seconds) {
        let temperature = scale * HOT * (COLD / HOT).powf(stage as f64 / stages as f64);
        let (mut price, mut fitting) = (schedule.price(), 0);
        for _ in 0..moves {
            propose(instance, &schedule, random, &mut flips);
            let change = schedule.try_flips(&flips);
            if change.cost + penalty * change.excess <= -temperature * random.uniform(0.0, 1.0).ln() {
                schedule.keep();
                price = price + change;
            } else {
                schedule.flip(&flips);
            }
            fitting += usize::from(price.excess <= NO_EXCESS);
            if price.excess <= NO_EXCESS && price.cost < best.0 - 1e-9 * scale {
                best = (price.cost, Some(schedule.setups()));
            }
        }
        // The good patterns lie at the edge of capacity, so the penalty keeps the search on both sides of it.
        penalty *= if 3 * fitting < moves { 1.2 } else { 0.9 };
    }
    best.1
}

/// Adds or drops a setup, or moves it to the next period; perhaps with one or two more changes nearby.
fn propose(instance: &Instance, schedule: &Schedule, random: &mut Random, flips: &mut Vec<(Item, Period)>) {
    flips.clear();
    let (mut item, mut period) = (Item(random.below(instance.items.len())), random.below(instance.periods));
    for _ in 0..=random.below(3) {
        let (here, next) = (Period(period), Period(period + 1));
        flips.push((item, here));
        if next.0 < instance.periods
            && schedule.is_set_up(item, here) != schedule.is_set_up(item, next)
            && random.chance(0.7)
        {
            flips.push((item, next));
        }
        if random.chance(0.7) {
            item = Item(random.below(instance.items.len()));
        }
        period = (period + random.below(3)).saturating_sub(1).min(instance.periods - 1);
    }
}
