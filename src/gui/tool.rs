//! What a click in the viewport does.

use egui::{Key, Modifiers};

use crate::document::StrokeKind;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tool {
    #[default]
    Select,
    Draw(StrokeKind),
    PushPull,
    Tape,
}

impl Tool {
    pub const ALL: [Self; 7] = [
        Self::Select,
        Self::Draw(StrokeKind::Line),
        Self::Draw(StrokeKind::Rectangle),
        Self::Draw(StrokeKind::Circle),
        Self::Draw(StrokeKind::Arc),
        Self::PushPull,
        Self::Tape,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Select => "Stop drawing, and select",
            Self::Draw(StrokeKind::Line) => "Draw lines",
            Self::Draw(StrokeKind::Rectangle) => "Draw a rectangle",
            Self::Draw(StrokeKind::Circle) => "Draw a circle",
            Self::Draw(StrokeKind::Arc) => "Draw an arc",
            Self::PushPull => "Push or pull a face",
            Self::Tape => "Measure with the tape",
        }
    }

    pub fn icon(self) -> &'static str {
        match self {
            Self::Select => "select",
            Self::Draw(StrokeKind::Line) => "line",
            Self::Draw(StrokeKind::Rectangle) => "rectangle",
            Self::Draw(StrokeKind::Circle) => "circle",
            Self::Draw(StrokeKind::Arc) => "arc",
            Self::PushPull => "push_pull",
            Self::Tape => "tape",
        }
    }

    /// Without Shift, L, C and A are taken.
    pub fn keys(self) -> Option<(Modifiers, Key)> {
        match self {
            Self::Select => None,
            Self::Draw(StrokeKind::Line) => Some((Modifiers::SHIFT, Key::L)),
            Self::Draw(StrokeKind::Rectangle) => Some((Modifiers::NONE, Key::R)),
            Self::Draw(StrokeKind::Circle) => Some((Modifiers::SHIFT, Key::C)),
            Self::Draw(StrokeKind::Arc) => Some((Modifiers::SHIFT, Key::A)),
            Self::PushPull => Some((Modifiers::NONE, Key::P)),
            Self::Tape => Some((Modifiers::NONE, Key::T)),
        }
    }
}
