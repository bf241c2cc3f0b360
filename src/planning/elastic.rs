//! Finds a solution of an infeasible model that passes some of its limits by the least total.

use super::{Change, Decode};
use crate::mip::{Column, Model, Name, Row, Sense, SolveOptions, Solver, SolverError, Termination};
use std::time::Instant;

/// Choosing between equal answers is worth little search.
const NODES_FOR_TIES: u64 = 50;

/// A model whose only solutions pass some limits.
pub struct Elastic<'a, Instance, Plan> {
    /// No coefficient in it may rest on a limit that stretches. Its costs do not matter.
    pub model: Model,
    /// The kinds of limit, most welcome first. Each stretches alone, and then all do together.
    pub kinds: Vec<Vec<Stretch>>,
    pub decode: Decode<'a, Plan>,
    /// The checker's rules that stand for these limits.
    pub rules: &'static [&'static str],
    /// What an instance needs to admit a plan that breaks only those rules.
    pub changes: fn(&Instance, &Plan) -> Vec<Change>,
}

impl<Instance, Plan> Elastic<'_, Instance, Plan> {
    pub(super) fn attempts(&self) -> Vec<Vec<Stretch>> {
        let mut attempts: Vec<Vec<Stretch>> = self.kinds.iter().filter(|kind| !kind.is_empty()).cloned().collect();
        if attempts.len() > 1 {
            attempts.push(attempts.concat());
        }
        attempts
    }
}

/// A limit that may be passed, by its row's or its column's position.
#[derive(Clone, Copy, Debug)]
pub enum Stretch {
    /// Either side.
    Row(usize),
    Upper(usize),
    /// Down to this value.
    Lower(usize, f64),
}

fn is_among(name: &Name, families: &[&str]) -> bool {
    matches!(name, Name::Indexed { family, .. } if families.contains(family))
}

impl Stretch {
    /// The rows of these families.
    pub fn rows(model: &Model, families: &[&str]) -> Vec<Self> {
        (0..model.rows.len()).filter(|row| is_among(&model.rows[*row].name, families)).map(Self::Row).collect()
    }

    /// The positions of the columns of these families.
    pub fn columns(model: &Model, families: &[&str]) -> Vec<usize> {
        (0..model.columns.len()).filter(|column| is_among(&model.columns[*column].name, families)).collect()
    }
}

pub(super) enum Stretched {
    Found {
        values: Vec<f64>,
        is_least: bool,
    },
    /// These limits are not the cause.
    Impossible,
    OutOfTime,
}

/// The model with a column for each overrun, whose sum is its only cost.
struct Loosened {
    model: Model,
    /// Each overrun's column and period.
    overruns: Vec<(usize, u32)>,
}

impl Loosened {
    fn new(strict: &Model, stretches: &[Stretch]) -> Self {
        let mut model = Model { sense: Sense::Minimise, offset: 0.0, ..strict.clone() };
        model.columns.iter_mut().for_each(|column| column.cost = 0.0);
        let mut loosened = Self { model, overruns: Vec::new() };
        for stretch in stretches {
            let columns = &mut loosened.model.columns;
            let (column, lower, upper) = match *stretch {
                Stretch::Row(row) => {
                    loosened.loosen(row);
                    continue;
                }
                Stretch::Upper(column) => {
                    (column, f64::NEG_INFINITY, std::mem::replace(&mut columns[column].upper, f64::INFINITY))
                }
                Stretch::Lower(column, floor) if floor < columns[column].lower => {
                    (column, std::mem::replace(&mut columns[column].lower, floor), f64::INFINITY)
                }
                Stretch::Lower(..) => continue,
            };
            if lower.is_finite() || upper.is_finite() {
                let name = columns[column].name.clone();
                loosened.model.rows.push(Row { name, lower, upper, terms: vec![(column, 1.0)] });
                loosened.loosen(loosened.model.rows.len() - 1);
            }
        }
        loosened
    }

    fn loosen(&mut self, row: usize) {
        let Model { rows, columns, .. } = &mut self.model;
        let row = &mut rows[row];
        // A formulation's keys end with the period.
        let period = match &row.name {
            Name::Indexed { positions, axes, .. } => positions[..usize::from(*axes)].last().copied().unwrap_or(0),
            Name::Text(_) => 0,
        };
        for (_, sign) in [(row.lower, 1.0), (row.upper, -1.0)].into_iter().filter(|(side, _)| side.is_finite()) {
            let name = Name::indexed("overrun", &[self.overruns.len()]);
            row.terms.push((columns.len(), sign));
            self.overruns.push((columns.len(), period));
            columns.push(Column { name, lower: 0.0, upper: f64::INFINITY, cost: 1.0, integer: false });
        }
    }

    /// Room in an early period can mostly be stored for a later one. Of the answers with this total, a planner wants
    /// the latest, which is where the need is. False if there is no choice of periods.
    fn prefer_late_periods(&mut self, total: f64) -> bool {
        let last = self.overruns.iter().map(|(_, period)| *period).max().unwrap_or(0);
        for &(column, period) in &self.overruns {
            self.model.columns[column].cost = f64::from(1 + last - period);
        }
        let terms = self.overruns.iter().map(|(column, _)| (*column, 1.0)).collect();
        self.model.rows.push(Row { name: Name::indexed("total", &[]), lower: f64::NEG_INFINITY, upper: total, terms });
        last > 0
    }
}

/// The values are those of `model`'s own columns.
pub(super) fn stretch(
    model: &Model,
    stretches: &[Stretch],
    solver: Solver,
    seconds: f64,
) -> Result<Stretched, SolverError> {
    let (began, mut loosened) = (Instant::now(), Loosened::new(model, stretches));
    let options = |start| SolveOptions {
        seconds: seconds - began.elapsed().as_secs_f64(),
        gap: 1e-7,
        start,
        ..SolveOptions::default()
    };
    let mut outcome = solver.solve(&loosened.model.relaxed(), &options(None))?;
    // With every setup of the relaxation made in full, even a short search has a solution.
    let start: Option<Vec<f64>> =
        outcome.values.as_ref().map(|values| values.iter().map(|value| (value - 1e-9).ceil()).collect());
    if start.is_some() && loosened.model.has_integers() {
        outcome = solver.solve(&loosened.model, &options(start.as_deref()))?;
    }
    let is_least = outcome.termination == Termination::Optimal;
    let Some(least) = outcome.values else {
        return Ok(if outcome.termination == Termination::Infeasible {
            Stretched::Impossible
        } else {
            Stretched::OutOfTime
        });
    };
    let mut latest = None;
    if is_least && loosened.prefer_late_periods(loosened.model.objective(&least)) {
        let options = SolveOptions { nodes: Some(NODES_FOR_TIES), ..options(Some(&least)) };
        latest = solver.solve(&loosened.model, &options).ok().and_then(|outcome| outcome.values);
    }
    let values = latest.as_ref().unwrap_or(&least)[..model.columns.len()].to_vec();
    Ok(Stretched::Found { values, is_least })
}
