//! What may stretch where an instance has no plan: the limits, or else the fixed quantities.

use super::build;
use crate::mip::column;
use crate::planning::{Change, Elastic, Stretch, Tolerance, overrun};
use crate::problems::network::instance::units::typical_amount;
use crate::problems::network::instance::{Instance, Level, Penalty, Period};
use crate::problems::network::plan::Plan;
use crate::support::grid::Grid;

#[rustfmt::skip]
const RULES: &[&str] = &[
    "arc_minimum", "arc_maximum", "stock_limits", "production_limits", "consumption_limits", "transformation_limits",
    "shortage", "excess",
];

pub fn elastic(instance: &Instance) -> Elastic<'_, Instance, Plan> {
    // A forbidden shortage or excess has no variable. Here it has one, with a limit of 0.
    let mut lenient = instance.clone();
    lenient.penalties.0.fill(0.0);
    let mut built = build(&lenient);
    let mut model = std::mem::take(&mut built.model);
    let (mut less_of_a_quantity, mut more_of_one) = (Vec::new(), Vec::new());
    for (penalty, variables, fixed) in [
        (Penalty::Shortage, &built.shortage, &instance.consumption),
        (Penalty::Excess, &built.excess, &instance.production),
    ] {
        let forbidden = variables.iter().filter(|_| instance.penalties[penalty].is_infinite());
        for (key, position) in forbidden.filter_map(|(key, variable)| Some((key, column((*variable)?)))) {
            model.columns[position].upper = 0.0;
            let kind = if fixed[key] > 0.0 { &mut less_of_a_quantity } else { &mut more_of_one };
            kind.push(Stretch::Upper(position));
        }
    }
    let mut limits = Stretch::rows(&model, &["arc_minimum", "arc_maximum"]);
    let levels = Stretch::columns(&model, &["stock", "produce", "consume", "transform"]);
    limits.extend(levels.into_iter().flat_map(|level| [Stretch::Lower(level, 0.0), Stretch::Upper(level)]));
    Elastic {
        model,
        kinds: vec![limits, less_of_a_quantity, more_of_one],
        decode: Box::new(move |values| built.decode(instance, values)),
        rules: RULES,
        changes,
    }
}

fn changes(instance: &Instance, plan: &Plan) -> Vec<Change> {
    let mut needs =
        Needs { instance, plan, tolerance: Tolerance::around(typical_amount(instance)), changes: Vec::new() };
    needs.arcs();
    needs.levels();
    needs.fixed_quantities();
    needs.changes
}

struct Needs<'a> {
    instance: &'a Instance,
    plan: &'a Plan,
    tolerance: Tolerance,
    changes: Vec<Change>,
}

impl Needs<'_> {
    /// Widens a range by period, so that it holds `quantity`.
    fn widen(&mut self, owner: &str, (minimum, maximum): (&[f64], &[f64]), quantity: impl Fn(Period) -> f64) {
        for period in self.instance.horizon() {
            let lower = overrun(minimum[period.0], quantity(period), self.tolerance);
            let lower = lower.map(|amount| Change::shift(format!("the minimum of {owner}"), -amount));
            let raise = overrun(quantity(period), maximum[period.0], self.tolerance);
            let raise = raise.map(|amount| Change::raise(format!("the maximum of {owner}"), amount));
            self.changes.extend(lower.or(raise).map(|change| change.in_period(period.0)));
        }
    }

    fn arcs(&mut self) {
        let Self { instance, plan, .. } = *self;
        let mut loads = Grid::filled([instance.arcs.len(), instance.periods], 0.0);
        for (leg, flow) in &plan.flows {
            for (period, enters) in instance.horizon().zip(&flow.enters) {
                loads[(leg.arc, period)] += instance.arc[leg.arc].weight[(leg.product, period)] * enters;
            }
        }
        for (arc, data) in instance.arc.iter() {
            let owner = format!("the arc {}", &instance.arcs[arc]);
            self.widen(&owner, (&data.minimum, &data.maximum), |period| loads[(arc, period)]);
        }
    }

    fn levels(&mut self) {
        let Self { instance, plan, .. } = *self;
        let stocks = instance.stocks.iter().map(|(place, stock)| (place, &stock.level));
        let kinds: [(_, Vec<(_, &Level)>, _); 3] = [
            ("stock", stocks.collect(), &plan.stock),
            ("adjustable production", instance.adjustable_production.iter().collect(), &plan.adjustable_production),
            ("adjustable consumption", instance.adjustable_consumption.iter().collect(), &plan.adjustable_consumption),
        ];
        for (noun, levels, quantities) in kinds {
            for (&(site, product), level) in levels {
                let owner = format!("the {noun} of {} at {}", &instance.products[product], &instance.sites[site]);
                self.widen(&owner, (&level.minimum, &level.maximum), |period| quantities[(site, product, period)]);
            }
        }
        for (rule, data) in instance.rule.iter() {
            let owner = format!("the rule {}", &instance.rules[rule]);
            self.widen(&owner, (&data.level.minimum, &data.level.maximum), |period| {
                plan.transformations[(rule, period)]
            });
        }
    }

    /// A forbidden shortage goes with less consumption, or failing that with more production. An excess is the reverse.
    fn fixed_quantities(&mut self) {
        let Self { instance, plan, tolerance, .. } = *self;
        for (penalty, imbalances, fixed, [cause, remedy]) in [
            (Penalty::Shortage, &plan.shortage, &instance.consumption, ["consumption", "production"]),
            (Penalty::Excess, &plan.excess, &instance.production, ["production", "consumption"]),
        ] {
            let forbidden = |amount: f64| instance.penalties[penalty].is_infinite() && tolerance.notices(amount);
            for (key @ (site, product, period), &amount) in imbalances.iter().filter(|(_, amount)| forbidden(**amount))
            {
                let (noun, amount) = if amount <= fixed[key] { (cause, -amount) } else { (remedy, amount) };
                let value = format!("the {noun} of {} at {}", &instance.products[product], &instance.sites[site]);
                self.changes.push(Change::shift(value, amount).in_period(period.0));
            }
        }
    }
}
