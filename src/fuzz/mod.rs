//! Feeds the readers damaged input: every slip at every key, and seeded mutations.
//!
//! `LOTLAB_FUZZ_SECONDS` gives each fuzz test that long in place of its few cases, and `LOTLAB_FUZZ_SEED` other cases.

mod mutate;
mod readers;
mod samples;
mod slips;
mod tree;

use crate::input::InputError;
use crate::support::random::Random;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// One try at a reader, in a folder of its own.
struct Case<'a> {
    random: Random,
    folder: &'a Path,
}

impl Case<'_> {
    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.join(name);
        std::fs::write(&path, bytes).unwrap();
        path
    }
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

/// A reader may accept or refuse. It must not panic, and a refusal must be fit to show.
fn fuzz(name: &str, quick_cases: usize, attempt: impl Fn(&mut Case<'_>) -> Result<(), InputError>) {
    let (seconds, seed) = (setting("LOTLAB_FUZZ_SECONDS"), setting("LOTLAB_FUZZ_SEED").unwrap_or(0));
    let (folder, began, mut accepted, mut refused) = (tempfile::tempdir().unwrap(), Instant::now(), 0, 0);
    while seconds.map_or(accepted + refused < quick_cases, |seconds| began.elapsed().as_secs() < seconds) {
        let number = accepted + refused;
        let mut case = Case { random: Random::new(seed, &format!("{name} {number}")), folder: folder.path() };
        match catch_unwind(AssertUnwindSafe(|| attempt(&mut case).map_err(|error| error.to_string()))) {
            Ok(Ok(())) => accepted += 1,
            Ok(Err(message)) if message.len() < 30_000 && !message.contains(['\0', '\u{1b}']) => refused += 1,
            _ => panic!("case {number} of seed {seed} failed; its files are in {}", folder.keep().display()),
        }
    }
    println!("{name}: {accepted} accepted, {refused} refused");
    assert!(accepted > 0 && refused > 0, "the mutations are too mild or too wild to tell anything");
}
