//! The capacity heuristics of section 3.3: move production out of overloaded periods, cheapest relief first.

use super::schedule::{LEAST_MOVE, Move, Schedule};
use super::sequential::sequential;
use crate::problems::multistage::formulations::{ByStep, Fixings, Window};
use crate::problems::multistage::instance::Component;

/// A period gives up after this many moves for each component. The thesis sets no limit; the study's instances
/// need a few.
const MOST_MOVES: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Backward,
    Forward,
}

/// Passes over the calendar, one after another.
pub type Procedure = &'static [Direction];

pub const BACKWARD: Procedure = &[Direction::Backward];
pub const FORWARD: Procedure = &[Direction::Forward];
pub const COMBINED: Procedure = &[Direction::Backward, Direction::Forward];
/// The thesis's three. A backward pass that succeeds leaves the forward pass nothing to do, so `COMBINED` also
/// gives every plan of `BACKWARD`.
pub const ALL: &[Procedure] = &[COMBINED, FORWARD];

/// The plans within capacity that the procedures reach from the sequential plan. Where there is overtime, each
/// aims once at regular capacity and once at all of it.
pub fn smoothed(window: &Window, fixings: &Fixings, procedures: &[Procedure]) -> Vec<ByStep> {
    let Some(lots) = sequential(window, fixings) else { return Vec::new() };
    let has_overtime = window.slots.iter().any(|slot| slot.overtime_limit > 0.0);
    let mut plans = Vec::new();
    for &overtime in if has_overtime { &[false, true][..] } else { &[false] } {
        let start = Schedule::new(window, fixings, lots.clone(), overtime);
        if start.fits() {
            plans.push(start.lots);
            break;
        }
        for procedure in procedures {
            let mut schedule = start.clone();
            procedure.iter().for_each(|direction| pass(&mut schedule, *direction));
            if schedule.fits() {
                plans.push(schedule.lots);
            }
        }
    }
    plans
}

fn pass(schedule: &mut Schedule<'_>, direction: Direction) {
    let periods = schedule.window.slots.len() / schedule.window.resources;
    for count in 0..periods {
        let period = if direction == Direction::Backward { periods - 1 - count } else { count };
        for _ in 0..MOST_MOVES * schedule.window.order.len() {
            if !schedule.is_overloaded(period) {
                break;
            }
            let fallback = || (direction == Direction::Backward).then(|| move_predecessor(schedule, period))?;
            let Some(shift) = cheapest_relief(schedule, period, direction).or_else(fallback) else { break };
            schedule.apply(&shift);
        }
    }
}

/// The lots that start in a period and load a resource that is overloaded then.
fn culprits(schedule: &Schedule<'_>, period: usize) -> impl DoubleEndedIterator<Item = (Component, usize)> {
    schedule.window.order.iter().filter_map(move |&component| {
        let item = &schedule.window.items[component];
        let step = period.checked_sub(item.offset)?;
        let loads = item.loads.get(step).filter(|_| schedule.lots[component][step] > 0.0)?;
        loads.iter().any(|load| schedule.overload(load.slot) > 0.0).then_some((component, step))
    })
}

/// The largest move of a lot to each step that may take it, nearest first, as far as the neighbouring lot.
fn largest_moves(
    schedule: &Schedule<'_>,
    component: Component,
    from: usize,
    direction: Direction,
) -> impl Iterator<Item = Move> {
    let further = move |shift: &Move| {
        if shift.to != from && schedule.lots[component][shift.to] > 0.0 {
            return None;
        }
        let (to, allowed) = match direction {
            Direction::Backward => (shift.to.checked_sub(1)?, schedule.inputs_allow(component, shift.to - 1)),
            Direction::Forward => (shift.to + 1, schedule.stock[component][shift.to]),
        };
        let quantity = shift.quantity.min(allowed);
        (to < schedule.window.steps && allowed > LEAST_MOVE).then_some(Move { to, quantity, ..*shift })
    };
    let stay = Move { component, from, to: from, quantity: schedule.lots[component][from] };
    std::iter::successors(Some(stay), further)
        .skip(1)
        .filter(move |shift| schedule.fixings[component][shift.to] != Some(false))
}

/// The move with the least extra cost for each unit of excess that it removes. It takes as much as can go, or
/// just enough to clear one resource.
fn cheapest_relief(schedule: &Schedule<'_>, period: usize, direction: Direction) -> Option<Move> {
    let mut best: Option<(f64, Move)> = None;
    for (component, from) in culprits(schedule, period) {
        let loads = &schedule.window.items[component].loads[from];
        for largest in largest_moves(schedule, component, from, direction) {
            let clearing = loads.iter().map(|load| schedule.overload(load.slot) / load.unit);
            let smaller = clearing.filter(|quantity| *quantity > 0.0 && *quantity < largest.quantity);
            for shift in [largest.quantity].into_iter().chain(smaller).map(|quantity| Move { quantity, ..largest }) {
                let relief = schedule.relief(&shift);
                let ratio = schedule.extra_cost(&shift) / relief;
                if relief > 0.0 && best.is_none_or(|(least, _)| ratio < least) {
                    best = Some((ratio, shift));
                }
            }
        }
    }
    best.map(|(_, shift)| shift)
}

/// When no lot can move back for want of inputs, descends the structure to an input's lot that can.
fn move_predecessor(schedule: &Schedule<'_>, period: usize) -> Option<Move> {
    culprits(schedule, period).rev().find_map(|mut lot| {
        loop {
            lot = blocking_lot(schedule, lot)?;
            if let Some(shift) = largest_moves(schedule, lot.0, lot.1, Direction::Backward).next() {
                return Some(shift);
            }
        }
    })
}

/// The lot of an input that comes too late for this lot to start any earlier.
fn blocking_lot(schedule: &Schedule<'_>, (component, from): (Component, usize)) -> Option<(Component, usize)> {
    let to = (0..from).rev().find(|step| schedule.fixings[component][*step] != Some(false))?;
    let mut inputs = (to..from).rev().flat_map(|step| schedule.window.draws(component, step));
    let (input, empty, _) = inputs.find(|(input, step, units)| schedule.stock[*input][*step] / units <= LEAST_MOVE)?;
    Some((input, (empty + 1..schedule.window.steps).find(|step| schedule.lots[input][*step] > 0.0)?))
}
