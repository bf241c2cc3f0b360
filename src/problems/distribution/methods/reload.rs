//! Which loads are sent: decided for one SKU or group at a time, in the room that the others leave.

use super::{Run, blocks};
use crate::mip::{LiveLp, LpOutcome, LpSolution, Model, column};
use crate::planning::MethodError;
use crate::problems::distribution::formulations::{Built, Load, Role};
use std::collections::{HashMap, HashSet};

/// A move is tried only if it might save this share of its part's cost.
const LEAST_PROMISE: f64 = 1e-4;
/// A load is short between these shares of its minimum.
const SHORT: std::ops::Range<f64> = 1e-7..1.0 - 1e-7;

type Values = Result<Vec<f64>, MethodError>;
type Solved = Result<Option<LpSolution>, MethodError>;

#[derive(Clone, Copy, PartialEq)]
pub enum Lanes {
    /// Those on which a part sends half a load or more in all.
    InUse,
    All,
}

/// Takes values with whole setups, and makes each load 0 or at least its minimum.
pub fn round(search: &Run<'_>, built: &Built, values: Vec<f64>) -> Values {
    each_part(search, built, values, Lanes::InUse, |part| part.round(search))
}

/// Takes the values of a plan, and returns those of one that is no worse.
pub fn improve(search: &Run<'_>, built: &Built, values: Vec<f64>, lanes: Lanes) -> Values {
    each_part(search, built, values, lanes, |part| part.descend(search))
}

fn each_part(
    search: &Run<'_>,
    built: &Built,
    mut values: Vec<f64>,
    lanes: Lanes,
    step: impl Fn(&mut Part<'_>) -> Solved,
) -> Values {
    let closed = closed_columns(search, built, &values, lanes);
    closed.iter().for_each(|column| values[*column] = 0.0);
    let loads: HashMap<usize, &Load> = built.loads.iter().map(|load| (column(load.size), load)).collect();
    let parts = blocks::split(&built.model, &[], &[Role::Own, Role::LoadTotal], |column| !closed.contains(&column));
    for block in parts.iter().take_while(|_| !search.finished()) {
        let choice = |(column, whole): (usize, &usize)| {
            loads.get(whole).map(|load| Choice { load, column, sent: load.is_sent(values[*whole]) })
        };
        let mut choices: Vec<Choice<'_>> = block.columns.iter().enumerate().filter_map(choice).collect();
        choices.sort_by_key(|choice| (choice.load.lane, choice.load.period));
        let model = block.confined(&built.model, &values);
        if let Some(found) = step(&mut Part { lp: LiveLp::new(search.solver, &model)?, model, choices })? {
            block.columns.iter().zip(found.values).for_each(|(column, value)| values[*column] = value);
        }
    }
    Ok(values)
}

/// Production without a setup, and shipments on other than these lanes.
fn closed_columns(search: &Run<'_>, built: &Built, values: &[f64], open: Lanes) -> HashSet<usize> {
    let idle = built.flow.make.iter().filter_map(|((sku, centre, period), make)| {
        let setup = built.flow.setup[(centre, search.instance.sku[sku].family, period)]?;
        make.filter(|_| values[column(setup)] < 0.5)
    });
    let lanes = built.loads.chunk_by(|one, other| one.lane == other.lane && one.period < other.period);
    let unused = lanes.filter(|loads| {
        open == Lanes::InUse && !loads[0].is_sent(loads.iter().map(|load| values[column(load.size)]).sum())
    });
    let shipments = unused.flatten().flat_map(|load| load.shipments.iter().copied().chain([load.size]));
    idle.chain(shipments).map(column).collect()
}

struct Part<'l> {
    model: Model,
    lp: LiveLp,
    /// By lane and period.
    choices: Vec<Choice<'l>>,
}

struct Choice<'l> {
    load: &'l Load,
    column: usize,
    sent: bool,
}

/// The choices that a move reverses.
type Move = Vec<usize>;

