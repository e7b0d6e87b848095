//! Folding an example along one orbit, into the two graphs of a rule.
//!
//! The paper folds both maps whole. Here only the links that change are followed, with those that
//! the cycle condition asks for, so that the rule holds no context that it can do without.

mod context;
mod detached;
mod folder;
mod free_links;
mod scheme;

use self::folder::Folder;
pub(super) use self::scheme::Scheme;
use super::example::Example;
use super::refusal::Refusal;
use crate::gmap::{Dart, OrbitType};
use crate::rule::MAX_NODES;

/// Folds along the orbit of `hook`. Without one, the rule makes something from nothing.
pub(super) fn fold(
    example: &Example,
    hook: Option<Dart>,
    orbit_type: OrbitType,
) -> Result<Scheme, Refusal> {
    let mut folder = Folder::new(example, hook, orbit_type)?;
    if example.relinked.len() + example.created.len() > MAX_NODES * folder.scheme.rows {
        return Err(Refusal::TooLarge);
    }
    folder.close()?;
    while context::join_next(&mut folder)? {
        folder.close()?;
    }
    while let Some(&loose) = example.created.iter().find(|&&dart| !folder.holds(dart)) {
        folder = detached::take_in(&folder, loose)?;
    }
    let mut scheme = folder.scheme;
    free_links::generalize(&mut scheme);
    scheme.renumber();
    Ok(scheme)
}
