//! Turns a choice of setups into the best plan that has them.

use super::switched::Switched;
use crate::algorithms::labelled::Labelled;
use crate::planning::{Problem, Search};
use std::cell::RefCell;

/// Several steps share one.
pub struct Completion<'l, 'm, P: Problem> {
    labelled: &'l Labelled<'m, P>,
    programme: Option<RefCell<Switched>>,
}

impl<'l, 'm, P: Problem> Completion<'l, 'm, P> {
    pub fn new(labelled: &'l Labelled<'m, P>) -> Self {
        Self { labelled, programme: Switched::new(labelled).map(RefCell::new) }
    }

    /// Offers that plan, if there is one.
    pub fn offer(&self, search: &mut Search<'_, P>, decisions: &[bool]) {
        let Some(mut programme) = self.programme.as_ref().map(RefCell::borrow_mut) else { return };
        programme.set_all(decisions);
        let is_solved = programme.solve_afresh(search);
        if is_solved && programme.fits() {
            // Rounding errors may spoil a solution, which the checker then refuses.
            let _ = search.offer((self.labelled.decode)(&programme.values()));
        }
    }
}
