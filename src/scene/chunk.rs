//! The drawing of the faces whose lowest darts lie in one range of numbers.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec3, Vec3};
use rustc_hash::FxHashSet;

use super::curves::Curves;
use super::drawing::packed;
use super::explosion::Explosion;
use super::{Bounds, Drawing, Look, Pen, Presence, Presences, Stroke, Style};
use crate::gmap::{Color, Dart, GMap, Links, OrbitType, Stretch};
use crate::mesh::Triangulator;

/// How many dart numbers a chunk covers.
pub(super) const CHUNK: usize = 1024;

#[derive(Clone, Debug)]
pub(super) struct DrawnFace {
    pub dart: Dart,
    pub bounds: Bounds,
    /// Its parts of the drawing.
    pub corners: Range<usize>,
    strokes: Range<usize>,
    is_facet: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Chunk {
    pub drawing: Drawing,
    pub bounds: Bounds,
    /// The mean size of the faces with edges, which tells when those would be too dense to see.
    pub grain: f32,
    pub(super) faces: Vec<DrawnFace>,
}

impl AsRef<Drawing> for Chunk {
    fn as_ref(&self) -> &Drawing {
        &self.drawing
    }
}

impl Chunk {
    pub(super) fn new(
        map: &GMap,
        darts: Range<usize>,
        explosion: &Explosion,
        style: &Style<'_>,
    ) -> Self {
        let owners = darts
            .map(|number| Dart::new(number as u32))
            .filter(|&dart| map.contains(dart) && is_lowest_of_side(map, dart));
        let mut artist = Artist::with_style(map, explosion, style);
        let faces = owners.map(|dart| artist.side(dart, style)).collect();
        Self::of(artist.drawing, faces)
    }

    /// A copy without the faces that were drawn from `stale` darts, and with those of `owners`.
    pub(super) fn patched(
        &self,
        map: &GMap,
        stale: &FxHashSet<Dart>,
        owners: &[Dart],
        explosion: &Explosion,
        style: &Style<'_>,
    ) -> Self {
        let mut artist = Artist::with_style(map, explosion, style);
        artist.drawing.reserve_for(&self.drawing, owners.len());
        let mut faces = Vec::with_capacity(self.faces.len() + owners.len());
        let mut rest = &self.faces[..];
        for owner in owners.iter().map(Some).chain([None]) {
            let before;
            (before, rest) = rest.split_at(
                rest.partition_point(|face| owner.is_none_or(|&owner| face.dart < owner)),
            );
            for run in before.split(|face| stale.contains(&face.dart)) {
                self.copy(run, &mut artist.drawing, &mut faces);
            }
            faces.extend(owner.map(|&dart| artist.side(dart, style)));
        }
        Self::of(artist.drawing, faces)
    }

    /// The faces of some chunks whose darts have got numbers in a range, under those numbers.
    pub(super) fn renumbered(chunks: &[Arc<Self>], kept: &[Stretch], darts: Range<usize>) -> Self {
        let (mut drawing, mut faces) = (Drawing::default(), Vec::new());
        for stretch in kept {
            let old = stretch.old_numbers_of(darts.clone());
            let sources = chunks.iter().take(old.end.div_ceil(CHUNK)).skip(old.start / CHUNK);
            let first_copied = faces.len();
            for source in sources {
                let below = |end| source.faces.partition_point(|face| face.dart.index() < end);
                let run = &source.faces[below(old.start)..below(old.end)];
                source.copy(run, &mut drawing, &mut faces);
            }
            for face in &mut faces[first_copied..] {
                face.dart = stretch.shifted(face.dart);
            }
        }
        Self::of(drawing, faces)
    }

    /// Appends faces that follow one another here.
    fn copy(&self, run: &[DrawnFace], drawing: &mut Drawing, faces: &mut Vec<DrawnFace>) {
        let Some((first, last)) = run.first().zip(run.last()) else { return };
        let (corners, strokes) =
            (first.corners.start..last.corners.end, first.strokes.start..last.strokes.end);
        let moved = |own: &Range<usize>, all: &Range<usize>, to: usize| {
            own.start - all.start + to..own.end - all.start + to
        };
        faces.extend(run.iter().map(|face| DrawnFace {
            corners: moved(&face.corners, &corners, drawing.corners.len()),
            strokes: moved(&face.strokes, &strokes, drawing.strokes.len()),
            ..*face
        }));
        drawing.append(&self.drawing, corners, strokes);
    }

