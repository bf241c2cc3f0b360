//! The one way to solve a network instance: its linear programme.

use super::plan::tables;
use super::{Network, formulations};
use crate::mip::{LiveLp, LpOutcome};
use crate::planning::{Method, MethodError, MethodInfo, Search};
use std::time::Instant;

pub const METHODS: &[Method<Network>] = &[Method {
    info: MethodInfo::new("default", 1, "the linear programme, with every part that the instance uses"),
    run: solve,
    model: Some(|instance| formulations::build(instance).model),
}];

fn solve(search: &mut Search<'_, Network>) -> Result<(), MethodError> {
    let (instance, began) = (search.instance, Instant::now());
    let built = formulations::build(instance);
    search.record_model(&built.model, began);
    instance.connections.iter().flat_map(|all| all.caps_hit()).for_each(|cap| search.note(cap));
    if search.finished() {
        return Ok(());
    }
    // Products compete for arcs and lines at equal costs, which stalls the simplex method.
    let mut lp = LiveLp::new(search.solver, &built.model)?;
    lp.prefer_interior_point()?;
    match lp.solve(search.remaining())? {
        LpOutcome::Optimal(solution) => {
            search.offer(built.decode(instance, &solution.values))?;
            search.prove(solution.objective);
        }
        LpOutcome::Stopped => {}
        // The simplex method has the last word on a programme without an optimum.
        LpOutcome::Infeasible | LpOutcome::Unbounded => {
            search.solve_exact(&built.model, &search.solve_options(None), |values| built.decode(instance, values))?;
        }
    }
    search.remark(tables::warnings);
    Ok(())
}
