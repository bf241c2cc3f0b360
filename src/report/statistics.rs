//! Confidence intervals, significance tests and the averages that solver benchmarks use.

use super::aggregate::mean;
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

pub const CONFIDENCE: f64 = 0.95;
/// Above this many differences the signed-rank statistic is as good as normal.
const MOST_EXACT_RANKS: usize = 50;

pub fn shifted_geometric_mean(values: &[f64], shift: f64) -> Option<f64> {
    let logarithms: Vec<f64> = values.iter().map(|value| (value / shift).ln_1p()).collect();
    Some(shift * mean(&logarithms)?.exp_m1())
}

/// The Student interval around `estimate`, from its values with each draw left out in turn. For a
/// mean, or a difference of paired means, this is exactly the usual t interval.
pub fn jackknife_interval(estimate: f64, left_out: &[f64]) -> Option<(f64, f64)> {
    let (count, centre) = (left_out.len() as f64, mean(left_out)?);
    let variance = (count - 1.0) / count * left_out.iter().map(|value| (value - centre).powi(2)).sum::<f64>();
    let margin = student_quantile(CONFIDENCE, count - 1.0)? * variance.sqrt();
    margin.is_finite().then_some((estimate - margin, estimate + margin))
}

/// How many standard errors to each side an interval needs to cover this share.
pub fn student_quantile(coverage: f64, freedom: f64) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(0.5 + coverage / 2.0))
}

/// The two-sided p-value of Wilcoxon's signed-rank test. Zeros are dropped, and ties share a rank.
pub fn signed_rank_test(differences: &[f64]) -> f64 {
    let mut differences: Vec<f64> = differences.iter().copied().filter(|difference| *difference != 0.0).collect();
    differences.sort_by(|first, second| first.abs().total_cmp(&second.abs()));
    // Twice the ranks, so that shared ones stay whole.
    let mut ranks: Vec<usize> = Vec::new();
    for tied in differences.chunk_by(|first, second| first.abs() == second.abs()) {
        ranks.extend(vec![2 * ranks.len() + tied.len() + 1; tied.len()]);
    }
    let total: usize = ranks.iter().sum();
    let positive: usize = ranks.iter().zip(&differences).filter(|(_, value)| **value > 0.0).map(|(rank, _)| rank).sum();
    let smaller = positive.min(total - positive);
    let tail = if ranks.len() <= MOST_EXACT_RANKS {
        chance_of_at_most(&ranks, smaller)
    } else {
        let deviation = ranks.iter().map(|rank| (*rank as f64).powi(2) / 4.0).sum::<f64>().sqrt();
        Normal::standard().cdf((smaller as f64 - total as f64 / 2.0) / deviation)
    };
    (2.0 * tail).min(1.0)
}

/// The chance that the ranks, each kept on the toss of a coin, sum to no more than `most`.
fn chance_of_at_most(ranks: &[usize], most: usize) -> f64 {
    let mut chances = vec![0.0; most + 1];
    chances[0] = 1.0;
    for rank in ranks {
        for sum in (0..=most).rev() {
            chances[sum] = (chances[sum] + sum.checked_sub(*rank).map_or(0.0, |rest| chances[rest])) / 2.0;
        }
    }
    chances.iter().sum()
}

/// Holm's adjustment of p-values that are read together.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|first, second| p_values[*first].total_cmp(&p_values[*second]));
    let (mut adjusted, mut highest) = (vec![0.0; order.len()], 0.0_f64);
    for (place, index) in order.iter().enumerate() {
        highest = highest.max((order.len() - place) as f64 * p_values[*index]).min(1.0);
        adjusted[*index] = highest;
    }
    adjusted
}
