//! Shipments that come back to their centre in the period in which they leave.
//!
//! Stock is balanced at the end of a period. So lanes without a lead time can pass units round a circuit, even
//! units that do not exist, and a minimum shipment can make that pay.

use super::Plan;
use crate::planning::Tolerance;
use crate::problems::distribution::instance::units::typical_amount;
use crate::problems::distribution::instance::{Centre, Instance, Period, Sku};
use std::collections::{BTreeMap, BTreeSet};

/// More would bury the other remarks.
const MOST_NAMED: usize = 5;

/// What one SKU sends from centre to centre in one period, on lanes without a lead time.
type Sent = BTreeMap<(Centre, Centre), f64>;

pub struct Circuit {
    sku: Sku,
    period: Period,
    /// From a centre back to it.
    centres: Vec<Centre>,
    pub units: f64,
}

pub fn circuits(instance: &Instance, plan: &Plan) -> Vec<Circuit> {
    let tolerance = Tolerance::around(typical_amount(instance));
    let mut at_once = BTreeMap::<(Period, Sku), Sent>::new();
    for (sku, lane, period, units) in plan.dispatches() {
        let lane = &instance.lane[lane];
        if lane.lead_time == 0 && tolerance.notices(units) {
            at_once.entry((period, sku)).or_default().insert((lane.from, lane.to), units);
        }
    }
    let mut circuits = Vec::new();
    for ((period, sku), mut sent) in at_once {
        while let Some(centres) = find_circuit(&mut sent) {
            let lanes = || centres.windows(2).map(|pair| (pair[0], pair[1]));
            let units = lanes().map(|lane| sent[&lane]).fold(f64::INFINITY, f64::min);
            lanes().for_each(|lane| *sent.entry(lane).or_default() -= units);
            sent.retain(|_, left| tolerance.notices(*left));
            circuits.push(Circuit { sku, period, centres, units });
        }
    }
    circuits
}

/// Drops the lanes that lead nowhere. Any walk along the others must then come round.
fn find_circuit(sent: &mut Sent) -> Option<Vec<Centre>> {
    loop {
        let (senders, count) = (sent.keys().map(|(from, _)| *from).collect::<BTreeSet<_>>(), sent.len());
        sent.retain(|(_, to), _| senders.contains(to));
        if sent.len() == count {
            break;
        }
    }
    let mut walk = vec![sent.keys().next()?.0];
    loop {
        let (_, next) = *sent.keys().find(|(from, _)| Some(from) == walk.last())?;
        let earlier = walk.iter().position(|centre| *centre == next);
        walk.push(next);
        if let Some(start) = earlier {
            return Some(walk.split_off(start));
        }
    }
}

pub fn warnings(instance: &Instance, plan: &Plan) -> Vec<String> {
    let (circuits, tolerance) = (circuits(instance, plan), Tolerance::around(typical_amount(instance)));
    let describe = |Circuit { sku, period, centres, units }: &Circuit| {
        let way: Vec<&str> = centres.iter().map(|centre| &instance.centres[*centre]).collect();
        let (units, sku, way) = (tolerance.cell(*units), &instance.skus[*sku], way.join(" -> "));
        format!(
            "the plan may not run as it is: {units} of {sku} make the round trip {way} within period {}",
            period.0 + 1
        )
    };
    let mut warnings: Vec<String> = circuits.iter().take(MOST_NAMED).map(describe).collect();
    if circuits.len() > MOST_NAMED {
        warnings.push(format!("there are {} more such round trips", circuits.len() - MOST_NAMED));
    }
    if !circuits.is_empty() {
        let mend = "a round trip can fill a `minimum_shipment` with units that do not exist; to rule it out, give one \
                    of its lanes a `lead_time`, or remove that lane";
        warnings.push(mend.to_owned());
    }
    warnings
}
