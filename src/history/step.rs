//! One entry of a history.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Evidence, Period};
use crate::gmap::Value;
use crate::mesh::Model;
use crate::naming::{PersistentName, StepId};
use crate::rule::Arguments;

/// What stands for the rule in a step that imports a model. No rule can have this name.
pub(crate) const IMPORT: &str = "(import)";

/// What a step keeps of one pick.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reference {
    Name(PersistentName),
    /// A dart number from a Jerboa file that could not be named. It never matches.
    Number(u32),
}

impl Reference {
    pub fn name(&self) -> Option<&PersistentName> {
        match self {
            Self::Name(name) => Some(name),
            Self::Number(_) => None,
        }
    }
}

/// For each hook, one reference for each cell that was picked.
pub(crate) type Picks = Arc<Vec<Vec<Reference>>>;

/// What keeps a step from being tried in one scenario. It is never saved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Hindrance {
    OutOfPeriod,
    Formula(String),
}

/// An operation, the values of its parameters, and the names of what it is applied to.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub(crate) id: StepId,
    pub(crate) rule: String,
    pub(crate) label: Option<String>,
    pub(crate) deleted: bool,
    pub(crate) arguments: Arguments,
    /// Formulas that take the place of arguments.
    pub(crate) formulas: BTreeMap<String, String>,
    pub(crate) hooks: Picks,
    pub(crate) model: Option<Arc<Model>>,
    pub(crate) period: Period,
    pub(crate) evidence: Evidence,
    pub(crate) hindrance: Option<Hindrance>,
}

impl Step {
    pub(crate) fn new(id: StepId, rule: &str) -> Self {
        let (label, arguments, formulas, hooks, model, period, evidence, hindrance) =
            Default::default();
        let (rule, deleted) = (rule.to_owned(), false);
        Self {
            id,
            rule,
            label,
            deleted,
            arguments,
            formulas,
            hooks,
            model,
            period,
            evidence,
            hindrance,
        }
    }

    /// The number that names refer to.
    pub fn id(&self) -> StepId {
        self.id
    }

    /// The name of the rule or script.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// What the user has called this step.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Renames the step. Blank text brings back the operation's own label.
    pub fn set_label(&mut self, label: &str) {
        self.label = Some(label.trim().to_owned()).filter(|label| !label.is_empty());
    }

    /// A deleted step keeps its place, so that it can be restored.
    pub fn is_deleted(&self) -> bool {
        self.deleted
    }

    /// Deletes or restores the step.
    pub fn set_deleted(&mut self, deleted: bool) {
        self.deleted = deleted;
    }

    /// The values of the parameters, unless formulas take their place.
    pub fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    /// Sets a parameter. A value that the operation does not take makes the step fail.
    pub fn set_argument(&mut self, parameter: &str, value: Value) {
        self.formulas.remove(parameter);
        self.arguments.insert(parameter.to_owned(), value);
    }

    /// Has a parameter computed from variables. A faulty formula makes the step fail.
    pub fn set_formula(&mut self, parameter: &str, formula: &str) {
        self.arguments.remove(parameter);
        self.formulas.insert(parameter.to_owned(), formula.to_owned());
    }

    /// The names of everything that was picked, hook by hook.
    pub fn names(&self) -> impl Iterator<Item = &PersistentName> {
        self.hooks.iter().flatten().filter_map(Reference::name)
    }

    /// Replaces the picks: for each hook, the names of one or more cells.
    pub fn set_names(&mut self, names: Vec<Vec<PersistentName>>) {
        let references = |names: Vec<_>| names.into_iter().map(Reference::Name).collect();
        self.hooks = Arc::new(names.into_iter().map(references).collect());
    }

    /// Whether both steps look for the same cells in the same way.
    pub(super) fn aims_like(&self, other: &Self) -> bool {
        (self.id, &self.rule, self.deleted) == (other.id, &other.rule, other.deleted)
            && (&self.hooks, &self.hindrance) == (&other.hooks, &other.hindrance)
            && self.model.as_ref().map(Arc::as_ptr) == other.model.as_ref().map(Arc::as_ptr)
    }

    /// The steps that have left a mark in the names, with repeats.
    pub(crate) fn marked_steps(&self) -> impl Iterator<Item = StepId> {
        self.names().flat_map(|name| &name.ids).flat_map(|id| &id.0).map(|mark| mark.step)
    }
}
