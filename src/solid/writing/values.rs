//! The positions, colours and other values of the result.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::darts::Plan;
use super::inputs::{Inputs, ToolFaces};
use crate::gmap::{Dart, DartSet, GMap, Links, OrbitType, Slot, Value};
use crate::naming::Kind;
use crate::rule::FreeRewriter;
use crate::solid::boolean::{Boolean, Outcome};
use crate::solid::tool::Label;

/// How many faces around a cut have a say in the colour that it is given.
const ASKED_FACES: usize = 64;

/// The values that each face of the operands brings into the result.
pub(in crate::solid) struct FaceValues {
    /// The embeddings that faces carry.
    embeddings: Vec<usize>,
    /// For each face, a slot of each of those.
    slots: Vec<Slot>,
}

impl FaceValues {
    /// A face that a tool leaves has the tool's values, or else those that prevail on the solid.
    pub fn new(map: &GMap, inputs: &Inputs<'_>) -> Self {
        let is_of_faces =
            |&at: &usize| Kind::of(map.values()[at].embedding.orbit_type()) == Kind::Face;
        let embeddings: Vec<_> = (0..map.values().len()).filter(is_of_faces).collect();
        let is_ever_set = embeddings.iter().any(|&at| map.values()[at].pool.len() > 1);
        let fallback = match inputs.tool {
            ToolFaces::Shaped { tool, .. } if tool.values_from.is_some() => tool.values_from,
            ToolFaces::OfMap { .. } if inputs.boolean == Boolean::Union => None,
            _ if inputs.is_new_solid() => None,
            _ => is_ever_set.then(|| prevailing_face(map, inputs, &embeddings)),
        };
        let mut slots = Vec::with_capacity(inputs.face_count() * embeddings.len());
        for face in 0..inputs.face_count() {
            let continued = inputs.labels(face).iter().find_map(|label| match label {
                Label::Continues(side) => Some(*side),
                Label::Made { .. } => None,
            });
            let own = inputs.side(face).or(continued);
            let may_fall_back = inputs.in_tool(face).is_some() && continued.is_none();
            for values in embeddings.iter().map(|&at| &map.values()[at]) {
                let is_set =
                    |&dart: &Dart| !may_fall_back || values.get(dart) != values.embedding.default;
                let giver = own.filter(is_set).or(fallback).or(own);
                slots.push(giver.map_or(Slot::DEFAULT, |dart| values.slots[dart.index()]));
            }
        }
        Self { embeddings, slots }
    }

    pub fn are_equal(&self, map: &GMap, first: usize, second: usize) -> bool {
        let mut pairs = self.embeddings.iter().zip(self.of(first).iter().zip(self.of(second)));
        pairs.all(|(&at, (&a, &b))| map.values()[at].in_slot(a) == map.values()[at].in_slot(b))
    }

    fn of(&self, face: usize) -> &[Slot] {
        &self.slots[face * self.embeddings.len()..][..self.embeddings.len()]
    }

    /// Gives every value but the positions. `made_from` has an old dart for each created one.
    pub(super) fn write(
        &self,
        rewriter: &mut FreeRewriter<'_>,
        plan: &Plan,
        outcome: &Outcome,
        made_from: &[Dart],
    ) {
        for (new, darts) in outcome.faces.iter().zip(&plan.faces) {
            for (&embedding, &slot) in self.embeddings.iter().zip(self.of(new.sources[0])) {
                darts.darts().for_each(|dart| rewriter.set_slot(embedding, dart, slot));
            }
        }
        for embedding in 0..rewriter.map().values().len() {
            let values = &rewriter.map().values()[embedding];
            let is_written = self.embeddings.contains(&embedding) && !values.embedding.required;
            if values.pool.len() > 1
                && rewriter.map().position_embedding() != Some(embedding)
                && !is_written
            {
                self.even_out(rewriter, embedding, plan, made_from);
            }
        }
    }

