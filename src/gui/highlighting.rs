//! Colours the text of a rule file, and underlines the place of an error.

use egui::text::LayoutJob;
use egui::{FontId, Stroke, TextFormat};

use super::theme::Colors;
use crate::picture::Ink;

const KEYWORDS: &str = "rule script procedure functions embedding dimension edition label group icon alias otherwise param left right hook let \
    require run on in per for if else and or not fn return throw while continue break true false none";
const TYPES: &str = "number integer vector color boolean";
/// These are common names too, so they count only after the colon of a `param`.
const PARAMETER_KINDS: &str = "length angle choice points";
/// And these only in the statement that the first of each list begins.
const HANDLE_KEYWORDS: &str = "handle at along";
const PLACE_KEYWORDS: &str = "place size";

/// `error` is a line and a column, counted from 1.
pub(super) fn highlight(text: &str, error: Option<(usize, usize)>, colors: Colors) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let mut rest = line;
        let mut column = 1;
        while !rest.is_empty() {
            let (length, ink) = token(&line[..line.len() - rest.len()], rest);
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

/// The length and the ink of what `text` starts with. `before` is the line up to there.
fn token(before: &str, text: &str) -> (usize, Ink) {
    let until = |ends: &dyn Fn(char) -> bool| {
        text.char_indices().skip(1).find(|&(_, it)| ends(it)).map_or(text.len(), |(at, _)| at)
    };
    let word = until(&|it| !it.is_alphanumeric() && it != '_');
    let is_in = |list: &str| list.split_whitespace().any(|known| known == &text[..word]);
    let mut words_before = before.split_whitespace();
    let statement = words_before.next().unwrap_or(&text[..word]);
    // The word after the statement's own is the name of a parameter.
    let is_name = !before.trim().is_empty() && words_before.next().is_none();
    let follows_colon = before.trim_end().ends_with(':');
    match text.as_bytes() {
        [b'/', b'/', ..] => (text.len(), Ink::Weak),
        [b'"', ..] => ((until(&|it| it == '"') + 1).min(text.len()), Ink::Good),
        [b'-', label @ b'0'..=b'9', b'-', ..] => (3, Ink::Link(label - b'0')),
        [b'@', label @ b'0'..=b'9', ..] => (2, Ink::Link(label - b'0')),
        [b'0'..=b'9' | b'#', ..] => (word, Ink::Event(crate::event::Event::Split)),
        _ if is_in(KEYWORDS) => (word, Ink::Moved),
        _ if statement == "handle" && !is_name && is_in(HANDLE_KEYWORDS) => (word, Ink::Moved),
        _ if statement == "place" && !is_name && is_in(PLACE_KEYWORDS) => (word, Ink::Moved),
        _ if statement == "param" && follows_colon && is_in(PARAMETER_KINDS) => (word, Ink::Added),
        _ if is_in(TYPES) => (word, Ink::Added),
        _ if text.starts_with(char::is_alphabetic) => (word, Ink::Text),
        _ => (until(&|_| true), Ink::Text),
    }
}

#[test]
fn the_words_of_declarations_stand_out_only_where_they_are_keywords() {
    for (before, word, ink) in [
        ("    param length: ", "length", Ink::Added),
        ("    param ", "length", Ink::Text),
        ("    ", "handle", Ink::Moved),
        ("    handle ", "at", Ink::Text),
        ("    handle reach ", "at", Ink::Moved),
        ("    place (a, b) on wall ", "size", Ink::Moved),
        ("    let next = points[", "at", Ink::Text),
    ] {
        assert_eq!(token(before, word), (word.len(), ink), "{before}{word}");
    }
}
