//! What each new face and dart comes from, for names to go by.

use glam::DVec3;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::darts::{NewDarts, OldDarts, Plan};
use super::inputs::{Inputs, ToolFaces};
use super::origins::Origins;
use crate::gmap::{Dart, GMap, Links};
use crate::naming::{self, Heir, OldFace, Past, Provenance, Share};
use crate::parallel;
use crate::rule::Rewrite;
use crate::solid::boolean::{NewFace, Outcome, WORK_PER_FACE};
use crate::tolerance;

pub(super) struct Sources {
    faces: FaceSources,
    darts: DartSources,
    solid: Dart,
}

struct FaceSources {
    old_faces: Vec<OldFace>,
    new_faces: Vec<naming::NewFace>,
}

struct DartSources {
    heirs: Vec<Heir>,
    on_new_stretches: Vec<Dart>,
    made_from: Vec<Dart>,
    first_created: usize,
}

impl Sources {
    /// The map must be as it was before the Boolean.
    pub fn new(
        map: &GMap,
        past: &Past,
        inputs: &Inputs<'_>,
        outcome: &Outcome,
        plan: &Plan,
    ) -> Self {
        let (faces, darts) = parallel::join(
            WORK_PER_FACE * outcome.faces.len(),
            || FaceSources::new(map, past, inputs, outcome, plan),
            || DartSources::new(map, inputs, outcome, plan),
        );
        Self { faces, darts, solid: inputs.dart }
    }

    /// For each created dart, an old one.
    pub fn made_from(&self) -> &[Dart] {
        &self.darts.made_from
    }

    /// Counts in the darts that have been created since, for the seams of cavities.
    pub fn add_seams(&mut self, map: &GMap) {
        self.darts.made_from.resize(map.capacity() - self.darts.first_created, self.solid);
    }

    pub fn provenance(
        self,
        rewrite: &Rewrite,
        inputs: &Inputs<'_>,
        plan: &Plan,
        pieces: Vec<Dart>,
    ) -> Provenance {
        let Self { faces: FaceSources { old_faces, new_faces }, darts, solid } = self;
        let DartSources { heirs, on_new_stretches, made_from, first_created } = darts;
        // The darts of the old faces were matched first, in their order.
        let matched = rewrite.matched();
        let of_old = (0..)
            .zip(&plan.old_faces)
            .flat_map(|(number, face)| face.darts.iter().map(move |_| Some(number)));
        let old_face_of: Vec<_> =
            of_old.chain(std::iter::repeat(None)).take(matched.len()).collect();
        let kept = matched.iter().enumerate().filter(|&(_, &dart)| plan.is_kept(dart));
        let rows: FxHashMap<_, _> = kept.map(|(row, &dart)| (dart, row)).collect();
        let mut new_face_of = vec![None; matched.len() + made_from.len()];
        for (number, face) in (0..).zip(&plan.faces) {
            for dart in face.darts() {
                let created = dart.index().checked_sub(first_created);
                new_face_of[created.map_or_else(|| rows[&dart], |row| matched.len() + row)] =
                    Some(number);
            }
        }
        let tool = match inputs.tool {
            ToolFaces::OfMap { usage, .. } => Some(usage.clone()),
            ToolFaces::Shaped { .. } => None,
        };
        Provenance {
            old_faces,
            new_faces,
            old_face_of,
            new_face_of,
            made_from,
            heirs,
            on_new_stretches,
            solid,
            is_new_solid: inputs.is_new_solid(),
            tool,
            pieces,
        }
    }
}

impl FaceSources {
    fn new(map: &GMap, past: &Past, inputs: &Inputs<'_>, outcome: &Outcome, plan: &Plan) -> Self {
        let mut origins = Origins::new(map, past, inputs, plan);
        let old_face = |(face, shares): (&OldDarts, &Vec<Share>)| OldFace {
            is_of_tool: face.is_of_tool,
            origins: shares.iter().map(|share| share.origin.id).collect(),
            plane: face.plane,
            heirs: Vec::new(),
        };
        let mut old_faces: Vec<_> = plan.old_faces.iter().zip(&origins.old).map(old_face).collect();
        let mut new_faces = Vec::with_capacity(outcome.faces.len());
        for (number, (new, darts)) in (0..).zip(outcome.faces.iter().zip(&plan.faces)) {
            let (shares, lies_in) = origins.shares_of(new, &outcome.points);
            lies_in.into_iter().for_each(|old| old_faces[old].heirs.push(number));
            new_faces.push(naming::NewFace {
                dart: darts.edges[0][0],
                dart_count: darts.staying + darts.darts().count(),
                shares,
                is_inner: new.is_inner,
                first_edge: new.face.edges[0].ends(&outcome.points),
            });
        }
        Self { old_faces, new_faces }
    }
}

