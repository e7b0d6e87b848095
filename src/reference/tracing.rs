//! The outlines of a drawing as a sketch, on a level plane at their height.

use super::arcs::with_arcs;
use super::areas::{Area, Areas, on_plan};
use super::linework::{Outline, Role};
use super::placed::{OutlineId, Placed};
use crate::sketch::{self, Sketch, SketchError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Traced {
    Outline(OutlineId),
    /// By its place among all the layers.
    Layer(usize),
}

pub(crate) struct Tracing {
    pub label: String,
    pub height: f64,
    pub sketch: Sketch,
    /// What was done to the outlines, a sentence at a time.
    pub report: Vec<String>,
}

impl Placed {
    pub fn trace(&self, traced: Traced) -> Result<Tracing, SketchError> {
        let (Traced::Layer(place) | Traced::Outline(OutlineId { layer: place, .. })) = traced;
        let layer = self.layers().get(place).ok_or(SketchError::Empty)?;
        let is_drawn = |outline: &&Outline| outline.role != Role::Decoration;
        let (label, outlines): (_, Vec<_>) = match traced {
            Traced::Outline(id) => {
                (format!("Outline of {}", layer.name), self.outline(id).into_iter().collect())
            }
            // Symbols and fills count only on a layer of their own.
            Traced::Layer(_) if layer.outlines.iter().any(|outline| is_drawn(&outline)) => {
                (layer.name.clone(), layer.outlines.iter().filter(is_drawn).collect())
            }
            Traced::Layer(_) => (layer.name.clone(), layer.outlines.iter().collect()),
        };

        let corners = outlines.iter().flat_map(|outline| &outline.points);
        let mut heights: Vec<_> = corners.map(|&point| self.to_model(point).y).collect();
        heights.sort_by(f64::total_cmp);
        let middle = *heights.get(heights.len() / 2).ok_or(SketchError::Empty)?;

        let mut areas = Areas::default();
        areas.add(outlines.iter().copied(), self.transform);
        let open = outlines.iter().filter(|outline| !outline.is_closed).map(|outline| {
            let points = outline.points.iter().map(|&point| on_plan(self.to_model(point)));
            let (points, bulges) = with_arcs(&points.collect::<Vec<_>>(), false);
            sketch::Outline { points, bulges, holes: Vec::new(), is_closed: false }
        });
        let closed = areas.areas.iter().map(|Area { rings, .. }| {
            let (points, bulges) = with_arcs(&rings[0], true);
            sketch::Outline { points, bulges, holes: rings[1..].to_vec(), is_closed: true }
        });
        let sketch = Sketch::of_outlines(closed.chain(open))?;
        // To the micrometre, so that 0.3 does not become 0.2999999999999972.
        Ok(Tracing {
            label,
            height: (middle * 1e6).round() / 1e6 + 0.0,
            sketch,
            report: areas.report(),
        })
    }
}
