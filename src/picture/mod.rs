//! Diagrams as lists of shapes. The window paints them and the command line writes them as SVG,
//! so both show the same thing. Lengths are in points, with Y down.

mod board;
mod dependencies;
mod dot;
mod figure;
mod graph_layout;
mod ink;
mod rule;
mod story;
mod svg;
mod tree_layout;
mod trees;

use std::sync::Arc;

use glam::{Vec2, vec2};

pub(crate) use board::{board_lines, board_picture};
pub(crate) use dependencies::dependencies_picture;
pub(crate) use dot::{dependencies_dot, rule_dot, trees_dot};
pub(crate) use figure::FigurePair;
pub(crate) use graph_layout::arrange;
pub(crate) use ink::Ink;
pub(crate) use rule::rule_picture;
pub(crate) use story::{StoryView, explanation_picture, story_picture};
pub(crate) use trees::trees_picture;

use crate::explain::Thumbnail;
use crate::gmap::{Dart, OrbitType};
use crate::naming::StepId;
use crate::wording::printable;

/// How much of the ink covers a face in a thumbnail. The faces of a solid add up.
pub(crate) fn face_opacity(thumbnail: &Thumbnail) -> f32 {
    if thumbnail.is_solid { 0.14 } else { 0.5 }
}

/// Thinner where they are many.
pub(crate) fn edge_width(thumbnail: &Thumbnail) -> f32 {
    match thumbnail.edges.len() {
        1 => 2.4,
        2..=16 => 1.1,
        _ => 0.6,
    }
}

/// A picture that is shown smaller than this is hard to read.
pub(crate) const LEGIBLE_SCALE: f32 = 0.85;

/// The width of an average letter, as a share of the text's size. It errs on the wide side.
const LETTER_WIDTH: f32 = 0.56;

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Line {
        points: Vec<Vec2>,
        ink: Ink,
        width: f32,
        is_dashed: bool,
    },
    Triangle {
        corners: [Vec2; 3],
        ink: Ink,
    },
    /// A rounded rectangle, filled with a tint of its ink.
    Frame {
        center: Vec2,
        size: Vec2,
        radius: f32,
        ink: Ink,
        width: f32,
    },
    /// One line of text, centred on `at` vertically.
    Text {
        at: Vec2,
        text: String,
        size: f32,
        ink: Ink,
        is_centered: bool,
        is_bold: bool,
    },
    /// In a square.
    Thumbnail {
        corner: Vec2,
        side: f32,
        thumbnail: Arc<Thumbnail>,
    },
}

/// What a click on a picture asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Choose(StepId),
    ToggleCalls(StepId),
    /// With the first step of the run.
    ShowRun(StepId),
    ShowBranches,
    ShowSources,
}

/// A part of a picture that can be clicked.
#[derive(Clone, Debug)]
pub(crate) struct Button {
    pub center: Vec2,
    pub size: Vec2,
    /// What it does, in full.
    pub name: String,
    pub action: Action,
}

/// A part of a picture that stands for an orbit at some time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    pub center: Vec2,
    pub size: Vec2,
    pub time: usize,
    pub dart: Dart,
    pub orbit_type: OrbitType,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Picture {
    pub shapes: Vec<Shape>,
    pub spots: Vec<Spot>,
    pub buttons: Vec<Button>,
    /// Everything lies between the origin and this corner.
    pub size: Vec2,
}

impl Picture {
    /// Adds another picture with its origin at `offset`.
    pub fn place(&mut self, other: Self, offset: Vec2) {
        for mut shape in other.shapes {
            match &mut shape {
                Shape::Line { points, .. } => points.iter_mut().for_each(|point| *point += offset),
                Shape::Triangle { corners, .. } => *corners = corners.map(|point| point + offset),
                Shape::Frame { center: at, .. }
                | Shape::Text { at, .. }
                | Shape::Thumbnail { corner: at, .. } => *at += offset,
            }
            self.shapes.push(shape);
        }
        self.spots
            .extend(other.spots.iter().map(|spot| Spot { center: spot.center + offset, ..*spot }));
        let moved = |button: Button| Button { center: button.center + offset, ..button };
        self.buttons.extend(other.buttons.into_iter().map(moved));
        self.reach(offset + other.size);
    }

    /// Adds another picture below this one.
    pub fn append(&mut self, other: Self, gap: f32) {
        self.place(other, vec2(0.0, self.size.y + gap));
    }

    fn reach(&mut self, corner: Vec2) {
        self.size = self.size.max(corner);
    }

    fn line(&mut self, points: Vec<Vec2>, ink: Ink, width: f32, is_dashed: bool) {
        points.iter().for_each(|&point| self.reach(point));
        self.shapes.push(Shape::Line { points, ink, width, is_dashed });
    }

    fn arrow(&mut self, mut points: Vec<Vec2>, ink: Ink, is_dashed: bool) {
        let [.., from, tip] = &mut points[..] else { return };
        let back = (*from - *tip).normalize_or_zero() * 7.0;
        let corners = [*tip, *tip + back + back.perp() * 0.5, *tip + back - back.perp() * 0.5];
        *tip += back * 0.8;
        self.line(points, ink, 1.4, is_dashed);
        self.shapes.push(Shape::Triangle { corners, ink });
    }

    fn frame(&mut self, center: Vec2, size: Vec2, radius: f32, ink: Ink, width: f32) {
        self.reach(center + size / 2.0 + width);
        self.shapes.push(Shape::Frame { center, size, radius, ink, width });
    }

    fn write(
        &mut self,
        at: Vec2,
        text: &str,
        size: f32,
        ink: Ink,
        is_centered: bool,
        is_bold: bool,
    ) {
        let share = if is_centered { 0.5 } else { 1.0 };
        self.reach(at + vec2(text_width(text, size) * share, size * 0.7));
        self.shapes.push(Shape::Text {
            at,
            text: printable(text),
            size,
            ink,
            is_centered,
            is_bold,
        });
    }

    fn text(&mut self, at: Vec2, text: &str, size: f32, ink: Ink) {
        self.write(at, text, size, ink, false, false);
    }

    fn centered(&mut self, at: Vec2, text: &str, size: f32, ink: Ink) {
        self.write(at, text, size, ink, true, false);
    }

    fn button(&mut self, center: Vec2, size: Vec2, name: String, action: Action) {
        self.buttons.push(Button { center, size, name: printable(&name), action });
    }

    /// Small text to click, which begins at `at`.
    fn link(&mut self, at: Vec2, text: &str, name: &str, action: Action) {
        let size = vec2(text_width(text, 11.0), 15.0);
        self.text(at, text, 11.0, Ink::Action);
        self.button(at + vec2(size.x / 2.0, 0.0), size, name.to_owned(), action);
    }

    /// Adds a bold line at the bottom.
    pub fn heading(&mut self, text: &str, size: f32) {
        let gap = if self.shapes.is_empty() { 0.7 } else { 2.0 };
        self.write(vec2(0.0, self.size.y + size * gap), text, size, Ink::Text, false, true);
    }

    /// Adds wrapped text at the bottom.
    pub fn paragraph(&mut self, text: &str, letters: usize, ink: Ink) {
        for line in wrapped(text, letters) {
            self.text(vec2(0.0, self.size.y + 10.0), &line, 13.0, ink);
        }
    }
}

fn text_width(text: &str, size: f32) -> f32 {
    text.chars().count() as f32 * size * LETTER_WIDTH
}

fn wrapped(text: &str, letters: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < letters => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
