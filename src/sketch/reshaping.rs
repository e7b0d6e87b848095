//! Edits that move points: formulas, typed lengths and drags. Each is all or nothing.

use glam::DVec2;

use super::drawing::{Dimension, Sketch, check_reach};
use super::error::SketchError;
use super::frame::Frame;
use super::segment::{Measure, PointKey, Segment, SegmentKey, Shape};
use super::segment::{direction, foot_on_polyline, nearness};
use super::solver::{Keeping, Pull, Solver};
use crate::tolerance;

/// What an edit asks for, besides what the formulas do.
struct Wish<'a> {
    /// Where the vertices are that pins follow. The other pins stay where they are.
    vertices: &'a [(PointKey, DVec2)],
    drags: &'a [Pull],
    keeping: Keeping,
}

impl Sketch {
    /// The sketch with the values of its formulas, and with its pins on their vertices.
    pub fn solved(&self, vertices: &[(PointKey, DVec2)]) -> Result<Self, SketchError> {
        self.reshaped(&Wish { vertices, drags: &[], keeping: Keeping::Shape })
    }

    /// Gives a measure a value. With a formula it goes on following that, and without one it is free.
    pub fn set_measure(
        &mut self,
        segment: SegmentKey,
        measure: Measure,
        value: f64,
        formula: Option<String>,
    ) -> Result<(), SketchError> {
        let mut wanted = self.clone();
        let own = &mut wanted.segments[self.index_of(segment)?];
        if !own.shape.has(measure) {
            return Err(SketchError::NoMeasure(segment, measure));
        }
        own.formulas.remove(&measure);
        own.formulas.extend(formula.map(|formula| (measure, formula)));
        wanted.dimensions.retain(|it| (it.segment, it.measure) != (segment, measure));
        wanted.dimensions.push(Dimension { segment, measure, value });
        *self = wanted.solved(&[])?;
        self.tidy();
        Ok(())
    }

    /// Frees a point of its vertex, and moves it. If it lands on another, both become one, whose
    /// key is given.
    pub fn move_point(
        &mut self,
        point: PointKey,
        to: DVec2,
        keeps_angles: bool,
    ) -> Result<PointKey, SketchError> {
        self.point(point)?;
        check_reach(to)?;
        let keeping = if keeps_angles { Keeping::Directions } else { Keeping::Partitions };
        let mut freed = self.clone();
        freed.set_pinned(point, false);
        *self = freed.reshaped(&Wish { vertices: &[], drags: &Pull::onto(point, to), keeping })?;
        Ok(self.weld(point))
    }

    /// Makes a segment pass through a place: a line moves sideways, and a curve swells.
    pub fn move_segment(&mut self, key: SegmentKey, through: DVec2) -> Result<(), SketchError> {
        check_reach(through)?;
        let index = self.index_of(key)?;
        let segment = &self.segments[index];
        let [from, to] = self.ends(segment);
        let shape = match segment.shape {
            Shape::Line => {
                let axis = (to - from).try_normalize().ok_or(SketchError::NoSize("line"))?.perp();
                let drags = segment.ends.map(|point| Pull { point, to: through, axis });
                let mut freed = self.clone();
                segment.ends.iter().for_each(|&end| freed.set_pinned(end, false));
                let wish = Wish { vertices: &[], drags: &drags, keeping: Keeping::Directions };
                *self = freed.reshaped(&wish)?;
                return Ok(());
            }
            Shape::Circle { facets, .. } => {
                Shape::Circle { radius: from.distance(through), facets }
            }
            Shape::Arc { facets, .. } => {
                let bulge = Shape::bulge_through([from, to], through);
                Shape::Arc { bulge: bulge.ok_or(SketchError::StraightArc)?, facets }
            }
        };
        let mut swollen = self.clone();
        swollen.segments[index].shape = shape;
        swollen.segments[index].formulas.remove(&Measure::Radius);
        swollen.check_segment(&swollen.segments[index])?;
        swollen.tidy();
        swollen.carry_along_curves(self);
        *self = swollen;
        Ok(())
    }

