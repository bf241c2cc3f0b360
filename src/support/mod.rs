//! Grids, table cells, random streams, safe file writing, the terminal's width and system calls.

pub mod cell;
pub mod files;
pub mod grid;
pub mod random;
pub mod screen;
pub mod system;
pub mod vectors;
