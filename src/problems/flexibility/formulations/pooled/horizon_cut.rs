//! The transport cut over all periods, from a bound on the items' journeys.

use super::credits::{Charges, Credit, Credited, earned};
use super::{Detours, Linear, Place, Pool, Pooled};
use crate::mip::{Column, Model, Name};
use crate::problems::flexibility::instance::{Item, Period, Plant};
use crate::problems::flexibility::plan::Plan;
use crate::support::grid::Grid;

/// The stock that an item with one plant needs for the next periods, unless it works overtime or gets a second plant.
#[derive(Clone, Copy, Default)]
pub struct Forced {
    pub units: f64,
    pub periods: usize,
}

impl Forced {
    /// The most that the first so many of these periods need.
    pub fn new(pool: &Pool, item: Item, periods: impl Iterator<Item = Period>) -> Self {
        let (mut most, mut units) = (Self::default(), 0.0);
        for (earlier, period) in periods.enumerate() {
            let free = pool.capacity[period] - pool.setup_time[(item, period)];
            units += pool.demand[(item, period)] - free.max(0.0) / pool.least_unit_time(item);
            most = if units > most.units { Self { units, periods: earlier + 1 } } else { most };
        }
        most
    }
}

/// What the assignments charge, and their least sum.
pub struct HorizonBound {
    pub least: f64,
    pub stock_prices: Grid<Place, f64>,
    /// Part of each plant's charge, and taken off the sum again. They keep a good plant from seeming free to whoever leaves it.
    pub rents: Grid<Period, Vec<f64>>,
    /// Stock beyond this has paid the widest detour.
    pub forced: Grid<Place, Forced>,
    /// The most that a place pays for where its stock lies.
    pub surcharges: Grid<Place, f64>,
    /// For hosting no plant.
    pub homeless: Grid<Place, f64>,
}

/// The detours and the credits together are at least `least`.
pub struct HorizonCut {
    pub least: f64,
    /// Sets of credits for the period's items, by rising premiums. Any of them will do.
    credits: Grid<Period, Vec<Vec<Credit>>>,
    /// What each unit beyond the forced stock earns besides.
    excess: Grid<Place, (Forced, f64)>,
    /// The most that a journey is charged for each place.
    pub most_charges: Grid<Place, f64>,
}

impl HorizonCut {
    /// Its credits suit the `typical` plan's lots as a guest.
    pub fn new(
        pooled: &Pooled<'_>,
        detours: &Detours<'_>,
        typical: &Plan,
        HorizonBound { least, stock_prices, rents, forced, surcharges, homeless }: HorizonBound,
    ) -> Self {
        let pool = pooled.pool;
        let production = typical.production();
        let as_guest = |item, period| {
            let lots = (0..pool.plants).map(|plant| production[(item, Plant(plant), period)]).filter(|lot| *lot > 0.0);
            let units_as_guest = lots.clone().sum::<f64>() - lots.clone().fold(0.0, f64::max);
            Credited { units_as_guest, setups_as_guest: lots.skip(1).count() as f64, ..Credited::default() }
        };
        let amounts: Grid<Period, Vec<Credited<f64>>> =
            Grid::from_fn([pool.horizon], |period| pool.items().map(|item| as_guest(item, period)).collect());
        let charge = |place: Place| {
            let rents = &rents[place.1];
            let on_plant = (0..pool.plants).map(|plant| {
                detours.of_plant(place, Plant(plant), stock_prices[place]) + surcharges[place] + rents[plant]
            });
            Charges { stock: stock_prices[place], on_plant: on_plant.collect(), homeless: homeless[place], rents }
        };
        let credits = Grid::from_fn([pool.horizon], |period: Period| {
            let charges: Vec<Charges<'_>> = pool.items().map(|item| charge((item, period))).collect();
            let mut levels = pooled.credits(detours, period, &charges, &amounts[period]);
            for (item, credit) in levels.iter_mut().flat_map(|credits| pool.items().zip(credits)) {
                // An item with a second plant may leave its stock there, and so escape the next period's surcharge.
                let next = if period.0 + 1 < pool.horizon { surcharges[(item, Period(period.0 + 1))] } else { 0.0 };
                (credit.setups_as_guest, credit.extra_plants) =
                    (credit.setups_as_guest + next, credit.extra_plants + next);
                credit.lodging -= next;
            }
            levels
        });
        let dearest = |place| charge(place).on_plant.into_iter().fold(homeless[place], f64::max);
        let most_charges = Grid::from_fn(homeless.shape(), dearest);
        let excess = Grid::from_fn(forced.shape(), |place: Place| {
            (forced[place], detours.widest[place.0] - stock_prices[place])
        });
        Self { least, credits, excess, most_charges }
    }

