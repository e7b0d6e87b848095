//! Jerboa's files. A specification is read as it stands (`entry`), then replayed to give each step the
//! full names that Jerboa does not save (`replay`).

mod entry;
mod library;
mod model;
mod replay;
mod rule_names;
mod write;

pub(super) use entry::entries;
pub(super) use library::{Translated, translate};
pub(super) use model::{read as read_model, write as write_model};
pub(super) use replay::replay;
pub(super) use write::write;
