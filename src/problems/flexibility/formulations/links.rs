//! The link variables and their budget, which every plant-indexed model has.

use crate::mip::Formulation;
use crate::problems::flexibility::instance::{Instance, Item, Plant};
use crate::support::grid::Grid;
use good_lp::{Expression, Variable, variable};

/// z, fixed at 0 where the instance forbids the link, and (3.6).
pub fn add_links(formulation: &mut Formulation, instance: &Instance) -> Grid<(Item, Plant), Variable> {
    let links = formulation
        .variables("link", instance.allowed.shape(), |link| variable().binary().max(u8::from(instance.allowed[link])));
    if let Some(budget) = instance.link_budget {
        let spent: Expression = links.iter().map(|(link, bought)| instance.link_cost[link] * *bought).sum();
        formulation.add("link_budget", (), spent.leq(budget));
    }
    links
}
