//! What rules do to orbits: foreseen from the rule alone, and confirmed at an application.
//!
//! An evaluation keeps no events. They are worked out from its past when someone asks.

mod board;
mod forecast;
mod keys;
mod log;

use std::fmt;

pub use board::BulletinBoard;
pub(crate) use board::Entry;
pub use forecast::Forecast;
pub(crate) use keys::RowKeys;
pub use log::Occurrence;
pub(crate) use log::Transformation;

/// What a rule does to one orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Event {
    /// All its darts are new.
    Creation,
    /// All its darts are gone.
    Deletion,
    /// Its darts now lie in several orbits.
    Split,
    /// Its darts come from several orbits.
    Merge,
    /// It is still one orbit, with other darts or links.
    Modification,
    /// It was matched, and is as it was.
    NoEffect,
}

impl Event {
    pub(crate) const ALL: [Self; 6] = [
        Self::Creation,
        Self::Deletion,
        Self::Split,
        Self::Merge,
        Self::Modification,
        Self::NoEffect,
    ];

    /// The word for it in JSON.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Creation => "creation",
            Self::Deletion => "deletion",
            Self::Split => "split",
            Self::Merge => "merge",
            Self::Modification => "modification",
            Self::NoEffect => "no_effect",
        }
    }

    pub(crate) fn participle(self) -> &'static str {
        match self {
            Self::Creation => "created",
            Self::Deletion => "deleted",
            Self::Split => "split",
            Self::Merge => "merged",
            Self::Modification => "modified",
            Self::NoEffect => "touched",
        }
    }

    /// Whether an orbit goes through the event whole, so that its type before is its type after.
    pub(crate) fn is_through(self) -> bool {
        !matches!(self, Self::Creation | Self::Split)
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.key().replace('_', " "))
    }
}