    /// Gives each orbit the value of an old dart in it, or else that of the cell that it copies.
    fn even_out(
        &self,
        rewriter: &mut FreeRewriter<'_>,
        embedding: usize,
        plan: &Plan,
        made_from: &[Dart],
    ) {
        let declared = rewriter.map().values()[embedding].embedding.clone();
        let first_seam = plan.first_created + plan.created;
        let of_seams =
            (first_seam..rewriter.map().capacity()).map(|number| Dart::new(number as u32));
        let of_faces = plan.faces.iter().filter(|_| !self.embeddings.contains(&embedding));
        let mut seen = DartSet::default();
        let rejoined = plan.beside_old_seams.iter().copied();
        let rejoined = rejoined.filter(|_| !self.embeddings.contains(&embedding));
        for dart in of_faces.flat_map(|face| face.darts()).chain(of_seams).chain(rejoined) {
            if seen.contains(dart) || !rewriter.map().contains(dart) {
                continue;
            }
            let map = rewriter.map();
            let orbit = map.orbit(dart, declared.orbit_type());
            orbit.iter().for_each(|&dart| seen.insert(dart, map));
            let old = orbit.iter().copied().filter(|&dart| !rewriter.is_created(dart)).min();
            let copied = || {
                let is_inherited =
                    declared.required || Kind::of(declared.orbit_type()) != Kind::Vertex;
                is_inherited.then(|| made_from[dart.index() - plan.first_created])
            };
            let slots = &map.values()[embedding].slots;
            let slot = old.or_else(copied).map_or(Slot::DEFAULT, |giver| slots[giver.index()]);
            orbit.into_iter().for_each(|dart| rewriter.set_slot(embedding, dart, slot));
        }
    }
}

/// A face with the values that most of the solid's area has, among the faces nearest to the cut.
fn prevailing_face(map: &GMap, inputs: &Inputs<'_>, embeddings: &[usize]) -> Dart {
    let first = inputs.near.sides.first().copied().unwrap_or(inputs.dart);
    let (mut waiting, mut seen) = (VecDeque::from([first]), FxHashSet::default());
    let mut faces = Vec::new();
    while faces.len() < ASKED_FACES
        && let Some(dart) = waiting.pop_front()
    {
        if !seen.contains(&dart) {
            let darts = map.orbit(dart, OrbitType::SIDE);
            waiting.extend(darts.iter().map(|&dart| map.across_edge(dart)));
            faces.extend(darts.iter().copied().min());
            seen.extend(darts);
        }
    }
    faces.sort_unstable();
    let values_of = |dart: Dart| embeddings.iter().map(move |&at| map.values()[at].get(dart));
    let mut areas: Vec<(Dart, f64)> = Vec::new();
    for face in faces {
        let area = map.area_vector(face).length();
        match areas.iter_mut().find(|(known, _)| values_of(*known).eq(values_of(face))) {
            Some((_, sum)) => *sum += area,
            None => areas.push((face, area)),
        }
    }
    areas.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(first, |(face, _)| face)
}

pub(super) fn write_positions(rewriter: &mut FreeRewriter<'_>, plan: &Plan, outcome: &Outcome) {
    let Some(embedding) = rewriter.map().position_embedding() else { return };
    let mut slots = vec![None; outcome.points.len()];
    let mut place = |dart: Dart, point: u32| {
        let position = outcome.points[point as usize];
        if rewriter.is_created(dart) || rewriter.map().point(dart) != position {
            let store = || rewriter.store(embedding, Value::Vector(position.into()));
            let slot = *slots[point as usize].get_or_insert_with(store);
            rewriter.set_slot(embedding, dart, slot);
        }
    };
    for (new, darts) in outcome.faces.iter().zip(&plan.faces) {
        for (edge, &[start, end]) in new.face.edges.iter().zip(&darts.edges) {
            place(start, edge.from);
            place(end, edge.to);
        }
    }
    for seam in plan.faces.iter().flat_map(|face| &face.seams) {
        let slots = &rewriter.map().values()[embedding].slots;
        let [on_face, on_hole] = seam.corners.map(|corner| slots[corner.index()]);
        for (dart, slot) in seam.darts.into_iter().zip([on_face, on_hole, on_hole, on_face]) {
            rewriter.set_slot(embedding, dart, slot);
        }
    }
}
