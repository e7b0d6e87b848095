//! The graphs of a rule as they are written, consistent or not, to draw and to edit.
//!
//! The text stays the only truth. A [`Sketch`] is read from it, and an [`Edit`] gives a new text in
//! which only the `left` and `right` statements differ, and every comment is still there.

mod chains;
mod editing;
mod faults;
mod reading;
#[cfg(test)]
mod tests;

pub(crate) use self::chains::SketchNode;
pub(crate) use self::editing::Edit;
pub(crate) use self::faults::Fault;
pub(crate) use self::reading::Sketch;
