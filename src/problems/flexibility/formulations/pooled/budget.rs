//! The links of a cluster of few items: integers count the plants that are linked to each set of items, and each period's setups
//! must fit on them.

use super::{Linear, Place, Pool, Pooled, add_column};
use crate::mip::{Formulation, Row};
use crate::problems::flexibility::instance::Item;
use crate::support::grid::Grid;

pub struct LinkCounts {
    most_links: usize,
    /// By the bits of the set, less 1.
    plants_with_set: Vec<usize>,
    /// The plants that are linked to both items. For an item and itself, those are its links.
    common: Grid<(Item, Item), usize>,
}

impl LinkCounts {
    pub fn add(formulation: &mut Formulation, pool: &Pool, most_links: usize) -> Self {
        let (items, plants) = (pool.items, pool.plants as f64);
        let mut count = |family| add_column(formulation, family, plants, 0.0);
        let plants_with_set = (1..1 << items).map(|_| count("plants_with_links")).collect();
        let lower_half = Grid::from_fn(
            [items; 2],
            |(one, other): (Item, Item)| if other <= one { count("common_plants") } else { 0 },
        );
        let common =
            Grid::from_fn([items; 2], |(one, other): (Item, Item)| lower_half[(one.max(other), one.min(other))]);
        Self { most_links, plants_with_set, common }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.common.iter().filter(|((one, other), _)| other <= one).map(|(_, column)| *column)
    }

    fn links_of(&self, item: Item) -> Linear {
        Linear::of(self.common[(item, item)])
    }

    fn plants_with_all(&self, bits: usize) -> Linear {
        let sets = (1..).zip(&self.plants_with_set).filter(|(set, _)| set & bits == bits);
        Linear { constant: 0.0, terms: sets.map(|(_, column)| (*column, 1.0)).collect() }
    }

    pub fn definitions(&self, plants: usize) -> Vec<Row> {
        let (mut rows, mut links) =
            (vec![self.plants_with_all(0).at_most("linked_plants", plants as f64)], Linear::default());
        for ((one, other), common) in self.common.iter().filter(|((one, other), _)| other <= one) {
            let row =
                self.plants_with_all(1 << one.0 | 1 << other.0).plus(-1.0, &Linear::of(*common)).at_most("common", 0.0);
            rows.push(Row { lower: 0.0, ..row });
            if one == other {
                rows.push(self.links_of(one).at_least("has_link", 1.0));
                links.add(1.0, &self.links_of(one));
            }
        }
        rows.push(links.at_most("link_budget", self.most_links as f64));
        rows
    }
}

impl Pooled<'_> {
    pub(super) fn rules_of_links(&self, links: &LinkCounts, place @ (item, period): Place) -> Vec<Row> {
        let beyond_links = self.hosted(place).plus(1.0, &self.setups_as_guest(place)).plus(-1.0, &links.links_of(item));
        let mut rows = vec![beyond_links.clone().at_most("needs_links", 0.0)];
        for other in self.pool.items().filter(|other| *other != item) {
            let (common, visit) = (Linear::of(links.common[(item, other)]), self.visit(item, other, period));
            if other < item {
                let together = visit.clone().plus(1.0, &self.visit(other, item, period));
                rows.push(together.plus(-1.0, &common).at_most("needs_common_plants", 0.0));
            }
            // The plants that make the item or are hosted by the other are linked to one of the two.
            let others_plants = self.hosted((other, period)).plus(-1.0, &visit).plus(-1.0, &links.links_of(other));
            rows.push(beyond_links.clone().plus(1.0, &others_plants).plus(1.0, &common).at_most("needs_plants", 0.0));
        }
        rows
    }
}
