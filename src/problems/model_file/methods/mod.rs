//! The methods.

mod path_cuts;

use super::ModelFile;
use super::instance::units::unresolved_row;
use super::plan::Plan;
use crate::algorithms::cut_loop::tighten;
use crate::algorithms::sharing::turn_seconds;
use crate::mip::{Model, Outcome, Row, SolveOptions, SolverError, Termination, tighten_switches, with_modest_switches};
use crate::planning::{Method, MethodError, MethodInfo, Search};
use path_cuts::Network;
use std::time::Instant;

const MOST_ROUNDS: usize = 50;
/// A round that moves the bound by less than this share of the gain so far is the last.
const LEAST_PROGRESS: f64 = 1e-4;

pub const METHODS: &[Method<ModelFile>] = &[
    MethodInfo::new("default", 3, "the model, with flow path cuts where it has setups or fixed charges")
        .run_by(strengthened),
    MethodInfo::new("plain", 2, "the model, handed to the solver as it is").run_by(plain).exporting(Model::clone),
];

fn plain(search: &mut Search<'_, ModelFile>) -> Result<(), MethodError> {
    let began = Instant::now();
    let (model, start) = tamed(search)?;
    search.record_model(&model, began);
    solve(search, &model, start.as_deref()).map(drop)
}

fn strengthened(search: &mut Search<'_, ModelFile>) -> Result<(), MethodError> {
    let began = Instant::now();
    let (mut model, start) = tamed(search)?;
    let (cuts, bound) = root_cuts(search, &model)?;
    search.record("cuts", cuts.len() as f64);
    model.rows.extend(cuts);
    search.record_model(&model, began);
    // No certificate backs the cut loop's bound, so it counts only where there is no other.
    if solve(search, &model, start.as_deref())?.termination == Termination::Stopped && search.bound().is_none() {
        bound.into_iter().for_each(|bound| search.prove(bound));
    }
    Ok(())
}

/// Where huge constants remain, a first plan's cost bounds the variables that they switch. Returns the
/// model with those constants shrunk, and that plan as a start.
fn tamed(search: &mut Search<'_, ModelFile>) -> Result<(Model, Option<Vec<f64>>), MethodError> {
    let mut model = search.instance.clone();
    if let Some(row) = unresolved_row(&model) {
        let detail = format!("it would drop a tiny coefficient of `{}` that matters", row.name);
        return Err(SolverError::Failed { solver: search.solver.name(), detail }.into());
    }
    let Some(modest) = with_modest_switches(&model) else { return Ok((model, None)) };
    let options = SolveOptions { seconds: turn_seconds(search), ..search.solve_options(None) };
    search.solve_restricted(&modest, &options, |values| Plan::rounded(&modest, values))?;
    tighten_switches(&mut model, search.objective());
    Ok((model, search.plan().map(|plan| plan.values.clone())))
}

fn solve(search: &mut Search<'_, ModelFile>, model: &Model, start: Option<&[f64]>) -> Result<Outcome, MethodError> {
    search.solve_exact(model, &search.solve_options(start), |values| Plan::rounded(model, values))
}

/// The cuts that bind at the last relaxation and its bound.
fn root_cuts(search: &mut Search<'_, ModelFile>, model: &Model) -> Result<(Vec<Row>, Option<f64>), MethodError> {
    let Some(network) = Network::find(model) else { return Ok((Vec::new(), None)) };
    let mut bounds = Vec::<f64>::new();
    let separate = |values: &[f64], bound: f64| {
        let gains =
            bounds.first().zip(bounds.last()).map(|(first, last)| ((bound - first).abs(), (bound - last).abs()));
        let has_stalled = gains.is_some_and(|(in_all, latest)| latest <= LEAST_PROGRESS * in_all + 1e-9 * bound.abs());
        bounds.push(bound);
        if has_stalled || bounds.len() == MOST_ROUNDS { Vec::new() } else { network.separate(values) }
    };
    let tightened = search.within(turn_seconds(search), |search| tighten(search, model, separate))?;
    Ok((tightened.cuts, tightened.bound))
}

#[cfg(test)]
mod tests {
    use crate::input::read_text;
    use crate::mip::{Solver, read_model};
    use crate::planning::testing::{assert_close, public_data, solve};
    use crate::problems::model_file::ModelFile;
    use std::path::Path;

    #[test]
    fn cuts_are_found_in_a_lot_sizing_model_and_keep_its_optimum() {
        let text = "min\n 50 y1 + 50 y2 + 50 y3 + s1 + s2\nst\n x1 - s1 = 20\n s1 + x2 - s2 = 30\n s2 + x3 = 40\n\
                    x1 - 99 y1 <= 0\n x2 - 99 y2 <= 0\n 99 y3 - x3 >= 0\nbin\n y1 y2 y3\nend";
        let model = read_model(Path::new("lots.lp"), text).unwrap().unwrap();
        for solver in Solver::available() {
            let strengthened = solve::<ModelFile>(&model, "default", solver);
            assert!(strengthened.metrics["cuts"] > 0.0);
            assert_close(strengthened.optimum(), 130.0);
            assert_close(solve::<ModelFile>(&model, "plain", solver).optimum(), 130.0);
        }
    }

    #[test]
    fn both_solvers_reach_miplibs_optima_with_plans_that_pass() {
        let Some(folder) = public_data("mps") else { return };
        let optima =
            [("pp08a", 7350.0), ("set1ch", 54537.75), ("egout", 568.101), ("p0033", 3089.0), ("p0201", 7615.0)];
        for (name, optimum) in optima {
            let path = folder.join(format!("{name}.mps"));
            let model = read_model(&path, &read_text(&path).unwrap()).unwrap().unwrap();
            Solver::available()
                .for_each(|solver| assert_close(solve::<ModelFile>(&model, "default", solver).optimum(), optimum));
        }
    }
}
