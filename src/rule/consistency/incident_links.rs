//! Every dart keeps exactly one link for each label: a preserved node has the same labels on both
//! sides, and a created or deleted node has them all.

use crate::rule::error::Checked;
use crate::rule::{Graph, Pattern};

pub(super) fn check(pattern: &Pattern) -> Checked<()> {
    let Pattern { left, right, .. } = pattern;
    check_side(pattern, [left, right], "deleted", ["left", "right"])?;
    check_side(pattern, [right, left], "created", ["right", "left"])
}

fn check_side(
    pattern: &Pattern,
    [graph, other]: [&Graph; 2],
    fate: &str,
    [side, other_side]: [&str; 2],
) -> Checked<()> {
    for node in graph.nodes() {
        let is_preserved = other.contains(node);
        let needed = if is_preserved { other.labels(node) } else { pattern.all_labels() };
        let Some(label) = needed.without(graph.labels(node)).labels().next() else { continue };
        let name = pattern.name(node);
        let reason = if is_preserved {
            format!("has a {label}-link on the {other_side} but none on the {side}")
        } else {
            format!("is {fate}, so it needs every link, but it has no {label}-link")
        };
        return Err(graph.place(node).error(format!(
            "`{name}` {reason}; give it one here, or write `{name}@{label}` for a free one"
        )));
    }
    Ok(())
}
