//! What to make of a label of the hook that is free all over the example.
//!
//! Another node's free link with that label may mean "free", or "as the hook's". The example cannot
//! tell, so it is read as the hook's where the cycle condition demands that. So is the highest label
//! wherever the steps glue nothing, which makes the rule do the same on both sides of a face.

use super::scheme::Scheme;
use crate::rule::{Link, Node, Side};

pub(super) fn generalize(scheme: &mut Scheme) {
    for (position, label) in (0..).zip(scheme.labels.clone()) {
        let rows = &scheme.neighbors[usize::from(position)];
        if rows.iter().enumerate().any(|(row, &next)| next != row) {
            continue;
        }
        let is_everywhere = label == scheme.dimension && !glues(scheme, label, position);
        let is_start = |&(side, node): &(Side, Node)| {
            is_everywhere || scheme.link(side, node, label) == Some(Link::Implicit(position))
        };
        let starts = all_nodes(scheme).filter(is_start).collect();
        spread(scheme, starts, label, position);
    }
}

fn all_nodes(scheme: &Scheme) -> impl Iterator<Item = (Side, Node)> {
    Side::BOTH.into_iter().flat_map(|side| scheme.nodes(side).map(move |node| (side, node)))
}

/// Whether any link with the label is not free.
fn glues(scheme: &Scheme, label: u8, position: u8) -> bool {
    all_nodes(scheme).any(|(side, node)| match scheme.link(side, node, label) {
        Some(Link::Explicit(other)) => other != node,
        Some(Link::Implicit(other)) => other != position,
        None => false,
    })
}

/// Makes the free links of these nodes implicit, with all that must then be implicit too.
fn spread(scheme: &mut Scheme, mut waiting: Vec<(Side, Node)>, label: u8, position: u8) {
    let implicit = Link::Implicit(position);
    let mut is_done = vec![[false; 2]; scheme.len()];
    while let Some((side, node)) = waiting.pop() {
        let link = scheme.link(side, node, label);
        let is_free = link == Some(Link::Explicit(node)) || link == Some(implicit);
        if !is_free || std::mem::replace(&mut is_done[node.0][side as usize], true) {
            continue;
        }
        scheme.set_link(side, node, label, implicit);
        waiting.extend(Side::BOTH.map(|side| (side, node)));
        let others = scheme.far_from(label).filter_map(|far| scheme.neighbor(side, node, far));
        waiting.extend(others.map(|other| (side, other)));
    }
}
