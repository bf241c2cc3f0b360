//! Draws what moves between places over the whole horizon, from sources on the left to sinks on the right.

use super::charts::left_out;
use super::grid::position;
use crate::planning::PlanTable;
use crate::report::format::{escape_markup as escape, grouped};
use indexmap::IndexMap;
use std::collections::VecDeque;

/// More cannot be told apart.
const MOST_ARROWS: usize = 60;
/// Of a place's box, and from one box to the next, in pixels.
const BOX: (f64, f64) = (124.0, 30.0);
const PITCH: (f64, f64) = (270.0, 64.0);
const LONGEST_NAME: usize = 16;

type Arrows = IndexMap<(String, String), f64>;

pub fn diagram(table: &PlanTable, value: &str) -> Option<String> {
    let note = format!("<p class=\"note\">An arrow is the sum of {value} in the table {}.</p>\n", table.name);
    let (from, to, value) = (position(table, "from")?, position(table, "to")?, position(table, value)?);
    let mut arrows = Arrows::new();
    for row in &table.rows {
        *arrows.entry((row[from].to_string(), row[to].to_string())).or_default() += row[value].number().unwrap_or(0.0);
    }
    arrows.retain(|_, amount| *amount > 0.0);
    arrows.sort_by(|_, one, _, other| other.total_cmp(one));
    let (largest, cut) = (*arrows.first()?.1, arrows.len().saturating_sub(MOST_ARROWS));
    arrows.truncate(MOST_ARROWS);
    let corners = arrange(&arrows);
    let (mut lines, mut texts) = (String::new(), String::new());
    for ((from, to), amount) in &arrows {
        let (path, (x, y)) = curve(corners[from.as_str()], corners[to.as_str()]);
        let (width, amount): (f64, _) = (1.5 + 11.0 * amount / largest, grouped(*amount));
        let title = format!("<title>{} → {}: {amount}</title>", escape(from), escape(to));
        lines += &format!(
            "<path class=\"arrow\" d=\"{path}\" stroke-width=\"{width:.1}\" marker-end=\"url(#head)\">{title}</path>\n"
        );
        // Numbers would cover each other in a crowd.
        if arrows.len() <= MOST_ARROWS / 4 {
            texts +=
                &format!("<text class=\"amount\" x=\"{x:.0}\" y=\"{:.0}\">{amount}</text>\n", y - width / 2.0 - 8.0);
        }
    }
    for (name, (x, y)) in &corners {
        let shown = if name.chars().count() > LONGEST_NAME {
            name.chars().take(LONGEST_NAME - 1).chain(['…']).collect()
        } else {
            (*name).to_owned()
        };
        texts += &format!(
            "<g><title>{}</title><rect x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" rx=\"5\"/><text x=\"{}\" y=\"{}\">{}</text></g>\n",
            escape(name),
            BOX.0,
            BOX.1,
            x + BOX.0 / 2.0,
            y + BOX.1 / 2.0,
            escape(&shown)
        );
    }
    let extent = |part: fn(&(f64, f64)) -> f64| corners.values().map(part).fold(0.0, f64::max);
    let (width, height) = (extent(|corner| corner.0) + BOX.0 + 90.0, extent(|corner| corner.1) + BOX.1 + 50.0);
    Some(format!(
        "<div class=\"scroll\" tabindex=\"0\"><svg class=\"flows\" role=\"img\" aria-label=\"flows\" viewBox=\"0 0 {width} {height}\" \
         style=\"max-width:{width}px;min-width:{}px\">\n<marker id=\"head\" markerUnits=\"userSpaceOnUse\" markerWidth=\"14\" \
         markerHeight=\"18\" refX=\"2\" refY=\"9\" orient=\"auto\"><path d=\"M0 0L14 9L0 18z\"/></marker>\n{lines}{texts}</svg></div>\n{note}{}",
        0.7 * width,
        left_out(cut, "smaller flow")
    ))
}

/// The corner of each place's box. Its column is the longest way to it from a source, without going round.
fn arrange(arrows: &Arrows) -> IndexMap<&str, (f64, f64)> {
    let mut depths: IndexMap<&str, usize> =
        arrows.keys().flat_map(|(from, to)| [(from.as_str(), 0), (to.as_str(), 0)]).collect();
    let mut waiting: VecDeque<&str> = depths.keys().copied().collect();
    while !waiting.is_empty() {
        let is_ready = |place: &&str| !arrows.keys().any(|(from, to)| to == place && waiting.contains(&from.as_str()));
        let place = waiting.remove(waiting.iter().position(is_ready).unwrap_or(0)).unwrap_or_default();
        for (_, to) in arrows.keys().filter(|(from, to)| from == place && waiting.contains(&to.as_str())) {
            depths[to.as_str()] = depths[to.as_str()].max(depths[place] + 1);
        }
    }
    let count =
        |depth: usize, before: usize| depths.values().take(before).filter(|other| **other == depth).count() as f64;
    let tallest = depths.values().map(|depth| count(*depth, depths.len())).fold(0.0, f64::max);
    let corner = |(index, depth): (usize, &usize)| {
        let row = count(*depth, index) + (tallest - count(*depth, depths.len())) / 2.0;
        (2.0 + *depth as f64 * PITCH.0, 45.0 + row * PITCH.1)
    };
    depths.keys().copied().zip(depths.values().enumerate().map(corner)).collect()
}

/// The path between two boxes, and its middle. One that passes a column arches over it, and one that goes back, under.
fn curve((left, top): (f64, f64), (right, bottom): (f64, f64)) -> (String, (f64, f64)) {
    const HEAD: f64 = 13.0;
    let (y1, y2) = (top + BOX.1 / 2.0, bottom + BOX.1 / 2.0);
    let (x1, x2, lift) = match right - left {
        ahead if ahead > PITCH.0 => (left + BOX.0, right - HEAD, -60.0),
        ahead if ahead > 0.0 => (left + BOX.0, right - HEAD, 0.0),
        _ => (left, right + BOX.0 + HEAD, 60.0),
    };
    let reach = (x2 - x1) / 3.0;
    let path = format!("M{x1} {y1}C{:.0} {} {:.0} {} {x2} {y2}", x1 + reach, y1 + lift, x2 - reach, y2 + lift);
    // Past the middle, where arrows cross.
    (path, (x1 + 0.7 * (x2 - x1), y1 + 0.784 * (y2 - y1) + 0.63 * lift))
}
