//! What it costs, at least, to go against the Lagrangian relaxation's choice of a setup on one machine.
//!
//! With a price on each period's time the items separate, and each is a problem of Wagner and Whitin.
//! Solving it again with one setup forced or forbidden bounds every plan that makes that choice.

use crate::algorithms::wagner_whitin::{Stage, WagnerWhitin};
use crate::problems::lotsizing::instance::{Instance, Item, LotKey, Plant, Site};

pub struct Regret {
    pub lot: LotKey,
    /// The relaxation's choice.
    pub set_up: bool,
    /// No plan with the other choice costs less.
    pub bound_otherwise: f64,
}

/// The most doubtful setups come first. Any `time_prices` that are not negative give valid bounds.
/// Setups not reached before `out_of_time` are left out.
pub fn regrets(instance: &Instance, time_prices: &[f64], out_of_time: impl Fn() -> bool) -> Vec<Regret> {
    let (mut programme, mut lots) = (WagnerWhitin::default(), vec![0.0; instance.periods]);
    let mut solve = |stages: &[Stage]| programme.solve(stages, &mut lots).unwrap_or(f64::INFINITY);
    let rent: f64 = time_prices.iter().zip(instance.capacity.values()).map(|(price, time)| price * time).sum();
    let (mut bound, mut regrets) = (-rent, Vec::new());
    for item in instance.items.all() {
        let mut stages = stages(instance, item, time_prices);
        let least = solve(&stages);
        bound += least;
        for period in instance.horizon().take_while(|_| !out_of_time()) {
            let setup_cost = std::mem::replace(&mut stages[period.0].setup_cost, f64::INFINITY);
            let without = solve(&stages);
            stages[period.0].setup_cost = 0.0;
            let with = solve(&stages) + setup_cost;
            stages[period.0].setup_cost = setup_cost;
            let lot = (item, Plant(0), period);
            regrets.push(Regret { lot, set_up: with < without, bound_otherwise: with.max(without) - least });
        }
    }
    regrets.iter_mut().for_each(|regret| regret.bound_otherwise += bound);
    regrets.sort_by(|first, second| first.bound_otherwise.total_cmp(&second.bound_otherwise));
    regrets
}

/// An item's costs, with the time that it takes paid for.
pub fn stages(instance: &Instance, item: Item, time_prices: &[f64]) -> Vec<Stage> {
    let stage = |(period, price): (_, f64)| {
        let (lot, stock) = ((item, Plant(0), period), (item, Site(0), period));
        Stage {
            demand: instance.demand[stock],
            setup_cost: instance.setup_cost[lot] + price * instance.setup_time[lot],
            unit_cost: instance.unit_cost[lot] + price * instance.unit_time[lot],
            holding_cost: instance.holding_cost[stock],
        }
    };
    instance.horizon().zip(time_prices.iter().copied()).map(stage).collect()
}

#[cfg(test)]
mod tests {
    use super::regrets;
    use crate::mip::column;
    use crate::planning::testing::{generate, optimum_of};
    use crate::problems::lotsizing::LotSizing;
    use crate::problems::lotsizing::formulations::build;

    #[test]
    fn no_plan_with_the_other_choice_beats_its_bound() {
        let instance = generate::<LotSizing>(2, "{items: 3, periods: 4, load: 80}");
        let built = build(&instance, None);
        let regrets = regrets(&instance, &[0.7, 0.0, 1.5, 0.2], || false);
        assert_eq!(regrets.len(), 12);
        for regret in regrets {
            let mut model = built.model.clone();
            model.fix(column(built.setups[regret.lot]), (!regret.set_up).into());
            let optimum = optimum_of(&model);
            assert!(regret.bound_otherwise <= optimum.unwrap_or(f64::INFINITY) + 1e-6);
        }
    }
}
