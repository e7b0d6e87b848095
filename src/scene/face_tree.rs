//! Boxes around halves of halves of the faces of a scene, for finding those near a ray.

use std::sync::Arc;

use glam::{UVec3, Vec3};
use rayon::slice::ParallelSliceMut;

use super::{Bounds, Chunk};

const LEAF: usize = 4;

/// The number of a chunk, and of a face in it.
pub(super) type Address = [u32; 2];

#[derive(Debug)]
pub(super) struct FaceTree {
    /// Along a Z-order curve, so that faces which are close in the list are close in space.
    faces: Vec<Address>,
    /// The children of node *n* are 2*n* and 2*n* + 1. The second half holds the leaves.
    boxes: Vec<Bounds>,
}

impl FaceTree {
    pub fn new(chunks: &[Arc<Chunk>], all: Bounds) -> Self {
        let scale = 1023.0 / (all.high - all.low).max_element().max(f32::MIN_POSITIVE);
        let faces = (0..).zip(chunks).flat_map(|(at, chunk)| {
            (0..).zip(&chunk.faces).map(move |(face, drawn)| ([at, face], drawn.bounds))
        });
        let mut faces: Vec<_> = faces
            .map(|(address, bounds)| {
                (z_order((bounds.center() - all.low) * scale), address, bounds)
            })
            .collect();
        faces.par_sort_unstable_by_key(|&(place, address, _)| (place, address));
        let leaves = faces.len().div_ceil(LEAF).next_power_of_two();
        let mut boxes = vec![Bounds::default(); 2 * leaves];
        for (leaf, faces) in boxes[leaves..].iter_mut().zip(faces.chunks(LEAF)) {
            *leaf = faces.iter().map(|&(.., bounds)| bounds).fold(Bounds::default(), Bounds::union);
        }
        (1..leaves).rev().for_each(|node| boxes[node] = boxes[2 * node].union(boxes[2 * node + 1]));
        Self { faces: faces.into_iter().map(|(_, address, _)| address).collect(), boxes }
    }

    /// Finds the faces in the boxes that `entry` gives a depth for, the nearer boxes first.
    pub fn search(&self, entry: &impl Fn(Bounds) -> Option<f32>, mut found: impl FnMut(Address)) {
        let (leaves, mut stack) = (self.boxes.len() / 2, Vec::with_capacity(64));
        stack.push(1);
        while let Some(node) = stack.pop() {
            // What has been found meanwhile may rule a box out.
            if entry(self.boxes[node]).is_none() {
            } else if let Some(leaf) = node.checked_sub(leaves) {
                self.faces.iter().skip(leaf * LEAF).take(LEAF).for_each(|&address| found(address));
            } else {
                match [2 * node, 2 * node + 1].map(|child| entry(self.boxes[child])) {
                    [Some(first), Some(second)] if first < second => {
                        stack.extend([2 * node + 1, 2 * node])
                    }
                    depths => stack.extend(
                        (2 * node..).zip(depths).filter_map(|(child, depth)| depth.map(|_| child)),
                    ),
                }
            }
        }
    }
}

/// Interleaves the ten bits of each coordinate.
fn z_order(cell: Vec3) -> u32 {
    let steps = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    let spread = steps.into_iter().fold(cell.as_uvec3(), |bits, (shift, mask): (u32, u32)| {
        (bits | bits << shift) & UVec3::splat(mask)
    });
    spread.x | spread.y << 1 | spread.z << 2
}
