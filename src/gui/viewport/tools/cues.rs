//! What a snap looks like. Each kind has a shape and a word, so that none is told by colour alone.

use egui::{Align2, Color32, Painter, Pos2, Shape, Stroke, Ui, Vec2, vec2};
use glam::DVec3;

use crate::gui::spotlight::Spotlight;
use crate::gui::theme::Colors;
use crate::gui::viewport::projection::Projection;
use crate::gui::viewport::{axes, marks};
use crate::snap::{Cue, Snap};
use crate::wording::{capitalized, shortened};

// These lie on the model, whose colours are the same in both themes.
const GREEN: Color32 = Color32::from_rgb(0x12, 0xa1, 0x50);
const TEAL: Color32 = Color32::from_rgb(0x00, 0x9f, 0xb8);
const RED: Color32 = Color32::from_rgb(0xe5, 0x48, 0x4d);
const VIOLET: Color32 = Color32::from_rgb(0x8e, 0x5c, 0xf0);
const GREY: Color32 = Color32::from_rgb(0x7d, 0x85, 0x92);

const RADIUS: f32 = 6.0;

pub(super) fn color(ui: &Ui, cue: Cue) -> Color32 {
    match cue {
        Cue::Vertex => GREEN,
        Cue::Midpoint | Cue::HalfCircle => TEAL,
        Cue::Edge | Cue::Crossing => RED,
        Cue::ReferencePoint | Cue::ReferenceLine => VIOLET,
        Cue::Axis(axis) => axes::color(ui, axis),
        Cue::RightAngle | Cue::Straight | Cue::FaceAxis => Spotlight::POINTED,
        Cue::Aligned | Cue::Level => Spotlight::MADE,
        Cue::Face => Spotlight::SELECTED,
        Cue::Grid | Cue::Ground => GREY,
    }
}

pub(super) fn show(ui: &Ui, projection: &Projection<'_>, snap: &Snap) {
    let viewport = projection.lens.rect;
    for &(cue, start) in &snap.guides {
        dashed(ui, projection, [start, snap.point], color(ui, cue));
        if let Some(start) = projection.point(start).filter(|_| cue == Cue::Aligned) {
            ui.painter_at(viewport).circle_stroke(start, 4.0, (1.5, color(ui, cue)));
        }
    }
    let Some(at) = projection.point(snap.point) else { return };
    sign(&ui.painter_at(viewport), at, snap.cue, color(ui, snap.cue));
    let (gap, anchor) = if at.x > viewport.right() - 220.0 {
        (-18.0, Align2::RIGHT_BOTTOM)
    } else {
        (18.0, Align2::LEFT_BOTTOM)
    };
    marks::tag(ui, at + vec2(gap, -8.0), anchor, &snap.words(), Colors::of(ui).text());
}

/// Why what is being tried would not work, at the foot of the viewport.
pub(super) fn refusal(ui: &Ui, viewport: egui::Rect, why: &str) {
    let text = capitalized(&shortened(why, 90));
    let at = viewport.center_bottom() - vec2(0.0, 10.0);
    marks::tag(ui, at, Align2::CENTER_BOTTOM, &text, Colors::of(ui).warning);
}

pub(super) fn dashed(ui: &Ui, projection: &Projection<'_>, ends: [DVec3; 2], color: Color32) {
    if let Some(line) = projection.line(ends) {
        let dashes = Shape::dashed_line(&line, (1.5, color), 5.0, 4.0);
        ui.painter_at(projection.lens.rect).extend(dashes);
    }
}

fn sign(painter: &Painter, at: Pos2, cue: Cue, color: Color32) {
    let rim = Stroke::new(1.5, Color32::WHITE);
    let polygon = |sides: u8, first_degrees: f32| {
        let corner =
            |side| (first_degrees + 360.0 * f32::from(side) / f32::from(sides)).to_radians();
        let corners = (0..sides).map(|side| at + Vec2::angled(corner(side)) * (RADIUS + 1.5));
        painter.add(Shape::convex_polygon(corners.collect(), color, rim));
    };
    let strokes = |lines: &[[Vec2; 2]]| {
        for stroke in [Stroke::new(4.5, Color32::WHITE), Stroke::new(2.0, color)] {
            for line in lines {
                painter.line_segment(line.map(|end| at + end * RADIUS), stroke);
            }
        }
    };
    match cue {
        Cue::Vertex | Cue::HalfCircle => _ = painter.circle(at, RADIUS, color, rim),
        Cue::Midpoint => polygon(3, -90.0),
        Cue::Edge | Cue::ReferenceLine => polygon(4, 45.0),
        Cue::ReferencePoint => polygon(5, -90.0),
        Cue::Face => polygon(4, 0.0),
        Cue::Crossing => {
            strokes(&[[vec2(-1.0, -1.0), vec2(1.0, 1.0)], [vec2(-1.0, 1.0), vec2(1.0, -1.0)]])
        }
        Cue::Grid => strokes(&[[-Vec2::X, Vec2::X], [-Vec2::Y, Vec2::Y]]),
        Cue::RightAngle => {
            strokes(&[[vec2(-1.0, 0.0), vec2(1.0, 0.0)], [Vec2::ZERO, vec2(0.0, -1.6)]])
        }
        Cue::Level => {
            strokes(&[[vec2(-1.0, -0.5), vec2(1.0, -0.5)], [vec2(-1.0, 0.5), vec2(1.0, 0.5)]])
        }
        Cue::Aligned => _ = painter.circle(at, RADIUS - 1.0, Color32::WHITE, (2.0, color)),
        Cue::Axis(_) | Cue::Straight | Cue::FaceAxis | Cue::Ground => {
            painter.circle(at, RADIUS - 2.0, color, rim);
        }
    }
}
