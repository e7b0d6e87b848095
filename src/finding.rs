//! What is found out about a step's solids after it has been evaluated.

use std::sync::{Arc, OnceLock};

use glam::DVec3;

use crate::solid::{Operand, SolidError};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finding {
    Clear,
    /// The step makes a solid pass through itself, here among other places.
    Crossing(DVec3),
    /// So many faces lie close together that testing them was given up.
    TooCrowded,
}

impl Finding {
    pub fn place(self) -> Option<DVec3> {
        match self {
            Self::Clear | Self::TooCrowded => None,
            Self::Crossing(place) => Some(place),
        }
    }

    /// Such as "the solid passes through itself at (1, 0.5, 2)".
    pub fn warning(self) -> Option<String> {
        match self {
            Self::Clear => None,
            Self::Crossing(place) => Some(SolidError::Crossing(Operand::Solid, place).to_string()),
            Self::TooCrowded => {
                Some("not checked for crossings, as too many faces lie close together".to_owned())
            }
        }
    }
}

/// Empty until its step has been inspected, perhaps on another thread. Clones share the finding.
#[derive(Clone, Debug, Default)]
pub(crate) struct FindingSlot(Arc<OnceLock<Finding>>);

impl FindingSlot {
    pub fn get(&self) -> Option<Finding> {
        self.0.get().copied()
    }

    pub fn set(&self, finding: Finding) {
        _ = self.0.set(finding);
    }
}
