//! Production, shipments, stock and lost sales: equations (1) to (9) of the source.

use super::Ceilings;
use crate::mip::{Formulation, column, quantity};
use crate::problems::distribution::instance::{Centre, Family, Instance, Lane, OrderRule, Period, Sku};
use crate::problems::distribution::plan::{Plan, ROUNDING};
use crate::support::grid::{Grid, keys};
use good_lp::{Expression, Variable, constraint, variable};

/// A variable is absent where it could only be 0.
pub struct Flow {
    pub setup: Grid<(Centre, Family, Period), Option<Variable>>,
    pub make: Grid<(Sku, Centre, Period), Option<Variable>>,
    pub ship: Grid<(Sku, Lane, Period), Option<Variable>>,
    pub lose: Grid<(Sku, Centre, Period), Option<Variable>>,
    pub stock: Grid<(Sku, Centre, Period), Variable>,
    /// Whether a centre produces at all, where its minimum order depends on that.
    pub ordering: Grid<(Centre, Period), Option<Variable>>,
}

impl Flow {
    pub fn add(formulation: &mut Formulation, instance: &Instance, ceilings: &Ceilings) -> Self {
        let flow = Self {
            setup: setups(formulation, instance),
            make: production(formulation, instance),
            ship: shipments(formulation, instance),
            lose: lost_sales(formulation, instance),
            ordering: Grid::from_fn([instance.centres.len(), instance.periods], |key: (Centre, Period)| {
                let optional = instance.order_rule == OrderRule::WhenProducing;
                (optional && can_produce(instance, key.0, key.1) && instance.centre[key.0].minimum_order[key.1.0] > 0.0)
                    .then(|| formulation.variable("ordering", key, variable().binary()))
            }),
            stock: formulation.variables("stock", instance.demand.shape(), |_| variable().min(0)),
        };
        flow.stock_balance(formulation, instance);
        flow.family_setup(formulation, instance, ceilings);
        flow.order_limits(formulation, instance);
        flow.shipping_capacity(formulation, instance);
        flow
    }

    /// (2): stock, production and arrivals cover sales, departures and the next stock.
    fn stock_balance(&self, formulation: &mut Formulation, instance: &Instance) {
        let mut touching = Grid::<Centre, Vec<Lane>>::filled([instance.centres.len()], Vec::new());
        for (lane, data) in instance.lane.iter() {
            touching[data.from].push(lane);
            touching[data.to].push(lane);
        }
        for ((sku, centre), initial) in instance.initial_stock.iter() {
            let mut before = Expression::from(*initial);
            for period in instance.horizon() {
                let key = (sku, centre, period);
                let stock = self.stock[key];
                formulation.charge(stock, instance.holding_cost(sku, centre, period));
                let mut net = std::mem::replace(&mut before, stock.into()) - stock;
                self.make[key].into_iter().chain(self.lose[key]).for_each(|supply| net += supply);
                for lane in &touching[centre] {
                    let data = &instance.lane[*lane];
                    let (sign, lag) = if data.from == centre { (-1.0, 0) } else { (1.0, data.lead_time) };
                    if let Some(sent) = period.0.checked_sub(lag).and_then(|left| self.ship[(sku, *lane, Period(left))])
                    {
                        net.add_mul(sign, sent);
                    }
                }
                formulation.add("stock_balance", key, constraint!(net == instance.demand[key]));
            }
        }
    }

    /// (3) and (4) in one: an SKU's own binary costs nothing, so its family's takes its place.
    fn family_setup(&self, formulation: &mut Formulation, instance: &Instance, ceilings: &Ceilings) {
        for (key @ (sku, centre, period), make) in self.make.iter() {
            if let (Some(make), Some(setup)) = (*make, self.setup[(centre, instance.sku[sku].family, period)]) {
                formulation.add("family_setup", key, constraint!(make <= ceilings.production(instance, key) * setup));
            }
        }
    }

    /// (5) and (6): the minimum and maximum order.
    fn order_limits(&self, formulation: &mut Formulation, instance: &Instance) {
        for (key @ (centre, period), ordering) in self.ordering.iter() {
            let data = &instance.centre[centre];
            let (least, most) = (data.minimum_order[period.0], data.maximum_order[period.0]);
            let order = || instance.skus.all().filter_map(|sku| self.make[(sku, centre, period)]).sum::<Expression>();
            let active = ordering.map_or(Expression::from(1.0), Expression::from);
            if least > 0.0 && (ordering.is_some() || instance.order_rule == OrderRule::Always) {
                formulation.add("minimum_order", key, constraint!(order() >= least * active.clone()));
            }
            if most.is_finite() && can_produce(instance, centre, period) {
                formulation.add("maximum_order", key, constraint!(order() <= most * active));
            }
        }
        for (key @ (centre, _, period), setup) in self.setup.iter() {
            if let (Some(setup), Some(ordering)) = (*setup, self.ordering[(centre, period)]) {
                formulation.add("setup_orders", key, constraint!(setup <= ordering));
            }
        }
    }

