//! References in the viewport: drawing them, framing them, and the tools that work on them.

mod painter;
mod placing;
mod screen;
mod tools;
mod uploads;

use glam::DVec3;

pub(super) use self::painter::{ReferencePainter, ReferencePass};
pub(super) use self::tools::ActiveTool;
use crate::document::Document;
use crate::naming::StepId;
use crate::reference::Placed;
use crate::scene::{Bounds, Scene};
use crate::solid::Extent;

#[derive(Default)]
pub(super) struct References {
    pub shown: Vec<Placed>,
    pub tool: Option<ActiveTool>,
    /// The steps whose references have been seen.
    known: Vec<StepId>,
}

impl References {
    /// Takes up those of this frame. Returns what to frame when one first appears, if it has just
    /// been added or there is no model to look at.
    pub fn follow(&mut self, document: &Document, scene: &Scene) -> Option<Bounds> {
        self.shown = document.references();
        for placed in &mut self.shown {
            let is_in_hand = self.tool.as_ref().is_some_and(|tool| tool.step == placed.step);
            placed.is_in_front = is_in_hand || document.chosen_steps.contains(&placed.step);
        }
        if document.view().serial == 0 {
            return None;
        }
        let new = self.shown.iter().map(|placed| placed.step).filter(|it| !self.known.contains(it));
        let new: Vec<_> = new.collect();
        self.known.extend(&new);
        let is_added = new.iter().any(|step| document.chosen_steps.contains(step));
        let is_all_there_is = !new.is_empty() && scene.bounds().is_empty();
        (is_added || is_all_there_is).then(|| self.to_frame(document, scene)).flatten()
    }

    /// The chosen references, or else all of them if there is no model.
    pub fn to_frame(&self, document: &Document, scene: &Scene) -> Option<Bounds> {
        let around = |is_wanted: &dyn Fn(&&Placed) -> bool| {
            let extents = self.shown.iter().filter(is_wanted).map(Placed::main_extent);
            extents.map(|extent| bounds(extent, scene.origin())).reduce(Bounds::union)
        };
        around(&|placed| document.chosen_steps.contains(&placed.step))
            .or_else(|| around(&|_| scene.bounds().is_empty()))
    }

    /// All that the camera has to keep in range for them.
    pub fn bounds(&self, scene: &Scene) -> Bounds {
        let each = self.shown.iter().map(|placed| bounds(placed.extent(), scene.origin()));
        each.fold(Bounds::default(), Bounds::union)
    }
}

fn bounds(extent: Extent, origin: DVec3) -> Bounds {
    // Further out, single precision overflows in the squares that cameras take.
    let in_scene = |point: DVec3| (point - origin).clamp(DVec3::splat(-1e15), DVec3::splat(1e15));
    [extent.low, extent.high].map(|point| in_scene(point).as_vec3()).into_iter().collect()
}
