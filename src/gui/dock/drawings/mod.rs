//! The document's saved views, each with its sheet as it would be printed.

mod panel;
mod preview;
mod settings;

pub(super) use self::panel::Drawings;
