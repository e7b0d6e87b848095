//! A snapped point, and why it is there.

use glam::DVec3;

use super::surface::Surface;
use crate::gmap::Dart;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cue {
    Vertex,
    Midpoint,
    /// Of two lines.
    Crossing,
    Edge,
    ReferencePoint,
    ReferenceLine,
    /// Along X, Y or Z from the last point.
    Axis(usize),
    RightAngle,
    /// The way that the last line goes.
    Straight,
    /// Along a level line of a turned face, or straight up a sloping one.
    FaceAxis,
    /// In line with an earlier point, or with a vertex that is off the plane.
    Aligned,
    HalfCircle,
    /// As high as another face.
    Level,
    Grid,
    Face,
    Ground,
}

impl Cue {
    pub fn word(self) -> &'static str {
        match self {
            Self::Vertex => "Vertex",
            Self::Midpoint => "Midpoint",
            Self::Crossing => "Crossing",
            Self::Edge => "On edge",
            Self::ReferencePoint => "Reference point",
            Self::ReferenceLine => "On reference",
            Self::Axis(axis) => ["Along X", "Along Y", "Along Z"][axis],
            Self::RightAngle => "Right angle",
            Self::Straight => "Straight on",
            Self::FaceAxis => "Square to the face",
            Self::Aligned => "In line",
            Self::HalfCircle => "Half circle",
            Self::Level => "Level with this face",
            Self::Grid => "Grid",
            Self::Face => "On face",
            Self::Ground => "On ground",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Snap {
    pub point: DVec3,
    pub cue: Cue,
    /// Each leads from a point to this one, for a further reason or for the cue itself.
    pub guides: Vec<(Cue, DVec3)>,
    /// The model's vertex that the point is.
    pub vertex: Option<Dart>,
    /// The direction of the line that it lies on.
    pub along: Option<DVec3>,
    /// What is under the pointer, or what the point was kept to.
    pub surface: Surface,
}

impl Snap {
    pub(super) fn new(point: DVec3, cue: Cue, surface: Surface) -> Self {
        Self { point, cue, guides: Vec::new(), vertex: None, along: None, surface }
    }

    /// Such as "On edge, right angle".
    pub fn words(&self) -> String {
        let mut words = self.cue.word().to_owned();
        for (cue, _) in self.guides.iter().filter(|(cue, _)| *cue != self.cue) {
            let (first, rest) = cue.word().split_at(1);
            words += &format!(", {}{rest}", first.to_lowercase());
        }
        words
    }
}
