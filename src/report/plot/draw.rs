//! Draws panels as SVG.

use super::axis::Axis;
use super::frame::{
    Area, CHART_MARGINS, Chart, Drawn, Heading, INK, LETTER, Side, WIDTH, chart, colour, font, letters_across, shorten,
    width,
};
use super::{Panel, Plot, Shape, span};
use crate::report::format::{escape_markup, fixed, significant};
use console::measure_text_width;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

/// A chart of lines is this many elevenths as high as it is wide.
const LINES_ELEVENTHS: i32 = 7;
/// Of a bar, and of a heat map's row.
const BAR_HEIGHT: i32 = 13;
const ROW_HEIGHT: i32 = 26;
/// The share of a category's slot that its bars fill.
const BAR_FILL: f64 = 0.78;
/// Of the value at a bar's end.
const BAR_LETTERS: usize = 7;
const LONGEST_ROW_LABEL: usize = 24;

pub fn panel_svg(panel: &Panel) -> String {
    svg_of_width(panel, WIDTH)
}

pub fn svg_of_width(panel: &Panel, width: i32) -> String {
    let (heading, mut svg) = (Heading::new(panel, width), String::new());
    let draw = |root: Area<'_>| {
        root.fill(&WHITE)?;
        heading.draw(&root)?;
        let (_, area) = root.split_vertically(heading.height);
        match panel.shape {
            Shape::Lines | Shape::Steps => lines(panel, &area)?,
            Shape::Bars | Shape::Stacked => bars(panel, &area)?,
            Shape::HeatMap => heat_map(panel, &area)?,
        }
        root.present()
    };
    draw(SVGBackend::with_string(&mut svg, (width as u32, height(panel, width) as u32)).into_drawing_area())
        .expect("drawing into a string cannot fail");
    svg
}

/// The title and all panels in one file, two to a row.
pub fn combined_svg(plot: &Plot) -> String {
    let (mut body, mut top) = (String::new(), 30);
    for row in plot.panels.chunks(2) {
        for (panel, left) in row.iter().zip([0, WIDTH]) {
            body += &format!("<g transform=\"translate({left} {top})\">\n{}</g>\n", panel_svg(panel));
        }
        top += row.iter().map(|panel| height(panel, WIDTH)).max().unwrap_or(0);
    }
    let width = WIDTH * plot.panels.len().min(2) as i32;
    let title = escape_markup(&shorten(&plot.title, (width / LETTER) as usize));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"8\" y=\"20\" font-family=\"sans-serif\" font-size=\"13\">{title}</text>\n{body}</svg>\n"
    )
}

pub fn height(panel: &Panel, width: i32) -> i32 {
    let (categories, series) = (panel.categories.len() as i32, panel.series.len() as i32);
    let data = match panel.shape {
        Shape::Lines | Shape::Steps => width * LINES_ELEVENTHS / 11 - CHART_MARGINS,
        Shape::Bars => categories * (series * BAR_HEIGHT + BAR_HEIGHT),
        Shape::Stacked => categories * ROW_HEIGHT,
        Shape::HeatMap => series * ROW_HEIGHT,
    };
    Heading::new(panel, width).height + CHART_MARGINS + data
}

/// Categories across the room that `up` leaves, thinned out if they are many. Also a slot's width in letters.
fn columns<'a>(panel: &'a Panel, up: &Side<'_>, width: i32) -> (Side<'a>, usize) {
    const FEWEST_LETTERS: usize = 6;
    const MOST_OVERHANG: usize = 4;
    let letters = letters_across(width, up);
    let count = panel.categories.len().max(1);
    let lengths: Vec<usize> = panel.categories.iter().map(|label| measure_text_width(label)).collect();
    let needed = lengths.iter().copied().max().unwrap_or(0).min(FEWEST_LETTERS) + 1;
    let every = (needed * count).div_ceil(letters).max(1);
    let slot = every * letters / count;
    // A label may reach into the room that its neighbours leave.
    let room = |place: usize| {
        let neighbours = [place.wrapping_sub(every), place + every].into_iter().filter_map(|other| lengths.get(other));
        let spare = slot.saturating_sub(neighbours.max().map_or(slot, |longest| longest + 2));
        slot + spare.min(MOST_OVERHANG)
    };
    let labels = panel.categories.iter().enumerate().map(|(place, label)| shorten(label, room(place))).collect();
    (Side { axis: Axis::categories(labels, every), label: &panel.x_label, grid: false }, letters / count)
}

