//! The minimum shipment of a management group: the source's optional constraint, with its upper link.

use super::{Ceilings, Flow};
use crate::grid::{Grid, keys};
use crate::mip::Formulation;
use crate::problems::distribution::instance::{Group, Instance, Lane, Period, ShipmentRule, Sku};
use good_lp::{Expression, Variable, constraint, variable};

/// A shipment that is either 0 or from `minimum` to `ceiling`.
pub struct Load {
    pub period: Period,
    pub size: Variable,
    pub sent: Variable,
    pub minimum: f64,
    pub ceiling: f64,
}

pub fn add(formulation: &mut Formulation, instance: &Instance, flow: &Flow, ceilings: &Ceilings) -> Vec<Load> {
    let mut loads = Vec::new();
    for (batch, skus) in batches(instance).iter().enumerate() {
        for (lane, period) in keys::<(Lane, Period)>([instance.lanes(), instance.periods]) {
            let (key, minimum) = ((batch, lane, period), instance.minimum_shipment(skus[0], instance.lane[lane].from));
            let Some(first) = flow.ship[(skus[0], lane, period)].filter(|_| minimum > 0.0) else { continue };
            let mut size = first;
            if skus.len() > 1 {
                size = formulation.variable("load", key, variable().min(0));
                let parts: Expression = skus.iter().filter_map(|sku| flow.ship[(*sku, lane, period)]).sum();
                formulation.add("load_total", key, constraint!(parts == size));
            }
            let sent = formulation.variable("sent", key, variable().binary());
            let ceiling = ceilings.load(instance, skus, lane, period);
            formulation.add("minimum_shipment", key, constraint!(size >= minimum * sent));
            formulation.add("shipment_link", key, constraint!(size <= ceiling * sent));
            loads.push(Load { period, size, sent, minimum, ceiling });
        }
    }
    loads
}

/// The sets of SKUs that reach a minimum together. None is empty.
fn batches(instance: &Instance) -> Vec<Vec<Sku>> {
    if instance.shipment_rule == ShipmentRule::Sku {
        return instance.skus.all().map(|sku| vec![sku]).collect();
    }
    let mut members = Grid::<Group, Vec<Sku>>::filled([instance.groups.len()], Vec::new());
    for (sku, group) in instance.sku.iter().filter_map(|(sku, data)| Some((sku, data.group?))) {
        members[group].push(sku);
    }
    members.values().to_vec()
}
