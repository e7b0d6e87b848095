//! The faces that close solids where a section cuts them.

use std::collections::BTreeMap;

use glam::{Vec2, Vec3, Vec3Swizzles};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::style::{Presence, Presences};
use super::{Chunk, Drawing, Pen, Section};
use crate::gmap::{Color, Dart, GMap, OrbitType, Visited};

/// For each dart, the closed volumes on the two sides of its face. They count from 1, and 0 is none.
#[derive(Debug)]
pub(super) struct Solids(Vec<[u32; 2]>);

impl Solids {
    /// With `are_apart`, glued volumes are drawn each with a face of its own.
    pub fn new(map: &GMap, presences: &Presences, are_apart: bool) -> Self {
        let mut sides = vec![[0; 2]; map.capacity()];
        let (mut visited, mut darts, mut count) = (Visited::default(), Vec::new(), 0);
        visited.reset(map);
        let is_sewn = |&dart: &Dart| (0..3).all(|label| map.alpha(dart, label) != dart);
        for first in map.darts().filter(|&dart| presences.of(dart) == Presence::Solid) {
            visited.flood(map, first, OrbitType::VOLUME, &mut darts);
            if darts.is_empty() || !darts.iter().all(is_sewn) {
                continue;
            }
            count += 1;
            for &dart in &darts {
                sides[dart.index()][0] = count;
                if map.dimension() >= 3 && map.alpha(dart, 3) != dart && !are_apart {
                    sides[map.alpha(dart, 3).index()][1] = count;
                }
            }
        }
        Self(sides)
    }

    /// The caps with their outlines. Larger ones come first, so that they do not cover the others.
    pub fn caps<'a>(&self, chunks: impl Iterator<Item = &'a Chunk>, section: Section) -> Drawing {
        let plane = Plane::new(section);
        let mut cuts: BTreeMap<u32, Vec<Segment>> = BTreeMap::new();
        for chunk in chunks.filter(|chunk| section.cuts(chunk.bounds)) {
            for face in chunk.faces.iter().filter(|face| section.cuts(face.bounds)) {
                let solids = self.0[face.dart.index()];
                for at in face.corners.clone().step_by(3) {
                    let triangle = [0, 1, 2].map(|corner| chunk.drawing.corners[at + corner]);
                    let Some(ends) = plane.cut(triangle) else { continue };
                    let segment = Segment { ends, color: chunk.drawing.paint(at) };
                    for solid in solids.into_iter().filter(|&solid| solid > 0) {
                        cuts.entry(solid).or_default().push(segment);
                    }
                }
            }
        }
        let mut cuts: Vec<_> = cuts.into_values().collect();
        let length = |cut: &[Segment]| cut.iter().map(Segment::length).sum::<f32>();
        cuts.sort_by(|a, b| length(b).total_cmp(&length(a)));
        let mut drawing = Drawing::default();
        for cut in cuts {
            let longest = cut.iter().max_by(|a, b| a.length().total_cmp(&b.length()));
            let color = longest.and_then(|segment| segment.color);
            for piece in rings(&cut).simplify_shape(FillRule::EvenOdd) {
                plane.draw(&piece, color, &mut drawing);
            }
        }
        drawing
    }
}

#[derive(Clone, Copy)]
struct Segment {
    ends: [Vec2; 2],
    color: Option<Color>,
}

impl Segment {
    fn length(&self) -> f32 {
        self.ends[0].distance(self.ends[1])
    }
}

type Ring = Vec<[f64; 2]>;

/// Joins segments end to end. The triangles of a face may pass by a straight corner that those of
/// the next face have, so a ring goes on from the nearest end where none is in just that place.
fn rings(segments: &[Segment]) -> Vec<Ring> {
    let key = |point: Vec2| point.to_array().map(f32::to_bits);
    // The segments that are left, under each of their ends: its place, its number, and which end.
    let mut left = BTreeMap::new();
    for (number, segment) in segments.iter().enumerate() {
        left.extend([0, 1].map(|end| ((key(segment.ends[end]), number, end), segment.ends[end])));
    }
    let mut rings = Vec::new();
    while let Some((&(_, mut number, mut end), &first)) = left.first_key_value() {
        let mut ring = Vec::new();
        loop {
            let ends = segments[number].ends;
            left.remove(&(key(ends[0]), number, 0));
            left.remove(&(key(ends[1]), number, 1));
            ring.push(ends[end].as_dvec2().to_array());
            let here = ends[1 - end];
            let gap = |point: &Vec2| point.distance_squared(here);
            let exact = left.range((key(here), 0, 0)..(key(here), usize::MAX, 0)).next();
            let next = match exact {
                None if here != first => left.iter().min_by(|a, b| gap(a.1).total_cmp(&gap(b.1))),
                _ => exact,
            };
            match next {
                Some((&found, place)) if gap(place) < gap(&first) => (_, number, end) = found,
                _ => break,
            }
        }
        rings.push(ring);
    }
    rings
}

/// A section, with two axes in it.
struct Plane {
    section: Section,
    axes: [Vec3; 2],
}

impl Plane {
    fn new(section: Section) -> Self {
        let right = section.normal.any_orthonormal_vector();
        Self { section, axes: [right, section.normal.cross(right)] }
    }

    /// The two triangles at an edge find exactly the same point on it.
    fn cut(&self, triangle: [Vec3; 3]) -> Option<[Vec2; 2]> {
        let [right, up] = self.axes;
        let [a, b, c] = triangle
            .map(|point| Vec3::new(point.dot(right), point.dot(up), self.section.height_of(point)));
        let mut crossings = [[a, b], [b, c], [c, a]].into_iter().filter_map(|[from, to]| {
            let [kept, lost] = if from.z > 0.0 { [to, from] } else { [from, to] };
            let is_cut = kept.z <= 0.0 && lost.z > 0.0;
            is_cut.then(|| kept.lerp(lost, kept.z / (kept.z - lost.z)).xy())
        });
        Some([crossings.next()?, crossings.next()?]).filter(|[from, to]| from != to)
    }

    /// `piece` is an outer ring, and then its holes.
    fn draw(&self, piece: &[Ring], color: Option<Color>, drawing: &mut Drawing) {
        let (Section { normal, offset }, [right, up]) = (self.section, self.axes);
        let place = |[x, y]: [f64; 2]| normal * offset + right * x as f32 + up * y as f32;
        let (mut points, mut starts, mut corners) = (Vec::new(), Vec::new(), Vec::<u32>::new());
        for ring in piece {
            starts.push(points.len() as u32);
            points.extend(ring);
            for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                drawing.add_stroke(place(from), place(to), Pen::Edge);
            }
        }
        earcut::Earcut::new().earcut(points.iter().copied(), &starts[1..], &mut corners);
        let corners = corners.into_iter().map(|at| (place(points[at as usize]), normal.as_dvec3()));
        drawing.add_triangles(corners, color, Presence::Solid);
    }
}
