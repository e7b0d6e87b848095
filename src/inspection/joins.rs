//! Telling the applications that make one solid of faces that were not one before.
//!
//! The map that is given may have been undone to any time after the applications in question.

use std::ops::Range;

use crate::event::{BulletinBoard, Event};
use crate::gmap::{GMap, Links, OrbitType};
use crate::naming::{Moment, Past};
use crate::rule::Node;

/// Whether the application at a time makes one volume of several.
pub(super) fn joins_volumes(time: usize, map: &GMap, past: &Past) -> bool {
    let done = &past.applications()[time];
    if done.provenance.is_none() && !can_merge(&done.board) {
        return false;
    }
    let before = Moment { past, map, time };
    let after = before.at(time + 1);
    let matched = done.rewrite.matched().iter().copied();
    let kept: Vec<_> = matched.filter(|&dart| after.contains(dart)).collect();
    let old_volumes = before.group(&kept, OrbitType::VOLUME);
    let mut one_of_each: Vec<_> = old_volumes.into_iter().map(|first| kept[first]).collect();
    one_of_each.sort_unstable();
    one_of_each.dedup();
    let new_volumes = after.group(&one_of_each, OrbitType::VOLUME);
    new_volumes.into_iter().enumerate().any(|(own, first)| own != first)
}

fn can_merge(board: &BulletinBoard) -> bool {
    board.known_forecasts(OrbitType::VOLUME).iter().any(|told| told.event() == Event::Merge)
}

/// Whether some applications sew or remove an edge that lay on a border before the first of them.
pub(super) fn closes_a_border(map: &GMap, past: &Past, times: Range<usize>) -> bool {
    let before = Moment { past, map, time: times.start };
    let was_on_border = |dart| past.birth(dart) < times.start && before.link(dart, 2) == dart;
    past.applications()[times.clone()].iter().any(|done| {
        let rewrite = &done.rewrite;
        let mut nodes = (0..done.board.pattern().left.len()).map(Node);
        nodes.any(|node| {
            (0..rewrite.rows_of(node)).any(|row| {
                let dart = rewrite.dart(row, node);
                rewrite.old_link(row, node, 2) == Some(dart) && was_on_border(dart)
            })
        })
    })
}
