//! Small shaded pictures of a map, drawn without the GPU, for places outside the viewport.

use glam::{Quat, Vec2, Vec3, vec2, vec3};

use crate::gmap::{Color, Dart, GMap, OrbitType};
use crate::mesh::Triangulator;

const PLAIN: Color = Color([0xde, 0xda, 0xd2]);
/// Of the faces that hold a new dart.
const MADE: Color = Color([0xf5, 0xb8, 0x62]);
const EDGE: Color = Color([0x2b, 0x2e, 0x33]);
/// Where the light comes from, as seen by the viewer.
const LIGHT: Vec3 = vec3(-0.35, 0.6, 0.72);

/// A map before and after a change, to be drawn at one scale.
#[derive(Debug)]
pub(crate) struct FigurePair {
    pub figures: [Figure; 2],
}

/// Faces within the unit sphere.
#[derive(Debug)]
pub(crate) struct Figure {
    faces: Vec<Face>,
    center: glam::DVec3,
    radius: f64,
}

#[derive(Debug)]
struct Face {
    triangles: Vec<[Vec3; 3]>,
    normal: Vec3,
    color: Color,
}

impl FigurePair {
    pub fn new(before: &GMap, after: &GMap) -> Self {
        let points =
            || [before, after].into_iter().flat_map(|map| map.darts().map(|it| map.point(it)));
        let low = points().reduce(glam::DVec3::min).unwrap_or_default();
        let center = low.midpoint(points().fold(low, glam::DVec3::max));
        let radius = points().map(|point| point.distance(center)).fold(f64::MIN_POSITIVE, f64::max);
        let figures = [before, after].map(|map| {
            let mut figure = Figure { faces: Vec::new(), center, radius };
            figure.add_faces(map, |dart| !before.contains(dart));
            figure
        });
        Self { figures }
    }
}

impl Figure {
    fn add_faces(&mut self, map: &GMap, is_new: impl Fn(Dart) -> bool) {
        let mut face = Triangulator::default();
        for dart in map.orbits(OrbitType::FACE) {
            face.face(map, dart);
            let corner = |at: usize| self.fitted(map.point(face.corners[at]));
            let unpainted = if face.corners.iter().any(|&it| is_new(it)) { MADE } else { PLAIN };
            let drawn = Face {
                triangles: face.triangles.iter().map(|triangle| triangle.map(corner)).collect(),
                normal: face.normal.normalize_or_zero().as_vec3(),
                color: map.color(dart).unwrap_or(unpainted),
            };
            self.faces.push(drawn);
        }
    }

    fn fitted(&self, point: glam::DVec3) -> Vec3 {
        ((point - self.center) / self.radius).as_vec3()
    }

    /// Where a point of the model is in a picture, from 0 to 1 across and down.
    pub fn place(&self, point: glam::DVec3, turn: Quat) -> Vec2 {
        on_paper(turn * self.fitted(point))
    }

    /// A square picture, row by row. A pixel that shows no face has no colour.
    pub fn draw(&self, turn: Quat, side: usize) -> Vec<Option<Color>> {
        let seen = self.nearest_faces(turn, side);
        let shades: Vec<_> = self.faces.iter().map(|face| face.shade(turn)).collect();
        let pixel = |at: usize| {
            let neighbors = [at + 1, at + side, at.saturating_sub(1), at.saturating_sub(side)];
            let is_edge =
                neighbors.iter().any(|&it| seen.get(it).is_some_and(|it| *it != seen[at]));
            if is_edge { Some(EDGE) } else { seen[at].map(|face| shades[face]) }
        };
        (0..seen.len()).map(pixel).collect()
    }

    fn nearest_faces(&self, turn: Quat, side: usize) -> Vec<Option<usize>> {
        let mut seen = vec![None; side * side];
        let mut depths = vec![f32::NEG_INFINITY; side * side];
        for (number, face) in self.faces.iter().enumerate() {
            for triangle in &face.triangles {
                let turned = triangle.map(|corner| turn * corner);
                let corner_depths = Vec3::from(turned.map(|corner| corner.z));
                let corners = turned.map(|corner| on_paper(corner) * side as f32);
                cover(corners, side, |pixel, weights| {
                    let depth = weights.dot(corner_depths);
                    if depth > depths[pixel] {
                        depths[pixel] = depth;
                        seen[pixel] = Some(number);
                    }
                });
            }
        }
        seen
    }
}

impl Face {
    fn shade(&self, turn: Quat) -> Color {
        let normal = turn * self.normal;
        let light = 0.62 + 0.38 * (normal * normal.z.signum()).dot(LIGHT).max(0.0);
        Color(self.color.0.map(|channel| (f32::from(channel) * light) as u8))
    }
}

fn on_paper(point: Vec3) -> Vec2 {
    vec2(point.x, -point.y) * 0.48 + 0.5
}

/// Tells each pixel whose middle is in a triangle, with the weights of the corners there.
fn cover([a, b, c]: [Vec2; 3], side: usize, mut visit: impl FnMut(usize, Vec3)) {
    let area = (b - a).perp_dot(c - a);
    let (low, high) = (a.min(b).min(c), a.max(b).max(c));
    let pixels = |from: f32, to: f32| from as usize..(to.ceil() as usize).min(side);
    for y in pixels(low.y, high.y) {
        for x in pixels(low.x, high.x) {
            let [a, b, c] = [a, b, c].map(|corner| corner - vec2(x as f32 + 0.5, y as f32 + 0.5));
            let weights = vec3(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)) / area;
            if weights.is_finite() && weights.min_element() >= 0.0 {
                visit(y * side + x, weights);
            }
        }
    }
}
