//! Flow path inequalities, found in any model.
//!
//! A path is a chain of rows `inflows - outflows <= demand` over variables that are not negative, where
//! an inflow of each row is an outflow of the next. Some inflows are switched: 0 unless an integer is 1
//! or more. Take a set of them, and the last row of the path at which one is on. Adding the rows up to
//! that one cancels the links and leaves
//!
//! `sum of inflows taken <= sum of (demand up to its row) * switch + the other outflows`.
//!
//! On a chain of stock balances these are lot sizing's (l, S) inequalities.

use crate::mip::{Model, Name, Row};
use std::collections::BTreeMap;

/// Rows visited from one start, over all branches.
const MOST_STEPS: usize = 60;
/// A longer row is a shared capacity and no balance.
const LONGEST_ROW: usize = 50;
/// Rows scaled further than this would make a cut that the solvers cannot hold exactly.
const SCALES: std::ops::RangeInclusive<f64> = 1e-3..=1e3;
/// Relative to the path's demand.
const LEAST_VIOLATION: f64 = 1e-4;

pub struct Network<'a> {
    model: &'a Model,
    /// By column: the integer that lets it be positive.
    switches: Vec<Option<usize>>,
    /// The rows that can be on a path.
    balances: Vec<usize>,
    /// By column: the balances that hold it, and its coefficient there.
    places: Vec<Vec<(usize, f64)>>,
}

#[derive(Clone, Default)]
struct Path {
    rows: Vec<usize>,
    demand: f64,
    /// Of the cut `terms <= 0`.
    terms: Vec<(usize, f64)>,
    violation: f64,
}

impl<'a> Network<'a> {
    /// `None` if no balance has a switched flow.
    pub fn find(model: &'a Model) -> Option<Self> {
        let count = model.columns.len();
        let mut network = Self { model, switches: vec![None; count], balances: vec![], places: vec![vec![]; count] };
        for (index, row) in model.rows.iter().enumerate() {
            if row.terms.len() > LONGEST_ROW || row.terms.iter().any(|(column, _)| model.columns[*column].lower < 0.0) {
                continue;
            }
            if let Some((flow, switch)) = switching(model, row) {
                network.switches[flow] = Some(switch);
            } else {
                network.balances.push(index);
                row.terms.iter().for_each(|(column, factor)| network.places[*column].push((index, *factor)));
            }
        }
        let flows = network.switches.iter().zip(&network.places);
        flows.clone().any(|(switch, places)| switch.is_some() && !places.is_empty()).then_some(network)
    }

    /// The most violated cut found from each side of each balance.
    pub fn separate(&self, values: &[f64]) -> Vec<Row> {
        let starts = self.balances.iter().flat_map(|row| [(*row, 1.0), (*row, -1.0)]);
        starts.filter_map(|(row, scale)| self.best_path(row, scale, values)).map(|path| path.cut()).collect()
    }

    fn best_path(&self, row: usize, scale: f64, values: &[f64]) -> Option<Path> {
        let mut open = vec![(Path::default(), row, scale, None)];
        let mut best: Option<Path> = None;
        for _ in 0..MOST_STEPS {
            let Some((path, row, scale, link)) = open.pop() else { break };
            let Some(path) = self.extend(path, row, scale, link, values) else { continue };
            // A link is never switched, so it is never also taken into the cut.
            let links = self.model.rows[row].terms.iter().filter(|(column, factor)| {
                scale * factor > 0.0 && self.switches[*column].is_none() && !self.model.columns[*column].integer
            });
            for (link, inflow) in links {
                for (next, outflow) in self.places[*link].iter().take(MOST_STEPS) {
                    let next_scale = -scale * inflow / outflow;
                    if !path.rows.contains(next) && SCALES.contains(&next_scale.abs()) {
                        open.push((path.clone(), *next, next_scale, Some(*link)));
                    }
                }
            }
            let to_beat = best.as_ref().map_or(0.0, |best| best.violation);
            if path.violation > to_beat + LEAST_VIOLATION * path.demand.max(1.0) {
                best = Some(path);
            }
        }
        best
    }

