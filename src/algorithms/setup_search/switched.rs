//! The linear programme that a choice of setups leaves, with a penalty for passing each limit.

use crate::algorithms::labelled::Labelled;
use crate::algorithms::simplex::{Simplex, Solved};
use crate::mip::{Column, Model, Name, Row};
use crate::planning::{Problem, Search};
use std::ops::Range;

/// A trial that needs more pivots than this is far from the present plan, and so hardly better.
const MOST_PIVOTS: usize = 200;
/// A penalty's change after a stage that ends with its limit passed, and after one that does not.
const PENALTY_RISE: f64 = 1.5;
const PENALTY_FALL: f64 = 0.97;
/// The work that a solve from scratch may always take.
const LEAST_BUDGET: f64 = 3.0;
/// The least penalty, in all setup costs over all capacity; a mild one, in the least; the highest, in the dearest cost.
const LEAST_PENALTY: f64 = 3.0;
const MILD: f64 = 5.0;
const PROHIBITIVE: f64 = 100.0;
/// A smaller overload is rounding.
const WITHIN: f64 = 1e-8;

pub struct Switched {
    pub simplex: Simplex,
    pub is_solved: bool,
    pub open: Vec<bool>,
    /// About what a setup costs.
    pub scale: f64,
    /// For passing each limit by a unit: the limit's row and the penalty. The highest leaves it to nothing but need.
    penalties: Vec<(usize, f64)>,
    least_penalty: f64,
    highest_penalty: f64,
    /// Each decision's column, and the columns that it lets rise, each with its limit then.
    switches: Vec<(usize, Vec<(usize, f64)>)>,
    /// The columns that pass a limit. They come after the model's own.
    overloads: Range<usize>,
    fits: bool,
    constant: f64,
}

impl Switched {
    /// None if the model has other integers than its setups.
    pub fn new<P: Problem>(labelled: &Labelled<'_, P>) -> Option<Self> {
        let Labelled { model, decisions, .. } = labelled;
        let mut decision_of = vec![None; model.columns.len()];
        decisions.iter().enumerate().for_each(|(number, decision)| decision_of[decision.column] = Some(number));
        let is_setup = |column: usize| decision_of[column].is_some() && model.columns[column].upper <= 1.0;
        if decisions.is_empty() || (0..model.columns.len()).any(|at| model.columns[at].integer && !is_setup(at)) {
            return None;
        }
        let mut switches: Vec<_> = decisions.iter().map(|decision| (decision.column, Vec::new())).collect();
        let mut linear = Model { columns: model.columns.clone(), ..Model::default() };
        let (mut penalties, mut rooms) = (Vec::new(), 1.0);
        for row in &model.rows {
            if let Some((decision, column, most)) = forcing(row, &decision_of) {
                switches[decision].1.push((column, most.min(model.columns[column].upper)));
                continue;
            }
            let mut row = row.clone();
            if row.lower.is_infinite() {
                penalties.push((linear.rows.len(), 0.0));
                rooms += row.upper.abs();
                row.terms.push((linear.columns.len(), -1.0));
                let name = Name::indexed("overload", &[]);
                linear.columns.push(Column { name, lower: 0.0, upper: f64::INFINITY, cost: 0.0, integer: false });
            }
            linear.rows.push(row);
        }
        let setup_costs: f64 = decisions.iter().map(|decision| model.columns[decision.column].cost).sum();
        let scale = (setup_costs / decisions.len() as f64).max(1e-3);
        let least_penalty = LEAST_PENALTY * setup_costs.max(scale) / rooms;
        let dearest = model.columns.iter().filter(|own| !own.integer).map(|own| own.cost).fold(least_penalty, f64::max);
        let mut switched = Self {
            simplex: Simplex::new(&linear)?,
            is_solved: false,
            open: vec![false; decisions.len()],
            scale,
            penalties,
            least_penalty,
            highest_penalty: PROHIBITIVE * dearest,
            switches,
            overloads: model.columns.len()..linear.columns.len(),
            fits: false,
            constant: model.offset,
        };
        switched.set_penalties(|_, _, _| f64::INFINITY);
        Some(switched)
    }

    /// `choose` sees each limit's penalty, its price in the programme, and whether it is passed.
    fn set_penalties(&mut self, choose: impl Fn(f64, f64, bool) -> f64) {
        for (column, (row, penalty)) in self.overloads.clone().zip(&mut self.penalties) {
            let chosen = choose(*penalty, self.simplex.dual(*row).abs(), self.simplex.value(column) > WITHIN);
            *penalty = chosen.clamp(self.least_penalty, self.highest_penalty);
            self.simplex.set_cost(column, *penalty);
        }
    }

    fn reprice(&mut self, choose: impl Fn(f64, f64, bool) -> f64) {
        self.set_penalties(choose);
        self.simplex.refresh();
        self.keep();
    }

    /// Lowers each penalty to somewhat above its limit's price, so that the solution stays as it is.
    pub fn soften(&mut self) {
        let floor = MILD * self.least_penalty;
        self.reprice(|_, price, _| floor + 2.0 * price);
    }

