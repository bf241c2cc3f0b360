//! The study's product structures: each component's successors, by the thesis's numbers.

use crate::problems::multistage::instance::Component;
use crate::problems::multistage::instance::structure::UsedIn;
use crate::support::grid::Grid;

/// Section 2.5.3.
const GENERAL_10: &[&[usize]] = &[&[], &[1], &[1], &[1], &[2], &[2, 3], &[4], &[2, 3, 4], &[3], &[5, 6, 7]];

/// Section 3.4.4, after Afentakis and Gavish (1986). The print garbles component 39's first successor; 28 fits
/// the numbering rule.
#[rustfmt::skip]
const GENERAL_40: &[&[usize]] = &[
    &[], &[1], &[1], &[1], &[2], &[4], &[4], &[3], &[2, 3], &[6],
    &[9], &[5], &[8], &[6, 7], &[10], &[10, 14], &[7], &[8], &[8], &[11, 12],
    &[11], &[13], &[7, 12], &[13, 18, 19], &[15], &[20], &[21], &[22], &[15, 16], &[16, 17],
    &[17, 23], &[24], &[25], &[25, 29], &[30], &[26, 31], &[26, 27], &[27], &[28, 32], &[28],
];

/// Every other component goes straight into the first.
pub fn flat(components: usize) -> UsedIn {
    Grid::from_fn(
        [components],
        |component| if component == Component(0) { Vec::new() } else { vec![(Component(0), 1.0)] },
    )
}

pub fn general(components: usize) -> Option<UsedIn> {
    let table = [GENERAL_10, GENERAL_40].into_iter().find(|table| table.len() == components)?;
    Some(Grid::from_fn([components], |component: Component| {
        table[component.0].iter().map(|number| (Component(number - 1), 1.0)).collect()
    }))
}
