//! Says in plain words why a step was not applied.

use crate::gmap::OrbitType;
use crate::history::evaluator::{Caveat, Evaluator, Problem, Report, Status};
use crate::naming::{End, StepId};
use crate::rule::{Misfit, RuleError};

/// Sentences about the steps of a timeline.
#[derive(Clone, Copy)]
pub(in crate::history) struct Messages<'a>(pub &'a Evaluator);

impl Messages<'_> {
    /// Why the step at a position is lost or failed, or may not be applied to just its picks.
    /// `library_error` is why the rules that the file carries are missing, if they are.
    pub fn problem(self, position: usize, library_error: Option<&RuleError>) -> Option<String> {
        let report = self.0.reports().get(position)?;
        let problem = report.problem.as_deref()?;
        if report.status() == Status::Absent {
            return Some("it builds on a step that does not hold at this date".into());
        }
        let text = match problem {
            Problem::UnknownRule => match library_error {
                Some(error) => format!("the rules in the file cannot be used: {error}"),
                None => format!("there is no rule `{}`", self.0.steps()[position].rule),
            },
            Problem::Misfit(
                why @ (Misfit::Argument(_)
                | Misfit::Formula(_)
                | Misfit::Geometry { .. }
                | Misfit::Script(_)
                | Misfit::TooLarge(_)
                | Misfit::TooMuchWork),
            ) => why.to_string(),
            Problem::Misfit(why) => format!("the rule does not fit: {why}"),
            Problem::Unnamed(None) => "nothing is picked".into(),
            Problem::Unnamed(Some(number)) => {
                format!("dart {number} did not exist at this point when the file was read")
            }
            Problem::DoubtfulPiece(hook) => format!(
                "its {} has changed so much that the step may be on a piece that was not picked; \
                 check it, and pick anew to confirm",
                hook.noun()
            ),
            Problem::Ended { hook, step, orbit, end } => {
                self.ending(position, *hook, *step, *orbit, end)
            }
        };
        Some(match (report.caveat(), report.targets.doubted_hook) {
            (Some(Caveat::Partial), None) => format!("one target is left out: {text}"),
            (Some(Caveat::Partial), Some(_)) => format!(
                "it may be on a piece that was not picked, and one target is left out: {text}"
            ),
            _ => text,
        })
    }

    /// Such as "step 3, Extrude".
    pub fn mention(self, id: StepId) -> String {
        match self.0.steps().iter().find(|step| step.id == id) {
            Some(step) => format!("step {id}, {}", step.title(self.0.library())),
            None => format!("step {id}"),
        }
    }

    /// Why a branch that follows an `orbit` for the step at `position` ends at the step `id`.
    pub fn ending(
        self,
        position: usize,
        hook: OrbitType,
        id: StepId,
        orbit: OrbitType,
        end: &End,
    ) -> String {
        let (noun, step) = (hook.noun(), self.mention(id));
        let place = self.0.steps().iter().position(|step| step.id == id);
        let subject = match orbit.noun() {
            same if same == noun => format!("its {noun}"),
            other => format!("the {other} that its {noun} comes from"),
        };
        match (end, place) {
            (End::Deleted, _) => format!("{subject} is removed by {step}"),
            (End::OtherPiece, _) => {
                format!("{subject} is in pieces, and the one that was picked is gone")
            }
            (End::Ambiguous, _) => {
                format!("{subject} is in pieces that cannot be told apart; pick the right one anew")
            }
            (End::NotMeeting, _) => {
                format!("{subject} was made by {step}, where faces met that no longer do")
            }
            (_, None) => format!("its name refers to {step}, which does not exist"),
            (End::Unreadable(_), _) if self.0.operation(id).is_none() => {
                format!("its name refers to {step}, whose rule is unknown")
            }
            (End::Unreadable(node), _) => format!(
                "its name refers to a node `{node}` of {step}, whose rule has changed or never had it"
            ),
            (End::NotCreated, Some(place)) => {
                format!("{subject} was made by {step}, which {}", self.state(place, position))
            }
        }
    }

    /// Why the step at `maker` does not make what the one at `position` needs.
    fn state(self, maker: usize, position: usize) -> &'static str {
        if self.0.steps()[maker].deleted {
            return "is deleted";
        }
        if maker >= position {
            return "now comes later";
        }
        match self.0.reports().get(maker).map(Report::status) {
            Some(Status::Lost) => "is lost",
            Some(Status::Failed) => "has failed",
            _ => "no longer makes it",
        }
    }
}
