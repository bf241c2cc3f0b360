//! The experiment file, and its expansion into jobs.

mod builtin;
mod campaign;
mod expand;
mod expression;
mod limits;
mod order;
mod settings;
mod source;
mod spec;
mod study;
mod table;
#[cfg(test)]
mod tests;

pub use builtin::BUILT_IN;
pub use campaign::{Campaign, Job, Prepared};
pub use expand::{expand, prepare};
pub use expression::Expression;
pub use order::interleave;
pub use source::{Overrides, Source};
pub use spec::Experiment;
pub use study::MethodChoice;
pub use table::{Aggregate, Metric, Published, TableSpec};
