//! Wavefront OBJ, with the diffuse colours of its material files.

mod materials;
mod read;
mod write;

pub(super) use read::{is_keyword, read};
pub(super) use write::write;
