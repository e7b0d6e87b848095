//! Random edits whose right outcome is known from geometry alone.
//!
//! A scene is a regular polygon, alone or as the top of a prism. Its faces are cut by chords, its
//! edges split, its sides extruded, and last one face is painted. After several edits, every cut
//! that is not deleted must lie where it was drawn, and the paint on exactly the faces that overlap
//! the one that was picked.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::{DVec3, dvec3};
use palimpsest::gmap::{Dart, GMap};
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Right,
    /// A step is lost or has failed although its target exists.
    Reported,
    SilentlyWrong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Chords in a polygon.
    Chords,
    /// The same with more sides, chords and edits, so that many chords meet at a vertex.
    CrowdedChords,
    /// Chords and split sides, before and after the polygon is extruded into a prism.
    Prisms,
    /// Chords and split edges on all faces of a box, whose faces are moved by extrusions.
    Boxes,
}

impl Family {
    /// How many cuts, or edits, come in a row.
    fn several(self, rng: &mut Rng) -> std::ops::Range<u8> {
        0..rng.u8(if self == Self::CrowdedChords { 4..=9 } else { 1..=4 })
    }
}

#[derive(Clone, Copy, Debug)]
enum Cut {
    Chord([DVec3; 2]),
    /// The middle of an edge of the uncut shape.
    Vertex(DVec3),
}

pub struct Scene {
    pub shop: Workshop,
    family: Family,
    /// The faces of the uncut shape that chords may cross.
    faces: Vec<Vec<DVec3>>,
    cuts: Vec<(StepId, Cut)>,
    /// Edits keep behind this many steps.
    fixed: usize,
    extrusion: Option<StepId>,
    painted: Vec<DVec3>,
    pub log: Vec<String>,
}

const UP: DVec3 = dvec3(0.0, 1.0, 0.0);

fn is_at(a: DVec3, b: DVec3) -> bool {
    a.distance(b) < 1e-9
}

/// Whether two chords of one face cross, or are the same.
fn clash(a: [DVec3; 2], b: [DVec3; 2]) -> bool {
    let side = |line: [DVec3; 2], point: DVec3| (line[1] - line[0]).cross(point - line[0]);
    let parts = |line, other: [DVec3; 2]| side(line, other[0]).dot(side(line, other[1])) < -1e-12;
    let is_flat = side(a, b[0]).dot(b[1] - a[0]).abs() < 1e-9;
    is_flat && parts(a, b) && parts(b, a)
        || is_at(a[0] + a[1], b[0] + b[1]) && side(a, b[0]).length() < 1e-9
}

/// Whether two convex polygons lie in one plane and share some area.
fn overlap(a: &[DVec3], b: &[DVec3]) -> bool {
    let parts = |own: &[DVec3], other: &[DVec3]| {
        let normal = area_vector(own).normalize();
        other.iter().any(|&it| (it - own[0]).dot(normal).abs() > 1e-9)
            || edges(own).any(|(from, to)| {
                other.iter().all(|&it| (to - from).cross(it - from).dot(normal) < 1e-9)
            })
    };
    !parts(a, b) && !parts(b, a)
}

impl Scene {
    pub fn new(family: Family, rng: &mut Rng) -> Self {
        let (mut shop, sides) = (
            Workshop::default(),
            rng.u32(if family == Family::CrowdedChords { 7..=16 } else { 5..=12 }),
        );
        let mut faces = vec![
            (0..sides)
                .map(|at| (f64::from(at) - 0.5) * TAU / f64::from(sides))
                .map(|it| dvec3(it.cos(), 0.0, -it.sin()))
                .collect(),
        ];
        if family == Family::Boxes {
            shop = Workshop::cube();
            for _ in 0..rng.u8(..3) {
                let side = rng.choice(shop.map().orbits(SIDE)).unwrap();
                shop.add("ExtrudeFace", &[side], &[number("distance", 0.4)]);
            }
            faces =
                shop.map().orbits(SIDE).into_iter().map(|side| outline(shop.map(), side)).collect();
        } else {
            shop.add("Polygon", &[], &[number("sides", sides.into())]);
        }
        let (fixed, cuts, painted, log) = (shop.len(), Vec::new(), Vec::new(), Vec::new());
        let mut scene = Self { shop, family, faces, cuts, fixed, extrusion: None, painted, log };
        family.several(rng).for_each(|_| scene.cut(scene.shop.len(), rng));
        if family == Family::Prisms {
            let any = rng.choice(scene.shop.map().darts().collect::<Vec<_>>()).unwrap();
            scene.extrusion = Some(scene.shop.add("ExtrudeIndependentFace", &[any], &[]));
            family.several(rng).for_each(|_| scene.cut(scene.shop.len(), rng));
        }
        (0..if family == Family::Boxes { 6 } else { 0 })
            .for_each(|_| scene.cut(scene.shop.len(), rng));
        let dart = rng.choice(scene.shop.map().darts().collect::<Vec<_>>()).unwrap();
        scene.painted = outline(scene.shop.map(), dart);
        scene.shop.add("PaintFace", &[dart], &[]);
        scene
    }