    fn reshaped(&self, wish: &Wish<'_>) -> Result<Self, SketchError> {
        let mut seeds: Vec<_> = wish.drags.iter().map(|drag| drag.point).collect();
        let has_moved = |&&(pin, at): &&(PointKey, DVec2)| self.points.get(&pin) != Some(&at);
        seeds.extend(wish.vertices.iter().filter(has_moved).map(|&(pin, _)| pin));
        for dimension in &self.dimensions {
            let Dimension { segment, measure, value } = *dimension;
            if measure != Measure::Angle && value <= tolerance::least_size(0.0) {
                return Err(SketchError::NotPositive(segment, measure));
            }
            if !self.meets(dimension)? {
                seeds.push(self.segment(segment)?.ends[0]);
            }
        }
        let mut moved = self.clone();
        seeds.retain(|seed| self.points.contains_key(seed));
        if seeds.is_empty() {
            return Ok(moved);
        }
        let place_of = |pin: PointKey| {
            let vertex = wish.vertices.iter().find(|(own, _)| *own == pin);
            vertex.map_or(self.points[&pin], |&(_, at)| at)
        };
        let pins: Vec<_> = self.pins.iter().flat_map(|&it| Pull::onto(it, place_of(it))).collect();
        let frame = &Frame::around(self, &seeds);
        let Wish { drags, keeping, .. } = *wish;
        let solver = Solver { frame, pins: &pins, dimensions: &self.dimensions, drags, keeping };
        moved.points.extend(frame.keys.iter().copied().zip(solver.solve()));
        moved.set_radii()?;
        moved.carry_along_curves(self);
        moved.check_dimensions()?;
        moved.points.values().copied().try_for_each(check_reach)?;
        moved.segments.iter().try_for_each(|segment| moved.check_segment(segment))?;
        if drags.is_empty() {
            moved.check_none_collapsed(self)?;
        }
        Ok(moved)
    }

    fn meets(
        &self,
        &Dimension { segment, measure, value }: &Dimension,
    ) -> Result<bool, SketchError> {
        let own = self.segment(segment)?;
        let [from, to] = self.ends(own);
        let miss = match measure {
            Measure::Angle => (to - from).distance(direction(value) * from.distance(to)),
            _ => self.measure(own, measure).map_or(f64::INFINITY, |it| (it - value).abs()),
        };
        Ok(miss <= tolerance::coincidence(from.abs().max_element()))
    }

    fn check_dimensions(&self) -> Result<(), SketchError> {
        for dimension in self.dimensions.iter().rev() {
            if !self.meets(dimension)? {
                return Err(SketchError::Conflict(dimension.segment, dimension.measure));
            }
        }
        Ok(())
    }

    /// An arc keeps its ends, and stays the shorter or the longer way round.
    fn set_radii(&mut self) -> Result<(), SketchError> {
        for Dimension { segment, measure, value } in self.dimensions.clone() {
            let index = self.index_of(segment)?;
            let [from, to] = self.ends(&self.segments[index]);
            match (measure, &mut self.segments[index].shape) {
                (Measure::Radius, Shape::Circle { radius, .. }) => *radius = value,
                (Measure::Radius, Shape::Arc { bulge, .. }) => {
                    let half = from.distance(to) / 2.0;
                    if value < half - tolerance::COINCIDENCE {
                        return Err(SketchError::RadiusTooSmall(segment));
                    }
                    let shorter = half / (value + (value * value - half * half).max(0.0).sqrt());
                    let is_longer = bulge.abs() > 1.0 + tolerance::SAME_DIRECTION;
                    *bulge = if is_longer { 1.0 / shorter } else { shorter }.copysign(*bulge);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Keeps the loose ends of segments on the curves that they lay on before.
    fn carry_along_curves(&mut self, before: &Self) {
        for curve in 0..self.segments.len() {
            let (old, new) = (&before.segments[curve], &self.segments[curve]);
            let is_same = old.shape == new.shape && before.ends(old) == self.ends(new);
            if old.shape == Shape::Line || is_same {
                continue;
            }
            let (old_corners, corners) = (before.polyline(old), self.polyline(new));
            for end in before.points_of(old.part).filter(|end| !old.ends.contains(end)) {
                let at = before.points[&end];
                let (along, gap) = foot_on_polyline(&old_corners, at);
                if gap <= nearness(at) && before.is_loose_end(end) {
                    let facet = (along as usize).min(corners.len() - 2);
                    let place = corners[facet].lerp(corners[facet + 1], along - facet as f64);
                    self.points.insert(end, place);
                }
            }
        }
    }

    fn is_loose_end(&self, point: PointKey) -> bool {
        let meeting = self.segments.iter().filter(|segment| segment.ends.contains(&point));
        meeting.count() == 1 && !self.pins.contains(&point)
    }

    /// A length that is too short for the rest would fold an outline over itself.
    fn check_none_collapsed(&self, before: &Self) -> Result<(), SketchError> {
        let is_led = |segment: &Segment| {
            let has_angle =
                |it: &Dimension| (it.segment, it.measure) == (segment.key, Measure::Angle);
            self.dimensions.iter().any(has_angle)
                || segment.ends.iter().all(|end| self.pins.contains(end))
        };
        for segment in self.segments.iter().filter(|it| !it.is_circle() && !is_led(it)) {
            let ([old_from, old_to], [from, to]) = (before.ends(segment), self.ends(segment));
            let Some(way) = (old_to - old_from).try_normalize() else { continue };
            let has_kept_its_line = way.perp_dot(to - from).abs() <= nearness(from);
            let had_length = old_from.distance(old_to) > nearness(from);
            if had_length && has_kept_its_line && way.dot(to - from) <= nearness(from) {
                return Err(SketchError::Collapses(segment.key));
            }
        }
        Ok(())
    }
}
