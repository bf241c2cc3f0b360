//! `lotlab check`

use super::mistaken::{is_instance, open_instance};
use super::outcome::{Outcome, Verdict, show, tell};
use crate::input::InputError;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The instance file
    file: PathBuf,
    /// What `lotlab solve` wrote with `--plan` or `--plan-tables`, edited or not: a file, a workbook or a folder.
    /// For a model file, also a solver's solution file
    plan: PathBuf,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let verdict = check(arguments).map_err(|error| mix_up(arguments).unwrap_or(error))?;
    let figures = verdict.costs.iter().chain(&verdict.measures).map(|(name, value)| (*name, *value));
    let figures = describe_figures([("objective", verdict.objective)].into_iter().chain(figures));
    if verdict.is_feasible() {
        show(format!("the plan is feasible\n{}", figures.trim_end()))?;
    } else {
        show("the plan is rejected")?;
        verdict.violations.iter().try_for_each(|violation| show(format!("  {violation}")))?;
        if verdict.objective.is_finite() {
            show(format!("as it stands, with those rules broken\n{}", figures.trim_end()))?;
        }
    }
    Ok(Verdict::failed_if(!verdict.is_feasible()))
}

fn check(arguments: &Arguments) -> Result<crate::planning::Verdict, InputError> {
    let instance = open_instance(&arguments.file)?;
    let plan = instance.load_plan(&arguments.plan)?;
    // Unlike a workbook, a folder does not show which of its other tables were changed in vain.
    let decisions = instance.problem().plan_layout().decisions.iter().filter(|decisions| !decisions.is_witness);
    let mut files: Vec<String> = decisions.map(|decisions| format!("{}.csv", decisions.table)).collect();
    files.retain(|file| arguments.plan.join(file).is_file());
    if !files.is_empty() {
        tell(format!("read {}; the other tables follow from the decisions there", files.join(", ")));
    }
    instance.check(plan.root())
}

fn mix_up(Arguments { file, plan }: &Arguments) -> Option<InputError> {
    is_instance(plan).then(|| {
        if is_instance(file) || !file.exists() {
            return InputError::new(
                plan,
                "is an instance, not a plan",
                "give the file that `lotlab solve --plan` wrote",
            );
        }
        let mend = format!("give the instance first: lotlab check {} {}", plan.display(), file.display());
        InputError::new(plan, "is an instance, not a plan, so the two arguments look swapped", mend)
    })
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
