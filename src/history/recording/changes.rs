//! The darts that reevaluation has touched, so that a view can redraw only those.

use crate::gmap::Dart;
use crate::rule::Rewrite;

/// Beyond this, listing darts saves nothing.
const FEW: usize = 50_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Changes {
    #[default]
    Everything,
    /// With repeats, and with darts that no longer exist.
    Darts(Vec<Dart>),
}

impl Changes {
    pub const NONE: Self = Self::Darts(Vec::new());

    /// Notes a rewrite that is done or undone.
    pub fn add(&mut self, rewrite: &Rewrite) {
        if let Self::Darts(darts) = self {
            darts.extend(rewrite.touched().take(FEW));
            if darts.len() >= FEW {
                *self = Self::Everything;
            }
        }
    }
}
