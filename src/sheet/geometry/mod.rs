//! What a view shows of some objects.
//!
//! 1. `frame`: points get the coordinates of the view, with Z towards the eye.
//! 2. `cut`: the cut of each closed body is a region, and all of them together are one.
//! 3. `edges`, `crossings`: the lines that might be drawn.
//! 4. `visibility`: the stretches of them that are seen, and on whose two sides the picture differs.
//! 5. `strokes`: those are joined, so that nothing is drawn twice.
//! 6. `surfaces`: in a view without a cut, the faces that are seen are filled instead.

mod crossings;
mod cut;
mod dimensions;
mod drawing;
mod edges;
mod facet;
mod frame;
mod region;
mod strokes;
mod surfaces;
mod visibility;

#[cfg(test)]
mod tests;

pub(crate) use cut::cut_level;
pub(super) use dimensions::DrawnDimension;
pub(crate) use drawing::{Bounds, Drawing, Key};
pub(crate) use frame::precision;
pub(crate) use region::Region;
