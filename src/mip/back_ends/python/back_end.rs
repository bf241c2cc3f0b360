//! Turns lotlab's calls into an adapter's requests.

use super::package::Package;
use super::process::{Event, Process, Session};
use crate::mip::interface::{BackEnd, LpBackEnd, Setup, Tuning};
use crate::mip::log::is_logging;
use crate::mip::{LpOutcome, LpSolution, Model, Observer, Outcome, Row, SolveOptions, SolverError, Termination};
use serde::Deserialize;
use serde_json::{Value, json};
use std::rc::Rc;
use std::time::Instant;

/// JSON has no infinity.
const INFINITY: f64 = 1e30;
const LONGEST_SECONDS: f64 = 1e9;

pub struct PythonBackEnd(pub &'static Package);

#[derive(Deserialize)]
struct Answer {
    status: Termination,
    values: Option<Vec<f64>>,
    bound: Option<f64>,
    #[serde(default)]
    nodes: u64,
    #[serde(default)]
    duals: Vec<f64>,
    #[serde(default)]
    iterations: u64,
}

fn finite(limit: f64) -> f64 {
    limit.clamp(-INFINITY, INFINITY)
}

fn rows_json(rows: &[Row]) -> Value {
    let row = |row: &Row| {
        let (columns, coefficients): (Vec<usize>, Vec<f64>) = row.terms.iter().copied().unzip();
        Value::from_iter([
            Value::from(finite(row.lower)),
            finite(row.upper).into(),
            columns.into(),
            coefficients.into(),
        ])
    };
    rows.iter().map(row).collect()
}

/// As a minimisation. A search keeps the constant, because the gap depends on it.
fn model_json(model: &Model, as_mip: bool) -> Value {
    let [costs, lower, upper, ..] = model.arrays().map(|numbers| numbers.into_iter().map(finite).collect::<Vec<_>>());
    let integer: Vec<bool> = model.columns.iter().map(|column| as_mip && column.integer).collect();
    let offset = if as_mip { model.sense.sign() * model.offset } else { 0.0 };
    let mut fields = json!({"offset": offset, "costs": costs, "lower": lower, "upper": upper, "integer": integer});
    fields["rows"] = rows_json(&model.rows);
    fields
}

fn setup_json(Setup { bare, strict_integers, strict_rows }: Setup, tuning: Tuning) -> Value {
    json!({
        "bare": bare, "strict_integers": strict_integers, "strict_rows": strict_rows,
        "options": tuning, "log": is_logging(),
    })
}

impl BackEnd for PythonBackEnd {
    fn version(&self) -> Result<String, SolverError> {
        // The process ends at once: the caller may never solve, and a licence may allow few at a time.
        self.0.version.get_or_init(|| Ok(Process::start(self.0)?.version.clone())).clone()
    }

    fn prepare(&self) -> Result<(), SolverError> {
        Session::of(self.0).map(drop)
    }

    fn reserved_options(&self) -> &'static [&'static str] {
        self.0.reserved_options
    }

    fn check(&self, tuning: Tuning) -> Result<(), SolverError> {
        let (session, request) =
            (Session::of(self.0)?, json!({"do": "check", "setup": setup_json(Setup::USUAL, tuning)}));
        let checked = session.ask(&request, tuning, |_| false);
        session.end_unless_shared();
        checked
    }

    fn search(
        &self,
        model: &Model,
        options: &SolveOptions<'_>,
        setup: Setup,
        tuning: Tuning,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SolverError> {
        let (began, sign, session) = (Instant::now(), model.sense.sign(), Session::of(self.0)?);
        let mut request = json!({"do": "search", "setup": setup_json(setup, tuning)});
        request["model"] = model_json(model, true);
        request["limits"] = json!({
            "seconds": options.seconds.min(LONGEST_SECONDS) - began.elapsed().as_secs_f64(),
            "gap": options.gap,
            "nodes": options.nodes.map(|nodes| nodes.min(i32::MAX as u64)),
            "start": options.start,
            "lean": options.lean,
        });
        let Answer { status, values, bound, nodes, .. } = session.ask(&request, tuning, |event| {
            match event {
                Event::Solution(values) => observer.solution(&values),
                Event::Bound(bound) => bound.into_iter().for_each(|bound| observer.bound(sign * bound)),
            }
            observer.should_stop()
        })?;
        let outcome = Outcome { nodes, ..Outcome::empty(status) };
        Ok(match status {
            Termination::Optimal | Termination::Stopped => {
                Outcome { values, bound: bound.map(|bound| sign * bound), ..outcome }
            }
            Termination::Infeasible | Termination::Unbounded => outcome,
        })
    }

    fn load_lp(&self, model: &Model, setup: Setup, tuning: Tuning) -> Result<Box<dyn LpBackEnd>, SolverError> {
        let (session, [costs, ..]) = (Session::of(self.0)?, model.arrays());
        let changes = vec![Value::from_iter(["load".into(), model_json(model, false), setup_json(setup, tuning)])];
        Ok(Box::new(RemoteLp { number: session.next_number(), session, tuning, costs, changes, duals: Vec::new() }))
    }
}

struct RemoteLp {
    session: Rc<Session>,
    number: u64,
    tuning: Tuning,
    costs: Vec<f64>,
    /// They go with the next solve, each as a method's name and its arguments.
    changes: Vec<Value>,
    duals: Vec<f64>,
}

impl Drop for RemoteLp {
    fn drop(&mut self) {
        let _ = self.session.ask::<()>(&json!({"do": "drop_lp", "number": self.number}), &[], |_| false);
    }
}

impl RemoteLp {
    fn change(&mut self, change: Value) -> Result<(), SolverError> {
        self.changes.push(change);
        Ok(())
    }
}

impl LpBackEnd for RemoteLp {
    fn add_rows(&mut self, rows: &[Row]) -> Result<(), SolverError> {
        self.change(json!(["add_rows", rows_json(rows)]))
    }

    fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), SolverError> {
        self.change(json!(["set_bounds", column, finite(lower), finite(upper)]))
    }

    fn prefer_interior_point(&mut self) -> Result<(), SolverError> {
        self.change(json!(["prefer_interior_point"]))
    }

    fn duals(&self) -> Vec<f64> {
        self.duals.clone()
    }

    fn solve(&mut self, seconds: f64) -> Result<LpOutcome, SolverError> {
        let mut request = json!({"do": "solve_lp", "number": self.number, "seconds": seconds.min(LONGEST_SECONDS)});
        request["changes"] = std::mem::take(&mut self.changes).into();
        let Answer { status, values, duals, iterations, .. } = self.session.ask(&request, self.tuning, |_| false)?;
        Ok(match (status, values) {
            (Termination::Optimal, Some(values)) => {
                self.duals = duals;
                let objective = self.costs.iter().zip(&values).map(|(cost, value)| cost * value).sum();
                LpOutcome::Optimal(LpSolution { objective, values, iterations })
            }
            (Termination::Infeasible, _) => LpOutcome::Infeasible,
            (Termination::Unbounded, _) => LpOutcome::Unbounded,
            _ => LpOutcome::Stopped,
        })
    }
}
