//! A sketch in the map and in its past: where it lies, its darts, their marks, and what later steps
//! can read of it.

mod birth;
mod darts;
mod marks;
mod placement;
mod reading;

pub(super) use self::birth::Birth;
pub(super) use self::darts::darts_of;
pub(super) use self::marks::Keys;
pub(crate) use self::placement::Placement;
pub(super) use self::placement::Targets;
pub(crate) use self::reading::Drawn;
