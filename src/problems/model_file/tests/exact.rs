//! Solves a tiny model in rational arithmetic, with no solver and no tolerance: the criss-cross method
//! for linear programmes, and an enumeration of the integers' ranges that only exact bounds cut short.

use crate::mip::Model;
use dashu_ratio::RBig;
use std::collections::VecDeque;

/// Integers without bounds can make the enumeration endless.
const MOST_NODES: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Truth {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

/// The decimal that a file would hold for this number.
fn rational(number: f64) -> Option<RBig> {
    let text = number.is_finite().then(|| number.to_string())?;
    let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
    Some(format!("{whole}{decimals}/1{}", "0".repeat(decimals.len())).parse().unwrap())
}

/// A constant, and then a coefficient for each variable that is not basic.
type Affine = Vec<RBig>;

fn add_multiple(sum: &mut Affine, factor: &RBig, other: &Affine) {
    for (own, other) in sum.iter_mut().zip(other).filter(|(_, other)| !other.is_zero()) {
        *own += factor * other;
    }
}

/// Every basic and every other variable is to be at least 0. Each has a number, for the least-index rule.
#[derive(Clone)]
struct Dictionary {
    basic: Vec<(usize, Affine)>,
    /// The numbers of the other variables, from position 1.
    others: Vec<usize>,
    objective: Affine,
    /// The model's columns.
    columns: Vec<Affine>,
}

impl Dictionary {
    fn new(model: &Model) -> Self {
        let is_free = |lower: f64, upper: f64| lower.is_infinite() && upper.is_infinite();
        let width = 1 + model.columns.iter().map(|own| 1 + usize::from(is_free(own.lower, own.upper))).sum::<usize>();
        let zero = vec![RBig::ZERO; width];
        let mut own =
            Self { basic: Vec::new(), others: (0..width).collect(), objective: zero.clone(), columns: vec![] };
        let mut position = 1;
        for column in &model.columns {
            let mut value = zero.clone();
            match (rational(column.lower), rational(column.upper)) {
                (Some(lower), _) => (value[0], value[position]) = (lower, RBig::ONE),
                (None, Some(upper)) => (value[0], value[position]) = (upper, RBig::NEG_ONE),
                (None, None) => (value[position], value[position + 1]) = (RBig::ONE, RBig::NEG_ONE),
            }
            position += 1 + usize::from(is_free(column.lower, column.upper));
            if column.lower.is_finite() {
                own.require(&value, None, rational(column.upper));
            }
            add_multiple(&mut own.objective, &rational(model.sense.sign() * column.cost).unwrap(), &value);
            own.columns.push(value);
        }
        for row in &model.rows {
            let mut activity = zero.clone();
            for (column, coefficient) in &row.terms {
                add_multiple(&mut activity, &rational(*coefficient).unwrap(), &own.columns[*column]);
            }
            own.require(&activity, rational(row.lower), rational(row.upper));
        }
        own
    }

    fn require(&mut self, value: &Affine, lower: Option<RBig>, upper: Option<RBig>) {
        for (limit, sign) in [(lower, RBig::ONE), (upper, RBig::NEG_ONE)] {
            let Some(limit) = limit else { continue };
            let mut slack: Affine = value.iter().map(|term| term * &sign).collect();
            slack[0] -= limit * sign;
            self.basic.push((self.basic.len() + self.others.len(), slack));
        }
    }

    fn pivot(&mut self, row: usize, position: usize) {
        let (leaving, mut entering) = self.basic.swap_remove(row);
        let divisor = -std::mem::replace(&mut entering[position], RBig::NEG_ONE);
        entering.iter_mut().for_each(|term| *term /= &divisor);
        let basic = self.basic.iter_mut().map(|(_, value)| value);
        for value in basic.chain(&mut self.columns).chain([&mut self.objective]) {
            let factor = std::mem::take(&mut value[position]);
            if !factor.is_zero() {
                add_multiple(value, &factor, &entering);
            }
        }
        self.basic.push((std::mem::replace(&mut self.others[position], leaving), entering));
    }

    /// The least-numbered basic variable, as its number and row, whose term at `position` is negative.
    fn first_row_below_zero(&self, position: usize) -> Option<(usize, usize)> {
        let rows = self.basic.iter().enumerate().filter(|(_, (_, value))| value[position] < RBig::ZERO);
        rows.map(|(row, (number, _))| (*number, row)).min()
    }

    /// The least-numbered other variable, as its number and position, whose term in `value` passes `test`.
    fn first_position(&self, value: &Affine, test: fn(&RBig) -> bool) -> Option<(usize, usize)> {
        (1..value.len()).filter(|position| test(&value[*position])).map(|at| (self.others[at], at)).min()
    }

    /// `Unbounded` stands for an improving ray, whether or not there is a solution.
    fn minimise(&mut self) -> Result<(), Truth> {
        loop {
            let negative = self.first_row_below_zero(0);
            let improving = self.first_position(&self.objective, |cost| *cost < RBig::ZERO);
            let (row, position) = match (negative, improving) {
                (None, None) => return Ok(()),
                (Some((number, row)), _) if improving.is_none_or(|(other, _)| number < other) => {
                    let raising = self.first_position(&self.basic[row].1, |term| *term > RBig::ZERO);
                    (row, raising.ok_or(Truth::Infeasible)?.1)
                }
                _ => {
                    let (_, position) = improving.unwrap();
                    (self.first_row_below_zero(position).ok_or(Truth::Unbounded)?.1, position)
                }
            };
            self.pivot(row, position);
        }
    }
}

/// Nothing if the enumeration does not end.
pub fn solve_exactly(model: &Model) -> Option<Truth> {
    let mut root = Dictionary::new(model);
    let has_ray = root.minimise() == Err(Truth::Unbounded);
    if has_ray {
        root.objective.fill(RBig::ZERO);
    }
    let (mut open, mut best) = (VecDeque::from([root]), None::<RBig>);
    for _ in 0..MOST_NODES {
        let Some(mut node) = open.pop_front() else {
            return Some(match best {
                None => Truth::Infeasible,
                Some(_) if has_ray => Truth::Unbounded,
                Some(cost) => Truth::Optimal(model.sense.sign() * cost.to_f64().value() + model.offset),
            });
        };
        if node.minimise().is_err() || best.as_ref().is_some_and(|best| node.objective[0] >= *best) {
            continue;
        }
        let fractional = model.columns.iter().zip(&node.columns).find(|(own, value)| own.integer && !value[0].is_int());
        let Some((_, value)) = fractional else {
            best = Some(node.objective[0].clone());
            continue;
        };
        for (lower, upper) in [(None, Some(value[0].floor().into())), (Some(value[0].ceil().into()), None)] {
            let mut part = node.clone();
            part.require(value, lower, upper);
            open.push_back(part);
        }
    }
    None
}

#[test]
fn models_worked_by_hand_come_out_right() {
    let known = [
        ("max\n 3 x + 2 y + 1\nst\n x + y <= 4\n x + 3 y <= 6\nbounds\n x <= 3.5\nend", Truth::Optimal(12.5)),
        ("max\n 5 x + 8 y\nst\n x + y <= 6\n 5 x + 9 y <= 45\ngen\n x y\nend", Truth::Optimal(40.0)),
        ("min\n x\nst\n 0.1 x + 0.2 y = 0.3\nbounds\n x free\n -inf <= y <= 2\nend", Truth::Optimal(-1.0)),
        ("min\n -y\nst\n 2 x = 1\ngen\n x\nend", Truth::Infeasible),
        ("min\n -y\nst\n 2 x = 2\ngen\n x\nend", Truth::Unbounded),
    ];
    for (text, truth) in known {
        assert_eq!(solve_exactly(&crate::mip::lp_model(text)), Some(truth), "{text}");
    }
}
