//! The timeline, and the edits that it takes.

mod error;
mod groups;
mod references;
mod scenario;
mod sketches;
mod units;
mod values;
mod variable;
mod variants;

use std::sync::Arc;

pub(crate) use self::error::{SpecificationError, ValueError};
pub(crate) use self::groups::Group;
pub(crate) use self::values::Values;
pub(crate) use self::variable::Variable;
use super::hypothesis::Hypothesis;
use super::step::{Attachment, Reference, Step};
use crate::mesh::Model;
use crate::naming::{PersistentName, StepId};
use crate::reference::Site;
use crate::rule::{Definitions, Edition, Library, Operation};
use crate::unit::Units;
use crate::view::View;

/// Steps in the order of their application, each with its own id, and the variables and
/// hypotheses that vary them. A clone shares the steps.
#[derive(Clone, Debug, Default)]
pub struct Specification {
    steps: Vec<Arc<Step>>,
    /// No step has a higher id and no name mentions one, so a new step never inherits references.
    last_id: u32,
    pub(crate) description: String,
    pub(crate) units: Units,
    pub(crate) site: Site,
    pub(crate) variables: Vec<Variable>,
    pub(crate) hypotheses: Vec<Hypothesis>,
    /// The drawings that are kept with it. They do not bear on the model.
    pub(crate) views: Vec<View>,
    /// The operations that are not bundled, so that the history works on any machine.
    pub(crate) definitions: Definitions,
}

impl PartialEq for Specification {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&Arc<Step>, &Arc<Step>)| Arc::ptr_eq(a, b) || a == b;
        self.steps.len() == other.steps.len()
            && self.steps.iter().zip(&other.steps).all(same)
            && (&self.description, &self.variables) == (&other.description, &other.variables)
            && (&self.hypotheses, &self.definitions) == (&other.hypotheses, &other.definitions)
            && self.views == other.views
            && self.units == other.units
            && self.site == other.site
    }
}

impl Specification {
    /// Files may use ids up to this one, which leaves room for any number of new steps.
    pub(crate) const MAX_ID: u32 = 1_000_000_000;

    /// What the first edition calls `Import`.
    pub(crate) const FIRST_IMPORT: &str = "(import)";

    /// The steps must have distinct ids.
    pub(crate) fn of(steps: Vec<Arc<Step>>, hypotheses: Vec<Hypothesis>) -> Self {
        let all = || steps.iter().chain(hypotheses.iter().flat_map(|hypothesis| &hypothesis.added));
        let picks =
            all().map(|step| &step.hooks).chain(hypotheses.iter().flat_map(|it| it.picks.values()));
        let names = picks.flat_map(|picks| picks.iter().flatten()).filter_map(Reference::name);
        let mentioned =
            names.flat_map(|name| name.marked_steps().into_iter().chain(name.order.highest()));
        let last_id = mentioned.chain(all().map(|step| step.id)).max().map_or(0, |id| id.0);
        Self { steps, last_id, hypotheses, ..Self::default() }
    }

    /// The steps, deleted ones included.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = &Step> + DoubleEndedIterator {
        self.steps.iter().map(Arc::as_ref)
    }

    pub(crate) fn shared_steps(&self) -> &[Arc<Step>] {
        &self.steps
    }

    pub(crate) fn len(&self) -> usize {
        self.steps.len()
    }

    /// How many steps come before this one.
    pub fn position(&self, id: StepId) -> Option<usize> {
        self.steps.iter().rposition(|step| step.id == id)
    }

    /// The step with this id.
    pub fn step(&self, id: StepId) -> Option<&Step> {
        self.position(id).map(|at| &*self.steps[at])
    }

    /// The step with this id, to delete, restore or change it.
    pub fn step_mut(&mut self, id: StepId) -> Option<&mut Step> {
        self.position(id).map(|at| Arc::make_mut(&mut self.steps[at]))
    }

    /// Adds a step with the operation's defaults after `position` others, or else at the end. `names`
    /// holds, for each hook, the names of one or more cells. A roof on one face notes which way its
    /// ridge runs there now, so that it stays when the building is resized.
    pub fn insert(
        &mut self,
        position: usize,
        operation: &Operation,
        names: Vec<Vec<PersistentName>>,
    ) -> StepId {
        self.carry(operation);
        self.add(position, operation.name(), |step| {
            step.edition = operation.edition();
            step.arguments = operation.defaults();
            if let Some([only]) = names.first().map(Vec::as_slice) {
                let mut noted = only.noted.0.clone();
                noted.retain(|name, _| step.arguments.contains_key(name));
                step.arguments.extend(noted);
            }
            step.point_lists = operation.default_point_lists();
            step.set_names(names);
        })
    }

    /// Adds a step that brings in a mesh.
    pub(crate) fn import(&mut self, position: usize, name: &str, mesh: Arc<Model>) -> StepId {
        self.add(position, "Import", |step| {
            step.edition = Edition::CURRENT;
            step.set_label(&format!("Import {name}"));
            step.attachment = Some(Attachment::Mesh(mesh));
        })
    }

    /// A mesh file as a history of one step. Programs read that step's rule, so it keeps the name
    /// that it has in the first edition.
    pub(crate) fn of_mesh(name: &str, mesh: Arc<Model>) -> Self {
        let mut specification = Self::default();
        specification.import(0, name, mesh);
        let step = Arc::make_mut(&mut specification.steps[0]);
        step.edition = Edition::FIRST;
        step.rule = Self::FIRST_IMPORT.into();
        specification
    }

    /// Takes in the definitions that an operation needs, unless they are there.
    fn carry(&mut self, operation: &Operation) {
        for (name, text) in &operation.needs {
            self.definitions.entry(name.clone()).or_insert_with(|| text.clone());
        }
    }

    /// [`Self::carry`] for every step.
    pub(crate) fn carry_all(&mut self, library: &Library) {
        let operations: Vec<_> =
            self.all_steps().filter_map(|step| step.operation(library)).collect();
        for operation in operations {
            self.carry(operation);
        }
    }

    fn add(&mut self, position: usize, rule: &str, fill: impl FnOnce(&mut Step)) -> StepId {
        self.last_id += 1;
        let mut step = Step::new(StepId(self.last_id), rule);
        fill(&mut step);
        let position = position.min(self.steps.len());
        self.steps.insert(position, Arc::new(step));
        self.join_surrounding_group(position..position + 1);
        StepId(self.last_id)
    }

    /// Moves steps, in their present order, into the gap that now has `gap` steps before it.
    pub fn move_steps(&mut self, ids: &[StepId], gap: usize) {
        let gap = self.gap_for(ids, gap);
        let torn_groups = self.groups_torn_by(ids);
        let (mut before, mut moved, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for (position, step) in self.steps.drain(..).enumerate() {
            if ids.contains(&step.id) {
                moved.push(step);
            } else if position < gap {
                before.push(step);
            } else {
                after.push(step);
            }
        }
        let positions = before.len()..before.len() + moved.len();
        self.steps.extend(before.into_iter().chain(moved).chain(after));
        self.leave_groups(positions.clone(), &torn_groups);
        self.join_surrounding_group(positions);
    }
}
