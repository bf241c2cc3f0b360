//! One axis type for numbers, logarithms and categories, so that every plot is one kind of chart.

use super::span;
use crate::report::format::{fixed, significant};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use std::ops::Range;

const TICKS: f64 = 5.0;

#[derive(Clone, Debug)]
pub struct Axis {
    start: f64,
    end: f64,
    log: bool,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Holds the values, with round ticks, and `margin` (a share of their spread) beyond any but 0.
    pub fn linear(values: &[f64], margin: f64) -> Self {
        let (least, most) = span(values.iter().copied()).unwrap_or((0.0, 1.0));
        let size = least.abs().max(most.abs());
        let (start, end) = if size == 0.0 {
            (0.0, 1.0)
        } else if most - least < 1e-9 * size {
            (least - 0.01 * size, most + 0.01 * size)
        } else {
            let room = |value: f64| if value == 0.0 { 0.0 } else { margin * (most - least) };
            (least - room(least), most + room(most))
        };
        let magnitude = 10_f64.powf(((end - start) / TICKS).log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * magnitude);
        let step = steps.into_iter().find(|step| (end - start) / step <= TICKS + 1.5).unwrap_or(10.0 * magnitude);
        let (unit, suffix) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
            .into_iter()
            .find(|(unit, _)| size >= 10.0 * unit && step >= unit / 10.0)
            .unwrap_or((1.0, ""));
        let decimals = (-(step / unit).log10() - 1e-9).ceil().max(0.0) as usize;
        let ticks = ((start / step).ceil() as i64..=(end / step).floor() as i64).map(|count| count as f64 * step);
        let label = |tick: f64| if tick == 0.0 { "0".to_owned() } else { fixed(tick / unit, decimals) + suffix };
        Self { start, end, log: false, ticks: ticks.map(|tick| (tick, label(tick))).collect() }
    }

    /// Holds the values above 0, and the factor `margin` beyond them.
    pub fn logarithmic(values: &[f64], margin: f64) -> Self {
        let (least, most) = span(values.iter().copied().filter(|value| *value > 0.0)).unwrap_or((1.0, 10.0));
        let (start, end) = (least / margin, (most * margin).max(2.0 * least));
        let decades = (end / start).log10();
        let factors: &[f64] = match decades {
            ..0.7 => &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0],
            ..2.5 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let powers = (start.log10().floor() as i32..=end.log10().ceil() as i32).step_by(1 + (decades / 8.0) as usize);
        let ticks = powers.flat_map(|power| factors.iter().map(move |factor| factor * 10_f64.powi(power)));
        let ticks = ticks.filter(|tick| (start..=end).contains(tick)).map(|tick| (tick, significant(tick, 2)));
        Self { start, end, log: true, ticks: ticks.collect() }
    }

    /// Category `i` stands at `i`, in a slot of width 1. Only every `every`th is labelled.
    pub fn categories(labels: Vec<String>, every: usize) -> Self {
        let end = labels.len().max(1) as f64 - 0.5;
        let ticks = labels.into_iter().enumerate().step_by(every).map(|(place, label)| (place as f64, label));
        Self { start: -0.5, end, log: false, ticks: ticks.collect() }
    }

    /// A vertical axis that reads from the top.
    pub fn reversed(self) -> Self {
        Self { start: self.end, end: self.start, ..self }
    }

    /// Keeps as many ticks as can be labelled side by side in `letters`.
    pub fn thinned(self, letters: usize) -> Self {
        let every = (self.ticks.len() * (self.longest_label() + 1)).div_ceil(letters).max(1);
        Self { ticks: self.ticks.into_iter().step_by(every).collect(), ..self }
    }

    pub fn longest_label(&self) -> usize {
        self.ticks.iter().map(|(_, label)| console::measure_text_width(label)).max().unwrap_or(0)
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        let place = |value: f64| if self.log { value.ln() } else { value };
        let share = (place(*value) - place(self.start)) / (place(self.end) - place(self.start));
        first + (share.clamp(0.0, 1.0) * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.iter().map(|(tick, _)| *tick).collect() }
    }

    fn range(&self) -> Range<f64> {
        self.start..self.end
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(tick, _)| tick == value).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::Axis;

    fn labels(axis: Axis) -> String {
        axis.ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_distinct_at_any_scale() {
        assert_eq!(labels(Axis::linear(&[0.0, 100.0], 0.05)), "0 20 40 60 80 100");
        assert_eq!(labels(Axis::linear(&[0.0, 0.3], 0.05)), "0 0.05 0.10 0.15 0.20 0.25 0.30");
        assert_eq!(labels(Axis::linear(&[291_000.0, 293_000.0], 0.0)), "291.0k 291.5k 292.0k 292.5k 293.0k");
        assert_eq!(labels(Axis::linear(&[-5.0, -5.0], 0.05)), "-5.04 -5.02 -5.00 -4.98 -4.96");
        assert_eq!(labels(Axis::logarithmic(&[0.0, 0.1, 30.0], 1.0)), "0.1 0.2 0.5 1 2 5 10 20");
    }

    #[test]
    fn a_short_axis_keeps_fewer_ticks() {
        assert_eq!(labels(Axis::linear(&[0.0, 100.0], 0.05).thinned(24)), "0 20 40 60 80 100");
        assert_eq!(labels(Axis::linear(&[0.0, 100.0], 0.05).thinned(15)), "0 40 80");
    }
}
