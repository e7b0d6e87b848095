//! Where a plane cuts a body.
//!
//! What lies exactly in the plane counts as behind it. So a plan at the height of a floor shows the
//! floor, and cuts the walls that stand on it.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, dvec3};

use super::Region;
use crate::objects::Body;

/// An edge that is cut, by its point behind the plane and its point before it.
type CutEdge = [u32; 2];

pub(super) struct Cut<'a> {
    /// Those of the body, in the frame of the view.
    points: &'a [DVec3],
    depth: f64,
    /// From each edge to the next ones, with the matter on the left.
    onward: BTreeMap<CutEdge, Vec<CutEdge>>,
}

impl<'a> Cut<'a> {
    pub fn new(body: &Body, points: &'a [DVec3], depth: f64) -> Self {
        let is_before = |point: u32| points[point as usize].z > depth;
        let mut onward: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for triangle in &body.triangles {
            let [a, b, c] = triangle.corners;
            let sides = [[a, b], [b, c], [c, a]];
            let sinking = sides.into_iter().find(|&[from, to]| is_before(from) && !is_before(to));
            let rising = sides.into_iter().find(|&[from, to]| !is_before(from) && is_before(to));
            if let (Some([before, behind]), Some(rising)) = (sinking, rising) {
                onward.entry([behind, before]).or_default().push(rising);
            }
        }
        Self { points, depth, onward }
    }

    fn place(&self, edge: CutEdge) -> DVec2 {
        let [behind, before] = edge.map(|point| self.points[point as usize]);
        behind.lerp(before, (self.depth - behind.z) / (before.z - behind.z)).truncate()
    }

    /// The cut of an open body, which has no inside.
    pub fn segments(&self) -> Vec<[DVec3; 2]> {
        let pairs =
            self.onward.iter().flat_map(|(&from, all)| all.iter().map(move |&to| [from, to]));
        pairs.map(|ends| ends.map(|edge| self.place(edge).extend(self.depth))).collect()
    }

    /// The cut of a closed body.
    pub fn region(mut self) -> Region {
        let mut rings = Vec::new();
        while let Some(&first) = self.onward.keys().next() {
            let (mut ring, mut edge) = (Vec::new(), first);
            loop {
                ring.push(self.place(edge));
                edge = self.take_next(edge).unwrap_or_else(|| self.across_crack(edge, first));
                if edge == first {
                    break;
                }
            }
            rings.push(ring);
        }
        Region::within(&rings)
    }

    fn take_next(&mut self, edge: CutEdge) -> Option<CutEdge> {
        let all = self.onward.get_mut(&edge)?;
        let next = all.pop();
        if all.is_empty() {
            self.onward.remove(&edge);
        }
        next
    }

    /// The triangles of a face may pass by a straight corner that those of the next face have.
    /// The ring then goes on from the nearest edge, or is complete.
    fn across_crack(&self, edge: CutEdge, first: CutEdge) -> CutEdge {
        let gap = |other: &CutEdge| self.place(*other).distance_squared(self.place(edge));
        let candidates = [first].into_iter().chain(self.onward.keys().copied());
        candidates.min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(first)
    }
}

/// The matter of a body just above a height, in east and north from `center`.
pub(crate) fn cut_level(body: &Body, center: DVec3, height: f64) -> Region {
    if !body.is_closed || height < body.extent.low.y || height >= body.extent.high.y {
        return Region::default();
    }
    let on_plan = |point: &DVec3| dvec3(point.x - center.x, center.z - point.z, point.y);
    let points: Vec<_> = body.points.iter().map(on_plan).collect();
    Cut::new(body, &points, height).region()
}
