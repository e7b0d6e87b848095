//! Generalized maps of any dimension: darts, links, orbits and embeddings.
//!
//! A map only changes through rules, which keep it valid ([`GMap::validate`] states what that
//! means). Dart numbers are never reused, so a dart is the same dart for as long as its map lives.

mod dart;
mod dart_set;
mod embedding;
mod geometry;
mod grouping;
mod map;
mod orbit;
mod orbit_type;
mod renumbering;
mod validity;
mod value;
mod visited;
mod word;

pub use dart::Dart;
pub(crate) use dart_set::DartSet;
pub use embedding::Embedding;
pub(crate) use embedding::{COLOR, POSITION, Slot, Values};
pub(crate) use geometry::{crosses_ray, segment_gap};
pub use map::GMap;
pub(crate) use orbit::{Links, SMALL_ORBIT};
pub use orbit_type::OrbitType;
pub(crate) use renumbering::{MapRenumbering, Renumbering, Stretch};
pub use validity::Invalid;
pub use value::{Color, Value, ValueType};
pub(crate) use visited::Visited;
pub use word::Word;