    /// With each period's set of credits that is least at `values`.
    pub(super) fn least_credits(
        &self,
        pooled: &Pooled<'_>,
        amounts: &Grid<Period, Vec<Credited<f64>>>,
        values: &[f64],
    ) -> Linear {
        let mut sum = Linear::default();
        for (period, levels) in self.credits.iter() {
            let earned = |credits: &&Vec<Credit>| earned(credits, &amounts[period]);
            let least = levels.iter().min_by(|one, other| earned(one).total_cmp(&earned(other)));
            for (item, credit) in pooled.pool.items().zip(least.into_iter().flatten()) {
                sum.add(1.0, &pooled.credit_in_columns((item, period), credit, values));
                sum.add(1.0, &pooled.excess_credit((item, period), self.excess[(item, period)]));
            }
        }
        sum
    }
}

impl Pooled<'_> {
    /// At least the price of the stock beyond what is forced. It is never below 0, since it adds what could make up for less.
    fn excess_credit(&self, place @ (item, first): Place, (forced, price): (Forced, f64)) -> Linear {
        let (mut units, quantity) = (Linear::default(), self.quantity[item]);
        for period in self.pool.periods().skip(first.0).take(forced.periods) {
            let node = &self.nodes[(item, period)];
            units.add(forced.units, &self.setups_as_guest((item, period)).plus(1.0, &Linear::of(node.extra)));
            units.add(quantity, &Linear::of(node.overtime));
        }
        units.add(
            f64::from(forced.periods > 0),
            &Linear { constant: -forced.units, terms: Vec::new() }.plus(quantity, &self.opening_stock(place)),
        );
        Linear::default().plus(price, &units)
    }

    /// Lowers a cluster's costs by the credits of its `items`: in each period, the least at any level of premiums.
    pub fn subtract_credits(&self, model: &mut Model, cut: &HorizonCut, items: &[Item]) {
        // An item with a plant to itself pays that plant's charge, even when it skips a setup.
        if (self.pool.items, self.pool.plants) == (1, 1) {
            return;
        }
        let no_values = vec![0.0; model.columns.len()];
        for (period, levels) in cut.credits.iter() {
            // No plan saves more than it is charged, and a period's credits make up for no more than its own and the next's.
            let reached = cut
                .most_charges
                .iter()
                .filter(|((item, due), _)| items.contains(item) && (period.0..period.0 + 2).contains(&due.0));
            let (most, earned) =
                (reached.map(|(_, most)| most).sum::<f64>().max(1e-9), Linear::of(model.columns.len()));
            let mut lower = 0.0;
            for credits in levels {
                let credit = Linear::default().plus(
                    most.recip(),
                    &self.over_items(|item| {
                        let (place, own) = ((item, period), items[item.0]);
                        let credit = self.credit_in_columns(place, &credits[own.0], &no_values);
                        credit.plus(1.0, &self.excess_credit(place, cut.excess[(own, period)]))
                    }),
                );
                let negative = credit.terms.iter().map(|(column, price)| price.min(0.0) * model.columns[*column].upper);
                lower = f64::min(lower, credit.constant + negative.sum::<f64>());
                model.rows.push(earned.clone().plus(-1.0, &credit).at_most("credit", 0.0));
            }
            model.columns.push(Column {
                name: Name::indexed("credit", &[period.0]),
                lower,
                upper: 1.0,
                cost: -most,
                integer: false,
            });
        }
    }
}
