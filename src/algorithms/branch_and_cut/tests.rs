use super::*;
use crate::algorithms::tests::Toy;
use crate::mip::{SolveOptions, Solver};
use crate::planning::testing::{assert_bound, with_search};
use crate::support::random::Random;

/// Every column is a whole number, and there are no cuts.
struct Columns;

impl Cuts for Columns {
    fn separate(&mut self, _: &[f64], _: f64, _: bool) -> Vec<Row> {
        Vec::new()
    }

    fn fractional_sums(&self, values: &[f64]) -> Vec<Sum> {
        let sums = values[..values.len() - 1].iter().enumerate().map(|(family, value)| Sum {
            family,
            range: (0, 1),
            value: *value,
        });
        sums.filter(|sum| (sum.value - sum.value.round()).abs() > FRACTIONAL).collect()
    }

    fn terms(&self, sum: &Sum) -> Terms {
        vec![(sum.family, 1.0)]
    }

    fn take_work(&mut self) -> f64 {
        0.0
    }
}

/// All columns at 1 are a solution.
fn random_model(random: &mut Random) -> Model {
    let name = || Name::indexed("any", &[]);
    let column = |_| Column { name: name(), lower: 0.0, upper: 3.0, cost: random.uniform(-3.0, 5.0), integer: true };
    let columns = (0..14).map(column).collect();
    let row = |place: usize| {
        let columns: Vec<usize> = (0..14).filter(|_| random.chance(0.4)).collect();
        let terms: Vec<_> = columns.into_iter().map(|column| (column, random.whole(0, 8) - 3.0)).collect();
        let at_ones: f64 = terms.iter().map(|(_, entry)| entry).sum();
        let (lower, upper) = if place == 0 { (at_ones, at_ones) } else { (f64::NEG_INFINITY, at_ones + 1.5) };
        Row { name: name(), lower, upper, terms }
    };
    Model { columns, rows: (0..12).map(row).collect(), offset: 7.0, ..Model::default() }
}

#[test]
fn the_tree_reaches_the_solvers_optimum_and_no_bound_on_the_way_passes_it() {
    let (mut random, mut nodes) = (Random::new(1, "branch-and-cut"), 0);
    for _ in 0..40 {
        let mut model = random_model(&mut random);
        let optimum = Solver::Highs.solve(&model, &SolveOptions::default()).unwrap().objective.unwrap();
        let waiting = model.rows.split_off(6);
        let model = Scaled::new(model, waiting, 20.0);
        let (mut tree, mut best) = (Tree::new(&model), f64::INFINITY);
        with_search::<Toy, _>(&Toy::new(0), |search| {
            while !tree.is_exhausted() {
                best = tree.advance(search, &mut Columns, best).map_or(best, |(cost, _)| best.min(cost));
                assert_bound(tree.bound(), optimum);
            }
        });
        assert!(
            (best - optimum).abs() < 2e-3 && tree.bound() > optimum - 2e-3,
            "{best} and {} for {optimum}",
            tree.bound()
        );
        nodes += tree.nodes;
    }
    assert!(nodes > 400, "only {nodes} nodes");
}
