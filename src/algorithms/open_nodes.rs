//! The open nodes of a search tree, least bound first.

use std::collections::BTreeMap;

pub struct OpenNodes<N> {
    /// By bound, and among equal bounds the latest first.
    nodes: BTreeMap<(i64, u64), N>,
    pushed: u64,
}

/// Turns the bits of a number into an integer that sorts as the numbers do, and back.
fn in_order(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl<N> Default for OpenNodes<N> {
    fn default() -> Self {
        Self { nodes: BTreeMap::new(), pushed: 0 }
    }
}

impl<N> OpenNodes<N> {
    pub fn push(&mut self, bound: f64, node: N) {
        self.pushed += 1;
        self.nodes.insert((in_order(bound.to_bits() as i64), u64::MAX - self.pushed), node);
    }

    pub fn pop(&mut self) -> Option<(f64, N)> {
        self.nodes.pop_first().map(|((bits, _), node)| (f64::from_bits(in_order(bits) as u64), node))
    }

    pub fn least_bound(&self) -> Option<f64> {
        self.nodes.first_key_value().map(|((bits, _), _)| f64::from_bits(in_order(*bits) as u64))
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }
}
