//! A model as its readers think of it: named objects, each with dates, a certainty and a source.
//! Drawings, quantities and the nodes of glTF all start from here, and so agree with one another.
//!
//! An *object* is a connected part of the map, and a *body* is one of its volumes.

mod body;
mod dimensions;
mod gauge;
mod growth;
mod inventory;
mod key;
mod meshes;
mod provenance;

use glam::DVec3;

pub(crate) use self::body::{Body, Triangle};
pub(crate) use self::dimensions::{ANGLE, DISTANCE, Dimension};
pub(crate) use self::gauge::{Direction, Gauge, GaugeLines};
pub(crate) use self::inventory::{Inventory, Object, number_namesakes};
pub(crate) use self::key::ObjectKey;
pub(crate) use self::meshes::Meshes;
pub(crate) use self::provenance::{Phase, Provenance, certainty_word};
use crate::gmap::{Dart, GMap};
use crate::history::{Evaluation, Specification, Year};
use crate::solid::Extent;
use crate::unit::Unit;
use crate::wording::count;

/// Nothing is drawn or measured beyond this.
pub(crate) const LARGEST_COORDINATE: f64 = 1e12;

/// A body, and what is known of it.
#[derive(Debug)]
pub(crate) struct Part {
    pub body: Body,
    pub object: usize,
    pub provenance: Provenance,
}

#[derive(Debug)]
pub(crate) struct Objects {
    /// In the order in which they were made.
    pub objects: Vec<Object>,
    /// Where parts overlap, the matter belongs to the first: that of the earlier phase, or else the
    /// one that was made first.
    pub parts: Vec<Part>,
    /// Those of all the steps, in order, whether or not they hold at the date that is shown.
    pub phases: Vec<Phase>,
    pub dimensions: Vec<Dimension>,
    pub unit: Unit,
    /// What to add to a point to get survey coordinates.
    pub site_offset: DVec3,
    /// Of parts that count to one phase although they were enlarged in another.
    pub warnings: Vec<String>,
}

impl Objects {
    /// `map` is that of the evaluation.
    pub fn read(evaluation: &Evaluation, map: &GMap) -> Self {
        Self::read_at(evaluation, map, evaluation.past().now())
    }

    /// `map` is that of the evaluation at a time.
    pub fn read_at(evaluation: &Evaluation, map: &GMap, time: usize) -> Self {
        let inventory = Inventory::read(evaluation, map);
        let part = |(darts, provenance): &(Vec<Dart>, Provenance)| Part {
            body: Body::read(map, darts),
            object: inventory.object_of(darts[0]),
            provenance: provenance.clone(),
        };
        let mut parts: Vec<_> = inventory.volumes.iter().map(part).collect();
        parts.sort_by_key(|part| part.provenance.phase());

        let steps = evaluation.steps().iter().filter(|step| !step.deleted);
        let steps = steps.filter(|step| !Dimension::is_step_of_one(evaluation, step));
        let mut phases: Vec<_> = steps.map(|step| Phase::of(step.period)).collect();
        phases.sort_unstable();
        phases.dedup();
        let Inventory { objects, warnings, .. } = inventory;
        let (unit, site_offset) = (evaluation.unit(), evaluation.site().offset());
        let dimensions = Dimension::all(evaluation, map, time);
        Self { objects, parts, phases, dimensions, unit, site_offset, warnings }
    }

    pub fn extent(&self) -> Extent {
        self.parts.iter().map(|part| part.body.extent).fold(Extent::EMPTY, Extent::union)
    }
}

/// A year in each state that a history goes through: the first in which it holds or, for the state
/// before all dates, the last.
pub(crate) fn phase_dates(specification: &Specification) -> Vec<Year> {
    let dates = specification.dates();
    dates.first().map(|first| first.previous()).into_iter().chain(dates).collect()
}

/// A warning, if the model is not all that its history describes.
pub(crate) fn broken_steps(evaluation: &Evaluation) -> Option<String> {
    let broken = evaluation.reports().iter().filter(|report| report.status().is_broken()).count();
    (broken > 0).then(|| format!("{} lost or failed, and left out", count(broken, "step")))
}
