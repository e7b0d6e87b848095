//! Faces that lie on an earlier one, as the backs of a two-sided mesh do.
//!
//! Where two solids touch, their common face is there twice too, and both need it. The edges tell
//! the cases apart: a needed face makes the number of faces at its edges even.

use super::edges::{Edges, Patches};
use super::{Polygons, buckets};

/// Removes the needless faces, and counts them. `place` gives equal vertices the same number.
pub(super) fn remove(polygons: &mut Polygons, place: impl Fn(u32) -> u32) -> usize {
    let stacks = stacks(polygons, &place);
    if stacks.is_empty() {
        return 0;
    }
    let is_contact = contacts(polygons, &Edges::renumbered(polygons, place), &stacks);
    let mut is_kept = vec![true; polygons.faces().len()];
    for (stack, is_contact) in stacks.iter().zip(is_contact) {
        let (kept, needless) = stack.split_at(if is_contact { 2 } else { 1 });
        for &face in needless {
            is_kept[face as usize] = false;
            polygons.paint_if_plain(kept[0], polygons.color(face));
        }
    }
    polygons.retain_faces(&is_kept);
    is_kept.iter().filter(|&&is_kept| !is_kept).count()
}

/// The groups of several faces with the same outline, each in the order of the file.
fn stacks(polygons: &Polygons, place: impl Fn(u32) -> u32) -> Vec<Vec<u32>> {
    let mut outlines: Vec<_> = polygons.corners.iter().map(|&vertex| place(vertex)).collect();
    let faces = 0..polygons.faces().len() as u32;
    for face in faces.clone() {
        normalize(&mut outlines[polygons.span(face)]);
    }
    let outline = |face: u32| &outlines[polygons.span(face)];
    let (lowest, key) = (|&face: &u32| outline(face)[0], |&face: &u32| (outline(face), face));
    let faces = buckets::sorted(faces, polygons.vertices.len(), lowest, key);
    let groups = faces.chunk_by(|&a, &b| outline(a) == outline(b));
    groups.filter(|group| group.len() > 1).map(<[u32]>::to_vec).collect()
}

/// Makes a cycle begin at its lowest number, and go on to the lower neighbour.
fn normalize(cycle: &mut [u32]) {
    let lowest = (0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap_or_default();
    cycle.rotate_left(lowest);
    if cycle[1] > cycle[cycle.len() - 1] {
        cycle[1..].reverse();
    }
}

/// For each stack, whether it is where two solids touch. Neighbouring stacks are decided together,
/// by a vote of the edges around them.
fn contacts(polygons: &Polygons, edges: &Edges, stacks: &[Vec<u32>]) -> Vec<bool> {
    let mut stack_of = vec![None; polygons.faces().len()];
    for (number, stack) in (0..).zip(stacks) {
        stack.iter().for_each(|&face| stack_of[face as usize] = Some(number));
    }
    let mut patches = Patches::new(stacks.len());
    let mut votes = Vec::new();
    for sides in edges.iter() {
        let stacked: Vec<u32> =
            sides.iter().filter_map(|side| stack_of[side.face as usize]).collect();
        let Some(&first) = stacked.first() else { continue };
        stacked.iter().for_each(|&stack| patches.join(first, stack));
        let is_one_stack = stacked.iter().all(|&stack| stack == first);
        match sides.len() - stacked.len() {
            // The rim of a two-sided sheet.
            0 if is_one_stack => votes.push((first, -1)),
            0 => {}
            single if single % 2 == 0 => votes.push((first, 1)),
            _ => votes.push((first, -1)),
        }
    }
    let mut totals = vec![0_i64; stacks.len()];
    for (stack, vote) in votes {
        totals[patches.of(stack) as usize] += vote;
    }
    (0..stacks.len() as u32).map(|stack| totals[patches.of(stack) as usize] > 0).collect()
}
