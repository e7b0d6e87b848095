//! The darts that reevaluation has touched, so that a view can redraw only those.

use crate::gmap::{Dart, GMap, Renumbering, Stretch};
use crate::rule::Rewrite;
use crate::scene::{Scene, Style};

/// Beyond this, listing darts saves nothing.
const FEW: usize = 50_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Changes {
    #[default]
    Everything,
    /// With repeats, and with darts that no longer exist.
    Darts(Vec<Dart>),
    /// The darts outside the `kept` stretches are gone, and the others have new numbers. By those
    /// numbers, some `darts` have then changed.
    Renumbered { kept: Vec<Stretch>, darts: Vec<Dart> },
}

impl Changes {
    pub const NONE: Self = Self::Darts(Vec::new());

    /// Brings a scene up to date that shows the map as it was before.
    pub fn redraw(&self, scene: &mut Scene, map: &GMap, style: &Style<'_>) {
        match self {
            Self::Everything => *scene = Scene::new(map, style),
            Self::Darts(darts) => scene.update(map, darts, style),
            Self::Renumbered { kept, darts } => {
                scene.renumber(kept);
                scene.update(map, darts, style);
            }
        }
    }

    /// Notes a rewrite that is done or undone.
    pub fn add(&mut self, rewrite: &Rewrite) {
        self.add_darts(rewrite.touched());
    }

    /// Notes changes that have come after these.
    pub(super) fn append(&mut self, later: Self) {
        match later {
            Self::Darts(darts) => self.add_darts(darts.into_iter()),
            _ => *self = Self::Everything,
        }
    }

    /// These changes, and then that of the numbers.
    pub(super) fn renumbered(self, renumbering: &Renumbering) -> Self {
        match self {
            _ if !renumbering.has_shifted() => self,
            Self::Darts(darts) => Self::Renumbered {
                kept: renumbering.stretches().to_vec(),
                darts: darts.into_iter().filter_map(|dart| renumbering.dart(dart)).collect(),
            },
            _ => Self::Everything,
        }
    }

    fn add_darts(&mut self, more: impl Iterator<Item = Dart>) {
        if let Self::Darts(darts) | Self::Renumbered { darts, .. } = self {
            darts.extend(more.take(FEW));
            if darts.len() >= FEW {
                *self = Self::Everything;
            }
        }
    }
}
