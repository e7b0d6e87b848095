//! Drawing lines, rectangles, circles and arcs.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};

use super::drawing::{Sketch, check_reach};
use super::error::SketchError;
use super::segment::{FACETS_PER_TURN, PointKey, Segment, SegmentKey, Shape};
use super::segment::{foot_on_polyline, nearness};
use crate::gmap::crosses_ray;

/// What one use of a drawing tool adds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FlatStroke {
    Line([DVec2; 2]),
    /// Between two opposite corners, along the axes.
    Rectangle([DVec2; 2]),
    Circle {
        center: DVec2,
        radius: f64,
    },
    Arc {
        ends: [DVec2; 2],
        through: DVec2,
    },
}

impl FlatStroke {
    /// The ends and the shape of each of its segments.
    fn pieces(self) -> Result<Vec<([DVec2; 2], Shape)>, SketchError> {
        let are_apart = |[from, to]: [DVec2; 2]| from.distance(to) > nearness(from);
        match self {
            Self::Line(ends) if are_apart(ends) => Ok(vec![(ends, Shape::Line)]),
            Self::Line(_) => Err(SketchError::NoSize("line")),
            Self::Rectangle([first, last]) => {
                let corners = [first, dvec2(last.x, first.y), last, dvec2(first.x, last.y)];
                let sides = [0, 1, 2, 3].map(|side| [corners[side], corners[(side + 1) % 4]]);
                if !sides.into_iter().all(are_apart) {
                    return Err(SketchError::NoSize("rectangle"));
                }
                Ok(sides.map(|ends| (ends, Shape::Line)).into())
            }
            Self::Circle { center, radius } if radius > nearness(center) => {
                Ok(vec![([center; 2], Shape::Circle { radius, facets: FACETS_PER_TURN })])
            }
            Self::Circle { .. } => Err(SketchError::NoSize("circle")),
            Self::Arc { ends, through } if are_apart(ends) => {
                let bulge = Shape::bulge_through(ends, through).ok_or(SketchError::StraightArc)?;
                Ok(vec![(ends, Shape::arc(bulge))])
            }
            Self::Arc { .. } => Err(SketchError::NoSize("arc")),
        }
    }

    /// The places that were given, and then one in its middle.
    fn places(self) -> [DVec2; 3] {
        match self {
            Self::Line([from, to]) | Self::Rectangle([from, to]) => [from, to, from.midpoint(to)],
            Self::Circle { center, .. } => [center; 3],
            Self::Arc { ends: [from, to], through } => [from, to, through],
        }
    }
}

impl Sketch {
    /// An end that lies on a point of the sketch is that point.
    pub fn draw(&mut self, stroke: FlatStroke) -> Result<Vec<SegmentKey>, SketchError> {
        stroke.places().into_iter().try_for_each(check_reach)?;
        let pieces = stroke.pieces()?;
        pieces.iter().flat_map(|&(ends, shape)| shape.polyline(ends)).try_for_each(check_reach)?;
        let part = self.part_for(stroke);
        let mut keys = Vec::new();
        for (ends, shape) in pieces {
            let from = self.point_near(ends[0], part).unwrap_or_else(|| self.new_point(ends[0]));
            let to = match shape {
                Shape::Circle { .. } => from,
                _ => {
                    let known = self.point_near(ends[1], part).filter(|&known| known != from);
                    known.unwrap_or_else(|| self.new_point(ends[1]))
                }
            };
            let key = self.new_segment_key();
            self.segments.push(Segment { part, ..Segment::new(key, [from, to], shape) });
            keys.push(key);
        }
        Ok(keys)
    }

    /// The point of a part that lies at a place.
    pub fn point_near(&self, at: DVec2, part: u32) -> Option<PointKey> {
        self.points_of(part).find(|end| self.points[end].distance(at) <= nearness(at))
    }

    /// With repeats.
    pub(super) fn points_of(&self, part: u32) -> impl Iterator<Item = PointKey> {
        self.segments.iter().filter(move |it| it.part == part).flat_map(|segment| segment.ends)
    }

    /// The outline that a stroke is drawn in, or else the one that it is drawn onto.
    fn part_for(&self, stroke: FlatStroke) -> u32 {
        let [from, to, middle] = stroke.places();
        let (mut is_around, mut touched) = (BTreeMap::new(), None);
        for segment in self.segments.iter().filter(|segment| segment.part != 0) {
            let corners = self.polyline(segment);
            let is_on_it = |at: DVec2| foot_on_polyline(&corners, at).1 <= nearness(at);
            if is_on_it(from) || is_on_it(to) {
                touched.get_or_insert(segment.part);
            }
            // Only an outline that lies both ahead and behind is worth a closer look.
            for facet in corners.windows(2) {
                let [ahead, behind] = is_around.entry(segment.part).or_insert([false; 2]);
                *ahead |= crosses_ray(facet[0] - middle, facet[1] - middle);
                *behind |= crosses_ray(middle - facet[0], middle - facet[1]);
            }
        }
        let mut around = is_around.into_iter().filter(|&(_, sides)| sides == [true; 2]);
        let holder = around.find(|&(part, _)| self.encloses(part, middle));
        holder.map(|(part, _)| part).or(touched).unwrap_or(0)
    }

    fn encloses(&self, part: u32, point: DVec2) -> bool {
        let segments: Vec<_> = self.segments.iter().filter(|it| it.part == part).collect();
        super::regions::encloses(self, &segments, point)
    }
}
