//! Adding holes to a face without writing it anew, so that the next window in a wall costs no more
//! than the second.
//!
//! A Boolean reads a face without the holes that are far from its tool. If it then leaves the loops
//! that it has read as they are, and only adds others, the face keeps its darts. Only the seams
//! that a new hole makes shorter are drawn again. In any other case the Boolean starts over, with
//! whole faces.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

use super::inputs::Inputs;
use super::origins::inherited_shares;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::naming::Past;
use crate::solid::boolean::{NewFace, Outcome};
use crate::solid::operand::{HoledFace, Loop};
use crate::solid::shape::{Axes, Edge, Extent, Face};
use crate::solid::tool::Label;

/// A face that Booleans have merged from several must be asked whether each of those still shows.
/// And one that no Boolean has left as it is has no origin yet.
pub(in crate::solid) fn can_be_pierced(
    map: &GMap,
    past: &Past,
    side: Dart,
    face: &HoledFace,
) -> bool {
    *face.can_be_pierced.get_or_init(|| {
        let shares = inherited_shares(map, past, &map.orbit(side, OrbitType::SIDE));
        map.alpha(side, 3) == side && shares.is_some_and(|shares| shares.len() == 1)
    })
}

/// Leaves just the new holes of each face that was read in part. Gives nothing if the Boolean does
/// more than that to any of them.
pub(in crate::solid) fn keep_new_holes(
    inputs: &Inputs<'_>,
    mut outcome: Outcome,
) -> Option<Outcome> {
    for &face in inputs.near.partial.iter().filter(|&&face| outcome.is_replaced[face]) {
        let continuation = Label::Continues(inputs.near.sides[face]);
        if (0..inputs.face_count()).any(|other| inputs.labels(other).contains(&continuation)) {
            return None;
        }
        let mut heirs = outcome.faces.iter_mut().filter(|new| new.sources.contains(&face));
        let (Some(new), None) = (heirs.next(), heirs.next()) else { return None };
        if new.sources.len() > 1 || new.is_inner {
            return None;
        }
        new.face = new_holes(&inputs.near.shape.faces[face], new)?;
        new.alongs.clear();
    }
    Some(outcome)
}

/// An edge keeps its id only if the face on its other side stays as it is.
fn new_holes(old: &Face, new: &NewFace) -> Option<Face> {
    let key = |edge: &Edge| (edge.from, edge.to, edge.id);
    let old_edges: FxHashSet<_> = old.edges.iter().map(key).collect();
    let is_old = |edges: &[Edge]| edges.iter().all(|edge| old_edges.contains(&key(edge)));
    let (mut edges, mut hole_starts) = (Vec::new(), Vec::new());
    for hole in new.face.loops().filter(|edges| !is_old(edges)) {
        if !edges.is_empty() {
            hole_starts.push(edges.len());
        }
        edges.extend(hole);
    }
    let keeps_all = new.face.edges.len() - edges.len() == old.edges.len()
        && new.alongs.len() == old.edges.len()
        && is_old(new.face.loops().next()?);
    (keeps_all && !edges.is_empty()).then_some(Face { edges, hole_starts, ..new.face })
}

/// A seam that is to be drawn from a corner of one loop to a corner of a hole.
#[derive(Clone, Copy)]
pub(super) struct Hook {
    pub parent: usize,
    pub hole: usize,
    pub corners: [Dart; 2],
}

/// The corners of a new hole, each with the place that it will have.
pub(super) type NewHole = Vec<(Dart, DVec3)>;

/// The seams of the new holes, which are numbered on from the old loops, and those that take the
/// place of old seams. As in a face that is written anew, each hole hangs by its rightmost corner
/// on the nearest corner further right.
pub(super) fn hooks(map: &GMap, face: &HoledFace, new_holes: &[NewHole]) -> Vec<Hook> {
    let mut hanger =
        Hanger { map, old: face.loops(), axes: Axes::on(face.plane), hooks: Vec::new() };
    let numbered = (face.loops().len()..).zip(new_holes);
    let mut holes: Vec<_> = numbered.map(|(number, hole)| hanger.flatten(number, hole)).collect();
    holes.sort_by(|a, b| b.rightmost.at.x.total_cmp(&a.rightmost.at.x));
    for (at, hole) in holes.iter().enumerate() {
        hanger.hang_new(hole.rightmost, &holes[..at]);
    }
    for number in 1..face.loops().len() {
        hanger.shorten_seam(number, &holes);
    }
    hanger.hooks
}

