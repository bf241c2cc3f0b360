//! Refuses an experiment that is too large, before any of its instances is made.

use super::Experiment;
use super::files::named_files;
use super::levels::MOST_RUNS;
use super::study::{Instances, Study};
use crate::input::{Fields, InputError};
use crate::planning::Recipe;

/// In all generated instances together, which is some GiB in the store.
const MOST_VALUES: f64 = 5e8;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Instances,
    /// The tables choose among the runs, so a model's size is judged only once its run is chosen.
    SomeRuns,
    AllRuns,
}

pub fn admit(experiment: &Experiment<'_>, studies: &[&Study<'_>], purpose: Purpose) -> Result<(), InputError> {
    admit_count(studies, purpose)?;
    let mut values = 0.0;
    for study in studies {
        let Instances::Generated(problem, settings) = &study.instances else { continue };
        settings.check_long_lists()?;
        let methods = if purpose == Purpose::AllRuns { study.methods_for(*problem)? } else { Vec::new() };
        for levels in (0..settings.count() as usize).map(|index| settings.combination(index)) {
            let size = problem.size_to_generate(&Fields::gather(study.node, levels.clone()))?;
            for method in methods.iter().filter(|method| method.program.is_none()) {
                size.models.admit(method.info.name, |message, mend| {
                    study.instance_error(
                        &settings.instance_name(&study.name, experiment.studies.len(), &levels),
                        message,
                        mend,
                    )
                })?;
            }
            values += size.values;
            if values > MOST_VALUES {
                let message = format!("the instances together hold more than the limit of {MOST_VALUES} numbers");
                return Err(study
                    .widest()
                    .error(message, "use fewer levels or smaller instances, or split the experiment"));
            }
        }
    }
    studies.iter().try_for_each(|study| try_samples(experiment, study))
}

/// A slip in a factor's last level should not wait for thousands of instances to be drawn.
fn try_samples(experiment: &Experiment<'_>, study: &Study<'_>) -> Result<(), InputError> {
    let Instances::Generated(problem, settings) = &study.instances else { return Ok(()) };
    let samples = Some(settings.samples()).filter(|samples| 20.0 * samples.len() as f64 <= settings.count());
    samples.into_iter().flatten().try_for_each(|index| {
        let settings = Fields::gather(study.node, settings.combination(index));
        problem.generate(&Recipe { seed: experiment.seed, settings }).map(drop)
    })
}

fn admit_count(studies: &[&Study<'_>], purpose: Purpose) -> Result<(), InputError> {
    let mut total = 0.0;
    for study in studies {
        let instances = match &study.instances {
            Instances::Generated(_, settings) => settings.count(),
            Instances::Files(patterns) => named_files(*patterns)?.len() as f64,
            Instances::InPlace(map) => map.entries()?.len() as f64,
        };
        let (each, noun) = match purpose {
            Purpose::Instances => (1.0, "instances"),
            _ => (study.method_count() * study.solvers.len() as f64, "runs"),
        };
        total += instances * each;
        if total > MOST_RUNS as f64 {
            let message = format!("brings the experiment to {total} {noun}, above the limit of {MOST_RUNS}");
            return Err(study.widest().error(message, "use fewer levels, methods or solvers, or split the experiment"));
        }
    }
    Ok(())
}
