//! A map as the viewport draws it, and finding what lies under the pointer. Nothing here needs a
//! GPU. Coordinates have 32 bits, and count from the scene's own origin.

mod bounds;
mod chunk;
mod drawing;
mod explosion;
mod face_tree;
mod pick;
mod whole;

pub(crate) use bounds::Bounds;
pub(crate) use chunk::Chunk;
pub(crate) use drawing::{Drawing, Pen};
pub(crate) use explosion::Look;
pub(crate) use pick::{Probe, Section};
pub(crate) use whole::{Paint, Scene};
