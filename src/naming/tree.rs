//! Matching trees: the ways that one id has taken through the current history.

use std::sync::Arc;

use super::StepId;
use crate::event::Event;
use crate::gmap::{Dart, OrbitType};

/// Why a branch goes no further.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum End {
    /// The step did not create the orbit this time.
    NotCreated,
    /// The step deleted every dart of the orbit.
    Deleted,
    /// The mark with this node cannot be read: its step, its rule or the node is unknown.
    Unreadable(Arc<str>),
    /// The faces that met there no longer do.
    NotMeeting,
    /// Booleans have parted the cell, and this is not the piece that was picked.
    OtherPiece,
    /// Nothing tells whether this is the piece that was picked.
    Ambiguous,
}

/// How a branch passed a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Passage {
    /// As the history record says.
    Taken(Event),
    /// What the record says did not happen.
    Not(Event),
    /// The step is one that the name has never seen.
    Added(Event),
    /// The step has changed places with one that the branch depends on.
    Moved(Event),
    /// The step deleted the branch's dart, and another of its orbit took over.
    Survived,
    /// This piece is parted from the one before only by the step, which the name cannot place.
    Rejoined,
    /// The step and every other cut around the face are missing, and this face has its vertices.
    Spanned,
    Ended(End),
}

impl Passage {
    /// The label of an arc, in the words of the 2019 paper.
    pub fn label(&self) -> String {
        match self {
            Self::Taken(event) => event.to_string(),
            Self::Not(event) => format!("not {}", event.participle()),
            Self::Added(event) => format!("add {event}"),
            Self::Moved(event) => format!("moved {event}"),
            Self::Survived => "dart replaced".into(),
            Self::Spanned => "found by its vertices".into(),
            Self::Rejoined => "split piece".into(),
            Self::Ended(End::NotCreated) => "not created".into(),
            Self::Ended(End::Deleted) => "deletion".into(),
            Self::Ended(End::Unreadable(_)) => "unknown".into(),
            Self::Ended(End::NotMeeting) => "faces do not meet".into(),
            Self::Ended(End::OtherPiece) => "another piece".into(),
            Self::Ended(End::Ambiguous) => "cannot be told apart".into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TreeNode {
    pub parent: Option<usize>,
    pub step: StepId,
    pub passage: Passage,
    /// When the branch stood here.
    pub time: usize,
    /// Absent before the first creation, and where the branch ends.
    pub dart: Option<Dart>,
    pub orbit_type: OrbitType,
    /// The dart that the step is to be applied at, where a branch got through.
    pub target: Option<Dart>,
}

/// The nodes of a tree. Each comes after its parent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct MatchingTree {
    pub nodes: Vec<TreeNode>,
}

impl MatchingTree {
    pub(super) fn push(&mut self, node: TreeNode) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&at| self.nodes[at].parent.is_none())
    }

    /// The children of each node.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (at, node) in self.nodes.iter().enumerate() {
            node.parent.into_iter().for_each(|parent| children[parent].push(at));
        }
        children
    }

    pub fn targets(&self) -> impl Iterator<Item = Dart> + '_ {
        self.nodes.iter().filter_map(|node| node.target)
    }
}
