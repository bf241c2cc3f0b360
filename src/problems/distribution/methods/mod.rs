//! The ways to solve a distribution instance.

mod blocks;
mod bound;
mod decompose;
mod master;
mod reload;
mod standstill;

use super::Distribution;
use super::formulations::{self, Built};
use super::plan::{circuits, tables};
use crate::planning::{Method, MethodError, MethodInfo, Search};

type Run<'a> = Search<'a, Distribution>;

pub const METHODS: &[Method<Distribution>] = &[
    MethodInfo::new("default", 3, "bounds and plans from small models, then branches on the whole model")
        .run_by(decompose_and_branch),
    MethodInfo::new("plain", 2, "the source's model, handed to the solver as it is")
        .run_by(plain)
        .exporting(|instance| formulations::plain(instance).model),
];

fn plain(search: &mut Run<'_>) -> Result<(), MethodError> {
    let built = search.build(|| formulations::plain(search.instance), |built| &built.model);
    branch(search, &built, None)?;
    search.remark(circuits::warnings);
    search.remark(tables::remarks);
    Ok(())
}

fn decompose_and_branch(search: &mut Run<'_>) -> Result<(), MethodError> {
    let built = search.build(|| formulations::strengthened(search.instance), |built| &built.model);
    search.offer(standstill::plan(search.instance))?;
    let start = if search.finished() { None } else { decompose::explore(search, &built)? };
    if !search.finished() {
        branch(search, &built, start.as_deref())?;
    }
    search.remark(circuits::warnings);
    search.remark(tables::remarks);
    Ok(())
}

fn branch(search: &mut Run<'_>, built: &Built, start: Option<&[f64]>) -> Result<(), MethodError> {
    let (instance, options) = (search.instance, search.solve_options(start));
    search.solve_exact(&built.model, &options, |values| built.flow.decode(instance, values, 0.5)).map(drop)
}
