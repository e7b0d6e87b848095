//! All that decides how a map is drawn, besides the map itself.

use std::sync::Arc;

use super::Look;
use crate::gmap::{Color, Dart, Stretch};

/// The colour of a dart's side of a face.
pub(crate) type Paint<'a> = &'a (dyn Fn(Dart) -> Option<Color> + Sync);

/// Whether a dart lies on a mesh, whose faces stand for themselves and not for a curve.
pub(crate) type MeshTest<'a> = &'a (dyn Fn(Dart) -> bool + Sync);

pub(crate) struct Style<'a> {
    pub look: Look,
    pub paint: Paint<'a>,
    /// With it, the facets of curves are drawn smooth, unless the look pulls them apart.
    pub is_mesh: Option<MeshTest<'a>>,
    pub presences: Presences,
    /// Whether the scene is to know its solids, so that it can fill a section.
    pub has_caps: bool,
}

impl<'a> Style<'a> {
    /// Every face, and every edge.
    pub fn plain(look: Look, paint: Paint<'a>) -> Self {
        Self { look, paint, is_mesh: None, presences: Presences::default(), has_caps: false }
    }

    pub(super) fn smoothing(&self) -> Option<MeshTest<'a>> {
        self.is_mesh.filter(|_| self.look == Look::default())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Presence {
    #[default]
    Solid,
    Ghost,
    Hidden,
}

/// The presence of each dart by its number. Those beyond the list are solid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Presences(Arc<[Presence]>);

impl Presences {
    pub fn new(of_darts: Vec<Presence>) -> Self {
        Self(of_darts.into())
    }

    pub fn of(&self, dart: Dart) -> Presence {
        self.0.get(dart.index()).copied().unwrap_or_default()
    }

    pub(super) fn renumbered(&self, kept: &[Stretch]) -> Self {
        let mut of_darts = Vec::new();
        for stretch in kept.iter().filter(|stretch| stretch.old.start < self.0.len()) {
            of_darts.resize(stretch.new_start, Presence::Solid);
            of_darts.extend(&self.0[stretch.old.start..stretch.old.end.min(self.0.len())]);
        }
        Self::new(of_darts)
    }

    pub(super) fn differences(&self, other: &Self) -> Vec<Dart> {
        let darts = (0..self.0.len().max(other.0.len()) as u32).map(Dart::new);
        darts.filter(|&dart| self.of(dart) != other.of(dart)).collect()
    }
}
