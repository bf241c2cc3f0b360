//! Each search alone on a toy problem, against the solver's optimum.

mod toy;

use super::branching::{Branching, Leaves};
use super::labelled::Labelled;
use super::neighbourhoods::Neighbourhoods;
use super::periods::Periods;
use super::portfolio::{Portfolio, Turn, Whole};
use super::setup_search::{Completion, SetupSearch};
use super::volume::Fixings;
use crate::mip::{SolveOptions, Solver, Termination};
use crate::planning::testing::{assert_close, with_search};
use crate::planning::{MethodError, Problem, Search};
pub use toy::Toy;

/// Period decomposition's bound with the slots priced, and with them as knapsacks. No plan caps either.
pub fn climb_both<P: Problem>(instance: &P::Instance, mut periods: Periods) -> (f64, f64) {
    with_search::<P, _>(instance, |search| {
        let mut priced = periods.first_ascent();
        priced.root(search, &mut periods);
        let mut tight = periods.tighten(&priced);
        tight.root(search, &mut periods);
        (priced.bound, tight.bound)
    })
}

/// Lets `improve` work from the plan with every setup, and holds what it finds against the optimum.
fn reaches_the_optimum(improve: impl for<'a> Fn(&mut Search<'a, Toy>, &Labelled<'a, Toy>)) {
    for toy in (0..4).map(Toy::new) {
        with_search::<Toy, _>(&toy, |search| {
            let (labelled, optimum) = (search.instance.labelled(), toy.optimum());
            Completion::new(&labelled).offer(search, &vec![true; labelled.decisions.len()]);
            assert!(search.objective().unwrap() > 1.1 * optimum);
            improve(search, &labelled);
            assert_close(search.objective().unwrap(), optimum);
        });
    }
}

#[test]
fn annealing_over_setups_finds_the_optimum() {
    reaches_the_optimum(|search, labelled| {
        let mut annealing = SetupSearch::new(search);
        (0..7).for_each(|_| _ = annealing.advance(search, labelled, &[]).unwrap());
    });
}

#[test]
fn neighbourhoods_grow_until_they_hold_the_optimum() {
    reaches_the_optimum(|search, labelled| {
        let mut neighbourhoods = Neighbourhoods::new(search, labelled);
        assert!((0..200).any(|_| neighbourhoods.advance(search, &[]).unwrap() == Turn::Exhausted));
    });
}

impl Leaves<Toy> for Completion<'_, '_, Toy> {
    fn round(&mut self, search: &mut Search<'_, Toy>, decisions: &[bool]) -> Result<(), MethodError> {
        self.offer(search, decisions);
        Ok(())
    }

    fn settle(&mut self, search: &mut Search<'_, Toy>, fixings: &Fixings) -> Result<f64, MethodError> {
        let mut model = search.instance.model.clone();
        (0..).zip(fixings).for_each(|(setup, fixed)| fixed.iter().for_each(|made| model.fix(setup, f64::from(*made))));
        let outcome = search.solve_restricted(&model, &SolveOptions::default(), <[f64]>::to_vec)?;
        Ok(if outcome.termination == Termination::Infeasible { f64::INFINITY } else { outcome.bound.unwrap() })
    }
}

#[test]
fn branching_on_a_lagrangian_bound_proves_the_optimum() {
    reaches_the_optimum(|search, labelled| {
        let mut periods = search.instance.periods();
        let mut root = periods.first_ascent();
        root.root(search, &mut periods);
        let mut tree = Branching::new(search, periods, root, vec![1.0; labelled.decisions.len()]);
        while !search.finished() && tree.advance(search, &mut Completion::new(labelled)).unwrap() == Turn::Again {}
        assert_close(search.bound().unwrap(), search.objective().unwrap());
    });
}

fn run_portfolio<'a>(search: &mut Search<'a, Toy>) -> (Vec<f64>, f64) {
    let (labelled, mut annealing) = (search.instance.labelled(), SetupSearch::new(search));
    let build = |search: &mut Search<'a, Toy>| Ok(search.instance.labelled());
    let mut portfolio = Portfolio::new();
    portfolio.plans("annealing", 0.0, |search| annealing.advance(search, &labelled, &[]));
    portfolio.run(search, Some(Whole { first_turn: 0.01, lean_above_gap: 0.0, build: &build })).unwrap();
    assert_close(search.bound().unwrap(), search.instance.optimum());
    (search.plan().unwrap().clone(), search.work())
}

#[test]
fn a_portfolio_that_ends_before_its_limit_repeats_exactly() {
    let toy = Toy::new(7);
    assert_eq!(with_search(&toy, run_portfolio), with_search(&toy, run_portfolio));
}

#[test]
fn a_tree_lags_by_the_part_of_its_gap_that_another_bound_closes() {
    let toy = Toy::new(1);
    with_search::<Toy, _>(&toy, |search| {
        let (labelled, mut periods) = (toy.labelled(), toy.periods());
        Completion::new(&labelled).offer(search, &vec![true; labelled.decisions.len()]);
        let root = periods.first_ascent();
        let (own, cost) = (root.bound, search.objective().unwrap());
        let tree = Branching::new(search, periods, root, vec![1.0; labelled.decisions.len()]);
        search.prove(own);
        assert_eq!(tree.lag(search), 0.0);
        search.prove(own + 0.25 * (cost - own));
        assert_close(tree.lag(search), 0.25);
    });
}

/// How many turns a step without gains has before the solver has proven the optimum.
fn turns_beside_a_spent_tree<'a>(search: &mut Search<'a, Toy>, solver: Solver) -> usize {
    search.solver = solver;
    let (build, mut turns) = (|search: &mut Search<'a, Toy>| Ok(search.instance.labelled()), 0);
    let mut portfolio = Portfolio::new();
    portfolio.tree("tree", |_| Ok(Turn::Exhausted));
    portfolio.plans("idle", 0.0, |search| {
        turns += 1;
        search.spend(0.01);
        Ok(Turn::Again)
    });
    portfolio.run(search, Some(Whole { first_turn: 0.01, lean_above_gap: 0.0, build: &build })).unwrap();
    assert_close(search.bound().unwrap(), search.instance.optimum());
    turns
}

#[test]
fn every_solver_takes_over_from_a_tree_that_gives_up() {
    for solver in Solver::available() {
        let turns = with_search(&Toy::new(7), |search| turns_beside_a_spent_tree(search, solver));
        assert!(turns < 100, "{turns} idle turns");
    }
}
