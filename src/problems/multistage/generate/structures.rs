//! Product structures: each component's successors. The study's go by the thesis's numbers.

use crate::problems::multistage::instance::Component;
use crate::problems::multistage::instance::structure::UsedIn;
use crate::support::grid::Grid;
use crate::support::random::Random;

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

/// A percentage of end items, and below them levels of equal size. Each component goes into the level above its own:
/// into one successor, and with a chance of a quarter each into further ones, up to `most_successors`.
pub fn layered(components: usize, end_item_percent: usize, most_successors: usize, random: &mut Random) -> UsedIn {
    let end_items = (components * end_item_percent).div_ceil(100);
    let lower_levels = (components.ilog2() as usize).saturating_sub(1).max(1);
    let mut used_in = vec![Vec::new(); end_items];
    let mut above = 0..end_items;
    for level in 1..=lower_levels {
        let members = above.end..end_items + (components - end_items) * level / lower_levels;
        for member in members.clone() {
            let mut successors = vec![above.start + (member - members.start) * above.len() / members.len()];
            for _ in 1..most_successors {
                if random.chance(0.25) {
                    successors.push(above.start + random.below(above.len()));
                }
            }
            successors.sort_unstable();
            successors.dedup();
            used_in.push(successors.into_iter().map(|successor| (Component(successor), 1.0)).collect());
        }
        above = members;
    }
    used_in.into()
}
