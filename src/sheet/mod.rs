//! Plans, sections, elevations and axonometric views.
//!
//! `geometry` makes a [`Drawing`]: regions and lines in the model's own lengths, without what is
//! hidden. `layout` sets that on a [`Sheet`]: areas, strokes and text in millimetres, which every
//! writer and the window's preview draw alike.

mod error;
mod geometry;
mod layout;
mod usual;

pub(crate) use error::SheetError;
pub(crate) use geometry::{Bounds, Drawing, Key, Region, cut_level, precision};
pub(crate) use layout::{Caption, FONT, Layer, Mark, Sheet, Text};
pub(crate) use usual::usual_projections;
