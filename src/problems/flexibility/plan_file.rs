//! A plan as a file, and as tables.

use super::file::{read_links, write_links};
use super::instance::{Instance, Period, Setup};
use super::plan::{Delivery, Plan};
use crate::cell::Cell;
use crate::input::{Fields, InputError, Node, number};
use crate::problems::PlanTable;
use serde_json::{Value, json};

pub fn read(instance: &Instance, root: Node<'_>) -> Result<Plan, InputError> {
    let fields = root.fields(&["problem", "version", "links", "setups", "overtime", "deliveries"])?;
    let records = |key: &str, known: &[&str]| -> Result<Vec<Fields<'_>>, InputError> {
        fields.read(key, Node::list)?.unwrap_or_default().into_iter().map(|entry| entry.fields(known)).collect()
    };
    let item = |record: &Fields<'_>| instance.items.find(record.required("item")?);
    let plant = |record: &Fields<'_>| instance.plants.find(record.required("plant")?);
    let period = |record: &Fields<'_>, key: &str| {
        Ok::<_, InputError>(Period(record.required(key)?.whole(1, instance.horizon)? - 1))
    };
    let mut plan = Plan::empty(instance);
    plan.links = read_links(fields.optional("links"), &instance.items, &instance.plants, false)?;
    for record in records("setups", &["item", "plant", "period"])? {
        plan.setups[(item(&record)?, plant(&record)?, period(&record, "period")?)] = true;
    }
    for record in records("overtime", &["plant", "period", "time"])? {
        plan.overtime[(plant(&record)?, period(&record, "period")?)] += record.required("time")?.number()?;
    }
    for record in records("deliveries", &["item", "plant", "made", "due", "customer", "quantity"])? {
        plan.deliveries.push(Delivery {
            item: item(&record)?,
            plant: plant(&record)?,
            made: period(&record, "made")?,
            due: period(&record, "due")?,
            customer: instance.customers.find(record.required("customer")?)?,
            quantity: record.required("quantity")?.number()?,
        });
    }
    Ok(plan)
}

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

pub fn tables(instance: &Instance, plan: &Plan) -> Vec<PlanTable> {
    let Instance { items, plants, customers, .. } = instance;
    let production = plan.production();
    let mut stock = production.map(|_| 0.0);
    for delivery in &plan.deliveries {
        (delivery.made.0..delivery.due.0)
            .for_each(|period| stock[(delivery.item, delivery.plant, Period(period))] += delivery.quantity);
    }
    let place = |(item, plant, period): Setup| -> Vec<Cell> {
        vec![items[item].into(), plants[plant].into(), (period.0 + 1).into()]
    };
    let quantities =
        |(setup, quantity): (Setup, &f64)| (*quantity > 0.0).then(|| [place(setup), vec![(*quantity).into()]].concat());
    let shipment = |delivery: &Delivery| {
        [
            place((delivery.item, delivery.plant, delivery.made)),
            vec![(delivery.due.0 + 1).into(), customers[delivery.customer].into(), delivery.quantity.into()],
        ]
        .concat()
    };
    let load = |(plant, period)| {
        let setups = items.all().map(|item| (item, plant, period)).filter(|setup| plan.setups[*setup]);
        let used: f64 =
            setups.map(|setup| instance.setup_time[setup] + instance.unit_time[setup] * production[setup]).sum();
        vec![
            plants[plant].into(),
            (period.0 + 1).into(),
            instance.capacity[(plant, period)].into(),
            used.into(),
            plan.overtime[(plant, period)].into(),
        ]
    };
    let decision = |setup: Setup| {
        [place(setup), vec![usize::from(plan.links[(setup.0, setup.1)]).into(), usize::from(plan.setups[setup]).into()]]
            .concat()
    };
    vec![
        PlanTable {
            name: "production",
            columns: &["item", "plant", "period", "quantity"],
            rows: production.iter().filter_map(quantities).collect(),
        },
        PlanTable {
            name: "stock",
            columns: &["item", "plant", "period", "quantity"],
            rows: stock.iter().filter_map(quantities).collect(),
        },
        PlanTable {
            name: "shipments",
            columns: &["item", "plant", "made", "due", "customer", "quantity"],
            rows: plan.deliveries.iter().map(shipment).collect(),
        },
        PlanTable {
            name: "capacity",
            columns: &["plant", "period", "available", "used", "overtime"],
            rows: plan.overtime.keys().map(load).collect(),
        },
        PlanTable {
            name: "setups",
            columns: &["item", "plant", "period", "link", "setup"],
            rows: plan.setups.keys().map(decision).collect(),
        },
    ]
}
