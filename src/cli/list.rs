//! `lotlab list`

use super::outcome::{Outcome, Verdict, show};
use crate::experiment::{BUILT_IN, Experiment, Overrides, Source};
use crate::mip::Solver;
use crate::planning::MethodOption;
use crate::problems::PROBLEMS;
use rayon::prelude::*;

pub fn run() -> Outcome {
    show("Experiments")?;
    for (name, _) in BUILT_IN {
        let source = Source::open(name, &Overrides::default())?;
        let experiment = Experiment::read(&source)?;
        show(format!("  {name}: {} (profiles: {})", experiment.title, experiment.profiles.join(", ")))?;
        for table in &experiment.tables {
            show(format!("    {:<24} {}", table.id, table.title))?;
        }
    }
    show("\nProblems and their methods")?;
    for problem in PROBLEMS {
        show(format!("  {}: {}", problem.name(), problem.summary()))?;
        for method in problem.methods() {
            show(format!("    {:<24} {}", method.name, method.summary))?;
            for option in method.options {
                let values = match option {
                    MethodOption::Word { words, .. } => words.join("|"),
                    MethodOption::Whole { .. } => "N".to_owned(),
                };
                show(format!("    {:<24}   --option {}={values} (default {})", "", option.name(), option.default()))?;
            }
        }
    }
    show("\nSolvers")?;
    // Each package takes a moment to load.
    let versions: Vec<_> = Solver::NAMES.par_iter().map(|(name, solver)| (name, solver.version())).collect();
    for (name, version) in versions {
        show(match version.map_err(|absence| absence.message_and_mend()) {
            Ok(version) => format!("  {name} {version}"),
            Err((message, mend)) => format!("  {name}: not found\n    {message}\n    to mend: {mend}"),
        })?;
    }
    Ok(Verdict::Done)
}
