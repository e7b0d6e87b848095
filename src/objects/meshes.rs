//! Telling meshes from what was built. The faces of a subdivided or imported object are what its
//! user looks at, whereas those of a column only stand in for a curve.

use crate::gmap::{Dart, OrbitType};
use crate::history::Evaluation;
use crate::naming::{Application, Cell, Past};
use crate::rule::Node;

pub(crate) struct Meshes<'a> {
    past: &'a Past,
    /// The times of the applications that made a mesh, in rising order.
    makers: Vec<usize>,
    time: usize,
}

impl<'a> Meshes<'a> {
    pub fn at(evaluation: &'a Evaluation, time: usize) -> Self {
        let past = evaluation.past();
        let makers = (0..time).filter(|&time| makes_mesh(&past.applications()[time])).collect();
        Self { past, makers, time }
    }

    /// Whether a dart is part of a mesh, or of what was made from one.
    pub fn contain(&self, dart: Dart) -> bool {
        let Some(&first) = self.makers.first() else { return false };
        let is_maker = |cell: Cell| self.makers.binary_search(&cell.time).is_ok();
        // On a large mesh, the first test answers at once.
        self.past.cells(dart, first).any(is_maker)
            || self.past.trail(dart, self.time).into_iter().any(is_maker)
    }
}

/// An import, or a rule that adds darts all over a surface, whoever wrote it.
fn makes_mesh(Application { board, rewrite, provenance, .. }: &Application) -> bool {
    if provenance.is_some() || rewrite.created().len() == 0 {
        return false;
    }
    let pattern = board.pattern();
    let is_reworked = |&hook: &Node| {
        let is_relinked = |label| pattern.left.link(hook, label) != pattern.right.link(hook, label);
        let surface = OrbitType::VOLUME;
        pattern.implicit_type(hook).intersection(surface) == surface
            && surface.labels().any(is_relinked)
    };
    // A sketch is pasted as an import is, but has keys.
    let is_import = board.rule().name() == "Import" && board.keys().is_none();
    is_import || pattern.hooks.iter().any(is_reworked)
}
