//! Volumes of a map as operands: read as polyhedra, checked, and indexed.

mod faces;
mod holes;
mod index;
mod reading;

pub(crate) use holes::{Hanging, HoledFace, Loop, Piercing};
pub(crate) use index::{FaceChanges, Solid, Solids};
pub(crate) use reading::Reading;
