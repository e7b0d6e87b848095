//! Histories and their evaluation.
//!
//! A [`Specification`] is plain data that the user edits. An [`Evaluation`] follows it, replaying
//! from the first step that changed. What it holds then depends on the timeline alone, never on
//! the edits that led there.

mod changes;
mod comparison;
mod compass;
mod evaluation;
mod events;
mod evidence;
mod hypothesis;
mod import;
mod message;
mod period;
mod repair;
mod repick;
mod replay;
mod report;
mod scenario;
mod script;
mod specification;
mod step;
mod targets;
mod variable;

pub(crate) use changes::Changes;
pub(crate) use comparison::{Difference, differences};
pub use evaluation::{DEFAULT_DART_LIMIT, Evaluation};
pub(crate) use evidence::{Certainty, Evidence};
pub(crate) use hypothesis::Hypothesis;
pub(crate) use period::{Period, Year};
pub(crate) use repair::Repair;
pub(crate) use report::Problem;
pub use report::{Report, Status};
pub use specification::Specification;
pub use step::Step;
pub(crate) use step::{Hindrance, IMPORT, Picks, Reference};
pub(crate) use variable::{Values, Variable};
