//! Expected values come from scipy 1.17.1, by the call in each comment.

use super::support::assert_near;
use crate::report::statistics::{holm, shifted_geometric_mean, signed_rank_test};

#[test]
fn the_signed_rank_test_matches_scipy() {
    // wilcoxon(d, method="exact")
    assert_near(signed_rank_test(&[1.8, -0.4, 2.6, 0.9, 3.1, -1.2, 0.7, 2.2, 1.5, -0.1]), 0.048828125);
    // wilcoxon(d[d != 0], method=PermutationMethod(n_resamples=inf))
    assert_near(signed_rank_test(&[1, -1, 2, 2, 0, 3, -2, 4, 4, 5, 0, 1].map(f64::from)), 0.041015625);
    // wilcoxon(d, method="asymptotic", correction=False)
    let many: Vec<f64> = (0..80).map(|index| f64::from(index * 37 % 23 - 9)).collect();
    assert_near(signed_rank_test(&many), 0.02688835357211165);
}

#[test]
fn no_differences_are_no_evidence() {
    assert_eq!([signed_rank_test(&[]), signed_rank_test(&[0.0; 9]), signed_rank_test(&[2.0, -2.0])], [1.0; 3]);
}

#[test]
fn shifted_geometric_means_match_scipy() {
    // gmean(x + shift) - shift
    assert_near(shifted_geometric_mean(&[0.2, 3.0, 60.0, 0.0, 11.5], 1.0), 4.160552695451665);
    assert_near(shifted_geometric_mean(&[0.0, 250.0, 12000.0], 100.0), 650.9617292050855);
    assert_eq!(shifted_geometric_mean(&[], 1.0), None);
}

#[test]
fn holm_scales_by_rank_and_keeps_the_order() {
    assert_eq!(holm(&[0.25, 0.0625, 0.75, 0.3125]), [0.75, 0.25, 0.75, 0.75]);
    assert_eq!(holm(&[0.75, 0.625]), [1.0, 1.0]);
}
