//! αiαjαiαj stays a cycle whenever i + 2 ≤ j.
//!
//! A cycle that leaves the pattern must be left as it is. One that lies within the right side is
//! walked: it must come back to its node, and the implicit links on the way must come back to
//! their row.

use crate::gmap::OrbitType;
use crate::rule::error::Checked;
use crate::rule::{Link, Node, Pattern};

/// Two implicit positions whose links must commute on the hook's orbit.
pub(in crate::rule) type Commutation = [u8; 2];

pub(super) fn check(pattern: &Pattern) -> Checked<Vec<Commutation>> {
    let mut preconditions = Vec::new();
    for low in 0..=pattern.dimension {
        for high in low + 2..=pattern.dimension {
            let labels = OrbitType::of(&[low, high]);
            for orbit in pattern.right.orbits(labels) {
                if pattern.right.is_complete(&orbit, labels) {
                    preconditions.extend(check_closed(pattern, orbit[0], low, high)?);
                } else {
                    check_unchanged(pattern, &orbit, low, high)?;
                }
            }
        }
    }
    preconditions.sort_unstable();
    preconditions.dedup();
    Ok(preconditions)
}

fn check_closed(pattern: &Pattern, start: Node, low: u8, high: u8) -> Checked<Option<Commutation>> {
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
        _ => Err(pattern.right.place(start).error(format!(
            "the links {low}, {high}, {low}, {high} from `{}` do not lead back to it; nodes joined \
             by one of these labels need the other at the same place, or must form a square",
            pattern.name(start)
        ))),
    }
}

/// The map is valid before the rule, so labels two apart on a left node commute already.
fn always_commute(pattern: &Pattern, a: u8, b: u8) -> bool {
    let left = &pattern.left;
    let labels = |node| left.implicit(node, a).zip(left.implicit(node, b));
    left.nodes().filter_map(labels).any(|(first, second)| first.abs_diff(second) >= 2)
}

fn check_unchanged(pattern: &Pattern, orbit: &[Node], low: u8, high: u8) -> Checked<()> {
    let Pattern { left, right, .. } = pattern;
    for &node in orbit {
        for (label, other) in [(low, high), (high, low)] {
            if left.link(node, label) != right.link(node, label) {
                return Err(right.place(node).error(format!(
                    "the {label}-link of `{}` changes, but its cycle with {other} leaves the \
                     pattern; match the {other}-links too, as a label or as `@{other}`",
                    pattern.name(node)
                )));
            }
        }
    }
    Ok(())
}
