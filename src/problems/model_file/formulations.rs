//! What may stretch where a model has no solution: every row, and the bounds between which no value lies.

use super::instance::diagnosis::has_no_value;
use super::plan::Plan;
use crate::mip::Model;
use crate::planning::{Change, Elastic, Stretch};

pub fn elastic(model: &Model) -> Elastic<'_, Model, Plan> {
    let mut limits: Vec<Stretch> = (0..model.rows.len()).map(Stretch::Row).collect();
    let valueless = (0..model.columns.len()).filter(|column| has_no_value(&model.columns[*column]));
    limits.extend(valueless.flat_map(|column| [Stretch::Lower(column, f64::NEG_INFINITY), Stretch::Upper(column)]));
    Elastic {
        model: model.clone(),
        kinds: vec![limits],
        decode: Box::new(|values| Plan::rounded(model, values)),
        rules: &["bound", "constraint"],
        changes,
    }
}

fn changes(model: &Model, plan: &Plan) -> Vec<Change> {
    let mut changes = Vec::new();
    for (column, value) in model.columns.iter().zip(&plan.values) {
        if let Some(amount) = miss(*value, value.abs(), column.lower, column.upper) {
            let side = if amount > 0.0 { "upper" } else { "lower" };
            changes.push(Change::shift(format!("the {side} bound of `{}`", column.name), amount));
        }
    }
    for row in &model.rows {
        let size = row.terms.iter().map(|(column, coefficient)| (coefficient * plan.values[*column]).abs()).sum();
        if let Some(amount) = miss(row.activity(&plan.values), size, row.lower, row.upper) {
            let side = match row.lower.is_finite() && row.upper.is_finite() && row.lower != row.upper {
                true if amount > 0.0 => "upper side",
                true => "lower side",
                false => "right-hand side",
            };
            changes.push(Change::shift(format!("the {side} of `{}`", row.name), amount));
        }
    }
    changes
}

/// From the side that `value` passes to it, unless that is the rounding of terms of this size.
fn miss(value: f64, size: f64, lower: f64, upper: f64) -> Option<f64> {
    let amount = if value > upper { value - upper } else { (value - lower).min(0.0) };
    (amount.abs() > 1e-9 * size).then_some(amount)
}

#[cfg(test)]
mod tests {
    use crate::mip::{Model, Solver};
    use crate::planning::testing::{Advice, assert_diagnosis_mends, parse};
    use crate::problems::model_file::ModelFile;
    use crate::support::random::Random;
    use serde_json::{Value, json};

    fn draw(random: &mut Random) -> Model {
        let variable = |name: &str| {
            let (lower, upper) = if random.chance(0.1) { (0.7, 0.2) } else { (0.0, random.whole(1, 5)) };
            json!({"name": name, "objective": 1, "lower": lower, "upper": upper, "integer": random.chance(0.5)})
        };
        let variables = ["x", "y"].map(variable);
        let constraint = |name: &str| {
            let terms = json!({"x": random.whole(1, 9) - 4.5, "y": random.whole(1, 7)});
            let side = random.whole(0, 40) / 2.0;
            let sides =
                [(Some(side), None), (None, Some(side)), (Some(side), Some(side)), (Some(side), Some(side + 1.0))];
            let (lower, upper) = sides[random.below(4)];
            json!({"name": name, "terms": terms, "lower": lower, "upper": upper})
        };
        let file: Value = json!({"variables": variables, "constraints": (["a", "b", "c"].map(constraint))});
        parse::<ModelFile>(&file.to_string())
    }

    fn apply(model: &mut Model, Advice { subject, amount, .. }: &Advice) {
        let columns = model.columns.iter_mut().map(|column| (&column.name, &mut column.lower, &mut column.upper));
        let rows = model.rows.iter_mut().map(|row| (&row.name, &mut row.lower, &mut row.upper));
        for (_, lower, upper) in columns.chain(rows).filter(|(name, ..)| subject.ends_with(&format!("`{name}`"))) {
            *lower += if subject.contains("upper") { 0.0 } else { *amount };
            *upper += if subject.contains("lower") { 0.0 } else { *amount };
        }
    }

    #[test]
    fn the_amounts_named_give_a_solution_and_less_does_not() {
        let mut random = Random::new(1, "infeasible models");
        for solver in Solver::available() {
            let mends = |_: &usize| assert_diagnosis_mends::<ModelFile>(&draw(&mut random), "default", solver, apply);
            assert!((0..30).filter(mends).count() >= 15);
        }
    }
}
