//! The files of `experiments/`, embedded so that the binary works from any folder.

/// Name and text.
#[rustfmt::skip]
pub static BUILT_IN: &[(&str, &str)] = &[
    ("flexibility", include_str!("../../experiments/flexibility.yaml")),
    ("solvers", include_str!("../../experiments/solvers.yaml")),
    ("multistage", include_str!("../../experiments/multistage.yaml")),
    ("distribution", include_str!("../../experiments/distribution.yaml")),
    ("lotsizing", include_str!("../../experiments/lotsizing.yaml")),
    ("network", include_str!("../../experiments/network.yaml")),
    ("freight", include_str!("../../experiments/freight.yaml")),
];

/// The name that an experiment's `spread` gives, and the text.
pub(super) static SPREADS: &[(&str, &str)] = &[
    ("spread/flexibility.yaml", include_str!("../../experiments/spread/flexibility.yaml")),
    ("spread/multistage.yaml", include_str!("../../experiments/spread/multistage.yaml")),
];
