//! What can be worked out from an evaluated history, on demand and without changing it.

mod certainty;
mod comparison;
mod events;
mod message;

pub(super) use certainty::certainties;
pub(crate) use comparison::Difference;
pub(super) use comparison::differences;
pub(super) use events::event_log;
pub(super) use message::Messages;
