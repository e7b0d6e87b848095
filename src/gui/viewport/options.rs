//! The switches of the view that the document has no part in.

use glam::DVec3;

use super::section::SectionPlane;
use super::sun::Sun;
use crate::scene::{Bounds, Section};

#[derive(Default)]
pub(super) struct Options {
    pub is_orthographic: bool,
    pub hides_grid: bool,
    pub hides_shadows: bool,
    pub sun: Sun,
    pub shows_facets: bool,
    pub shows_labels: bool,
    pub is_cut: bool,
    pub plane: SectionPlane,
}

impl Options {
    /// The plane that cuts a model of these bounds, which count from `origin`.
    pub fn section(&self, origin: DVec3, bounds: Bounds) -> Option<Section> {
        self.plane.section(origin, bounds).filter(|_| self.is_cut)
    }

    pub fn shining_sun(&self) -> Option<Sun> {
        (!self.hides_shadows).then_some(self.sun)
    }
}
