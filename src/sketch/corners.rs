//! Adding, joining and removing points, and removing segments.

use glam::DVec2;

use super::drawing::{Sketch, check_reach};
use super::error::SketchError;
use super::segment::{MAX_FACETS, Measure, PointKey, Segment, SegmentKey, Shape};
use super::segment::{foot_on_polyline, nearness};

impl Sketch {
    /// Splits a line at its nearest point, or an arc at the nearest corner of its facets. The first
    /// half keeps the key, and both keep the family. A formula for the length is dropped.
    pub fn add_point(&mut self, key: SegmentKey, near: DVec2) -> Result<PointKey, SketchError> {
        check_reach(near)?;
        let index = self.index_of(key)?;
        let corners = self.polyline(&self.segments[index]);
        let (along, _) = foot_on_polyline(&corners, near);
        let (at, shapes) = match self.segments[index].shape {
            Shape::Circle { .. } => return Err(SketchError::CornerOnCircle),
            Shape::Line => (corners[0] + (corners[1] - corners[0]) * along, [Shape::Line; 2]),
            Shape::Arc { bulge, facets } => {
                let before = along.round() as u32;
                let piece = |own: u32| {
                    let quarter = libm::atan(bulge) * f64::from(own) / f64::from(facets);
                    Shape::Arc { bulge: libm::tan(quarter), facets: own }
                };
                (corners[before as usize], [piece(before), piece(facets - before)])
            }
        };
        if self.ends(&self.segments[index]).iter().any(|end| end.distance(at) <= nearness(at)) {
            return Err(SketchError::PointExists);
        }
        // The end of a partition that lies there becomes the corner.
        let part = self.segments[index].part;
        let point = self.point_near(at, part).unwrap_or_else(|| self.new_point(at));
        let key = self.new_segment_key();
        let first = &mut self.segments[index];
        first.formulas.remove(&Measure::Length);
        if first.shape != Shape::Line {
            first.formulas.remove(&Measure::Angle);
        }
        let ends = [point, first.ends[1]];
        let second = Segment { key, ends, shape: shapes[1], ..first.clone() };
        (first.ends[1], first.shape) = (point, shapes[0]);
        self.segments.insert(index + 1, second);
        self.tidy();
        Ok(point)
    }

    /// Two segments that meet at the point become one, with the key of the longer. Where more or
    /// fewer meet, they go with it, but for the halves of one that was split there.
    pub fn remove_point(&mut self, point: PointKey) -> Result<(), SketchError> {
        self.point(point)?;
        let ends_there = |segment: &Segment| !segment.is_circle() && segment.ends.contains(&point);
        let meeting: Vec<_> =
            (0..self.segments.len()).filter(|&at| ends_there(&self.segments[at])).collect();
        let are_halves =
            |pair: &&[usize]| self.segments[pair[0]].family == self.segments[pair[1]].family;
        let pair = if meeting.len() == 2 {
            Some(&meeting[..])
        } else {
            meeting.windows(2).find(are_halves)
        };
        if let Some(&[first, second]) = pair {
            self.join([first, second], point);
        }
        self.segments.retain(|segment| !segment.ends.contains(&point));
        self.tidy();
        Ok(())
    }

    /// Makes one of two segments reach past their common point to the far end of the other.
    fn join(&mut self, pair: [usize; 2], point: PointKey) {
        let [first, second] = pair.map(|index| self.segments[index].clone());
        let length = |segment: &Segment| self.measure(segment, Measure::Length);
        let is_first_kept = first.family == second.family || length(&first) >= length(&second);
        let (index, gone) = if is_first_kept { (pair[0], &second) } else { (pair[1], &first) };
        let far_ends = [first.other_end(point), second.other_end(point)];
        if far_ends[0] == far_ends[1] {
            return;
        }
        let through = self.points[&point];
        let mut kept = self.segments[index].clone();
        kept.ends = kept.ends.map(|end| if end == point { gone.other_end(point) } else { end });
        kept.shape = match (kept.shape, gone.shape) {
            (Shape::Arc { facets: own, .. }, Shape::Arc { facets: other, .. }) => {
                let facets = (own + other).min(MAX_FACETS);
                let bulge = Shape::bulge_through(self.ends(&kept), through);
                bulge.map_or(Shape::Line, |bulge| Shape::Arc { bulge, facets })
            }
            (own, _) => own,
        };
        kept.formulas.clear();
        self.segments[index] = kept;
    }

    pub fn remove_segment(&mut self, key: SegmentKey) -> Result<(), SketchError> {
        self.segments.remove(self.index_of(key)?);
        self.tidy();
        Ok(())
    }

    /// Makes a point one with another that lies at its place, and gives the one that is left.
    pub(super) fn weld(&mut self, point: PointKey) -> PointKey {
        let at = self.points[&point];
        let Some(own) = self.segments.iter().find(|it| it.ends.contains(&point)) else {
            return point;
        };
        let is_twin =
            |other: &PointKey| *other != point && self.points[other].distance(at) <= nearness(at);
        let Some(twin) = self.points_of(own.part).find(is_twin) else { return point };
        for end in self.segments.iter_mut().flat_map(|segment| &mut segment.ends) {
            if *end == point {
                *end = twin;
            }
        }
        self.segments.retain(|segment| segment.is_circle() || segment.ends[0] != segment.ends[1]);
        self.tidy();
        twin
    }
}
