//! Turns the runs of one cell into its value.

use crate::experiment::{Aggregate, Expression, Metric};
use crate::support::cell::Cell;

/// A run's value and, for a share, its part of the divisor.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub value: f64,
    divisor: f64,
}

impl Sample {
    /// `cell` gives the run's cell in a column.
    pub fn of<'c>(metric: &Metric, cell: impl Fn(&str) -> &'c Cell) -> Option<Self> {
        if !metric.only.admit(&cell) {
            return None;
        } else if metric.aggregate == Aggregate::Solved {
            return Some(Self { value: cell("solved").number()?, divisor: 1.0 });
        }
        let evaluate = |expression: &Expression| expression.evaluate(&|column| cell(column).number());
        let divisor = metric.of.as_ref().map_or(Some(1.0), evaluate)?;
        Some(Self { value: evaluate(&metric.expression)?, divisor })
    }

    /// The run's own value, as it would stand alone in a cell.
    pub fn alone(self) -> f64 {
        self.value / self.divisor
    }
}

/// The two sums behind an average or a total. Unlike averages, they add and subtract.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    value: f64,
    divisor: f64,
}

impl Totals {
    pub fn of(kind: Aggregate, samples: &[Sample]) -> Self {
        let term = |sample: &Sample| if kind == Aggregate::GeometricMean { sample.value.ln() } else { sample.value };
        Self { value: samples.iter().map(term).sum(), divisor: samples.iter().map(|sample| sample.divisor).sum() }
    }

    pub fn with(self, other: Self) -> Self {
        Self { value: self.value + other.value, divisor: self.divisor + other.divisor }
    }

    pub fn without(self, other: Self) -> Self {
        Self { value: self.value - other.value, divisor: self.divisor - other.divisor }
    }

    pub fn value(self, kind: Aggregate) -> Option<f64> {
        let value = match kind {
            Aggregate::Sum | Aggregate::Solved => self.value,
            Aggregate::Count => self.divisor,
            Aggregate::GeometricMean => (self.value / self.divisor).exp(),
            _ => self.value / self.divisor,
        };
        value.is_finite().then_some(value)
    }
}

pub fn aggregate(kind: Aggregate, samples: &[Sample]) -> Option<f64> {
    let mut values: Vec<f64> = samples.iter().map(|sample| sample.value).collect();
    values.sort_by(f64::total_cmp);
    let (count, sum) = (values.len(), values.iter().sum::<f64>());
    let value = match kind {
        Aggregate::Count => count as f64,
        Aggregate::Solved => sum + 0.0,
        _ if count == 0 => return None,
        Aggregate::Sum => sum,
        Aggregate::StandardDeviation => standard_deviation(&values)?,
        Aggregate::Mean | Aggregate::GeometricMean | Aggregate::Share => Totals::of(kind, samples).value(kind)?,
        Aggregate::Min => values[0],
        Aggregate::Max => values[count - 1],
        Aggregate::Median => (values[(count - 1) / 2] + values[count / 2]) / 2.0,
    };
    value.is_finite().then_some(value)
}

pub fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// Of a sample, so one value has none.
pub fn standard_deviation(values: &[f64]) -> Option<f64> {
    let centre = mean(values).filter(|_| values.len() > 1)?;
    Some((values.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / (values.len() - 1) as f64).sqrt())
}
