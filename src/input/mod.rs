//! Reading what users save and type: text decoding, YAML, tables, and errors that say where and how to mend.

mod document;
mod emit;
mod error;
mod locate;
mod names;
mod nested;
mod node;
mod table;
mod text;

pub use document::Document;
pub use emit::{number, series, to_yaml};
pub use error::{InputError, suggest};
pub use names::Names;
pub use nested::{Nested, without_blanks};
pub use node::{Fields, Node};
pub use table::{Column, Gaps, Table, expand_tables, take_rows};
pub use text::read_text;
