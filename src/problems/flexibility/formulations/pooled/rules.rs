//! The pooled model's rows for one place.

use super::{Linear, Place, Pooled};
use crate::mip::Row;

impl Pooled<'_> {
    pub(super) fn balance(&self, place: Place) -> Row {
        let supply = self.own_lot(place).plus(1.0, &self.supply_from_elsewhere(place));
        let node = self.nodes[place];
        let row = supply.plus(-1.0, &Linear::of(node.closing_stock)).at_most("balance", node.demand);
        Row { lower: row.upper, ..row }
    }

    pub(super) fn rules_without_a_plant(&self, place: Place) -> impl Iterator<Item = Row> {
        let node = self.nodes[place];
        let supply = self.supply_from_elsewhere(place).plus(1.0, &Linear::of(node.overtime));
        let rows = [
            self.opening_stock(place).plus(-node.demand, &Linear::of(node.skipped)).at_least("skipping", 0.0),
            supply.plus(-node.demand, &self.homeless(place)).at_least("homeless_supply", 0.0),
        ];
        rows.into_iter().chain(self.rounded_lodging(place))
    }

    pub(super) fn rules_of_hosting(&self, place @ (item, period): Place) -> Vec<Row> {
        let mut rows =
            vec![self.homeless(place).at_most("homeless", 1.0), self.own_lot(place).at_least("own_lot", 0.0)];
        // Only an item that hosts a plant can host more, and then those that the others leave.
        let unclaimed = self.pool.plants as f64 - self.pool.items as f64;
        let left = self.over_items(|any| self.homeless((any, period))).plus(-1.0 - unclaimed, &self.homeless(place));
        rows.push(Linear::of(self.nodes[place].extra).plus(-1.0, &left).at_most("extra_plants", unclaimed));
        for guest in self.pool.items().filter(|guest| *guest != item) {
            rows.push(self.visit(guest, item, period).plus(-1.0, &self.hosted(place)).at_most("needs_host", 0.0));
        }
        rows
    }

    /// A lodging item needs a whole number of setups, or stock and overtime for what the last of them would make.
    fn rounded_lodging(&self, place: Place) -> Option<Row> {
        let node = self.nodes[place];
        let setups = Some((node.demand / node.guest_lot).ceil()).filter(|setups| (2.0..100.0).contains(setups))?;
        let remainder = node.demand - (setups - 1.0) * node.guest_lot;
        let supply = self
            .opening_stock(place)
            .plus(1.0, &Linear::of(node.overtime))
            .plus(-node.demand, &Linear::of(node.skipped));
        let spare_setups = self.setups_as_guest(place).plus(-setups, &Linear::of(node.lodging));
        Some(supply.plus(remainder, &spare_setups).at_least("rounded_lodging", 0.0))
    }

    /// Stock covers demand until the item's next setup (Pochet and Wolsey, 1994).
    pub(super) fn stock_cut(&self, place @ (item, first): Place, values: &[f64]) -> Option<Row> {
        let (mut without_setup, mut covered) = (Linear { constant: 1.0, terms: Vec::new() }, Linear::default());
        for node in self.pool.periods().skip(first.0).map(|period| self.nodes[(item, period)]) {
            without_setup.add(1.0, &Linear { constant: -1.0, ..Linear::of(node.skipped) });
            if without_setup.value(values) <= 0.0 {
                break;
            }
            covered.add(node.demand, &without_setup);
        }
        let lack = covered.plus(-1.0, &self.opening_stock(place));
        (lack.value(values) > 1e-3).then(|| lack.at_most("stock_cover", 0.0))
    }
}
