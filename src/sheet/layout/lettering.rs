//! The font of the sheets, and the room that text takes in it.

use std::sync::LazyLock;

use glam::{DVec2, dvec2};

use super::{Mark, Text};
use crate::wording::printable;

pub(crate) struct Font {
    pub bytes: &'static [u8],
    pub face: ttf_parser::Face<'static>,
}

pub(crate) static FONT: LazyLock<Font> = LazyLock::new(|| {
    let bytes = include_bytes!("../../../assets/fonts/Inter-Regular.otf");
    Font { bytes, face: ttf_parser::Face::parse(bytes, 0).expect("the bundled font is sound") }
});

impl Font {
    /// In ems. A letter that the font lacks is taken to be square.
    pub fn advance(&self, letter: char) -> f64 {
        let units = self.face.glyph_index(letter).and_then(|it| self.face.glyph_hor_advance(it));
        units.map_or(1.0, |units| f64::from(units) / f64::from(self.face.units_per_em()))
    }
}

pub(super) fn width(text: &str, size: f64) -> f64 {
    text.chars().map(|letter| FONT.advance(letter)).sum::<f64>() * size
}

pub(super) fn from_left(text: &str, at: DVec2, size: f64) -> Mark {
    Mark::Text(Text { text: printable(text), at, size, angle: 0.0 })
}

pub(super) fn centered(text: &str, at: DVec2, size: f64) -> Mark {
    from_left(text, at - dvec2(width(text, size) / 2.0, 0.0), size)
}

pub(super) fn from_right(text: &str, at: DVec2, size: f64) -> Mark {
    from_left(text, at - dvec2(width(text, size), 0.0), size)
}

/// Breaks text into lines: between words, or within one that is too long by itself.
pub(super) fn wrapped(text: &str, size: f64, room: f64) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for letter in printable(text).trim().chars() {
        line.push(letter);
        if letter != ' ' && width(&line, size) > room {
            let end = line.rfind(' ').map_or(line.len() - letter.len_utf8(), |space| space + 1);
            let rest = line.split_off(end);
            lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
        }
    }
    lines.extend(Some(line).filter(|line| !line.is_empty()));
    lines
}
