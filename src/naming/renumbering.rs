//! What a Boolean has made of what, when darts and times have been given other numbers.
//!
//! Every field is named here, so that a new one cannot be forgotten.

use std::sync::Arc;

use super::{Heir, NewFace, OldFace, Origin, OriginKind, Provenance, Share, ToolUse};
use crate::gmap::Renumbering;

impl Provenance {
    /// All the darts and times that it tells of must be kept.
    pub fn renumber(&mut self, darts: &Renumbering, times: &Renumbering) {
        let Self {
            old_faces,
            new_faces,
            made_from,
            heirs,
            on_new_stretches,
            solid,
            tool,
            pieces,
            old_face_of: _,
            new_face_of: _,
            is_new_solid: _,
        } = self;
        for OldFace { origins, is_of_tool: _, plane: _, heirs: _ } in old_faces {
            origins.iter_mut().for_each(|(time, _)| *time = times.of(*time));
        }
        for NewFace { dart, shares, dart_count: _, is_inner: _, first_edge: _ } in new_faces {
            darts.shift([dart]);
            for Share { origin, region: _ } in shares {
                renumber_origin(origin, darts, times);
            }
        }
        for Heir { old, new, is_at_same_vertex: _, is_of_same_edge: _ } in heirs {
            darts.shift([old, new]);
        }
        if let Some(ToolUse { darts: of_tool, is_kept: _, is_joined: _ }) = tool {
            darts.shift(of_tool);
        }
        darts.shift(made_from);
        darts.shift(on_new_stretches);
        darts.shift(pieces);
        darts.shift([solid]);
    }
}

/// An origin that other faces share is copied, as those are renumbered in their own turn.
fn renumber_origin(origin: &mut Arc<Origin>, darts: &Renumbering, times: &Renumbering) {
    let Origin { id: (time, _), kind } = Arc::make_mut(origin);
    *time = times.of(*time);
    match kind {
        OriginKind::Face(dart) => darts.shift([dart]),
        OriginKind::LeftByTool { origin, is_inner: _ } => renumber_origin(origin, darts, times),
        OriginKind::Made { anchors, anchor_time, anchor_type: _, role: _ } => {
            darts.shift(Arc::make_mut(anchors));
            *anchor_time = times.of(*anchor_time);
        }
    }
}
