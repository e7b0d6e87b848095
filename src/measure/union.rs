//! What each of some bodies adds to those before it.
//!
//! The bodies are united one by one. A body's volume is how much the union grows by it, and its area
//! is what is left of its faces on the surface of the whole.

use std::fmt;

use rayon::prelude::*;

use crate::cancel::Cancel;
use crate::gmap::GMap;
use crate::objects::Body;
use crate::solid::{Boolean, ExtentTree, Polyhedron, Ray, Reading, Task, find_crossing};
use crate::tolerance;

/// Why a body has no volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Defect {
    Open,
    SelfCrossing,
    UndecidedOverlap,
}

impl fmt::Display for Defect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Open => "is open",
            Self::SelfCrossing => "passes through itself",
            Self::UndecidedOverlap => "grazes another object too closely to tell their overlap",
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    pub volume: Result<f64, Defect>,
    /// All of its faces, if the body has no volume.
    pub area: f64,
}

/// One for each body. They mean nothing if the work is cancelled.
pub(super) fn shares(bodies: &[&Body], map: &GMap, cancel: &Cancel) -> Vec<Share> {
    let shapes: Vec<_> = bodies.par_iter().map(|body| solid(body, map)).collect();
    let alone = |(body, shape): (&&Body, &Result<Polyhedron, Defect>)| Share {
        volume: shape.as_ref().map(Polyhedron::volume).map_err(|&defect| defect),
        area: body.area(),
    };
    let mut shares: Vec<_> = bodies.iter().zip(&shapes).map(alone).collect();
    let solids = shapes.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_ref().ok()?)));
    for cluster in clusters(&solids.collect::<Vec<_>>()) {
        let (first, shape) = cluster[0];
        let mut union = Union { shape: shape.clone(), owners: vec![first; shape.faces.len()] };
        shares[first].area = 0.0;
        for &(body, shape) in cluster[1..].iter().take_while(|_| !cancel.is_asked()) {
            match union.add(shape, body) {
                Ok(growth) => shares[body] = Share { volume: Ok(growth), area: 0.0 },
                Err(defect) => shares[body].volume = Err(defect),
            }
        }
        for (face, &owner) in union.shape.faces.iter().zip(&union.owners) {
            shares[owner].area += face.area;
        }
    }
    shares
}

fn solid(body: &Body, map: &GMap) -> Result<Polyhedron, Defect> {
    if !body.is_closed {
        return Err(Defect::Open);
    }
    let shape = Reading::of(map, body.faces.iter().copied()).shape;
    match find_crossing(&Vec::from_iter(&shape.faces), &shape.points, shape.faces.len()) {
        Some(_) => Err(Defect::SelfCrossing),
        None => Ok(shape),
    }
}

/// A solid, and the number of its body.
type Numbered<'a> = (usize, &'a Polyhedron);

/// Groups that cannot touch one another, each in its order.
fn clusters<'a>(solids: &[Numbered<'a>]) -> Vec<Vec<Numbered<'a>>> {
    let extents: Vec<_> = solids.iter().map(|(_, shape)| shape.extent()).collect();
    let tree = ExtentTree::new(extents.iter().copied());
    let (mut clusters, mut is_taken, mut near) =
        (Vec::new(), vec![false; solids.len()], Vec::new());
    for first in 0..solids.len() {
        let (mut members, mut waiting) = (Vec::new(), vec![first]);
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut is_taken[next], true) {
                members.push(solids[next]);
                let reach = tolerance::coincidence(extents[next].magnitude());
                tree.meeting(extents[next].grown(reach), &mut near);
                waiting.extend(&near);
            }
        }
        members.sort_by_key(|&(body, _)| body);
        clusters.extend(Some(members).filter(|members| !members.is_empty()));
    }
    clusters
}

struct Union {
    shape: Polyhedron,
    /// For each face, the body that it is of.
    owners: Vec<usize>,
}

impl Union {
    /// Returns how much the volume has grown.
    fn add(&mut self, tool: &Polyhedron, body: usize) -> Result<f64, Defect> {
        let solid = &self.shape;
        let solid_parity = &|ray: Ray| ray.parity(&solid.faces, &solid.points);
        let task =
            Task { boolean: Boolean::Union, solid, tool, solid_parity, may_merge: &|_, _| false };
        let outcome = task.run().map_err(|_| Defect::UndecidedOverlap)?;
        let before = solid.volume();

        let (mut faces, mut owners) = (Vec::new(), Vec::new());
        for new in outcome.faces {
            owners.push(self.owners.get(new.sources[0]).copied().unwrap_or(body));
            faces.push(new.face);
        }
        for (index, face) in std::mem::take(&mut self.shape.faces).into_iter().enumerate() {
            if !outcome.is_replaced[index] {
                owners.push(self.owners[index]);
                faces.push(face);
            }
        }
        *self = Self { shape: Polyhedron { points: outcome.points, faces }.compacted(), owners };
        Ok((self.shape.volume() - before).max(0.0))
    }
}
