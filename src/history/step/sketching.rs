//! The sketch that a step holds, and the picks that go with it.

use std::sync::Arc;

use super::{Attachment, Reference, Step};
use crate::sketch::{PointKey, Sketch};

/// A sketch on the ground and on a face, and each again with points that follow vertices.
pub(in crate::history) const SKETCH_RULES: [&str; 4] =
    ["Sketch", "SketchOnFace", "SketchAtVertices", "SketchOnFaceAtVertices"];

impl Step {
    pub(crate) fn sketch(&self) -> Option<&Sketch> {
        match &self.attachment {
            Some(Attachment::Sketch(sketch)) => Some(sketch),
            _ => None,
        }
    }

    /// For changes that leave its pins alone.
    pub(crate) fn sketch_mut(&mut self) -> Option<&mut Sketch> {
        match &mut self.attachment {
            Some(Attachment::Sketch(sketch)) => Some(Arc::make_mut(sketch)),
            _ => None,
        }
    }

    pub(crate) fn is_sketch_on_face(&self) -> bool {
        self.rule == SKETCH_RULES[1] || self.rule == SKETCH_RULES[3]
    }

    /// Each point of its sketch that follows a vertex, with that.
    pub(crate) fn pinned(&self) -> Vec<(PointKey, Reference)> {
        let pins = self.sketch().map_or(&[][..], Sketch::pins);
        pins.iter().copied().zip(self.hooks.first().into_iter().flatten().cloned()).collect()
    }

    /// Replaces the sketch. Each pin follows its last vertex in `pinned`, or else the one that it did.
    pub(crate) fn set_sketch(&mut self, mut sketch: Sketch, pinned: &[(PointKey, Reference)]) {
        let known = [&self.pinned(), pinned].concat();
        let mut vertices = Vec::new();
        for pin in sketch.pins().to_vec() {
            match known.iter().rfind(|(point, _)| *point == pin) {
                Some((_, vertex)) => vertices.push(vertex.clone()),
                None => sketch.set_pinned(pin, false),
            }
        }
        let face = self.is_sketch_on_face().then(|| self.hooks.last().cloned().unwrap_or_default());
        let vertices = Some(vertices).filter(|vertices| !vertices.is_empty());
        let variant = usize::from(face.is_some()) + 2 * usize::from(vertices.is_some());
        self.rule = SKETCH_RULES[variant].to_owned();
        self.hooks = Arc::new(vertices.into_iter().chain(face).collect());
        self.attachment = Some(Attachment::Sketch(Arc::new(sketch.without_values())));
    }

    /// Where fewer vertices have been picked anew than a sketch has pins, gives them to the pins
    /// that are lost, in order. `found` has the picks of `old` that are not.
    pub(in crate::history) fn keep_found_pins(&mut self, old: &Self, found: &[usize]) {
        let mut vertices: Vec<_> = old.pinned().into_iter().map(|(_, vertex)| vertex).collect();
        let Some(picked) = self.hooks.first().filter(|picked| picked.len() < vertices.len()) else {
            return;
        };
        let lost = (0..vertices.len()).filter(|pick| !found.contains(pick));
        for (pick, vertex) in lost.zip(picked) {
            vertices[pick] = vertex.clone();
        }
        Arc::make_mut(&mut self.hooks)[0] = vertices;
    }

    /// Whether the picks of both steps are for the same points of a sketch, if for any.
    pub(in crate::history) fn has_same_pins(&self, other: &Self) -> bool {
        self.sketch().map(Sketch::pins) == other.sketch().map(Sketch::pins)
    }
}
