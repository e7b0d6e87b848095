//! One numbering of the points of both operands, in which points that coincide are the same.

use glam::{DVec3, I64Vec3};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::WORK_PER_FACE;
use crate::parallel;
use crate::solid::shape::{Edge, Extent, ExtentTree, Face, Polyhedron, Ray};

/// The side of a cell of the grid, in tolerances.
const CELL: f64 = 61.0;

pub(super) struct Points {
    pub positions: Vec<DVec3>,
    pub tolerance: f64,
    /// The last point of each cell, and for each point the one before it there.
    last_in_cell: FxHashMap<I64Vec3, u32>,
    before_in_cell: Vec<Option<u32>>,
}

impl Points {
    /// The number of the point at a position, which is added if it is new.
    pub fn number(&mut self, position: DVec3) -> u32 {
        self.find(position).unwrap_or_else(|| self.add(position))
    }

    pub fn at(&self, point: u32) -> DVec3 {
        self.positions[point as usize]
    }

    fn find(&self, position: DVec3) -> Option<u32> {
        let [low, high] = [-1.0, 1.0].map(|way| self.cell(position + way * self.tolerance));
        let mut lowest = None;
        for x in low.x..=high.x {
            for y in low.y..=high.y {
                for z in low.z..=high.z {
                    let last = self.last_in_cell.get(&I64Vec3::new(x, y, z)).copied();
                    let points =
                        std::iter::successors(last, |&it| self.before_in_cell[it as usize]);
                    let near =
                        points.filter(|&it| self.at(it).distance(position) <= self.tolerance);
                    lowest = near.chain(lowest).min();
                }
            }
        }
        lowest
    }

    fn add(&mut self, position: DVec3) -> u32 {
        let point = self.positions.len() as u32;
        self.positions.push(position);
        let before = self.last_in_cell.insert(self.cell(position), point);
        self.before_in_cell.push(before);
        point
    }

    /// Adds a point of an operand at its own place in the list, and gives the one that stands for it.
    fn add_corner(&mut self, position: DVec3, may_be_met: bool) -> u32 {
        let known = if may_be_met { self.find(position) } else { None };
        if may_be_met && known.is_none() {
            return self.add(position);
        }
        self.positions.push(position);
        self.before_in_cell.push(None);
        known.unwrap_or(self.positions.len() as u32 - 1)
    }

    fn cell(&self, position: DVec3) -> I64Vec3 {
        (position / (CELL * self.tolerance) + 0.37).floor().as_i64vec3()
    }
}

/// The faces of both operands in one row, over those points.
pub(super) struct Operands {
    pub points: Points,
    pub faces: Vec<Face>,
    pub solid_faces: usize,
    /// One more than the highest id of an edge.
    pub edge_ids: u32,
    /// Of the tool's faces.
    pub tool_tree: ExtentTree,
}

impl Operands {
    pub fn new(solid: &Polyhedron, tool: &Polyhedron, tolerance: f64) -> Self {
        let first_tool_id = solid.edge_ids();
        let ((points, faces), tool_tree) = parallel::join(
            WORK_PER_FACE * tool.faces.len(),
            || over_shared_points(solid, tool, first_tool_id, tolerance),
            || ExtentTree::new(tool.faces.iter().map(|face| face.extent)),
        );
        let edge_ids = first_tool_id + tool.edge_ids();
        Self { points, faces, solid_faces: solid.faces.len(), edge_ids, tool_tree }
    }

    pub fn is_of_tool(&self, face: usize) -> bool {
        face >= self.solid_faces
    }

    /// The faces of the tool that a ray may meet.
    pub fn tool_faces_along(&self, ray: Ray) -> Vec<&Face> {
        let mut faces = Vec::new();
        self.tool_tree.search(&|extent| ray.meets(extent), &mut |face| {
            faces.push(&self.faces[self.solid_faces + face])
        });
        faces
    }
}

/// The faces of both operands, with the ids of the tool's edges counted from `first_tool_id`.
fn over_shared_points(
    solid: &Polyhedron,
    tool: &Polyhedron,
    first_tool_id: u32,
    tolerance: f64,
) -> (Points, Vec<Face>) {
    let mut points = Points {
        positions: Vec::with_capacity(solid.points.len() + tool.points.len()),
        tolerance,
        last_in_cell: FxHashMap::with_capacity_and_hasher(tool.points.len(), FxBuildHasher),
        before_in_cell: Vec::with_capacity(solid.points.len() + tool.points.len()),
    };
    let reach = tool.extent().grown(2.0 * tolerance);
    let mut faces = Vec::with_capacity(solid.faces.len() + tool.faces.len());
    for (operand, first_id) in [(solid, 0), (tool, first_tool_id)] {
        let add = |&corner: &DVec3| points.add_corner(corner, reach.meets(&Extent::at(corner)));
        let numbers: Vec<_> = operand.points.iter().map(add).collect();
        for face in &operand.faces {
            let mut face = face.clone();
            for Edge { from, to, id } in &mut face.edges {
                *from = numbers[*from as usize];
                *to = numbers[*to as usize];
                *id += first_id;
            }
            faces.push(face);
        }
    }
    (points, faces)
}
