//! Volumes of a map as operands: read as polyhedra, checked, and indexed.

mod index;
mod reading;

pub(crate) use index::{Solid, Solids};
pub(crate) use reading::Reading;
