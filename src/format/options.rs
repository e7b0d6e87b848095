//! What the user may choose when a mesh comes in or goes out.

use glam::DVec3;

use super::origin::Origin;
use crate::mesh::{Placement, Scale, Triangulation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ImportOptions {
    /// Whether equal and nearly equal vertices become one.
    pub welds: bool,
    pub placement: Placement,
    /// The metres for each unit of a drawing, whatever it says itself.
    pub unit: Option<Scale>,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self { welds: true, placement: Placement::default(), unit: None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ExportOptions {
    /// Whether to write the faces between two sewn volumes.
    pub has_inner_faces: bool,
    pub triangulation: Triangulation,
    pub placement: Placement,
    /// The point, in the file's axes and units, that becomes the file's origin. Without one, only
    /// formats with 32-bit numbers are shifted, and only if they need it.
    pub origin: Option<Origin>,
    /// Whether to leave out the site origin.
    pub is_local: bool,
}

impl ExportOptions {
    /// A point of the model in the file's axes and units, after the site's `offset` is added.
    pub(super) fn to_file(self, point: [f64; 3], offset: DVec3) -> [f64; 3] {
        self.placement.to_file((DVec3::from(point) + offset).into())
    }
}
