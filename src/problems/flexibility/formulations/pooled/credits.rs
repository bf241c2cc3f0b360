//! What a plan can save on detours against an assignment of items to plants, as prices of the pooled model's columns.
//!
//! The assignment charges an item as if it hosted one plant, had no guests and were no guest. For each other way to serve its
//! customers, the item's *credit* is just large enough that this way plus its credit costs no less.
//!
//! A guest could be anywhere, so it would always seem to ship from the nearest plant. *Premiums* on the plants' time mend that:
//! a guest pays its plant's premium, and the host gets it back. The two cancel in every plan. But the host can give away only the
//! time that it has, and so the credits see that work moved to a good plant pushes other work out.

use super::{Detours, Linear, Place, Pooled};
use crate::problems::flexibility::instance::Plant;
use crate::support::grid::keys;

/// Prices of a guest's unit that are tried, between none and the widest detour.
const GUEST_PRICES: usize = 6;

/// The things that earn a place its credit: as amounts in a solution, as prices, or as the model's expressions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Credited<T> {
    pub stock: T,
    pub units_as_guest: T,
    pub setups_as_guest: T,
    pub guests: T,
    pub overtime: T,
    pub skipped: T,
    pub lodging: T,
    pub extra_plants: T,
}

pub type Credit = Credited<f64>;

impl<T> Credited<T> {
    pub fn all(&self) -> [&T; 8] {
        let Self { stock, units_as_guest, setups_as_guest, guests, overtime, skipped, lodging, extra_plants } = self;
        [stock, units_as_guest, setups_as_guest, guests, overtime, skipped, lodging, extra_plants]
    }
}

impl Credit {
    pub fn earned(&self, amounts: &Credited<f64>) -> f64 {
        self.all().into_iter().zip(amounts.all()).map(|(price, amount)| price * amount).sum()
    }

    pub fn of_change(&self, one: &Credited<f64>, other: &Credited<f64>) -> f64 {
        let changes = one.all().into_iter().zip(other.all()).map(|(one, other)| one - other);
        self.all().into_iter().zip(changes).map(|(price, change)| (price * change).abs()).sum()
    }
}

/// By all of a period's items.
pub fn earned(credits: &[Credit], amounts: &[Credited<f64>]) -> f64 {
    credits.iter().zip(amounts).map(|(credit, amounts)| credit.earned(amounts)).sum()
}

/// What an assignment charges one place.
pub struct Charges<'c> {
    /// The price of a unit from stock, which no unit from a plant passes either.
    pub stock: f64,
    /// With each plant as its own, and with none.
    pub on_plant: Vec<f64>,
    pub homeless: f64,
    /// What its host pays for each plant, as part of those charges.
    pub rents: &'c [f64],
}

impl Pooled<'_> {
    pub(super) fn credited_amounts(&self, place @ (item, period): Place, values: &[f64]) -> Credited<f64> {
        let (node, mut lots, mut setups_as_guest, mut guests) = (&self.nodes[place], 0.0, 0.0, 0.0);
        for other in self.pool.items() {
            if let (Some(away), Some(here)) = (self.visits[(item, other, period)], self.visits[(other, item, period)]) {
                lots += node.guest_lot * values[away.filled];
                setups_as_guest += values[away.bare] + values[away.filled];
                guests += values[here.bare] + values[here.filled];
            }
        }
        Credited {
            stock: self.quantity[item] * self.opening_stock(place).value(values),
            units_as_guest: self.quantity[item] * (lots + values[node.overtime].min(node.demand * setups_as_guest)),
            setups_as_guest,
            guests,
            overtime: values[node.overtime],
            skipped: values[node.skipped],
            lodging: values[node.lodging],
            extra_plants: values[node.extra],
        }
    }

    /// The overtime that may be worked as a guest is bounded in the way that is less at `values`: by all of it, or by the
    /// whole demand for each such setup.
    pub(super) fn credit_in_columns(&self, place @ (item, period): Place, credit: &Credit, values: &[f64]) -> Linear {
        let (node, setups_as_guest) = (&self.nodes[place], self.setups_as_guest(place));
        let lots = self.over_items(|host| self.guest_lot(item, host, period));
        let time_as_guest = match values[node.overtime] <= node.demand * setups_as_guest.value(values) {
            true => lots.plus(1.0, &Linear::of(node.overtime)),
            false => lots.plus(node.demand, &setups_as_guest),
        };
        let amounts = Credited {
            stock: Linear::default().plus(self.quantity[item], &self.opening_stock(place)),
            units_as_guest: Linear::default().plus(self.quantity[item], &time_as_guest),
            setups_as_guest,
            guests: self.over_items(|guest| self.visit(guest, item, period)),
            overtime: Linear::of(node.overtime),
            skipped: Linear::of(node.skipped),
            lodging: Linear::of(node.lodging),
            extra_plants: Linear::of(node.extra),
        };
        credit
            .all()
            .into_iter()
            .zip(amounts.all())
            .fold(Linear::default(), |sum, (price, amount)| sum.plus(*price, amount))
    }

    /// Of the credits that make up for `charges`, the one that `amounts` earns least with.
    pub(super) fn least_credit(
        &self,
        detours: &Detours<'_>,
        place: Place,
        charges: &Charges<'_>,
        premiums: &[f64],
        amounts: &Credited<f64>,
    ) -> Credit {
        let node = &self.nodes[place];
        let with_premium = |plant: usize, customer: usize| {
            detours.rates[(place.0, Plant(plant))][customer] + premiums[plant] / self.quantity[place.0]
        };
        let nearest =
            |customer| (0..premiums.len()).map(|plant| with_premium(plant, customer)).fold(f64::INFINITY, f64::min);
        let as_guest = (0..detours.demands[place].len()).map(nearest).collect();
        let ways = Ways { pooled: self, detours, place, charges, premiums, as_guest };
        // A little of a usual guest decides where the solution has none.
        let usual = Credited {
            units_as_guest: amounts.units_as_guest + 1e-3 * self.quantity[place.0] * node.guest_lot / 2.0,
            setups_as_guest: amounts.setups_as_guest + 1e-3,
            guests: amounts.guests + 1e-3,
            ..*amounts
        };
        let prices =
            (0..=GUEST_PRICES).map(|step| detours.widest[place.0] * (step as f64 / GUEST_PRICES as f64).powi(2));
        let least = prices
            .map(|price| ways.credit(price))
            .min_by(|one, other| one.earned(&usual).total_cmp(&other.earned(&usual)));
        let credit = least.unwrap_or_default();
        Credit { extra_plants: ways.credit_for_extra_plants(&credit), ..credit }
    }
}

