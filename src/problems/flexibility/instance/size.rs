//! The size of an instance and of its models, from its items, plants, customers and periods.

use crate::input::{InputError, Node};
use crate::planning::size::{MOST_VARIABLES, ModelSize, ModelSizes, Size, product};

pub const MOST_PERIODS: usize = 1000;
/// Of shipments, and of the instance's own numbers: far beyond what any method solves, and still in memory.
const MOST_CELLS: f64 = 2e7;

pub fn of([items, plants, customers, periods]: [usize; 4]) -> Size {
    let setups = product([items, plants, periods]);
    // A setup serves this many periods, on average.
    let ahead = (periods + 1) as f64 / 2.0;
    let (compact, printed) = (setups * (2.0 * customers as f64 + ahead), setups * customers as f64 * ahead);
    let model = |methods, variables, most| ModelSize {
        methods,
        variables,
        most,
        mend: "merge customers or shorten the horizon",
    };
    Size {
        values: 5.0 * setups + product([items, customers, periods + plants]),
        models: ModelSizes(vec![
            // It finds plans and bounds first, and builds the compact model only if time is left.
            model(&["default"], compact, 5.0 * MOST_VARIABLES),
            model(&["compact"], compact, MOST_VARIABLES),
            model(&["printed"], printed, MOST_VARIABLES),
        ]),
    }
}

pub fn admit(
    dimensions @ [items, plants, customers, periods]: [usize; 4],
    place: Node<'_>,
) -> Result<Size, InputError> {
    let size = of(dimensions);
    if product(dimensions).max(size.values) <= MOST_CELLS {
        return Ok(size);
    }
    Err(place.error(
        format!(
            "the instance is too large: {items} items, {plants} plants, {customers} customers and {periods} periods \
             make more than the limit of {MOST_CELLS} shipments or numbers"
        ),
        "use fewer items, merge customers or shorten the horizon",
    ))
}
