//! Cutting the faces of a skeleton at some times, into the courses of a vault.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

/// The edges around a face, each from one node to another.
pub(super) type Border = Vec<[usize; 2]>;

pub(super) struct Courses<'a> {
    nodes: &'a mut Vec<DVec3>,
    /// The times at which one course ends and the next begins, in rising order.
    joints: Vec<f64>,
    tolerance: f64,
    /// The node at which an edge passes a joint, by the edge's earlier and later end.
    passages: FxHashMap<([usize; 2], usize), usize>,
}

impl<'a> Courses<'a> {
    /// The joints are given as shares of the last time.
    pub fn new(nodes: &'a mut Vec<DVec3>, joints: &[f64], tolerance: f64) -> Self {
        let last_time = nodes.iter().map(|node| node.z).fold(0.0, f64::max);
        let joints = joints.iter().map(|share| share * last_time).collect();
        Self { nodes, joints, tolerance, passages: FxHashMap::default() }
    }

    /// With a node wherever an edge passes a joint.
    pub fn divided(&mut self, border: &Border) -> Border {
        let mut edges = Vec::new();
        for &[from, to] in border {
            let is_rising = self.nodes[from].z < self.nodes[to].z;
            let mut path = self.rising_path(if is_rising { [from, to] } else { [to, from] });
            if !is_rising {
                path.reverse();
            }
            edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        edges
    }

    /// The border of each course of a face that has been divided, and whose side has this direction.
    pub fn parted(&self, border: Border, direction: DVec2) -> BTreeMap<usize, Border> {
        let along = |node: usize| direction.dot(self.nodes[node].truncate());
        let mut courses: BTreeMap<usize, Border> = BTreeMap::new();
        for [from, to] in border {
            let [start, end] = [from, to].map(|node| self.courses_at(node));
            let (lowest, highest) = (start[0].max(end[0]), start[1].min(end[1]));
            // An edge along a joint has its face to its left.
            let course = if along(from) < along(to) { highest } else { lowest };
            courses.entry(course).or_default().push([from, to]);
        }
        for (&course, border) in &mut courses {
            let mut loose = loose_ends(border);
            loose.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
            let (lower, upper): (Vec<_>, Vec<_>) =
                loose.into_iter().partition(|&node| self.courses_at(node)[0] < course);
            border.extend(lower.chunks_exact(2).map(|pair| [pair[0], pair[1]]));
            border.extend(upper.chunks_exact(2).map(|pair| [pair[1], pair[0]]));
        }
        courses
    }

    /// The lowest and the highest course that a node is in. They differ on a joint.
    fn courses_at(&self, node: usize) -> [usize; 2] {
        let times = [-self.tolerance, self.tolerance].map(|margin| self.nodes[node].z + margin);
        times.map(|time| self.joints.partition_point(|&joint| joint < time))
    }

    fn rising_path(&mut self, edge: [usize; 2]) -> Vec<usize> {
        let [low, high] = edge.map(|node| self.nodes[node]);
        let mut path = vec![edge[0]];
        for joint in self.courses_at(edge[0])[1]..self.courses_at(edge[1])[0] {
            path.push(*self.passages.entry((edge, joint)).or_insert_with(|| {
                self.nodes.push(low.lerp(high, (self.joints[joint] - low.z) / (high.z - low.z)));
                self.nodes.len() - 1
            }));
        }
        path.push(edge[1]);
        path
    }
}

/// Each node once for each edge that ends there and is not continued, or begins there and
/// continues none.
fn loose_ends(border: &Border) -> Vec<usize> {
    let mut balances: BTreeMap<usize, isize> = BTreeMap::new();
    for &[from, to] in border {
        *balances.entry(from).or_default() -= 1;
        *balances.entry(to).or_default() += 1;
    }
    let repeated =
        |(node, balance): (usize, isize)| std::iter::repeat_n(node, balance.unsigned_abs());
    balances.into_iter().flat_map(repeated).collect()
}