    /// With `may_fall`, the penalties of the limits that hold come down.
    pub fn adapt_penalties(&mut self, may_fall: bool) {
        let fall = if may_fall { PENALTY_FALL } else { 1.0 };
        self.reprice(|penalty, _, is_passed| penalty * if is_passed { PENALTY_RISE } else { fall });
    }

    pub fn prohibit_overloads(&mut self) {
        self.reprice(|_, _, _| f64::INFINITY);
    }

    /// Reverses these decisions, and keeps that if the cost rises by at most `tolerated`.
    pub fn try_flips(&mut self, flips: &[usize], tolerated: f64) -> bool {
        let limit = self.simplex.objective() + tolerated;
        let is_kept = self.hope(flips) <= tolerated && self.solve_flipped(flips, limit);
        if is_kept {
            flips.iter().for_each(|decision| self.open[*decision] ^= true);
            self.keep();
        } else {
            self.simplex.undo();
        }
        is_kept
    }

    /// The least that the cost can change by, at the present prices.
    fn hope(&self, flips: &[usize]) -> f64 {
        let change = |decision: &usize| {
            let ((setup, switched), reduced_cost) = (&self.switches[*decision], |at| self.simplex.reduced_cost(at));
            let savings = switched.iter().map(|(column, most)| most * reduced_cost(*column).min(0.0));
            if self.open[*decision] { -reduced_cost(*setup) } else { reduced_cost(*setup) + savings.sum::<f64>() }
        };
        flips.iter().map(change).sum()
    }

    /// New lots come in by the primal method, which needs few pivots for that. The dual method then takes the others out.
    fn solve_flipped(&mut self, flips: &[usize], limit: f64) -> bool {
        for decision in flips.iter().filter(|decision| !self.open[**decision]) {
            self.switches[*decision].1.iter().for_each(|(column, most)| self.simplex.allow(*column, *most));
        }
        if self.simplex.improve(MOST_PIVOTS) != Solved::Optimal {
            return false;
        }
        for &decision in flips {
            let ((setup, switched), level) = (&self.switches[decision], f64::from(!self.open[decision]));
            self.simplex.set_bounds(*setup, level, level);
            switched.iter().filter(|_| level == 0.0).for_each(|(column, _)| self.simplex.set_bounds(*column, 0.0, 0.0));
        }
        self.simplex.solve(limit, MOST_PIVOTS) == Solved::Optimal
    }

    pub fn set_all(&mut self, decisions: &[bool]) {
        self.open.copy_from_slice(decisions);
        for ((setup, switched), level) in self.switches.iter().zip(decisions.iter().map(|open| f64::from(*open))) {
            self.simplex.set_bounds(*setup, level, level);
            switched.iter().for_each(|(column, most)| self.simplex.set_bounds(*column, 0.0, level * most));
        }
    }

    /// False if the setups leave some demand unmet, or the attempt is given up. The end of a turn does not stop it,
    /// but once there is a plan it may take only as much work as the whole search has.
    pub fn solve_afresh<P: Problem>(&mut self, search: &mut Search<'_, P>) -> bool {
        const PIVOTS_BETWEEN_LOOKS: usize = 200;
        let most_work = if search.plan().is_some() { LEAST_BUDGET + 2.0 * search.work() } else { f64::INFINITY };
        let mut solved = if self.simplex.restart() { Solved::OutOfPivots } else { Solved::Refused };
        // The count only guards against circling.
        for _ in 0..20 + self.overloads.end / 10 {
            if solved != Solved::OutOfPivots || search.is_over() || search.work() > most_work {
                break;
            }
            solved = self.simplex.solve(f64::INFINITY, PIVOTS_BETWEEN_LOOKS);
            search.spend(self.simplex.take_work());
        }
        self.is_solved = solved == Solved::Optimal;
        self.keep();
        self.is_solved
    }

    fn keep(&mut self) {
        self.simplex.keep();
        self.fits = self.overloads.clone().all(|column| self.simplex.value(column) <= WITHIN);
    }

    /// Whether the kept solution is within every limit.
    pub fn fits(&self) -> bool {
        self.fits
    }

    pub fn cost(&self) -> f64 {
        self.constant + self.simplex.objective()
    }

    /// A value for each column of the model.
    pub fn values(&self) -> Vec<f64> {
        (0..self.overloads.start).map(|column| self.simplex.value(column).max(0.0)).collect()
    }
}

/// The decision, the column and its limit, of a row `column <= limit * decision`.
fn forcing(row: &Row, decision_of: &[Option<usize>]) -> Option<(usize, usize, f64)> {
    let [first, second] = row.terms[..] else { return None };
    [(first, second), (second, first)].into_iter().find_map(|((column, size), (setup, most))| {
        let is_forcing = row.lower.is_infinite() && row.upper == 0.0 && size > 0.0 && most < 0.0;
        Some((decision_of[setup]?, column, -most / size)).filter(|_| is_forcing && decision_of[column].is_none())
    })
}
