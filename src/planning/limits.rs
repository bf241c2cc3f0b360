//! When a run stops.

use serde::{Deserialize, Serialize};

/// The checker's cost and a solver's objective differ by rounding; a gap this much over the asked
/// one still counts as closed.
const GAP_SLACK: f64 = 1e-7;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub seconds: f64,
    pub gap: f64,
    pub nodes: Option<u64>,
    pub memory_mib: Option<u64>,
    pub settle: Option<Settle>,
}

/// After `seconds`, accept `gap`: only runs with a wide gap use the whole time limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settle {
    pub seconds: f64,
    pub gap: f64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { seconds: 60.0, gap: 1e-6, nodes: None, memory_mib: None, settle: None }
    }
}

impl Limits {
    pub fn closes(&self, gap: f64) -> bool {
        gap <= self.gap + GAP_SLACK
    }
}

/// |objective - bound| / |objective|, which has no value for an objective of 0 and another bound.
pub fn relative_gap(objective: f64, bound: f64) -> Option<f64> {
    let distance = (objective - bound).abs();
    if distance <= 1e-6 * objective.abs().min(1.0) {
        Some(0.0)
    } else {
        Some(distance / objective.abs()).filter(|gap| gap.is_finite())
    }
}
