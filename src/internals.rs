//! What the benchmarks need of the window, the viewport and drawings. It may change with any release.

use glam::Vec3;

use crate::cancel::Cancel;
use crate::format::SheetFormat;
use crate::gmap::{Dart, OrbitType};
#[cfg(feature = "gui")]
pub use crate::gui::{FrameTimes, time_frames};
use crate::history::{Changes, Evaluation};
use crate::objects::{Meshes, Objects};
use crate::scene::{Look, Probe, Scene, Style};
use crate::sheet::{Caption, Sheet};
use crate::view::{Fill, Projection, View};

/// The drawing of a model.
#[derive(Debug, Default)]
pub struct Drawn(Scene);

impl Drawn {
    /// Redraws what has changed, as the window does. Returns the bytes that would go to the GPU.
    pub fn follow(&mut self, evaluation: &mut Evaluation) -> usize {
        let (changes, map, old) = (evaluation.take_changes(), evaluation.map(), self.0.clone());
        let meshes = Meshes::at(evaluation, evaluation.past().now());
        let (paint, is_mesh) = (|dart| map.color(dart), |dart| meshes.contain(dart));
        let style = Style { is_mesh: Some(&is_mesh), ..Style::plain(Look::default(), &paint) };
        match changes {
            Changes::Darts(darts) => self.0.update(map, &darts, &style),
            Changes::Everything => self.0 = Scene::new(map, &style),
        }
        let is_new = |&(at, chunk): &(usize, _)| {
            old.chunks.get(at).is_none_or(|old| !std::sync::Arc::ptr_eq(old, chunk))
        };
        let size = |drawing: &crate::scene::Drawing| {
            19 * drawing.corners.len() + 124 * drawing.strokes.len()
        };
        self.0.chunks.iter().enumerate().filter(is_new).map(|(_, chunk)| size(&chunk.drawing)).sum()
    }

    /// The face that a click on a ray would select.
    pub fn pick(&self, evaluation: &Evaluation, from: [f32; 3], to: [f32; 3]) -> Option<Dart> {
        self.0.pick(evaluation.map(), &probe(from, to), OrbitType::FACE)
    }

    /// The depth of the nearest face on a ray, by testing every triangle.
    pub fn test_every_triangle(&self, from: [f32; 3], to: [f32; 3]) -> Option<f32> {
        let (probe, triangles) =
            (probe(from, to), self.0.chunks.iter().flat_map(|it| it.drawing.corners.as_chunks().0));
        triangles.filter_map(|&triangle| probe.meets(triangle)).reduce(f32::min)
    }
}

/// A plan by phase, as `palimpsest draw` writes it. Nothing if there is nothing to draw.
pub fn plan_as_svg(evaluation: &Evaluation, height: f64) -> Option<Vec<u8>> {
    let objects = Objects::read(evaluation, evaluation.map());
    let view = View { fill: Fill::Phase, ..View::of(Projection::Plan { height }) };
    let (sheet, _) = Sheet::of(&objects, &view, &Caption::default(), &Cancel::default()).ok()?;
    SheetFormat::Svg.bytes(&sheet, &mut Vec::new()).ok()
}

fn probe(from: [f32; 3], to: [f32; 3]) -> Probe {
    let (origin, direction) = (Vec3::from(from), (Vec3::from(to) - Vec3::from(from)).normalize());
    Probe { origin, direction, point_size: (0.0, 0.001), section: None }
}
