//! Says so when a file is of another kind than its command takes, in place of its reader's complaint.

use crate::experiment::BUILT_IN;
use crate::input::{Document, InputError};
use crate::planning::AnyInstance;
use crate::problems::load_instance;
use std::path::Path;

/// Top-level keys that no instance has.
const EXPERIMENT_KEYS: [&str; 8] =
    ["studies", "factors", "generator", "files", "instances", "methods", "solvers", "profiles"];

pub fn open_instance(path: &Path) -> Result<Box<dyn AnyInstance>, InputError> {
    load_instance(path).map_err(|error| {
        if !is_experiment(path) {
            return error;
        }
        let name = path.display();
        let mend = format!("use `lotlab run {name}`, or write its instances with `lotlab generate {name} --out DIR`");
        InputError::new(path, "is an experiment, not an instance", mend)
    })
}

fn is_experiment(path: &Path) -> bool {
    if !path.is_file() {
        return BUILT_IN.iter().any(|(name, _)| path == Path::new(name));
    }
    Document::read(path).is_ok_and(|file| EXPERIMENT_KEYS.iter().any(|key| file.root().get(key).is_some()))
}

/// A pipe cannot be read again, and so is taken for none.
pub fn is_instance(path: &Path) -> bool {
    path.is_file() && load_instance(path).is_ok()
}

/// For the error of reading `experiment`.
pub fn unless_instance(experiment: &str, error: InputError) -> InputError {
    if !is_instance(Path::new(experiment)) {
        return error;
    }
    let mend = format!("use `lotlab solve {experiment}`, or name it under `files:` in an experiment");
    InputError::new(experiment, "is an instance, not an experiment", mend)
}
