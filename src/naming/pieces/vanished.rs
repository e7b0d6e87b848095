//! The planes of faces that Booleans have cut away. Those still tell where a piece had ended.

use rustc_hash::FxHashSet;

use crate::gmap::Dart;
use crate::naming::boolean_mark::BooleanMark;
use crate::naming::{End, MatchingTree, Passage, Past, PersistentId, Seeker};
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
    if has_moved_since(seeker, time) {
        return None;
    }
    let is_inner = matches!(last_mark(id), Some(BooleanMark::LeftByTool { is_inner: true }));
    let mut is_reversed = face.is_of_tool && turns_its_tool(past, time) && !is_inner;
    // It may have gone while its solid was still to become the tool of another.
    for takeover in takeovers(past, id) {
        let Takeover { time: later, is_inner } = takeover.filter(|it| it.time < seeker.end.time)?;
        is_reversed ^= later > time && turns_its_tool(past, later) && !is_inner;
    }
    Some(if is_reversed { face.plane.reversed() } else { face.plane })
}

/// Whether the Booleans that have taken the face of an id over from their tools have all come.
/// Until then that face lies on a tool, and may look the other way.
pub(super) fn is_brought_in(seeker: Seeker<'_, '_>, id: &PersistentId) -> bool {
    takeovers(seeker.end.past, id).all(|it| it.is_some_and(|it| it.time < seeker.end.time))
}

/// A Boolean that has taken a face over from its tool.
struct Takeover {
    time: usize,
    is_inner: bool,
}

/// Those that an id tells of. One is absent if its step has applied no Boolean.
fn takeovers(past: &Past, id: &PersistentId) -> impl Iterator<Item = Option<Takeover>> {
    id.0.iter().filter_map(|mark| {
        let BooleanMark::LeftByTool { is_inner } = BooleanMark::read(mark)? else { return None };
        let mut times = past.position(mark.step).map_or(0..0, |position| past.span(position));
        let time = times.find(|&time| past.applications()[time].call == mark.call);
        Some(time.map(|time| Takeover { time, is_inner }))
    })
}

/// Whether the faces that the tool of a Boolean leaves look into that tool.
fn turns_its_tool(past: &Past, time: usize) -> bool {
    past.provenance(time).and_then(|it| it.tool.as_ref()).is_some_and(|tool| !tool.is_joined)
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
