//! For plants that differ only in transport: plans by annealing, bounds from the pattern model, and
//! transport settled apart from both.

use super::cut_loop::add_cuts;
use super::placement::{TransportBound, bound_transport, place};
use super::planner::{Planner, cheapest_hint};
use super::{Search, best_plan, clusters};
use crate::algorithms::sharing::turn_seconds;
use crate::mip::{Model, Observer, SolveOptions};
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::assignment::Load;
use crate::problems::flexibility::formulations::credits::Credits;
use crate::problems::flexibility::formulations::pattern::{Pattern, Pool};
use crate::problems::flexibility::formulations::transport;
use crate::problems::flexibility::instance::Instance;
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::keys;
use std::time::Instant;

/// What a linear bound may take of a search that has just ended.
const GRACE_SECONDS: f64 = 1.0;
/// The pattern model is given up once its own gap is below this share of the run's: the rest is
/// transport and links, which only the exact model can close.
const LEAST_OWN_GAP: f64 = 0.1;

pub fn solve(search: &mut Search<'_>, pool: &Pool, first_plan: &Plan) -> Result<(), MethodError> {
    prove_linear_bound(search, pool, &Credits::none(pool), transport::floor(search.instance))?;
    let mut planner = Planner::new(search, first_plan)?;
    let credited = bound_and_plan(search, pool, &mut planner)?;
    // The credits suit the plan that they were chosen for, so a plan with other setups earns new ones.
    if !search.finished() && setup_counts(search.instance, best_plan(search)) != credited {
        bound_and_plan(search, pool, &mut planner)?;
    }
    Ok(())
}

fn setup_counts(instance: &Instance, plan: &Plan) -> Vec<usize> {
    keys([instance.items.len(), instance.horizon])
        .map(|(item, period)| instance.plants.all().filter(|plant| plan.setups[(item, *plant, period)]).count())
        .collect()
}

/// Returns the setup counts of the plan that the credits were chosen for.
fn bound_and_plan<'a>(
    search: &mut Search<'a>,
    pool: &Pool,
    planner: &mut Planner<'a>,
) -> Result<Vec<usize>, MethodError> {
    let typical = cheapest_hint(search).unwrap_or_else(|| best_plan(search)).clone();
    let credited = setup_counts(search.instance, &typical);
    let TransportBound { bound: transport, credits, links } = bound_transport(search, pool, &typical)?;
    planner.adopt_links(search, links)?;
    if search.finished() {
        // The credits make it a bound only together with the pattern model.
        prove_linear_bound(search, pool, &credits, transport)?;
        return Ok(credited);
    }
    let began = Instant::now();
    let (pattern, mut model) = Pattern::build(pool, None, &credits);
    model.offset += transport;
    search.record_model(&model, began);
    add_cuts(search.solver, &pattern, &mut model, turn_seconds(search), |bound| {
        search.prove(bound);
        search.finished()
    })?;
    if !search.finished() && search.instance.binding_budget().is_some() {
        let plan = best_plan(search).clone();
        place(search, &Load::all_of(search.instance, &plan.production()), &plan.links)?;
    }
    match clusters::spare_links(search.instance) {
        _ if search.finished() => {}
        Some(spare) => clusters::solve(search, pool, &credits, transport, spare, |search| planner.take_turn(search))?,
        None => branch(search, &pattern, &model, planner)?,
    }
    Ok(credited)
}

/// The pattern model's plain linear bound with a bound on transport, which takes milliseconds.
fn prove_linear_bound(
    search: &mut Search<'_>,
    pool: &Pool,
    credits: &Credits,
    transport: f64,
) -> Result<(), MethodError> {
    let model = Pattern::build(pool, None, credits).1.relaxed();
    let options = SolveOptions { seconds: search.remaining() + GRACE_SECONDS, ..SolveOptions::default() };
    search.solve_relaxed(&model, &options, transport).map(drop)
}

/// Branch-and-bound on the pattern model, taking turns with the planner.
fn branch<'a>(
    search: &mut Search<'a>,
    pattern: &Pattern<'_>,
    model: &Model,
    planner: &mut Planner<'a>,
) -> Result<(), MethodError> {
    planner.take_turn(search)?;
    let (solver, start) = (search.solver, pattern.start(best_plan(search)));
    let options = SolveOptions {
        gap: (search.limits.gap / 4.0).max(1e-4),
        lean: true,
        strong_branching: false,
        ..search.solve_options(Some(&start))
    };
    let mut follower = Follower {
        search,
        pattern,
        model,
        planner,
        incumbent: f64::INFINITY,
        own_bound: f64::NEG_INFINITY,
        error: None,
    };
    let outcome = solver.solve_observed(model, &options, &mut follower)?;
    follower.error.map_or(Ok(()), Err)?;
    search.count_nodes(outcome.nodes);
    outcome.bound.into_iter().for_each(|bound| search.prove(bound));
    outcome.values.map_or(Ok(()), |values| planner.realise(search, &pattern.loads(&values), None))
}

struct Follower<'f, 'a> {
    search: &'f mut Search<'a>,
    pattern: &'f Pattern<'f>,
    model: &'f Model,
    planner: &'f mut Planner<'a>,
    incumbent: f64,
    own_bound: f64,
    error: Option<MethodError>,
}

impl Observer for Follower<'_, '_> {
    fn solution(&mut self, values: &[f64]) {
        // The first solution is the start, which is a plan already.
        if self.incumbent.is_finite() {
            self.planner.pending = Some(self.pattern.loads(values));
        }
        self.incumbent = self.model.objective(values);
    }

    fn bound(&mut self, bound: f64) {
        self.own_bound = bound;
        self.search.prove(bound);
    }

    fn should_stop(&mut self) -> bool {
        self.error = self.error.take().or_else(|| self.planner.take_turn(self.search).err());
        let open = self.search.objective().unwrap_or(f64::INFINITY) - self.own_bound;
        self.error.is_some() || self.search.finished() || self.incumbent - self.own_bound < LEAST_OWN_GAP * open
    }
}