    /// Adds `scale` times a row, if it has a side in that direction. `link` cancels with the row before.
    fn extend(&self, mut path: Path, index: usize, scale: f64, link: Option<usize>, values: &[f64]) -> Option<Path> {
        let row = &self.model.rows[index];
        let demand = Some(scale * if scale > 0.0 { row.upper } else { row.lower }).filter(|side| side.is_finite())?;
        path.rows.push(index);
        // Counting a supply would break the cut where an earlier row's switch is the last one on.
        path.demand += demand.max(0.0);
        let known = path.terms.len();
        for (column, factor) in row.terms.iter().map(|(column, factor)| (*column, scale * factor)) {
            match self.switches[column] {
                _ if link == Some(column) => {}
                _ if factor < 0.0 => path.terms.push((column, factor)),
                Some(switch) if factor * values[column] > path.demand * values[switch] => {
                    path.terms.extend([(column, factor), (switch, -path.demand)]);
                }
                _ => {}
            }
        }
        path.violation += path.terms[known..].iter().map(|(column, factor)| factor * values[*column]).sum::<f64>();
        Some(path)
    }
}

/// The flow and the switch of a row `flow <= M * switch`, however it is written.
fn switching(model: &Model, row: &Row) -> Option<(usize, usize)> {
    let [first, second] = row.terms[..] else { return None };
    [(first, second), (second, first)].into_iter().find_map(|((flow, factor), (switch, _))| {
        let side = if factor > 0.0 { row.upper } else { row.lower };
        (side == 0.0 && model.columns[switch].integer && !model.columns[flow].integer).then_some((flow, switch))
    })
}

impl Path {
    fn cut(&self) -> Row {
        let mut terms = BTreeMap::new();
        self.terms.iter().for_each(|(column, factor)| *terms.entry(*column).or_insert(0.0) += factor);
        let terms = terms.into_iter().filter(|(_, factor)| *factor != 0.0).collect();
        Row { name: Name::indexed("path", &self.rows[..1]), lower: f64::NEG_INFINITY, upper: 0.0, terms }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mip::{Column, Sense, SolveOptions, Solver};
    use crate::support::random::Random;

    /// Five nodes with supplies or demands, and arcs with gains. The first four arcs are switched.
    fn network(random: &mut Random) -> Model {
        let name = || Name::indexed("any", &[]);
        let mut model = Model { sense: Sense::Maximise, ..Model::default() };
        for _ in 0..5 {
            let side = random.whole(0, 9) - 3.0;
            let (lower, upper) = [(side, side), (f64::NEG_INFINITY, side), (side, f64::INFINITY)][random.below(3)];
            model.rows.push(Row { name: name(), lower, upper, terms: Vec::new() });
        }
        for arc in 0..12 {
            let lower = if random.chance(0.05) { -2.0 } else { 0.0 };
            model.columns.push(Column { name: name(), lower, upper: 30.0, cost: 0.0, integer: false });
            let (to, from) = (arc % 5, random.below(7));
            model.rows[to].terms.push((arc, random.whole(1, 2)));
            if from < 5 && from != to {
                model.rows[from].terms.push((arc, -1.0));
            }
        }
        for arc in 0..4 {
            model.columns.push(Column { name: name(), lower: 0.0, upper: 1.0, cost: 0.0, integer: true });
            model.rows.push(Row {
                name: name(),
                lower: 0.0,
                upper: f64::INFINITY,
                terms: vec![(arc, -1.0), (12 + arc, 30.0)],
            });
        }
        model
    }

    #[test]
    fn no_cut_removes_any_solution_of_a_random_network() {
        let (mut random, mut tried) = (Random::new(1, "networks"), 0);
        for _ in 0..60 {
            let model = network(&mut random);
            // A point with switched flows, and little else, violates many cuts.
            let point: Vec<f64> =
                (0..16).map(|column| random.uniform(0.0, if column < 4 { 20.0 } else { 0.3 })).collect();
            for cut in Network::find(&model).map(|network| network.separate(&point)).unwrap_or_default() {
                let mut against = model.clone();
                cut.terms.iter().for_each(|(column, factor)| against.columns[*column].cost = *factor);
                let worst = Solver::Highs.solve(&against, &SolveOptions { lean: true, ..SolveOptions::default() });
                let worst = worst.unwrap().objective;
                assert!(cut.activity(&point) > 0.0 && worst.is_none_or(|worst| worst < 1e-4), "{cut:?} in {model:?}");
                tried += usize::from(worst.is_some());
            }
        }
        assert!(tried > 100, "only {tried} cuts were tried");
    }
}
