//! The texts that an experiment is read from: its file, and the command line's overrides.

use super::BUILT_IN;
use super::levels::{MOST_RUNS, range};
use crate::input::{Document, InputError, suggest};
use crate::mip::Solver;
use serde_json::{Map, Value, json};
use std::path::Path;

/// That the ranges of all studies and profiles together may spell out.
const MOST_LEVELS: usize = 5 * MOST_RUNS;

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub profile: Option<String>,
    pub seed: Option<u64>,
    pub solvers: Vec<Solver>,
    pub solver_options: Vec<(String, String)>,
    pub methods: Vec<String>,
    pub seconds: Option<f64>,
    pub gap: Option<f64>,
    /// Setting, and its levels separated by commas.
    pub settings: Vec<(String, String)>,
}

pub struct Source {
    pub(super) file: Document,
    /// The overrides, shaped like a profile.
    pub(super) command_line: Document,
    pub(super) profile: String,
    pub(super) is_built_in: bool,
}

impl Source {
    /// `experiment` is a built-in name or a path.
    pub fn open(experiment: &str, overrides: &Overrides) -> Result<Self, InputError> {
        let path = Path::new(experiment);
        let file = match BUILT_IN.iter().find(|(name, _)| *name == experiment) {
            Some((name, text)) => {
                let file = Document::parse(format!("{name}.yaml"), *text)?;
                return Ok(Self { is_built_in: true, ..Self::new(file, overrides) });
            }
            None if (path.exists() && !path.is_dir()) || path.extension().is_some() => Document::read(path)?,
            None => {
                let mend = format!(
                    "give a YAML file's path, or {}",
                    suggest(experiment, BUILT_IN.iter().map(|(name, _)| name))
                );
                return Err(InputError::new(path, "is neither a built-in experiment nor a file", mend));
            }
        };
        Ok(Self::new(file, overrides))
    }

    pub fn new(mut file: Document, overrides: &Overrides) -> Self {
        let mut command_line = overrides.as_profile();
        let mut room = MOST_LEVELS;
        expand_ranges(&mut command_line, false, &mut room);
        expand_ranges(file.value_mut(), false, &mut room);
        let profile = overrides.profile.clone().unwrap_or_else(|| "standard".to_owned());
        Self { file, command_line: Document::from_value("the command line", command_line), profile, is_built_in: false }
    }
}

impl Overrides {
    fn as_profile(&self) -> Value {
        let mut factors = Map::new();
        let mut files = None;
        for (name, levels) in &self.settings {
            let levels = levels.split(',').map(str::trim);
            if name == "files" {
                files = Some(levels.collect::<Vec<_>>());
            } else {
                factors.insert(
                    name.clone(),
                    levels
                        .map(|level| serde_json::from_slice(level.as_bytes()).unwrap_or_else(|_| Value::from(level)))
                        .collect(),
                );
            }
        }
        let mut profile = json!({
            "seed": self.seed,
            "solvers": Some(&self.solvers).filter(|solvers| !solvers.is_empty()),
            "methods": Some(&self.methods).filter(|methods| !methods.is_empty()),
            // Whoever types a time limit means every run to have it.
            "limits": {"time": self.seconds, "gap": self.gap, "settle": self.seconds.map(|_| false)},
            "factors": factors,
            "files": files,
        });
        // Only then, or the fingerprint of every stored campaign would change.
        if !self.solver_options.is_empty() {
            profile["solver_options"] = self.solver_options.iter().cloned().collect();
        }
        profile
    }
}

/// Spells out each `1..20` among the levels of any `factors` map, while there is `room`. What is left is
/// refused when it is read.
fn expand_ranges(value: &mut Value, is_factors: bool, room: &mut usize) {
    let mut spell = |level: &Value| {
        let range =
            range(level).filter(|range| !range.is_empty() && range.end() - range.start() < MOST_RUNS.min(*room))?;
        *room -= range.clone().count();
        Some(range.map(Value::from).collect::<Vec<_>>())
    };
    match value {
        Value::Object(map) if is_factors => map.values_mut().for_each(|levels| match levels {
            Value::Array(list) => {
                *list = list.drain(..).flat_map(|level| spell(&level).unwrap_or_else(|| vec![level])).collect()
            }
            lone => spell(lone).into_iter().for_each(|spelled| *lone = spelled.into()),
        }),
        Value::Object(map) => map.iter_mut().for_each(|(key, child)| expand_ranges(child, key == "factors", room)),
        Value::Array(list) => list.iter_mut().for_each(|child| expand_ranges(child, false, room)),
        _ => {}
    }
}