    /// (9): all that leaves a centre in a period.
    fn shipping_capacity(&self, formulation: &mut Formulation, instance: &Instance) {
        let mut outbound = Grid::filled([instance.centres.len(), instance.periods], Vec::new());
        for ((_, lane, period), ship) in self.ship.iter() {
            outbound[(instance.lane[lane].from, period)].extend(*ship);
        }
        for (key @ (centre, period), sent) in outbound.iter() {
            let capacity = instance.centre[centre].shipping_capacity[period.0];
            if capacity.is_finite() && !sent.is_empty() {
                formulation.add("shipping_capacity", key, constraint!(sent.iter().sum::<Expression>() <= capacity));
            }
        }
    }

    /// The plan of a solution, with a setup wherever its binary is above `threshold` and is used.
    pub fn decode(&self, instance: &Instance, values: &[f64], threshold: f64) -> Plan {
        let value = |variable: &Option<Variable>| variable.map_or(0.0, |variable| quantity(values, variable));
        let production = self.make.map(value);
        let made = production.iter().filter(|(_, made)| **made > 0.0);
        let setups = made
            .map(|((sku, centre, period), _)| (period, centre, instance.sku[sku].family))
            .filter(|(period, centre, family)| {
                self.setup[(*centre, *family, *period)].is_some_and(|setup| values[column(setup)] > threshold)
            })
            .collect();
        let lanes = keys([instance.skus.len(), instance.lanes()]).zip(self.ship.values().chunks(instance.periods));
        let shipments = lanes
            .filter(|(_, sent)| sent.iter().any(|sent| value(sent) > 0.0))
            .map(|(key, sent)| (key, sent.iter().map(value).collect()))
            .collect();
        let sales = Grid::from_fn(self.lose.shape(), |key| (instance.demand[key] - value(&self.lose[key])).max(0.0));
        let mut plan = Plan { setups, production, shipments, sales };
        sell_rounding(instance, &mut plan);
        plan
    }
}

/// A small sale is a large demand less a large loss, and so has the demand's rounding error. That would stay in
/// stock and be charged, so the sale takes it back.
fn sell_rounding(instance: &Instance, plan: &mut Plan) {
    let mut corrected = 0.0;
    for (key @ (.., period), ledger) in plan.ledgers(instance).iter() {
        if period.0 == 0 {
            corrected = 0.0;
        }
        let (left, demand) = (ledger.received - ledger.issued - corrected, instance.demand[key]);
        if left.abs() <= ROUNDING * demand {
            let sold = (plan.sales[key] + left).clamp(0.0, demand);
            corrected += sold - std::mem::replace(&mut plan.sales[key], sold);
        }
    }
}

/// (7): only producing centres produce, and only where some order is within the limits.
fn can_produce(instance: &Instance, centre: Centre, period: Period) -> bool {
    let data = &instance.centre[centre];
    data.produces && data.maximum_order[period.0] > 0.0 && data.minimum_order[period.0] <= data.maximum_order[period.0]
}

fn setups(formulation: &mut Formulation, instance: &Instance) -> Grid<(Centre, Family, Period), Option<Variable>> {
    Grid::from_fn([instance.centres.len(), instance.families.len(), instance.periods], |key @ (centre, _, period)| {
        can_produce(instance, centre, period).then(|| {
            let setup = formulation.variable("setup", key, variable().binary());
            formulation.charge(setup, instance.centre[centre].setup_cost[period.0]);
            setup
        })
    })
}

fn production(formulation: &mut Formulation, instance: &Instance) -> Grid<(Sku, Centre, Period), Option<Variable>> {
    Grid::from_fn(instance.demand.shape(), |key @ (sku, centre, period)| {
        can_produce(instance, centre, period).then(|| {
            let make = formulation.variable("make", key, variable().min(0));
            formulation.charge(make, instance.unit_cost(sku, centre, period));
            make
        })
    })
}

/// (8): only shipping centres ship, and only what arrives within the horizon.
fn shipments(formulation: &mut Formulation, instance: &Instance) -> Grid<(Sku, Lane, Period), Option<Variable>> {
    Grid::from_fn([instance.skus.len(), instance.lanes(), instance.periods], |key @ (sku, lane, period)| {
        (instance.arrival(lane, period).is_some() && instance.centre[instance.lane[lane].from].ships).then(|| {
            let ship = formulation.variable("ship", key, variable().min(0));
            formulation.charge(ship, instance.transport_cost(sku, lane, period));
            ship
        })
    })
}

/// (1): sales are demand less what is lost.
fn lost_sales(formulation: &mut Formulation, instance: &Instance) -> Grid<(Sku, Centre, Period), Option<Variable>> {
    Grid::from_fn(instance.demand.shape(), |key @ (sku, _, period)| {
        (instance.demand[key] > 0.0).then(|| {
            let lose = formulation.variable("lose", key, variable().min(0).max(instance.demand[key]));
            formulation.charge(lose, instance.discounted_price(sku, period));
            lose
        })
    })
}
