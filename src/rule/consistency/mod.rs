//! The conditions under which a rule keeps every map valid, one file each. The conditions on
//! labels are checked as the [`Pattern`] is built, and those on embeddings in `transfer`.

mod cycles;
mod hooks;
mod incident_links;

pub(super) use cycles::Commutation;

use super::Pattern;
use super::error::Checked;

/// Checks a pattern, and returns what is left to test at each match.
pub(super) fn check(pattern: &Pattern) -> Checked<Vec<Commutation>> {
    hooks::check(pattern)?;
    incident_links::check(pattern)?;
    cycles::check(pattern)
}
