//! Gathering outlines on layers, whose names match in any letter case.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use crate::format::error::{FormatError, Read};
use crate::reference::{Body, Content, Layer, Linework, Site};
use crate::wording::count;

/// A coordinate beyond this is a fault.
const LARGEST: f64 = 1e12;

/// A survey whose usual height is above this has nothing that is truly at zero.
const HIGH: f64 = 20.0;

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
        let mut content = with_heights(content);
        content.notes.splice(0..0, skipped);
        Ok(content)
    }
}

/// In a survey with heights, what is drawn in afterwards stays at zero, far below the rest.
fn with_heights(content: Content) -> Content {
    let ground = content.ground(DAffine3::IDENTITY);
    let is_high_survey = Site::is_far(ground) && ground.z > HIGH;
    match content.body {
        Body::Linework(mut linework) if is_high_survey => {
            let height = ground.z.round();
            let raised = linework.raise_from_zero(height);
            let note =
                format!("{} at height 0 raised to the survey's {height}", count(raised, "outline"));
            let notes = Vec::from_iter((raised > 0).then_some(note));
            Content { notes, ..Content::new(Body::Linework(linework)) }
        }
        _ => content,
    }
}
