//! The quantities of a model: in all, and by object, phase and certainty.

use std::collections::BTreeMap;

use super::rooms::{self, Room};
use super::union::{self, Defect, Share};
use crate::cancel::Cancel;
use crate::gmap::GMap;
use crate::history::Certainty;
use crate::objects::{Dimension, LARGEST_COORDINATE, Object, Objects, Phase};
use crate::unit::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum MeasureError {
    #[error("the coordinates are too large to measure")]
    TooFar,
    #[error("the measuring was cancelled")]
    Cancelled,
}

/// The sum over some bodies.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Amount {
    /// Of those that have one. Nothing if none has.
    pub volume: Option<f64>,
    pub area: f64,
    /// Why one of them has no volume.
    pub defect: Option<Defect>,
}

impl Amount {
    pub(super) fn add(&mut self, share: Share) {
        match share.volume {
            Ok(volume) => *self.volume.get_or_insert(0.0) += volume,
            Err(defect) => self.defect = self.defect.or(Some(defect)),
        }
        self.area += share.area;
    }
}

impl Share {
    fn counted_in(self, unit: Unit) -> Self {
        let volume = self.volume.map(|volume| volume / unit.metres().powi(3));
        Self { volume, area: self.area / unit.metres().powi(2) }
    }
}

/// All counted in `unit`. Each list adds up to the total.
#[derive(Debug)]
pub(crate) struct Quantities {
    pub unit: Unit,
    pub total: Amount,
    pub objects: Vec<(Object, Amount)>,
    pub phases: Vec<(Phase, Amount)>,
    pub certainties: Vec<(Option<Certainty>, Amount)>,
    pub rooms: Vec<Room>,
    /// Each with its value, unless it is lost. That of an angle is in degrees.
    pub dimensions: Vec<(Dimension, Option<f64>)>,
    pub warnings: Vec<String>,
}

impl Quantities {
    /// `map` is the one that the objects were read from.
    pub fn of(model: &Objects, map: &GMap, cancel: &Cancel) -> Result<Self, MeasureError> {
        if !model.parts.is_empty() && model.extent().magnitude() > LARGEST_COORDINATE {
            return Err(MeasureError::TooFar);
        }
        let bodies: Vec<_> = model.parts.iter().map(|part| &part.body).collect();
        let mut total = Amount { volume: bodies.is_empty().then_some(0.0), ..Amount::default() };
        let mut objects: Vec<_> =
            model.objects.iter().map(|object| (object.clone(), Amount::default())).collect();
        let mut phases = BTreeMap::<_, Amount>::new();
        let mut certainties = BTreeMap::<_, Amount>::new();
        for (part, share) in model.parts.iter().zip(union::shares(&bodies, map, cancel)) {
            let share = share.counted_in(model.unit);
            total.add(share);
            objects[part.object].1.add(share);
            phases.entry(part.provenance.phase()).or_default().add(share);
            certainties.entry(part.provenance.certainty).or_default().add(share);
        }
        let mut certainties = Vec::from_iter(certainties);
        certainties.sort_by_key(|(certainty, _)| certainty.is_none());

        let mut warnings = model.warnings.clone();
        for (Object { name, .. }, amount) in &objects {
            let Some(defect) = amount.defect else { continue };
            let subject =
                if amount.volume.is_some() { format!("a part of {name}") } else { name.clone() };
            warnings
                .push(format!("{subject} {defect}, so it has no volume, and all its area counts"));
        }
        let mut rooms = rooms::of(model, cancel);
        for room in &mut rooms {
            room.level = model.unit.count(room.level);
            room.area /= model.unit.metres().powi(2);
        }
        if cancel.is_asked() {
            return Err(MeasureError::Cancelled);
        }
        warnings.extend(model.dimensions.iter().filter_map(Dimension::warning));
        let counted = |dimension: &Dimension| {
            let value = dimension.gauge.as_ref().ok().map(|gauge| gauge.value());
            (
                dimension.clone(),
                value.map(|it| if dimension.is_angle { it } else { model.unit.count(it) }),
            )
        };
        let dimensions = model.dimensions.iter().map(counted).collect();
        let phases = Vec::from_iter(phases);
        Ok(Self {
            unit: model.unit,
            total,
            objects,
            phases,
            certainties,
            rooms,
            dimensions,
            warnings,
        })
    }
}
