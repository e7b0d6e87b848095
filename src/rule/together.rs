//! One step that moves several cells. They share vertices, which must not move once for each cell,
//! and a face must not be measured after its neighbour has bent it.

use glam::DVec3;

use super::{Prepared, Rule};
use crate::gmap::{Dart, GMap, POSITION, Value};

/// An application that was prepared before any other of its step was made.
pub(crate) struct Move {
    prepared: Prepared,
    /// Where each of its vertices was then.
    starts: Vec<DVec3>,
}

impl Rule {
    /// Whether the rule has one hook, moves vertices, and changes no link.
    pub(crate) fn only_moves(&self, map: &GMap) -> bool {
        let keeps_links = self.new_links.is_empty() && self.dropped_links.is_empty();
        keeps_links && self.pattern.hooks.len() == 1 && self.computes_positions(map)
    }
}

impl Move {
    pub fn new(mut prepared: Prepared, map: &GMap) -> Self {
        Self {
            starts: goals(&mut prepared, map).map(|(dart, _)| map.point(dart)).collect(),
            prepared,
        }
    }

    /// Each vertex goes only the part of its way that earlier applications have not taken it. So
    /// equal moves count once, and moves at right angles add up.
    pub fn remainder(mut self, map: &GMap) -> Prepared {
        for ((dart, goal), start) in goals(&mut self.prepared, map).zip(self.starts) {
            let (now, way) = (map.point(dart), DVec3::from(*goal) - start);
            if now != start {
                let done = (now - start).dot(way) / way.length_squared().max(f64::MIN_POSITIVE);
                *goal = (now + way * (1.0 - done).clamp(0.0, 1.0)).into();
            }
        }
        self.prepared
    }
}

/// A dart of each vertex that is given a position, with that position.
fn goals<'a>(
    Prepared { rule, found, computed, .. }: &'a mut Prepared,
    map: &'a GMap,
) -> impl Iterator<Item = (Dart, &'a mut [f64; 3])> {
    let (found, transfers) = (&*found, rule.transfers.iter().zip(computed));
    let positions =
        transfers.filter(|(it, _)| map.values()[it.embedding].embedding.name == POSITION);
    positions.flat_map(move |(transfer, (classes, values))| {
        classes.first_rows.iter().zip(values).filter_map(move |(&row, value)| match value {
            Some(Value::Vector(goal)) => Some((found.dart(row as usize, transfer.nodes[0]), goal)),
            _ => None,
        })
    })
}