    fn of(drawing: Drawing, faces: Vec<DrawnFace>) -> Self {
        let (mut bounds, mut sum, mut count) = (Bounds::default(), 0.0, 0.0);
        for face in &faces {
            bounds = bounds.union(face.bounds);
            if !face.is_facet && !face.bounds.is_empty() {
                sum += face.bounds.radius();
                count += 1.0;
            }
        }
        let grain = if count > 0.0 { sum / count } else { bounds.radius() };
        Self { drawing, bounds, grain, faces }
    }

    pub(super) fn has_face(&self, dart: Dart) -> bool {
        self.faces.binary_search_by_key(&dart, |face| face.dart).is_ok()
    }
}

/// Walks both ways at once, so that even a huge face is cheap for most of its darts.
fn is_lowest_of_side(map: &GMap, dart: Dart) -> bool {
    let (mut ends, mut labels) = ([dart; 2], [0, 1]);
    loop {
        for way in 0..2 {
            ends[way] = map.alpha(ends[way], labels[way]);
            labels[way] ^= 1;
            if ends[way] < dart {
                return false;
            }
        }
        if ends[0] == dart && labels[0] == 0 {
            return true;
        }
    }
}

/// The seam of a cavity is no face of the solid, and shows only among darts.
pub(super) fn is_hidden_seam(map: &GMap, dart: Dart, look: Look) -> bool {
    !look.shows_darts && map.dimension() >= 3 && map.is_cavity_seam(dart)
}

/// Draws faces, edges and darts of one map.
pub(super) struct Artist<'a> {
    map: &'a GMap,
    explosion: &'a Explosion,
    presences: &'a Presences,
    curves: Option<Curves<'a>>,
    pub drawing: Drawing,
    face: Triangulator,
    center: DVec3,
    points: Vec<Vec3>,
    /// The curve's normal at each corner of the face, if that is a facet.
    normals: Vec<DVec3>,
    orbit: Vec<Dart>,
}

impl<'a> Artist<'a> {
    pub fn new(map: &'a GMap, explosion: &'a Explosion, presences: &'a Presences) -> Self {
        Self {
            map,
            explosion,
            presences,
            curves: None,
            drawing: Drawing::default(),
            face: Triangulator::default(),
            center: DVec3::ZERO,
            points: Vec::new(),
            normals: Vec::new(),
            orbit: Vec::new(),
        }
    }

    fn with_style(map: &'a GMap, explosion: &'a Explosion, style: &'a Style<'a>) -> Self {
        let curves = style.smoothing().map(|is_mesh| Curves::new(map, is_mesh));
        Self { curves, ..Self::new(map, explosion, &style.presences) }
    }

    fn side(&mut self, dart: Dart, style: &Style<'_>) -> DrawnFace {
        let (start, first_stroke) = (self.drawing.corners.len(), self.drawing.strokes.len());
        let look = self.explosion.look;
        let is_shown =
            self.presences.of(dart) != Presence::Hidden && !is_hidden_seam(self.map, dart, look);
        let mut bounds = Bounds::default();
        if is_shown {
            self.draw_side(dart, style);
            let drawn = self.drawing.corners[start..].iter().filter(|_| look.shows_darts);
            bounds = self.points.iter().chain(drawn).copied().collect();
        }
        DrawnFace {
            dart,
            bounds,
            corners: start..self.drawing.corners.len(),
            strokes: first_stroke..self.drawing.strokes.len(),
            is_facet: is_shown && !self.normals.is_empty(),
        }
    }

