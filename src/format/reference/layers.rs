//! Gathering outlines on layers, whose names match in any letter case.

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::format::error::{FormatError, Read};
use crate::reference::{Body, Content, Layer, Linework};

/// A coordinate beyond this is a fault.
const LARGEST: f64 = 1e12;

pub(super) const FAULTY: &str = "with faulty coordinates";

pub(super) fn is_usable(point: &DVec3) -> bool {
    point.abs().cmplt(DVec3::splat(LARGEST)).all()
}

#[derive(Default)]
pub(super) struct Layers {
    layers: Vec<Layer>,
    places: FxHashMap<String, usize>,
}

impl Layers {
    pub fn named(&mut self, name: &str) -> &mut Layer {
        let place = *self.places.entry(name.to_lowercase()).or_insert(self.layers.len());
        if place == self.layers.len() {
            self.layers.push(Layer { name: name.to_owned(), ..Layer::default() });
        }
        &mut self.layers[place]
    }

    /// The layers that hold something, by name. `skipped` tells what else the file holds.
    pub fn into_content(mut self, skipped: Option<String>) -> Read<Content> {
        self.layers.retain(|layer| !layer.is_empty());
        if self.layers.is_empty() {
            let rest = skipped.map(|skipped| format!("; {skipped}")).unwrap_or_default();
            return Err(FormatError::new(format!("the file has no lines or points{rest}")));
        }
        self.layers.sort_by_cached_key(|layer| layer.name.to_lowercase());
        let content = Content::new(Body::Linework(Linework { layers: self.layers }));
        Ok(Content { notes: skipped.into_iter().collect(), ..content })
    }
}
