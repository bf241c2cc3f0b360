//! A model as YAML, which is also the form in which it is stored and hashed.

use crate::input::number;
use crate::mip::{Column, Model, Row};
use serde_json::{Map, Value, json};

pub fn write(model: &Model) -> Value {
    let limit = |limit: f64| if limit.is_finite() { number(limit) } else { "none".into() };
    let variable = |column: &Column| {
        json!({
            "name": column.name.to_string(),
            "objective": number(column.cost),
            "lower": limit(column.lower),
            "upper": limit(column.upper),
            "integer": column.integer,
        })
    };
    let constraint = |row: &Row| {
        let terms: Map<String, Value> = row
            .terms
            .iter()
            .map(|(column, factor)| (model.columns[*column].name.to_string(), number(*factor)))
            .collect();
        json!({"name": row.name.to_string(), "lower": limit(row.lower), "upper": limit(row.upper), "terms": terms})
    };
    json!({
        "sense": model.sense,
        "constant": number(model.offset),
        "variables": model.columns.iter().map(variable).collect::<Value>(),
        "constraints": model.rows.iter().map(constraint).collect::<Value>(),
    })
}
