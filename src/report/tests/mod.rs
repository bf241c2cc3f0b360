//! Reports on made-up runs, whose figures can be worked out by hand.

mod claims;
mod compare;
mod contradictions;
mod formats;
mod plots;
mod statistics;
mod support;
mod tables;
mod verdicts;