impl Part<'_> {
    fn decide(&mut self, choice: usize, sent: bool) -> Result<(), MethodError> {
        let choice = &mut self.choices[choice];
        choice.sent = sent;
        let (lower, upper) = choice.load.range(sent);
        Ok(self.lp.set_bounds(choice.column, lower, upper)?)
    }

    fn solve(&mut self, search: &Run<'_>) -> Solved {
        let LpOutcome::Optimal(solution) = self.lp.solve(search.remaining())? else { return Ok(None) };
        Ok(Some(solution))
    }

    /// Raises or cancels each short load, earliest first, whichever is cheaper.
    fn round(&mut self, search: &Run<'_>) -> Solved {
        let (mut present, mut decided) = (self.solve(search)?, HashSet::new());
        while let Some(solution) = present {
            let filled = |choice: &Choice<'_>| solution.values[choice.column] / choice.load.minimum;
            let open = self.choices.iter().enumerate().filter(|(index, _)| !decided.contains(index));
            let short = open.filter(|(_, choice)| SHORT.contains(&filled(choice)));
            let Some((index, choice)) = short.min_by_key(|(_, choice)| choice.load.period) else {
                return Ok(Some(solution));
            };
            let likely = filled(choice) > 0.5;
            decided.insert(index);
            self.decide(index, likely)?;
            present = self.solve(search)?;
            let cost = present.as_ref().map_or(f64::INFINITY, |found| found.objective);
            if cost > solution.objective * (1.0 + 1e-9) {
                self.decide(index, !likely)?;
                match self.solve(search)?.filter(|other| other.objective < cost) {
                    Some(other) => present = Some(other),
                    None => self.decide(index, likely)?,
                }
            }
        }
        // A load that goes on at once may have relied on one that cannot come. Sending none always works.
        (0..self.choices.len()).try_for_each(|choice| self.decide(choice, false))?;
        self.solve(search)
    }

    /// Tries each move once, and keeps those that save.
    fn descend(&mut self, search: &Run<'_>) -> Solved {
        (0..self.choices.len()).try_for_each(|choice| self.decide(choice, self.choices[choice].sent))?;
        let Some(mut best) = self.solve(search)? else { return Ok(None) };
        let (mut tried, mut moves) = (HashSet::new(), self.moves(&best));
        while let Some(next) = moves.pop().filter(|_| !search.finished()) {
            if !tried.insert(next.clone()) {
                continue;
            }
            self.reverse(&next)?;
            match self.solve(search)?.filter(|found| found.objective < best.objective * (1.0 - 1e-9)) {
                Some(found) => (moves, best) = (self.moves(&found), found),
                None => self.reverse(&next)?,
            }
        }
        Ok(Some(best))
    }

    fn reverse(&mut self, choices: &Move) -> Result<(), MethodError> {
        choices.iter().try_for_each(|choice| self.decide(*choice, !self.choices[*choice].sent))
    }

    /// Cancels a load, adds one, or shifts one by a period. Reduced costs tell which moves might save,
    /// and the most promising comes last.
    fn moves(&self, solution: &LpSolution) -> Vec<Move> {
        let reduced = self.model.reduced_costs(&self.lp.duals());
        let promise = |choice: &usize| {
            let Choice { load, column, sent } = self.choices[*choice];
            reduced[column] * if sent { load.minimum } else { -load.minimum }
        };
        let shifts = (1..self.choices.len()).filter(|later| {
            let (one, other) = (&self.choices[later - 1], &self.choices[*later]);
            one.load.lane == other.load.lane && one.sent != other.sent
        });
        let moves =
            (0..self.choices.len()).map(|choice| vec![choice]).chain(shifts.map(|later| vec![later - 1, later]));
        let mut moves: Vec<(f64, Move)> = moves.map(|choices| (choices.iter().map(promise).sum(), choices)).collect();
        moves.retain(|(promise, _)| *promise > LEAST_PROMISE * solution.objective);
        moves.sort_by(|one, other| one.0.total_cmp(&other.0));
        moves.into_iter().map(|(_, choices)| choices).collect()
    }
}
