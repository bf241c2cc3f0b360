//! A plan as its file holds it.

use super::Plan;
use crate::input::number;
use crate::problems::flexibility::instance::{Instance, write_links};
use serde_json::{Value, json};

pub fn write(instance: &Instance, plan: &Plan) -> Value {
    let Instance { items, plants, customers, .. } = instance;
    let setups = plan.setups.iter().filter(|(_, made)| **made).map(
        |((item, plant, period), _)| json!({"item": &items[item], "plant": &plants[plant], "period": period.0 + 1}),
    );
    let overtime =
        plan.overtime.iter().filter(|(_, time)| **time != 0.0).map(
            |((plant, period), time)| json!({"plant": &plants[plant], "period": period.0 + 1, "time": number(*time)}),
        );
    let deliveries = plan.deliveries.iter().map(|delivery| {
        json!({
            "item": &items[delivery.item],
            "plant": &plants[delivery.plant],
            "made": delivery.made.0 + 1,
            "due": delivery.due.0 + 1,
            "customer": &customers[delivery.customer],
            "quantity": number(delivery.quantity),
        })
    });
    let mut file = json!({"links": write_links(instance, &plan.links)});
    (file["setups"], file["overtime"], file["deliveries"]) =
        (setups.collect(), overtime.collect(), deliveries.collect());
    file
}
