//! The experiment file, and its expansion into jobs.

mod admit;
mod analysis;
mod best_known;
mod builtin;
mod campaign;
mod claim;
mod columns;
mod declare;
mod expand;
mod expression;
mod files;
mod job;
mod levels;
mod limits;
mod methods;
mod order;
mod outcomes;
mod plot;
mod program;
mod published;
mod settings;
mod solvers;
mod source;
mod spec;
mod spread;
mod study;
mod table;
#[cfg(test)]
mod tests;

pub use analysis::Analysis;
pub use builtin::BUILT_IN;
pub use campaign::Campaign;
pub use claim::ClaimSpec;
pub use expand::{expand, prepare, revisit};
pub use expression::Expression;
pub use job::{Job, Prepared};
pub use methods::MethodChoice;
pub use order::interleave;
pub use plot::{METRIC_DIMENSION, PlotKind, PlotSpec};
pub use program::{PROGRAM, Program};
pub use published::Published;
pub use source::{Overrides, Source};
pub use spec::Experiment;
pub use spread::{CellSpread, Spread, TableSpread};
pub use table::{Aggregate, Better, Metric, TableSpec};
