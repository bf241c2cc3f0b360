//! Tables and reports. They read run records and never solve.

mod aggregate;
mod audit;
mod claims;
mod compare;
mod contradictions;
mod describe;
mod diff;
mod ending;
mod folder;
mod format;
mod index;
mod output;
mod pairing;
mod paper;
mod plan;
mod plot;
mod results;
mod row;
mod rows;
mod scorecard;
mod sections;
mod sheet;
mod spread;
mod statistics;
mod table;
#[cfg(test)]
mod tests;
mod whole;

pub use audit::{Compared, compare_report};
pub use diff::{Difference, RunFile, Tolerances};
pub use format::printable;
pub use format::terminal::align;
pub use index::Index;
pub use output::{REPORT_FOLDERS, ensure_report_fits, write_report};
pub use plan::{PlanView, Worksheet, describe_plan, plan_page, plan_workbook, workbook};
pub use results::Results;
pub use rows::run_row;
pub use sections::summary::duration;
pub use sheet::Sheet;
pub use spread::measure_spread;
pub use whole::Report;
