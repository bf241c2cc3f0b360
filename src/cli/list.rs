//! `lotlab list`

use super::outcome::{Outcome, Verdict, show};
use crate::experiment::{BUILT_IN, Experiment, Overrides, Source};
use crate::mip::Solver;
use crate::planning::MethodOption;
use crate::problems::PROBLEMS;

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
    for (name, solver) in Solver::NAMES {
        show(match solver.version() {
            Ok(version) => format!("  {name} {version}"),
            Err(absence) => format!("\n{absence}"),
        })?;
    }
    Ok(Verdict::Done)
}
