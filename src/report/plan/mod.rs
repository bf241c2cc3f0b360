//! One plan as a planner reads it: in the terminal, as a workbook, and as a page.

mod charts;
mod flows;
mod grid;
mod page;
mod terminal;
mod view;
mod workbook;

pub use page::plan_page;
pub use terminal::describe_plan;
pub use view::PlanView;
pub use workbook::{Worksheet, plan_workbook, workbook};
