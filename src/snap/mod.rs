//! The point that the user means by the pointer. The screen only chooses among candidates: each is
//! worked out from the model in full precision, so a snapped vertex is that vertex to the last bit.

mod choice;
mod cue;
mod guides;
mod heights;
mod model;
mod nearby;
mod pointer;
mod surface;
#[cfg(test)]
mod tests;

pub(crate) use self::choice::{Context, snap};
pub(crate) use self::cue::{Cue, Snap};
pub(crate) use self::heights::{Height, Heights};
pub(crate) use self::model::Model;
pub(crate) use self::nearby::{Nearby, Source};
pub(crate) use self::pointer::{Pointer, REACH};
pub(crate) use self::surface::Surface;
