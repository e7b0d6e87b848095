//! Highlights that a panel puts on the model.

use egui::Color32;

use crate::gmap::{Dart, OrbitType};

/// Orbits to light up in one colour.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spotlight {
    pub orbits: Vec<(Dart, OrbitType)>,
    pub color: Color32,
    /// How much of the colour covers faces.
    pub tint: f32,
}

impl Spotlight {
    // These lie on the model, whose colours are the same in both themes.
    pub const SELECTED: Color32 = Color32::from_rgb(0x1f, 0x7a, 0xff);
    pub const HOVERED: Color32 = Color32::from_rgb(0x6f, 0xc2, 0xff);
    pub const MADE: Color32 = Color32::from_rgb(0xff, 0xa0, 0x1e);
    pub const POINTED: Color32 = Color32::from_rgb(0xe6, 0x2e, 0xb8);

    pub fn new(orbits: Vec<(Dart, OrbitType)>, color: Color32) -> Self {
        Self { orbits, color, tint: 0.42 }
    }
}
