//! The public face of the crate: read, solve and check one instance, in the caller's process.

use crate::experiment::{Job, MethodChoice, Prepared};
use crate::input::{Document, InputError, gather_warnings, to_yaml};
use crate::mip::{Solver, SolverError};
use crate::planning::{AnyInstance, Limits};
use crate::problems::{load_instance, read_instance};
use crate::runner::{Run, Status, run_here};
use serde_json::json;
use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

/// An instance of any of lotlab's problems.
pub struct Instance {
    prepared: Prepared,
    warnings: Vec<String>,
}

/// How to solve. The defaults are those of `lotlab solve`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// One of the problem's methods, as `lotlab list` names it.
    pub method: String,
    /// Options of that method, by name.
    pub options: BTreeMap<String, String>,
    /// `highs`, `cbc`, `scip`, `gurobi` or `cplex`.
    pub solver: String,
    /// Stop after this long, with the best plan so far. A solver may overrun it.
    pub time_limit: Duration,
    /// Stop at this gap: 0.01 for 1%.
    pub gap: f64,
}

/// What a solve found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// How it ended.
    pub status: Status,
    /// The best plan, which has passed the checker, as the YAML of a plan file.
    pub plan: Option<String>,
    /// The checker's value of that plan.
    pub objective: Option<f64>,
    /// The terms of the objective, such as `setup_cost`.
    pub costs: BTreeMap<String, f64>,
    /// No plan is better than this.
    pub bound: Option<f64>,
    /// `|objective - bound| / |objective|`.
    pub gap: Option<f64>,
    /// Remarks on the result, such as why it is infeasible or failed.
    pub messages: Vec<String>,
}

/// What the checker says of a plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// Whether the plan keeps every rule.
    pub feasible: bool,
    /// Recomputed from the instance and the plan.
    pub objective: f64,
    /// The terms of the objective.
    pub costs: BTreeMap<String, f64>,
    /// Each broken rule, as its name, a colon and where it is broken.
    pub violations: Vec<String>,
}

/// Bad input or settings. Its text names the place and the mend.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Solver(#[from] SolverError),
}

fn refusal(cause: impl Into<Cause>) -> Error {
    Error(cause.into())
}

impl Default for Settings {
    fn default() -> Self {
        let Limits { seconds, gap, .. } = Limits::default();
        let (method, solver) = ("default".to_owned(), Solver::Highs.name().to_owned());
        Self { method, options: BTreeMap::new(), solver, time_limit: Duration::from_secs_f64(seconds), gap }
    }
}

impl Instance {
    /// Reads any file that `lotlab solve` takes.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(path.as_ref().display().to_string(), || load_instance(path.as_ref()))
    }

    /// Reads the YAML of an instance file. Tables that it names are looked for in the current folder.
    pub fn parse(yaml: &str) -> Result<Self, Error> {
        let name = "the instance";
        Self::new(name.to_owned(), || read_instance(Document::parse(name, yaml)?.root()))
    }

    fn new(name: String, read: impl FnOnce() -> Result<Box<dyn AnyInstance>, InputError>) -> Result<Self, Error> {
        let (instance, warnings) = gather_warnings(read);
        Ok(Self { prepared: Prepared::new(name, instance.map_err(refusal)?), warnings })
    }

    /// What was passed over or could be read another way, each with its place. The program prints these.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Solves on the calling thread. An infeasible instance or a failed solve is a [`Status`], not an error.
    pub fn solve(&self, settings: &Settings) -> Result<Solution, Error> {
        let Run { record, plan, .. } = run_here(&self.job(settings).map_err(Error)?, self.prepared.instance.as_ref());
        Ok(Solution {
            status: record.status,
            plan: plan.map(|plan| to_yaml(&self.prepared.instance.labelled(plan))),
            objective: record.objective,
            bound: record.bound,
            gap: record.gap(),
            costs: record.costs.into_iter().collect(),
            messages: record.messages,
        })
    }

    /// Checks the YAML of a plan file. A plan that breaks rules is no error; one that cannot be read is.
    pub fn check(&self, plan: &str) -> Result<Check, Error> {
        let verdict = Document::parse("the plan", plan).and_then(|plan| self.prepared.instance.check(plan.root()));
        let verdict = verdict.map_err(refusal)?;
        Ok(Check {
            feasible: verdict.is_feasible(),
            objective: verdict.objective,
            costs: verdict.costs.iter().map(|(name, cost)| ((*name).to_owned(), *cost)).collect(),
            violations: verdict.violations.iter().map(ToString::to_string).collect(),
        })
    }

    fn job(&self, settings: &Settings) -> Result<Job, Cause> {
        let Settings { method, options, solver, time_limit, gap } = settings;
        let (instance, source) = (&self.prepared.instance, "the settings");
        if !(0.0..1.0).contains(gap) {
            return Err(InputError::new(source, format!("the gap is {gap}"), "give a fraction below 1").into());
        }
        let solver = Document::from_value(source, json!(solver)).root().choice(&Solver::NAMES)?;
        let method = Document::from_value(source, json!({"name": method, "options": options}));
        let method = MethodChoice::read(instance.problem(), method.root())?.remove(0);
        instance
            .model_sizes()
            .admit(method.info.name, |message, mend| InputError::new(&self.prepared.name, message, mend))?;
        let limits = Limits { seconds: time_limit.as_secs_f64(), gap: *gap, ..Limits::default() };
        Ok(Job::new(&self.prepared, &method, solver, limits)?)
    }
}

impl std::fmt::Debug for Instance {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Instance").field("problem", &self.prepared.instance.problem().name()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example(problem: &str) -> Instance {
        Instance::read(format!("{}/examples/{problem}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap()
    }

    #[test]
    fn threads_solve_side_by_side_on_each_solver_and_their_plans_check() {
        let instance = example("lotsizing");
        let solve = |solver: Solver| {
            let solution =
                instance.solve(&Settings { solver: solver.name().to_owned(), ..Settings::default() }).unwrap();
            let check = instance.check(&solution.plan.unwrap()).unwrap();
            assert!(solution.status == Status::Optimal && check.feasible && check.costs == solution.costs);
            check.objective
        };
        let objectives: Vec<f64> = std::thread::scope(|scope| {
            let solvers = Solver::available().chain(Solver::available());
            let threads: Vec<_> = solvers.map(|solver| scope.spawn(move || solve(solver))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        assert!(objectives.iter().all(|objective| (objective - objectives[0]).abs() < 1e-3), "{objectives:?}");
    }

    #[test]
    fn bad_settings_and_bad_text_are_errors_with_a_mend() {
        let (instance, usual) = (example("network"), Settings::default);
        for (settings, said) in [
            (Settings { method: "defualt".to_owned(), ..usual() }, "did you mean `default`"),
            (Settings { solver: "xpress".to_owned(), ..usual() }, "highs, cbc"),
            (Settings { gap: f64::NAN, ..usual() }, "give a fraction"),
            (Settings { options: [("depth".to_owned(), "3".to_owned())].into(), ..usual() }, "depth"),
        ] {
            let error = instance.solve(&settings).unwrap_err().to_string();
            assert!(error.contains(said), "{error}");
        }
        assert!(Instance::parse("periods: 3").unwrap_err().to_string().contains("`problem` is missing"));
        assert!(instance.check("problem: freight").unwrap_err().to_string().contains("another problem"));
    }
}
