//! Grids, table cells, random streams and safe file writing.

pub mod cell;
pub mod files;
pub mod grid;
pub mod random;
