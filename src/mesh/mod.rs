//! Between maps and plain geometry: a map from polygons, and polygons or triangles from a map.
//!
//! Polygons from outside are tidied once, when they are imported (`tidy`). What a specification
//! holds is the result, from which `sewing` builds the darts in a way that never changes.

mod buckets;
mod crowded;
mod edges;
mod error;
mod model;
mod placement;
mod polygons;
mod repeats;
mod sewing;
mod surface;
mod tidy;
mod triangulate;
mod twins;
mod weld;

pub(crate) use error::ModelError;
pub(crate) use model::{DartRecord, Model};
pub(crate) use placement::{Placement, Scale, UpAxis};
pub(crate) use polygons::Polygons;
pub(crate) use sewing::Sewing;
pub(crate) use surface::{Surface, Triangulation};
pub(crate) use tidy::Tidied;
pub(crate) use triangulate::Triangulator;
pub(crate) use weld::Welding;
