//! What a plan can save on transport against the assignment of `transport`, as terms of a relaxation.
//!
//! Each credit is the least of a few linear bounds on a saving. The relaxation wants credit, so a
//! variable below all of them takes that value.

use super::pattern::Pool;
use crate::mip::Formulation;
use crate::problems::flexibility::instance::{Item, Period};
use crate::support::grid::Grid;
use good_lp::{Expression, constraint, variable};

/// For one item's demand of one period.
#[derive(Clone, Copy, Debug)]
pub struct ItemCredit {
    /// For each unit of opening stock,
    pub stock: f64,
    /// up to this in a period with a setup,
    pub most_with_setup: f64,
    /// and this in one without.
    pub without_setup: f64,
    /// For each setup after the first; a period without a setup counts as -1.
    pub extra_setup: f64,
}

/// For putting two items with one setup each on one plant.
#[derive(Clone, Copy, Debug, Default)]
pub struct SharingCredit {
    /// For each unit of time in stock or overtime, which must make up the plant's overload.
    pub time: f64,
    /// For each item beyond a plant's first.
    pub most: f64,
}

pub struct Credits {
    /// Absent for a demand that pays only the floor.
    pub items: Grid<(Item, Period), Option<ItemCredit>>,
    pub sharing: Grid<Period, SharingCredit>,
}

/// An item of a pool in one period, in a relaxation's variables.
pub struct ItemState {
    pub opening_stock: Expression,
    pub setups: Expression,
    /// At least 1 if it has no setup.
    pub skipped: Expression,
}

impl Credits {
    /// With no credits, the floor alone is the bound.
    pub fn none(pool: &Pool) -> Self {
        Self { items: pool.demand.map(|_| None), sharing: pool.capacity.map(|_| SharingCredit::default()) }
    }

    /// The credits of one period. `crowding` counts the items beyond each plant's first, if the
    /// relaxation knows them.
    pub fn earned(
        &self,
        formulation: &mut Formulation,
        pool: &Pool,
        period: Period,
        state: impl Fn(Item) -> ItemState,
        overtime: Expression,
        crowding: Option<Expression>,
    ) -> Expression {
        let (mut earned, mut relief) = (Expression::default(), overtime);
        for (item, credit) in pool.items().filter_map(|item| Some((item, self.items[(pool.origin[item], period)]?))) {
            let (place, ItemState { opening_stock, setups, skipped }) = ((item, period), state(item));
            let for_stock = formulation.variable("stock_credit", place, variable().min(0));
            let topped_up = |amount: f64| (credit.without_setup - amount).max(0.0) * skipped.clone();
            let most = credit.most_with_setup + topped_up(credit.most_with_setup);
            relief.add_mul(pool.unit_time[place], &opening_stock);
            formulation.add(
                "credit_needs_stock",
                place,
                constraint!(for_stock <= credit.stock * opening_stock + topped_up(credit.stock * pool.demand[place])),
            );
            formulation.add("most_stock_credit", place, most.geq(for_stock));
            earned += for_stock + credit.extra_setup * (setups - 1);
        }
        let sharing = self.sharing[period];
        if sharing.most > 0.0 {
            let for_sharing = formulation.variable("sharing_credit", period, variable().min(0));
            formulation.add("credit_needs_relief", period, constraint!(for_sharing <= sharing.time * relief));
            if let Some(crowding) = crowding {
                formulation.add("credit_needs_sharing", period, constraint!(for_sharing <= sharing.most * crowding));
            }
            earned += for_sharing;
        }
        earned
    }
}
