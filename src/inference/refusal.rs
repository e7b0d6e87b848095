//! Why an example gives no rule.

use crate::gmap::Dart;
use crate::rule::MAX_NODES;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("these steps change nothing")]
    NoChange,
    #[error("the steps start from nothing, so there is no orbit to work on")]
    NoOrbit,
    #[error("darts {} and {} disagree: {difference}", darts[0], darts[1])]
    Disagreement { darts: [Dart; 2], difference: Difference },
    #[error("dart {0} changes too, but no path leads to it alike from every dart of the orbit")]
    OutOfReach(Dart),
    #[error("the new dart {0} is not joined to the orbit, and is no copy of one of its darts")]
    Detached(Dart),
    #[error("the rule would need more than {MAX_NODES} nodes")]
    TooLarge,
    #[error("the folded rule is not sound: {0}")]
    Unsound(String),
    #[error("it was cancelled")]
    Cancelled,
}

/// How two darts differ that one node would have to stand for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Difference {
    #[error("only the first is deleted")]
    Deleted,
    #[error("only the first has its α{0} changed")]
    Relinked(u8),
    #[error("only the first has its α{0} free")]
    Free(u8),
    #[error("their α{0} links lead to unlike darts")]
    Leads(u8),
    #[error("only the first has its {0} changed")]
    Value(String),
}

impl Refusal {
    /// The darts that it speaks of.
    pub fn darts(&self) -> &[Dart] {
        match self {
            Self::Disagreement { darts, .. } => darts,
            Self::OutOfReach(dart) | Self::Detached(dart) => std::slice::from_ref(dart),
            _ => &[],
        }
    }
}

/// Fails unless all `darts` have some property, or none has. It is asked of them by their place.
pub(super) fn agree(
    darts: &[Dart],
    has: impl Fn(usize) -> bool,
    difference: impl FnOnce() -> Difference,
) -> Result<(), Refusal> {
    let with = (0..darts.len()).find(|&row| has(row));
    let without = (0..darts.len()).find(|&row| !has(row));
    match with.zip(without) {
        Some((with, without)) => Err(Refusal::Disagreement {
            darts: [darts[with], darts[without]],
            difference: difference(),
        }),
        None => Ok(()),
    }
}
