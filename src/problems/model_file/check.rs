//! Checks a plan bound by bound and row by row.

use super::instance::units::Factors;
use super::plan::{INTEGRALITY, Plan};
use crate::mip::Model;
use crate::planning::{Tolerance, Verdict};

pub fn check(model: &Model, plan: &Plan) -> Verdict {
    let mut verdict = Verdict { objective: model.offset, ..Verdict::default() };
    let mut values = plan.values.clone();
    let factors = Factors::of(model);
    for ((column, value), factor) in model.columns.iter().zip(&mut values).zip(factors.columns) {
        verdict.tolerance = Tolerance::around(factor.recip());
        let (name, lower, upper) = (&column.name, column.lower, column.upper);
        if column.integer {
            let whole = (*value - value.round()).abs() <= INTEGRALITY;
            verdict.require("integrality", whole, || format!("`{name}` is {value}, which is not whole"));
            // Else a switch at 1e-7 times a large constant would let real quantities through.
            *value = if whole { value.round() } else { *value };
        }
        verdict.require_at_most("bound", -*value, -lower, || format!("`{name}` is {value}, below {lower}"));
        verdict.require_at_most("bound", *value, upper, || format!("`{name}` is {value}, above {upper}"));
        verdict.objective += column.cost * *value;
    }
    for (row, factor) in model.rows.iter().zip(factors.rows) {
        verdict.tolerance = Tolerance::around(factor.recip());
        let (name, lower, upper) = (&row.name, row.lower, row.upper);
        let terms = || row.terms.iter().map(|(column, coefficient)| coefficient * values[*column]);
        // With the negative terms moved across, the tolerance is relative to the amounts that a balance compares.
        let added: f64 = terms().filter(|term| *term > 0.0).sum();
        let taken: f64 = -terms().filter(|term| *term < 0.0).sum::<f64>();
        let total = added - taken + 0.0;
        verdict
            .require_at_most("constraint", -added, -(taken + lower), || format!("`{name}` is {total}, below {lower}"));
        verdict.require_at_most("constraint", added, taken + upper, || format!("`{name}` is {total}, above {upper}"));
    }
    verdict
}

#[cfg(test)]
mod tests {
    use crate::planning::testing::{check, parse};
    use crate::problems::model_file::ModelFile;

    const SWITCHED: &str = "
        constant: 5
        variables:
        - {name: made, objective: 2, lower: -1, upper: 50}
        - {name: open, objective: 10, upper: 1, integer: true}
        constraints:
        - {name: switch, terms: {made: 1, open: -1e9}, upper: 0}
        - {name: need, terms: {made: 1}, lower: 3, upper: 40}";

    #[test]
    fn each_rule_rejects_the_plan_that_breaks_it() {
        let model = parse::<ModelFile>(SWITCHED);
        let verdict = |made: f64, open: f64| {
            check::<ModelFile>(
                &model,
                &format!("values: [{{variable: made, value: {made}}}, {{variable: open, value: {open}}}]"),
            )
        };
        assert!(verdict(3.0, 1.0).is_feasible());
        assert_eq!(verdict(3.0, 1.0).objective, 21.0);
        let broken = [
            (3.0, 0.5, "integrality: `open`"),
            (3.0, 2.0, "bound: `open` is 2, above 1"),
            (-2.0, 0.0, "bound: `made` is -2, below -1"),
            (2.99, 1.0, "constraint: `need` is 2.99, below 3"),
            (41.0, 1.0, "constraint: `need` is 41, above 40"),
            (3.0, 1e-7, "constraint: `switch` is 3, above 0"),
        ];
        for (made, open, expected) in broken {
            let found = verdict(made, open).violations[0].to_string();
            assert!(found.starts_with(expected), "{found}");
        }
    }
}
