//! A plan as a planner reads it.

use super::Plan;
use crate::input::{Decisions, PlanLayout};
use crate::mip::Model;
use crate::planning::PlanTable;

#[rustfmt::skip]
pub const LAYOUT: PlanLayout = PlanLayout {
    decisions: &[Decisions::new("variables", &["variable"], &["value"])],
    ..PlanLayout::PLAIN
};

pub fn tables(model: &Model, plan: &Plan) -> Vec<PlanTable> {
    let constraints = model.rows.iter().map(|row| {
        let activity = row.activity(&plan.values);
        let slack = (activity - row.lower).min(row.upper - activity);
        vec![row.name.to_string().into(), activity.into(), row.lower.into(), row.upper.into(), slack.into()]
    });
    let values = plan.nonzeros(model).map(|(name, value)| vec![name.into(), value.into()]);
    let columns = &["constraint", "activity", "lower", "upper", "slack"];
    vec![
        PlanTable { name: "variables", columns: &["variable", "value"], rows: values.collect() },
        PlanTable { name: "constraints", columns, rows: constraints.collect() },
    ]
}
