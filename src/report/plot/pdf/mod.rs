//! A plot as a PDF as wide as one column of a paper.

mod fonts;
mod pages;
mod paint;

pub use fonts::{FONT_VARIABLE, own_font};

use super::Plot;
use super::draw::{height, svg_of_width};
use fonts::Fonts;
use indexmap::IndexSet;
use pages::{WIDTH, pages};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, TextStr};

/// Points to a pixel of the drawing. A page is then 84 mm wide, and its smallest type is 8 points.
const SCALE: f32 = 238.0 / WIDTH as f32;

pub struct Figure {
    pub bytes: Vec<u8>,
    /// The letters that show as empty boxes.
    pub missing: IndexSet<char>,
}

pub fn page_count(plot: &Plot) -> usize {
    pages(plot).len()
}

/// `own_font` gives the letters that the built-in one lacks. One that cannot be embedded gives none.
pub fn figure(plot: &Plot, own_font: Option<&[u8]>) -> Figure {
    write(plot, own_font).or_else(|_| write(plot, None)).expect("the built-in font can be embedded")
}

/// The file holds no date and is not compressed, so the same plot gives the same bytes on every machine.
fn write(plot: &Plot, own_font: Option<&[u8]>) -> Result<Figure, subsetter::Error> {
    let (mut pdf, mut fonts, mut next) = (Pdf::new(), Fonts::new(own_font), Ref::new(1));
    // pdflatex warns of any later version.
    pdf.set_version(1, 5);
    let (catalog, tree, resources) = (next.bump(), next.bump(), next.bump());
    let mut page_ids = Vec::new();
    for panels in pages(plot) {
        let page_height = SCALE * panels.iter().map(|panel| height(panel, WIDTH)).sum::<i32>() as f32;
        let mut content = Content::new();
        // As in SVG, y runs down from the top.
        content.transform([SCALE, 0.0, 0.0, -SCALE, 0.0, page_height]);
        for panel in &panels {
            paint::paint(&svg_of_width(panel, WIDTH), &mut content, &mut fonts);
            content.transform([1.0, 0.0, 0.0, 1.0, 0.0, height(panel, WIDTH) as f32]);
        }
        let (page_id, content_id) = (next.bump(), next.bump());
        pdf.stream(content_id, &content.finish());
        let mut page = pdf.page(page_id);
        page.parent(tree).media_box(Rect::new(0.0, 0.0, SCALE * WIDTH as f32, page_height)).contents(content_id);
        page.pair(Name(b"Resources"), resources);
        page.finish();
        page_ids.push(page_id);
    }
    fonts.embed(&mut pdf, resources, &mut next)?;
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).count(page_ids.len() as i32).kids(page_ids);
    pdf.document_info(next.bump()).title(TextStr(&plot.title));
    Ok(Figure { bytes: pdf.finish(), missing: fonts.missing })
}
