//! The open nodes of a search tree, least bound first.

use std::collections::BTreeMap;

pub struct OpenNodes<N> {
    /// By bound, and among equal bounds the latest first.
    nodes: BTreeMap<(u64, u64), N>,
    pushed: u64,
}

impl<N> Default for OpenNodes<N> {
    fn default() -> Self {
        Self { nodes: BTreeMap::new(), pushed: 0 }
    }
}

impl<N> OpenNodes<N> {
    pub fn push(&mut self, bound: f64, node: N) {
        // No plan costs less than 0, and the bits of such numbers sort as the numbers do.
        let bits = if bound > 0.0 { bound.to_bits() } else { 0 };
        self.pushed += 1;
        self.nodes.insert((bits, u64::MAX - self.pushed), node);
    }

    pub fn pop(&mut self) -> Option<(f64, N)> {
        self.nodes.pop_first().map(|((bits, _), node)| (f64::from_bits(bits), node))
    }

    pub fn least_bound(&self) -> Option<f64> {
        self.nodes.first_key_value().map(|((bits, _), _)| f64::from_bits(*bits))
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }
}
