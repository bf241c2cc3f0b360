//! lotlab reproduces lot-sizing and supply-chain experiments.

mod cell;
mod grid;
mod input;
mod mip;
mod problems;
mod random;
