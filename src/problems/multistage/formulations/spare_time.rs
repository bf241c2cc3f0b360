//! What is made ahead must fit into the time that the net requirements have left spare so far.
//!
//! These rows follow from the others, and leave the relaxation as it is. But they are knapsacks over the setups that are
//! skipped, from which a solver draws covers that it does not find by itself where capacity is tight.

use super::echelon_terms::Echelon;
use super::{Component, Draft, Requirements, Window};
use crate::problems::multistage::instance::Resource;
use good_lp::{Expression, constraint};
use std::collections::BTreeMap;

/// How many levels up the structure a row looks for the skipped setup that forces a component's stock.
const LEVELS: [usize; 4] = [0, 1, 2, usize::MAX];

pub(super) fn spare_time(draft: &mut Draft<'_>, requirements: &Requirements, echelon: &Echelon) {
    let window = draft.window;
    for resource in (0..window.resources).map(Resource) {
        let (mut free, mut overtime, mut setup_time) = (0.0, Expression::default(), Expression::default());
        for (place, slot) in window.slots.iter().enumerate().filter(|(_, slot)| slot.key.0 == resource) {
            free += slot.free;
            overtime += draft.overtime[place].into_iter().sum::<Expression>();
            let (users, period) = (users(window, place), slot.key.1);
            let (mut spare, mut ahead) = (free, Expression::default());
            for user in &users {
                spare -= user.unit_time * requirements.net[user.component][..=user.step].iter().sum::<f64>();
                let least = echelon.least_stock(requirements, user.component, user.step);
                ahead += user.unit_time * (draft.stock[user.component][user.step] - least);
                setup_time += user.setup_time * draft.setup[user.component][user.step];
            }
            for (number, levels) in LEVELS.into_iter().enumerate() {
                let skips = skipped_time(window, requirements, &users, levels);
                // Otherwise every setup may be skipped at once.
                if skips.iter().map(|(_, _, time)| time).sum::<f64>() <= spare {
                    break;
                }
                if number == 0 {
                    let fits = constraint!(ahead.clone() + setup_time.clone() <= spare + overtime.clone());
                    draft.formulation.add("made_ahead", slot.key, fits);
                }
                let skipped = skips.iter().map(|&(component, step, time)| time * (1 - draft.setup[component][step]));
                let fits = skipped.sum::<Expression>().leq(spare + overtime.clone());
                draft.formulation.add("skipped_setups", (resource, period, number), fits);
            }
        }
    }
}

/// A component whose lot at `step` loads a slot.
struct User {
    component: Component,
    step: usize,
    setup_time: f64,
    /// The least of its steps so far on that resource.
    unit_time: f64,
}

fn users(window: &Window, slot: usize) -> Vec<User> {
    let user = |&component: &Component| {
        let item = &window.items[component];
        let step = (slot / window.resources).checked_sub(item.offset).filter(|step| *step < window.steps)?;
        let usage = item.loads[step].iter().position(|load| load.slot == slot)?;
        let unit_time = item.loads[..=step].iter().map(|loads| loads[usage].unit).fold(f64::INFINITY, f64::min);
        Some(User { component, step, setup_time: item.loads[step][usage].setup, unit_time })
    };
    window.order.iter().filter_map(user).collect()
}

/// For each setup of the next step, the users' time that skipping it moves into the periods so far.
fn skipped_time(
    window: &Window,
    requirements: &Requirements,
    users: &[User],
    levels: usize,
) -> Vec<(Component, usize, f64)> {
    let mut skips = Vec::new();
    // The time that a unit of each component stands for, by the step that needs it.
    let mut times: BTreeMap<(Component, usize), f64> = users
        .iter()
        .filter(|user| user.step + 1 < window.steps)
        .map(|user| ((user.component, user.step + 1), user.unit_time))
        .collect();
    for level in 0.. {
        for ((component, step), time) in std::mem::take(&mut times) {
            let item = &window.items[component];
            // Opening stock or a lead time could meet what a successor makes ahead.
            if level == levels || item.stock > 0.0 || item.successors.iter().any(|link| link.shift > 0) {
                skips.push((component, step, time * requirements.net[component][step]));
                continue;
            }
            skips.push((component, step, time * item.demand[step]));
            item.successors.iter().for_each(|link| *times.entry((link.other, step)).or_default() += time * link.units);
        }
        if times.is_empty() {
            break;
        }
    }
    skips
}
