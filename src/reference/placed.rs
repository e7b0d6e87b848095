//! A reference where it lies in the model.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::areas::Areas;
use super::content::Content;
use super::file::ReferenceFile;
use super::linework::{Layer, Outline, Role};
use super::pose::Pose;
use super::site::Site;
use crate::naming::StepId;
use crate::solid::Extent;

#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub step: StepId,
    pub file: Arc<ReferenceFile>,
    pub content: Arc<Content>,
    pub pose: Pose,
    /// From the coordinates of the content to those of the model.
    pub transform: DAffine3,
    /// Whether its lines show through the model, as they do while it is worked on.
    pub is_in_front: bool,
}

/// One outline of a drawing, by its places among all the layers and within its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutlineId {
    pub layer: usize,
    pub outline: usize,
}

impl PartialEq for Placed {
    fn eq(&self, other: &Self) -> bool {
        (self.step, self.transform, self.is_in_front)
            == (other.step, other.transform, other.is_in_front)
            && self.file == other.file
    }
}

impl Placed {
    /// Nothing until the file is read.
    pub fn new(step: StepId, file: &Arc<ReferenceFile>, pose: Pose, site: &Site) -> Option<Self> {
        let content = file.source.loaded()?.clone();
        let transform = pose.transform() * file.to_model(&content, site);
        Some(Self { step, file: file.clone(), content, pose, transform, is_in_front: false })
    }

    pub fn to_model(&self, point: DVec3) -> DVec3 {
        self.transform.transform_point3(point)
    }

    /// The box in the model around a box of the content.
    pub fn box_around(&self, extent: Extent) -> Extent {
        let center = self.to_model(extent.center());
        let reach = self.transform.matrix3.abs() * (extent.high - extent.low) / 2.0;
        Extent { low: center - reach, high: center + reach }
    }

    pub fn extent(&self) -> Extent {
        self.box_around(self.content.extent)
    }

    /// Without what lies far from most of it, which is what a camera should frame.
    pub fn main_extent(&self) -> Extent {
        let (all, bulk) = (self.extent(), self.content.bulk(self.transform));
        let size = bulk.high - bulk.low;
        let around = size + 0.1 * size.max_element();
        if size == DVec3::ZERO {
            return all;
        }
        Extent { low: all.low.max(bulk.low - around), high: all.high.min(bulk.high + around) }
    }

    pub fn layers(&self) -> &[Layer] {
        self.content.linework().map_or(&[], |linework| &linework.layers)
    }

    /// Each with its place among all the layers.
    pub fn shown_layers(&self) -> impl Iterator<Item = (usize, &Layer)> {
        let layers = self.layers().iter().enumerate();
        layers.filter(|(_, layer)| !self.file.hidden_layers.contains(&layer.name))
    }

    pub fn outline(&self, id: OutlineId) -> Option<&Outline> {
        self.layers().get(id.layer)?.outlines.get(id.outline)
    }

    /// What the closed outlines of the shown layers enclose, without symbols and fills.
    pub fn areas(&self) -> Areas {
        let mut areas = Areas::default();
        for (_, layer) in self.shown_layers() {
            let outlines = layer.outlines.iter().filter(|it| it.role != Role::Decoration);
            areas.add(outlines, self.transform);
        }
        areas
    }
}
