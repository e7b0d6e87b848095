//! One Boolean on a map, from reading its operands to the rewrite.

use super::boolean::{Boolean, NewFace, Outcome, Task};
use super::error::{Operand, SolidError};
use super::operand::{Reading, Solid, Solids};
use super::shape::Ray;
use super::tool::Tool;
use super::writing::{self, FaceValues, Inputs, ToolFaces, Written};
use crate::gmap::{Dart, GMap};
use crate::naming::{Past, Provenance, ToolUse};
use crate::rule::Rewrite;
use crate::tolerance;

/// What a solid is cut with.
#[derive(Clone, Copy)]
pub(crate) enum Cutter<'a> {
    /// Other solids of the map, which must not overlap each other. They are deleted after their
    /// last use, unless they are kept.
    Solids { darts: &'a [Dart], is_kept: bool, is_last_use: bool },
    /// A tool that was shaped on the map as it was at a time.
    Shaped { tool: &'a Tool, time: usize },
    /// Such a tool, which cuts nothing: its union with no solid is a new one.
    Alone { tool: &'a Tool, time: usize },
    /// The same, where the new solid takes the place of a lone face.
    InPlaceOfFace { tool: &'a Tool, time: usize },
}

pub(crate) struct Cut<'a> {
    pub boolean: Boolean,
    /// A dart of the solid. For an imprint, the face's dart in a [`Reading`]. For a new solid, one
    /// of what it stands on.
    pub dart: Dart,
    pub cutter: Cutter<'a>,
    /// How many darts may be created.
    pub room: usize,
}

pub(crate) struct Done {
    pub rewrite: Rewrite,
    pub provenance: Provenance,
}

impl Cut<'_> {
    /// Nothing, and no change, if the operands only touch and that leaves both as they are.
    pub fn run(
        &self,
        map: &mut GMap,
        past: &Past,
        solids: &mut Solids,
    ) -> Result<Option<Done>, SolidError> {
        let (of_map, usage, mut seam_darts);
        let tool = match self.cutter {
            Cutter::Shaped { tool, time } => ToolFaces::Shaped { tool, time },
            Cutter::Alone { tool, time } => {
                return self.write_alone(map, past, &Reading::default(), tool, time).map(Some);
            }
            Cutter::InPlaceOfFace { tool, time } => {
                let face = Reading::of(map, [self.dart]);
                return self.write_alone(map, past, &face, tool, time).map(Some);
            }
            Cutter::Solids { darts, is_kept, is_last_use } => {
                of_map = solids.read_whole(map, darts, Operand::Tool)?;
                seam_darts = Vec::new();
                for &dart in darts {
                    seam_darts.extend(&solids.get(map, dart, Operand::Tool)?.seam_darts);
                }
                let is_joined = matches!(self.boolean, Boolean::Union | Boolean::Intersect);
                usage = ToolUse { darts: darts.to_vec(), is_kept, is_joined };
                ToolFaces::OfMap {
                    reading: &of_map,
                    seam_darts: &seam_darts,
                    usage: &usage,
                    is_deleted: is_last_use && !is_kept,
                }
            }
        };
        // A face can be drawn on even if it belongs to no solid.
        let solid = match self.boolean {
            Boolean::Imprint => None,
            _ => Some(solids.get(map, self.dart, Operand::Solid)?),
        };
        let Some(written) = self.run_with(map, past, solid, tool)? else { return Ok(None) };
        let Written { rewrite, provenance, is_still_one, changes } = written;
        let solid = solid.is_some().then(|| solids.take_last()).flatten();
        solids.forget_changed(map, &rewrite);
        if let Some(mut solid) = solid.filter(|_| is_still_one) {
            solid.follow(map, changes);
            solids.keep(solid);
        }
        Ok(Some(Done { rewrite, provenance }))
    }

    /// The faces of `near` are replaced.
    fn write_alone(
        &self,
        map: &mut GMap,
        past: &Past,
        near: &Reading,
        tool: &Tool,
        time: usize,
    ) -> Result<Done, SolidError> {
        let faces = (near.sides.len()..).zip(&tool.shape.faces);
        let outcome = Outcome {
            points: tool.shape.points.clone(),
            faces: faces.map(|(number, face)| NewFace::unchanged(number, face)).collect(),
            is_replaced: vec![true; near.sides.len()],
            overlaps: false,
        };
        let tool = ToolFaces::Shaped { tool, time };
        let inputs = Inputs { boolean: Boolean::Union, solid: None, dart: self.dart, near, tool };
        let values = FaceValues::new(map, &inputs);
        let Written { rewrite, provenance, .. } =
            writing::write(map, past, &inputs, &outcome, &values, self.room)?;
        Ok(Done { rewrite, provenance })
    }

    fn run_with(
        &self,
        map: &mut GMap,
        past: &Past,
        solid: Option<&Solid>,
        tool: ToolFaces<'_>,
    ) -> Result<Option<Written>, SolidError> {
        let extent = tool.shape().extent();
        let reach = extent.grown(tolerance::least_size(extent.magnitude()));
        let mut near = match (solid, self.boolean) {
            (None, _) => Reading::of(map, [self.dart]),
            (Some(solid), Boolean::Intersect) => solid.read_all(map),
            (Some(solid), _) => solid.read_partly(map, reach, |side, face| {
                writing::can_be_pierced(map, past, side, face)
            }),
        };
        let (boolean, dart) = (self.boolean, self.dart);
        let inputs = Inputs { boolean, solid, dart, near: &near, tool };
        let mut values = FaceValues::new(map, &inputs);
        let mut outcome = decide(map, &inputs, &values);
        if let Some(solid) = solid.filter(|_| !near.partial.is_empty()) {
            outcome = match outcome.ok().and_then(|it| writing::keep_new_holes(&inputs, it)) {
                Some(pierced) => Ok(pierced),
                None => {
                    near = solid.read_near(map, reach);
                    let inputs = Inputs { boolean, solid: Some(solid), dart, near: &near, tool };
                    values = FaceValues::new(map, &inputs);
                    decide(map, &inputs, &values)
                }
            };
        }
        let (inputs, mut outcome) = (Inputs { boolean, solid, dart, near: &near, tool }, outcome?);
        let is_shaped = matches!(self.cutter, Cutter::Shaped { .. });
        let needs_overlap = match self.boolean {
            Boolean::Union => true,
            Boolean::Intersect => false,
            _ => is_shaped,
        };
        if !outcome.overlaps && needs_overlap {
            return Ok(None);
        }
        replace_bent_faces_whole(&near, &mut outcome);
        writing::write(map, past, &inputs, &outcome, &values, self.room).map(Some)
    }
}

/// The faces of the result. The map is not changed.
fn decide(map: &GMap, inputs: &Inputs<'_>, values: &FaceValues) -> Result<Outcome, SolidError> {
    let task = Task {
        boolean: inputs.boolean,
        solid: &inputs.near.shape,
        tool: inputs.tool.shape(),
        solid_parity: &|ray| inputs.solid?.parity(map, ray),
        may_merge: &|own, other| values.are_equal(map, own, inputs.near.sides.len() + other),
    };
    Ok(task.run()?)
}

/// A face that is not flat was read as triangles. Once one of them is replaced, all must be.
fn replace_bent_faces_whole(near: &Reading, outcome: &mut Outcome) {
    let mut first = 0;
    for triangles in near.sides.chunk_by(|a, b| a == b) {
        let faces = first..first + triangles.len();
        first = faces.end;
        if !outcome.is_replaced[faces.clone()].contains(&true) {
            continue;
        }
        for face in faces {
            if !std::mem::replace(&mut outcome.is_replaced[face], true) {
                outcome.faces.push(NewFace::unchanged(face, &near.shape.faces[face]));
            }
        }
    }
}

/// Whether any two of some solids share volume or area.
pub(crate) fn any_overlap(
    map: &GMap,
    solids: &mut Solids,
    darts: &[Dart],
) -> Result<bool, SolidError> {
    let read = |&dart: &Dart| solids.read_whole(map, &[dart], Operand::Tool);
    let readings = darts.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    for (at, solid) in readings.iter().map(|it| &it.shape).enumerate() {
        for tool in readings[..at].iter().map(|it| &it.shape) {
            let solid_parity = &|ray: Ray| ray.parity(&solid.faces, &solid.points);
            let task = Task {
                boolean: Boolean::Union,
                solid,
                tool,
                solid_parity,
                may_merge: &|_, _| true,
            };
            if task.run()?.overlaps {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
