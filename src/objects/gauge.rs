//! A distance or an angle between points: its value, and the lines by which it is drawn.

use glam::DVec3;

use crate::tolerance;
use crate::unit::{Unit, decimal};

/// In how many pieces the arc of an angle is drawn.
const ARC_PIECES: u32 = 24;

/// What counts of the way between two points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Straight,
    Level,
    /// Along a unit vector.
    Along(DVec3),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gauge {
    Distance([DVec3; 2], Direction),
    /// At the second point.
    Angle([DVec3; 3]),
}

/// A gauge as draughtsmen draw it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GaugeLines {
    /// The line or the arc, which has a tick at each end and the text at its middle.
    pub span: Vec<DVec3>,
    /// From each point to its end of the span.
    pub leaders: [[DVec3; 2]; 2],
}

impl Gauge {
    /// In metres, or in degrees.
    pub fn value(self) -> f64 {
        match self {
            Self::Distance(ends, direction) => counted(ends, direction).length(),
            Self::Angle([start, corner, end]) => {
                let (first, second) = (start - corner, end - corner);
                first.cross(second).length().atan2(first.dot(second)).to_degrees()
            }
        }
    }

    pub fn text(self, unit: Unit) -> String {
        match self {
            Self::Distance(..) => unit.length(self.value()),
            Self::Angle(_) => format!("{}°", decimal(self.value(), 1)),
        }
    }

    /// That, and for a sloping distance also its level and its upright part.
    pub fn full_text(self, unit: Unit) -> String {
        let Self::Distance(ends, Direction::Straight) = self else { return self.text(unit) };
        let parts =
            [Direction::Level, Direction::Along(DVec3::Y)].map(|it| Self::Distance(ends, it));
        if parts.iter().any(|part| part.value() <= tolerance::SAME_PLACE) {
            return self.text(unit);
        }
        let [level, up] = parts.map(|part| part.text(unit));
        format!("{} ({level} level, {up} up)", self.text(unit))
    }

    /// Whether it appears at its true size to an eye in some direction.
    pub fn is_true_from(self, eye: DVec3) -> bool {
        let is_across = |way: DVec3| way.dot(eye).abs() <= tolerance::SAME_DIRECTION * way.length();
        match self {
            Self::Distance(ends, direction) => is_across(counted(ends, direction)),
            Self::Angle([start, corner, end]) => {
                is_across(start - corner) && is_across(end - corner)
            }
        }
    }

    /// The span stands `offset` off the points, on the side that `away` points to. It does so as
    /// seen from `eye`, or else level. A gauge without a size has no lines.
    pub fn lines(self, offset: f64, away: DVec3, eye: Option<DVec3>) -> Option<GaugeLines> {
        match self {
            Self::Distance([start, end], direction) => {
                let way = counted([start, end], direction);
                let along = way.try_normalize()?;
                let upright = || if away.x.abs() >= away.z.abs() { DVec3::X } else { DVec3::Z };
                let side = along.cross(eye.unwrap_or(DVec3::Y));
                let is_clear = side.length() > tolerance::SAME_DIRECTION;
                let side = if is_clear { side.normalize() } else { upright() };
                let out = if (side.dot(away) < 0.0) != (offset < 0.0) { -side } else { side };
                let first = start + out * (offset.abs() + out.dot(end - start).max(0.0));
                let span = vec![first, first + way];
                Some(GaugeLines { leaders: [[start, span[0]], [end, span[1]]], span })
            }
            Self::Angle([start, corner, end]) => {
                let (first, second) =
                    ((start - corner).try_normalize()?, (end - corner).try_normalize()?);
                let square = second.reject_from(first).try_normalize();
                let square =
                    square.unwrap_or(first.cross(eye.unwrap_or(DVec3::Y)).normalize_or_zero());
                let point = |piece: u32| {
                    let angle =
                        self.value().to_radians() * f64::from(piece) / f64::from(ARC_PIECES);
                    corner + (first * angle.cos() + square * angle.sin()) * offset.abs()
                };
                let leaders = [[corner, point(0)], [corner, point(ARC_PIECES)]];
                Some(GaugeLines { span: (0..=ARC_PIECES).map(point).collect(), leaders })
            }
        }
    }
}

fn counted([start, end]: [DVec3; 2], direction: Direction) -> DVec3 {
    match direction {
        Direction::Straight => end - start,
        Direction::Level => (end - start).with_y(0.0),
        Direction::Along(axis) => axis * axis.dot(end - start),
    }
}
