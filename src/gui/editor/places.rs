//! Where the nodes of one side stand in the drawing, in units of a node with its gap.

use std::collections::HashMap;

use egui::{Vec2, vec2};

use crate::picture::arrange;
use crate::rule::SketchNode;

/// New nodes fill rows of this many.
const ROW_LENGTH: usize = 4;
/// Two nodes that are nearer than this along both axes are in each other's way.
const CLEARANCE: f32 = 0.8;
/// A node that is dropped this near to a row or a column goes onto it.
const SNAP: f32 = 0.35;

#[derive(Default)]
pub(super) struct Places {
    by_name: HashMap<String, Vec2>,
    /// The last column when they were tidied. The drawing is scaled to that, not to what is dragged.
    pub tidy_width: f32,
}

impl Places {
    pub fn tidy(nodes: &[SketchNode]) -> Self {
        let neighbors = |node: &SketchNode| {
            let is_linked = |other: &SketchNode| {
                other.name != node.name && node.explicit.iter().any(|link| link.1 == other.name)
            };
            (0..nodes.len()).filter(|&at| is_linked(&nodes[at])).collect()
        };
        let places = arrange(&nodes.iter().map(neighbors).collect::<Vec<_>>());
        let names = nodes.iter().map(|node| node.name.clone());
        Self {
            by_name: names.zip(places.iter().map(|place| vec2(place.x, place.y))).collect(),
            tidy_width: places.iter().map(|place| place.x).fold(0.0, f32::max),
        }
    }

    /// Leaves the nodes where they are, and gives new ones the first free places.
    pub fn follow(&mut self, nodes: &[SketchNode]) {
        self.by_name.retain(|name, _| nodes.iter().any(|node| node.name == *name));
        for node in nodes {
            if !self.by_name.contains_key(&node.name) {
                let mut grid =
                    (0..).map(|at| vec2((at % ROW_LENGTH) as f32, (at / ROW_LENGTH) as f32));
                self.set(&node.name, grid.find(|&place| self.is_free(place)).unwrap_or_default());
            }
        }
    }

    pub fn of(&self, name: &str) -> Vec2 {
        self.by_name.get(name).copied().unwrap_or_default()
    }

    pub fn set(&mut self, name: &str, place: Vec2) {
        self.by_name.insert(name.to_owned(), place);
    }

    pub fn farthest(&self) -> Vec2 {
        self.by_name.values().copied().fold(Vec2::ZERO, Vec2::max)
    }

    /// Where a new node goes that is dropped at a place: there, or in a free row below.
    pub fn free_near(&self, place: Vec2) -> Vec2 {
        let snap = |at: f32| if (at - at.round()).abs() < SNAP { at.round() } else { at };
        let mut place = vec2(snap(place.x), snap(place.y));
        while !self.is_free(place) {
            place.y = place.y.floor() + 1.0;
        }
        place
    }

    fn is_free(&self, place: Vec2) -> bool {
        self.by_name.values().all(|&other| (other - place).abs().max_elem() > CLEARANCE)
    }
}
