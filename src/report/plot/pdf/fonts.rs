//! The letters of a figure, which it carries with it as publishers require.

use indexmap::{IndexMap, IndexSet};
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Finish, Name, Pdf, Rect, Ref, Str};
use sha2::{Digest, Sha256};
use subsetter::GlyphRemapper;
use ttf_parser::{Face, GlyphId, RawFace, Tag};
use unicode_normalization::UnicodeNormalization;

pub const FONT_VARIABLE: &str = "LOTLAB_FONT";

const REGULAR: usize = 0;
const BOLD: usize = 1;
const OWN: usize = 2;
/// Every font's first glyph is an empty box.
const BOX: GlyphId = GlyphId(0);
/// PDF measures glyphs in thousandths of an em.
const EM: f32 = 1000.0;
/// Glyphs are addressed by their own numbers.
const IDENTITY: SystemInfo<'_> = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The font file that the user has named, or why it cannot serve.
pub fn own_font() -> Result<Option<Vec<u8>>, String> {
    let Some(path) = std::env::var_os(FONT_VARIABLE).filter(|path| !path.is_empty()) else { return Ok(None) };
    let refusal = |cause: String| format!("{FONT_VARIABLE} names {}, which {cause}", path.display());
    if !std::path::Path::new(&path).is_file() {
        return Err(refusal("is no file".to_owned()));
    }
    let data = std::fs::read(&path).map_err(|cause| refusal(format!("cannot be read: {cause}")))?;
    Face::parse(&data, 0).map_err(|_| refusal("is no TrueType or OpenType font".to_owned()))?;
    Ok(Some(data))
}

pub struct Fonts<'a> {
    fonts: Vec<Font<'a>>,
    pub missing: IndexSet<char>,
}

struct Font<'a> {
    name: &'static str,
    data: &'a [u8],
    face: Face<'a>,
    used: GlyphRemapper,
    /// By code, for readers who search or copy the text.
    letters: IndexMap<u16, char>,
}

pub struct Glyph {
    pub font: Name<'static>,
    pub code: u16,
    /// In ems.
    pub width: f32,
}

/// Scripts that run from right to left, or whose letters join or change places. Set one by one they would be wrong.
fn needs_shaping(letter: char) -> bool {
    matches!(letter, '\u{590}'..='\u{109f}' | '\u{1780}'..='\u{18af}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefe}')
}

impl<'a> Fonts<'a> {
    pub fn new(own: Option<&'a [u8]>) -> Self {
        let files = [
            ("DejaVuSansCondensed", Some(dejavu::sans_condensed::regular())),
            ("DejaVuSansCondensed-Bold", Some(dejavu::sans_condensed::bold())),
            ("UserFont", own),
        ];
        let open = |(name, data): (&'static str, Option<&'a [u8]>)| {
            let face = Face::parse(data?, 0).ok()?;
            Some(Font { name, data: data?, face, used: GlyphRemapper::new(), letters: IndexMap::new() })
        };
        Self { fonts: files.into_iter().filter_map(open).collect(), missing: IndexSet::new() }
    }

    pub fn set(&mut self, text: &str, is_bold: bool) -> Vec<Glyph> {
        let choices: &[usize] = if is_bold { &[BOLD, REGULAR, OWN] } else { &[REGULAR, OWN] };
        let glyph = |letter: char| {
            let found = choices.iter().find_map(|place| Some((*place, self.fonts.get(*place)?.find(letter)?)));
            let (place, glyph) = found.unwrap_or((REGULAR, BOX));
            let font = &mut self.fonts[place];
            let code = font.used.remap(glyph.0);
            if glyph == BOX {
                self.missing.insert(letter);
            } else {
                font.letters.insert(code, letter);
            }
            Glyph { font: Name(font.name.as_bytes()), code, width: font.width(glyph) }
        };
        text.nfc().map(glyph).collect()
    }

