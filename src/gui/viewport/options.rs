//! The switches of the view that the document has no part in.

use glam::Vec3;

use crate::scene::{Bounds, Section};

#[derive(Default)]
pub(super) struct Options {
    pub is_orthographic: bool,
    pub hides_grid: bool,
    pub shows_labels: bool,
    pub is_cut: bool,
    pub cut_axis: usize,
    /// From -1 to 1 across the model.
    pub cut_place: f32,
    pub is_cut_flipped: bool,
}

impl Options {
    /// The plane that cuts a model of these bounds.
    pub fn section(&self, bounds: Bounds) -> Option<Section> {
        if !self.is_cut || bounds.is_empty() {
            return None;
        }
        // Just off the middle, where models tend to have faces of their own.
        let share = self.cut_place * 0.505 + 0.001;
        let place = bounds.center() + (bounds.high - bounds.low) * share;
        let axis = Vec3::AXES[self.cut_axis];
        let normal = if self.is_cut_flipped { -axis } else { axis };
        Some(Section { normal, offset: normal.dot(place) })
    }
}
