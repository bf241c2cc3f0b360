//! Tiny random models of every shape.

use crate::mip::{Column, Model, Name, Row, Sense};
use crate::support::random::Random;

const INFINITY: f64 = f64::INFINITY;

/// Without the last digits that binary arithmetic leaves, as a person would have typed it.
fn typed(number: f64) -> f64 {
    if number.abs() < 1e-11 { 0.0 } else { format!("{number:.11e}").parse().unwrap() }
}

/// A power of ten, up to `spread` away from 1.
fn magnitude(random: &mut Random, spread: usize) -> f64 {
    10_f64.powf(random.whole(0, 2 * spread) - spread as f64)
}

fn coefficient(random: &mut Random, spread: usize) -> f64 {
    let sign = if random.chance(0.5) { 1.0 } else { -1.0 };
    typed(sign * random.whole(1, 9) * magnitude(random, spread))
}

/// The column, and a value that it can take.
fn column(random: &mut Random, index: usize, integer: bool) -> (Column, f64) {
    let (low, high) = (-random.whole(1, 6), random.whole(1, 10));
    let usual = [(0.0, INFINITY), (0.0, high)];
    let others = [(0.0, 1.0), (low, high), (-INFINITY, INFINITY), (-INFINITY, high), (low, INFINITY)];
    let (lower, upper) = if random.chance(0.6) { usual[random.below(2)] } else { others[random.below(5)] };
    let cost = if random.chance(0.75) { coefficient(random, 0) } else { 0.0 };
    let value = (random.whole(0, 7) - 2.0).clamp(lower, upper);
    (Column { name: Name::indexed("x", &[index]), lower, upper, cost, integer }, value)
}

/// Most rows hold at `point`, many of them with nothing to spare.
fn row(random: &mut Random, index: usize, point: &[f64], spread: usize) -> Row {
    let mut terms = Vec::new();
    while terms.is_empty() {
        for column in 0..point.len() {
            if random.chance(0.5) {
                terms.push((column, coefficient(random, spread)));
            }
        }
    }
    let mut row = Row { name: Name::indexed("row", &[index]), lower: -INFINITY, upper: INFINITY, terms };
    let activity = row.activity(point) + if random.chance(0.15) { random.whole(0, 40) / 2.0 - 10.0 } else { 0.0 };
    let spare = if random.chance(0.4) { 0.0 } else { random.whole(1, 12) / 2.0 };
    match random.below(9) {
        0..3 => row.upper = typed(activity + spare),
        3..6 => row.lower = typed(activity - spare),
        6..8 => (row.lower, row.upper) = (typed(activity), typed(activity)),
        _ => (row.lower, row.upper) = (typed(activity - spare), typed(activity + 1.0)),
    }
    row
}

/// Counts each row and each continuous variable in a unit of its own, from 1e-4 to 1e4.
fn change_units(random: &mut Random, model: &mut Model) {
    let times = |number: f64, factor: f64| if number.is_finite() { typed(number * factor) } else { number };
    let units: Vec<f64> =
        model.columns.iter().map(|own| if own.integer { 1.0 } else { magnitude(random, 4) }).collect();
    for (own, unit) in model.columns.iter_mut().zip(&units) {
        (own.lower, own.upper) = (times(own.lower, *unit), times(own.upper, *unit));
        own.cost = typed(own.cost / unit);
    }
    for row in &mut model.rows {
        let unit = magnitude(random, 4);
        (row.lower, row.upper) = (times(row.lower, unit), times(row.upper, unit));
        row.terms.iter_mut().for_each(|(column, size)| *size = typed(*size * unit / units[*column]));
    }
}

/// Two in five have whole coefficients. The others have coefficients from 0.01 to 900, from 0.001 to 9000,
/// or in mixed units from 1e-8 to 9e8. A third are linear programmes.
pub fn random_model(seed: u64) -> Model {
    let random = &mut Random::new(seed, "tiny model");
    let (spread, in_mixed_units) = [(0, false), (0, false), (2, false), (3, false), (0, true)][random.below(5)];
    let share_of_integers = [0.0, 0.4, 0.8][random.below(3)];
    let draw = |index| {
        let integer = random.chance(share_of_integers);
        column(random, index, integer)
    };
    let (columns, point): (Vec<Column>, Vec<f64>) = (0..2 + seed as usize % 6).map(draw).unzip();
    let rows = (0..1 + random.below(5)).map(|index| row(random, index, &point, spread)).collect();
    let sense = if random.chance(0.5) { Sense::Minimise } else { Sense::Maximise };
    let mut model = Model { sense, offset: 0.0, columns, rows };
    if in_mixed_units {
        change_units(random, &mut model);
    }
    model
}
