//! Where a sketch lies, and where the vertices are that its points follow.

use glam::{DVec2, DVec3};

use crate::gmap::{Dart, GMap, OrbitType};
use crate::rule::{FaceFrame, Misfit, Operation};
use crate::sketch::{Plane, PointKey, Sketch, SketchError};
use crate::tolerance;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placement {
    pub plane: Plane,
    pins: Vec<Pin>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pin {
    point: PointKey,
    /// Where the step has the point.
    saved: DVec2,
    vertex: DVec2,
}

/// What the picks of a sketch step have matched.
#[derive(Clone, Copy)]
pub(in crate::history) struct Targets<'a> {
    /// The pieces of its face, unless it lies on the ground.
    pub faces: Option<&'a [Dart]>,
    vertices: &'a [Dart],
    /// For each of those, its pick.
    picks: &'a [usize],
}

impl<'a> Targets<'a> {
    pub fn of(operation: &Operation, hooks: &'a [Vec<Dart>], first_picks: &'a [usize]) -> Self {
        let hook = |wanted: OrbitType| {
            let place = operation.hooks().iter().position(|&hook| hook == wanted)?;
            Some(hooks.get(place).map_or(&[][..], Vec::as_slice))
        };
        let vertices = hook(OrbitType::VERTEX).unwrap_or_default();
        Self { faces: hook(OrbitType::SIDE), vertices, picks: first_picks }
    }
}

impl Placement {
    pub fn on(plane: Plane) -> Self {
        Self { plane, pins: Vec::new() }
    }

    /// A point whose vertex is lost stays where the step has it.
    pub(in crate::history) fn new(
        map: &GMap,
        sketch: &Sketch,
        targets: Targets<'_>,
        height: f64,
        turns_outward: impl Fn(Dart) -> Option<bool>,
    ) -> Result<Self, Misfit> {
        let plane = match targets.faces {
            None => Plane::ground(height),
            Some(faces) => Self::plane_of(map, faces, turns_outward)?,
        };
        let mut pins = Vec::<Pin>::new();
        for (&dart, &pick) in targets.vertices.iter().zip(targets.picks) {
            let &point = sketch.pins().get(pick).ok_or_else(|| {
                unfit("the step has more vertices than the sketch has points that follow one")
            })?;
            let vertex = plane.flatten(map.point(dart));
            let saved = sketch.point(point).map_err(unfit)?;
            let is_elsewhere = |pin: &Pin| pin.vertex.distance(vertex) > tolerance::SAME_PLACE;
            match pins.iter().find(|pin| pin.point == point) {
                None => pins.push(Pin { point, saved, vertex }),
                Some(pin) if is_elsewhere(pin) => {
                    let why = format!("the vertex that point {point} follows has become several");
                    return Err(unfit(why));
                }
                Some(_) => {}
            }
        }
        Ok(Self { plane, pins })
    }

    /// The plane of the first of some pieces of a face, with its origin at the lower left of all
    /// that lie in it. Saved sketches are measured in these axes.
    pub(in crate::history) fn plane_of(
        map: &GMap,
        faces: &[Dart],
        turns_outward: impl Fn(Dart) -> Option<bool>,
    ) -> Result<Plane, Misfit> {
        let face = *faces
            .first()
            .filter(|&&face| map.corners(face).1)
            .ok_or_else(|| unfit("a sketch needs a closed face to lie on"))?;
        let (out, start) = (map.outward(face, turns_outward(face)), map.point(face));
        let slack = tolerance::least_size(start.abs().max_element());
        let is_in_plane = |&corner: &Dart| (map.point(corner) - start).dot(out).abs() <= slack;
        if out == DVec3::ZERO || !map.corners(face).0.iter().all(is_in_plane) {
            return Err(unfit("a sketch needs a flat face to lie on"));
        }
        let pieces = faces.iter().map(|&piece| map.corners(piece).0);
        let corners: Vec<_> = pieces.filter(|it| it.iter().all(is_in_plane)).flatten().collect();
        let mut x = FaceFrame::new(map, face, out).right;
        if out.y.abs() > tolerance::LEVEL_FACE {
            x = along_sides(map, &corners, Plane { origin: start, x, y: out.cross(x) });
        }
        let points: Vec<_> = corners.iter().map(|&corner| map.point(corner)).collect();
        Ok(Plane { origin: start, x, y: out.cross(x) }.at_lower_left_of(&points))
    }

    /// Solves this sketch, or one that has been edited since. A point that the edit has moved has
    /// been put on its vertex by that.
    pub fn solve(&self, sketch: &Sketch) -> Result<Sketch, SketchError> {
        let unmoved = self.pins.iter().filter(|pin| sketch.point(pin.point) == Ok(pin.saved));
        sketch.solved(&unmoved.map(|pin| (pin.point, pin.vertex)).collect::<Vec<_>>())
    }
}

/// The direction nearest to a plane's x that most of the border runs along or square to, or else x.
fn along_sides(map: &GMap, corners: &[Dart], plane: Plane) -> DVec3 {
    let side = |&corner: &Dart| {
        plane.flatten(map.point(map.alpha(corner, 0))) - plane.flatten(map.point(corner))
    };
    let nearest_to_x = |side: DVec2| {
        let turns = [side, side.perp(), -side, -side.perp()];
        turns.into_iter().max_by(|a, b| a.x.total_cmp(&b.x)).unwrap_or(side)
    };
    let edges = corners.iter().filter(|&&corner| !map.is_seam(corner));
    let mut sides: Vec<_> = edges.map(side).map(nearest_to_x).filter(|side| side.x > 0.0).collect();
    let slope = |side: &DVec2| side.y / side.x;
    sides.sort_by(|a, b| slope(a).total_cmp(&slope(b)));
    let border: f64 = sides.iter().map(|side| side.length()).sum();
    let alike = sides.chunk_by(|a, b| slope(b) - slope(a) < tolerance::SAME_DIRECTION);
    let most = alike.map(|sides| sides.iter().sum::<DVec2>()).find(|it| it.length() > border / 2.0);
    most.map_or(plane.x, |way| (plane.x * way.x + plane.y * way.y).normalize())
}

fn unfit(why: impl ToString) -> Misfit {
    Misfit::Geometry { why: why.to_string(), place: None }
}
