//! Labels in a plan file's records. Problems read and write periods by number.

use super::Calendar;
use crate::input::table::Origins;
use crate::input::{Document, InputError, Node};
use serde_json::Value;

impl Calendar {
    /// `keys` are those that hold periods.
    pub fn label_plan(&self, plan: &mut Value, keys: &[&str]) {
        let lists =
            plan.as_object_mut().into_iter().flat_map(|parts| parts.values_mut()).filter_map(Value::as_array_mut);
        let fields = lists.flatten().filter_map(Value::as_object_mut).flatten();
        for (_, period) in fields.filter(|(key, _)| keys.contains(&key.as_str())) {
            if let Some(label) = period.as_u64().and_then(|period| self.label(period as usize)) {
                *period = label.into();
            }
        }
    }

    /// A copy of the plan with numbers for its labels, if it has any.
    pub fn number_plan(&self, plan: Node<'_>, keys: &[&str]) -> Result<Option<Document>, InputError> {
        let mut copy = None;
        for (part, list) in plan.entries()?.into_iter().filter(|(_, list)| list.is_list()) {
            for (index, record) in list.list()?.into_iter().enumerate() {
                for (key, node) in keys.iter().filter_map(|key| Some((key, record.get(key)?))) {
                    let Some(label) = node.value().as_str() else { continue };
                    let number = self.number(label).map_err(|(message, mend)| node.error(message, mend))?;
                    copy.get_or_insert_with(|| plan.value().clone())[part][index][key] = number;
                }
            }
        }
        Ok(copy.map(|copy| plan.with_tables(copy, Origins::default())))
    }
}