    fn draw_side(&mut self, dart: Dart, style: &Style<'_>) {
        let (map, look) = (self.map, self.explosion.look);
        self.outline(dart);
        if let Some(curves) = &mut self.curves
            && curves.is_facet(dart, &self.face.corners)
        {
            self.normals = curves.normals(&self.face.corners);
        }
        // Of two sides in one place, a solid one is shown before a ghost, and then a painted one.
        let other = if map.dimension() >= 3 { map.alpha(dart, 3) } else { dart };
        let rank = |side: Dart| {
            let lowest = Links::orbit(map, side, OrbitType::SIDE).into_iter().min();
            (style.presences.of(side) == Presence::Ghost, (style.paint)(side).is_none(), lowest)
        };
        if other == dart || look.explode[2] > 0.0 || rank(dart) <= rank(other) {
            self.fill((style.paint)(dart), self.presences.of(dart));
        }
        if look.shows_darts {
            Links::orbit(map, dart, OrbitType::SIDE)
                .into_iter()
                .for_each(|dart| self.dart(dart, self.center, None));
        } else {
            self.edges(true);
        }
    }

    /// Takes up a face.
    pub fn outline(&mut self, dart: Dart) {
        let center = self.explosion.face_center(self.map, dart);
        self.face.face(self.map, dart);
        self.points.clear();
        self.normals.clear();
        let place =
            if self.explosion.look.shows_darts { Explosion::dart } else { Explosion::corner };
        self.points.extend(
            self.face.corners.iter().map(|&it| place(self.explosion, self.map, it, center)),
        );
        self.center = center;
    }

    pub fn fill(&mut self, color: Option<Color>, presence: Presence) {
        let flat = self.face.normal.normalize_or(DVec3::Y);
        let corner = |&at: &usize| (self.points[at], self.normals.get(at).copied().unwrap_or(flat));
        let corners = self.face.triangles.iter().flatten().map(corner);
        self.drawing.add_triangles(corners, color, presence);
        if self.explosion.look.shows_darts && self.face.is_closed {
            // Each corner is cut off along its α1 link. The triangles above reach one dart of it.
            let map = self.map;
            let strip = |&dart: &Dart| [dart, map.alpha(dart, 0), map.alpha(map.alpha(dart, 0), 1)];
            let corners = self
                .face
                .corners
                .iter()
                .flat_map(strip)
                .map(|it| (self.explosion.dart(map, it, self.center), flat));
            self.drawing.add_triangles(corners, color, presence);
        }
    }

    /// The edges of the face. With `is_shared`, only those that no other face will draw.
    pub fn edges(&mut self, is_shared: bool) {
        let [_, faces, volumes] = self.explosion.look.explode;
        let together = match () {
            () if faces > 0.0 || !is_shared => OrbitType::of(&[0]),
            () if volumes > 0.0 => OrbitType::of(&[0, 2]),
            () => OrbitType::EDGE.intersection(OrbitType::component(self.map.dimension())),
        };
        for (&corner, &from) in self.face.corners.iter().zip(&self.points) {
            let end = self.map.alpha(corner, 0);
            self.map.collect_orbit(corner, together, usize::MAX, &mut self.orbit);
            let is_left_to_it = |dart: Dart| {
                dart < corner.min(end) && !is_hidden_seam(self.map, dart, self.explosion.look)
            };
            if self.orbit.iter().copied().any(is_left_to_it) {
                continue;
            }
            let curves = self.curves.as_mut().filter(|_| !self.normals.is_empty());
            let pen = match curves.and_then(|curves| curves.normals_at_edge(corner)) {
                Some(normals) => Pen::Outline(normals.map(packed)),
                None if end == corner => Pen::Dot,
                None if !self.face.is_closed => Pen::Wire,
                None => Pen::Edge,
            };
            let is_ghost = self.orbit.iter().all(|&it| self.presences.of(it) == Presence::Ghost);
            let to = self.explosion.corner(self.map, end, self.center);
            self.drawing.strokes.push(Stroke { ends: [from, to], pen, is_ghost });
        }
    }

    /// A dart with its links, each drawn from its lower end, or with those of one type only.
    pub fn dart(&mut self, dart: Dart, center: DVec3, only: Option<OrbitType>) {
        let (map, from) = (self.map, self.explosion.dart(self.map, dart, center));
        for label in
            (0..=map.dimension().min(3)).filter(|&label| only.is_none_or(|it| it.contains(label)))
        {
            let other = map.alpha(dart, label);
            if other > dart {
                let center =
                    if label == 2 { self.explosion.face_center(map, other) } else { center };
                self.drawing.add_stroke(
                    from,
                    self.explosion.dart(map, other, center),
                    Pen::Link(label),
                );
            }
        }
        self.drawing.add_stroke(from, from, Pen::Dot);
    }
}
