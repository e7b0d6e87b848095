//! Which darts the result keeps, deletes and creates.

use rustc_hash::FxHashMap;

use super::inputs::{Inputs, ToolFaces};
use super::piercing::{self, Hook, NewHole};
use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType};
use crate::plane::Plane;
use crate::solid::boolean::{NewFace, Outcome};
use crate::solid::error::SolidError;
use crate::solid::operand::{FaceChanges, Hanging, HoledFace, Piercing};
use crate::solid::shape::{Axes, Face, hole_seams};
use crate::solid::tool::Label;

pub(super) struct Plan {
    /// The faces of the map that are replaced, or that are the tool's.
    pub old_faces: Vec<OldDarts>,
    /// The place of each among those, by its dart in a reading.
    pub old_face_of: FxHashMap<Dart, usize>,
    /// For each face of the outcome.
    pub faces: Vec<NewDarts>,
    /// The darts of each two edges of new faces that are sewn together.
    pub sewn: Vec<[[Dart; 2]; 2]>,
    pub deleted: Vec<Dart>,
    /// The seams that are taken out of pierced faces, each by its dart that leaves for the hole.
    pub old_seams: Vec<Dart>,
    /// The darts of the corners that those have parted.
    pub beside_old_seams: Vec<Dart>,
    pub first_created: usize,
    pub created: usize,
    kept: DartSet,
}

pub(super) struct OldDarts {
    pub side: Dart,
    /// All its darts, or only those of the seams that it loses if it is pierced.
    pub darts: Vec<Dart>,
    pub is_of_tool: bool,
    pub plane: Plane,
    /// If it only gains holes, a dart of the last that it has gained.
    pub pierced_at: Option<Dart>,
}

pub(super) struct NewDarts {
    /// At the start and at the end of each edge.
    pub edges: Vec<[Dart; 2]>,
    pub seams: Vec<Seam>,
    /// If these are only the new holes of a face, how many of its old darts it keeps.
    pub staying: usize,
    pub piercing: Option<Piercing>,
}

