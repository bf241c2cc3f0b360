//! Sets solvers, or methods, against each other on the instances that all of them ran.

mod standing;

pub use standing::{NODE_SHIFT, Standing, TIME_SHIFT};

use super::results::{Entry, Results};
use super::sheet::Sheet;
use crate::support::files::safe_file_name;
use indexmap::{IndexMap, IndexSet};

/// Shorter times are clock noise, and would give huge ratios.
pub const SHORTEST_TIME: f64 = 0.01;

/// In a title.
const MOST_NAMED: usize = 4;

/// One run of each contender on one instance, under the same limits.
pub type Case<'a> = Vec<&'a Entry<'a>>;

pub struct Comparison<'a> {
    pub id: String,
    pub title: String,
    /// `solver` or `method`.
    pub column: &'static str,
    pub contenders: Vec<String>,
    /// Those that every contender has run.
    pub cases: Vec<Case<'a>>,
    pub unfinished: usize,
    /// All the cases, and then each study's if there are several.
    pub parts: Vec<Part>,
    pub independence: String,
}

pub struct Part {
    pub study: Option<String>,
    pub cases: usize,
    pub draws: usize,
    pub standings: Vec<Standing>,
}

pub fn compare<'a>(results: &'a Results<'a>) -> Vec<Comparison<'a>> {
    let mut comparisons: Vec<Comparison<'a>> = Vec::new();
    for (column, held) in [("solver", "method"), ("method", "solver")] {
        for ((scope, contenders), cases) in contests(results, column, held) {
            let stem = safe_file_name(&[&[format!("{column}s")], scope.as_slice()].concat().join("-"));
            let mut ids = (1..).map(|count| if count == 1 { stem.clone() } else { format!("{stem}-{count}") });
            let id = ids.find(|id| comparisons.iter().all(|earlier| earlier.id != *id)).unwrap_or_default();
            let title = match scope.as_slice() {
                [problem, solver] if contenders.len() > MOST_NAMED => {
                    format!("{} methods for {problem} on {solver}", contenders.len())
                }
                [problem, solver] => format!("Methods for {problem} on {solver}: {}", contenders.join(", ")),
                _ => format!("Solvers: {}", contenders.join(" against ")),
            };
            let (cases, unfinished): (Vec<Case<'a>>, Vec<Case<'a>>) =
                cases.into_iter().partition(|case| case.iter().all(|entry| entry.record.is_some()));
            comparisons.push(Comparison {
                id,
                title,
                column,
                parts: parts(&cases, &contenders, results),
                independence: results.replicate().describe(cases.iter().map(|case| case[0].job)),
                unfinished: unfinished.len(),
                contenders,
                cases,
            });
        }
    }
    comparisons
}

/// The cases that differ in `column` alone, by their scope and their contenders.
fn contests<'a>(
    results: &'a Results<'a>,
    column: &str,
    held: &str,
) -> IndexMap<(Vec<String>, Vec<String>), Vec<Case<'a>>> {
    let mut cases: IndexMap<[String; 3], Case<'a>> = IndexMap::new();
    // A program is the same under every solver.
    for entry in results.entries.iter().filter(|entry| column != "solver" || entry.job.program.is_none()) {
        cases.entry(["study", "instance", held].map(|name| entry.job.label(name).to_string())).or_default().push(entry);
    }
    let mut contests: IndexMap<_, Vec<Case<'a>>> = IndexMap::new();
    for case in cases.into_values().filter(|case| case.len() > 1) {
        let job = case[0].job;
        // Methods of one name are different things in different problems.
        let scope =
            if column == "method" { vec![job.problem.clone(), job.label(held).to_string()] } else { Vec::new() };
        let contenders = case.iter().map(|entry| entry.job.label(column).to_string()).collect();
        contests.entry((scope, contenders)).or_default().push(case);
    }
    contests
}

/// Studies may share runs, which then count once.
fn distinct<'c, 'a>(cases: impl IntoIterator<Item = &'c Case<'a>>) -> Vec<&'c Case<'a>> {
    let keyed = cases.into_iter().map(|case| (case.iter().map(|entry| &entry.job.key).collect::<Vec<_>>(), case));
    keyed.collect::<IndexMap<_, _>>().into_values().collect()
}

fn parts(cases: &[Case<'_>], contenders: &[String], results: &Results<'_>) -> Vec<Part> {
    let studies: IndexSet<&String> = cases.iter().map(|case| &case[0].job.study).collect();
    let part = |study: Option<&String>| {
        let cases = distinct(cases.iter().filter(|case| study.is_none_or(|study| case[0].job.study == *study)));
        let draws = results.replicate().gather(cases.iter().map(|case| (case[0].job, *case)));
        let standings = Standing::of_all(contenders, &draws);
        Part { study: study.cloned(), cases: cases.len(), draws: draws.len(), standings }
    };
    [None].into_iter().chain(studies.iter().filter(|_| studies.len() > 1).map(|study| Some(*study))).map(part).collect()
}

impl Comparison<'_> {
    /// The steps of Dolan and Moré's profile: a ratio to the fastest contender's time, and the share
    /// of all cases that this contender solved within it.
    pub fn profile(&self, contender: usize) -> Vec<(f64, f64)> {
        let time = |entry: &Entry<'_>| Some(entry.record?.seconds.max(SHORTEST_TIME)).filter(|_| entry.is_solved());
        let ratio = |case: &&Case<'_>| {
            Some(time(case[contender])? / case.iter().filter_map(|entry| time(entry)).fold(f64::INFINITY, f64::min))
        };
        let cases = distinct(&self.cases);
        let mut ratios: Vec<f64> = cases.iter().filter_map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        let share = |ratio: f64| ratios.partition_point(|other| *other <= ratio) as f64 / cases.len().max(1) as f64;
        let mut steps: Vec<(f64, f64)> =
            [&1.0].into_iter().chain(&ratios).map(|ratio| (*ratio, share(*ratio))).collect();
        steps.dedup();
        steps
    }
}

pub fn comparisons_sheet<'c>(comparisons: impl Iterator<Item = &'c Comparison<'c>>) -> Sheet {
    let columns = [
        "comparison",
        "study",
        "contender",
        "cases",
        "draws",
        "solved",
        "failed",
        "without_plan",
        "seconds",
        "mean_seconds",
        "nodes",
        "mean_gap",
        "max_gap",
        "mean_excess",
        "time_ratio",
        "time_p",
        "gap_p",
    ];
    let mut lines = Vec::new();
    for comparison in comparisons {
        for part in &comparison.parts {
            lines.extend(part.standings.iter().map(|standing| {
                [
                    comparison.id.as_str().into(),
                    part.study.clone().into(),
                    standing.contender.as_str().into(),
                    part.cases.into(),
                    part.draws.into(),
                    standing.solved.into(),
                    standing.failed.into(),
                    standing.without_plan.into(),
                    standing.seconds.into(),
                    standing.mean_seconds.into(),
                    standing.nodes.into(),
                    standing.mean_gap.into(),
                    standing.max_gap.into(),
                    standing.mean_excess.into(),
                    standing.time_ratio.into(),
                    standing.time_p.into(),
                    standing.gap_p.into(),
                ]
            }));
        }
    }
    Sheet::from_lines(columns, lines)
}
