//! Between maps and plain geometry: a map from polygons, polygons and drawings from a map, and
//! finding what lies under the pointer. Nothing here needs a GPU.

mod bounds;
mod chunk;
mod drawing;
mod explosion;
mod face_tree;
mod model;
mod pick;
mod polygons;
mod scene;
mod surface;
mod triangulate;

pub(crate) use bounds::Bounds;
pub(crate) use chunk::Chunk;
pub(crate) use drawing::{Drawing, Pen};
pub(crate) use explosion::Look;
pub(crate) use model::{DartRecord, Model};
pub(crate) use pick::{Probe, Section};
pub(crate) use polygons::Polygons;
pub(crate) use scene::{Paint, Scene};
pub(crate) use surface::Surface;
