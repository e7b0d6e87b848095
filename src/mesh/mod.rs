//! Between maps and plain geometry: a map from polygons, and polygons or triangles from a map.

mod model;
mod polygons;
mod surface;
mod triangulate;

pub(crate) use model::{DartRecord, Model};
pub(crate) use polygons::Polygons;
pub(crate) use surface::Surface;
pub(crate) use triangulate::Triangulator;
