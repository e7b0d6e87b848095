//! What became of a step.

use std::fmt;
use std::time::Duration;

use glam::DVec3;

use super::dependencies::Dependencies;
use crate::finding::FindingSlot;
use crate::gmap::{Dart, OrbitType, Renumbering};
use crate::history::script::Called;
use crate::naming::{End, Reach, StepId};
use crate::rule::Misfit;

/// The outcome of a step, in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Applied one or more times.
    Applied,
    /// Deleted by the user and kept so that it can be restored, or outside its period.
    Deleted,
    /// What the step names is not there.
    Lost,
    /// The rule is unknown, does not fit its targets, or has a formula that fails.
    Failed,
    /// It builds on a step that does not hold at the chosen date.
    Absent,
}

impl Status {
    pub(crate) fn is_broken(self) -> bool {
        matches!(self, Self::Lost | Self::Failed)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Applied => "applied",
            Self::Deleted => "deleted",
            Self::Lost => "lost",
            Self::Failed => "failed",
            Self::Absent => "absent",
        })
    }
}

/// Why a step was not applied, or not to all that it names, or perhaps to more.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Problem {
    UnknownRule,
    Misfit(Misfit),
    /// The last branch of a name for a `hook` ended at a step, following an `orbit`.
    Ended {
        hook: OrbitType,
        step: StepId,
        orbit: OrbitType,
        end: End,
    },
    /// A hook has only a dart number, or nothing.
    Unnamed(Option<u32>),
    /// It has gone to a piece that is only partly like the picked one.
    DoubtfulPiece(OrbitType),
}

/// Why a step that was applied still needs a look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caveat {
    /// It was applied to only some of what it names.
    Partial,
    /// It was applied to all that it names, and perhaps to more than was meant.
    DoubtfulPiece,
}

/// What the names of a step matched.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Targets {
    /// For each hook, one dart for each orbit.
    pub darts: Vec<Vec<Dart>>,
    /// For each of the first hook's, the pick that has matched it. Only procedures are told.
    pub first_picks: Vec<usize>,
    /// Why the first name without a leaf has none.
    pub loss: Option<Box<Problem>>,
    /// The hook at which some of the darts may not be meant.
    pub doubted_hook: Option<OrbitType>,
    /// Whether they were found by links alone. Pieces are told from their rivals by where they lie.
    pub is_topological: bool,
    pub reach: Reach,
}

impl Targets {
    /// Whether a pick is of one of several pieces, and not all of the picks are found for sure.
    pub fn has_unsure_pieces(&self) -> bool {
        !self.is_topological && (self.loss.is_some() || self.doubted_hook.is_some())
    }
}

/// The outcome of one step. An edit moves those of all later steps, so what few have is boxed.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) status: Status,
    pub(crate) targets: Targets,
    /// The darts of the hooks at each application.
    pub(crate) applied_at: Vec<Vec<Dart>>,
    pub(crate) calls: Vec<Called>,
    /// Whether a procedure has made darts and links that depend on positions or arguments.
    pub(super) is_geometric: bool,
    pub(crate) problem: Option<Box<Problem>>,
    pub(crate) duration: Duration,
    pub(crate) finding: FindingSlot,
    pub(super) dependencies: Dependencies,
    /// Whether it only keeps the place of a step that is still to be evaluated. Such a report is
    /// never seen outside the evaluator.
    pub(super) is_pending: bool,
}

impl Report {
    pub(super) fn new(status: Status, problem: Option<Problem>) -> Self {
        Self {
            status,
            targets: Targets::default(),
            applied_at: Vec::new(),
            calls: Vec::new(),
            is_geometric: false,
            problem: problem.map(Box::new),
            duration: Duration::ZERO,
            finding: FindingSlot::default(),
            dependencies: Dependencies::default(),
            is_pending: false,
        }
    }

    pub(super) fn failed(problem: Problem) -> Self {
        Self::new(Status::Failed, Some(problem))
    }

    pub(super) fn pending() -> Self {
        Self { is_pending: true, ..Self::new(Status::Deleted, None) }
    }

    /// All the darts that it tells of must be kept.
    pub(super) fn renumber(&mut self, darts: &Renumbering) {
        darts.shift(self.targets.darts.iter_mut().flatten());
        darts.shift(self.applied_at.iter_mut().flatten());
        darts.shift(self.calls.iter_mut().flat_map(|called| &mut called.darts));
        darts.shift(&mut self.dependencies.darts);
    }

    /// Whether two runs of a step on maps with the same darts and links are sure to leave such maps.
    pub(super) fn leaves_same_darts_as(&self, other: &Self) -> bool {
        !self.is_geometric && self.applied_at == other.applied_at && self.calls == other.calls
    }

    /// What is amiss although the step was applied.
    pub(crate) fn caveat(&self) -> Option<Caveat> {
        match self.problem.as_deref()? {
            Problem::DoubtfulPiece(_) => Some(Caveat::DoubtfulPiece),
            _ => (self.status == Status::Applied).then_some(Caveat::Partial),
        }
    }

    /// Whether its problem is a misfit, whose words may hold the number of a dart.
    pub(super) fn has_misfit(&self) -> bool {
        matches!(self.problem.as_deref(), Some(Problem::Misfit(_)))
    }

    /// Where the fault lies for which a solid was refused, if it is at one place.
    pub(crate) fn place_of_refusal(&self) -> Option<DVec3> {
        match self.problem.as_deref() {
            Some(Problem::Misfit(Misfit::Geometry { place, .. })) => *place,
            _ => None,
        }
    }

    /// Whether another pick could mend the step, as against other parameters or another library.
    pub(crate) fn needs_another_target(&self) -> bool {
        let is_about_values = |why: &Misfit| {
            matches!(
                why,
                Misfit::Argument(_)
                    | Misfit::Geometry { .. }
                    | Misfit::Script(_)
                    | Misfit::TooLarge(_)
                    | Misfit::TooMuchWork
            )
        };
        match self.problem.as_deref() {
            Some(Problem::Misfit(why)) => self.status == Status::Failed && !is_about_values(why),
            _ => self.status == Status::Lost,
        }
    }

    /// The outcome in one word.
    pub fn status(&self) -> Status {
        self.status
    }

    /// How many times the operation was applied.
    pub fn applications(&self) -> usize {
        self.applied_at.len()
    }
}