fn rows<'a>(labels: impl Iterator<Item = &'a String>, label: &'a str) -> Side<'a> {
    let labels = labels.map(|label| shorten(label, LONGEST_ROW_LABEL)).collect();
    Side { axis: Axis::categories(labels, 1).reversed(), label, grid: false }
}

fn lines(panel: &Panel, area: &Area<'_>) -> Drawn {
    let values = panel.values();
    let axis = if panel.log_value { Axis::logarithmic(&values, 1.3) } else { Axis::linear(&values, 0.05) };
    let up = Side { axis, label: &panel.value_label, grid: true };
    let across = if panel.categories.is_empty() {
        let points = panel.series.iter().flat_map(|series| &series.points);
        let places: Vec<f64> = points.map(|(x, _)| *x).chain([0.0]).collect();
        let axis = if panel.log_x { Axis::logarithmic(&places, 1.0) } else { Axis::linear(&places, 0.02) };
        Side { axis, label: &panel.x_label, grid: true }
    } else {
        columns(panel, &up, width(area)).0
    };
    let mut chart = chart(area, across, up)?;
    let drawable = |points: &[(f64, f64)]| -> Vec<(f64, f64)> {
        points.iter().copied().filter(|(_, value)| !panel.log_value || *value > 0.0).collect()
    };
    for series in &panel.series {
        let (colour, mut points) = (colour(series.colour), drawable(&series.points));
        if panel.shape == Shape::Steps {
            let corners = points.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1)]);
            let path: Vec<(f64, f64)> = corners.chain(points.last().copied()).collect();
            points.drain(..points.len().saturating_sub(1));
            stroke(&mut chart, path, colour, series.dashed)?;
        } else {
            points.sort_by(|first, second| first.0.total_cmp(&second.0));
            // A missing value leaves a break, not a line through where it would be.
            for stretch in points.chunk_by(|first, second| second.0 - first.0 == 1.0) {
                stroke(&mut chart, stretch.to_vec(), colour, series.dashed)?;
            }
        }
        chart.draw_series(points.into_iter().map(|point| Circle::new(point, 3, colour.filled())))?;
        chart.draw_series(drawable(&series.published).into_iter().map(|point| Circle::new(point, 5, colour)))?;
    }
    Ok(())
}

fn stroke(chart: &mut Chart<'_, '_>, path: Vec<(f64, f64)>, colour: RGBColor, dashed: bool) -> Drawn {
    match dashed {
        true => chart.draw_series(DashedLineSeries::new(path, 6, 4, colour.stroke_width(2))).map(drop),
        false => chart.draw_series(LineSeries::new(path, colour.stroke_width(2))).map(drop),
    }
}

