//! Edits of a plain history, which the document makes for good and its previews on a copy.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::document::error::AimError;
use crate::gmap::{Dart, Value};
use crate::history::{Evaluation, Specification, Step};
use crate::naming::{PersistentName, StepId};
use crate::rule::{Arguments, Handle, Operation, Part};

/// A step that is ready to go into a history.
pub(crate) struct NewStep<'a> {
    operation: &'a Operation,
    position: usize,
    arguments: Arguments,
    /// For the parameters that are to follow variables.
    pub formulas: BTreeMap<String, String>,
    names: Vec<Vec<PersistentName>>,
}

impl<'a> NewStep<'a> {
    /// A step after `position` others, with nothing picked.
    pub fn new(operation: &'a Operation, position: usize, arguments: Arguments) -> Self {
        Self { operation, position, arguments, formulas: BTreeMap::new(), names: Vec::new() }
    }

    /// Names the darts of each hook, as they are at the step's place.
    pub fn aim_at(&mut self, darts: &[Vec<Dart>], evaluation: &Evaluation) -> Result<(), AimError> {
        for (darts, &hook) in darts.iter().zip(self.operation.hooks()) {
            let names = darts.iter().map(|&dart| evaluation.name(self.position, dart, hook));
            self.names.push(names.collect::<Option<_>>().ok_or(AimError::NotThere)?);
        }
        evaluation.complete_arguments(self.position, self.operation, darts, &mut self.arguments);
        Ok(())
    }

    pub fn insert_into(self, steps: &mut Specification) -> StepId {
        let id = steps.insert(self.position, self.operation, self.names);
        if let Some(step) = steps.step_mut(id) {
            step.arguments = self.arguments;
            for (parameter, formula) in &self.formulas {
                step.set_formula(parameter, formula);
            }
        }
        id
    }
}

/// A step that a tool makes from where the pointer is, whatever is selected.
#[derive(Clone, Debug)]
pub(crate) struct Addition {
    pub operation: Arc<Operation>,
    /// For an operation that has a hook.
    pub face: Option<Dart>,
    pub arguments: Arguments,
    pub formulas: BTreeMap<String, String>,
}

impl Addition {
    pub(in crate::document) fn step(
        &self,
        position: usize,
        evaluation: &Evaluation,
    ) -> Result<NewStep<'_>, AimError> {
        let mut step = NewStep::new(&self.operation, position, self.arguments.clone());
        step.formulas = self.formulas.clone();
        if let Some(face) = self.face {
            step.aim_at(&[vec![face]], evaluation)?;
        }
        Ok(step)
    }
}

impl PartialEq for Addition {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.operation, &other.operation)
            && self.face == other.face
            && self.arguments == other.arguments
            && self.formulas == other.formulas
    }
}

/// Sets the one number that a handle stands for. The rest of its parameter stays.
pub(crate) fn follow_handle(step: &mut Step, operation: &Operation, handle: &Handle) {
    let name = &handle.parameter;
    match handle.part {
        Part::Whole => step.set_argument(name, Value::Number(handle.number)),
        Part::Axis(axis) => {
            let defaults = operation.defaults();
            if let Some(&Value::Vector(mut axes)) = step.arguments.get(name).or(defaults.get(name))
            {
                axes[axis] = handle.number;
                step.set_argument(name, Value::Vector(axes));
            }
        }
        Part::PointAxis(key, axis) => {
            let defaults = operation.default_point_lists();
            if let Some(points) = step.point_lists.get(name).or(defaults.get(name))
                && let Some(mut position) = points.position(key)
            {
                position[axis] = handle.number;
                step.set_points(name, points.with_moved(key, position));
            }
        }
    }
}

pub(crate) fn are_deleted(steps: &Specification, ids: &[StepId]) -> bool {
    ids.iter().filter_map(|&id| steps.step(id)).all(Step::is_deleted)
}

/// Deletes the steps, or restores them if they are all deleted.
pub(crate) fn toggle_deleted(steps: &mut Specification, ids: &[StepId]) {
    let deleted = !are_deleted(steps, ids);
    for &id in ids {
        if let Some(step) = steps.step_mut(id) {
            step.set_deleted(deleted);
        }
    }
}
