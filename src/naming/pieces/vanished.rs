//! The planes of faces that Booleans have cut away. Those still tell where a piece had ended.

use rustc_hash::FxHashSet;

use crate::gmap::Dart;
use crate::naming::boolean_mark::BooleanMark;
use crate::naming::{End, MatchingTree, Passage, PersistentId, Seeker};
use crate::plane::Plane;

/// Where the face of an id would lie, if a Boolean has left nothing of it on a branch of its tree.
/// The plane faces out of the result, as the face would.
pub(super) fn plane(
    seeker: Seeker<'_, '_>,
    id: &PersistentId,
    tree: &MatchingTree,
) -> Option<Plane> {
    let past = seeker.end.past;
    let ends = tree.nodes.iter().filter(|node| node.passage == Passage::Ended(End::Deleted));
    let end = ends.max_by_key(|node| node.time)?;
    let time = end.time.checked_sub(1)?;
    let face = past.old_face(tree.nodes[end.parent?].dart?, time)?;
    if !is_brought_in(seeker, id, end.time) || has_moved_since(seeker, time) {
        return None;
    }
    let is_joined = past.provenance(time)?.tool.as_ref().is_none_or(|tool| tool.is_joined);
    let is_inner = matches!(last_mark(id), Some(BooleanMark::LeftByTool { is_inner: true }));
    let faces_into_tool = face.is_of_tool && !is_joined && !is_inner;
    Some(if faces_into_tool { face.plane.reversed() } else { face.plane })
}

/// Whether the Boolean that has taken the face of an id over from its tool has come by a time.
/// Until then that face lies on the tool, and may look the other way.
pub(super) fn is_brought_in(seeker: Seeker<'_, '_>, id: &PersistentId, time: usize) -> bool {
    let past = seeker.end.past;
    let is_of_tool =
        |mark: &&_| matches!(BooleanMark::read(mark), Some(BooleanMark::LeftByTool { .. }));
    id.0.iter().filter(is_of_tool).all(|mark| {
        let times = past.position(mark.step).map(|position| past.span(position));
        times.is_some_and(|times| !times.is_empty() && times.start < time)
    })
}

fn last_mark(id: &PersistentId) -> Option<BooleanMark<'_>> {
    BooleanMark::read(id.0.last()?)
}

/// Whether a rule has moved the result of the Boolean at a time, or what later ones have made of it.
fn has_moved_since(seeker: Seeker<'_, '_>, time: usize) -> bool {
    let (past, map) = (seeker.end.past, seeker.end.map);
    let (mut waiting, mut seen) = (vec![time], FxHashSet::default());
    while let Some(time) = waiting.pop() {
        let pieces: &[Dart] = past.provenance(time).map_or(&[], |it| &it.pieces);
        for &dart in pieces {
            seeker.reads.note_dart(dart);
            let later = past.cells(dart, time + 1).map(|cell| cell.time);
            for time in later.filter(|&time| time < seeker.end.time && seen.insert(time)) {
                match past.provenance(time) {
                    Some(_) => waiting.push(time),
                    None if past.applications()[time].rewrite.moves_darts(map) => return true,
                    None => {}
                }
            }
        }
    }
    false
}
