//! `handle`: an arrow that drags a parameter.

use glam::DVec3;

use crate::gmap::{Value, ValueType, Word};
use crate::rule::error::Checked;
use crate::rule::formula::{Formula, Machine, Scope};
use crate::rule::matching::Match;
use crate::rule::syntax::{HandleText, RuleText};
use crate::rule::{Bound, Parameter, Quantity};

/// An origin in the middle of a larger match is that of this many rows.
const MAX_AVERAGED: usize = 20_000;
use crate::unit::Unit;

/// An arrow in space that changes one number of a step.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Handle {
    pub parameter: String,
    pub part: Part,
    /// The number as it is now.
    pub number: f64,
    pub origin: DVec3,
    /// How far the origin moves when the number grows by 1.
    pub direction: DVec3,
    /// A dragged number is rounded to this many steps to 1, and stays within these ends.
    steps_per_unit: f64,
    ends: (f64, f64),
    is_length: bool,
}

/// Which number of a parameter a handle changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Whole,
    /// Of a vector.
    Axis(usize),
    /// Of one point of a list.
    PointAxis(Word, usize),
}

impl Handle {
    pub(super) fn of_number(
        parameter: &Parameter,
        value: Value,
        origin: DVec3,
        direction: DVec3,
    ) -> Self {
        let is_whole = parameter.is_integer || parameter.quantity == Some(Quantity::Angle);
        Self {
            parameter: parameter.name.clone(),
            part: Part::Whole,
            number: value.number().unwrap_or(f64::NAN),
            origin,
            direction,
            steps_per_unit: if is_whole { 1.0 } else { 100.0 },
            ends: parameter.range().map_or((f64::MIN, f64::MAX), |range| range.into_inner()),
            is_length: parameter.quantity == Some(Quantity::Length),
        }
    }

    fn along_axes(
        parameter: &str,
        part: impl Fn(usize) -> Part,
        vector: DVec3,
        origin: DVec3,
    ) -> [Self; 3] {
        [0, 1, 2].map(|axis| Self {
            parameter: parameter.to_owned(),
            part: part(axis),
            number: vector[axis],
            origin,
            direction: DVec3::AXES[axis],
            steps_per_unit: 100.0,
            ends: (f64::MIN, f64::MAX),
            is_length: true,
        })
    }

    pub(super) fn can_be_dragged(&self) -> bool {
        self.origin.is_finite() && self.direction.try_normalize().is_some()
    }

    /// A length is then dragged in steps that are round in this unit, and about a centimetre long.
    pub fn counting_in(&self, unit: Unit) -> Self {
        let steps =
            if self.is_length { unit.round_step(0.01).recip() } else { self.steps_per_unit };
        Self { steps_per_unit: steps, ..self.clone() }
    }

    /// The handle after it was dragged this far along its direction.
    pub fn dragged(&self, length: f64) -> Self {
        let exact = self.number + length / self.direction.length();
        let rounded = (exact * self.steps_per_unit).round() / self.steps_per_unit;
        let number = rounded.max(self.ends.0).min(self.ends.1);
        let origin = self.origin + self.direction * (number - self.number);
        Self { number, origin, ..self.clone() }
    }
}

#[derive(Debug)]
pub(crate) struct HandleDeclaration {
    pub parameter: String,
    subject: Subject,
    origin: Option<Formula>,
    /// Whether the origin is the mean over all darts of the hook, and not that at the picked one.
    pub(super) is_averaged: bool,
}

/// What is dragged, with its place among the parameters or the lists.
#[derive(Debug)]
enum Subject {
    Number { index: usize, parameter: Parameter, direction: Formula },
    Vector(usize),
    Points(usize),
}

impl HandleDeclaration {
    pub(super) fn compile(
        handle: &HandleText,
        rule: &RuleText,
        scope: &mut Scope<'_>,
    ) -> Checked<Self> {
        let name = &handle.parameter.text;
        let refuse = |why: String| Err(handle.parameter.place.error(why));
        let list = rule.point_lists.iter().position(|(list, _)| list.name == *name);
        let subject = match (rule.parameter(name), list) {
            (Some((index, parameter)), _) => match parameter.default.value_type() {
                ValueType::Vector => Subject::Vector(index),
                ValueType::Number => {
                    let (Some(_), Some(direction)) = (&handle.origin, &handle.direction) else {
                        return refuse(format!(
                            "say where this handle is and which way it goes: `handle {name} at … \
                             along …`"
                        ));
                    };
                    let direction = scope.compile(direction, ValueType::Vector)?;
                    Subject::Number { index, parameter: parameter.clone(), direction }
                }
                _ => return refuse(format!("a {} cannot be dragged", parameter.kind())),
            },
            (None, Some(index)) => Subject::Points(index),
            (None, None) => return refuse(format!("there is no parameter `{name}`")),
        };
        if handle.direction.is_some() && !matches!(subject, Subject::Number { .. }) {
            return refuse(format!("`{name}` is dragged along the three axes; remove `along`"));
        }
        let origin = match &handle.origin {
            Some(origin) => Some(scope.compile(origin, ValueType::Vector)?),
            None => None,
        };
        Ok(Self { parameter: name.clone(), subject, origin, is_averaged: false })
    }

    pub(super) fn handles<'a>(
        &self,
        machine: &mut Machine<'a>,
        found: &'a Match,
        arguments: &Bound,
    ) -> Vec<Handle> {
        let origin = self.origin.as_ref().map(|formula| {
            let rows = if self.is_averaged { found.rows.len().min(MAX_AVERAGED) } else { 1 };
            let points = (0..rows).map(|row| machine.run(formula, found.row(row)).vector());
            points.sum::<DVec3>() / rows as f64
        });
        match &self.subject {
            Subject::Number { index, parameter, direction } => {
                let direction = machine.run(direction, found.row(0)).vector();
                let value = arguments.values[*index];
                vec![Handle::of_number(parameter, value, origin.unwrap_or_default(), direction)]
            }
            Subject::Vector(index) => {
                let Value::Vector(axes) = arguments.values[*index] else { return Vec::new() };
                let vector = DVec3::from(axes);
                Handle::along_axes(&self.parameter, Part::Axis, vector, origin.unwrap_or(vector))
                    .into()
            }
            Subject::Points(index) => {
                let mut handles = Vec::new();
                for point in arguments.point_lists[*index].as_slice() {
                    let part = |axis| Part::PointAxis(point.key, axis);
                    let place = origin.unwrap_or_default() + point.position;
                    handles.extend(Handle::along_axes(
                        &self.parameter,
                        part,
                        point.position,
                        place,
                    ));
                }
                handles
            }
        }
    }
}
