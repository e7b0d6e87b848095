//! One entry of a history.

mod attachment;
mod evidence;
mod period;
mod reference;
mod sketching;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use self::attachment::Attachment;
pub(crate) use self::evidence::{Certainty, Evidence};
pub(crate) use self::period::{Period, Year};
pub(super) use self::sketching::SKETCH_RULES;
use crate::gmap::Value;
use crate::naming::{PersistentName, StepId};
use crate::rule::{Arguments, Edition, Library, Operation, PointLists, Points};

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

/// Why a step is not tried in one scenario. It is never saved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Skip {
    OutOfPeriod,
    FaultyFormula(String),
}

/// An operation, the values of its parameters, and the names of what it is applied to.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub(crate) id: StepId,
    pub(crate) rule: String,
    /// That of the library in which `rule` is looked up.
    pub(crate) edition: Edition,
    pub(crate) label: Option<String>,
    /// Neighbours that have the same name here are a group.
    pub(crate) group: Option<Arc<str>>,
    pub(crate) deleted: bool,
    pub(crate) arguments: Arguments,
    pub(crate) point_lists: PointLists,
    /// Formulas that take the place of arguments.
    pub(crate) formulas: BTreeMap<String, String>,
    pub(crate) hooks: Picks,
    pub(crate) attachment: Option<Attachment>,
    pub(crate) period: Period,
    pub(crate) evidence: Evidence,
    pub(crate) skip: Option<Skip>,
}

impl Step {
    /// A step of the first edition, with no picks and no arguments.
    pub(crate) fn new(id: StepId, rule: &str) -> Self {
        Self {
            id,
            rule: rule.to_owned(),
            edition: Edition::FIRST,
            label: None,
            group: None,
            deleted: false,
            arguments: Arguments::new(),
            point_lists: PointLists::new(),
            formulas: BTreeMap::new(),
            hooks: Picks::default(),
            attachment: None,
            period: Period::default(),
            evidence: Evidence::default(),
            skip: None,
        }
    }

    /// The number that names refer to.
    pub fn id(&self) -> StepId {
        self.id
    }

    /// The name of the operation.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// The edition of the library that the step was made with, and is evaluated in.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// The step's operation, as its own edition has it.
    pub(crate) fn operation<'a>(&self, library: &'a Library) -> Option<&'a Arc<Operation>> {
        let operation = library.operation_in(self.edition, &self.rule)?;
        Some(operation.on_face().filter(|_| self.hooks.len() == 1).unwrap_or(operation))
    }

    /// Whether upgrading the step would give it another operation, or its script other calls.
    pub(crate) fn is_superseded(&self, library: &Library) -> bool {
        self.operation(library).is_some_and(|operation| operation.is_superseded())
    }

    /// What the user sees: the step's own label, or else its operation's.
    pub(crate) fn title<'a>(&'a self, library: &'a Library) -> &'a str {
        let of_operation = || self.operation(library).map(|operation| operation.label());
        self.label().or_else(of_operation).unwrap_or(&self.rule)
    }

    /// What the user has called this step.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// Renames the step. Blank text brings back the operation's own label.
    pub fn set_label(&mut self, label: &str) {
        self.label = Some(label.trim().to_owned()).filter(|label| !label.is_empty());
    }

    pub(crate) fn group(&self) -> Option<&str> {
        self.group.as_deref()
    }

    /// Blank text takes the step out of its group.
    pub(crate) fn set_group(&mut self, name: &str) {
        self.group = Some(name.trim()).filter(|name| !name.is_empty()).map(Arc::from);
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
        self.point_lists.remove(parameter);
        self.arguments.insert(parameter.to_owned(), value);
    }

    pub(crate) fn set_points(&mut self, parameter: &str, points: Points) {
        self.formulas.remove(parameter);
        self.arguments.remove(parameter);
        self.point_lists.insert(parameter.to_owned(), points);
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

    /// Whether both steps would do the same to the same model.
    pub(super) fn acts_like(self: &Arc<Self>, other: &Arc<Self>) -> bool {
        Arc::ptr_eq(self, other) || (self.is_set_like(other) && self.aims_like(other))
    }

    /// Whether both steps give their parameters the same values.
    fn is_set_like(&self, other: &Self) -> bool {
        self.arguments == other.arguments && self.point_lists == other.point_lists
    }

    /// Whether both steps look for the same cells in the same way.
    pub(super) fn aims_like(&self, other: &Self) -> bool {
        let has_same_data = match (&self.attachment, &other.attachment) {
            (Some(own), Some(other)) => own.is_shared_with(other),
            (own, other) => own.is_none() && other.is_none(),
        };
        self.id == other.id
            && self.rule == other.rule
            && self.edition == other.edition
            && self.deleted == other.deleted
            && self.hooks == other.hooks
            && self.skip == other.skip
            && has_same_data
    }

    /// The steps that have left a mark in the names, with repeats.
    pub(crate) fn marked_steps(&self) -> impl Iterator<Item = StepId> {
        self.names().flat_map(PersistentName::marked_steps)
    }
}
