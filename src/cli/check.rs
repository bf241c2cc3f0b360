//! `lotlab check`

use super::outcome::{Outcome, Verdict, show};
use crate::input::Document;
use crate::problems::load_instance;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance file
    file: PathBuf,
    /// The plan file, as `lotlab solve --plan` writes it
    plan: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let verdict = load_instance(&arguments.file)?.check(Document::read(&arguments.plan)?.root())?;
    if verdict.is_feasible() {
        let figures = verdict.costs.iter().chain(&verdict.measures).map(|(name, value)| (*name, *value));
        show(format!(
            "the plan is feasible\n{}",
            describe_figures([("objective", verdict.objective)].into_iter().chain(figures)).trim_end()
        ))?;
    } else {
        show("the plan is rejected")?;
        verdict.violations.iter().try_for_each(|violation| show(format!("  {violation}")))?;
    }
    Ok(Verdict::failed_if(!verdict.is_feasible()))
}

/// A line for each named figure, small ones with more decimals.
pub fn describe_figures<'a>(figures: impl Iterator<Item = (&'a str, f64)>) -> String {
    let decimals = |value: f64| {
        if value.fract() == 0.0 {
            0
        } else if value.abs() < 10.0 {
            4
        } else {
            2
        }
    };
    // Four decimals would show a tiny cost as 0, and no double has more than sixteen digits.
    let line = |(name, value): (&str, f64)| match value.abs() {
        size if size >= 1e16 || (size > 0.0 && size < 5e-5 && matches!(name, "objective" | "bound")) => {
            format!("  {name:<26}{value:>16.6e}\n")
        }
        _ => format!("  {name:<26}{:>16.*}\n", decimals(value), value + 0.0),
    };
    figures.map(line).collect()
}
