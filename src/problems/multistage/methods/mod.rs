//! The thesis's algorithms, the plain solves of each formulation, and the default method.

pub mod cuts;
mod default;
mod lagrangian;
mod linear;
mod rolling;
mod schedule;
mod sequential;
pub mod smoothing;
mod tree;
mod whole;

use super::Multistage;
use super::formulations::{Fixings, Setting, Window, echelon, facility_location, installation};
use super::instance::Instance;
use crate::planning::{Method, MethodError, MethodInfo, MethodOption, Search};
use smoothing::{BACKWARD, COMBINED, FORWARD, Procedure};

type Run<'a> = Search<'a, Multistage>;

const ROOT_CUTS: MethodOption = MethodOption::Word { name: "cuts", words: &["root", "none"] };
const ITERATIONS: MethodOption = MethodOption::Whole { name: "iterations", default: 500, least: 1 };

pub const METHODS: &[Method<Multistage>] = &[
    MethodInfo::new("default", 3, "multi-commodity bounds, annealing and neighbourhood search, beside the solver")
        .parallel()
        .run_by(default::solve),
    MethodInfo::new("printed", 1, "the thesis's installation-stock model, handed to the solver as it is")
        .run_by(whole::printed)
        .exporting(|instance| installation(&Setting::new(instance)).model),
    MethodInfo::new("installation", 1, "the installation-stock model, started from the heuristic")
        .with_options(&[ROOT_CUTS])
        .run_by(|search| whole::from_heuristic(search, installation, search.options.word("cuts") == "root"))
        .exporting(|instance| installation(&Setting::new(instance)).model),
    MethodInfo::new("echelon", 1, "the echelon-stock model, started from the heuristic")
        .with_options(&[ROOT_CUTS])
        .run_by(|search| whole::from_heuristic(search, echelon, search.options.word("cuts") == "root"))
        .exporting(|instance| echelon(&Setting::new(instance)).model),
    MethodInfo::new("facility_location", 2, "the facility-location model, started from the heuristic")
        .run_by(|search| whole::from_heuristic(search, facility_location, false))
        .exporting(|instance| facility_location(&Setting::new(instance)).model),
    MethodInfo::new("wagner_whitin", 1, "the dynamic programme: exact for unlinked components without resources")
        .run_by(wagner_whitin),
    MethodInfo::new("sequential", 1, "Wagner-Whitin on each component in turn, blind to capacity")
        .run_by(|search| smooth(search, &[])),
    MethodInfo::new("backward", 1, "`sequential`, then overloads move to earlier periods")
        .run_by(|search| smooth(search, &[BACKWARD])),
    MethodInfo::new("forward", 1, "`sequential`, then overloads move to later periods")
        .run_by(|search| smooth(search, &[FORWARD])),
    MethodInfo::new("combined", 1, "`backward`, then the overloads left move to later periods")
        .run_by(|search| smooth(search, &[COMBINED])),
    MethodInfo::new("heuristic", 1, "the best of `backward`, `forward` and `combined`").run_by(heuristic),
    MethodInfo::new("cuts", 1, "the heuristic, against the linear relaxation with one cut a round")
        .with_options(&[
            MethodOption::Word { name: "family", words: &["v1", "v2", "v3", "none"] },
            MethodOption::Word { name: "stop", words: &["exhausted", "v3_count"] },
        ])
        .run_by(tree::root_cuts),
    MethodInfo::new("lagrangian", 1, "the heuristic, against the Lagrangian bound")
        .with_options(&[ITERATIONS])
        .run_by(tree::root_lagrangian),
    MethodInfo::new("branch_and_bound", 1, "the thesis's search, with the heuristic at each node")
        .with_options(&[
            MethodOption::Word { name: "bound", words: &["v1", "v2", "v3", "lp", "lagrangian"] },
            MethodOption::Whole { name: "nodes", default: 500, least: 1 },
            ITERATIONS,
            MethodOption::Whole { name: "node_iterations", default: 50, least: 1 },
        ])
        .run_by(tree::branch_and_bound),
    MethodInfo::new("rolling", 2, "plans `horizon` periods, commits the first, and rolls on")
        .with_options(&[
            MethodOption::Whole { name: "horizon", default: 6, least: 1 },
            MethodOption::Word { name: "planner", words: &["default", "heuristic"] },
        ])
        .run_by(rolling::rolling),
];

/// The least cost among some plans, if there are any.
type Cheapest = Result<Option<f64>, MethodError>;

/// Offers the procedures' plans.
fn offer_smoothed(search: &mut Run<'_>, window: &Window, fixings: &Fixings, procedures: &[Procedure]) -> Cheapest {
    let plans = smoothing::smoothed(window, fixings, procedures);
    let costs = plans.iter().map(|lots| search.offer(window.plan(lots))).collect::<Result<Vec<f64>, _>>()?;
    Ok(costs.into_iter().reduce(f64::min))
}

/// Those of all the procedures, with no setup fixed.
fn offer_heuristic(search: &mut Run<'_>, window: &Window) -> Cheapest {
    offer_smoothed(search, window, &window.filled(None), smoothing::ALL)
}

fn smooth(search: &mut Run<'_>, procedures: &[Procedure]) -> Result<(), MethodError> {
    let window = Window::new(search.instance);
    if offer_smoothed(search, &window, &window.filled(None), procedures)?.is_none() {
        search.note(
            "this heuristic found no plan within capacity; the default method finds one or proves that there is none",
        );
    }
    Ok(())
}

fn heuristic(search: &mut Run<'_>) -> Result<(), MethodError> {
    smooth(search, smoothing::ALL)
}

fn wagner_whitin(search: &mut Run<'_>) -> Result<(), MethodError> {
    let Instance { structure, supplies, .. } = search.instance;
    if !supplies.values().is_empty() || structure.used_in.values().iter().any(|successors| !successors.is_empty()) {
        let advice = "`wagner_whitin` is for components without `used_in` or resources: use `sequential` or `default`";
        return Err(MethodError::NotApplicable(advice.to_owned()));
    }
    smooth(search, &[])?;
    search.objective().inspect(|cost| search.prove(*cost));
    Ok(())
}
