//! Telling cheaply that the model was one object. An edit of that object reaches all of it, so
//! nothing that later steps have done to it is worth keeping.

use super::Recording;
use crate::event::Event;
use crate::gmap::{Dart, Links, OrbitType};
use crate::naming::Application;

impl Recording {
    /// Whether the step at a position is sure to have changed the only object that there was. No
    /// more than `allowance` applications and darts are read.
    pub fn has_changed_only_object(&self, position: usize, allowance: usize) -> bool {
        let applications = self.applications_of(position);
        let Some(first) = applications.first() else { return false };
        let mut matched = applications.iter().flat_map(|done| done.rewrite.matched());
        matched.any(|dart| dart.index() < first.rewrite.first_created())
            && self.was_one_object(self.past.start(position), allowance) == Some(true)
    }

    /// It is walked as it was after the last step that may have added another. Gives nothing if
    /// that would take too long.
    fn was_one_object(&self, time: usize, allowance: usize) -> Option<bool> {
        let object_type = OrbitType::component(self.map.dimension());
        let mut earlier = self.past.applications()[..time].iter().rev().take(allowance);
        let last = earlier.find(|done| may_add_object(done, object_type))?;
        let then = self.moment_before(self.past.position(last.step)? + 1);
        let created = self.past.applications().get(then.time)?.rewrite.first_created();
        if created > allowance {
            return None;
        }
        let darts: Vec<_> =
            (0..created as u32).map(Dart::new).filter(|&dart| then.contains(dart)).collect();
        Some(then.orbit(*darts.first()?, object_type).len() == darts.len())
    }
}

fn may_add_object(done: &Application, object_type: OrbitType) -> bool {
    let is_new_object =
        |node| matches!(done.board.entry(node, object_type).event, Event::Creation | Event::Split);
    done.rewrite.is_free_form() || done.board.pattern().right.nodes().any(is_new_object)
}
