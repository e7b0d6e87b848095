//! Every dart keeps exactly one link for each label: a preserved node has the same labels on both
//! sides, and a created or deleted node has them all.

use super::violation::{Condition, Violation};
use crate::rule::{Pattern, Side};

pub(super) fn check(pattern: &Pattern, violations: &mut Vec<Violation>) {
    for (side, fate) in [(Side::Left, "deleted"), (Side::Right, "created")] {
        let (graph, other) = (pattern.side(side), pattern.side(side.other()));
        for node in graph.nodes() {
            let is_preserved = other.contains(node);
            let needed = if is_preserved { other.labels(node) } else { pattern.all_labels() };
            for label in needed.without(graph.labels(node)).labels() {
                let reason = if is_preserved {
                    let (here, there) = (side.name(), side.other().name());
                    format!("has a {label}-link on the {there} but none on the {here}")
                } else {
                    format!("is {fate}, so it needs every link, but it has no {label}-link")
                };
                let name = pattern.name(node);
                let message = format!(
                    "`{name}` {reason}; give it one here, or write `{name}@{label}` for a free one"
                );
                let condition = Condition::HasLink(label);
                violations.push(Violation::new(pattern, condition, side, vec![node], message));
            }
        }
    }
}
