//! For any instance: period decomposition gives the bound and proposes links, annealing finds their setups, and the
//! solver searches the exact model meanwhile.

use super::anneal::Annealer;
use super::construct::price;
use super::links::{BestLinks, FreshLinks};
use super::relaxation::periods;
use super::{Search, best_plan};
use crate::algorithms::neighbourhoods::Neighbourhoods;
use crate::algorithms::portfolio::{Portfolio, Turn, Whole};
use crate::algorithms::sharing::turn_seconds;
use crate::planning::MethodError;
use crate::problems::flexibility::formulations::compact::Compact;
use std::cell::LazyCell;
use std::time::Instant;

/// The solver's work before its first bound, for each shipment of the exact model.
const WORK_A_SHIPMENT: f64 = 1.5e-4;

pub fn solve<'a>(search: &mut Search<'a>) -> Result<(), MethodError> {
    let instance = search.instance;
    let mut periods = periods(instance);
    let mut root = periods.first_ascent();
    search.within(turn_seconds(search), |search| root.root(search, &mut periods));
    let mut fresh = FreshLinks::new(search, periods.clone(), root.clone());
    let (mut ascent, mut best) = (periods.tighten(&root), BestLinks::new(search, &root));
    let exact = LazyCell::new(|| Compact::labelled(instance));
    let build = |search: &mut Search<'a>| {
        let (began, whole) = (Instant::now(), Compact::labelled(instance));
        search.record_model(&whole.model, began);
        Ok(whole)
    };
    let first_turn = WORK_A_SHIPMENT * (instance.demand.values().len() * instance.plants.len()) as f64;
    let (mut neighbourhoods, mut annealer) = (None, None);

    let mut portfolio = Portfolio::new();
    portfolio.restarts("new links", |search| fresh.advance(search));
    portfolio.plans("annealing of setups", 0.02, |search| best.advance(search));
    portfolio.plans("annealing of links and setups", first_turn / 20.0, |search| {
        let annealer = annealer.get_or_insert_with(|| Annealer::new(search, best_plan(search), true));
        annealer.state.best.clone_from(&best_plan(search).setups);
        if annealer.round(search)? {
            price(search, &annealer.state.best)?;
        }
        Ok(Turn::Again)
    });
    portfolio.plans("neighbourhoods", first_turn / 2.0, |search| {
        neighbourhoods.get_or_insert_with(|| Neighbourhoods::new(search, &*exact)).advance(search, &[])
    });
    portfolio.bounds("period decomposition", 0.01, |search| Ok(ascent.advance(search, &mut periods)));
    portfolio.run(search, Some(Whole { first_turn, lean_above_gap: 0.0, build: &build }))
}
