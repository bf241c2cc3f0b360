//! Methods that hand a whole formulation to the solver.

use super::cuts::{Family, Separator};
use super::{Run, offer_smoothed, smoothing};
use crate::algorithms::cut_loop::tighten;
use crate::algorithms::sharing::turn_seconds;
use crate::mip::{Outcome, Row, SolveOptions};
use crate::planning::MethodError;
use crate::problems::multistage::formulations::echelon_terms::Echelon;
use crate::problems::multistage::formulations::requirements::Requirements;
use crate::problems::multistage::formulations::window::Window;
use crate::problems::multistage::formulations::{self, Formulated};
use crate::problems::multistage::instance::Instance;
use std::time::Instant;

pub fn installation(instance: &Instance) -> Formulated {
    let window = Window::new(instance);
    formulations::installation(&window, &Requirements::new(&window))
}

pub fn echelon(instance: &Instance) -> Formulated {
    let window = Window::new(instance);
    formulations::echelon(&window, &Requirements::new(&window), &Echelon::new(instance, &window))
}

pub fn facility_location(instance: &Instance) -> Formulated {
    let window = Window::new(instance);
    formulations::facility_location(&window, &Requirements::new(&window), |_| true)
}

fn build(search: &mut Run<'_>, formulate: fn(&Instance) -> Formulated) -> Formulated {
    let began = Instant::now();
    let formulated = formulate(search.instance);
    search.record_model(&formulated.model, began);
    formulated
}

pub fn printed(search: &mut Run<'_>) -> Result<(), MethodError> {
    let formulated = build(search, installation);
    solve(search, &formulated, search.solve_options(None)).map(drop)
}

pub fn from_heuristic(
    search: &mut Run<'_>,
    formulate: fn(&Instance) -> Formulated,
    with_cuts: bool,
) -> Result<(), MethodError> {
    let window = Window::new(search.instance);
    offer_smoothed(search, &window, &window.filled(None), smoothing::ALL)?;
    let mut formulated = build(search, formulate);
    if with_cuts {
        let cuts = binding_cuts(search, &window, &formulated)?;
        search.record("cuts", cuts.len() as f64);
        formulated.model.rows.extend(cuts);
    }
    solve(search, &formulated, search.solve_options(None)).map(drop)
}

/// Solves with the best plan so far as the start.
fn solve(search: &mut Run<'_>, formulated: &Formulated, options: SolveOptions<'_>) -> Result<Outcome, MethodError> {
    let window = Window::new(search.instance);
    let start = search.plan().map(|plan| formulated.start(&window, &window.lots(plan)));
    let options = SolveOptions { start: start.as_deref(), ..options };
    search.solve_exact(&formulated.model, &options, |values| window.plan(&formulated.lots(&window, values)))
}

/// The V1 cuts over net requirements, without the thesis's restrictions, that bind in the end. CBC does not find
/// their like by itself.
fn binding_cuts(search: &mut Run<'_>, window: &Window, formulated: &Formulated) -> Result<Vec<Row>, MethodError> {
    let net = Echelon {
        demand: Requirements::new(window).net,
        opening: window.items.map(|_| 0.0),
        committed: window.filled(0.0),
    };
    let separator = Separator { window, echelon: &net, formulated, as_printed: false };
    let separate = |values: &[f64], _| separator.all_violated(Family::V1, values);
    Ok(search.within(turn_seconds(search), |search| tighten(search, &formulated.model, separate))?.cuts)
}
