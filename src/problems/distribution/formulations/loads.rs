//! The minimum shipment of a management group: the source's optional constraint, with its upper link.

use super::{Ceilings, Flow};
use crate::mip::Formulation;
use crate::problems::distribution::instance::{Group, Instance, Lane, Period, ShipmentRule, Sku};
use crate::support::grid::{Grid, keys};
use good_lp::{Expression, Variable, constraint, variable};

/// A shipment that is either 0 or at least `minimum`.
pub struct Load {
    pub lane: Lane,
    pub period: Period,
    /// Each SKU's part of it.
    pub shipments: Vec<Variable>,
    pub size: Variable,
    pub sent: Variable,
    pub minimum: f64,
}

impl Load {
    /// Whether a size is nearer to the minimum than to 0.
    pub fn is_sent(&self, size: f64) -> bool {
        size > self.minimum / 2.0
    }

    /// The bounds on its size once it is decided whether it is sent.
    pub fn range(&self, sent: bool) -> (f64, f64) {
        if sent { (self.minimum, f64::INFINITY) } else { (0.0, 0.0) }
    }
}

/// By batch, lane and period.
pub fn add(formulation: &mut Formulation, instance: &Instance, flow: &Flow, ceilings: &Ceilings) -> Vec<Load> {
    let mut loads = Vec::new();
    for (batch, skus) in batches(instance).iter().enumerate() {
        for (lane, period) in keys::<(Lane, Period)>([instance.lanes(), instance.periods]) {
            let (key, minimum) = ((batch, lane, period), instance.minimum_shipment(skus[0], instance.lane[lane].from));
            let Some(first) = flow.ship[(skus[0], lane, period)].filter(|_| minimum > 0.0) else { continue };
            let shipments: Vec<Variable> = skus.iter().filter_map(|sku| flow.ship[(*sku, lane, period)]).collect();
            let mut size = first;
            if skus.len() > 1 {
                size = formulation.variable("load", key, variable().min(0));
                let parts: Expression = shipments.iter().sum();
                formulation.add("load_total", key, constraint!(parts == size));
            }
            let sent = formulation.variable("sent", key, variable().binary());
            let ceiling = ceilings.load(instance, skus, lane, period);
            formulation.add("minimum_shipment", key, constraint!(size >= minimum * sent));
            formulation.add("shipment_link", key, constraint!(size <= ceiling * sent));
            loads.push(Load { lane, period, shipments, size, sent, minimum });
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