    /// Writes the fonts in use, and as `resources` their list.
    pub fn embed(&self, pdf: &mut Pdf, resources: Ref, next: &mut Ref) -> Result<(), subsetter::Error> {
        let mut listed = Vec::new();
        for font in self.fonts.iter().filter(|font| !font.letters.is_empty() || font.name == self.fonts[REGULAR].name) {
            listed.push((Name(font.name.as_bytes()), font.embed(pdf, next)?));
        }
        pdf.indirect(resources).dict().insert(Name(b"Font")).dict().pairs(listed);
        Ok(())
    }
}

impl Font<'_> {
    /// A glyph without an outline, as in a font of pictures, would leave a blank.
    fn find(&self, letter: char) -> Option<GlyphId> {
        let glyph = self.face.glyph_index(letter).filter(|_| !needs_shaping(letter))?;
        let is_blank = self.face.glyph_bounding_box(glyph).is_none() && self.width(glyph) > 0.0;
        (!is_blank || letter.is_whitespace()).then_some(glyph)
    }

    fn ems(&self, units: impl Into<f32>) -> f32 {
        units.into() / f32::from(self.face.units_per_em())
    }

    fn width(&self, glyph: GlyphId) -> f32 {
        self.ems(self.face.glyph_hor_advance(glyph).unwrap_or(0))
    }

    fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref, subsetter::Error> {
        let [id, glyphs_id, descriptor_id, letters_id, file_id] = [(); 5].map(|()| next.bump());
        let subset = subsetter::subset(self.data, 0, &self.used)?;
        // Six capitals tell this subset from those of a paper's other figures.
        let tag: String = Sha256::digest(&subset)[..6].iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        let name = format!("{tag}+{}", self.name);
        let name = Name(name.as_bytes());
        let postscript = RawFace::parse(&subset, 0).ok().and_then(|face| face.table(Tag::from_bytes(b"CFF ")));

        let mut font = pdf.type0_font(id);
        font.base_font(name).encoding_predefined(Name(b"Identity-H")).descendant_font(glyphs_id).to_unicode(letters_id);
        font.finish();

        let mut glyphs = pdf.cid_font(glyphs_id);
        glyphs.base_font(name).system_info(IDENTITY).font_descriptor(descriptor_id);
        match postscript {
            Some(_) => glyphs.subtype(CidFontType::Type0),
            None => glyphs.subtype(CidFontType::Type2).cid_to_gid_map_predefined(Name(b"Identity")),
        };
        glyphs.widths().consecutive(0, self.used.remapped_gids().map(|glyph| EM * self.width(GlyphId(glyph))));
        glyphs.finish();

        self.describe(pdf, descriptor_id, name, (file_id, postscript.is_some()));
        match postscript {
            Some(outlines) => {
                pdf.stream(file_id, outlines).pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
            }
            None => {
                pdf.stream(file_id, &subset).pair(Name(b"Length1"), subset.len() as i32);
            }
        }

        let mut letters = UnicodeCmap::new(Name(b"Letters"), IDENTITY);
        self.letters.iter().for_each(|(code, letter)| letters.pair(*code, *letter));
        pdf.cmap(letters_id, &letters.finish());
        Ok(id)
    }

    fn describe(&self, pdf: &mut Pdf, id: Ref, name: Name<'_>, (file_id, is_postscript): (Ref, bool)) {
        /// The thickness of a stem, which a viewer needs only to imitate a font that is not embedded.
        const STEM: f32 = 80.0;
        let (size, bounds) = (|units: i16| EM * self.ems(units), self.face.global_bounding_box());
        let mut descriptor = pdf.font_descriptor(id);
        descriptor.name(name).flags(FontFlags::SYMBOLIC).italic_angle(0.0).stem_v(STEM);
        descriptor.bbox(Rect::new(size(bounds.x_min), size(bounds.y_min), size(bounds.x_max), size(bounds.y_max)));
        descriptor.ascent(size(self.face.ascender())).descent(size(self.face.descender()));
        descriptor.cap_height(size(self.face.capital_height().unwrap_or(self.face.ascender())));
        if is_postscript {
            descriptor.font_file3(file_id)
        } else {
            descriptor.font_file2(file_id)
        };
    }
}
