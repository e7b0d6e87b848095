//! The marks that Booleans leave in ids. Their words are part of the saved format.

use std::fmt;

use super::{Mark, PersistentId};
use crate::gmap::OrbitType;

/// What a face can be made for.
const ANCHORS: [(&str, OrbitType); 3] =
    [("edge", OrbitType::of(&[0])), ("face", OrbitType::SIDE), ("solid", OrbitType::VOLUME)];

/// The word of the meeting that tells which faces an edge lay between when it was picked.
pub(super) const BETWEEN: &str = "between";

#[derive(Clone, Copy, Debug)]
pub(crate) enum BooleanMark<'a> {
    /// What the cell before the mark has left in the result, as a part of the tool.
    LeftByTool { is_inner: bool },
    /// The face that has this role for the cell before the mark.
    Made { anchor_type: OrbitType, role: &'a str },
    /// The dart in the first face, on its edge with the second. The third face is across the other
    /// edge at the dart's corner, and the fourth is that for the far end. It begins an id.
    Meeting(&'a [Vec<PersistentId>]),
}

impl PersistentId {
    pub(super) fn tells_present_faces(&self) -> bool {
        matches!(&self.0[..], [only] if *only.node == *BETWEEN)
    }
}

impl<'a> BooleanMark<'a> {
    pub(super) fn read(mark: &'a Mark) -> Option<Self> {
        match (&*mark.node, mark.faces.as_deref()) {
            ("meet" | BETWEEN, Some(faces @ [_, _, ..])) => Some(Self::Meeting(faces)),
            ("tool", None) => Some(Self::LeftByTool { is_inner: false }),
            ("inner_tool", None) => Some(Self::LeftByTool { is_inner: true }),
            (node, None) => {
                let (anchor, role) = node.split_once('~')?;
                let (_, anchor_type) = ANCHORS.into_iter().find(|&(word, _)| word == anchor)?;
                Some(Self::Made { anchor_type, role })
            }
            _ => None,
        }
    }
}

/// What stands for the node in the mark.
impl fmt::Display for BooleanMark<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Meeting(_) => f.write_str("meet"),
            Self::LeftByTool { is_inner: false } => f.write_str("tool"),
            Self::LeftByTool { is_inner: true } => f.write_str("inner_tool"),
            Self::Made { anchor_type, role } => {
                let anchor = ANCHORS.into_iter().find(|&(_, known)| known == anchor_type);
                write!(f, "{}~{role}", anchor.map_or("cell", |(word, _)| word))
            }
        }
    }
}
