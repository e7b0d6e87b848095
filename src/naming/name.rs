//! Persistent names: what a step remembers of the orbit that it was applied to.

use std::fmt;

use super::{Order, PersistentId};
use crate::gmap::OrbitType;

/// An orbit type, the ids of the orbit's darts with the picked one first, and the order of the
/// steps that had been applied when the pick was made.
///
/// All the ids are kept, even those that tell the same story: an edit can part them later.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PersistentName {
    pub(crate) orbit_type: OrbitType,
    pub(crate) ids: Vec<PersistentId>,
    pub(crate) order: Order,
}

impl PersistentName {
    /// A name holds the ids of at most this many darts, spread over the orbit.
    pub(crate) const MAX_IDS: usize = 256;

    /// The type of the named orbit.
    pub fn orbit_type(&self) -> OrbitType {
        self.orbit_type
    }

    /// The ids, the picked dart's first.
    pub fn ids(&self) -> &[PersistentId] {
        &self.ids
    }
}

/// The picked id and the type, as in `{1 - n5; 2 - n6}.<0,1>`.
impl fmt::Display for PersistentName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ids.iter().take(1).try_for_each(|id| id.fmt(f))?;
        write!(f, ".{}", self.orbit_type)
    }
}
