//! What an upgrade would do, as data and as sentences.

use std::sync::Arc;

use super::counterpart::Miss;
use super::shape::Shape;
use crate::gmap::OrbitType;
use crate::history::evaluator::Status;
use crate::history::specification::Specification;
use crate::history::step::Year;
use crate::naming::StepId;
use crate::rule::{Edition, Library};
use crate::wording::{count, plural};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum UpgradeError {
    #[error("there is no step {0}")]
    NoSuchStep(StepId),
    #[error("the upgrade was stopped")]
    Stopped,
}

/// An upgraded specification, and how it differs from the one that it was made from.
#[derive(Clone, Debug)]
pub(crate) struct Upgrade {
    pub specification: Specification,
    /// The steps whose operation is another now. The others that have moved do what they did.
    pub replaced: Vec<StepId>,
    pub dependents: Vec<Dependent>,
    /// Empty if no operation is replaced.
    pub comparisons: Vec<Comparison>,
    /// It has the titles of the steps.
    library: Arc<Library>,
}

/// A step whose picks the upgrade concerns.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dependent {
    pub step: StepId,
    /// The one that holds the picks, unless the common history does.
    pub hypothesis: Option<String>,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// It has new names for the same cells.
    Renamed,
    /// Its cell is there, and covers more or less than it did.
    Resized {
        cell: OrbitType,
    },
    /// Its old name matches nothing in any timeline, so there is no cell to look for.
    AlreadyLost,
    NotCarried {
        cell: OrbitType,
        miss: Miss,
    },
}

/// The model before and after, in one hypothesis and at one date.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub hypothesis: Option<String>,
    pub date: Option<Year>,
    pub before: Shape,
    pub after: Shape,
    pub statuses: Vec<StatusChange>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StatusChange {
    pub step: StepId,
    pub before: Status,
    pub after: Status,
    /// What is wrong with the step afterwards.
    pub message: Option<String>,
}

impl Outcome {
    /// A step with several picks is told by the gravest of their outcomes.
    pub(super) fn gravity(self) -> u8 {
        match self {
            Self::Renamed => 0,
            Self::Resized { .. } => 1,
            Self::AlreadyLost => 2,
            Self::NotCarried { .. } => 3,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Renamed => "renamed",
            Self::Resized { .. } => "resized",
            Self::AlreadyLost => "already lost",
            Self::NotCarried { .. } => "not carried",
        }
    }

    /// What the user should know, if anything.
    pub fn warning(self) -> Option<String> {
        Some(match self {
            Self::Renamed => return None,
            Self::Resized { cell } => format!("its {} has another extent now", cell.noun()),
            Self::AlreadyLost => "it is lost already, and must be picked again".into(),
            Self::NotCarried { cell, miss: Miss::Gone } => {
                format!(
                    "it cannot be carried over, since no {} lies where its own did",
                    cell.noun()
                )
            }
            Self::NotCarried { cell, miss: Miss::Ambiguous } => {
                format!(
                    "it cannot be carried over, since several {} could be meant",
                    plural(cell.noun())
                )
            }
        })
    }
}

impl Comparison {
    pub fn changes_shape(&self) -> bool {
        !self.before.differences(&self.after).is_empty()
    }

    /// Such as " in Dome at 1250". It is empty for the common history at all dates.
    fn place(&self) -> String {
        let date = self.date.map(|year| format!(" at {year}")).unwrap_or_default();
        format!("{}{date}", in_hypothesis(self.hypothesis.as_deref()))
    }
}

impl Upgrade {
    /// What to say if there are no [`Self::changes`].
    pub const NO_CHANGE: &str = "Volume, area, counts and statuses stay as they are.";

    pub(super) fn new(
        specification: Specification,
        replaced: Vec<StepId>,
        library: Arc<Library>,
    ) -> Self {
        Self { specification, replaced, dependents: Vec::new(), comparisons: Vec::new(), library }
    }

    /// What is upgraded, in one sentence.
    pub fn summary(&self) -> String {
        let edition = Edition::CURRENT;
        let upgraded = match self.replaced[..] {
            [] => return "No operation has a newer edition.".into(),
            [id] => format!("{}, moves", self.mention(id)),
            _ => format!("{} move", count(self.replaced.len(), "step")),
        };
        let is_renamed = |dependent: &&Dependent| {
            matches!(dependent.outcome, Outcome::Renamed | Outcome::Resized { .. })
        };
        match self.dependents.iter().filter(is_renamed).count() {
            0 => format!("{upgraded} to edition {edition}."),
            steps => format!(
                "{upgraded} to edition {edition}. The picks of {} are found again.",
                count(steps, "step")
            ),
        }
    }

    /// One sentence for each thing that is not as it was.
    pub fn changes(&self) -> Vec<String> {
        let mut changes = Vec::new();
        for comparison in &self.comparisons {
            let differences = comparison.before.differences(&comparison.after);
            if !differences.is_empty() {
                let (place, differences) = (comparison.place(), differences.join(", "));
                changes.push(format!("The shape changes{place}: {differences}."));
            }
        }
        for Dependent { step, hypothesis, outcome } in &self.dependents {
            if let Some(warning) = outcome.warning() {
                let place = in_hypothesis(hypothesis.as_deref());
                changes.push(format!("{}{place}: {warning}.", self.mention(*step)));
            }
        }
        let mut told = Vec::new();
        for comparison in &self.comparisons {
            for change in &comparison.statuses {
                if !told.contains(&change) {
                    told.push(change);
                    changes.push(self.status_sentence(change, &comparison.place()));
                }
            }
        }
        changes
    }

    fn status_sentence(&self, change: &StatusChange, place: &str) -> String {
        let StatusChange { step, before, after, message } = change;
        let step = self.mention(*step);
        // The message of a step that is not carried over would only repeat that, less clearly.
        let is_explained = |dependent: &Dependent| {
            dependent.step == change.step && matches!(dependent.outcome, Outcome::NotCarried { .. })
        };
        match message {
            Some(why) if before == after => format!("{step}{place}: {why}."),
            None if before == after => format!("{step}{place}: it reaches all its targets now."),
            Some(why) if !self.dependents.iter().any(is_explained) => {
                format!("{step}{place}: {before} → {after} ({why}).")
            }
            _ => format!("{step}{place}: {before} → {after}."),
        }
    }

    /// Such as "Step 3, Door".
    fn mention(&self, id: StepId) -> String {
        match self.specification.all_steps().find(|step| step.id == id) {
            Some(step) => format!("Step {id}, {}", step.title(&self.library)),
            None => format!("Step {id}"),
        }
    }
}

fn in_hypothesis(name: Option<&str>) -> String {
    name.map(|name| format!(" in “{name}”")).unwrap_or_default()
}
