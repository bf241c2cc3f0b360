//! Paints the SVG that plotters draws onto a PDF page, so that one drawing serves both formats.

use super::fonts::Fonts;
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Str};
use quick_xml::events::{BytesStart, Event};

/// How far along its tangent a quarter circle's control point lies, in radii.
const BULGE: f32 = 0.5523;
/// A font's x-height, in ems.
const EX: f32 = 0.55;

struct Element<'a>(BytesStart<'a>);

pub fn paint(svg: &str, content: &mut Content, fonts: &mut Fonts<'_>) {
    content.set_line_join(LineJoinStyle::RoundJoin);
    let mut reader = quick_xml::Reader::from_str(svg);
    loop {
        match reader.read_event() {
            Ok(Event::Empty(tag)) => shape(&Element(tag), content),
            Ok(Event::Start(tag)) if tag.name().as_ref() == "text" => {
                let escaped = svg[reader.buffer_position() as usize..].split('<').next().unwrap_or_default().trim();
                let words = quick_xml::escape::unescape(escaped).unwrap_or(escaped.into());
                text(&Element(tag), &words, content, fonts);
            }
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}

fn shape(element: &Element<'_>, content: &mut Content) {
    let (fill, stroke) = (element.colour("fill"), element.colour("stroke"));
    if let Some([red, green, blue]) = fill {
        content.set_fill_rgb(red, green, blue);
    }
    if let Some([red, green, blue]) = stroke {
        content.set_stroke_rgb(red, green, blue).set_line_width(element.number("stroke-width").max(1.0));
    }
    match element.0.name().as_ref() {
        "rect" => {
            let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| element.number(name));
            content.rect(x, y, width, height);
        }
        "circle" => circle(["cx", "cy", "r"].map(|name| element.number(name)), content),
        "line" => path(&["x1", "y1", "x2", "y2"].map(|name| element.number(name)), content),
        _ => {
            let points = element.attribute("points");
            path(&points.split([' ', ',']).filter_map(|number| number.parse().ok()).collect::<Vec<_>>(), content);
        }
    }
    match (fill, stroke) {
        (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
        (Some(_), None) => content.fill_nonzero(),
        (None, Some(_)) => content.stroke(),
        (None, None) => content.end_path(),
    };
}

fn path(coordinates: &[f32], content: &mut Content) {
    let points = coordinates.as_chunks::<2>().0;
    let [x, y] = points.first().copied().unwrap_or_default();
    content.move_to(x, y);
    for [x, y] in points.iter().skip(1) {
        content.line_to(*x, *y);
    }
}

fn circle([x, y, radius]: [f32; 3], content: &mut Content) {
    let (mut across, mut down) = (radius, 0.0);
    content.move_to(x + across, y);
    for _quarter in 0..4 {
        let (next_across, next_down) = (-down, across);
        content.cubic_to(
            x + across + BULGE * next_across,
            y + down + BULGE * next_down,
            x + next_across + BULGE * across,
            y + next_down + BULGE * down,
            x + next_across,
            y + next_down,
        );
        (across, down) = (next_across, next_down);
    }
    content.close_path();
}

fn text(element: &Element<'_>, words: &str, content: &mut Content, fonts: &mut Fonts<'_>) {
    let size = element.number("font-size");
    let glyphs = fonts.set(words, element.attribute("font-weight") == "bold");
    let width = size * glyphs.iter().map(|glyph| glyph.width).sum::<f32>();
    let back = match element.attribute("text-anchor").as_str() {
        "middle" => width / 2.0,
        "end" => width,
        _ => 0.0,
    };
    let down = size * element.number("dy") * if element.attribute("dy").ends_with("ex") { EX } else { 1.0 };
    let (x, y) = (element.number("x"), element.number("y"));
    // The page is mirrored, so each matrix mirrors the letters back. Only an axis's name is turned, to read upwards.
    let matrix = match element.attribute("transform").is_empty() {
        true => [1.0, 0.0, 0.0, -1.0, x - back, y + down],
        false => [0.0, -1.0, -1.0, 0.0, x + down, y + back],
    };
    let [red, green, blue] = element.colour("fill").unwrap_or_default();
    content.set_fill_rgb(red, green, blue).begin_text().set_text_matrix(matrix);
    for stretch in glyphs.chunk_by(|first, second| first.font == second.font) {
        let codes: Vec<u8> = stretch.iter().flat_map(|glyph| glyph.code.to_be_bytes()).collect();
        content.set_font(stretch[0].font, size).show(Str(&codes));
    }
    content.end_text();
}

impl Element<'_> {
    /// Empty if there is none.
    fn attribute(&self, name: &str) -> String {
        let found = self.0.attributes().flatten().find(|attribute| attribute.key.as_ref() == name);
        found.map(|attribute| attribute.value.into_owned()).unwrap_or_default()
    }

    /// Without its unit.
    fn number(&self, name: &str) -> f32 {
        self.attribute(name).trim_end_matches(char::is_alphabetic).parse().unwrap_or(0.0)
    }

    /// As it looks on white paper, since publishers refuse transparency.
    fn colour(&self, name: &str) -> Option<[f32; 3]> {
        let [_, channels @ ..] = u32::from_str_radix(self.attribute(name).strip_prefix('#')?, 16).ok()?.to_be_bytes();
        let opacity = self.number("opacity");
        Some(channels.map(|channel| 1.0 - opacity * (1.0 - f32::from(channel) / 255.0)))
    }
}
