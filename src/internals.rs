//! What the benchmarks need of the window, the viewport and drawings. It may change with any release.

use glam::Vec3;

use crate::cancel::Cancel;
use crate::format::SheetFormat;
use crate::gmap::{Dart, OrbitType};
#[cfg(feature = "gui")]
pub use crate::gui::{FrameTimes, time_frames};
use crate::history::Evaluation;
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
        changes.redraw(&mut self.0, map, &style);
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

/// A point cloud as a reference, seen from above.
#[derive(Debug)]
pub struct Cloud(crate::reference::Placed);

impl Cloud {
    /// Nothing if the file cannot be read.
    pub fn read(path: &std::path::Path) -> Option<Self> {
        use crate::reference::{Placed, Pose, ReferenceFile, Site};
        let source = crate::format::read_reference(path, crate::format::Keeping::Never).ok()?;
        let file = ReferenceFile::new(source).into();
        Placed::new(crate::naming::StepId(1), &file, Pose::default(), &Site::default()).map(Self)
    }

    /// Draws all of it with at most `budget` points, and returns how many pixels are covered.
    pub fn draw(&self, size: [u32; 2], budget: usize) -> usize {
        use crate::reference::{Body, SplatView, Splats};
        let Body::Scan(scan) = &self.0.content.body else { return 0 };
        let extent = self.0.content.extent;
        let matrix = glam::Mat4::from_scale((2.0 / (extent.high - extent.low)).as_vec3())
            * glam::Mat4::from_translation((scan.center - extent.center()).as_vec3());
        let view = SplatView { matrix, section: glam::Vec4::NEG_W, size, budget };
        Splats::of(scan, &view).depths.iter().filter(|&&depth| depth < 1.0).count()
    }

    /// The point that a click on a ray would snap to.
    pub fn snap(&self, from: [f32; 3], to: [f32; 3]) -> Option<[f64; 3]> {
        let pointer = crate::snap::Pointer::new(&probe(from, to), glam::DVec3::ZERO, 1.0);
        self.0.point_at(&pointer).map(Into::into)
    }
}

fn probe(from: [f32; 3], to: [f32; 3]) -> Probe {
    let (origin, direction) = (Vec3::from(from), (Vec3::from(to) - Vec3::from(from)).normalize());
    Probe { origin, direction, point_size: (0.0, 0.001), section: None }
}
