//! What goes wrong in a long campaign, done to the real program with signals, limits and files.

mod damage;
mod disk;
mod edits;
mod interrupts;
mod kills;
mod outputs;
mod processes;
mod rivals;
mod systems;
mod workers;

pub use processes::{Started, await_no_process, poll, signal};
pub use systems::imitation;

use crate::support::Scratch;
use std::collections::BTreeMap;
use std::path::Path;

/// The first run takes milliseconds; the second lasts until something stops it.
const QUICK_THEN_ENDLESS: &str = "
problem: flexibility
generator: {capacity: 90}
factors: {items: [1, 6]}
methods: [compact]
limits: {time: 600}
tables: [{id: all, metric: objective}, {id: quick, where: {items: 1}, metric: objective}]
";

/// Runs that need no solver.
const INSTANT: &str = "
problem: lotsizing
generator: {model: single_item, load: unlimited, periods: 6}
factors: {draw: 1..4}
methods: [wagner_whitin]
tables: [{id: cost, rows: draw, metric: objective}]
";

const RUN: &str = "run test.yaml --out out --jobs 1";

fn with_experiment(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("test.yaml", text);
    scratch
}

/// Every file below `folder`, by its path from there.
fn files(scratch: &Scratch, folder: &str) -> BTreeMap<String, Vec<u8>> {
    fn gather(folder: &Path, prefix: &str, found: &mut BTreeMap<String, Vec<u8>>) {
        for entry in std::fs::read_dir(folder).into_iter().flatten().map(Result::unwrap) {
            let name = format!("{prefix}{}", entry.file_name().to_str().unwrap());
            if entry.path().is_dir() {
                gather(&entry.path(), &format!("{name}/"), found);
            } else {
                found.insert(name, std::fs::read(entry.path()).unwrap());
            }
        }
    }
    let mut found = BTreeMap::new();
    gather(&scratch.path(folder), "", &mut found);
    found
}

/// The file in `out/store/KIND` of the run in this row of `out/runs.csv`.
fn stored(scratch: &Scratch, kind: &str, row: usize) -> String {
    let column = if kind == "instances" { "instance_hash" } else { "key" };
    format!("out/store/{kind}/{}.json", scratch.csv("out/runs.csv")[row][column])
}
