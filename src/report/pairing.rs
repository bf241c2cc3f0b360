//! Which runs are counterparts, and which are independent of each other.

use crate::experiment::Job;
use indexmap::{IndexMap, IndexSet};
use std::collections::HashSet;

/// Stands for the method without its label, which may spell out its options.
const METHOD_NAME: &str = "method name";

/// Sorts the members of several groups into sets whose jobs differ only in the `varied` columns. A
/// set has a list of one or more members for each group; members with no counterpart are left out.
pub fn match_up<T: Copy>(groups: &[Vec<T>], job: impl Fn(&T) -> &Job, varied: &[String]) -> Vec<Vec<Vec<T>>> {
    let jobs: Vec<Vec<&Job>> = groups.iter().map(|group| group.iter().map(&job).collect()).collect();
    let columns = matching_columns(&jobs, varied);
    let mut sets: IndexMap<Vec<String>, Vec<Vec<T>>> = IndexMap::new();
    for (index, group) in groups.iter().enumerate() {
        for member in group {
            let key = columns.iter().map(|column| level(job(member), column)).collect();
            sets.entry(key).or_insert_with(|| vec![Vec::new(); groups.len()])[index].push(*member);
        }
    }
    sets.into_values().filter(|set| set.iter().all(|members| !members.is_empty())).collect()
}

fn level(job: &Job, column: &str) -> String {
    match column {
        METHOD_NAME => job.task.method.clone(),
        // A generated instance's name only spells out its factors.
        "instance" if job.seed.is_some() => String::new(),
        _ => job.label(column).to_string(),
    }
}

fn matching_columns(groups: &[Vec<&Job>], varied: &[String]) -> Vec<String> {
    let varies = |column: &str| varied.iter().any(|name| name == column);
    let all = || groups.iter().flatten();
    let mut columns: IndexSet<String> = ["solver".to_owned()].into();
    if !varies("instance") {
        columns.extend(["problem", "instance"].map(str::to_owned));
        columns.extend(all().flat_map(|job| job.labels.keys().filter(|label| !job.facts.contains(label)).cloned()));
    }
    if !varies("method") && varied.iter().any(|column| column.starts_with("option_")) {
        columns.insert(METHOD_NAME.to_owned());
        columns.extend(all().flat_map(|job| job.task.options.0.keys().map(|option| format!("option_{option}"))));
    } else {
        columns.insert("method".to_owned());
    }
    let levels = |group: &[&Job], column: &str| group.iter().map(|job| level(job, column)).collect::<HashSet<_>>();
    if groups.iter().all(|group| levels(group, "study") == levels(&groups[0], "study")) {
        columns.insert("study".to_owned());
    }
    // What each group holds fixed, such as the settings of its own study, goes with the varied columns.
    let tells_apart = |column: &str| column == "instance" || groups.iter().any(|group| levels(group, column).len() > 1);
    columns.into_iter().filter(|column| !varies(column) && tells_apart(column)).collect()
}

/// What the instances that share random data have in common.
pub type Draw = Vec<String>;

/// The columns whose levels are independent draws, as the experiment's `replicate` names them.
#[derive(Clone, Copy)]
pub struct Replicate<'a>(pub &'a [String]);

impl Replicate<'_> {
    fn declared_draw(self, job: &Job) -> Option<Draw> {
        let levels: Vec<String> = self.0.iter().map(|column| job.label(column).to_string()).collect();
        levels.iter().any(|level| !level.is_empty()).then(|| [vec![job.problem.clone()], levels].concat())
    }

    /// None for an instance that is given and not declared a draw: anyone who repeats the experiment has the same.
    pub fn random_draw(self, job: &Job) -> Option<Draw> {
        self.declared_draw(job).or_else(|| job.seed.map(|_| vec![job.instance_hash.clone()]))
    }

    /// Gathers the items that come from one draw. An instance with no such column is its own draw.
    pub fn gather<'j, T>(self, items: impl IntoIterator<Item = (&'j Job, T)>) -> Vec<Vec<T>> {
        let mut draws: IndexMap<Vec<String>, Vec<T>> = IndexMap::new();
        for (job, item) in items {
            draws
                .entry(self.declared_draw(job).unwrap_or_else(|| vec![job.instance_hash.clone()]))
                .or_default()
                .push(item);
        }
        draws.into_values().collect()
    }

    /// What a statistic over these jobs takes to be independent.
    pub fn describe<'j>(self, jobs: impl IntoIterator<Item = &'j Job>) -> String {
        let (declared, alone): (Vec<&Job>, Vec<&Job>) =
            jobs.into_iter().partition(|job| self.declared_draw(job).is_some());
        let mut sentences = Vec::new();
        if !declared.is_empty() {
            let used =
                self.0.iter().filter(|column| declared.iter().any(|job| !job.label(column).to_string().is_empty()));
            let used = used.map(String::as_str).collect::<Vec<_>>().join(" or ");
            sentences.push(format!("Instances of one {used} share data, so they count together as one draw."));
        }
        if !alone.is_empty() {
            let which = if declared.is_empty() { "Each" } else { "Each other" };
            sentences.push(format!("{which} instance is taken as an independent draw."));
        }
        if alone.iter().any(|job| job.seed.is_some()) {
            sentences.push(
                "Generated instances often share data, and then this overstates the evidence: name the factor that \
                 numbers the draws under `replicate`."
                    .to_owned(),
            );
        }
        sentences.join(" ")
    }
}