impl DartSources {
    fn new(map: &GMap, inputs: &Inputs<'_>, outcome: &Outcome, plan: &Plan) -> Self {
        let mut sources = Self {
            heirs: Vec::with_capacity(outcome.faces.iter().map(|new| 2 * new.alongs.len()).sum()),
            on_new_stretches: Vec::new(),
            made_from: vec![inputs.dart; plan.created],
            first_created: plan.first_created,
        };
        let lasting = LastingEdges::of(map, inputs, outcome);
        for (new, darts) in outcome.faces.iter().zip(&plan.faces) {
            sources.add_darts(map, inputs, new, darts, &lasting, &outcome.points);
        }
        sources.heirs.sort_unstable();
        sources.on_new_stretches.sort_unstable();
        sources
    }

    fn add_darts(
        &mut self,
        map: &GMap,
        inputs: &Inputs<'_>,
        new: &NewFace,
        darts: &NewDarts,
        lasting: &LastingEdges,
        points: &[DVec3],
    ) {
        let of_label = inputs.labels(new.sources[0]).first().map(|label| label.darts()[0]);
        let of_face = inputs.side(new.sources[0]).or(of_label).unwrap_or(inputs.dart);
        darts.darts().for_each(|dart| self.note_source(dart, of_face));
        let mut stretches = vec![Vec::new(); if new.is_cut { darts.edges.len() } else { 0 }];
        for along in new.alongs.iter().rev() {
            let Some(old) = inputs.old_darts(map, along) else { continue };
            // An edge that a tool has moved is the same, whatever it now borders on.
            let is_moved =
                inputs.in_tool(along.source).is_some() && inputs.has_darts_of_solid(along.source);
            let is_of_same_edge =
                is_moved || lasting.has(map, new.face.edges[along.edge].id, old[0]);
            if let Some(stretches) = stretches.get_mut(along.edge).filter(|_| is_of_same_edge) {
                let moved_ends = new.face.edges[along.edge].ends(points);
                stretches.push(if is_moved { moved_ends } else { old.map(|end| map.point(end)) });
            }
            for (end, old) in old.into_iter().enumerate() {
                let new = darts.edges[along.edge][end];
                self.heirs.push(Heir {
                    old,
                    new,
                    is_at_same_vertex: along.shares[end],
                    is_of_same_edge,
                });
                self.note_source(new, old);
            }
        }
        for (edge, stretches) in stretches.iter().enumerate() {
            if !is_covered(new.face.edges[edge].ends(points), stretches) {
                self.on_new_stretches.extend(darts.edges[edge]);
            }
        }
    }

    fn note_source(&mut self, dart: Dart, source: Dart) {
        if let Some(row) = dart.index().checked_sub(self.first_created) {
            self.made_from[row] = source;
        }
    }
}

/// The new edges that run along an old one with both its faces.
struct LastingEdges {
    /// For each new edge by its id, how many of the faces that were cut have it.
    faces: FxHashMap<u32, usize>,
    /// The old darts at its start or its end.
    old_darts: FxHashSet<(u32, Dart)>,
}

impl LastingEdges {
    fn of(map: &GMap, inputs: &Inputs<'_>, outcome: &Outcome) -> Self {
        let cut = outcome.faces.iter().filter(|new| new.is_cut);
        let edges = cut.clone().map(|new| new.face.edges.len()).sum();
        let mut faces = FxHashMap::with_capacity_and_hasher(edges, FxBuildHasher);
        let mut old_darts = FxHashSet::with_capacity_and_hasher(edges, FxBuildHasher);
        for NewFace { face, alongs, .. } in cut {
            face.edges.iter().for_each(|edge| *faces.entry(edge.id).or_default() += 1);
            for along in alongs {
                let darts = inputs.old_darts(map, along).into_iter().flatten();
                old_darts.extend(darts.map(|dart| (face.edges[along.edge].id, dart)));
            }
        }
        Self { faces, old_darts }
    }

    /// An edge with a face that was not cut has that one still.
    fn has(&self, map: &GMap, edge: u32, old: Dart) -> bool {
        self.faces.get(&edge) != Some(&2) || self.old_darts.contains(&(edge, map.across_edge(old)))
    }
}

/// Whether some segments on the line of an edge, and in its direction, leave no gap along it.
fn is_covered([from, to]: [DVec3; 2], stretches: &[[DVec3; 2]]) -> bool {
    let (direction, slack) =
        ((to - from).normalize(), tolerance::least_size(from.abs().max_element()));
    let mut spans: Vec<_> =
        stretches.iter().map(|ends| ends.map(|end| (end - from).dot(direction))).collect();
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let extend = |reached: f64, &[start, end]: &[f64; 2]| {
        if start <= reached + slack { reached.max(end) } else { reached }
    };
    spans.iter().fold(0.0, extend) >= from.distance(to) - slack
}
