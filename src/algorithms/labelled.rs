//! An exact model whose integer decisions say what they are about, so that a search can tell which belong together.

use crate::mip::Model;
use crate::planning::{Decode, Problem};
use std::rc::Rc;

#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub column: usize,
    /// None for a decision that serves all items, such as a count of vehicles.
    pub item: Option<usize>,
    pub resource: usize,
    pub period: usize,
}

pub struct Labelled<'m, P: Problem> {
    pub model: Model,
    pub decisions: Vec<Decision>,
    /// For each item, those whose decisions bear most on its own. Empty where all are alike in that.
    pub related: Vec<Vec<usize>>,
    /// A value for each column, of which only the integers' need be right.
    pub encode: Encode<'m, P>,
    pub decode: Decode<'m, P::Plan>,
}

pub type Encode<'m, P> = Box<dyn Fn(&<P as Problem>::Plan) -> Vec<f64> + 'm>;

impl<'m, P: Problem> Labelled<'m, P> {
    /// `variables` is whatever `encode` and `decode` need to know of the model.
    pub fn new<V: 'm>(
        model: Model,
        decisions: Vec<Decision>,
        variables: V,
        encode: impl Fn(&V, &P::Plan) -> Vec<f64> + 'm,
        decode: impl Fn(&V, &[f64]) -> P::Plan + 'm,
    ) -> Self {
        let for_encode = Rc::new(variables);
        let for_decode = Rc::clone(&for_encode);
        let encode = Box::new(move |plan: &P::Plan| encode(&for_encode, plan));
        let decode = Box::new(move |values: &[f64]| decode(&for_decode, values));
        Self { model, decisions, related: Vec::new(), encode, decode }
    }

    /// How many items, resources and periods the decisions span.
    pub fn shape(&self) -> [usize; 3] {
        let count = |label: fn(&Decision) -> usize| self.decisions.iter().map(label).max().map_or(0, |last| last + 1);
        [count(|own| own.item.unwrap_or(0)), count(|own| own.resource), count(|own| own.period)]
    }

    pub fn related_to(&self, item: usize) -> &[usize] {
        self.related.get(item).map_or(&[], Vec::as_slice)
    }
}
