//! Infeasibility that shows without a solver.

use super::{Instance, Item, LotKey};
use crate::planning::{Tolerance, Verdict};
use crate::support::grid::Grid;

/// Why no plan exists, if the demand up to some period needs more time than all plants have by then.
pub fn overload(instance: &Instance) -> Option<String> {
    if instance.flexibility.is_some() {
        return None;
    }
    let least = |times: &Grid<LotKey, f64>, item: Item| {
        let lots = instance.plants.all().flat_map(|plant| instance.horizon().map(move |period| (item, plant, period)));
        lots.map(|lot| times[lot]).fold(f64::INFINITY, f64::min)
    };
    let mut needed = vec![0.0; instance.periods];
    let must_be_made =
        |item: &Item| instance.sites.all().all(|site| instance.opening_stock_cost(*item, site).is_none());
    for item in instance.items.all().filter(must_be_made) {
        let (unit_time, mut first_setup) = (least(&instance.unit_time, item), least(&instance.setup_time, item));
        let (on_hand, mut demanded) = (instance.on_hand(item), 0.0);
        for period in instance.horizon() {
            let demand = instance.total_demand(item, period);
            demanded += demand;
            if demand > 0.0 && !Tolerance::RELATIVE.at_most(demanded, on_hand) {
                needed[period.0] += unit_time * demand.min(demanded - on_hand) + std::mem::take(&mut first_setup);
            }
        }
    }
    let (mut work, mut time) = (0.0, 0.0);
    instance.horizon().find_map(|period| {
        work += needed[period.0];
        time += instance.plants.all().map(|plant| instance.capacity[(plant, period)]).sum::<f64>();
        (!Verdict::at_most(work, time)).then(|| {
            format!("demand up to period {} needs at least {work:.2} of capacity, and there is {time:.2}", period.0 + 1)
        })
    })
}
