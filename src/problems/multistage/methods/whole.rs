//! Methods that hand a whole formulation to the solver.

use super::cuts::{Family, Separator};
use super::{Run, offer_heuristic};
use crate::algorithms::cut_loop::tighten;
use crate::algorithms::sharing::turn_seconds;
use crate::mip::Row;
use crate::planning::MethodError;
use crate::problems::multistage::formulations::{Echelon, Formulated, Setting, installation};

type Formulate = fn(&Setting) -> Formulated;

pub fn printed(search: &mut Run<'_>) -> Result<(), MethodError> {
    solve(search, &Setting::new(search.instance), installation, false)
}

pub fn from_heuristic(search: &mut Run<'_>, formulate: Formulate, with_cuts: bool) -> Result<(), MethodError> {
    let setting = Setting::new(search.instance);
    offer_heuristic(search, &setting.window)?;
    solve(search, &setting, formulate, with_cuts)
}

/// Solves with the best plan so far as the start.
fn solve(search: &mut Run<'_>, setting: &Setting, formulate: Formulate, with_cuts: bool) -> Result<(), MethodError> {
    let mut formulated = search.build(|| formulate(setting), |formulated| &formulated.model);
    if with_cuts {
        let cuts = binding_cuts(search, setting, &formulated)?;
        search.record("cuts", cuts.len() as f64);
        formulated.model.rows.extend(cuts);
    }
    let start = search.plan().map(|plan| formulated.start(&setting.window, plan));
    let options = search.solve_options(start.as_deref());
    search.solve_exact(&formulated.model, &options, |values| formulated.plan(&setting.window, values)).map(drop)
}

/// The V1 cuts over net requirements, without the thesis's restrictions, that bind in the end. CBC does not find
/// their like by itself.
fn binding_cuts(search: &mut Run<'_>, setting: &Setting, formulated: &Formulated) -> Result<Vec<Row>, MethodError> {
    let (window, demand) = (&setting.window, setting.requirements.net.clone());
    let net = Echelon { demand, opening: window.items.map(|_| 0.0), committed: window.filled(0.0) };
    let separator = Separator { window, echelon: &net, formulated, as_printed: false };
    let separate = |values: &[f64], _| separator.all_violated(Family::V1, values);
    Ok(search.within(turn_seconds(search), |search| tighten(search, &formulated.model, separate))?.cuts)
}
