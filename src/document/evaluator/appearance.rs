//! What the user has chosen to see of a model. It is no part of the model, and is not saved.

use std::collections::BTreeSet;

use crate::gmap::{Dart, GMap};
use crate::history::{Certainty, Changes, Evaluation};
use crate::objects::{Inventory, Meshes, ObjectKey};
use crate::scene::{Look, Paint, Presence, Presences, Scene, Style};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Appearance {
    /// Curves are drawn as the flat faces that they are made of.
    pub shows_facets: bool,
    pub ghosts_conjecture: bool,
    /// Whether a section is to be filled.
    pub has_caps: bool,
    pub hidden: BTreeSet<ObjectKey>,
}

/// One moment of an evaluation, to be drawn.
pub(in crate::document) struct Sitting<'a> {
    pub evaluation: &'a Evaluation,
    pub time: usize,
    /// The map at that time.
    pub map: &'a GMap,
    pub look: Look,
    pub paint: Paint<'a>,
}

impl Appearance {
    /// The `changes` lead from the map that the scene shows to that of the sitting.
    pub(in crate::document) fn draw(
        &self,
        sitting: &Sitting<'_>,
        changes: &Changes,
        scene: &mut Scene,
    ) {
        let meshes = Meshes::at(sitting.evaluation, sitting.time);
        let is_mesh = |dart| meshes.contain(dart);
        let style = Style {
            is_mesh: if self.shows_facets { None } else { Some(&is_mesh) },
            presences: self.presences(sitting.evaluation, sitting.map),
            has_caps: self.has_caps,
            ..Style::plain(sitting.look, sitting.paint)
        };
        changes.redraw(scene, sitting.map, &style);
    }

    fn presences(&self, evaluation: &Evaluation, map: &GMap) -> Presences {
        if !self.ghosts_conjecture && self.hidden.is_empty() {
            return Presences::default();
        }
        let mut of_darts = vec![Presence::Solid; map.capacity()];
        let mut set = |darts: &[Dart], presence| {
            darts.iter().for_each(|dart| of_darts[dart.index()] = presence);
        };
        if self.ghosts_conjecture {
            for (darts, provenance) in &Inventory::read(evaluation, map).volumes {
                if provenance.certainty == Some(Certainty::Conjectural) {
                    set(darts, Presence::Ghost);
                }
            }
        }
        if !self.hidden.is_empty() {
            ObjectKey::visit_all(evaluation, map, |key, darts| {
                if self.hidden.contains(&key) {
                    set(darts, Presence::Hidden);
                }
            });
        }
        Presences::new(of_darts)
    }
}