/// An edge that hangs a hole on its face.
pub(super) struct Seam {
    /// It runs from the start of one edge of the face to the start of one of the hole.
    pub corners: [Dart; 2],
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
            sewn: Vec::new(),
            deleted: Vec::new(),
            old_seams: Vec::new(),
            beside_old_seams: Vec::new(),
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
                let last_hole = inputs.partly_read(map, face).and_then(|it| it.loops().last());
                let pierced_at = last_hole.map(|hole| hole.corners[0]);
                let darts = match pierced_at {
                    Some(_) => Vec::new(),
                    None => map.orbit(side, OrbitType::SIDE),
                };
                let is_of_tool = inputs.in_tool(face).is_some();
                let plane = inputs.plane(face);
                plan.old_faces.push(OldDarts { side, darts, is_of_tool, plane, pierced_at });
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
            let edges: Vec<_> = chosen
                .into_iter()
                .map(|ends| ends.map(|it| it.unwrap_or_else(|| plan.create())))
                .collect();
            let darts = match inputs.partly_read(map, new.sources[0]) {
                Some(holed) => {
                    let holes = holes_of(&new.face, &edges, outcome);
                    plan.pierce(map, inputs.near.sides[new.sources[0]], holed, &holes, edges)
                }
                None => {
                    let seam = |ends: [usize; 2]| plan.create_seam(ends.map(|edge| edges[edge][0]));
                    let seams = seams(&new.face, outcome).into_iter().map(seam).collect();
                    NewDarts { edges, seams, staying: 0, piercing: None }
                }
            };
            plan.faces.push(darts);
        }
        let unsewn = plan.pair_edges(outcome);
        if inputs.solid.is_some() {
            plan.check_border(map, unsewn, outcome)?;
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

    pub fn into_changes(self) -> FaceChanges {
        let is_replaced = |face: &&OldDarts| !face.is_of_tool && face.pierced_at.is_none();
        let replaced = self.old_faces.iter().filter(is_replaced).map(|face| face.side).collect();
        let mut changes = FaceChanges { replaced, ..FaceChanges::default() };
        for face in self.faces {
            match face.piercing {
                Some(piercing) => changes.pierced.push(piercing),
                None => changes.added.push(face.edges[0][0]),
            }
        }
        changes
    }

    /// Hangs new holes in a face that keeps its darts.
    fn pierce(
        &mut self,
        map: &GMap,
        side: Dart,
        face: &HoledFace,
        holes: &[NewHole],
        edges: Vec<[Dart; 2]>,
    ) -> NewDarts {
        let mut piercing = Piercing { side, holes: Vec::new(), hung_anew: Vec::new() };
        let (mut hooks, mut seams) = (piercing::hooks(map, face, holes), Vec::new());
        hooks.sort_by_key(|hook| hook.hole);
        for Hook { parent, hole, corners } in hooks {
            let seam = self.create_seam(corners);
            let hanging = Hanging { parent, seam: seam.darts[0], corner: corners[1] };
            seams.push(seam);
            let Some(old) = face.loops().get(hole).and_then(|hole| hole.hanging) else {
                let corners = holes[hole - face.loops().len()].iter().map(|&(dart, _)| dart);
                piercing.holes.push((corners.collect(), hanging));
                continue;
            };
            let darts = map.orbit(old.seam, OrbitType::of(&[0, 2]));
            self.beside_old_seams.extend(darts.iter().map(|&dart| map.alpha(dart, 1)));
            self.old_faces[self.old_face_of[&side]].darts.extend(darts);
            self.old_seams.push(old.seam);
            piercing.hung_anew.push((hole, hanging));
        }
        let staying = face.dart_count() - 4 * piercing.hung_anew.len();
        NewDarts { edges, seams, staying, piercing: Some(piercing) }
    }

    fn create_seam(&mut self, corners: [Dart; 2]) -> Seam {
        Seam { corners, darts: [(); 4].map(|()| self.create()) }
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

    /// Gives the edges that no other new face has: their darts, and the point at which each starts.
    fn pair_edges(&mut self, outcome: &Outcome) -> Vec<([Dart; 2], u32)> {
        let mut waiting = FxHashMap::default();
        for (new, darts) in outcome.faces.iter().zip(&self.faces) {
            for (edge, &own) in new.face.edges.iter().zip(&darts.edges) {
                match waiting.remove(&edge.id) {
                    Some((other, _)) => self.sewn.push([own, other]),
                    None => _ = waiting.insert(edge.id, (own, edge.from)),
                }
            }
        }
        let mut unsewn: Vec<_> = waiting.into_values().collect();
        unsewn.sort_unstable();
        unsewn
    }

    /// The new faces must fill the gap that the old ones leave, dart for dart. They may not where an
    /// edge of a face that stays is so short that the Boolean has taken its ends for one point.
    fn check_border(
        &self,
        map: &GMap,
        unsewn: Vec<([Dart; 2], u32)>,
        outcome: &Outcome,
    ) -> Result<(), SolidError> {
        let of_solid = self.old_faces.iter().filter(|face| !face.is_of_tool);
        let old_darts = || of_solid.clone().flat_map(|face| &face.darts).copied();
        let mut replaced = DartSet::default();
        old_darts().for_each(|dart| replaced.insert(dart, map));
        let is_on_border =
            |dart| replaced.contains(dart) && !replaced.contains(map.across_edge(dart));
        let mut filled = DartSet::default();
        for (darts, start) in unsewn {
            if !darts.into_iter().all(is_on_border) {
                return Err(SolidError::Undecided(outcome.points[start as usize]));
            }
            darts.into_iter().for_each(|dart| filled.insert(dart, map));
        }
        match old_darts().find(|&dart| is_on_border(dart) && !filled.contains(dart)) {
            Some(left_open) => Err(SolidError::Undecided(map.point(left_open))),
            None => Ok(()),
        }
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

/// The loops of a face of which only the new holes are left.
fn holes_of(face: &Face, edges: &[[Dart; 2]], outcome: &Outcome) -> Vec<NewHole> {
    let starts = edges.iter().map(|&[start, _]| start);
    let mut corners = starts.zip(face.corners(&outcome.points));
    face.loops().map(|hole| corners.by_ref().take(hole.len()).collect()).collect()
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
