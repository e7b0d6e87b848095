//! What the viewport's tools make of clicks and typed lengths. Each holds only what is unfinished,
//! and ends in an ordinary step.

mod amount;
mod backdrop;
mod band;
mod bases;
mod pencil;
mod placer;
mod pull;
mod tape;

pub(crate) use self::amount::{Amount, Field};
pub(crate) use self::backdrop::Backdrop;
pub(crate) use self::band::{Band, StrokeKind};
pub(crate) use self::pencil::Pencil;
pub(crate) use self::placer::Placer;
pub(crate) use self::pull::Pull;
pub(crate) use self::tape::Tape;
