//! What surrounds a panel's data: title, legend, axes, fonts and colours.

use super::axis::Axis;
use super::{Panel, Shape};
use crate::report::format::printable;
use console::measure_text_width;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Fits a phone with little shrinking, and two or three to a desktop's row.
pub const WIDTH: i32 = 440;
/// A generous mean width of a label's letters. Those that take two columns of a terminal count as two.
pub const LETTER: i32 = 7;
pub const INK: RGBColor = RGBColor(0x22, 0x28, 0x30);
const LINE_HEIGHT: i32 = 18;
const SWATCH: i32 = 22;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, and then Tol's.
const PALETTE: [u32; 12] = [
    0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0x332288, 0x999933, 0x882255, 0x777777, 0x44aa99,
    0x663300,
];

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

pub fn colour(place: usize) -> RGBColor {
    let [_, red, green, blue] = PALETTE[place % PALETTE.len()].to_be_bytes();
    RGBColor(red, green, blue)
}

pub fn font(colour: &RGBColor, across: HPos) -> TextStyle<'static> {
    ("sans-serif", 15).into_font().color(colour).pos(Pos::new(across, VPos::Center))
}

/// Keeps both ends of a long text, since names often differ only at the end.
pub fn shorten(text: &str, most: usize) -> String {
    let text = printable(text);
    if measure_text_width(&text) <= most {
        return text;
    }
    let letters: Vec<char> = text.chars().collect();
    let ends = |kept: usize| -> String {
        letters[..kept.div_ceil(2)].iter().chain(&['…']).chain(&letters[letters.len() - kept / 2..]).collect()
    };
    (0..most.min(letters.len())).rev().map(ends).find(|short| measure_text_width(short) <= most).unwrap_or(ends(0))
}

enum Mark {
    None,
    Block(RGBColor),
    Line(RGBColor),
    Dashes(RGBColor),
    Published,
}

/// The title and the legend, laid out in lines above the chart.
pub struct Heading {
    title: String,
    entries: Vec<((i32, i32), Mark, String)>,
    pub height: i32,
}

impl Heading {
    pub fn new(panel: &Panel, width: i32) -> Self {
        let mut marks = Vec::new();
        if panel.shape == Shape::HeatMap {
            marks.push((Mark::None, format!("{}; darker is more", panel.value_label)));
        } else if panel.series.iter().any(|series| !series.name.is_empty()) {
            marks.extend((!panel.series_label.is_empty()).then(|| (Mark::None, format!("{}:", panel.series_label))));
            marks.extend(panel.series.iter().map(|series| {
                let mark = match panel.shape {
                    Shape::Bars | Shape::Stacked => Mark::Block,
                    _ if series.dashed => Mark::Dashes,
                    _ => Mark::Line,
                };
                (mark(colour(series.colour)), series.name.clone())
            }));
        }
        if panel.series.iter().any(|series| !series.published.is_empty()) {
            marks.push((Mark::Published, "published".to_owned()));
        }
        let most_letters = ((width - 2 * SWATCH) / LETTER) as usize;
        let (mut x, mut height) = (width, if panel.title.is_empty() { 4 } else { 6 + LINE_HEIGHT });
        let mut entries = Vec::new();
        for (mark, name) in marks {
            let name = shorten(&name, most_letters);
            let length = mark.width() + LETTER * measure_text_width(&name) as i32 + 8;
            if x + length > width {
                (x, height) = (8, height + LINE_HEIGHT);
            }
            entries.push(((x, height - LINE_HEIGHT / 2), mark, name));
            x += length;
        }
        // Bold letters are wider.
        Self { title: shorten(&panel.title, most_letters * 9 / 10), entries, height }
    }

    pub fn draw(&self, area: &Area<'_>) -> Drawn {
        let bold = ("sans-serif", 16, FontStyle::Bold).into_font().color(&INK).pos(Pos::new(HPos::Left, VPos::Center));
        area.draw_text(&self.title, &bold, (8, 12))?;
        for ((x, y), mark, name) in &self.entries {
            let (x, y) = (*x, *y);
            let stroke = |from: i32, to: i32, colour: &RGBColor| {
                PathElement::new([(x + from, y), (x + to, y)], colour.stroke_width(2))
            };
            match mark {
                Mark::None => {}
                Mark::Block(colour) => {
                    area.draw(&Rectangle::new([(x + 5, y - 6), (x + 17, y + 6)], colour.filled()))?
                }
                Mark::Line(colour) => area.draw(&stroke(0, 17, colour))?,
                Mark::Dashes(colour) => {
                    [0, 10].into_iter().try_for_each(|from| area.draw(&stroke(from, from + 7, colour)))?
                }
                Mark::Published => area.draw(&Circle::new((x + 12, y), 4, INK))?,
            }
            area.draw_text(name, &font(&INK, HPos::Left), (x + mark.width(), y))?;
        }
        Ok(())
    }
}

impl Mark {
    fn width(&self) -> i32 {
        if matches!(self, Self::None) { 0 } else { SWATCH }
    }
}

pub struct Side<'a> {
    pub axis: Axis,
    pub label: &'a str,
    pub grid: bool,
}

/// The room that `chart` takes besides the data.
pub const CHART_MARGINS: i32 = 56;

pub fn width(area: &Area<'_>) -> i32 {
    area.dim_in_pixel().0 as i32
}

/// How many letters fit along the horizontal axis.
pub fn letters_across(width: i32, up: &Side<'_>) -> usize {
    ((width - left_margin(up) - 22) / LETTER).max(1) as usize
}

fn left_margin(up: &Side<'_>) -> i32 {
    12 + LETTER * up.axis.longest_label() as i32 + if up.label.is_empty() { 0 } else { 20 }
}

pub fn chart<'a, 'b>(area: &'a Area<'b>, across: Side<'_>, up: Side<'_>) -> Drawn<Chart<'a, 'b>> {
    let letters = letters_across(width(area), &up);
    let across = if across.grid { Side { axis: across.axis.thinned(letters), ..across } } else { across };
    let mut chart = ChartBuilder::on(area)
        .margin(4)
        .margin_top(8)
        .margin_right(18)
        .x_label_area_size(CHART_MARGINS - 12)
        .y_label_area_size(left_margin(&up))
        .build_cartesian_2d(across.axis, up.axis)?;
    let text = ("sans-serif", 15).into_font().color(&INK);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(shorten(across.label, letters + 4))
        .y_desc(shorten(up.label, ((area.dim_in_pixel().1 as i32 - CHART_MARGINS / 2) / LETTER) as usize));
    mesh.label_style(text.clone()).axis_desc_style(text).axis_style(INK.mix(0.5)).bold_line_style(INK.mix(0.12));
    mesh.set_all_tick_mark_size(3);
    if !across.grid {
        mesh.disable_x_mesh();
    }
    if !up.grid {
        mesh.disable_y_mesh();
    }
    mesh.draw()?;
    Ok(chart)
}
