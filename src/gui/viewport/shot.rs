//! All that the GPU needs to know for one picture of a scene.

use std::sync::Arc;

use egui::Color32;

use super::camera::Lens;
use crate::gui::theme::Colors;
use crate::scene::{Chunk, Drawing, Scene};

/// The part that is drawn again only when it changes.
#[derive(Clone)]
pub(super) struct Subject {
    pub scene: Scene,
    pub lens: Lens,
    pub colors: Colors,
    pub has_grid: bool,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        (self.lens, self.colors, self.has_grid) == (other.lens, other.colors, other.has_grid)
            && self.scene.chunks.iter().map(Arc::as_ptr).eq(other
                .scene
                .chunks
                .iter()
                .map(Arc::as_ptr))
    }
}

impl Subject {
    pub fn chunks_in_view(&self) -> impl Iterator<Item = &Arc<Chunk>> {
        self.scene
            .chunks
            .iter()
            .filter(|chunk| !chunk.drawing.is_empty() && self.lens.sees(chunk.bounds))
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

/// A highlight on top of the model.
#[derive(Clone)]
pub(super) struct Overlay {
    pub drawing: Arc<Drawing>,
    pub color: Color32,
    pub tint: f32,
}
