//! The weights of the objective.

use super::{Instance, Level};
use crate::input::{InputError, Node, number};
use serde_json::Value;
use std::ops::Index;

#[derive(Clone, Copy, Debug)]
pub enum Penalty {
    Shortage,
    Excess,
    StockBelowTarget,
    StockAboveTarget,
    AdjustmentTarget,
    Transformation,
    TransformationTarget,
    LineEntry,
    LineExit,
    /// In the line before and after: the source's EE.
    LineStay,
    /// From the line's stock to its exit: EM.
    LineDeliver,
    /// From its entry into its stock: ME.
    LineRetain,
    /// In and out within one period: MM.
    LineThrough,
}

/// In the order of `Penalty`.
const KEYS: [&str; 13] = [
    "shortage",
    "excess",
    "stock_below_target",
    "stock_above_target",
    "adjustment_target",
    "transformation",
    "transformation_target",
    "line_entry",
    "line_exit",
    "line_stay",
    "line_deliver",
    "line_retain",
    "line_through",
];
const FORBIDDEN: &str = "forbidden";

/// A forbidden shortage or excess has an infinite penalty.
#[derive(Clone, Debug)]
pub struct Penalties(pub [f64; KEYS.len()]);

impl Index<Penalty> for Penalties {
    type Output = f64;
    fn index(&self, penalty: Penalty) -> &f64 {
        &self.0[penalty as usize]
    }
}

impl Penalties {
    pub fn read(map: Node<'_>) -> Result<Self, InputError> {
        let (fields, mut values) = (map.fields(&KEYS)?, [0.0; KEYS.len()]);
        values[Penalty::Transformation as usize] = 1.0;
        for (position, (key, value)) in KEYS.iter().zip(&mut values).enumerate() {
            if position <= Penalty::Excess as usize {
                let node = fields.required(key)?;
                let forbidden = node.word().is_ok_and(|word| word.eq_ignore_ascii_case(FORBIDDEN));
                *value = if forbidden { f64::INFINITY } else { node.amount()? };
            } else if let Some(node) = fields.optional(key) {
                *value = node.amount()?;
            }
        }
        Ok(Self(values))
    }

    /// A target or a line without its penalty would be ignored in silence.
    pub fn require_those_in_use(instance: &Instance, map: Node<'_>) -> Result<(), InputError> {
        let targeted = || instance.stocks.iter().filter(|(_, stock)| stock.level.has_target());
        let sites = || targeted().map(|((site, _), _)| &instance.site[*site]);
        let mut adjustments = instance.adjustable_production.values().chain(instance.adjustable_consumption.values());
        let mut rules = instance.rule.values().iter();
        let uses = [
            (Penalty::StockBelowTarget, "a stock has a target", sites().any(|site| site.stock_below_target.is_none())),
            (Penalty::StockAboveTarget, "a stock has a target", sites().any(|site| site.stock_above_target.is_none())),
            (Penalty::AdjustmentTarget, "an adjustment has a target", adjustments.any(Level::has_target)),
            (Penalty::TransformationTarget, "a rule has a target", rules.any(|rule| rule.level.has_target())),
            (Penalty::LineThrough, "an arc has a volume", !instance.line_fill.is_empty()),
        ];
        match uses.iter().find(|(penalty, _, used)| *used && map.get(KEYS[*penalty as usize]).is_none()) {
            Some((penalty, reason, _)) => {
                let key = KEYS[*penalty as usize];
                Err(map.error(format!("`{key}` is missing, and {reason}"), format!("add `{key}:` and its value")))
            }
            None => Ok(()),
        }
    }

    pub fn write(&self) -> Value {
        let value = |penalty: f64| if penalty.is_finite() { number(penalty) } else { FORBIDDEN.into() };
        KEYS.into_iter().zip(self.0.map(value)).collect()
    }
}
