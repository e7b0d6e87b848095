//! Why a rule does not apply at some darts.

use glam::DVec3;

use crate::gmap::Dart;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Misfit {
    #[error("it takes {needed} picks, not {given}")]
    HookCount { needed: usize, given: usize },
    #[error("{} (α{label} must be free at dart {dart})", linked(*label))]
    NotFree { dart: Dart, label: u8 },
    #[error("{} (α{label} is free at dart {dart})", free(*label))]
    Free { dart: Dart, label: u8 },
    #[error("the cells do not have the shape that it needs (α{label} at dart {dart})")]
    Shape { dart: Dart, label: u8 },
    #[error(
        "the cell meets itself here, as a face with a hole does, or two picks are the same (dart {0})"
    )]
    Overlap(Dart),
    #[error("more than two {} meet here (α{} and α{} must commute)", meeting(*.0), .0[0], .0[1])]
    NotCommuting([u8; 2]),
    #[error("{0}")]
    Requirement(String),
    #[error("the formula for {0} gives no finite value")]
    Formula(String),
    #[error("{0}")]
    Argument(String),
    #[error("{0}")]
    Script(String),
    /// The solids are not as a procedure needs them.
    #[error("{why}")]
    Geometry { why: String, place: Option<DVec3> },
    #[error("it would take the model past the limit of {0} darts")]
    TooLarge(usize),
    #[error("the step was stopped at its limit of work, and has changed nothing")]
    TooMuchWork,
    /// Never reported: a cancelled step is undone.
    #[error("the step was cancelled")]
    Cancelled,
}

fn linked(label: u8) -> &'static str {
    match label {
        0 => "the vertex has an edge already",
        1 => "the edge goes on into another one",
        2 => "an edge is joined to another face",
        3 => "a face is glued to another volume",
        _ => "the cell is sewn to another one",
    }
}

fn free(label: u8) -> &'static str {
    match label {
        0 => "the vertex has no edge",
        1 => "the edge has a loose end",
        2 => "an edge lies on the border",
        3 => "a face is not glued to another volume",
        _ => "the cell is not sewn to another one",
    }
}

fn meeting([a, b]: [u8; 2]) -> &'static str {
    ["vertices", "edges", "faces"].get(usize::from(a.min(b))).unwrap_or(&"cells")
}
