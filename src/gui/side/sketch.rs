//! The lines and points of the chosen sketch.

use std::ops::Range;

use egui::{CollapsingHeader, ScrollArea, Ui};
use glam::DVec2;

use crate::document::{Document, SketchView};
use crate::gui::fields::{self, MeasureField, NumberField};
use crate::gui::theme::bold;
use crate::naming::StepId;
use crate::sketch::{Measure, PointKey, Segment, Shape};

const NAME_WIDTH: f32 = 58.0;
/// What the two buttons at the end of a row take, with the gaps.
const BUTTONS_WIDTH: f32 = 72.0;
/// A longer list scrolls by itself, and only the rows in view are made.
const MAX_ROWS: usize = 24;

pub(super) fn show(ui: &mut Ui, id: StepId, document: &mut Document) {
    let Some(view) = document.sketch_view(id) else { return };
    let segments = view.sketch.segments();
    list(ui, "Lines", true, segments.len(), |ui, row| {
        segment_row(ui, id, &view, &segments[row], document);
    });
    let points: Vec<_> = view.sketch.points().collect();
    list(ui, "Points", false, points.len(), |ui, row| {
        point_row(ui, id, &view, points[row], document)
    });
}

fn list(
    ui: &mut Ui,
    title: &str,
    is_open: bool,
    count: usize,
    mut row: impl FnMut(&mut Ui, usize),
) {
    let mut rows = |ui: &mut Ui, shown: Range<usize>| {
        for index in shown {
            ui.horizontal(|ui| row(ui, index));
        }
    };
    CollapsingHeader::new(bold(title)).default_open(is_open).show_unindented(ui, |ui| {
        if count <= MAX_ROWS {
            return rows(ui, 0..count);
        }
        let height = ui.spacing().interact_size.y;
        ScrollArea::vertical().max_height(10.0 * height).show_rows(ui, height, count, rows);
    });
}

/// Shows the name of a row, and returns the width for each of its two fields.
fn begin_row(ui: &mut Ui, name: &str) -> f32 {
    let size = egui::vec2(NAME_WIDTH, ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
        ui.set_min_width(NAME_WIDTH);
        ui.add(egui::Label::new(name).truncate());
    });
    ((ui.available_width() - BUTTONS_WIDTH) / 2.0).max(40.0)
}

fn segment_row(
    ui: &mut Ui,
    step: StepId,
    view: &SketchView,
    segment: &Segment,
    document: &mut Document,
) {
    let (noun, measures): (_, &[_]) = match segment.shape {
        Shape::Line => ("Line", &[Measure::Length, Measure::Angle]),
        Shape::Arc { .. } => ("Arc", &[Measure::Length, Measure::Radius]),
        Shape::Circle { .. } => ("Circle", &[Measure::Radius]),
    };
    let (title, key) = (format!("{noun} {}", segment.key), segment.key);
    let width = begin_row(ui, &title);
    for &measure in measures {
        let name = &format!("{title} {measure}");
        MeasureField { name, step, sketch: &view.sketch, segment, measure, width }
            .show(ui, document);
    }
    let lowercase = title.to_lowercase();
    fields::from_right(ui, |ui| {
        if fields::sign_button(ui, "✕", &format!("Remove {lowercase}")).clicked() {
            document.attempt(|document| document.remove_sketch_segment(step, key));
        }
        if !segment.is_circle()
            && fields::sign_button(ui, "+", &format!("Add a point to {lowercase}")).clicked()
        {
            let middle = view.middle(segment);
            document.attempt(|document| document.add_sketch_point(step, key, middle).map(drop));
        }
    });
}

fn point_row(
    ui: &mut Ui,
    step: StepId,
    view: &SketchView,
    point: (PointKey, DVec2),
    document: &mut Document,
) {
    let (key, place) = point;
    let width = begin_row(ui, &format!("Point {key}"));
    let values = document.timeline().values();
    for (axis, letter) in ["x", "y"].into_iter().enumerate() {
        let name = format!("Point {key} {letter}");
        let field = NumberField::new(&name, place[axis], &values).length().without_formulas();
        if let Some(number) = field.width(width).show(ui).and_then(|it| it.value().number()) {
            let mut moved = place;
            moved[axis] = number;
            let to = view.plane.lift(moved).into();
            document.attempt(|document| document.move_sketch_point(step, key, to, false));
        }
    }
    fields::from_right(ui, |ui| {
        if fields::sign_button(ui, "✕", &format!("Remove point {key}")).clicked() {
            document.attempt(|document| document.remove_sketch_point(step, key));
        }
        if view.sketch.pins().contains(&key) {
            ui.weak("◉").on_hover_text("It follows a vertex of the model, until it is moved.");
        }
    });
}