/// The ways in which one place can serve its customers.
struct Ways<'w> {
    pooled: &'w Pooled<'w>,
    detours: &'w Detours<'w>,
    place: Place,
    charges: &'w Charges<'w>,
    premiums: &'w [f64],
    /// For each customer, the least detour and premium of a unit.
    as_guest: Vec<f64>,
}

impl Ways<'_> {
    /// How much less than its charges the item can pay when it hosts these plants. `guest_price` is that of its own units as a
    /// guest, if it is one. With guests, it gets the premium for all the time that it does not use.
    fn saving(&self, hosted: &[usize], guest_price: Option<f64>, has_guests: bool) -> f64 {
        let (Self { pooled, place, charges, .. }, mut paid) = (self, 0.0);
        let premium = |plant: usize| if has_guests { self.premiums[plant] } else { 0.0 };
        for (customer, demand) in self.detours.demands[*place].iter().enumerate() {
            let mut rate =
                guest_price.map_or(charges.stock, |price| charges.stock.min(self.as_guest[customer] + price));
            for &plant in hosted {
                rate = rate.min(
                    self.detours.rates[(place.0, Plant(plant))][customer] + premium(plant) / pooled.quantity[place.0],
                );
            }
            paid += demand * rate;
        }
        paid +=
            hosted.iter().map(|plant| charges.rents[*plant] - premium(*plant) * pooled.nodes[*place].free).sum::<f64>();
        hosted.iter().map(|plant| charges.on_plant[*plant]).reduce(f64::min).unwrap_or(charges.homeless) - paid
    }

    fn credit(&self, guest_price: f64) -> Credit {
        let most = |guest_price, has_guests| {
            (0..self.premiums.len()).map(|plant| self.saving(&[plant], guest_price, has_guests)).fold(0.0, f64::max)
        };
        let setups_as_guest = most(Some(guest_price), false);
        Credit {
            stock: self.charges.stock,
            units_as_guest: guest_price,
            setups_as_guest,
            guests: most(None, true).max(most(Some(guest_price), true) - setups_as_guest),
            overtime: self.premiums.iter().copied().fold(0.0, f64::max),
            skipped: self.saving(&[], None, false),
            lodging: self.saving(&[], Some(guest_price), false) - setups_as_guest,
            extra_plants: 0.0,
        }
    }

    /// Two plants are tried in every way. More are granted the nearest plant for every unit.
    fn credit_for_extra_plants(&self, credit: &Credit) -> f64 {
        let (Self { pooled, place, charges, premiums, .. }, mut most) = (self, f64::NEG_INFINITY);
        for (one, other) in keys::<(usize, usize)>([premiums.len(); 2]).filter(|(one, other)| one < other) {
            for (is_guest, has_guests) in [(false, false), (false, true), (true, false), (true, true)] {
                let earned = f64::from(is_guest) * credit.setups_as_guest + f64::from(has_guests) * credit.guests;
                most = most
                    .max(self.saving(&[one, other], is_guest.then_some(credit.units_as_guest), has_guests) - earned);
            }
        }
        let paid: f64 = self.detours.demands[*place]
            .iter()
            .zip(&self.as_guest)
            .map(|(demand, rate)| demand * rate.min(charges.stock))
            .sum();
        let mut gains: Vec<f64> = premiums
            .iter()
            .zip(charges.rents)
            .map(|(premium, rent)| premium * pooled.nodes[*place].free - rent)
            .collect();
        gains.sort_by(|one, other| other.total_cmp(one));
        let dearest = charges.on_plant.iter().copied().fold(0.0, f64::max);
        for plants in 3..=gains.len() {
            most = most.max((dearest - paid + gains[..plants].iter().sum::<f64>()) / (plants - 1) as f64);
        }
        if most.is_finite() { most } else { 0.0 }
    }
}
