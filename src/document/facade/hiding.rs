//! Requests that change how the model appears, and which of its objects do.

use rustc_hash::FxHashSet;

use super::Document;
use crate::document::error::AimError;
use crate::document::evaluator::Appearance;
use crate::gmap::Dart;
use crate::history::Step;
use crate::objects::ObjectKey;

impl Document {
    pub fn appearance(&self) -> &Appearance {
        self.evaluator.appearance()
    }

    pub fn change_appearance(&mut self, change: impl FnOnce(&mut Appearance)) {
        let mut appearance = self.appearance().clone();
        change(&mut appearance);
        if appearance != *self.appearance() {
            self.evaluator.set_appearance(appearance);
            self.refresh();
        }
    }

    /// A step that is undone leaves its number to the next one, whose objects must be seen.
    pub(super) fn forget_objects_of_undone_steps(&mut self) {
        let mut appearance = self.appearance().clone();
        if !appearance.hidden.is_empty() {
            let steps: FxHashSet<_> = self.specification().steps().map(Step::id).collect();
            appearance.hidden.retain(|key| steps.contains(&key.step));
            self.evaluator.set_appearance(appearance);
        }
    }

    /// Whether cells or steps are selected, whose objects could be hidden or isolated.
    pub fn has_selected_objects(&self) -> bool {
        !self.picks().is_empty() || !self.chosen_steps.is_empty()
    }

    pub fn hide_selected_objects(&mut self) {
        self.attempt(|document| document.hide_objects(true));
    }

    /// Hides all the others. What is made afterwards is shown.
    pub fn isolate_selected_objects(&mut self) {
        self.attempt(|document| document.hide_objects(false));
    }

    /// Hides the objects that are selected, or those that are not. The selected ones are those of
    /// the picks, or else those that the chosen steps have made or changed.
    fn hide_objects(&mut self, hides_selected: bool) -> Result<(), AimError> {
        let stage = self.current_stage()?;
        let mut selected: FxHashSet<Dart> = self.picks().iter().map(|pick| pick.dart).collect();
        if selected.is_empty() {
            let made = self.chosen_steps.iter().flat_map(|&id| stage.made_by(id));
            selected.extend(made.map(|(dart, _)| dart));
        }
        let (mut chosen, mut others) = (Vec::new(), Vec::new());
        ObjectKey::visit_all(&stage.evaluation, stage.map(), |key, darts| {
            let is_selected = darts.iter().any(|dart| selected.contains(dart));
            if is_selected { chosen.push(key) } else { others.push(key) }
        });
        if chosen.is_empty() {
            self.complain("the chosen steps have left nothing in the model");
        } else if hides_selected {
            // A question stays open, so that what is in the way of its answer can be hidden.
            self.selection.click(None, false, stage.map());
            self.change_appearance(|appearance| appearance.hidden.extend(chosen));
        } else {
            self.change_appearance(|appearance| {
                appearance.hidden.retain(|key| !chosen.contains(key));
                appearance.hidden.extend(others);
            });
        }
        Ok(())
    }
}
