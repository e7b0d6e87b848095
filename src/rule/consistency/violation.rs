//! A broken condition, with the nodes that it concerns.

use crate::rule::{Node, Pattern, RuleError, Side};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::rule) enum Condition {
    HasHook,
    OneHook,
    /// The hook has a label at every place.
    WholeHook,
    HasLink(u8),
    CycleCloses([u8; 2]),
    /// A link changes, so the other label of its cycle must be in the pattern too.
    CycleIsMatched {
        changed: u8,
        missing: u8,
    },
}

impl Condition {
    pub fn cycle(self) -> Option<[u8; 2]> {
        match self {
            Self::CycleCloses(labels) => Some(labels),
            Self::CycleIsMatched { changed, missing } => Some([changed, missing]),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(in crate::rule) struct Violation {
    pub condition: Condition,
    pub side: Side,
    /// The error is placed at the first.
    pub nodes: Vec<Node>,
    pub error: RuleError,
}

impl Violation {
    pub(super) fn new(
        pattern: &Pattern,
        condition: Condition,
        side: Side,
        nodes: Vec<Node>,
        message: String,
    ) -> Self {
        let error = pattern.side(side).place(nodes[0]).error(message);
        Self { condition, side, nodes, error }
    }
}
