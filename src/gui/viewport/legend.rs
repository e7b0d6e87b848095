//! What explains the colours of the model, in the window and in pictures.

use egui::{Align2, Color32, Rect, StrokeKind, Ui, vec2};

use super::display::Display;
use super::marks::{self, tag};
use super::print::Pane;
use crate::document::{Comparison, Document, certainty_color};
use crate::gui::picture_options::PictureOptions;
use crate::gui::theme::{Colors, color32};
use crate::gui::time_bar::hypothesis_name;
use crate::history::{Certainty, Year};
use crate::wording::{capitalized, count};

/// The colours of certainty and the ghosts, as far as they are shown.
pub(super) fn certainty(ui: &Ui, area: Rect, document: &Document) {
    let (unpainted, has_ghosts) =
        (Colors::of(ui).unpainted, document.appearance().ghosts_conjecture);
    let entry = |certainty: Certainty| {
        let is_ghost = has_ghosts && certainty == Certainty::Conjectural;
        let color = if document.shows_certainty() {
            color32(certainty_color(certainty))
        } else {
            unpainted
        };
        (capitalized(certainty.word()), if is_ghost { color.gamma_multiply(0.3) } else { color })
    };
    if document.shows_certainty() {
        let not_stated = ("Not stated".into(), unpainted);
        row(ui, area, Certainty::ALL.map(entry).into_iter().chain([not_stated]));
    } else if has_ghosts {
        row(ui, area, [entry(Certainty::Conjectural)]);
    }
}

pub(super) fn names(ui: &Ui, halves: [Rect; 2], names: [&str; 2]) {
    for (half, name) in halves.into_iter().zip(names) {
        let top = half.center_top() + vec2(0.0, 10.0);
        tag(ui, top, Align2::CENTER_TOP, name, Colors::of(ui).text());
    }
}

pub(super) fn differences(ui: &Ui, [left, right]: [Rect; 2], comparison: &Comparison) {
    let entry = |at: usize, word, color| {
        (format!("{} {word}", count(comparison.faces[at], "face")), color32(color))
    };
    row(ui, left, [entry(0, "removed", Comparison::REMOVED)]);
    row(
        ui,
        right,
        [entry(1, "added", Comparison::ADDED), entry(2, "changed", Comparison::CHANGED)],
    );
}

/// All that a picture has besides the model.
pub(super) fn label_picture(
    ui: &Ui,
    panes: &[Pane],
    options: PictureOptions,
    display: &Display,
    document: &mut Document,
) {
    match (panes, display.compared) {
        ([left, right], Some(other)) => {
            let (halves, pair) = ([left.rect, right.rect], [other, document.hypothesis()]);
            names(ui, halves, pair.map(|hypothesis| hypothesis_name(document, hypothesis)));
            if let Some(comparison) = document.comparison(pair).filter(|_| options.has_legend) {
                differences(ui, halves, &comparison);
            }
        }
        ([pane], _) => {
            if let Some(stage) = document.stage().filter(|_| display.options.shows_labels) {
                marks::dart_numbers(ui, &pane.lens, &stage, None);
            }
            if options.has_legend {
                certainty(ui, pane.rect, document);
                caption(ui, pane.rect, document);
            }
        }
        _ => {}
    }
}

/// The hypothesis and the date, where the window shows one of several.
fn caption(ui: &Ui, area: Rect, document: &Document) {
    let hypothesis = document.hypothesis().map(|it| hypothesis_name(document, Some(it)).to_owned());
    let parts: Vec<_> = hypothesis.into_iter().chain(document.date().map(Year::in_full)).collect();
    if !parts.is_empty() {
        let corner = area.left_top() + vec2(8.0, 8.0);
        tag(ui, corner, Align2::LEFT_TOP, &parts.join(", "), Colors::of(ui).text());
    }
}

fn row(ui: &Ui, area: Rect, entries: impl IntoIterator<Item = (String, Color32)>) {
    let (mut at, colors) = (area.left_bottom() + vec2(8.0, -8.0), Colors::of(ui));
    for (text, color) in entries {
        let plate = tag(ui, at, Align2::LEFT_BOTTOM, &format!("     {text}"), colors.text());
        let swatch =
            Rect::from_center_size(plate.left_center() + vec2(11.0, 0.0), vec2(11.0, 11.0));
        let outline = if color.is_opaque() { color } else { colors.weak() };
        ui.painter().rect(swatch, 2.0, color, (1.0, outline), StrokeKind::Inside);
        at.x = plate.right() + 4.0;
    }
}
