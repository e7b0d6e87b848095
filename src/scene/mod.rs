//! A map as the viewport draws it, and finding what lies under the pointer. Nothing here needs a
//! GPU. Coordinates have 32 bits, and count from the scene's own origin.

mod bounds;
mod caps;
mod chunk;
mod curves;
mod drawing;
mod explosion;
mod face_tree;
mod pick;
mod style;
mod whole;

pub(crate) use bounds::Bounds;
pub(crate) use chunk::Chunk;
pub(crate) use drawing::{Drawing, Pen, Stroke};
pub(crate) use explosion::Look;
pub(crate) use pick::{Probe, Section};
pub(crate) use style::{Paint, Presence, Presences, Style};
pub(crate) use whole::Scene;
