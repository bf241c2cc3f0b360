//! Stacks a plot's panels into pages, and cuts those that a column cannot hold legibly.

use crate::report::plot::draw::{heat_cell_letters, height};
use crate::report::plot::{Panel, Plot, Series, Shape, span};
use std::ops::Range;

/// In pixels of the drawing. The height, under 18 cm on paper, leaves room for a caption.
pub const WIDTH: i32 = 360;
const HEIGHT: i32 = 760;
/// What a heat map's cell needs for its value and its column's label.
const CELL_LETTERS: usize = 7;

pub fn pages(plot: &Plot) -> Vec<Vec<Panel>> {
    let (mut pages, mut room) = (Vec::<Vec<Panel>>::new(), 0);
    for panel in plot.panels.iter().cloned().flat_map(pieces) {
        let needed = height(&panel, WIDTH);
        match pages.last_mut().filter(|_| needed <= room) {
            Some(page) => page.push(panel),
            None => {
                pages.push(vec![panel]);
                room = HEIGHT;
            }
        }
        room -= needed;
    }
    pages
}

/// Halves the panel until each piece fits. All keep its scale.
fn pieces(mut panel: Panel) -> Vec<Panel> {
    let (categories, series) = (panel.categories.len(), panel.series.len());
    let is_tall = height(&panel, WIDTH) > HEIGHT;
    let is_crowded = match panel.shape {
        Shape::HeatMap => heat_cell_letters(&panel, WIDTH) < CELL_LETTERS,
        Shape::Bars | Shape::Stacked => is_tall,
        Shape::Lines | Shape::Steps => false,
    };
    let drawable = panel.values().into_iter().filter(|value| !panel.log_value || *value > 0.0);
    panel.reach = span(drawable).map_or(Vec::new(), |(least, most)| vec![least, most]);
    let halves = |count: usize| [0..count.div_ceil(2), count.div_ceil(2)..count];
    let halves = if is_crowded && categories > 1 {
        halves(categories).map(|kept| with_categories(&panel, kept))
    } else if is_tall && series > 1 && panel.shape != Shape::Stacked {
        halves(series).map(|kept| Panel { series: panel.series[kept].to_vec(), ..panel.clone() })
    } else {
        return vec![panel];
    };
    halves.into_iter().flat_map(pieces).collect()
}

fn with_categories(panel: &Panel, kept: Range<usize>) -> Panel {
    let keep = |points: &[(f64, f64)]| {
        let inside = points.iter().filter(|(x, _)| kept.contains(&(*x as usize)));
        inside.map(|(x, value)| (x - kept.start as f64, *value)).collect()
    };
    let cut =
        |series: &Series| Series { points: keep(&series.points), published: keep(&series.published), ..series.clone() };
    let series = panel.series.iter().map(cut).collect();
    Panel { categories: panel.categories[kept].to_vec(), series, ..panel.clone() }
}

#[cfg(test)]
mod tests {
    use super::{HEIGHT, Panel, Series, Shape, WIDTH, height, pieces, span};

    #[test]
    fn a_large_panel_is_cut_into_pieces_that_fit_and_keep_every_value_and_the_scale() {
        let row = |row: usize| Series {
            name: format!("row {row}"),
            points: (0..40).map(|x| (f64::from(x), (100 * row) as f64 + f64::from(x))).collect(),
            ..Series::default()
        };
        for (shape, rows) in
            [(Shape::Bars, 3), (Shape::Bars, 70), (Shape::Stacked, 3), (Shape::HeatMap, 50), (Shape::Lines, 200)]
        {
            let categories = (0..40).map(|x| x.to_string()).collect();
            let whole = Panel { shape, categories, series: (0..rows).map(row).collect(), ..Panel::default() };
            let scale = |panel: &Panel| span(panel.values());
            let mut count = 0;
            for piece in pieces(whole.clone()) {
                assert!(height(&piece, WIDTH) <= HEIGHT && scale(&piece) == scale(&whole), "{shape:?}");
                for (x, value) in piece.series.iter().flat_map(|series| &series.points) {
                    assert_eq!(piece.categories[*x as usize], (value % 100.0).to_string());
                    count += 1;
                }
            }
            assert_eq!(count, 40 * rows);
        }
    }
}
