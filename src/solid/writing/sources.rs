//! What each new face and dart comes from, for names to go by.

use std::sync::Arc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::darts::{NewDarts, OldDarts, Plan};
use super::inputs::{Inputs, ToolFaces};
use crate::gmap::{Dart, GMap};
use crate::naming::{self, Heir, OldFace, Origin, OriginId, OriginKind, Past, Provenance, Share};
use crate::rule::Rewrite;
use crate::solid::boolean::{Boolean, NewFace, Outcome};
use crate::solid::shape::{Axes, Face, clip, signed_area};
use crate::solid::tool::{Anchor, Label};
use crate::tolerance;

pub(super) struct Sources {
    old_faces: Vec<OldFace>,
    new_faces: Vec<naming::NewFace>,
    heirs: Vec<Heir>,
    /// For each created dart, an old one.
    pub made_from: Vec<Dart>,
    first_created: usize,
    solid: Dart,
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
        let mut origins = Origins {
            inputs,
            plan,
            time: past.now(),
            count: 0,
            old: Vec::new(),
            of_tool: FxHashMap::default(),
            made: Vec::new(),
        };
        for face in &plan.old_faces {
            let shares = inherited_shares(map, past, face).unwrap_or_else(|| {
                vec![Share { origin: origins.add(OriginKind::Face(face.side)), region: None }]
            });
            origins.old.push(shares);
        }
        let old_face = |(face, shares): (&OldDarts, &Vec<Share>)| OldFace {
            is_of_tool: face.is_of_tool,
            origins: shares.iter().map(|share| share.origin.id).collect(),
            heirs: Vec::new(),
        };
        let mut sources = Self {
            old_faces: plan.old_faces.iter().zip(&origins.old).map(old_face).collect(),
            new_faces: Vec::with_capacity(outcome.faces.len()),
            heirs: Vec::new(),
            made_from: vec![inputs.dart; plan.created],
            first_created: plan.first_created,
            solid: inputs.dart,
        };
        for (number, new) in outcome.faces.iter().enumerate() {
            let (shares, old_faces) = origins.shares_of(new, &outcome.points);
            old_faces.into_iter().for_each(|old| sources.old_faces[old].heirs.push(number as u32));
            let darts = &plan.faces[number];
            sources.new_faces.push(naming::NewFace {
                dart: darts.edges[0][0],
                dart_count: darts.darts().count(),
                shares,
                is_inner: new.is_inner,
                first_edge: new.face.edges[0].ends(&outcome.points),
            });
            sources.add_darts(map, inputs, new, darts);
        }
        sources.heirs.sort_unstable();
        sources
    }

    fn add_darts(&mut self, map: &GMap, inputs: &Inputs<'_>, new: &NewFace, darts: &NewDarts) {
        let of_label = inputs.labels(new.sources[0]).first().map(|label| match label {
            Label::Continues(side) => *side,
            Label::Made { anchor, .. } => anchor.darts[0],
        });
        let of_face = inputs.side(new.sources[0]).or(of_label).unwrap_or(inputs.dart);
        darts.darts().for_each(|dart| self.note_source(dart, of_face));
        for along in new.alongs.iter().rev() {
            let Some(old) = inputs.old_darts(map, along) else { continue };
            for (end, old) in old.into_iter().enumerate() {
                let new = darts.edges[along.edge][end];
                self.heirs.push(Heir { old, new, is_at_same_vertex: along.shares[end] });
                self.note_source(new, old);
            }
        }
    }

    fn note_source(&mut self, dart: Dart, source: Dart) {
        if let Some(row) = dart.index().checked_sub(self.first_created) {
            self.made_from[row] = source;
        }
    }

    /// Counts in the darts that have been created since, for the seams of cavities.
    pub fn add_seams(&mut self, map: &GMap) {
        self.made_from.resize(map.capacity() - self.first_created, self.solid);
    }

    pub fn provenance(
        self,
        rewrite: &Rewrite,
        inputs: &Inputs<'_>,
        plan: &Plan,
        pieces: Vec<Dart>,
    ) -> Provenance {
        // The darts of the old faces were matched first, in their order.
        let matched = rewrite.matched();
        let of_old = (0..)
            .zip(&plan.old_faces)
            .flat_map(|(number, face)| face.darts.iter().map(move |_| Some(number)));
        let old_face_of: Vec<_> =
            of_old.chain(std::iter::repeat(None)).take(matched.len()).collect();
        let kept = matched.iter().enumerate().filter(|&(_, &dart)| plan.is_kept(dart));
        let rows: FxHashMap<_, _> = kept.map(|(row, &dart)| (dart, row)).collect();
        let mut new_face_of = vec![None; matched.len() + self.made_from.len()];
        for (number, face) in (0..).zip(&plan.faces) {
            for dart in face.darts() {
                let created = dart.index().checked_sub(self.first_created);
                new_face_of[created.map_or_else(|| rows[&dart], |row| matched.len() + row)] =
                    Some(number);
            }
        }
        let tool = match inputs.tool {
            ToolFaces::OfMap { usage, .. } => Some(usage.clone()),
            ToolFaces::Shaped { .. } => None,
        };
        let Self { old_faces, new_faces, heirs, made_from, solid, .. } = self;
        Provenance {
            old_faces,
            new_faces,
            old_face_of,
            new_face_of,
            made_from,
            heirs,
            solid,
            is_new_solid: inputs.is_new_solid(),
            tool,
            pieces,
        }
    }
}

