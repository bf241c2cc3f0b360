//! The values of a method's options.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// A checked value for each option that the method declares.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options(pub IndexMap<String, String>);

impl Options {
    pub fn word(&self, name: &str) -> &str {
        self.0.get(name).expect("the method declares this option")
    }

    pub fn whole(&self, name: &str) -> usize {
        self.word(name).parse().expect("the method declares this option as a whole number")
    }
}