    /// The first position at which the prism exists.
    fn solid_from(&self) -> usize {
        self.extrusion.map_or(usize::MAX, |id| self.shop.history.position(id).unwrap() + 1)
    }

    /// Adds a cut that agrees with all others, deleted ones too, if a few tries find one.
    fn cut(&mut self, position: usize, rng: &mut Rng) {
        let (map, is_solid) = (self.shop.model.map_at(position), position >= self.solid_from());
        for _ in 0..20 {
            let lift = if is_solid && rng.bool() { UP } else { DVec3::ZERO };
            let face: Vec<_> =
                rng.choice(&self.faces).unwrap().iter().map(|&corner| corner + lift).collect();
            let first = rng.usize(..face.len());
            let splits = matches!(self.family, Family::Prisms | Family::Boxes)
                && (rng.u8(..3) == 0 || self.family == Family::Prisms && !is_solid);
            let ends = [
                face[first],
                face[(first + if splits { 1 } else { rng.usize(2..face.len() - 1) }) % face.len()],
            ];
            let cut =
                if splits { Cut::Vertex((ends[0] + ends[1]) / 2.0) } else { Cut::Chord(ends) };
            let agrees = |&(_, old): &(StepId, Cut)| match (old, cut) {
                (Cut::Chord(old), Cut::Chord(new)) => !clash(old, new),
                (Cut::Vertex(old), Cut::Vertex(new)) => !is_at(old.with_y(0.0), new.with_y(0.0)),
                _ => true,
            };
            if let Some(darts) =
                self.cuts.iter().all(agrees).then(|| pick(&map, ends, splits, rng)).flatten()
            {
                let id = self.shop.insert(
                    position,
                    if splits { "InsertVertexFolded" } else { "InsertEdge" },
                    &darts,
                    &[],
                );
                self.log.push(format!("step {id} at {position}: {cut:.2?}"));
                return self.cuts.push((id, cut));
            }
        }
    }

    pub fn edit(&mut self, rng: &mut Rng) {
        let last = self.shop.len() - 1;
        let Some(&(id, _)) = rng.choice(&self.cuts).filter(|_| rng.u8(..3) > 0) else {
            return self.cut(rng.usize(self.fixed..=last), rng);
        };
        if rng.bool() {
            self.log.push(format!("step {id} deleted or restored"));
            return self.shop.set_deleted(id, !self.shop.history.step(id).unwrap().is_deleted());
        }
        // A cut stays on its side of the extrusion, where it means the same.
        let (position, solid) = (self.shop.history.position(id).unwrap(), self.solid_from());
        let gap = if position >= solid {
            rng.usize(solid..=last)
        } else {
            rng.usize(self.fixed..=last.min(solid - 1))
        };
        self.log.push(format!("step {id} moved to gap {gap}"));
        self.shop.move_step(id, gap);
    }

    pub fn verdict(&self) -> Verdict {
        let (shop, map) = (&self.shop, self.shop.map());
        if shop
            .history
            .steps()
            .any(|step| matches!(shop.status(step.id()), Status::Lost | Status::Failed))
        {
            return Verdict::Reported;
        }
        let is_there = |&(id, cut): &(StepId, Cut)| {
            let found = map.darts().any(|dart| match cut {
                Cut::Vertex(at) => is_at(point(map, dart), at),
                Cut::Chord([from, to]) => {
                    is_at(point(map, dart), from) && is_at(point(map, map.alpha(dart, 0)), to)
                }
            });
            let position = shop.history.position(id).unwrap();
            found == (shop.status(id) == Status::Applied) && shop.applications()[position] <= 1
        };
        let is_painted_rightly =
            |side| map.color(side).is_some() == overlap(&self.painted, &outline(map, side));
        let is_right =
            self.cuts.iter().all(is_there) && map.orbits(SIDE).into_iter().all(is_painted_rightly);
        if is_right { Verdict::Right } else { Verdict::SilentlyWrong }
    }
}

/// Darts for a cut, as a user might click them: any dart of the edge, or of the first corner.
fn pick(map: &GMap, [from, to]: [DVec3; 2], splits: bool, rng: &mut Rng) -> Option<Vec<Dart>> {
    let mut starts: Vec<_> = map.darts().filter(|&dart| is_at(point(map, dart), from)).collect();
    rng.shuffle(&mut starts);
    starts.into_iter().find_map(|dart| match splits {
        true => is_at(point(map, map.alpha(dart, 0)), to).then(|| vec![dart]),
        false => corners(map, dart)
            .into_iter()
            .find(|&it| is_at(point(map, it), to))
            .map(|end| vec![dart, map.alpha(end, 1)]),
    })
}

/// The scene of a seed after one to four edits.
pub fn edited(family: Family, seed: u64) -> Scene {
    let mut rng = Rng::with_seed(seed);
    let mut scene = Scene::new(family, &mut rng);
    assert_eq!(scene.verdict(), Verdict::Right, "before any edit");
    scene.log.push("painted".into());
    family.several(&mut rng).for_each(|_| scene.edit(&mut rng));
    scene
}
