//! Colours the text of a rule file, and underlines the place of an error.

use egui::text::LayoutJob;
use egui::{FontId, Stroke, TextFormat};

use super::theme::Colors;
use crate::picture::Ink;

const KEYWORDS: &str = "rule script functions embedding dimension label group alias param left right hook let \
    require run on in per for if else and or not fn return throw while continue break true false none";
const TYPES: &str = "number integer vector color boolean";

/// `error` is a line and a column, counted from 1.
pub(super) fn highlight(text: &str, error: Option<(usize, usize)>, colors: Colors) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (number, mut rest) in (1..).zip(text.split_inclusive('\n')) {
        let mut column = 1;
        while !rest.is_empty() {
            let (length, ink) = token(rest);
            let (word, after) = rest.split_at(length);
            let columns = column..column + word.chars().count();
            let mut format = TextFormat::simple(FontId::monospace(12.0), colors.ink(ink));
            if let Some((_, at)) = error.filter(|&(line, _)| line == number) {
                format.background = colors.paper.lerp_to_gamma(colors.bad(), 0.15);
                format.underline = if columns.contains(&at) {
                    Stroke::new(2.0, colors.bad())
                } else {
                    Stroke::NONE
                };
            }
            job.append(word, 0.0, format);
            (rest, column) = (after, columns.end);
        }
    }
    if job.sections.is_empty() {
        job.append("", 0.0, TextFormat::simple(FontId::monospace(12.0), colors.text()));
    }
    job
}

fn token(text: &str) -> (usize, Ink) {
    let until = |ends: &dyn Fn(char) -> bool| {
        text.char_indices().skip(1).find(|&(_, it)| ends(it)).map_or(text.len(), |(at, _)| at)
    };
    let word = until(&|it| !it.is_alphanumeric() && it != '_');
    let is_in = |list: &str| list.split_whitespace().any(|known| known == &text[..word]);
    match text.as_bytes() {
        [b'/', b'/', ..] => (text.len(), Ink::Weak),
        [b'"', ..] => ((until(&|it| it == '"') + 1).min(text.len()), Ink::Good),
        [b'-', label @ b'0'..=b'9', b'-', ..] => (3, Ink::Link(label - b'0')),
        [b'@', label @ b'0'..=b'9', ..] => (2, Ink::Link(label - b'0')),
        [b'0'..=b'9' | b'#', ..] => (word, Ink::Event(crate::event::Event::Split)),
        _ if is_in(KEYWORDS) => (word, Ink::Moved),
        _ if is_in(TYPES) => (word, Ink::Added),
        _ if text.starts_with(char::is_alphabetic) => (word, Ink::Text),
        _ => (until(&|_| true), Ink::Text),
    }
}
