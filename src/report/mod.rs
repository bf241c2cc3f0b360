//! Tables and reports. They read run records and never solve.

mod aggregate;
mod output;
mod results;
mod rows;
mod sheet;
mod table;
mod terminal;
#[cfg(test)]
mod tests;

pub use output::write_report;
pub use results::Results;
pub use rows::run_row;
pub use sheet::Sheet;
pub use terminal::{describe_plan_table, describe_table};
