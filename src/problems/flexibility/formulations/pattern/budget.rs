//! The link budget in the pattern model: the plants' link sets are counted like their setups, and
//! each period's patterns must fit on them.

use super::Pool;
use super::sets::{ItemSet, SetCounts};
use crate::mip::Formulation;
use good_lp::{Expression, Variable, constraint, variable};

pub fn add_link_sets(
    formulation: &mut Formulation,
    pool: &Pool,
    most_links: usize,
    patterns: &[&SetCounts],
) -> SetCounts {
    let links = SetCounts::add(formulation, pool.horizon, pool.items, pool.plants);
    let bought: Expression = pool.items().flat_map(|item| links.having(item)).sum();
    formulation.add("link_budget", (), bought.leq(most_links as f64));
    for (period, patterns) in patterns.iter().enumerate() {
        let on_crowded = fit_on_crowded(formulation, pool, period, patterns, &links);
        fit_on_small(formulation, pool, period, patterns, &links, &on_crowded);
    }
    links
}

/// How many of each small pattern run on the plants with three links or more.
fn fit_on_crowded(
    formulation: &mut Formulation,
    pool: &Pool,
    period: usize,
    patterns: &SetCounts,
    links: &SetCounts,
) -> Vec<Variable> {
    let placed: Vec<Variable> = (0..patterns.small.len())
        .map(|index| formulation.variable("on_crowded", (period, index), variable().min(0)))
        .collect();
    formulation.add(
        "crowded_links",
        period,
        constraint!(placed.iter().sum::<Expression>() + patterns.crowded <= links.crowded),
    );
    for item in pool.items() {
        let with_item: Expression =
            ItemSet::small(pool.items).zip(&placed).filter(|(set, _)| set.contains(item)).map(|(_, count)| count).sum();
        formulation.add(
            "crowded_link",
            (period, item),
            constraint!(with_item + patterns.in_crowded[item] <= links.in_crowded[item]),
        );
    }
    placed
}

/// A plant with two links runs both items or either; one with one link runs that item.
fn fit_on_small(
    formulation: &mut Formulation,
    pool: &Pool,
    period: usize,
    patterns: &SetCounts,
    links: &SetCounts,
    on_crowded: &[Variable],
) {
    let mut alone_on_pairs = vec![Expression::default(); pool.items];
    for (index, (pair, running)) in patterns.small.iter().enumerate().skip(pool.items) {
        let mut used = *running - on_crowded[index];
        formulation.add("pair_runs", (period, index), used.clone().geq(0));
        for item in pair.items() {
            let alone = formulation.variable("alone_on_pair", (period, index, item), variable().min(0));
            alone_on_pairs[item.0] += alone;
            used += alone;
        }
        formulation.add("pair_links", (period, index), used.leq(links.small[index].1));
    }
    for (item, elsewhere) in alone_on_pairs.into_iter().enumerate() {
        formulation.add(
            "single_links",
            (period, item),
            constraint!(patterns.small[item].1 <= elsewhere + links.small[item].1 + on_crowded[item]),
        );
    }
}
