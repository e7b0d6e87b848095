//! Which faces of the first operands show in each new face, however often they have been merged
//! and cut since.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::darts::Plan;
use super::inputs::{Inputs, ToolFaces};
use crate::gmap::{Dart, GMap};
use crate::naming::{Origin, OriginId, OriginKind, Past, Share};
use crate::solid::boolean::{Boolean, NewFace};
use crate::solid::shape::{Axes, Extent, Face, clip, signed_area};
use crate::solid::tool::{Anchor, Label};
use crate::tolerance;

type Triangles = [[DVec3; 3]];

/// The origins of a face that earlier Booleans have left, if no rule has reshaped it since.
pub(super) fn inherited_shares(map: &GMap, past: &Past, darts: &[Dart]) -> Option<Vec<Share>> {
    let (mut latest, mut left) = past.new_face(*darts.first()?, past.now())?;
    for &dart in &darts[1..] {
        let (when, other) = past.new_face(dart, past.now())?;
        // A Boolean that has only added holes has not touched the older darts.
        let is_same_face = match (&left.shares[..], &other.shares[..]) {
            ([own], [other]) if when.0 != latest.0 => own.origin.id == other.origin.id,
            _ => when == latest,
        };
        if !is_same_face {
            return None;
        }
        if when > latest {
            (latest, left) = (when, other);
        }
    }
    if left.dart_count != darts.len() {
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
pub(super) struct Origins<'a> {
    inputs: &'a Inputs<'a>,
    plan: &'a Plan,
    time: usize,
    count: usize,
    /// For each old face.
    pub old: Vec<Vec<Share>>,
    of_tool: FxHashMap<(OriginId, bool), Arc<Origin>>,
    made: FxHashMap<(Anchor, Arc<str>), Arc<Origin>>,
}

impl<'a> Origins<'a> {
    pub fn new(map: &GMap, past: &Past, inputs: &'a Inputs<'a>, plan: &'a Plan) -> Self {
        let mut origins = Self {
            inputs,
            plan,
            time: past.now(),
            count: 0,
            old: Vec::new(),
            of_tool: FxHashMap::default(),
            made: FxHashMap::default(),
        };
        for face in &plan.old_faces {
            let inherited = match face.pierced_at {
                Some(dart) => past.new_face(dart, past.now()).map(|(_, left)| left.shares.clone()),
                None => inherited_shares(map, past, &face.darts),
            };
            let shares = inherited.unwrap_or_else(|| {
                vec![Share { origin: origins.add(OriginKind::Face(face.side)), region: None }]
            });
            origins.old.push(shares);
        }
        origins
    }

    fn add(&mut self, kind: OriginKind) -> Arc<Origin> {
        self.count += 1;
        Arc::new(Origin { id: (self.time, self.count), kind })
    }

    /// The origins that show in a new face, and the old faces that it lies in.
    pub fn shares_of(&mut self, new: &NewFace, points: &[DVec3]) -> (Vec<Share>, Vec<usize>) {
        let (mut found, mut old_faces) = (Vec::new(), Vec::new());
        let mut triangles = None;
        for &source in &new.sources {
            let old = self.inputs.side(source).map(|side| self.plan.old_face_of[&side]);
            let mut shares = old.map_or(Vec::new(), |old| self.old[old].clone());
            if shares.len() > 1 {
                let triangles = triangles.get_or_insert_with(|| new.face.triangles(points));
                let shows = |share: &Share| {
                    share
                        .region
                        .as_ref()
                        .is_none_or(|it| shared(it, triangles, &new.face).next().is_some())
                };
                if shares.iter().any(shows) {
                    shares.retain(shows);
                }
                // A merge may fill in what has been cut from a region, and that is not the region's.
                if new.sources.len() > 1 {
                    let left = self.brought_by(source, new, points);
                    for region in shares.iter_mut().filter_map(|share| share.region.as_mut()) {
                        trim(region, &left, &new.face);
                    }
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
        (self.one_for_each_origin(found, new, points), old_faces)
    }

    /// The triangles of a source that may show in a new face.
    fn brought_by(&self, source: usize, new: &NewFace, points: &[DVec3]) -> Vec<[DVec3; 3]> {
        let linings = new.linings.iter().filter(|(face, _)| *face == source);
        let triangles: Vec<_> = linings.flat_map(|(_, lining)| lining.triangles(points)).collect();
        if triangles.is_empty() { self.inputs.triangles(source) } else { triangles }
    }

    /// Each share comes with the face of the operands that brought it.
    fn one_for_each_origin(
        &self,
        mut found: Vec<(usize, Share)>,
        new: &NewFace,
        points: &[DVec3],
    ) -> Vec<Share> {
        found.sort_by_key(|(_, share)| share.origin.id);
        let alike: Vec<_> = found.chunk_by(|a, b| a.1.origin.id == b.1.origin.id).collect();
        let region_of = |(source, share): &(usize, Share)| match &share.region {
            Some(region) => region.clone(),
            None => self.brought_by(*source, new, points).into(),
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
        if let Some(known) = self.made.get(&(anchor.clone(), role.clone())) {
            return vec![known.clone()];
        }
        let anchor_time = match self.inputs.tool {
            ToolFaces::Shaped { time, .. } => time,
            ToolFaces::OfMap { .. } => self.time,
        };
        let (anchors, anchor_type) = (anchor.darts.clone(), anchor.orbit_type);
        let origin =
            self.add(OriginKind::Made { anchors, anchor_type, anchor_time, role: role.clone() });
        self.made.insert((anchor, role), origin.clone());
        vec![origin]
    }
}

/// The convex polygons that two sets of triangles in the plane of a face share.
fn shared<'a>(
    first: &'a Triangles,
    second: &'a Triangles,
    face: &Face,
) -> impl Iterator<Item = Vec<DVec2>> + 'a {
    let axes = Axes::on(face.plane);
    let flat = move |triangle: &[DVec3; 3]| {
        let mut corners = triangle.map(|corner| axes.flatten(corner));
        if signed_area(&corners) < 0.0 {
            corners.reverse();
        }
        corners
    };
    let slack = tolerance::coincidence(face.extent.magnitude());
    let least = slack * face.extent.diagonal();
    let overlaps = first.iter().flat_map(move |own| {
        let reach = Extent::of(*own).grown(slack);
        let near = second.iter().filter(move |other| Extent::of(**other).meets(&reach));
        near.map(move |other| {
            if signed_area(&flat(own)) > least {
                clip(&flat(other), &flat(own))
            } else {
                Vec::new()
            }
        })
    });
    overlaps.filter(move |polygon| signed_area(polygon) > least)
}

/// Leaves of a region what some triangles cover.
fn trim(region: &mut Arc<Triangles>, cover: &Triangles, face: &Face) {
    let whole: f64 = region.iter().map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
    let polygons: Vec<_> = shared(region, cover, face).collect();
    let left: f64 = polygons.iter().map(|polygon| signed_area(polygon)).sum();
    if whole - left > tolerance::least_size(face.extent.magnitude()) * face.extent.diagonal() {
        let axes = Axes::on(face.plane);
        let fan = |corners: &Vec<DVec2>| -> Vec<_> {
            corners[1..]
                .windows(2)
                .map(|pair| [corners[0], pair[0], pair[1]].map(|it| axes.lift(it)))
                .collect()
        };
        *region = polygons.iter().flat_map(fan).collect();
    }
}
