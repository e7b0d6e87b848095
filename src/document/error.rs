//! Why a document refuses a request.

use crate::gmap::OrbitType;
use crate::history::{SpecificationError, ValueError};
use crate::rule::Misfit;
use crate::sketch::SketchError;
use crate::unit::UnitError;
use crate::wording::{count, one};

/// Why an operation cannot be applied to the selection.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum AimError {
    #[error("the model is still being evaluated")]
    StillEvaluating,
    #[error("it needs {}", describe_hooks(.0))]
    NeedsPicks(Vec<OrbitType>),
    #[error("the selection does not exist at that place")]
    NotThere,
    #[error(transparent)]
    Misfit(#[from] Misfit),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum DocumentError {
    #[error(transparent)]
    Aim(#[from] AimError),
    #[error("{operation} does not fit: {why}")]
    SelectionDoesNotFit { operation: String, why: AimError },
    #[error("{operation} does not fit there: {why}")]
    AnswerDoesNotFit { operation: String, why: AimError },
    #[error("the {0} must be above 0")]
    NotPositive(String),
    #[error("the radius must be at least half the distance between the ends")]
    RadiusTooSmall,
    #[error("point at the ground or at a face")]
    NothingPointedAt,
    #[error("the step is gone")]
    StepGone,
    #[error("that pick cannot be named")]
    UnnamablePick,
    #[error("there is a variable `{0}` already")]
    VariableExists(String),
    #[error("there is a view `{0}` already")]
    ViewExists(String),
    #[error("a view needs a name")]
    UnnamedView,
    #[error("a dimension needs points on vertices or edges of the model, to hold on to")]
    LooseTape,
    #[error("the step is no sketch, or has lost the face that it lies on")]
    NoSketch,
    #[error(transparent)]
    Sketch(#[from] SketchError),
    #[error(transparent)]
    Value(#[from] ValueError),
    #[error(transparent)]
    Unit(#[from] UnitError),
    #[error(transparent)]
    Specification(#[from] SpecificationError),
}

/// "2 faces", or "a face, then an edge".
fn describe_hooks(hooks: &[OrbitType]) -> String {
    let nouns: Vec<_> = hooks.iter().map(|hook| hook.noun()).collect();
    if nouns.len() > 1 && nouns.iter().all(|&noun| noun == nouns[0]) {
        return count(nouns.len(), nouns[0]);
    }
    nouns.into_iter().map(one).collect::<Vec<_>>().join(", then ")
}
