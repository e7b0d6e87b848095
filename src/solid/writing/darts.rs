//! Which darts the result keeps, deletes and creates.

use rustc_hash::FxHashMap;

use super::inputs::{Inputs, ToolFaces};
use crate::gmap::{Dart, DartSet, GMap, OrbitType};
use crate::solid::boolean::{NewFace, Outcome};
use crate::solid::error::SolidError;
use crate::solid::shape::{Axes, Face, hole_seams};
use crate::solid::tool::Label;

pub(super) struct Plan {
    /// The faces of the map that are replaced, or that are the tool's.
    pub old_faces: Vec<OldDarts>,
    /// The place of each among those, by its dart in a reading.
    pub old_face_of: FxHashMap<Dart, usize>,
    /// For each face of the outcome.
    pub faces: Vec<NewDarts>,
    pub deleted: Vec<Dart>,
    pub first_created: usize,
    pub created: usize,
    kept: DartSet,
}

pub(super) struct OldDarts {
    pub side: Dart,
    pub darts: Vec<Dart>,
    pub is_of_tool: bool,
}

pub(super) struct NewDarts {
    /// At the start and at the end of each edge.
    pub edges: Vec<[Dart; 2]>,
    pub seams: Vec<Seam>,
}

/// An edge that hangs a hole on its face.
pub(super) struct Seam {
    /// It runs from the start of one edge of the face to the start of one of the hole.
    pub edges: [usize; 2],
    /// At the start and the end of the way there, and of the way back.
    pub darts: [Dart; 4],
}

impl NewDarts {
    pub fn darts(&self) -> impl Iterator<Item = Dart> {
        self.edges.iter().flatten().chain(self.seams.iter().flat_map(|seam| &seam.darts)).copied()
    }
}

impl Plan {
    pub fn new(map: &GMap, inputs: &Inputs<'_>, outcome: &Outcome) -> Result<Self, SolidError> {
        let mut plan = Self {
            old_faces: Vec::new(),
            old_face_of: FxHashMap::default(),
            faces: Vec::with_capacity(outcome.faces.len()),
            deleted: Vec::new(),
            first_created: map.capacity(),
            created: 0,
            kept: DartSet::default(),
        };
        for face in
            (0..inputs.face_count()).filter(|&face| outcome.is_replaced.get(face) != Some(&false))
        {
            if let Some(side) =
                inputs.side(face).filter(|side| !plan.old_face_of.contains_key(side))
            {
                plan.old_face_of.insert(side, plan.old_faces.len());
                let (darts, is_of_tool) =
                    (map.orbit(side, OrbitType::SIDE), inputs.in_tool(face).is_some());
                plan.old_faces.push(OldDarts { side, darts, is_of_tool });
            }
        }
        // The solid's own edges choose first, and then those that a tool has moved.
        let mut chosen: Vec<_> =
            outcome.faces.iter().map(|new| vec![[None; 2]; new.face.edges.len()]).collect();
        for is_moved in [false, true] {
            for (new, chosen) in outcome.faces.iter().zip(&mut chosen) {
                plan.keep(map, inputs, new, is_moved, chosen);
            }
        }
        for (new, chosen) in outcome.faces.iter().zip(chosen) {
            let edges = chosen
                .into_iter()
                .map(|ends| ends.map(|it| it.unwrap_or_else(|| plan.create())))
                .collect();
            let seam = |edges| Seam { edges, darts: [(); 4].map(|()| plan.create()) };
            let seams = seams(&new.face, outcome).into_iter().map(seam).collect();
            plan.faces.push(NewDarts { edges, seams });
        }
        plan.check_glued_faces(map)?;
        let of_solid =
            plan.old_faces.iter().filter(|face| !face.is_of_tool).flat_map(|face| &face.darts);
        plan.deleted = of_solid.copied().filter(|&dart| !plan.kept.contains(dart)).collect();
        if let ToolFaces::OfMap { seam_darts, is_deleted: true, .. } = inputs.tool {
            let of_tool =
                plan.old_faces.iter().filter(|face| face.is_of_tool).flat_map(|face| &face.darts);
            plan.deleted.extend(of_tool.chain(seam_darts));
        }
        Ok(plan)
    }

    /// Whether an old dart is in a new face.
    pub fn is_kept(&self, dart: Dart) -> bool {
        self.kept.contains(dart)
    }

    /// The replaced face of the solid that a face of a tool continues.
    pub fn continued(&self, label: &Label) -> Option<usize> {
        match label {
            Label::Continues(side) => self.old_face_of.get(side).copied(),
            Label::Made { .. } => None,
        }
    }

    fn keep(
        &mut self,
        map: &GMap,
        inputs: &Inputs<'_>,
        new: &NewFace,
        is_moved: bool,
        chosen: &mut [[Option<Dart>; 2]],
    ) {
        for along in &new.alongs {
            if !inputs.has_darts_of_solid(along.source)
                || inputs.in_tool(along.source).is_some() != is_moved
            {
                continue;
            }
            let Some(old) = inputs.old_darts(map, along) else { continue };
            for end in (0..2).filter(|&end| along.shares[end]) {
                if chosen[along.edge][end].is_none() && !self.kept.contains(old[end]) {
                    self.kept.insert(old[end], map);
                    chosen[along.edge][end] = Some(old[end]);
                }
            }
        }
    }

    fn create(&mut self) -> Dart {
        self.created += 1;
        Dart::new((self.first_created + self.created - 1) as u32)
    }

    /// A face that another volume shares can only stay as it is.
    fn check_glued_faces(&self, map: &GMap) -> Result<(), SolidError> {
        let of_solid = self.old_faces.iter().filter(|face| !face.is_of_tool);
        for OldDarts { side, darts, .. } in
            of_solid.filter(|face| map.alpha(face.side, 3) != face.side)
        {
            let is_same = |new: &NewDarts| {
                new.edges.len() * 2 == darts.len() && new.darts().all(|dart| darts.contains(&dart))
            };
            if !self.faces.iter().any(is_same) {
                return Err(SolidError::Glued(map.face_center(*side)));
            }
        }
        Ok(())
    }
}

fn seams(face: &Face, outcome: &Outcome) -> Vec<[usize; 2]> {
    if face.hole_starts.is_empty() {
        return Vec::new();
    }
    let axes = Axes::on(face.plane);
    let corners: Vec<_> =
        face.corners(&outcome.points).map(|corner| axes.flatten(corner)).collect();
    hole_seams(&corners, &face.hole_starts)
}
