//! What the user may choose when a mesh comes in or goes out.

use super::origin::Origin;
use crate::mesh::{Placement, Triangulation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ImportOptions {
    /// Whether equal and nearly equal vertices become one.
    pub welds: bool,
    pub placement: Placement,
}

impl Default for ImportOptions {
    fn default() -> Self {
        Self { welds: true, placement: Placement::default() }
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
}
