//! Histories and their evaluation.
//!
//! A [`Specification`] is plain data that the user edits. An [`Evaluation`] follows it, replaying
//! the steps that an edit reaches. What it holds then depends on the timeline alone, never on the
//! edits that led there.

// Each module uses only those above it. These three are the document's data.
mod step;

mod hypothesis;

mod specification;

// What the past holds of a sketch.
mod drawn;

// These change the map, and only through `recording`.
mod recording;

mod procedure;

mod catalog;

mod script;

mod evaluator;

// It has an evaluator go along the way of an edit.
mod following;

// These only read an evaluator.
mod analysis;

mod repair;

mod upgrade;

mod evaluation;

mod completion;

mod placements;

pub(crate) use analysis::Difference;
pub(crate) use completion::complete_written_steps;
pub(crate) use drawn::{Drawn, Placement};
pub use evaluation::Evaluation;
pub(crate) use evaluation::differences;
pub(crate) use evaluator::Caveat;
pub use evaluator::{Report, Status};
pub(crate) use following::{Departure, Followed};
pub(crate) use hypothesis::Hypothesis;
pub(crate) use placements::{placement_at, plane_on_face};
pub(crate) use recording::Changes;
pub use recording::DEFAULT_DART_LIMIT;
pub(crate) use repair::Repair;
pub use specification::Specification;
pub(crate) use specification::{Group, SpecificationError, ValueError, Values, Variable};
pub use step::Step;
pub(crate) use step::{Attachment, Certainty, Evidence, Period, Picks, Reference, Skip, Year};
pub(crate) use upgrade::{Shape, Upgrade, UpgradeError, UpgradeScope};
