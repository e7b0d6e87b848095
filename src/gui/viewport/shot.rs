//! All that the GPU needs to know for one picture of a scene.

use std::sync::Arc;

use egui::Color32;

use super::camera::Lens;
use super::sun::Sun;
use crate::gui::theme::Colors;
use crate::reference::Placed;
use crate::scene::{Chunk, Drawing, Scene};
use crate::unit::Unit;

/// The part that is drawn again only when it changes.
#[derive(Clone)]
pub(super) struct Subject {
    pub scene: Scene,
    pub lens: Lens,
    pub colors: Colors,
    pub has_grid: bool,
    /// What the grid counts in.
    pub unit: Unit,
    pub references: Vec<Placed>,
    pub sun: Option<Sun>,
    /// They follow from the scene and the section.
    pub caps: Option<Arc<Drawing>>,
    /// It is still changing, and is to be drawn quickly.
    pub is_draft: bool,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        (self.lens, self.colors, self.has_grid) == (other.lens, other.colors, other.has_grid)
            && self.unit == other.unit
            && self.references == other.references
            && (self.sun, self.is_draft) == (other.sun, other.is_draft)
            && self.scene.is_same(&other.scene)
    }
}

impl Subject {
    pub fn chunks_in_view(&self) -> impl Iterator<Item = &Arc<Chunk>> {
        self.scene
            .chunks
            .iter()
            .filter(|chunk| !chunk.drawing.is_empty() && self.lens.sees(chunk.bounds))
    }

    /// Caps are seen only from the side that is cut away.
    pub fn caps_in_view(&self) -> Option<&Arc<Drawing>> {
        let section = self.lens.section?;
        self.caps.as_ref().filter(|_| self.lens.faces(section.normal, section.offset))
    }

    /// Darts are a diagram, which shadows would only clutter.
    pub fn shining_sun(&self) -> Option<Sun> {
        self.sun.filter(|_| !self.scene.look().shows_darts && !self.scene.bounds().is_empty())
    }

    /// How far one face shades another from the sky.
    pub fn occlusion_reach(&self) -> f32 {
        (0.14 * self.scene.bounds().radius()).min(0.05 * self.lens.camera.distance)
    }

    pub fn has_strokes(&self) -> bool {
        self.caps.is_some() || self.chunks_in_view().any(|chunk| self.stroke_opacity(chunk) > 0.0)
    }

    /// Strokes fade out as faces get small on the screen, darts sooner than edges.
    pub fn stroke_opacity(&self, chunk: &Chunk) -> f32 {
        let depth = (chunk.bounds.center().distance(self.lens.eye()) - chunk.bounds.radius() / 2.0)
            .max(1e-9);
        let (points, least) = (
            chunk.grain / self.lens.point_size(depth),
            if self.scene.look().shows_darts { 5.0 } else { 2.0 },
        );
        if chunk.drawing.corners.is_empty() {
            1.0
        } else {
            ((points - least) / (2.0 * least)).clamp(0.0, 1.0)
        }
    }
}

#[derive(Clone)]
pub(super) struct Shot {
    /// Which of two views side by side it is.
    pub slot: usize,
    pub subject: Subject,
    pub overlays: Vec<Overlay>,
}

/// A part of a picture that is to be saved.
pub(super) struct Tile {
    pub whole: Subject,
    /// Cropped to the tile.
    pub lens: Lens,
    /// In pixels, from the top left of the picture.
    pub corner: [u32; 2],
    pub size: [u32; 2],
    pub pixels_per_point: f32,
}

/// A highlight on top of the model.
#[derive(Clone)]
pub(super) struct Overlay {
    pub drawing: Arc<Drawing>,
    pub color: Color32,
    pub tint: f32,
}
