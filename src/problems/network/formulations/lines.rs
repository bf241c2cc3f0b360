//! Stock in transit: section 3.8.

use super::Builder;
use crate::problems::network::instance::{Arc, Penalty, Period, Product};
use good_lp::{Expression, constraint, variable};
use std::collections::BTreeMap;

/// One product in a line in one period, over all connections.
#[derive(Default)]
struct Movement {
    before: Expression,
    enters: Expression,
    leaves: Expression,
}

impl Builder<'_> {
    /// (22) to (25), with the balance of each stage's stock, which the source omits, and (18): the
    /// stock stays equal to the volume, so as much leaves as enters.
    pub(super) fn lines(&mut self) {
        let instance = self.instance;
        let mut movements = BTreeMap::<(Arc, Period, Product), Movement>::new();
        let mut contents = BTreeMap::<(Arc, Period), Expression>::new();
        for (position, stage) in self.stages.iter().enumerate().filter(|(_, stage)| instance.arc[stage.arc].is_line()) {
            let mut before = Expression::from(stage.fill);
            for period in instance.horizon() {
                let after = self.formulation.variable("line_stock", (position, period), variable().min(0));
                let (enters, leaves): (Expression, Expression) =
                    (stage.enters.at(period).sum(), stage.leaves.at(period).sum());
                let movement = movements.entry((stage.arc, period, stage.product)).or_default();
                movement.before += before.clone();
                movement.enters += enters.clone();
                movement.leaves += leaves.clone();
                *contents.entry((stage.arc, period)).or_default() += after;
                self.formulation.add(
                    "line_balance",
                    (position, period),
                    constraint!(before + enters == leaves + after),
                );
                before = after.into();
            }
        }
        for (key @ (arc, _), content) in contents {
            self.formulation.add("line_volume", key, constraint!(content == instance.arc[arc].volume));
        }
        movements.into_iter().for_each(|(key, movement)| self.split(key, movement));
    }

    /// (19) to (21): the four fates of a product in a line. What passes straight through fixes the
    /// other three, and only the limits on the side that its cost pushes it to can bind.
    fn split(&mut self, key: (Arc, Period, Product), Movement { before, enters, leaves }: Movement) {
        let penalties = &self.instance.penalties;
        let through = self.formulation.variable("line_through", key, variable().min(0));
        let (deliver, retain) = (leaves.clone() - through, enters.clone() - through);
        let stay = before - deliver.clone();
        self.line_cost += penalties[Penalty::LineEntry] * enters
            + penalties[Penalty::LineExit] * leaves
            + penalties[Penalty::LineThrough] * through
            + penalties[Penalty::LineDeliver] * deliver.clone()
            + penalties[Penalty::LineRetain] * retain.clone()
            + penalties[Penalty::LineStay] * stay.clone();
        let overtaking = penalties[Penalty::LineThrough] + penalties[Penalty::LineStay];
        if overtaking >= penalties[Penalty::LineDeliver] + penalties[Penalty::LineRetain] {
            self.formulation.add("line_stay", key, constraint!(stay >= 0));
        } else {
            self.formulation.add("line_deliver", key, constraint!(deliver >= 0));
            self.formulation.add("line_retain", key, constraint!(retain >= 0));
        }
    }
}
