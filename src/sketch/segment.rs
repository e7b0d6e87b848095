//! Lines, arcs and circles, and the keys by which they and their points are known.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::fmt;

use glam::{DVec2, dvec2};

use crate::tolerance;

pub(super) const MAX_COORDINATE: f64 = 1e9;
pub(super) const MAX_FACETS: u32 = 1024;

/// How many facets a new circle has. A new arc has its share of them.
pub(super) const FACETS_PER_TURN: u32 = 32;

/// No other point of its sketch has had it, or will.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PointKey(pub u32);

/// No other segment of its sketch has had it, or will.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SegmentKey(pub u32);

impl fmt::Display for PointKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for SegmentKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Measure {
    /// Straight from end to end.
    Length,
    /// Of that line, in degrees from x towards y.
    Angle,
    Radius,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Length, Self::Angle, Self::Radius];

    pub fn word(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Angle => "angle",
            Self::Radius => "radius",
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Line,
    /// The bulge is the tangent of a quarter of its angle, and is above 0 if it turns to the left.
    Arc {
        bulge: f64,
        facets: u32,
    },
    Circle {
        radius: f64,
        facets: u32,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Segment {
    pub key: SegmentKey,
    /// The segment that was drawn, before added points split it. Names go by this key.
    pub family: SegmentKey,
    /// A circle has its centre twice.
    pub ends: [PointKey; 2],
    pub shape: Shape,
    /// Segments cut each other only within a part.
    pub part: u32,
    /// What only such segments surround is left empty.
    pub bounds_hole: bool,
    pub formulas: BTreeMap<Measure, String>,
}

impl Segment {
    pub fn new(key: SegmentKey, ends: [PointKey; 2], shape: Shape) -> Self {
        let formulas = BTreeMap::new();
        Self { key, family: key, ends, shape, part: 0, bounds_hole: false, formulas }
    }

    pub fn formula(&self, measure: Measure) -> Option<&str> {
        self.formulas.get(&measure).map(String::as_str)
    }

    pub fn is_circle(&self) -> bool {
        matches!(self.shape, Shape::Circle { .. })
    }

    /// The end that is not this one.
    pub(super) fn other_end(&self, end: PointKey) -> PointKey {
        if self.ends[0] == end { self.ends[1] } else { self.ends[0] }
    }
}

impl Shape {
    /// The arc between two points that passes through a third, unless they are in line.
    pub(super) fn bulge_through([from, to]: [DVec2; 2], through: DVec2) -> Option<f64> {
        let (first, second) = (through - from, to - through);
        let is_curved = first.perp_dot(second).abs() > nearness(from) * from.distance(to);
        // The path by way of the third point turns there by half the arc's angle.
        let half_angle = libm::atan2(first.perp_dot(second), first.dot(second));
        is_curved.then(|| libm::tan(half_angle / 2.0))
    }

    /// An arc with as many facets as its angle needs.
    pub(super) fn arc(bulge: f64) -> Self {
        let turns = 4.0 * libm::atan(bulge.abs()) / TAU;
        let facets = (turns * f64::from(FACETS_PER_TURN)).round() as u32;
        Self::Arc { bulge, facets: facets.max(2) }
    }

    pub fn has(self, measure: Measure) -> bool {
        match self {
            Self::Line => measure != Measure::Radius,
            Self::Arc { .. } => true,
            Self::Circle { .. } => measure == Measure::Radius,
        }
    }

    pub(super) fn measure(self, [from, to]: [DVec2; 2], measure: Measure) -> Option<f64> {
        let chord = to - from;
        match (measure, self) {
            _ if !self.has(measure) => None,
            (Measure::Length, _) => Some(chord.length()),
            (Measure::Angle, _) => Some(libm::atan2(chord.y, chord.x).to_degrees()),
            (Measure::Radius, Self::Circle { radius, .. }) => Some(radius),
            (Measure::Radius, Self::Arc { bulge, .. }) => {
                Some(chord.length() * (1.0 + bulge * bulge) / (4.0 * bulge.abs()))
            }
            (Measure::Radius, Self::Line) => None,
        }
    }

    /// The corners of its facets, from end to end. A circle ends where it begins.
    pub(super) fn polyline(self, [from, to]: [DVec2; 2]) -> Vec<DVec2> {
        match self {
            Self::Line => vec![from, to],
            Self::Circle { radius, facets } => {
                let degrees = |corner: u32| 360.0 * f64::from(corner % facets) / f64::from(facets);
                (0..=facets).map(|corner| from + direction(degrees(corner)) * radius).collect()
            }
            Self::Arc { bulge, facets } => {
                // Chords from the start stay exact on flat arcs, whose centres are far away.
                let half_angle = 2.0 * libm::atan(bulge);
                let corner = |number: u32| {
                    let half_so_far = half_angle * f64::from(number) / f64::from(facets);
                    let share = libm::sin(half_so_far) / libm::sin(half_angle);
                    from + direction((half_so_far - half_angle).to_degrees()).rotate(to - from)
                        * share
                };
                [from].into_iter().chain((1..facets).map(corner)).chain([to]).collect()
            }
        }
    }
}

/// The unit vector at an angle, which is exact along the axes.
pub(crate) fn direction(degrees: f64) -> DVec2 {
    let quarters = (degrees / 90.0).round();
    let (sine, cosine) = libm::sincos((degrees - 90.0 * quarters).to_radians());
    let axis =
        [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y][quarters.rem_euclid(4.0) as usize % 4];
    axis.rotate(dvec2(cosine, sine))
}

/// How near to a point another is the same.
pub(super) fn nearness(point: DVec2) -> f64 {
    tolerance::least_size(point.abs().max_element())
}

/// How far along a line the nearest point to another is, from 0 to 1, and how far off that lies.
pub(super) fn foot_on([from, to]: [DVec2; 2], point: DVec2) -> (f64, f64) {
    let share = (point - from).dot(to - from) / from.distance_squared(to);
    let share = if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 };
    (share, (point - from).distance((to - from) * share))
}

/// The same for the facets of a curve, each of which counts 1.
pub(super) fn foot_on_polyline(corners: &[DVec2], point: DVec2) -> (f64, f64) {
    let feet = (0..).zip(corners.windows(2)).map(|(facet, ends)| {
        let (share, gap) = foot_on([ends[0], ends[1]], point);
        (f64::from(facet) + share, gap)
    });
    feet.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0.0, f64::INFINITY))
}
