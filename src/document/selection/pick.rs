//! A cell that the user has clicked.

use crate::gmap::{Dart, GMap, Links, OrbitType};

/// What a click selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Vertex,
    Edge,
    Face,
    Volume,
    Dart,
}

impl Mode {
    pub const ALL: [Self; 5] = [Self::Vertex, Self::Edge, Self::Face, Self::Volume, Self::Dart];

    pub fn orbit_type(self) -> OrbitType {
        match self {
            Self::Vertex => OrbitType::VERTEX,
            Self::Edge => OrbitType::EDGE,
            Self::Face => OrbitType::FACE,
            Self::Volume => OrbitType::VOLUME,
            Self::Dart => OrbitType::DART,
        }
    }

    /// The mode in which one picks for a hook.
    pub fn of_hook(hook: OrbitType) -> Self {
        match [0, 1, 2].map(|label| hook.contains(label)) {
            [true, true, true] => Self::Volume,
            [true, true, false] => Self::Face,
            [true, false, _] => Self::Edge,
            [false, true, _] => Self::Vertex,
            [false, false, _] => Self::Dart,
        }
    }

    /// A dart tells every cell, and every cell tells its volume.
    pub(super) fn serves(self, hook: OrbitType) -> bool {
        self == Self::Dart || [self, Self::Volume].contains(&Self::of_hook(hook))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pick {
    pub dart: Dart,
    pub mode: Mode,
}

impl Pick {
    /// The type of the picked cell, without the labels that the map does not have.
    pub fn cell_type(self, map: &GMap) -> OrbitType {
        self.mode.orbit_type().intersection(OrbitType::component(map.dimension()))
    }

    pub(super) fn is_same_cell(self, other: Self, map: &GMap) -> bool {
        self.mode == other.mode && map.group(&[self.dart, other.dart], self.cell_type(map))[1] == 0
    }
}
