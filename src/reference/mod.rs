//! References: plans, images and scans that are shown with a model and are no part of it, and the
//! site whose survey coordinates they come in.
//!
//! What a file holds stays in the file's own coordinates and is never changed. Only [`Placed`]
//! knows where that is in the model.

mod arcs;
mod areas;
mod content;
mod faces;
mod file;
mod globe;
mod linework;
mod near;
mod placed;
mod pose;
mod scan;
mod site;
mod splats;
#[cfg(test)]
mod tests;
mod tracing;

pub(crate) use self::arcs::SIDES_OF_CIRCLE;
pub(crate) use self::content::{Body, Content, Image};
pub(crate) use self::file::{ContentError, FILE_UNITS, ReferenceFile, Source, Store, World};
pub(crate) use self::globe::LonLat;
pub(crate) use self::linework::{Layer, Linework, Outline, Role};
pub(crate) use self::placed::Placed;
pub(crate) use self::pose::{Pose, SamePoints, Target};
pub(crate) use self::scan::{Scan, ScanBuilder};
pub(crate) use self::site::{Site, read_coordinates};
pub(crate) use self::splats::{SplatView, Splats};
pub(crate) use self::tracing::{Traced, Tracing};
