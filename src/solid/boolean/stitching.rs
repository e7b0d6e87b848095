//! Joins the fragments of the result edge to edge, and decides which of them become one face.

use glam::dvec2;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::contacts::{Contacts, ordered};
use super::fragments::CONTACT;
use super::points::Operands;
use super::{Boolean, Kept, Task, Undecided};
use crate::groups::Groups;
use crate::solid::shape::{Edge, turn_order};

/// One side of an edge of the result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Half {
    pub edge: Edge,
    /// Its fragment, among those that are kept.
    pub owner: usize,
    /// The half that follows it around the fragment.
    pub next: usize,
    /// Absent where a face that stays is on the other side.
    pub twin: Option<usize>,
}

pub(super) struct Stitches {
    pub halves: Vec<Half>,
    /// The fragments that make one face.
    pub faces: Groups,
}

pub(super) fn stitch(
    task: &Task<'_>,
    operands: &Operands,
    contacts: &Contacts,
    kept: &[Kept<'_>],
    is_replaced: &[bool],
) -> Result<Stitches, Undecided> {
    let mut halves = halves(kept);
    // The two parts of a split are not joined.
    let part = |half: &Half| kept[half.owner].usage.is_inner;
    let key = |half: &Half| (ordered(half.edge.from, half.edge.to), half.edge.id, part(half));
    let mut sorted: Vec<_> = halves.iter().map(key).zip(0..).collect();
    sorted.sort_unstable();
    let mut around = Vec::new();
    for same_edge in sorted.chunk_by(|a, b| a.0 == b.0).filter(|same_edge| same_edge.len() > 1) {
        around.clear();
        around.extend(same_edge.iter().map(|&(_, half)| half));
        if around.len() > 2 {
            sort_around_edge(&mut around, &halves, operands, kept);
        }
        pair(&around, &mut halves).ok_or(Undecided(operands.points.at(same_edge[0].0.0[0])))?;
    }
    check_loose_halves(&halves, operands, is_replaced)?;
    let mut faces = Groups::new(kept.len());
    for half in halves.iter().filter(|half| half.edge.id == CONTACT) {
        let Some(twin) = half.twin else { continue };
        let owners = [half.owner, halves[twin].owner];
        if are_one_face(owners.map(|owner| &kept[owner]), task, operands, contacts) {
            faces.join(owners[0], owners[1]);
        }
    }
    Ok(Stitches { halves, faces })
}

fn halves(kept: &[Kept<'_>]) -> Vec<Half> {
    let loops = kept.iter().flat_map(|kept| &kept.fragment.loops);
    let mut halves = Vec::with_capacity(loops.map(Vec::len).sum());
    for (owner, Kept { fragment, usage, .. }) in kept.iter().enumerate() {
        for sides in &fragment.loops {
            let first = halves.len();
            for at in 0..sides.len() {
                let edge = match usage.is_reversed {
                    false => sides[at],
                    true => sides[sides.len() - 1 - at].reversed(),
                };
                halves.push(Half { edge, owner, next: first + (at + 1) % sides.len(), twin: None });
            }
        }
    }
    halves
}

/// Sorts halves by the angle of their faces, counterclockwise around the edge from its lower point.
fn sort_around_edge(around: &mut [usize], halves: &[Half], operands: &Operands, kept: &[Kept<'_>]) {
    let Edge { from, to, .. } = halves[around[0]].edge;
    let [low, high] = ordered(from, to).map(|point| operands.points.at(point));
    let axis = (high - low).normalize();
    let right = axis.any_orthonormal_vector();
    let angle = |&half: &usize| {
        let Half { edge, owner, .. } = halves[half];
        let normal = kept[owner].normal(operands);
        let into_face = normal.cross(if edge.from < edge.to { axis } else { -axis });
        turn_order(dvec2(into_face.dot(right), into_face.dot(axis.cross(right))))
    };
    around.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
}

/// Behind a half that runs from the lower point, the solid reaches clockwise to the next face.
/// So parts that meet only along the edge are not joined.
fn pair(around: &[usize], halves: &mut [Half]) -> Option<()> {
    let runs_up = |half: &Half| half.edge.from < half.edge.to;
    for (&before, &half) in around.iter().zip(around.iter().cycle().skip(1)) {
        if runs_up(&halves[before]) == runs_up(&halves[half]) {
            return None;
        }
        if runs_up(&halves[half]) {
            halves[half].twin = Some(before);
            halves[before].twin = Some(half);
        }
    }
    Some(())
}

/// The result is closed if the halves without a twin are just the edges between the replaced faces
/// and those that stay.
fn check_loose_halves(
    halves: &[Half],
    operands: &Operands,
    is_replaced: &[bool],
) -> Result<(), Undecided> {
    let mut rim = FxHashMap::with_capacity_and_hasher(28, FxBuildHasher);
    let replaced = operands.faces.iter().zip(is_replaced).filter(|&(_, &is_replaced)| is_replaced);
    for edge in replaced.flat_map(|(face, _)| &face.edges) {
        if rim.remove(&edge.id).is_none() {
            rim.insert(edge.id, *edge);
        }
    }
    for Half { edge, .. } in halves.iter().filter(|half| half.twin.is_none()) {
        if rim.remove(&edge.id) != Some(*edge) {
            return Err(Undecided(operands.points.at(edge.from)));
        }
    }
    match rim.values().map(|edge| edge.from).min() {
        Some(point) => Err(Undecided(operands.points.at(point))),
        None => Ok(()),
    }
}

/// For two fragments that meet along a contact segment.
fn are_one_face(
    pair: [&Kept<'_>; 2],
    task: &Task<'_>,
    operands: &Operands,
    contacts: &Contacts,
) -> bool {
    let [first, second] = pair.map(|kept| kept.fragment.face);
    if task.boolean == Boolean::Imprint {
        return pair[0].place == pair[1].place;
    }
    first == second
        || first < second
            && contacts.flush_with(first).contains(&second)
            && pair[0].normal(operands).dot(pair[1].normal(operands)) > 0.0
            && (task.may_merge)(first, second - operands.solid_faces)
}
