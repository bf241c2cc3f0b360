//! Collects good_lp variables and constraints, and lowers them to a `Model`.
//!
//! good_lp's own solve drops bounds, node counts and the objective constant, so only its modelling
//! layer is used.

use super::{Column, Model, Name, Row, Sense};
use crate::support::grid::{Grid, Key};
use good_lp::{Constraint, Expression, IntoAffineExpression, ProblemVariables, Variable, VariableDefinition};
use std::hash::{Hash, Hasher};

#[derive(Default)]
pub struct Formulation {
    variables: ProblemVariables,
    model: Model,
}

impl Formulation {
    /// One variable, exported as `family_1_2`.
    pub fn variable<K: Key>(&mut self, family: &'static str, key: K, definition: VariableDefinition) -> Variable {
        self.named(Name::indexed(family, key.positions().as_ref()), definition)
    }

    fn named(&mut self, name: Name, definition: VariableDefinition) -> Variable {
        self.model.columns.push(Column {
            name,
            lower: definition.get_min(),
            upper: definition.get_max(),
            cost: 0.0,
            integer: definition.is_integer(),
        });
        self.variables.add(definition)
    }

    /// A variable for every key of a shape.
    pub fn variables<K: Key>(
        &mut self,
        family: &'static str,
        shape: K::Positions,
        definition: impl Fn(K) -> VariableDefinition,
    ) -> Grid<K, Variable> {
        Grid::from_fn(shape, |key| self.variable(family, key, definition(key)))
    }

    pub fn add<K: Key>(&mut self, family: &'static str, key: K, constraint: Constraint) {
        self.model.rows.push(Row::lowered(family, key, &constraint));
    }

    /// How many rows there are so far.
    pub fn rows(&self) -> usize {
        self.model.rows.len()
    }

    /// Adds `coefficient * variable` to the objective.
    pub fn charge(&mut self, variable: Variable, coefficient: f64) {
        self.model.columns[column(variable)].cost += coefficient;
    }

    /// The model that minimises `objective` plus all that was charged.
    pub fn minimise(self, objective: impl Into<Expression>) -> Model {
        self.finish(Sense::Minimise, objective.into())
    }

    /// The model that maximises `objective` plus all that was charged.
    pub fn maximise(self, objective: impl Into<Expression>) -> Model {
        self.finish(Sense::Maximise, objective.into())
    }

    fn finish(mut self, sense: Sense, objective: Expression) -> Model {
        self.model.sense = sense;
        self.model.offset = objective.constant();
        for (variable, coefficient) in objective.linear_coefficients() {
            self.charge(variable, coefficient);
        }
        self.model
    }
}

impl Row {
    /// A constraint as a row, for cuts added after the model is built.
    pub fn lowered<K: Key>(family: &'static str, key: K, constraint: &Constraint) -> Self {
        Self::named(Name::indexed(family, key.positions().as_ref()), constraint)
    }

    fn named(name: Name, constraint: &Constraint) -> Self {
        let expression = constraint.expression();
        let mut terms: Vec<(usize, f64)> = expression
            .linear_coefficients()
            .filter(|(_, coefficient)| *coefficient != 0.0)
            .map(|(variable, coefficient)| (column(variable), coefficient))
            .collect();
        // good_lp keeps terms in a hash map; solvers take another path for another order.
        terms.sort_unstable_by_key(|(column, _)| *column);
        let upper = 0.0 - expression.constant();
        let lower = if constraint.is_equality() { upper } else { f64::NEG_INFINITY };
        Self { name, lower, upper, terms }
    }
}

/// A variable's place in `Model::columns` and in a solution's values.
///
/// good_lp keeps the number private but hashes exactly it, which saves a look-up per non-zero.
pub fn column(variable: Variable) -> usize {
    struct Capture(usize);
    impl Hasher for Capture {
        fn write_usize(&mut self, index: usize) {
            self.0 = index;
        }
        fn write(&mut self, _: &[u8]) {
            unreachable!("a variable hashes as one usize");
        }
        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }
    let mut capture = Capture(0);
    variable.hash(&mut capture);
    capture.0
}

/// A non-negative variable's value without the solver's last digits, so that 39.99999999999 reads 40.
pub fn quantity(values: &[f64], variable: Variable) -> f64 {
    let value = values[column(variable)];
    let short = (value * 1e6).round() / 1e6;
    if value < 1e-9 {
        0.0
    } else if (value - short).abs() < 1e-9 {
        short
    } else {
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use good_lp::{constraint, variable};

    #[test]
    fn lowering_keeps_columns_sides_and_the_constant() {
        let mut formulation = Formulation::default();
        let x: Grid<usize, Variable> = formulation.variables("x", [3], |_| variable().min(0));
        formulation.add("cover", 1, constraint!(2 * x[2] + x[0] + 1 >= 5));
        let model = formulation.maximise(3 * x[1] + 7);
        assert_eq!(x.values().iter().copied().map(column).collect::<Vec<_>>(), [0, 1, 2]);
        assert_eq!((model.rows[0].terms.as_slice(), model.rows[0].upper), (&[(0, -1.0), (2, -2.0)][..], -4.0));
        assert_eq!(model.rows[0].name.to_string(), "cover_2");
        assert_eq!(model.objective(&[0.0, 2.0, 0.0]), 13.0);
    }
}
