//! αiαjαiαj stays a cycle whenever i + 2 ≤ j.
//!
//! A cycle that leaves the pattern must be left as it is. One that lies within the right side is
//! walked: it must come back to its node, and the implicit links on the way must come back to
//! their row.

use super::violation::{Condition, Violation};
use crate::gmap::OrbitType;
use crate::rule::{Link, Node, Pattern, Side};

/// Two implicit positions whose links must commute on the hook's orbit.
pub(in crate::rule) type Commutation = [u8; 2];

pub(super) fn check(pattern: &Pattern, violations: &mut Vec<Violation>) -> Vec<Commutation> {
    let mut preconditions = Vec::new();
    for low in 0..=pattern.dimension {
        for high in low + 2..=pattern.dimension {
            let labels = OrbitType::of(&[low, high]);
            for orbit in pattern.right.orbits(labels) {
                if !pattern.right.is_complete(&orbit, labels) {
                    violations.extend(first_change(pattern, orbit, low, high));
                    continue;
                }
                match check_closed(pattern, orbit, low, high) {
                    Ok(commutation) => preconditions.extend(commutation),
                    Err(violation) => violations.push(violation),
                }
            }
        }
    }
    preconditions.sort_unstable();
    preconditions.dedup();
    preconditions
}

fn check_closed(
    pattern: &Pattern,
    orbit: Vec<Node>,
    low: u8,
    high: u8,
) -> Result<Option<Commutation>, Violation> {
    let start = orbit[0];
    let (mut node, mut positions) = (start, Vec::new());
    for link in [low, high, low, high] {
        match pattern.right.link(node, link) {
            Some(Link::Explicit(next)) => node = next,
            Some(Link::Implicit(at)) if positions.last() == Some(&at) => _ = positions.pop(),
            Some(Link::Implicit(at)) => positions.push(at),
            None => {}
        }
    }
    match positions[..] {
        [] if node == start => Ok(None),
        [a, b, _, _] => Ok((!always_commute(pattern, a, b)).then_some([a.min(b), a.max(b)])),
        _ => {
            let message = format!(
                "the links {low}, {high}, {low}, {high} from `{}` do not lead back to it; nodes \
                 joined by one of these labels need the other at the same place, or must form a square",
                pattern.name(start)
            );
            Err(Violation::new(
                pattern,
                Condition::CycleCloses([low, high]),
                Side::Right,
                orbit,
                message,
            ))
        }
    }
}

/// The map is valid before the rule, so labels two apart on a left node commute already.
fn always_commute(pattern: &Pattern, a: u8, b: u8) -> bool {
    let left = &pattern.left;
    let labels = |node| left.implicit(node, a).zip(left.implicit(node, b));
    left.nodes().filter_map(labels).any(|(first, second)| first.abs_diff(second) >= 2)
}

/// The first link that changes on a cycle which leaves the pattern.
fn first_change(pattern: &Pattern, mut orbit: Vec<Node>, low: u8, high: u8) -> Option<Violation> {
    let Pattern { left, right, .. } = pattern;
    let mut links = (0..orbit.len()).flat_map(|at| [(at, low, high), (at, high, low)]);
    let (at, changed, missing) = links
        .find(|&(at, label, _)| left.link(orbit[at], label) != right.link(orbit[at], label))?;
    orbit.swap(0, at);
    let message = format!(
        "the {changed}-link of `{}` changes, but its cycle with {missing} leaves the pattern; \
         match the {missing}-links too, as a label or as `@{missing}`",
        pattern.name(orbit[0])
    );
    let condition = Condition::CycleIsMatched { changed, missing };
    Some(Violation::new(pattern, condition, Side::Right, orbit, message))
}
