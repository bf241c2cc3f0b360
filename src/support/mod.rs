//! Grids, table cells, random streams, safe file writing and system calls.

pub mod cell;
pub mod files;
pub mod grid;
pub mod random;
pub mod system;
