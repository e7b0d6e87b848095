//! Sketches from plain outlines, as plans and maps have them.

use std::iter::repeat;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::drawing::{Sketch, check_reach};
use super::error::SketchError;
use super::segment::{PointKey, Segment, Shape, nearness};
use crate::tolerance;

/// It may run either way round, and may repeat points.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Outline {
    pub points: Vec<DVec2>,
    /// For the segment that begins at each point, its bulge as an arc. Those left out are straight.
    pub bulges: Vec<f64>,
    /// Only a closed outline has any.
    pub holes: Vec<Vec<DVec2>>,
    pub is_closed: bool,
}

impl Sketch {
    /// Each closed outline is a part of its own, so its neighbours neither cut it nor enclose
    /// anything with it. The open ones are one part. What has no length is left out.
    pub fn of_outlines(outlines: impl IntoIterator<Item = Outline>) -> Result<Self, SketchError> {
        let mut tracer = Tracer::default();
        let mut parts = 0;
        for Outline { points, bulges, holes, is_closed } in outlines {
            points.iter().chain(holes.iter().flatten()).copied().try_for_each(check_reach)?;
            if !is_closed {
                tracer.add(&corners(points, &bulges), 0, false)?;
                continue;
            }
            parts += 1;
            tracer.add(&closed(corners(points, &bulges)), parts, false)?;
            for hole in holes {
                tracer.add(&closed(corners(hole, &[])), parts, true)?;
            }
        }
        let mut sketch = tracer.sketch;
        sketch.tidy();
        if sketch.segments.is_empty() { Err(SketchError::Empty) } else { Ok(sketch) }
    }
}

/// A point, and the bulge of the segment that begins there.
type Corner = (DVec2, f64);

/// Of a point that is repeated, the last has the bulge.
fn corners(points: Vec<DVec2>, bulges: &[f64]) -> Vec<Corner> {
    let mut corners = Vec::<Corner>::new();
    for (at, bulge) in points.into_iter().zip(bulges.iter().copied().chain(repeat(0.0))) {
        match corners.last_mut() {
            Some(last) if last.0.distance(at) <= nearness(at) => last.1 = bulge,
            _ => corners.push((at, bulge)),
        }
    }
    corners
}

/// Ends a ring exactly where it begins.
fn closed(mut ring: Vec<Corner>) -> Vec<Corner> {
    let Some(&first) = ring.first() else { return ring };
    while ring.last().is_some_and(|last| last.0.distance(first.0) <= nearness(first.0)) {
        ring.pop();
    }
    if ring.len() > 2 || ring.len() == 2 && ring.iter().any(|&(_, bulge)| bulge != 0.0) {
        ring.push(first);
    }
    ring
}

#[derive(Default)]
struct Tracer {
    sketch: Sketch,
    /// By part and coordinates.
    known: FxHashMap<(u32, [u64; 2]), PointKey>,
}

impl Tracer {
    fn add(&mut self, corners: &[Corner], part: u32, bounds_hole: bool) -> Result<(), SketchError> {
        for pair in corners.windows(2) {
            let ((from, bulge), (to, _)) = (pair[0], pair[1]);
            let is_curved = bulge.abs() > tolerance::SAME_DIRECTION;
            let shape = if is_curved { Shape::arc(bulge) } else { Shape::Line };
            let ends = [from, to].map(|at| self.point(at, part));
            let segment = Segment::new(self.sketch.new_segment_key(), ends, shape);
            self.sketch.check_segment(&segment)?;
            self.sketch.segments.push(Segment { part, bounds_hole, ..segment });
        }
        Ok(())
    }

    fn point(&mut self, at: DVec2, part: u32) -> PointKey {
        let bits = at.to_array().map(f64::to_bits);
        *self.known.entry((part, bits)).or_insert_with(|| self.sketch.new_point(at))
    }
}
