//! What the panels ask of the rest of the window during one frame.

use std::path::PathBuf;
use std::sync::Arc;

use super::command::Command;
use super::dock_tab::DockTab;
use super::intent::Intent;
use super::spotlight::Spotlight;
use crate::document::{Document, Preview, Publication};
use crate::gmap::{Dart, OrbitType};
use crate::history::Repair;
use crate::naming::StepId;
use crate::rule::Operation;

/// A tool that takes clicks on the reference of a step.
#[derive(Clone, Copy, Debug)]
pub(super) enum ReferenceTool {
    Place(StepId),
    Trace(StepId),
}

#[derive(Default)]
pub(super) struct Requests {
    pub commands: Vec<Command>,
    pub intent: Option<Intent>,
    pub dock: Option<DockTab>,
    pub publication: Option<Publication>,
    pub reference_tool: Option<ReferenceTool>,
    /// A reference that is to get another file. Without a path, the user is asked for one.
    pub reference_file: Option<(StepId, Option<PathBuf>)>,
    pub preview: Option<Preview>,
    /// On the map that is shown, or on that of a [`Preview::Time`].
    pub spotlights: Vec<Spotlight>,
    /// Where the target of a broken step used to be.
    pub ghost: Option<Arc<Repair>>,
    /// A new object that the next click in the viewport is to place.
    pub place: Option<Arc<Operation>>,
    pub edit_rule: Option<Arc<Operation>>,
    pub study_rule: Option<Arc<Operation>>,
}

impl Requests {
    /// Adds a step, or first asks where, if the operation is placed by a click. The first thing
    /// in a model has nothing to be placed by, and makes the origin.
    pub fn apply(&mut self, operation: &Arc<Operation>, document: &mut Document) {
        if operation.on_face().is_some() && !document.is_blank() {
            self.place = Some(operation.clone());
        } else {
            document.apply(operation);
        }
    }

    /// Shows the model as it was at some time, with orbits of that time lit up.
    pub fn glance(&mut self, document: &Document, time: usize, spotlights: Vec<Spotlight>) {
        let is_shown = document.stage().is_some_and(|stage| stage.time == time);
        self.preview = (!is_shown).then_some(Preview::Time(time));
        self.spotlights = spotlights;
    }

    pub fn glance_at(&mut self, document: &Document, time: usize, orbits: Vec<(Dart, OrbitType)>) {
        self.glance(document, time, vec![Spotlight::new(orbits, Spotlight::POINTED)]);
    }
}
