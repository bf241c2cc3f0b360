mod check;
mod file;
mod generate;
mod optima;
pub mod samples;
