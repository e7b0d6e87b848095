//! A polyhedron whose faces have labels.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::gmap::{Dart, OrbitType};
use crate::solid::boolean::{Boolean, Task};
use crate::solid::error::SolidError;
use crate::solid::shape::{Plane, Polyhedron, Ray};
use crate::tolerance;

/// The cell that a face of a tool is made for. A face that earlier steps have parted has a dart
/// for each piece.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Anchor {
    pub darts: Arc<[Dart]>,
    pub orbit_type: OrbitType,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Label {
    /// It is this face of the solid, moved or made larger.
    Continues(Dart),
    /// It is new, and has this role for its anchor. Roles are part of the saved format.
    Made { anchor: Anchor, role: Arc<str> },
}

impl Label {
    pub fn role(&self) -> Option<&str> {
        match self {
            Self::Continues(_) => None,
            Self::Made { role, .. } => Some(role),
        }
    }

    /// Those of what it continues, or is made for. There is at least one.
    pub fn darts(&self) -> &[Dart] {
        match self {
            Self::Continues(side) => std::slice::from_ref(side),
            Self::Made { anchor, .. } => &anchor.darts,
        }
    }
}

impl Anchor {
    pub fn new(darts: &[Dart], orbit_type: OrbitType) -> Self {
        Self { darts: darts.into(), orbit_type }
    }

    pub fn face(dart: Dart) -> Self {
        Self::new(&[dart], OrbitType::SIDE)
    }

    pub fn label(&self, role: &str) -> Label {
        Label::Made { anchor: self.clone(), role: role.into() }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tool {
    pub shape: Polyhedron,
    /// For each face. One that several flush faces have become has all their labels.
    pub labels: Vec<Vec<Label>>,
    /// The face of the solid whose values the new faces take, if it is a certain one.
    pub values_from: Option<Dart>,
    /// Where an edge is one of the solid, moved: by its face and its place there, the dart at
    /// its start.
    pub moved_edges: FxHashMap<(usize, usize), Dart>,
}

/// A prism between two planes.
pub(super) struct Sweep<'a> {
    /// The corners of a section, each with the label of the side that begins at it.
    pub section: &'a [(DVec3, Label)],
    pub direction: DVec3,
    pub ends: [(Plane, Label); 2],
}

impl Tool {
    /// Each face is given as its loops. They may all look inward.
    pub(in crate::solid) fn from_loops(
        points: Vec<DVec3>,
        faces: Vec<(Vec<Vec<u32>>, Label)>,
    ) -> Self {
        let (mut loops, labels): (Vec<_>, Vec<_>) =
            faces.into_iter().map(|(loops, label)| (loops, vec![label])).unzip();
        let mut shape = Polyhedron::from_loops(points, &loops);
        if shape.volume() < 0.0 {
            loops.iter_mut().flatten().for_each(|corners| corners.reverse());
            shape = Polyhedron::from_loops(shape.points, &loops);
        }
        Self { shape, labels, ..Self::default() }
    }

    pub(in crate::solid) fn combine(
        self,
        boolean: Boolean,
        other: &Self,
    ) -> Result<Self, SolidError> {
        let (solid, tool) = (&self.shape, &other.shape);
        let solid_parity = &|ray: Ray| ray.parity(&solid.faces, &solid.points);
        let outcome = Task { boolean, solid, tool, solid_parity, may_merge: &|_, _| true }.run()?;
        let labels_of = |face: usize| match face.checked_sub(self.labels.len()) {
            Some(in_other) => &other.labels[in_other],
            None => &self.labels[face],
        };
        let (mut faces, mut labels) = (Vec::new(), Vec::new());
        for new in outcome.faces {
            let mut own = Vec::new();
            for label in new.sources.iter().flat_map(|&source| labels_of(source)) {
                if !own.contains(label) {
                    own.push(label.clone());
                }
            }
            faces.push(new.face);
            labels.push(own);
        }
        let old = self.shape.faces.into_iter().zip(self.labels).zip(outcome.is_replaced);
        for ((face, own), _) in old.filter(|(_, is_replaced)| !is_replaced) {
            faces.push(face);
            labels.push(own);
        }
        let shape = Polyhedron { points: outcome.points, faces }.compacted();
        Ok(Self { shape, labels, ..Self::default() })
    }
}

impl Sweep<'_> {
    /// Nothing if the two planes cross within the prism.
    pub fn tool(&self) -> Option<Tool> {
        let count = self.section.len() as u32;
        let mut points = Vec::new();
        for (plane, _) in &self.ends {
            let slide = |(corner, _): &(DVec3, Label)| {
                *corner + self.direction * plane.reach(*corner, self.direction)
            };
            points.extend(self.section.iter().map(slide));
        }
        let (starts, ends) = points.split_at(count as usize);
        let lengths =
            starts.iter().zip(ends).map(|(start, end)| (*end - *start).dot(self.direction));
        let least = tolerance::least_size(starts[0].abs().max_element());
        if !lengths.into_iter().all(|length| length.is_finite() && length > least) {
            return None;
        }
        let mut faces = vec![
            (vec![(0..count).rev().collect()], self.ends[0].1.clone()),
            (vec![(count..2 * count).collect()], self.ends[1].1.clone()),
        ];
        for (at, (_, label)) in (0..).zip(self.section) {
            let next = (at + 1) % count;
            faces.push((vec![vec![at, next, count + next, count + at]], label.clone()));
        }
        Some(Tool::from_loops(points, faces))
    }
}
