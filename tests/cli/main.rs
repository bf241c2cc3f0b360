//! Tests of the `lotlab` program as users run it. They are one crate, so that they link once.

mod screen;
mod support;
mod tools;

mod diff;
mod distribution;
#[cfg(target_os = "linux")]
mod faults;
mod formats;
mod freight;
mod input;
mod limits;
mod logistics;
mod lotsizing;
mod manual;
mod model_files;
mod multistage;
mod network;
mod numerics;
mod packaging;
mod paper;
mod plans;
#[cfg(target_os = "linux")]
mod programs;
mod report;
mod run;
mod shard;
mod slurm;
mod solve;
mod solvers;
mod tables;
mod verdicts;
mod verify;
mod walkthroughs;
mod widths;