#[derive(Clone, Copy)]
struct Corner {
    of_loop: usize,
    dart: Dart,
    at: DVec2,
}

struct FlatHole {
    corners: Vec<Corner>,
    rightmost: Corner,
    extent: Extent,
}

/// The search for the corner that a hole should hang on.
struct Nearest {
    from: DVec2,
    /// The best so far, after whether it is no further right and the square of its distance.
    best: Option<((bool, f64), Corner)>,
}

impl Nearest {
    fn consider(&mut self, corner: Corner) {
        let cost = (corner.at.x <= self.from.x, corner.at.distance_squared(self.from));
        if self.best.is_none_or(|(least, _)| cost < least) {
            self.best = Some((cost, corner));
        }
    }

    /// Whether a better corner may lie within a box.
    fn may_find_in(&self, extent: &Extent, axes: &Axes) -> bool {
        let Some(((false, least), _)) = self.best else { return true };
        let (from, [right, _]) = (axes.lift(self.from), axes.directions());
        let rightmost = DVec3::select(right.cmpgt(DVec3::ZERO), extent.high, extent.low);
        let nearest = from.max(extent.low).min(extent.high);
        (rightmost - from).dot(right) > 0.0 && nearest.distance_squared(from) < least
    }
}

struct Hanger<'a> {
    map: &'a GMap,
    old: &'a [Loop],
    axes: Axes,
    hooks: Vec<Hook>,
}

impl Hanger<'_> {
    fn flatten(&self, of_loop: usize, hole: &NewHole) -> FlatHole {
        let corner =
            |&(dart, at): &(Dart, DVec3)| Corner { of_loop, dart, at: self.axes.flatten(at) };
        let corners: Vec<_> = hole.iter().map(corner).collect();
        let rightmost = corners.iter().max_by(|a, b| a.at.x.total_cmp(&b.at.x));
        let rightmost = *rightmost.expect("a hole has corners");
        FlatHole { corners, rightmost, extent: Extent::of(hole.iter().map(|&(_, at)| at)) }
    }

    fn old_corner(&self, of_loop: usize, dart: Dart) -> Corner {
        Corner { of_loop, dart, at: self.axes.flatten(self.map.point(dart)) }
    }

    fn hang_new(&mut self, own: Corner, hung: &[FlatHole]) {
        let mut nearest = Nearest { from: own.at, best: None };
        // The newest holes are likeliest to be near, and rule out the others.
        for number in [0].into_iter().chain((1..self.old.len()).rev()) {
            let Loop { corners, extent, .. } = &self.old[number];
            if nearest.may_find_in(extent, &self.axes) {
                corners.iter().for_each(|&dart| nearest.consider(self.old_corner(number, dart)));
            }
        }
        self.search_new(&mut nearest, hung);
        self.hooks.extend(nearest.best.map(|(_, other)| hook(other, own)));
    }

    fn shorten_seam(&mut self, hole: usize, new_holes: &[FlatHole]) {
        let Some(hanging) = self.old[hole].hanging else { return };
        let own = self.old_corner(hole, hanging.corner);
        let mut nearest = Nearest { from: own.at, best: None };
        nearest.consider(self.old_corner(hanging.parent, hanging.seam));
        self.search_new(&mut nearest, new_holes);
        if let Some((_, other)) = nearest.best
            && other.dart != hanging.seam
            && !self.hangs_from(other.of_loop, hole)
        {
            self.hooks.push(hook(other, own));
        }
    }

    fn search_new(&self, nearest: &mut Nearest, holes: &[FlatHole]) {
        for hole in holes.iter().rev() {
            if nearest.may_find_in(&hole.extent, &self.axes) {
                hole.corners.iter().for_each(|&corner| nearest.consider(corner));
            }
        }
    }

    /// Whether the seams from a loop to the outer one lead over a hole. They can, where the face
    /// has been turned since its seams were drawn.
    fn hangs_from(&self, lower: usize, hole: usize) -> bool {
        let parent = |&number: &usize| match self.hooks.iter().find(|hook| hook.hole == number) {
            Some(hook) => Some(hook.parent),
            None => Some(self.old[number].hanging?.parent),
        };
        std::iter::successors(Some(lower), parent).any(|number| number == hole)
    }
}

fn hook(on_parent: Corner, on_hole: Corner) -> Hook {
    Hook {
        parent: on_parent.of_loop,
        hole: on_hole.of_loop,
        corners: [on_parent.dart, on_hole.dart],
    }
}
