//! Graph transformation rules: their language, consistency conditions, matching and rewriting.
//!
//! A rule that loads cannot make a valid map invalid. Applying one first decides everything on
//! the untouched map (`Rule::prepare`) and only then rewrites, so it is all or nothing. It costs
//! what it touches, and the `Rewrite` that it returns can undo it.

mod application;
mod calculation;
mod consistency;
mod controls;
mod definition;
mod edition;
mod effort;
mod error;
mod fingerprint;
mod formula;
mod frame;
mod graph;
mod library;
mod matching;
mod misfit;
mod operation;
mod parameter;
mod pattern;
mod points;
mod preparation;
mod rewrite;
mod rows;
mod script;
mod sketch;
mod source;
mod syntax;
mod together;
mod transfer;

pub(crate) use calculation::{Calculation, CalculationError, Lengths};
pub(crate) use controls::{Footing, Handle, Part, Standing};
pub use definition::Rule;
pub use edition::Edition;
pub(crate) use effort::Effort;
pub use error::RuleError;
pub(crate) use fingerprint::fingerprint;
pub(crate) use frame::{FaceFrame, MeasuredFrom};
pub(crate) use graph::{Graph, Link, Node, Side};
pub use library::Library;
pub(crate) use misfit::Misfit;
pub(crate) use operation::Definitions;
pub use operation::Operation;
pub use parameter::{Arguments, Parameter};
pub(crate) use parameter::{Bound, Quantity};
pub(crate) use pattern::{MAX_NODES, Pattern};
pub(crate) use points::{KeyedPoint, PointLists, Points, PointsParameter};
pub(crate) use preparation::{Prepared, Site};
pub(crate) use rewrite::{FreeRewriter, Rewrite};
pub(crate) use rows::{Rows, depth_first};
pub(crate) use script::Script;
pub(crate) use sketch::{Edit, Fault, Sketch, SketchNode};
pub use source::Source;
pub(crate) use together::Move;
