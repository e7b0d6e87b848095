//! Says in plain words why a step was not applied.

use super::{Evaluation, Problem, Status, Step};
use crate::gmap::OrbitType;
use crate::naming::{End, StepId};
use crate::rule::{Library, Misfit};

impl Step {
    /// What the user sees: the step's own label, or else its rule's.
    pub(crate) fn title<'a>(&'a self, library: &'a Library) -> &'a str {
        let of_rule = || library.operation(&self.rule).map(|rule| rule.label());
        self.label().or_else(of_rule).unwrap_or(&self.rule)
    }
}

impl Evaluation {
    /// Why the step at a position is lost or failed, or was applied to only some of its picks.
    pub fn message(&self, position: usize) -> Option<String> {
        let report = self.reports.get(position)?;
        let text = match report.problem.as_ref()? {
            _ if report.status == Status::Absent => {
                "it builds on a step that does not hold at this date".into()
            }
            Problem::UnknownRule => match &self.library_error {
                Some(error) => format!("the rules in the file cannot be used: {error}"),
                None => format!("there is no rule `{}`", self.steps[position].rule),
            },
            Problem::Misfit(
                why @ (Misfit::Argument(_)
                | Misfit::Formula(_)
                | Misfit::Script(_)
                | Misfit::TooLarge(_)),
            ) => why.to_string(),
            Problem::Misfit(why) => format!("the rule does not fit: {why}"),
            Problem::Unnamed(None) => "nothing is picked".into(),
            Problem::Unnamed(Some(number)) => {
                format!("dart {number} did not exist at this point when the file was read")
            }
            Problem::Ended { hook, step, orbit, end } => {
                self.ending(position, *hook, *step, *orbit, end)
            }
        };
        Some(if report.status == Status::Applied {
            format!("one target is left out: {text}")
        } else {
            text
        })
    }

    /// Such as "step 3, Extrude".
    pub(crate) fn mention(&self, id: StepId) -> String {
        match self.steps.iter().find(|step| step.id == id) {
            Some(step) => format!("step {id}, {}", step.title(&self.library)),
            None => format!("step {id}"),
        }
    }

    /// Why a branch that follows an `orbit` for the step at `position` ends at the step `id`.
    pub(crate) fn ending(
        &self,
        position: usize,
        hook: OrbitType,
        id: StepId,
        orbit: OrbitType,
        end: &End,
    ) -> String {
        let (noun, step) = (hook.noun(), self.mention(id));
        let place = self.steps.iter().position(|step| step.id == id);
        let subject = match orbit.noun() {
            same if same == noun => format!("its {noun}"),
            other => format!("the {other} that its {noun} comes from"),
        };
        match (end, place) {
            (End::Deleted, _) => format!("{subject} is removed by {step}"),
            (_, None) => format!("its name refers to {step}, which does not exist"),
            (End::Unreadable(_), _) if !self.step_rules.contains_key(&id) => {
                format!("its name refers to {step}, whose rule is unknown")
            }
            (End::Unreadable(node), _) => {
                format!(
                    "its name refers to a node `{node}` of {step}, whose rule has changed or never had it"
                )
            }
            (End::NotCreated, Some(place)) => {
                let state = match self.reports.get(place).map(|report| report.status) {
                    _ if self.steps[place].deleted => "is deleted",
                    _ if place >= position => "now comes later",
                    Some(Status::Lost) => "is lost",
                    Some(Status::Failed) => "has failed",
                    _ => "no longer makes it",
                };
                format!("{subject} was made by {step}, which {state}")
            }
        }
    }
}
