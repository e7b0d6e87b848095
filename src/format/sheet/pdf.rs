//! A sheet as a PDF page of its true size, with the letters that it uses embedded.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use subsetter::GlyphRemapper;

use crate::format::error::{FormatError, Read};
use crate::sheet::{FONT, Mark, Sheet, Text};

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
const COMPRESSION: u8 = 6;

const CATALOG: Ref = Ref::new(1);
const PAGES: Ref = Ref::new(2);
const PAGE: Ref = Ref::new(3);
const CONTENT: Ref = Ref::new(4);
const INFO: Ref = Ref::new(5);
const FONT_ROOT: Ref = Ref::new(6);
const FONT_GLYPHS: Ref = Ref::new(7);
const FONT_DESCRIPTOR: Ref = Ref::new(8);
const FONT_FILE: Ref = Ref::new(9);
const FONT_LETTERS: Ref = Ref::new(10);

const FONT_KEY: Name<'_> = Name(b"F1");
/// Six capitals and a plus mark a subset.
const FONT_NAME: Name<'_> = Name(b"PALIMP+Inter-Regular");
const IDENTITY: SystemInfo<'_> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(super) fn write(sheet: &Sheet, warnings: &mut Vec<String>) -> Read<Vec<u8>> {
    let mut pdf = Pdf::new();
    pdf.catalog(CATALOG)
        .pages(PAGES)
        .viewer_preferences()
        .pair(Name(b"PrintScaling"), Name(b"None"));
    pdf.document_info(INFO).title(TextStr(&sheet.title)).creator(TextStr("Palimpsest"));
    pdf.pages(PAGES).kids([PAGE]).count(1);
    let size = (sheet.size * POINTS_PER_MILLIMETRE).as_vec2();
    let mut page = pdf.page(PAGE);
    page.parent(PAGES).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(CONTENT);
    page.resources().fonts().pair(FONT_KEY, FONT_ROOT);
    page.finish();

    let mut letters = Letters::default();
    let content = compress_to_vec_zlib(&content(sheet, &mut letters), COMPRESSION);
    pdf.stream(CONTENT, &content).filter(Filter::FlateDecode);
    letters.embed(&mut pdf)?;
    if !letters.missing.is_empty() {
        let missing: String = letters.missing.into_iter().collect();
        warnings.push(format!("the font of the PDF lacks the letters {missing}; SVG keeps them"));
    }
    Ok(pdf.finish())
}

fn content(sheet: &Sheet, letters: &mut Letters) -> Vec<u8> {
    let mut content = Content::new();
    let scale = POINTS_PER_MILLIMETRE as f32;
    content.transform([scale, 0.0, 0.0, scale, 0.0, 0.0]);
    content.set_line_cap(LineCapStyle::RoundCap).set_miter_limit(4.0);
    for (_, mark) in &sheet.marks {
        match mark {
            Mark::Area { region, color } => {
                let [red, green, blue] = color.shares().map(|share| share as f32);
                content.set_fill_rgb(red, green, blue);
                region.rings().for_each(|ring| trace(&mut content, ring, true));
                content.fill_nonzero();
            }
            Mark::Lines { polylines, are_closed, pen, color } => {
                let [red, green, blue] = color.shares().map(|share| share as f32);
                content.set_stroke_rgb(red, green, blue);
                let join =
                    if *are_closed { LineJoinStyle::MiterJoin } else { LineJoinStyle::RoundJoin };
                content.set_line_width(*pen as f32).set_line_join(join);
                polylines.iter().for_each(|line| trace(&mut content, line, *are_closed));
                content.stroke();
            }
            Mark::Text(Text { text, at, size, angle }) => {
                let codes: Vec<_> =
                    text.chars().flat_map(|it| letters.code(it).to_be_bytes()).collect();
                content.set_fill_gray(0.0).begin_text().set_font(FONT_KEY, *size as f32);
                let (sine, cosine) = angle.to_radians().sin_cos();
                let matrix = [cosine, sine, -sine, cosine, at.x, at.y].map(|it| it as f32);
                content.set_text_matrix(matrix).show(Str(&codes)).end_text();
            }
        }
    }
    content.finish().to_vec()
}

fn trace(content: &mut Content, points: &[DVec2], is_closed: bool) {
    content.move_to(points[0].x as f32, points[0].y as f32);
    for point in &points[1..] {
        content.line_to(point.x as f32, point.y as f32);
    }
    if is_closed {
        content.close_path();
    }
}

/// The part of the font that is used.
struct Letters {
    glyphs: GlyphRemapper,
    by_code: BTreeMap<u16, char>,
    missing: BTreeSet<char>,
}

impl Default for Letters {
    fn default() -> Self {
        Self { glyphs: GlyphRemapper::new(), by_code: BTreeMap::new(), missing: BTreeSet::new() }
    }
}

impl Letters {
    fn code(&mut self, letter: char) -> u16 {
        let Some(glyph) = FONT.face.glyph_index(letter) else {
            self.missing.insert(letter);
            return self.code('?');
        };
        let code = self.glyphs.remap(glyph.0);
        self.by_code.insert(code, letter);
        code
    }

    fn embed(&self, pdf: &mut Pdf) -> Read<()> {
        pdf.type0_font(FONT_ROOT)
            .base_font(FONT_NAME)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(FONT_GLYPHS)
            .to_unicode(FONT_LETTERS);

        let mut font = pdf.cid_font(FONT_GLYPHS);
        font.subtype(CidFontType::Type0).base_font(FONT_NAME).system_info(IDENTITY);
        font.font_descriptor(FONT_DESCRIPTOR);
        let mut widths = font.widths();
        let mut to_unicode = UnicodeCmap::new(Name(b"Letters"), IDENTITY);
        for (&code, &letter) in &self.by_code {
            widths.consecutive(code, [1000.0 * FONT.advance(letter) as f32]);
            to_unicode.pair(code, letter);
        }
        widths.finish();
        font.finish();
        pdf.cmap(FONT_LETTERS, &to_unicode.finish());

        let face = &FONT.face;
        let thousandths = |units: i16| 1000.0 * f32::from(units) / f32::from(face.units_per_em());
        let ttf_parser::Rect { x_min, y_min, x_max, y_max } = face.global_bounding_box();
        let [left, bottom, right, top] = [x_min, y_min, x_max, y_max].map(thousandths);
        pdf.font_descriptor(FONT_DESCRIPTOR)
            .name(FONT_NAME)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(0.0)
            .ascent(thousandths(face.ascender()))
            .descent(thousandths(face.descender()))
            .cap_height(thousandths(face.capital_height().unwrap_or(face.ascender())))
            .stem_v(80.0)
            .font_file3(FONT_FILE);

        let subset = subsetter::subset(FONT.bytes, 0, &self.glyphs)
            .map_err(|error| FormatError::new(format!("the font cannot be embedded: {error}")))?;
        pdf.stream(FONT_FILE, &compress_to_vec_zlib(&subset, COMPRESSION))
            .filter(Filter::FlateDecode)
            .pair(Name(b"Subtype"), Name(b"OpenType"));
        Ok(())
    }
}
