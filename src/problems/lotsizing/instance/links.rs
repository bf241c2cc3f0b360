//! Which machines may make which items.

use super::{Item, Plant};
use crate::support::grid::Grid;

#[derive(Clone, Debug, PartialEq)]
pub enum Links {
    Given(Grid<(Item, Plant), bool>),
    /// The plan picks its links, (2.51).
    Bought {
        cost: Grid<(Item, Plant), f64>,
        budget: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Configuration {
    Dedicated,
    LongChain,
    Total,
}

impl Configuration {
    pub const NAMES: [(&'static str, Self); 3] =
        [("dedicated", Self::Dedicated), ("long_chain", Self::LongChain), ("total", Self::Total)];

    /// Dedicated pairs items and machines in order, going round the shorter list again. The long chain
    /// of Jordan and Graves (1995) also puts each item on the machine after its own.
    pub fn links(self, [items, machines]: [usize; 2]) -> Links {
        let mut linked = Grid::filled([items, machines], self == Self::Total);
        for pair in 0..items.max(machines) {
            linked[(Item(pair % items), Plant(pair % machines))] = true;
            if self == Self::LongChain {
                linked[(Item(pair % items), Plant((pair + 1) % machines))] = true;
            }
        }
        Links::Given(linked)
    }
}
