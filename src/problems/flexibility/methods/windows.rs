//! Fix-and-optimise: the exact model on a few periods or items at a time, with all other setups held.

use super::{Search, best_plan};
use crate::mip::SolveOptions;
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::compact::{Choice, Compact};
use crate::problems::flexibility::instance::Setup;

/// About this many setups are free at a time: few enough to solve in a fraction of a second.
const FREE_SETUPS: usize = 72;
const MOST_NODES: u64 = 100;

/// Sweeps until a sweep finds nothing, or `seconds` have passed.
pub fn improve(search: &mut Search<'_>, seconds: f64) -> Result<(), MethodError> {
    let instance = search.instance;
    let [items, plants, horizon] = instance.setup_cost.shape();
    if instance.allowed.values().iter().filter(|allowed| **allowed).count() * horizon <= 2 * FREE_SETUPS {
        return Ok(());
    }
    let (periods_free, items_free) =
        ((FREE_SETUPS / (items * plants)).max(1), (FREE_SETUPS / (plants * horizon)).max(1));
    let by_period = (0..horizon).step_by(periods_free.div_ceil(2)).map(|first| (0..items, first..first + periods_free));
    let windows: Vec<_> =
        by_period.chain((0..items).step_by(items_free).map(|first| (first..first + items_free, 0..horizon))).collect();
    let (stop, mut idle) = (search.elapsed() + seconds, 0);
    for (free_items, free_periods) in windows.iter().cycle() {
        if idle == windows.len() || search.finished() || search.elapsed() >= stop {
            break;
        }
        let (plan, before) = (best_plan(search), search.objective());
        let (compact, model) = Compact::restricted(instance, |setup: Setup| match plan.setups[setup] {
            _ if free_items.contains(&setup.0.0) && free_periods.contains(&setup.2.0) => Choice::Free,
            true => Choice::On,
            false => Choice::Off,
        });
        let start = compact.start(plan);
        let seconds = search.remaining().min(stop - search.elapsed());
        let options = SolveOptions {
            seconds,
            gap: 1e-5,
            nodes: Some(MOST_NODES),
            start: Some(&start),
            lean: true,
            strong_branching: false,
        };
        search.solve_restricted(&model, &options, |values| compact.plan(values))?;
        idle = if search.objective() == before { idle + 1 } else { 0 };
    }
    Ok(())
}
