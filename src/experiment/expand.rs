//! Turns studies into instances, and instances into jobs.

use super::admit::{Purpose, admit};
use super::files::named_files;
use super::settings::{Combination, Settings};
use super::study::{Instances, Study};
use super::{Campaign, Experiment, Job, Prepared, Program};
use crate::input::{Fields, InputError};
use crate::planning::{AnyProblem, Recipe, digest};
use crate::problems::{load_instance, read_instance};
use crate::support::cell::Cell;
use rayon::prelude::*;
use serde_json::json;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The instances of every study that the profile keeps.
pub fn prepare(experiment: &Experiment<'_>) -> Result<Vec<Prepared>, InputError> {
    let studies: Vec<_> = experiment.studies.iter().filter(|study| !study.skip).collect();
    admit(experiment, &studies, Purpose::Instances)?;
    Ok(studies
        .iter()
        .map(|study| instances(experiment, study, Ok))
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .flatten()
        .collect())
}

/// Makes the instances of the named studies again, and holds each only while `visit` has it.
pub fn revisit<E: From<InputError> + Send>(
    experiment: &Experiment<'_>,
    studies: &HashSet<&str>,
    visit: impl Fn(Prepared) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let mut named = experiment.studies.iter().filter(|study| studies.contains(study.name.as_str()));
    named.try_for_each(|study| instances(experiment, study, &visit).map(drop))
}

/// The jobs that the named tables need, or all jobs for no names.
pub fn expand(experiment: &Experiment<'_>, table_ids: &[String]) -> Result<Campaign, InputError> {
    let tables = experiment.select_tables(table_ids)?;
    let is_wanted = |job: &Job| table_ids.is_empty() || tables.iter().any(|table| table.includes(job));
    let is_needed = |study: &&Study<'_>| {
        let tabled =
            || tables.iter().any(|table| table.filter.0.get("study").is_none_or(|names| names.contains(&study.name)));
        !study.skip && (table_ids.is_empty() || tabled())
    };
    let purpose = if table_ids.is_empty() { Purpose::AllRuns } else { Purpose::SomeRuns };
    admit(experiment, &experiment.studies.iter().filter(is_needed).collect::<Vec<_>>(), purpose)?;
    let mut jobs = Vec::new();
    for (study_index, study) in experiment.studies.iter().enumerate().filter(|(_, study)| is_needed(study)) {
        let all = instances(experiment, study, |prepared| jobs_of(experiment, study, &prepared, is_wanted))?;
        for (position, job) in all.into_iter().flatten().enumerate() {
            if is_wanted(&job) {
                jobs.push(Job { position: (study_index, position), ..job });
            }
        }
    }
    let source = experiment.source;
    if jobs.is_empty() {
        return Err(InputError::new(
            source.file.path(),
            format!("the profile `{}` leaves nothing to run", experiment.profile),
            "check `skip`, and the table's `study` and `where`",
        ));
    }
    let campaign = Campaign {
        name: experiment.name.clone(),
        title: experiment.title.clone(),
        description: experiment.description.clone(),
        profile: experiment.profile.clone(),
        seed: experiment.seed,
        fingerprint: digest(&json!([source.file.root().value(), source.command_line.root().value(), source.profile])),
        tables: tables.into_iter().cloned().collect(),
        analysis: experiment.analysis.clone(),
        jobs,
    };
    Ok(campaign)
}

fn jobs_of(
    experiment: &Experiment<'_>,
    study: &Study<'_>,
    prepared: &Prepared,
    is_wanted: impl Fn(&Job) -> bool,
) -> Result<Vec<Job>, InputError> {
    let (mut jobs, limits) = (Vec::new(), study.limits_for(&prepared.labels)?);
    let (problem, models) = (prepared.instance.problem(), prepared.instance.model_sizes());
    for method in study.methods_for(problem)? {
        for solver in &study.solvers {
            let job = Job::new(prepared, &method, *solver, limits).map_err(|error| {
                let (message, mend) = error.message_and_mend();
                study.node.error(message, mend)
            })?;
            let job = Job { study: study.name.clone(), seed: prepared.generated.then_some(experiment.seed), ..job };
            let refuse = |message, mend| study.instance_error(&prepared.name, message, mend);
            match &method.program {
                _ if !is_wanted(&job) => {}
                None => models.admit(method.info.name, refuse)?,
                Some(program) if program.needs_model() => models.clone().whole().admit("default", refuse)?,
                Some(_) => {}
            }
            jobs.push(match method.program.clone() {
                // Many generators take no larger seed.
                Some(program) => job.run_by(Program { seed: experiment.seed % (1 << 31), ..program }, problem),
                None => job,
            });
        }
    }
    // Thousands of these lists are held at once.
    jobs.shrink_to_fit();
    Ok(jobs)
}

/// What `keep` makes of each instance. A campaign's instances need not fit in memory together.
fn instances<T: Send, E: From<InputError> + Send>(
    experiment: &Experiment<'_>,
    study: &Study<'_>,
    keep: impl Fn(Prepared) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let keep = |mut prepared: Prepared| {
        prepared.labels.extend(study.labels.clone());
        keep(prepared)
    };
    match &study.instances {
        Instances::Generated(problem, settings) => {
            // Nothing after a failure is worth making, and all before it are, so that the first is the one told.
            let failure = AtomicUsize::new(usize::MAX);
            let make = |index: usize| {
                let made = || keep(generate(experiment, study, *problem, settings, settings.combination(index))?);
                (index < failure.load(Relaxed)).then(|| made().inspect_err(|_| _ = failure.fetch_min(index, Relaxed)))
            };
            let generated: Vec<_> = (0..settings.count() as usize).into_par_iter().filter_map(make).collect();
            generated.into_iter().collect()
        }
        Instances::Files(patterns) => {
            let read = |(name, path): (String, PathBuf)| keep(Prepared::new(name, load_instance(&path)?));
            named_files(*patterns)?.into_iter().map(read).collect()
        }
        Instances::InPlace(map) => map
            .entries()?
            .into_iter()
            .map(|(name, node)| keep(Prepared::new(name.to_owned(), read_instance(node)?)))
            .collect(),
    }
}

fn generate(
    experiment: &Experiment<'_>,
    study: &Study<'_>,
    problem: &dyn AnyProblem,
    settings: &Settings<'_>,
    levels: Combination<'_>,
) -> Result<Prepared, InputError> {
    let labels: Vec<(String, Cell)> =
        levels.iter().map(|(name, level)| ((*name).to_owned(), Cell::from_value(level.value()))).collect();
    let name = settings.instance_name(&study.name, experiment.studies.len(), &levels);
    let generated =
        problem.generate(&Recipe { seed: experiment.seed, settings: Fields::gather(study.node, levels) })?;
    let facts = generated.facts.iter().map(|(name, value)| ((*name).to_owned(), (*value).into()));
    Ok(Prepared {
        labels: labels.into_iter().chain(facts).collect(),
        facts: generated.facts.iter().map(|(name, _)| (*name).to_owned()).collect(),
        generated: true,
        ..Prepared::new(name, generated.instance)
    })
}
