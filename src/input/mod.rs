//! Reading what users save and type: text decoding, YAML, tables, and errors that say where and how to mend.

mod calendar;
mod document;
mod emit;
mod error;
mod fields;
mod file;
mod locate;
mod names;
mod nested;
mod node;
pub mod number_lines;
mod periods;
mod table;
mod text;
pub mod trigeiro;
mod warning;
mod yaml;

pub use calendar::Calendar;
pub use document::Document;
pub use emit::{by_period, number, series, to_inline_yaml, to_yaml};
pub use error::{InputError, suggest};
pub use fields::Fields;
pub use file::{MOST_LISTING_BYTES, unpacked_name};
pub use names::Names;
pub use nested::{Nested, without_blanks};
pub use node::Node;
pub use table::{
    Column, Decisions, Expanded, FINGERPRINTS, Gaps, Load, Pivot, PlanFile, PlanLayout, SETTINGS, SETTINGS_HEADER,
    Table, expand_tables, fingerprint, is_named_as_workbook, read_instance_book, read_plan_file, take_tables,
};
pub use text::{composed, read_text, read_text_within};
pub use warning::{gather_warnings, listen_for_warnings};
