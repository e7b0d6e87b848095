//! What a sketch step holds.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::error::SketchError;
use super::segment::{MAX_COORDINATE, MAX_FACETS, Measure, PointKey, Segment, SegmentKey, Shape};
use crate::tolerance;

/// Each segment's ends are among its points, and each pin is too.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sketch {
    pub(super) points: BTreeMap<PointKey, DVec2>,
    /// Those of one family are in the order in which they run.
    pub(super) segments: Vec<Segment>,
    /// The points that follow vertices of the model, in the order of the step's picks.
    pub(super) pins: Vec<PointKey>,
    /// What the formulas give in one scenario. It is never saved.
    pub(super) dimensions: Vec<Dimension>,
    last_point: u32,
    last_segment: u32,
}

/// A value that a measure of a segment is to have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Dimension {
    pub segment: SegmentKey,
    pub measure: Measure,
    pub value: f64,
}

impl Sketch {
    /// Files may use keys up to this one, which leaves room for any number of new ones.
    pub const MAX_KEY: u32 = 1_000_000_000;

    /// Checks what a file holds. `last_keys` are those of [`Self::last_keys`], or lower.
    pub fn new(
        points: Vec<(PointKey, DVec2)>,
        segments: Vec<Segment>,
        pins: Vec<PointKey>,
        [last_point, last_segment]: [u32; 2],
    ) -> Result<Self, SketchError> {
        let mut sketch = Self { last_point, last_segment, ..Self::default() };
        for (key, at) in points {
            check_reach(at)?;
            if sketch.points.insert(key, at).is_some() {
                return Err(SketchError::RepeatedPoint(key));
            }
            sketch.last_point = sketch.last_point.max(key.0);
        }
        let mut keys = BTreeSet::new();
        for segment in &segments {
            if !keys.insert(segment.key) {
                return Err(SketchError::RepeatedSegment(segment.key));
            }
            sketch.check_segment(segment)?;
            sketch.last_segment = sketch.last_segment.max(segment.key.0).max(segment.family.0);
        }
        let mut pinned = BTreeSet::new();
        for &pin in &pins {
            sketch.point(pin)?;
            if !pinned.insert(pin) {
                return Err(SketchError::RepeatedPin(pin));
            }
        }
        Ok(Self { segments, pins, ..sketch })
    }

    pub(super) fn check_segment(&self, segment: &Segment) -> Result<(), SketchError> {
        for end in segment.ends {
            self.point(end)?;
        }
        if !segment.is_circle() && segment.ends[0] == segment.ends[1] {
            return Err(SketchError::SameEnds(segment.key));
        }
        if let Some(&measure) = segment.formulas.keys().find(|&&it| !segment.shape.has(it)) {
            return Err(SketchError::NoMeasure(segment.key, measure));
        }
        let (least, given) = match segment.shape {
            Shape::Line => return Ok(()),
            Shape::Arc { bulge, .. } if bulge.abs() < tolerance::COINCIDENCE => {
                return Err(SketchError::StraightArc);
            }
            Shape::Circle { radius, .. } if radius <= tolerance::least_size(0.0) => {
                return Err(SketchError::NoSize("circle"));
            }
            Shape::Arc { facets, .. } => (1, facets),
            Shape::Circle { facets, .. } => (3, facets),
        };
        if !(least..=MAX_FACETS).contains(&given) {
            return Err(SketchError::Facets { least, given });
        }
        self.polyline(segment).into_iter().try_for_each(check_reach)
    }

    /// In the order of their keys.
    pub fn points(&self) -> impl Iterator<Item = (PointKey, DVec2)> {
        self.points.iter().map(|(&key, &at)| (key, at))
    }

    pub fn point(&self, key: PointKey) -> Result<DVec2, SketchError> {
        self.points.get(&key).copied().ok_or(SketchError::NoPoint(key))
    }

    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    pub fn segment(&self, key: SegmentKey) -> Result<&Segment, SketchError> {
        Ok(&self.segments[self.index_of(key)?])
    }

    pub(super) fn index_of(&self, key: SegmentKey) -> Result<usize, SketchError> {
        self.segments.iter().position(|it| it.key == key).ok_or(SketchError::NoSegment(key))
    }

    /// The highest keys that a point and a segment have ever had.
    pub fn last_keys(&self) -> [u32; 2] {
        [self.last_point, self.last_segment]
    }

    /// The segment must be of this sketch, here and below.
    pub fn ends(&self, segment: &Segment) -> [DVec2; 2] {
        segment.ends.map(|end| self.points[&end])
    }

    /// The corners of its facets, from end to end. A circle ends where it begins.
    pub fn polyline(&self, segment: &Segment) -> Vec<DVec2> {
        segment.shape.polyline(self.ends(segment))
    }

    pub fn measure(&self, segment: &Segment, measure: Measure) -> Option<f64> {
        segment.shape.measure(self.ends(segment), measure)
    }

    pub(super) fn new_point(&mut self, at: DVec2) -> PointKey {
        self.last_point += 1;
        self.points.insert(PointKey(self.last_point), at);
        PointKey(self.last_point)
    }

    pub(super) fn new_segment_key(&mut self) -> SegmentKey {
        self.last_segment += 1;
        SegmentKey(self.last_segment)
    }

    /// Forgets the points, pins and dimensions that no segment has any more.
    pub(super) fn tidy(&mut self) {
        let used: BTreeSet<_> = self.segments.iter().flat_map(|segment| segment.ends).collect();
        self.points.retain(|key, _| used.contains(key));
        self.pins.retain(|key| used.contains(key));
        let has_formula = |dimension: &Dimension| {
            let own = self.segments.iter().find(|segment| segment.key == dimension.segment);
            own.is_some_and(|segment| segment.formulas.contains_key(&dimension.measure))
        };
        self.dimensions.retain(has_formula);
    }
}

// Pins.
impl Sketch {
    /// The points that follow vertices of the model, in the order of the step's picks.
    pub fn pins(&self) -> &[PointKey] {
        &self.pins
    }

    pub fn set_pinned(&mut self, point: PointKey, is_pinned: bool) {
        if !is_pinned {
            self.pins.retain(|&pin| pin != point);
        } else if self.points.contains_key(&point) && !self.pins.contains(&point) {
            self.pins.push(point);
        }
    }
}

// Formulas.
impl Sketch {
    pub fn has_formulas(&self) -> bool {
        self.segments.iter().any(|segment| !segment.formulas.is_empty())
    }

    pub fn formulas_mut(&mut self) -> impl Iterator<Item = (Measure, &mut String)> {
        let all = self.segments.iter_mut().flat_map(|segment| &mut segment.formulas);
        all.map(|(&measure, formula)| (measure, formula))
    }

    /// Takes the value of each formula. One that has none is left out, and moves nothing.
    pub fn compute(&mut self, mut value: impl FnMut(SegmentKey, Measure, &str) -> Option<f64>) {
        self.dimensions.clear();
        for &Segment { key: segment, ref formulas, .. } in &self.segments {
            for (&measure, formula) in formulas {
                let value = value(segment, measure, formula);
                self.dimensions.extend(value.map(|value| Dimension { segment, measure, value }));
            }
        }
    }

    /// The sketch as it is saved.
    pub fn without_values(self) -> Self {
        Self { dimensions: Vec::new(), ..self }
    }
}

pub(super) fn check_reach(point: DVec2) -> Result<(), SketchError> {
    let is_within_reach = point.is_finite() && point.abs().max_element() <= MAX_COORDINATE;
    if is_within_reach { Ok(()) } else { Err(SketchError::OutOfReach) }
}
