//! The parameters of a step that can be dragged in the viewport.

use glam::DVec3;

use super::Stage;
use crate::gmap::Value;
use crate::naming::StepId;

/// The names of the parameters that tell where a new object stands.
const PLACES: [&str; 4] = ["center", "start", "origin", "at"];
/// A handle sits in the middle of at most this many darts.
const MAX_AVERAGED: usize = 20_000;

/// Something to drag in the viewport, which changes a parameter by as much as it is moved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Handle {
    pub parameter: String,
    /// Its value now.
    pub value: Value,
    /// For a vector, the axis that is changed.
    pub axis: Option<usize>,
    pub place: DVec3,
    pub direction: DVec3,
}

impl Handle {
    /// The value after a drag along the direction.
    pub fn moved(&self, length: f64) -> Value {
        let round = |number: f64| (number * 100.0).round() / 100.0;
        match (self.value, self.axis) {
            (Value::Vector(mut axes), Some(axis)) => {
                axes[axis] = round(axes[axis] + length);
                Value::Vector(axes)
            }
            (Value::Number(number), _) => Value::Number(round(number + length)),
            (other, _) => other,
        }
    }
}

impl Stage {
    /// A `distance` is dragged along the normal that the step used. An `offset`, or the place of a
    /// new object, is dragged along the axes.
    pub fn handles(&self, id: StepId) -> Vec<Handle> {
        let Some(position) = self.position(id) else { return Vec::new() };
        let step = &self.evaluation.steps()[position];
        let value = |name: &str| {
            step.arguments().get(name).copied().filter(|_| !step.formulas.contains_key(name))
        };
        let along_axes = |name: &str, place: Option<DVec3>| {
            let value @ Value::Vector(axes) = value(name)? else { return None };
            let (parameter, place) = (name.to_owned(), place.unwrap_or(axes.into()));
            let handle = |(axis, direction)| Handle {
                parameter: parameter.clone(),
                value,
                axis: Some(axis),
                place,
                direction,
            };
            Some(DVec3::AXES.into_iter().enumerate().map(handle).collect())
        };
        let handles = match (self.moved_by(position), value("distance")) {
            _ if step.hooks.is_empty() && !step.is_deleted() => {
                PLACES.into_iter().find_map(|name| along_axes(name, None))
            }
            (Some((place, Some(direction))), Some(value @ Value::Number(_))) => {
                Some(vec![Handle {
                    parameter: "distance".into(),
                    value,
                    axis: None,
                    place,
                    direction,
                }])
            }
            (moved, _) => moved.and_then(|(place, _)| along_axes("offset", Some(place))),
        };
        handles.unwrap_or_default()
    }

    /// The middle of what a rule's first application has placed, and the normal that it used.
    fn moved_by(&self, position: usize) -> Option<(DVec3, Option<DVec3>)> {
        let (map, past) = (self.map(), self.evaluation.past());
        let time = past.span(position).next().filter(|&time| time < self.time)?;
        let done = Some(&past.applications()[time]).filter(|done| done.call.is_none())?;
        let node = done.board.rule().moved_node(map)?;
        let darts =
            (0..done.rewrite.rows().min(MAX_AVERAGED)).map(|row| done.rewrite.dart(row, node));
        let points: Vec<_> = darts.filter(|&it| map.contains(it)).map(|it| map.point(it)).collect();
        let middle = points.iter().sum::<DVec3>() / points.len() as f64;
        (!points.is_empty()).then_some((middle, done.rewrite.direction))
    }
}
