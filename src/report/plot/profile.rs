//! A comparison's performance profile.

use super::{Panel, Plot, Series, Shape};
use crate::report::Sheet;
use crate::report::compare::{Comparison, SHORTEST_TIME};

/// Has no panel if no contender solved anything.
pub fn performance_profile(comparison: &Comparison<'_>) -> Plot {
    let profiles: Vec<Vec<(f64, f64)>> =
        (0..comparison.contenders.len()).map(|index| comparison.profile(index)).collect();
    let named = || comparison.contenders.iter().zip(&profiles);
    // The lines run on a little, so that the last step shows.
    let end = 1.25 * profiles.iter().flatten().map(|(ratio, _)| *ratio).fold(1.6, f64::max);
    let series = named().enumerate().map(|(colour, (name, steps))| {
        let last = steps.last().map(|(_, share)| (end, *share));
        let points = steps.iter().copied().chain(last).map(|(ratio, share)| (ratio, 100.0 * share)).collect();
        Series { name: name.clone(), colour, points, ..Series::default() }
    });
    let panel = Panel {
        shape: Shape::Steps,
        x_label: "time, as a multiple of the fastest".to_owned(),
        value_label: "cases solved (%)".to_owned(),
        log_x: true,
        reach: vec![0.0, 100.0],
        series: series.collect(),
        ..Panel::default()
    };
    let lines = named().flat_map(|(name, steps)| {
        steps.iter().map(|(ratio, share)| [name.as_str().into(), (*ratio).into(), (*share).into()])
    });
    Plot {
        // No declared plot's id can hold a slash.
        id: format!("profiles/{}", comparison.id),
        title: "Performance profile".to_owned(),
        notes: vec![format!(
            "Dolan and Moré's performance profile: higher is better. The left end is how often each was fastest, and \
             the right end how much it solved. Times below {SHORTEST_TIME} s count as equal."
        )],
        panels: profiles.iter().flatten().any(|(_, share)| *share > 0.0).then_some(panel).into_iter().collect(),
        data: Sheet::from_lines(["contender", "time_ratio", "share_solved"], lines),
    }
}
