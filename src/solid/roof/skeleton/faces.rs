//! The faces between the arcs of a skeleton, and the checks on them.
//!
//! Each arc borders two faces, and the plan's sides border one. So if every face is flat, turns
//! counterclockwise and does not cross itself, then together they cover the plan exactly once.

use glam::{DVec2, DVec3, dvec2};

use super::SkeletonError;
use super::courses::Courses;
use super::plan::{Line, Plan, find_crossing};
use super::wavefront::Arc;
use crate::gmap::crosses_ray;
use crate::groups::Groups;
use crate::solid::shape::signed_area;

/// How many tolerances a node may be off the plane of a face.
const SLACK: f64 = 8.0;

#[derive(Clone, Debug)]
pub(in crate::solid::roof) struct SweptFace {
    pub side: usize,
    /// Counted from 0 at the side.
    pub course: usize,
    /// Numbers of nodes. The outer loop is first, and turns counterclockwise from outside.
    pub loops: Vec<Vec<usize>>,
}

pub(super) fn assemble(
    plan: &Plan,
    nodes: &mut Vec<DVec3>,
    arcs: &[Arc],
    welded: &[usize],
    joints: &[f64],
    tolerance: f64,
) -> Result<Vec<SweptFace>, SkeletonError> {
    let eave = |(side, line): (usize, &Line)| vec![[welded[side], welded[line.next]]];
    let mut borders: Vec<_> = plan.lines.iter().enumerate().map(eave).collect();
    for arc in arcs {
        let [from, to] = [welded[arc.from], welded[arc.to]];
        if from != to {
            add_edge(&mut borders[arc.left], [from, to]);
            add_edge(&mut borders[arc.right], [to, from]);
        }
    }
    let mut courses = Courses::new(nodes, joints, SLACK * tolerance);
    let mut parts = Vec::with_capacity(borders.len());
    for (side, (border, line)) in borders.iter().zip(&plan.lines).enumerate() {
        let border = courses.divided(border);
        if line.speed == 0.0 || joints.is_empty() {
            parts.push((side, 0, border));
        } else {
            let parted = courses.parted(border, line.direction).into_iter();
            parts.extend(parted.map(|(course, border)| (side, course, border)));
        }
    }
    let mut faces = Vec::with_capacity(parts.len());
    for (side, course, border) in parts {
        let line = &plan.lines[side];
        let sweep = Sweep { line, nodes, tolerance };
        let pieces = sweep.pieces(border);
        let pieces = pieces.ok_or(SkeletonError::Undecided(line.start + plan.origin))?;
        faces.extend(pieces.into_iter().map(|loops| SweptFace { side, course, loops }));
    }
    Ok(faces)
}

/// For each node, the one that stands for it: the ends of an arc without length are one.
pub(super) fn weld(nodes: &[DVec3], arcs: &[Arc], tolerance: f64) -> Vec<usize> {
    let mut groups = Groups::new(nodes.len());
    for arc in arcs {
        if nodes[arc.from].distance(nodes[arc.to]) <= 2.0 * tolerance {
            groups.join(arc.from, arc.to);
        }
    }
    (0..nodes.len()).map(|node| groups.leader(node)).collect()
}

/// An edge that is run in both directions borders nothing.
fn add_edge(border: &mut Vec<[usize; 2]>, [from, to]: [usize; 2]) {
    match border.iter().position(|&edge| edge == [to, from]) {
        Some(opposite) => _ = border.remove(opposite),
        None => border.push([from, to]),
    }
}

/// Chains edges into loops that pass no node twice. Nothing if they do not close.
fn chain(mut edges: Vec<[usize; 2]>) -> Option<Vec<Vec<usize>>> {
    let (mut loops, mut path) = (Vec::new(), Vec::new());
    while let Some(&[first, _]) = edges.first() {
        if path.len() <= 1 {
            path = vec![first];
        }
        let onward = edges.iter().position(|[from, _]| Some(from) == path.last())?;
        let [_, to] = edges.swap_remove(onward);
        if let Some(again) = path.iter().position(|&node| node == to) {
            loops.push(path.split_off(again));
        }
        path.push(to);
    }
    (path.len() <= 1).then_some(loops)
}

/// The plane that one side sweeps.
struct Sweep<'a> {
    line: &'a Line,
    nodes: &'a [DVec3],
    tolerance: f64,
}

impl Sweep<'_> {
    /// How far a node is along the side, and its time.
    fn flatten(&self, node: usize) -> DVec2 {
        let node = self.nodes[node];
        dvec2(self.line.direction.dot(node.truncate() - self.line.start), node.z)
    }

    fn polygon(&self, nodes: &[usize]) -> Vec<DVec2> {
        nodes.iter().map(|&node| self.flatten(node)).collect()
    }

    /// The loops of each face within a border, or nothing if that fails a check.
    fn pieces(&self, border: Vec<[usize; 2]>) -> Option<Vec<Vec<Vec<usize>>>> {
        let is_in_plane = |&[node, _]: &[usize; 2]| {
            let node = self.nodes[node];
            self.line.lead(node.truncate(), node.z).abs() <= SLACK * self.tolerance
        };
        let segments = border.iter().map(|edge| edge.map(|node| self.flatten(node))).collect();
        if !border.iter().all(is_in_plane) || find_crossing(segments, self.tolerance).is_some() {
            return None;
        }
        let is_outer = |nodes: &Vec<usize>| signed_area(&self.polygon(nodes)) > 0.0;
        let (outer, holes): (Vec<_>, Vec<_>) = chain(border)?.into_iter().partition(is_outer);
        let mut pieces: Vec<_> = outer.into_iter().map(|nodes| vec![nodes]).collect();
        for hole in holes {
            let point = self.flatten(hole[0]).midpoint(self.flatten(hole[1]));
            let host = pieces.iter_mut().find(|loops| self.encloses(&loops[0], point))?;
            host.push(hole);
        }
        Some(pieces)
    }

    fn encloses(&self, nodes: &[usize], point: DVec2) -> bool {
        let polygon = self.polygon(nodes);
        let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
        edges.filter(|&(&from, &to)| crosses_ray(from - point, to - point)).count() % 2 == 1
    }
}
