//! Tools that operations shape for themselves. They are never part of the map: each face has a
//! label instead, by which names know what it leaves in a solid.

mod bevel;
mod crease;
mod erosion;
mod inset;
mod labelled;
mod loft;
mod opening;
mod prism;
mod slot;

pub(crate) use bevel::{Bevel, bevel};
pub(crate) use erosion::cavity;
pub(crate) use inset::inset;
pub(crate) use labelled::{Anchor, Label, Tool};
pub(crate) use loft::{Loft, Path, Revolution};
pub(crate) use opening::{Opening, opening};
pub(crate) use prism::{extrusion, half_space, solid_extrusion};
pub(crate) use slot::{Slot, slot};
