//! New names for steps. These functions read an evaluator, try things in others of their own, and
//! answer with what the document could change.

mod candidates;
mod original;
mod repick;

pub(crate) use candidates::Repair;
pub(super) use candidates::candidates;
pub(super) use original::name_timeline;
pub(super) use repick::repick;
