//! The stroke that the next click would draw, from the clicks so far, the pointer and what is typed.

use glam::{DVec2, DVec3, dvec2};

use super::amount::{Amount, Field};
use super::bases::Base;
use crate::document::error::DocumentError;
use crate::document::sketching::{SketchSpot, Stroke};
use crate::sketch::{Measure, Plane, Sketch, direction};
use crate::snap::Snap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StrokeKind {
    Line,
    Rectangle,
    Circle,
    Arc,
}

/// A formula for a measure of one of a stroke's segments.
pub(super) type Formula = (usize, Measure, String);

/// A rubber band.
pub(crate) struct Band {
    /// Unless what is typed has moved the end away from it.
    pub snap: Option<Snap>,
    pub end: SketchSpot,
    /// The corners of the stroke's facets. It is empty for a stroke of no size.
    pub outline: Vec<DVec3>,
    /// One for each field.
    pub values: Vec<f64>,
    pub(super) base: Base,
    pub(super) stroke: Stroke,
    pub(super) formulas: Vec<Formula>,
}

/// What a band is stretched from.
pub(super) struct Stretch<'a> {
    pub base: Base,
    /// Where the pointer is.
    pub snap: Option<Snap>,
    pub typed: &'a [Option<Amount>; 2],
}

impl Stretch<'_> {
    fn plane(&self) -> Plane {
        self.base.surface.plane
    }

    /// From a point to the pointer, in the plane.
    fn offset_from(&self, from: DVec3) -> DVec2 {
        let to = self.snap.as_ref().map_or(from, |snap| snap.point);
        self.plane().flatten(to) - self.plane().flatten(from)
    }

    fn length(&self, field: usize, name: Field) -> Result<Option<f64>, DocumentError> {
        match self.typed[field].as_ref().map(|amount| amount.value) {
            Some(length) if length <= 0.0 => Err(DocumentError::NotPositive(name.word())),
            length => Ok(length),
        }
    }

    /// The pointer's own spot, unless something is typed.
    fn end(&self, from: DVec3, offset: DVec2) -> SketchSpot {
        match &self.snap {
            Some(snap) if *self.typed == [None, None] => {
                SketchSpot { at: snap.point, vertex: snap.vertex }
            }
            _ => (from + self.plane().x * offset.x + self.plane().y * offset.y).into(),
        }
    }

    /// `measures` tell what each field's formula is kept as.
    fn band(
        self,
        end: SketchSpot,
        stroke: Stroke,
        values: Vec<f64>,
        measures: &[(usize, Measure)],
    ) -> Band {
        let (plane, mut alone) = (self.plane(), Sketch::default());
        _ = alone.draw(stroke.flattened(plane));
        let corners = alone.segments().iter().flat_map(|segment| alone.polyline(segment));
        let formula = |(typed, &(segment, measure)): (&Option<Amount>, _)| {
            Some((segment, measure, typed.as_ref()?.formula.clone()?))
        };
        Band {
            snap: self.snap.filter(|snap| snap.point == end.at || self.typed[1].is_none()),
            end,
            outline: corners.map(|corner| plane.lift(corner)).collect(),
            values,
            base: self.base,
            stroke,
            formulas: self.typed.iter().zip(measures).filter_map(formula).collect(),
        }
    }

    pub fn line(self, from: SketchSpot) -> Result<Band, DocumentError> {
        let pointed = self.offset_from(from.at);
        let (ahead, reach) = match &self.typed[1] {
            Some(angle) => (direction(angle.value), pointed.dot(direction(angle.value)).abs()),
            None => (pointed.normalize_or(DVec2::X), pointed.length()),
        };
        let length = self.length(0, Field::Length)?.unwrap_or(reach);
        let end = self.end(from.at, ahead * length);
        let values = vec![length, ahead.to_angle().to_degrees().rem_euclid(360.0)];
        let measures = [(0, Measure::Length), (0, Measure::Angle)];
        Ok(self.band(end, Stroke::Line([from, end]), values, &measures))
    }

    /// Typed sizes go to the side that the pointer is on.
    pub fn rectangle(self, from: SketchSpot, fields: &[Field]) -> Result<Band, DocumentError> {
        let pointed = self.offset_from(from.at) + 0.0;
        let size = dvec2(
            self.length(0, fields[0])?.unwrap_or(pointed.x.abs()),
            self.length(1, fields[1])?.unwrap_or(pointed.y.abs()),
        );
        let end = self.end(from.at, size.copysign(pointed));
        let measures = [(0, Measure::Length), (1, Measure::Length)];
        Ok(self.band(end, Stroke::Rectangle([from, end]), vec![size.x, size.y], &measures))
    }

    pub fn circle(self, center: SketchSpot) -> Result<Band, DocumentError> {
        let pointed = self.offset_from(center.at);
        let radius = self.length(0, Field::Radius)?.unwrap_or(pointed.length());
        let end = self.end(center.at, pointed.normalize_or(DVec2::X) * radius);
        Ok(self.band(end, Stroke::Circle { center, radius }, vec![radius], &[(0, Measure::Radius)]))
    }

    /// It passes through the pointer. Two arcs on that side have a typed radius, and the pointer
    /// chooses the longer one by being beyond the half circle.
    pub fn arc(self, ends: [SketchSpot; 2]) -> Result<Band, DocumentError> {
        let middle = ends[0].at.midpoint(ends[1].at);
        let half = self.plane().flatten(ends[1].at) - self.plane().flatten(middle);
        let (across, pointed) = (half.perp().normalize_or_zero(), self.offset_from(middle));
        let rise = pointed.dot(across);
        let (radius, offset) = match self.length(0, Field::Radius)? {
            None => {
                let center = (pointed.length_squared() - half.length_squared()) / (2.0 * rise);
                (center.hypot(half.length()), pointed)
            }
            Some(radius) if radius < half.length() * (1.0 - 1e-12) => {
                return Err(DocumentError::RadiusTooSmall);
            }
            Some(radius) => {
                let center = (radius * radius - half.length_squared()).max(0.0).sqrt();
                let height =
                    if rise.abs() > half.length() { radius + center } else { radius - center };
                (radius, across * height.copysign(rise))
            }
        };
        let end = self.end(middle, offset);
        let stroke = Stroke::Arc { ends, through: end.at };
        let shown = if radius.is_finite() { radius } else { 0.0 };
        Ok(self.band(end, stroke, vec![shown], &[(0, Measure::Radius)]))
    }
}
