//! Persistent naming: finding again, after the history has changed, the orbit that a step meant.
//!
//! What a name matches depends on the timeline alone. An edit takes nothing from a name, and adds
//! to it only where pieces could not be told apart otherwise. Nothing is tracked while rules are
//! applied, beyond one handle for each dart. When a step needs a name, its trees are grown through the
//! recorded past, jumping between the few applications that concern them. `docs/naming.md` states the rules.

mod abbreviations;
mod boolean_mark;
mod id;
mod moment;
mod name;
mod namer;
mod new_steps;
mod order;
mod past;
mod piece_name;
mod pieces;
mod provenance;
mod reading;
mod reads;
mod record;
mod renumbering;
mod seam;
mod spans;
mod trace;
mod tree;

pub(crate) use abbreviations::Abbreviations;
pub(crate) use id::{Call, Mark};
pub use id::{PersistentId, StepId};
pub(crate) use moment::Moment;
pub use name::PersistentName;
pub(crate) use order::Order;
pub(crate) use past::{Application, Cell, Past};
pub(crate) use piece_name::{Border, Bound, Bounded, FollowedPiece, PieceName, Side, Surroundings};
pub(crate) use pieces::{Sighting, Stride, Trail};
pub(crate) use provenance::{
    Heir, Kind, NewFace, OldFace, Origin, OriginId, OriginKind, Provenance, Share, ToolUse,
};
pub(crate) use reading::IdReader;
pub use reading::ParseIdError;
pub(crate) use reads::Reads;
pub(crate) use record::{HistoryRecord, Level};
pub(crate) use trace::{Matching, Reach, Seeker};
pub(crate) use tree::{End, MatchingTree, Passage, TreeNode};
