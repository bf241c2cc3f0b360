//! A model whose solutions stand for plans.

use crate::mip::Model;

/// From a value for each column to what they stand for.
pub type Decode<'a, T> = Box<dyn Fn(&[f64]) -> T + 'a>;

pub struct Decodable<'a, T> {
    pub model: Model,
    pub decode: Decode<'a, T>,
}

impl<'a, T> Decodable<'a, T> {
    pub fn new(model: Model, decode: impl Fn(&[f64]) -> T + 'a) -> Self {
        Self { model, decode: Box::new(decode) }
    }
}
