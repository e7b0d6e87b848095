//! What the panels ask of the rest of the window during one frame.

use std::sync::Arc;

use egui::Color32;

use super::command::Command;
use super::dock::DockTab;
use super::session::Intent;
use crate::document::{Document, Preview};
use crate::gmap::{Dart, OrbitType};
use crate::history::Repair;
use crate::rule::Operation;

/// Orbits to light up in one colour.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spotlight {
    pub orbits: Vec<(Dart, OrbitType)>,
    pub color: Color32,
    /// How much of the colour covers faces.
    pub tint: f32,
}

#[derive(Default)]
pub(super) struct Requests {
    pub commands: Vec<Command>,
    pub intent: Option<Intent>,
    pub dock: Option<DockTab>,
    pub preview: Option<Preview>,
    /// On the map that is shown, or on that of a [`Preview::Time`].
    pub spotlights: Vec<Spotlight>,
    /// Where the target of a broken step used to be.
    pub ghost: Option<Arc<Repair>>,
    pub edit_rule: Option<Arc<Operation>>,
    pub study_rule: Option<Arc<Operation>>,
}

impl Requests {
    /// Shows the model as it was at some time, with orbits of that time lit up.
    pub fn glance(&mut self, document: &Document, time: usize, spotlights: Vec<Spotlight>) {
        let is_shown = document.stage().is_some_and(|stage| stage.time == time);
        self.preview = (!is_shown).then_some(Preview::Time(time));
        self.spotlights = spotlights;
    }

    pub fn glance_at(&mut self, document: &Document, time: usize, orbits: Vec<(Dart, OrbitType)>) {
        self.glance(document, time, vec![Spotlight::new(orbits, Spotlight::POINTED)]);
    }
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
