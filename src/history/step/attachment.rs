//! Data that a step carries for its procedure.

use std::sync::Arc;

use crate::mesh::Model;
use crate::reference::ReferenceFile;
use crate::sketch::Sketch;

/// What a procedure takes besides picks and parameters. A clone shares the data.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Attachment {
    Mesh(Arc<Model>),
    Sketch(Arc<Sketch>),
    Reference(Arc<ReferenceFile>),
}

impl Attachment {
    /// The word that follows `takes` in a procedure's declaration.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Mesh(_) => "mesh",
            Self::Sketch(_) => "sketch",
            Self::Reference(_) => "reference",
        }
    }

    /// Whether both are the very same data, which is quicker to tell than equality. A sketch
    /// is copied for the values of its formulas, so an equal one counts too.
    pub fn is_shared_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Mesh(own), Self::Mesh(other)) => Arc::ptr_eq(own, other),
            (Self::Sketch(own), Self::Sketch(other)) => Arc::ptr_eq(own, other) || own == other,
            // No reference bears on the map, so hiding or fading one replays nothing.
            (Self::Reference(_), Self::Reference(_)) => true,
            _ => false,
        }
    }
}
