//! How one contender did in a comparison.

use super::Case;
use crate::planning::relative_gap;
use crate::report::aggregate::mean;
use crate::report::results::Entry;
use crate::report::statistics::{holm, shifted_geometric_mean, signed_rank_test};
use crate::runner::Status;

/// The shifts that the HiGHS and SCIP benchmarks use.
pub const TIME_SHIFT: f64 = 1.0;
pub const NODE_SHIFT: f64 = 100.0;

#[derive(Debug)]
pub struct Standing {
    pub contender: String,
    pub solved: usize,
    pub failed: usize,
    /// Neither solved nor failed, and with no plan.
    pub without_plan: usize,
    /// Shifted geometric mean, with an unsolved run counted at its time limit.
    pub seconds: Option<f64>,
    /// The plain mean of the time really taken, which is what tells heuristics apart.
    pub mean_seconds: Option<f64>,
    /// Shifted geometric mean, over the cases that all solved.
    pub nodes: Option<f64>,
    /// Over the cases in which all have a gap.
    pub mean_gap: Option<f64>,
    pub max_gap: Option<f64>,
    /// How far its plans lie from the best on each instance, over the cases in which all have one.
    pub mean_excess: Option<f64>,
    /// These three set it against the first contender.
    pub time_ratio: Option<f64>,
    pub time_p: Option<f64>,
    pub gap_p: Option<f64>,
}

impl Standing {
    pub(super) fn of_all(contenders: &[String], draws: &[Vec<&Case<'_>>]) -> Vec<Self> {
        let cases = draws.concat();
        let mut standings: Vec<Self> =
            contenders.iter().enumerate().map(|(index, name)| Self::alone(name, index, &cases)).collect();
        let p_values = |score: fn(&Entry<'_>) -> f64| {
            let difference = |draw: &[&Case<'_>], index: usize| {
                mean(&draw.iter().map(|case| score(case[index]) - score(case[0])).collect::<Vec<_>>())
            };
            let test =
                |index| signed_rank_test(&draws.iter().filter_map(|draw| difference(draw, index)).collect::<Vec<_>>());
            holm(&(1..contenders.len()).map(test).collect::<Vec<_>>())
        };
        let (time_p, gap_p) = (p_values(|entry| (charged_seconds(entry) + TIME_SHIFT).ln()), p_values(open_gap));
        let (first_seconds, first_solved) = (standings[0].seconds, standings[0].solved);
        for (standing, (time_p, gap_p)) in standings[1..].iter_mut().zip(time_p.into_iter().zip(gap_p)) {
            // Without a solved run, both only stand at the limit.
            let is_timed = standing.solved + first_solved > 0;
            let ratio = standing.seconds.zip(first_seconds).map(|(own, first)| own / first);
            standing.time_ratio = ratio.filter(|ratio| is_timed && ratio.is_finite());
            standing.time_p = (is_timed && draws.len() > 1).then_some(time_p);
            standing.gap_p = (draws.len() > 1).then_some(gap_p);
        }
        standings
    }

    fn alone(contender: &str, index: usize, cases: &[&Case<'_>]) -> Self {
        let count = |is_counted: fn(&Entry<'_>) -> bool| cases.iter().filter(|case| is_counted(case[index])).count();
        let where_all_have = |value: fn(&Entry<'_>) -> Option<f64>| -> Vec<f64> {
            let shared = cases.iter().filter(|case| case.iter().all(|entry| value(entry).is_some()));
            shared.filter_map(|case| value(case[index])).collect()
        };
        let nodes = where_all_have(|entry| entry.row.get("nodes")?.number().filter(|_| entry.is_solved()));
        let gaps = where_all_have(gap);
        Self {
            contender: contender.to_owned(),
            solved: count(|entry| entry.is_solved()),
            failed: count(|entry| entry.status() == Some(Status::Failed)),
            without_plan: count(|entry| entry.status() == Some(Status::NoSolution)),
            seconds: shifted_geometric_mean(&where_all_have(|entry| Some(charged_seconds(entry))), TIME_SHIFT),
            mean_seconds: mean(&where_all_have(|entry| Some(entry.record?.seconds))),
            nodes: shifted_geometric_mean(&nodes, NODE_SHIFT),
            mean_gap: mean(&gaps),
            max_gap: gaps.into_iter().reduce(f64::max),
            mean_excess: mean(&where_all_have(excess)),
            time_ratio: None,
            time_p: None,
            gap_p: None,
        }
    }
}

/// Crashing or giving up early must not look fast, and overrunning the limit is not told apart.
fn charged_seconds(entry: &Entry<'_>) -> f64 {
    let limit = entry.job.task.limits.seconds;
    entry.record.filter(|_| entry.is_solved()).map_or(limit, |record| record.seconds.min(limit))
}

fn gap(entry: &Entry<'_>) -> Option<f64> {
    entry.record.filter(|_| entry.is_sound())?.gap()
}

fn excess(entry: &Entry<'_>) -> Option<f64> {
    relative_gap(entry.row.get("best_objective")?.number()?, entry.objective().filter(|_| entry.is_sound())?)
}

/// Solved runs tie at 0, and a run with no gap is as bad as any at 100%.
fn open_gap(entry: &Entry<'_>) -> f64 {
    if entry.is_solved() { 0.0 } else { gap(entry).map_or(1.0, |gap| gap.min(1.0)) }
}
