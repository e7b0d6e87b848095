//! Booleans on the volumes of a map, and the tools that carve with them.
//!
//! A result is closed and does not pass through itself, or else the operation is refused and the
//! map is as it was. `docs/solids.md` says why that holds.
//!
//! | Folder | Knows of |
//! |---|---|
//! | `shape`, `boolean` | polyhedra alone |
//! | `operand`, `tool` | reading a map |
//! | `writing` | rewriting it, and telling names what became of what |
//! | `roof` | shaping roofs and vaults, which are written as new solids |
//! | `building` | shaping walls, floors and storeys, likewise |

mod boolean;
pub(crate) mod building;
mod cut;
mod error;
mod operand;
pub(crate) mod roof;
mod shape;
pub(crate) mod tool;
mod writing;

pub(crate) use boolean::{Boolean, Task};
pub(crate) use cut::{Cut, Cutter, Done, any_overlap};
pub(crate) use error::{Operand, SolidError};
pub(crate) use operand::{Reading, Solid, Solids};
pub(crate) use shape::{
    Extent, ExtentTree, Face, Plane, Polyhedron, Ray, find_crossing, hole_seams, signed_area,
};
