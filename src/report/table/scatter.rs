//! How much a cell's value owes to the luck of its draws.

use crate::experiment::{Aggregate, Metric};
use crate::report::aggregate::{Sample, Totals, mean};
use crate::report::pairing::Draw;
use indexmap::IndexMap;

/// A run's samples, or those of a matched set with its baseline's. An instance that is given has no draw.
pub(super) struct Part {
    pub draw: Option<Draw>,
    pub own: Vec<Sample>,
    pub baseline: Vec<Sample>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scatter {
    /// 0 where the instances are given, and so the same for everyone.
    pub draws: usize,
    /// How far each draw pulls the value, by the jackknife. Cells that share draws are averaged draw by draw.
    pulls: IndexMap<Draw, f64>,
}

impl Scatter {
    pub(super) fn of(metric: &Metric, is_relative: bool, parts: &[Part]) -> Self {
        // The jackknife misjudges order statistics, so those are taken to vary as a multiple of the mean.
        let kind = if metric.aggregate.is_average() || metric.aggregate.is_total() {
            metric.aggregate
        } else {
            Aggregate::Mean
        };
        let (mut whole, mut by_draw) = ([Totals::default(); 2], IndexMap::<&Draw, [Totals; 2]>::new());
        for part in parts {
            let add = |[own, baseline]: [Totals; 2]| {
                [own.with(Totals::of(kind, &part.own)), baseline.with(Totals::of(kind, &part.baseline))]
            };
            whole = add(whole);
            if let Some(draw) = &part.draw {
                let totals = by_draw.entry(draw).or_default();
                *totals = add(*totals);
            }
        }
        let value_without = |[own, baseline]: &[Totals; 2]| {
            let value = whole[0].without(*own).value(kind)?;
            Some(if is_relative {
                100.0 * value / whole[1].without(*baseline).value(kind)?
            } else {
                metric.scale() * value
            })
        };
        let left_out: Vec<f64> = by_draw.values().map(|totals| value_without(totals).unwrap_or(f64::NAN)).collect();
        let (count, centre) = (left_out.len() as f64, mean(&left_out).unwrap_or(0.0));
        // Leaving a draw out of a total takes away just its part. An average is also divided anew.
        let shrink = if kind.is_total() && !is_relative { 1.0 } else { (count - 1.0) / count };
        let scale = shrink * times_the_mean(metric.aggregate, count);
        let pulls = by_draw.into_keys().cloned().zip(left_out.iter().map(|value| scale * (centre - value)));
        Self { draws: left_out.len(), pulls: pulls.collect() }
    }

    /// Of the mean of several cells.
    pub(super) fn of_mean(cells: &[&Self]) -> Self {
        let mut pulls = IndexMap::new();
        for (draw, pull) in cells.iter().flat_map(|cell| &cell.pulls) {
            *pulls.entry(draw.clone()).or_default() += pull / cells.len() as f64;
        }
        Self { draws: cells.iter().map(|cell| cell.draws).max().unwrap_or(0), pulls }
    }

    /// Of the mean of values that are each a draw.
    pub(super) fn of_values(values: &[f64]) -> Self {
        let centre = mean(values).unwrap_or(0.0);
        let pull = |(place, value): (usize, &f64)| (vec![place.to_string()], (value - centre) / values.len() as f64);
        Self { draws: values.len(), pulls: values.iter().enumerate().map(pull).collect() }
    }

    /// The variance of one draw: that of the cell's value, times its draws. It takes two to tell.
    pub fn variance(&self) -> Option<f64> {
        let count = self.pulls.len() as f64;
        let of_value = count / (count - 1.0) * self.pulls.values().map(|pull| pull * pull).sum::<f64>();
        Some(of_value * self.draws as f64).filter(|variance| self.draws > 1 && variance.is_finite())
    }
}

/// The aggregate's standard error over the mean's, for normal draws. An extreme varies at most as one draw does.
fn times_the_mean(aggregate: Aggregate, draws: f64) -> f64 {
    match aggregate {
        Aggregate::Median => std::f64::consts::FRAC_PI_2.sqrt(),
        Aggregate::StandardDeviation => std::f64::consts::FRAC_1_SQRT_2,
        Aggregate::Min | Aggregate::Max => draws.sqrt(),
        _ => 1.0,
    }
}
