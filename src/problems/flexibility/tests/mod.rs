mod check;
mod diagnosis;
mod file;
mod generate;
mod optima;
pub mod samples;
