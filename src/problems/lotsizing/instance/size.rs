//! The size of an instance and of its reformulations, from its items, plants, sites and periods.

use super::Kind;
use crate::planning::size::{ModelSize, ModelSizes, Size, product};

/// About 2 GiB in the solver.
const LARGEST_REFORMULATION: f64 = 2e6;

/// About how many variables a reformulation has. It grows with the square of the horizon.
pub fn reformulation(kind: Kind, shape @ [.., periods]: [usize; 4]) -> usize {
    let forward = shape.iter().product::<usize>() * (periods + 1) / 2;
    forward * if matches!(kind, Kind::ProductionTransport | Kind::MachineFlexibility) { 2 } else { 1 }
}

pub fn of(kind: Kind, shape @ [items, plants, sites, periods]: [usize; 4]) -> Size {
    let reformulated = ModelSize {
        methods: &["shortest_path", "facility_location"],
        variables: reformulation(kind, shape) as f64,
        most: LARGEST_REFORMULATION,
        mend: "use the method `default` or `printed`",
    };
    Size {
        values: product(shape) + product([items, 4 * plants + 2 * sites, periods]),
        models: ModelSizes(vec![reformulated]),
    }
}
