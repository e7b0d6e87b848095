//! Parameters that are lists of points. Each point has a key, which stays with it when others are
//! added or removed, so that a script can name what it builds on each.
//!
//! A [`Value`](crate::gmap::Value) is `Copy` and cannot hold a list, so these travel beside the
//! other parameters.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::DVec3;

use super::fingerprint;
use crate::gmap::Word;

/// No list is longer than this.
pub(super) const MAX_POINTS: usize = 10_000;

/// Lists by the name of their parameter. One that is left out takes its default.
pub(crate) type PointLists = BTreeMap<String, Points>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct KeyedPoint {
    pub key: Word,
    pub position: DVec3,
}

/// Finite points in order, no two with one key.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Points(Arc<[KeyedPoint]>);

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub(crate) enum PointsError {
    #[error("two points have the key `{0}`")]
    RepeatedKey(Word),
    #[error("the point `{0}` must be finite")]
    NotFinite(Word),
}

impl Points {
    pub fn new(points: Vec<KeyedPoint>) -> Result<Self, PointsError> {
        let mut keys = BTreeSet::new();
        for point in &points {
            if !keys.insert(point.key) {
                return Err(PointsError::RepeatedKey(point.key));
            }
            if !point.position.is_finite() {
                return Err(PointsError::NotFinite(point.key));
            }
        }
        Ok(Self(points.into()))
    }

    pub fn as_slice(&self) -> &[KeyedPoint] {
        &self.0
    }

    pub fn position(&self, key: Word) -> Option<DVec3> {
        self.0.iter().find(|point| point.key == key).map(|point| point.position)
    }

    /// With one point somewhere else, if that is a finite place.
    pub fn with_moved(&self, key: Word, position: DVec3) -> Self {
        let mut points = self.0.to_vec();
        if position.is_finite()
            && let Some(point) = points.iter_mut().find(|point| point.key == key)
        {
            point.position = position;
        }
        Self(points.into())
    }

    /// At a share of the way to other points, if those have the same keys in the same order.
    pub fn towards(&self, other: &Self, share: f64) -> Option<Self> {
        let between = |(from, to): (&KeyedPoint, &KeyedPoint)| {
            let position = from.position + (to.position - from.position) * share;
            (from.key == to.key).then_some(KeyedPoint { key: from.key, position })
        };
        if self.0.len() != other.0.len() {
            return None;
        }
        Self::new(self.0.iter().zip(other.as_slice()).map(between).collect::<Option<_>>()?).ok()
    }

    pub fn without(&self, key: Word) -> Self {
        Self(self.0.iter().filter(|point| point.key != key).copied().collect())
    }

    /// With a new point after the one at `index`, halfway to the next. The first follows the last.
    pub fn with_point_after(&self, index: usize) -> Self {
        let mut points = self.0.to_vec();
        let Some(&before) = points.get(index) else {
            points.push(KeyedPoint { key: self.new_key(""), position: DVec3::ZERO });
            return Self(points.into());
        };
        let after = points[(index + 1) % points.len()];
        let position = match points.len() {
            1 => before.position + DVec3::X,
            _ => before.position / 2.0 + after.position / 2.0,
        };
        let key = self.new_key(&format!("{} {}", before.key, after.key));
        points.insert(index + 1, KeyedPoint { key, position });
        Self(points.into())
    }

    /// A key is made from those of its neighbours. A counted one would be given out again after a
    /// removal, and the steps that named the old point would silently land on the new one.
    fn new_key(&self, neighbors: &str) -> Word {
        let mut digest = fingerprint(neighbors);
        loop {
            let key = Word::new(&format!("p{}", &digest[..4])).expect("a letter and four digits");
            if self.position(key).is_none() {
                return key;
            }
            digest = fingerprint(&digest);
        }
    }
}

/// The declaration of a list.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PointsParameter {
    pub name: String,
    pub help: String,
    pub default: Points,
    /// How many points it may have.
    pub counts: RangeInclusive<usize>,
}

impl PointsParameter {
    pub(super) fn check(&self, points: &Points) -> Result<(), String> {
        let count = points.as_slice().len();
        if self.counts.contains(&count) {
            return Ok(());
        }
        let (least, most) = (self.counts.start(), self.counts.end());
        Err(format!("`{}` must have from {least} to {most} points, not {count}", self.name))
    }
}