/// The origins of a face that an earlier Boolean has left, if no rule has reshaped it since.
fn inherited_shares(map: &GMap, past: &Past, face: &OldDarts) -> Option<Vec<Share>> {
    let (time, number) = past.boolean_face(face.side, past.now())?;
    let left = &past.provenance(time)?.new_faces[number];
    let is_of_it = |&dart: &Dart| past.boolean_face(dart, past.now()) == Some((time, number));
    if left.dart_count != face.darts.len() || !face.darts.iter().all(is_of_it) {
        return None;
    }
    let is_unmoved =
        [left.dart, map.alpha(left.dart, 0)].map(|dart| map.point(dart)) == left.first_edge;
    let share = |share: &Share| Share {
        region: share.region.clone().filter(|_| is_unmoved),
        ..share.clone()
    };
    Some(left.shares.iter().map(share).collect())
}

/// The origins that one Boolean meets and makes.
struct Origins<'a> {
    inputs: &'a Inputs<'a>,
    plan: &'a Plan,
    time: usize,
    count: usize,
    /// For each old face.
    old: Vec<Vec<Share>>,
    of_tool: FxHashMap<(OriginId, bool), Arc<Origin>>,
    made: Vec<(Anchor, Arc<str>, Arc<Origin>)>,
}

impl Origins<'_> {
    fn add(&mut self, kind: OriginKind) -> Arc<Origin> {
        self.count += 1;
        Arc::new(Origin { id: (self.time, self.count), kind })
    }

    /// The origins that show in a new face, and the old faces that it lies in.
    fn shares_of(&mut self, new: &NewFace, points: &[DVec3]) -> (Vec<Share>, Vec<usize>) {
        let (mut found, mut old_faces) = (Vec::new(), Vec::new());
        let mut triangles = None;
        for &source in &new.sources {
            let old = self.inputs.side(source).map(|side| self.plan.old_face_of[&side]);
            let mut shares = old.map_or(Vec::new(), |old| self.old[old].clone());
            if shares.len() > 1 {
                let triangles = triangles.get_or_insert_with(|| new.face.triangles(points));
                let shows = |share: &Share| {
                    share.region.as_ref().is_none_or(|it| overlap(it, triangles, &new.face))
                };
                if shares.iter().any(shows) {
                    shares.retain(shows);
                }
            }
            if old.is_some() && self.inputs.in_tool(source).is_some() {
                shares.iter_mut().for_each(|share| {
                    share.origin = self.left_by_tool(&share.origin, new.is_inner)
                });
            }
            old_faces.extend(old);
            for label in self.inputs.labels(source) {
                old_faces.extend(self.plan.continued(label));
                shares.extend(
                    self.labelled(label, new.is_inner)
                        .into_iter()
                        .map(|origin| Share { origin, region: None }),
                );
            }
            found.extend(shares.into_iter().map(|share| (source, share)));
        }
        if self.inputs.boolean == Boolean::Imprint {
            // A piece is what the tool says that it is, and else a corner of the frame.
            found.retain(|&(source, _)| self.inputs.in_tool(source).is_some());
            if found.is_empty() {
                let corner = self.labelled(&Anchor::face(self.inputs.dart).label("frame"), false);
                found.extend(corner.into_iter().map(|origin| (0, Share { origin, region: None })));
            }
        }
        old_faces.sort_unstable();
        old_faces.dedup();
        (self.one_for_each_origin(found), old_faces)
    }

    /// Each share comes with the face of the operands that brought it.
    fn one_for_each_origin(&self, mut found: Vec<(usize, Share)>) -> Vec<Share> {
        found.sort_by_key(|(_, share)| share.origin.id);
        let alike: Vec<_> = found.chunk_by(|a, b| a.1.origin.id == b.1.origin.id).collect();
        let region_of = |(source, share): &(usize, Share)| match &share.region {
            Some(region) => region.clone(),
            None => self.inputs.triangles(*source).into(),
        };
        let joined = |same: &&[(usize, Share)]| {
            let region = (alike.len() > 1).then(|| match same {
                [only] => region_of(only),
                _ => same.iter().flat_map(|one| region_of(one).to_vec()).collect(),
            });
            Share { origin: same[0].1.origin.clone(), region }
        };
        alike.iter().map(joined).collect()
    }

    fn left_by_tool(&mut self, origin: &Arc<Origin>, is_inner: bool) -> Arc<Origin> {
        if let Some(known) = self.of_tool.get(&(origin.id, is_inner)) {
            return known.clone();
        }
        let left = self.add(OriginKind::LeftByTool { origin: origin.clone(), is_inner });
        self.of_tool.entry((origin.id, is_inner)).or_insert(left).clone()
    }

    fn labelled(&mut self, label: &Label, is_inner: bool) -> Vec<Arc<Origin>> {
        let (anchor, role) = match (label, self.plan.continued(label)) {
            (_, Some(old)) => {
                return self.old[old].iter().map(|share| share.origin.clone()).collect();
            }
            // The face that was to be continued has stayed apart.
            (Label::Continues(side), None) => (Anchor::face(*side), "continued".into()),
            (Label::Made { anchor, role }, None) if is_inner => {
                (anchor.clone(), format!("inner_{role}").into())
            }
            (Label::Made { anchor, role }, None) => (anchor.clone(), role.clone()),
        };
        if let Some((.., known)) =
            self.made.iter().find(|known| known.0 == anchor && known.1 == role)
        {
            return vec![known.clone()];
        }
        let anchor_time = match self.inputs.tool {
            ToolFaces::Shaped { time, .. } => time,
            ToolFaces::OfMap { .. } => self.time,
        };
        let (anchors, anchor_type) = (anchor.darts.clone(), anchor.orbit_type);
        let origin =
            self.add(OriginKind::Made { anchors, anchor_type, anchor_time, role: role.clone() });
        self.made.push((anchor, role, origin.clone()));
        vec![origin]
    }
}

/// Whether two sets of triangles in the plane of a face share some area.
fn overlap(first: &[[DVec3; 3]], second: &[[DVec3; 3]], face: &Face) -> bool {
    let axes = Axes::on(face.plane);
    let flat = |triangle: &[DVec3; 3]| triangle.map(|corner| axes.flatten(corner));
    let least = tolerance::coincidence(face.extent.magnitude()) * face.extent.diagonal();
    first.iter().map(flat).any(|mut own| {
        if signed_area(&own) < 0.0 {
            own.reverse();
        }
        signed_area(&own) > least
            && second.iter().any(|other| signed_area(&clip(&flat(other), &own)).abs() > least)
    })
}
