//! The conditions under which a rule keeps every map valid, one file each. The conditions on
//! labels are checked as the [`Pattern`] is built, and those on embeddings in `transfer`.

mod cycles;
mod hooks;
mod incident_links;
mod violation;

pub(super) use cycles::Commutation;
pub(super) use violation::{Condition, Violation};

use super::Pattern;
use super::error::Checked;

/// Checks a pattern, and returns what is left to test at each match.
pub(super) fn check(pattern: &Pattern) -> Checked<Vec<Commutation>> {
    let (violations, commutations) = examine(pattern);
    match violations.into_iter().next() {
        Some(first) => Err(first.error),
        None => Ok(commutations),
    }
}

/// All that is wrong with a pattern, beginning with what [`check`] reports.
pub(super) fn violations(pattern: &Pattern) -> Vec<Violation> {
    examine(pattern).0
}

fn examine(pattern: &Pattern) -> (Vec<Violation>, Vec<Commutation>) {
    let mut violations = Vec::new();
    hooks::check(pattern, &mut violations);
    incident_links::check(pattern, &mut violations);
    let commutations = cycles::check(pattern, &mut violations);
    (violations, commutations)
}
