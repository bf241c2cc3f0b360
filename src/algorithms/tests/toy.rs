//! Four items that share one machine for six periods, as a problem whose instance is its own model.

use crate::algorithms::knapsack::Capacity;
use crate::algorithms::labelled::{Decision, Labelled};
use crate::algorithms::periods::{Demand, Lot, Periods};
use crate::input::{Fields, InputError, Node};
use crate::mip::{Formulation, Model, column};
use crate::planning::testing::optimum_of;
use crate::planning::{Generated, PlanTable, Problem, Recipe, Rescaled, Size, Verdict};
use crate::support::grid::Grid;
use crate::support::random::Random;
use good_lp::{Expression, Variable, constraint, variable};
use serde_json::Value;

const SHAPE: [usize; 2] = [4, 6];
const SETUP_COST: f64 = 90.0;
const SETUP_TIME: f64 = 4.0;
const CAPACITY: f64 = 150.0;

/// Its plans are the model's solutions, whose first columns are the setups.
pub struct Toy {
    demand: Grid<(usize, usize), f64>,
    pub model: Model,
    setups: Grid<(usize, usize), Variable>,
}

impl Toy {
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed, "toy");
        let demand = Grid::from_fn(SHAPE, |_: (usize, usize)| random.whole(15, 33));
        let mut formulation = Formulation::default();
        let setups: Grid<(usize, usize), _> = formulation.variables("setup", SHAPE, |_| variable().binary());
        let [lots, stock] =
            ["lot", "stock"].map(|name| formulation.variables::<(usize, usize)>(name, SHAPE, |_| variable().min(0)));
        let mut time = vec![Expression::default(); SHAPE[1]];
        for key @ (item, period) in demand.keys() {
            let before: Expression = period.checked_sub(1).map(|before| stock[(item, before)]).into_iter().sum();
            formulation.add("balance", key, constraint!(before + lots[key] - stock[key] == demand[key]));
            formulation.add("forcing", key, constraint!(lots[key] <= CAPACITY * setups[key]));
            formulation.charge(setups[key], SETUP_COST);
            formulation.charge(stock[key], 1.0);
            time[period] += lots[key] + SETUP_TIME * setups[key];
        }
        time.into_iter().enumerate().for_each(|(period, time)| formulation.add("capacity", period, time.leq(CAPACITY)));
        Self { demand, model: formulation.minimise(0), setups }
    }

    pub fn optimum(&self) -> f64 {
        optimum_of(&self.model).unwrap()
    }

    pub fn labelled(&self) -> Labelled<'_, Self> {
        let decision = |((item, period), setup): (_, &Variable)| Decision {
            column: column(*setup),
            item: Some(item),
            resource: 0,
            period,
        };
        let decisions = self.setups.iter().map(decision).collect();
        Labelled::new(
            self.model.clone(),
            decisions,
            (),
            |(), plan: &Vec<f64>| plan.clone(),
            |(), values| values.to_vec(),
        )
    }

    pub fn periods(&self) -> Periods {
        let slots = vec![Capacity { regular: CAPACITY, overtime_limit: 0.0, overtime_cost: 0.0 }; SHAPE[1]];
        let lot = |(_, slot)| Lot { slot, setup_cost: SETUP_COST, setup_time: SETUP_TIME, unit_time: 1.0 };
        let demands = self.demand.iter().map(|((item, due), quantity)| {
            let sources = (0..=due).map(|made| (item * SHAPE[1] + made, (due - made) as f64)).collect();
            Demand { item, quantity: *quantity, sources, fallback: f64::INFINITY }
        });
        Periods::new(slots, self.demand.keys().map(lot).collect(), None, self.demand.values().len(), demands)
    }
}

impl Problem for Toy {
    type Instance = Self;
    type Plan = Vec<f64>;

    const NAME: &'static str = "toy";
    const SUMMARY: &'static str = "for testing the algorithms, with no files";
    const SETTINGS: &'static [&'static str] = &[];

    fn check(toy: &Self, plan: &Vec<f64>) -> Verdict {
        let mut verdict = Verdict { objective: toy.model.objective(plan), ..Verdict::default() };
        verdict.require("model", toy.model.admits(plan, 1e-6), String::new);
        verdict
    }

    fn read(root: Node<'_>) -> Result<Self, InputError> {
        Ok(Self::new(root.whole(0, 1000)? as u64))
    }

    fn write(toy: &Self) -> Value {
        toy.demand.values().into()
    }

    fn generate(recipe: &Recipe<'_>) -> Result<Generated<Self>, InputError> {
        Ok(Self::new(recipe.seed).into())
    }

    fn size_to_generate(_: &Fields<'_>) -> Result<Size, InputError> {
        Ok(Size::default())
    }

    fn read_plan(_: &Self, root: Node<'_>) -> Result<Vec<f64>, InputError> {
        root.list()?.into_iter().map(Node::number).collect()
    }

    fn write_plan(_: &Self, plan: &Vec<f64>) -> Value {
        plan.clone().into()
    }

    fn rescaled(_: &Self) -> Option<Rescaled<Self>> {
        None
    }

    fn plan_tables(_: &Self, _: &Vec<f64>) -> Vec<PlanTable> {
        Vec::new()
    }
}
