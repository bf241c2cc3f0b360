//! Counts of the plants that have each set of items: as their setups in a period, or as their links.
//!
//! Sets of one and two items have a count each. Larger sets are too many, and rarely pay, so they are
//! lumped: one count of crowded plants, and for each item a count of the crowded plants that have it.
//! That is exact for one crowded plant and a relaxation for more.

use crate::mip::{Formulation, column};
use crate::problems::flexibility::instance::Item;
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, constraint, variable};

/// Fewest items of a crowded plant.
const CROWD: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ItemSet(pub u64);

impl ItemSet {
    pub fn contains(self, item: Item) -> bool {
        self.0 >> item.0 & 1 == 1
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn size(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn items(self) -> impl Iterator<Item = Item> + Clone {
        (0..(u64::BITS - self.0.leading_zeros()) as usize).map(Item).filter(move |item| self.contains(*item))
    }

    /// The single items in order, then the pairs.
    pub fn small(items: usize) -> impl Iterator<Item = Self> {
        let pairs = (0..items).flat_map(|second| (0..second).map(move |first| Self(1 << first | 1 << second)));
        (0..items).map(|item| Self(1 << item)).chain(pairs)
    }
}

impl FromIterator<Item> for ItemSet {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        Self(items.into_iter().fold(0, |bits, item| bits | 1 << item.0))
    }
}

pub struct SetCounts {
    /// In the order of `ItemSet::small`.
    pub small: Vec<(ItemSet, Variable)>,
    pub crowded: Variable,
    pub in_crowded: Grid<Item, Variable>,
}

impl SetCounts {
    /// `place` tells this count from the model's others.
    pub fn add(formulation: &mut Formulation, place: usize, items: usize, plants: usize) -> Self {
        let count = || variable().integer().min(0).max(plants as f64);
        let small: Vec<_> = ItemSet::small(items)
            .enumerate()
            .map(|(index, set)| (set, formulation.variable("plants_with_set", (place, index), count())))
            .collect();
        let crowded = formulation.variable("crowded_plants", place, count());
        let in_crowded =
            Grid::from_fn([items], |item: Item| formulation.variable("in_crowded", (place, item), count()));
        let used: Expression = small.iter().map(|(_, count)| count).sum();
        formulation.add("plants", place, constraint!(used + crowded <= plants as f64));
        formulation.add("crowd", place, in_crowded.values().iter().sum::<Expression>().geq(CROWD as f64 * crowded));
        for (item, count) in in_crowded.iter() {
            formulation.add("once_a_plant", (place, item), constraint!(*count <= crowded));
        }
        Self { small, crowded, in_crowded }
    }

    /// Their sum is the number of plants that have `item`.
    pub fn having(&self, item: Item) -> impl Iterator<Item = Variable> {
        self.small
            .iter()
            .filter(move |(set, _)| set.contains(item))
            .map(|(_, count)| *count)
            .chain([self.in_crowded[item]])
    }

    /// The items beyond each plant's first.
    pub fn crowding(&self) -> Expression {
        let pairs = self.small.iter().filter(|(set, _)| set.size() == 2).map(|(_, count)| count);
        pairs.chain(self.in_crowded.values()).sum::<Expression>() - self.crowded
    }

    /// Their sum is at least the number of plants that have any of `items`. Of the two ways to count
    /// the crowded ones, this takes the smaller at `values`.
    pub fn touching(&self, items: ItemSet, values: &[f64]) -> Vec<Variable> {
        let mut counts: Vec<Variable> =
            self.small.iter().filter(|(set, _)| set.meets(items)).map(|(_, count)| *count).collect();
        let by_item = items.items().map(|item| self.in_crowded[item]);
        if items.size() == 1
            || by_item.clone().map(|count| values[column(count)]).sum::<f64>() < values[column(self.crowded)]
        {
            counts.extend(by_item);
        } else {
            counts.push(self.crowded);
        }
        counts
    }

    /// Writes the counts of these plants' sets into a start.
    pub fn encode(&self, sets: impl Iterator<Item = ItemSet>, values: &mut [f64]) {
        for set in sets {
            let own = self.small.iter().find(|(small, _)| *small == set).map(|(_, count)| *count);
            let crowded =
                (set.size() >= CROWD).then(|| set.items().map(|item| self.in_crowded[item]).chain([self.crowded]));
            own.into_iter().chain(crowded.into_iter().flatten()).for_each(|count| values[column(count)] += 1.0);
        }
    }
}
