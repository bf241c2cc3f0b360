//! The methods.

mod construct;

use super::Flexibility;
use super::formulations::compact::Compact;
use super::formulations::printed::Printed;
use crate::problems::{Method, MethodError, MethodInfo};
use std::time::Instant;

type Search<'a> = crate::problems::Search<'a, Flexibility>;

pub const METHODS: &[Method<Flexibility>] = &[
    Method {
        info: MethodInfo::new("default", 1, "a strong exact model, started from a constructed plan").sharing(),
        run: compact,
        model: Some(|instance| Compact::whole(instance).1),
    },
    Method {
        info: MethodInfo::new("printed", 1, "the dissertation's model (3.1)-(3.8), handed to the solver as it is"),
        run: printed,
        model: Some(|instance| Printed::build(instance).1),
    },
];

fn printed(search: &mut Search<'_>) -> Result<(), MethodError> {
    let began = Instant::now();
    let (printed, model) = Printed::build(search.instance);
    search.record_model(&model, began);
    search.solve_exact(&model, &search.solve_options(None), |values| printed.plan(values)).map(drop)
}

fn compact(search: &mut Search<'_>) -> Result<(), MethodError> {
    construct::offer_first_plan(search)?;
    solve_compact(search)
}

fn solve_compact(search: &mut Search<'_>) -> Result<(), MethodError> {
    let began = Instant::now();
    let (compact, model) = Compact::whole(search.instance);
    search.record_model(&model, began);
    let start = search.plan().map(|plan| compact.start(plan));
    search.solve_exact(&model, &search.solve_options(start.as_deref()), |values| compact.plan(values)).map(drop)
}
