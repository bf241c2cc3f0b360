//! How far apart redrawing the instances can put a cell and its published value.

use super::scatter::Scatter;
use crate::experiment::CellSpread;
use crate::report::aggregate::standard_deviation;
use crate::report::statistics::student_quantile;

/// Higher than that of the claims, since a source has hundreds of cells and some would differ by chance alone.
pub const COVERAGE: f64 = 0.99;
/// With two or three draws Student's quantile would excuse any difference.
const MOST_DEVIATIONS: f64 = 6.0;

/// What a cell's allowance was worked out from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    /// The instances are given, so nothing is redrawn.
    Given,
    /// There is one draw, and nothing to tell how others would vary.
    OneDraw,
    Draws,
    Seeds,
}

pub(super) struct Evidence<'a> {
    pub own: &'a Scatter,
    pub spread: Option<CellSpread>,
    /// The published replications.
    pub published: &'a [f64],
    /// Behind each of those.
    pub published_draws: usize,
}

/// An estimate, and its degrees of freedom.
#[derive(Clone, Copy, Default)]
struct Variance {
    size: f64,
    freedom: f64,
}

impl Evidence<'_> {
    pub fn basis(&self) -> Basis {
        match (self.own.draws, self.spread) {
            (0, _) => Basis::Given,
            (_, Some(_)) => Basis::Seeds,
            _ if self.of_one_draw().is_some() => Basis::Draws,
            _ => Basis::OneDraw,
        }
    }

    /// Half the width of Student's interval for the difference between two campaigns on the same generator.
    pub fn margin(&self) -> f64 {
        let of_one_draw = self.of_one_draw().unwrap_or_default();
        let (our_draws, their_draws) = (self.own.draws.max(1), self.published.len() * self.published_draws);
        let from_draws =
            Variance { size: of_one_draw.size * (1.0 / our_draws as f64 + 1.0 / their_draws as f64), ..of_one_draw };
        // What all the draws of a seed share does not average out, and each side has its own.
        let from_seeds = self.spread.map_or_else(Variance::default, |spread| {
            let explained = spread.between_draws.map_or(of_one_draw.size, |deviation| deviation.powi(2));
            let shared = (spread.between_seeds.powi(2) - explained / spread.draws as f64).max(0.0);
            Variance { size: 2.0 * shared, freedom: (spread.seeds - 1) as f64 }
        });
        let total = from_draws.size + from_seeds.size;
        // Welch and Satterthwaite's degrees of freedom for a sum.
        let parts = [from_draws, from_seeds].into_iter().filter(|part| part.size > 0.0);
        let freedom = 1.0 / parts.map(|part| (part.size / total).powi(2) / part.freedom).sum::<f64>();
        if total > 0.0 {
            total.sqrt() * student_quantile(COVERAGE, freedom).map_or(MOST_DEVIATIONS, |t| t.min(MOST_DEVIATIONS))
        } else {
            0.0
        }
    }

    /// If the two sides agree they vary alike, so their estimates are pooled.
    fn of_one_draw(&self) -> Option<Variance> {
        let ours = self.own.variance().map(|size| (size, self.own.draws - 1));
        let theirs = standard_deviation(self.published)
            .map(|deviation| (deviation.powi(2) * self.published_draws as f64, self.published.len() - 1));
        // A spread is often measured with short limits, so a campaign with more draws trusts its own.
        let measured = self.spread.filter(|spread| self.own.draws <= spread.draws);
        let measured =
            measured.and_then(|spread| Some((spread.between_draws?.powi(2), spread.seeds * (spread.draws - 1))));
        let estimates = || [ours, theirs, measured].into_iter().flatten();
        let freedom = estimates().map(|(_, freedom)| freedom as f64).sum::<f64>();
        let size = estimates().map(|(size, freedom)| size * freedom as f64).sum::<f64>() / freedom;
        (freedom > 0.0).then_some(Variance { size, freedom })
    }
}
