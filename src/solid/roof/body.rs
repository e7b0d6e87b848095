//! The faces of a roof. Their roles are part of the saved format.
//!
//! | Role | Made for | Is |
//! |---|---|---|
//! | `slope`, `gable` | an edge | what rises from it |
//! | `base` | a face | the bottom of a filled roof |
//! | `underside`, `rim` | an edge | the inner face of a shell's slope, and its upright border |
//! | `course1`, `soffit1` and so on | an edge | the outer and inner strips of a vault, from its foot |

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::eaves::{Eave, Eaves};
use super::error::RoofError;
use super::skeleton::{Skeleton, SweptFace};
use crate::gmap::OrbitType;
use crate::solid::tool::{Anchor, Label, Tool};
use crate::tolerance;

type Loops = Vec<Vec<u32>>;

pub(super) struct Body<'a> {
    pub eaves: &'a Eaves<'a>,
    pub skeleton: &'a Skeleton,
    /// The height that is gained in a unit of the skeleton's time.
    pub rise: f64,
}

impl Body<'_> {
    pub fn filled(&self) -> Result<Tool, RoofError> {
        self.filled_with_roles(|_| "slope".into())
    }

    /// `role_of` gives the role of a slope by its course.
    pub fn filled_with_roles(&self, role_of: impl Fn(usize) -> String) -> Result<Tool, RoofError> {
        self.check_size(self.skeleton.last_time() * self.rise)?;
        let base = self.rings().map(|ring| ring.iter().rev().map(|&node| node as u32).collect());
        let anchor = Anchor::new(&self.eaves.footprint.faces, OrbitType::SIDE);
        let mut faces = vec![(base.collect(), anchor.label("base"))];
        let eaves: Vec<_> = self.eaves.all().collect();
        for face in &self.skeleton.faces {
            let eave = eaves[face.side];
            let role = if eave.rising.is_slope() { &role_of(face.course) } else { "gable" };
            faces.push((loops_from(face, 0), label(eave, role)));
        }
        tool(self.points(0.0).collect(), faces)
    }

    /// The slopes alone, `depth` thick from top to bottom, with their eaves `drop` below the face.
    pub fn shell(&self, depth: f64, drop: f64) -> Result<Tool, RoofError> {
        self.check_size(depth)?;
        // The points of the top follow those of the underside.
        let top = self.skeleton.nodes.len();
        let eaves: Vec<_> = self.eaves.all().collect();
        let ends: Vec<_> = self.rings().flat_map(ends_of_sides).collect();
        let mut faces = Vec::new();
        for face in &self.skeleton.faces {
            let (eave, [start, end]) = (eaves[face.side], ends[face.side]);
            let border = if eave.rising.is_slope() {
                let mut underside = loops_from(face, 0);
                underside.iter_mut().for_each(|corners| corners.reverse());
                faces.push((loops_from(face, top), label(eave, "slope")));
                faces.push((underside, label(eave, "underside")));
                if !face.loops[0].contains(&start) || !face.loops[0].contains(&end) {
                    continue;
                }
                vec![end, start]
            } else {
                let place = self.eaves.footprint.in_space(eave.start, 0.0);
                self.verge(face, [start, end]).ok_or(RoofError::GableAboveSlope(place))?
            };
            let upper = border.iter().map(|&node| (node + top) as u32);
            let lower = border.iter().rev().map(|&node| node as u32);
            faces.push((vec![upper.chain(lower).collect()], label(eave, "rim")));
        }
        tool(self.points(-drop).chain(self.points(depth - drop)).collect(), faces)
    }

    fn check_size(&self, size: f64) -> Result<(), RoofError> {
        let place = self.eaves.footprint.in_space(self.eaves.rings[0][0].start, 0.0);
        if size <= tolerance::least_size(place.abs().max_element()) {
            return Err(RoofError::TooThin);
        }
        self.eaves.check_length(size)
    }

    fn points(&self, lift: f64) -> impl Iterator<Item = DVec3> {
        let footprint = self.eaves.footprint;
        let point =
            move |node: &DVec3| footprint.in_space(node.truncate(), node.z * self.rise + lift);
        self.skeleton.nodes.iter().map(point)
    }

    /// For each ring, the nodes at its corners.
    fn rings(&self) -> impl Iterator<Item = &[usize]> {
        let mut first = 0;
        self.eaves.rings.iter().map(move |ring| {
            first += ring.len();
            &self.skeleton.starts[first - ring.len()..first]
        })
    }

    /// The nodes along the top of a gable, from above the end of its eave to above the start.
    /// Nothing unless the gable lies wholly above that.
    fn verge(&self, gable: &SweptFace, [start, end]: [usize; 2]) -> Option<Vec<usize>> {
        let [corners] = gable.loops.as_slice() else { return None };
        let mut verge = corners.clone();
        verge.rotate_left(corners.iter().position(|&node| node == end)?);
        if verge.last() != Some(&start) {
            return None;
        }
        let place = |node: usize| self.skeleton.nodes[node].truncate();
        let backward = (place(start) - place(end)).normalize();
        let advance = |from: usize, to: usize| (place(to) - place(from)).dot(backward);
        let least = 4.0 * self.eaves.footprint.tolerance;
        // Where it meets another gable, it has an upright edge.
        let first = verge.iter().take_while(|&&node| advance(end, node).abs() <= least).count() - 1;
        let last = verge.iter().rposition(|&node| advance(node, start).abs() > least)? + 1;
        let verge = verge.get(first..=last)?;
        verge.windows(2).all(|pair| advance(pair[0], pair[1]) > 0.0).then(|| verge.to_vec())
    }
}

fn ends_of_sides(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
}

/// The loops of a face, among points that have the nodes from a number on.
fn loops_from(face: &SweptFace, first: usize) -> Loops {
    let points = |nodes: &Vec<usize>| nodes.iter().map(|&node| (first + node) as u32).collect();
    face.loops.iter().map(points).collect()
}

fn label(eave: &Eave, role: &str) -> Label {
    Anchor::new(&eave.darts, OrbitType::of(&[0])).label(role)
}

/// Each edge must be run once in each direction.
fn tool(points: Vec<DVec3>, faces: Vec<(Loops, Label)>) -> Result<Tool, RoofError> {
    let mut edges = FxHashSet::default();
    for corners in faces.iter().flat_map(|(loops, _)| loops) {
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            if !edges.insert((from, to)) {
                return Err(RoofError::Touching(points[from as usize]));
            }
        }
    }
    if let Some(&(open, _)) = edges.iter().find(|&&(from, to)| !edges.contains(&(to, from))) {
        return Err(RoofError::Undecided(points[open as usize]));
    }
    Ok(Tool::from_loops(points, faces))
}
