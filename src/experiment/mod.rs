//! The experiment file, and its expansion into jobs.

mod analysis;
mod best_known;
mod builtin;
mod campaign;
mod claim;
mod declare;
mod expand;
mod expression;
mod limits;
mod order;
mod plot;
mod settings;
mod source;
mod spec;
mod study;
mod table;
#[cfg(test)]
mod tests;

pub use analysis::Analysis;
pub use builtin::BUILT_IN;
pub use campaign::{Campaign, Job, Prepared};
pub use claim::ClaimSpec;
pub use expand::{expand, prepare, revisit};
pub use expression::Expression;
pub use order::interleave;
pub use plot::{METRIC_DIMENSION, PlotKind, PlotSpec};
pub use source::{Overrides, Source};
pub use spec::Experiment;
pub use study::MethodChoice;
pub use table::{Aggregate, Metric, Published, TableSpec};