/// Bars lie on their side, which leaves room for labels of any length.
fn bars(panel: &Panel, area: &Area<'_>) -> Drawn {
    let is_stacked = panel.shape == Shape::Stacked;
    // Beside a published ring, a bar's value would be read as the ring's.
    let is_labelled = !is_stacked && panel.series.iter().all(|series| series.published.is_empty());
    let up = rows(panel.categories.iter(), &panel.x_label);
    let margin = if is_labelled { room_for_values(panel, letters_across(width(area), &up)) } else { 0.03 };
    let axis = Axis::linear(&[panel.values(), vec![0.0]].concat(), margin);
    let across = Side { axis, label: &panel.value_label, grid: true };
    let mut chart = chart(area, across, up)?;
    let thickness = if is_stacked { BAR_FILL } else { BAR_FILL / panel.series.len() as f64 };
    // Where the stacks of losses and of gains end.
    let mut ends = vec![[0.0; 2]; panel.categories.len()];
    for (place, series) in panel.series.iter().enumerate() {
        let top = |category: f64| category - BAR_FILL / 2.0 + if is_stacked { 0.0 } else { place as f64 * thickness };
        for (category, value) in series.points.iter().copied() {
            let end = &mut ends[category as usize][usize::from(value > 0.0)];
            let start = if is_stacked { std::mem::replace(end, *end + value) } else { 0.0 };
            let corners = [(start, top(category)), (start + value, top(category) + thickness)];
            chart.draw_series([Rectangle::new(corners, colour(series.colour).filled())])?;
            if is_labelled {
                let (side, offset) = if value < 0.0 { (HPos::Right, -5) } else { (HPos::Left, 5) };
                let text = Text::new(brief(value, panel.decimals, BAR_LETTERS), (offset, 0), font(&INK, side));
                chart.draw_series([EmptyElement::at((value, top(category) + thickness / 2.0)) + text])?;
            }
        }
        let marks = series.published.iter().map(|(category, value)| (*value, top(*category) + thickness / 2.0));
        chart.draw_series(marks.flat_map(|mark| [Circle::new(mark, 4, WHITE.filled()), Circle::new(mark, 4, INK)]))?;
    }
    Ok(())
}

/// The share of the bars' spread that their values need beyond them, on an axis of `letters`.
fn room_for_values(panel: &Panel, letters: usize) -> f64 {
    let values = panel.values();
    let needed = 1 + values.iter().map(|value| brief(*value, panel.decimals, BAR_LETTERS).len()).max().unwrap_or(0);
    let has = |sign: f64| usize::from(values.iter().any(|value| sign * value > 0.0));
    needed as f64 / letters.saturating_sub((has(1.0) + has(-1.0)) * needed).max(1) as f64
}

fn heat_rows(panel: &Panel) -> Side<'_> {
    rows(panel.series.iter().map(|series| &series.name), &panel.series_label)
}

pub fn heat_cell_letters(panel: &Panel, width: i32) -> usize {
    columns(panel, &heat_rows(panel), width).1
}

fn heat_map(panel: &Panel, area: &Area<'_>) -> Drawn {
    let up = heat_rows(panel);
    let (across, letters) = columns(panel, &up, width(area));
    let mut chart = chart(area, across, up)?;
    let (least, most) = span(panel.values()).unwrap_or_default();
    for (row, series) in panel.series.iter().enumerate() {
        for (x, value) in series.points.iter().copied() {
            let (y, heat) = (row as f64, if most > least { (value - least) / (most - least) } else { 0.0 });
            let blend = |pale: f64, dark: f64| (pale + heat * (dark - pale)) as u8;
            let fill = RGBColor(blend(238.0, 8.0), blend(245.0, 69.0), blend(252.0, 148.0));
            chart.draw_series([Rectangle::new([(x - 0.49, y - 0.47), (x + 0.49, y + 0.47)], fill.filled())])?;
            let text = brief(value, panel.decimals, letters);
            if text.len() <= letters {
                chart.draw_series([Text::new(
                    text,
                    (x, y),
                    font(if heat > 0.55 { &WHITE } else { &INK }, HPos::Center),
                )])?;
            }
        }
    }
    Ok(())
}

/// As the table shows it, or shorter if that takes more than `letters`.
fn brief(value: f64, decimals: usize, letters: usize) -> String {
    let (full, rounded) = (fixed(value, decimals), significant(value, 3));
    let shortest = if rounded.len() <= letters { rounded } else { format!("{value:.2e}") };
    if full.len() <= letters { full } else { shortest }
}
