//! Lines and arcs that go round, end to end, as one closed outline.

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::reference::{Outline, Role};

/// Ends meet if they are the same to so many parts of the file's unit.
const GRID: f64 = 1e5;

/// An end of a side: twice the side's number, and one more for its last point.
type End = usize;

/// Sides are joined only where exactly two ends meet, and only if that closes a loop.
pub(super) fn join(sides: &[Vec<DVec3>]) -> Vec<Outline> {
    let place = |end: End| {
        let side = &sides[end / 2];
        let point = if end.is_multiple_of(2) { side[0] } else { side[side.len() - 1] };
        (point * GRID).round().as_i64vec3()
    };
    let mut meetings: FxHashMap<_, Vec<End>> = FxHashMap::default();
    (0..2 * sides.len()).for_each(|end| meetings.entry(place(end)).or_default().push(end));
    let partner = |end: End| match meetings[&place(end)][..] {
        [a, b] => Some(if a == end { b } else { a }),
        _ => None,
    };

    let (mut outlines, mut is_used) = (Vec::new(), vec![false; sides.len()]);
    for first in 0..sides.len() {
        // The ends by which the sides of a chain are entered.
        let (mut chain, mut next) = (Vec::new(), Some(2 * first));
        while let Some(entry) = next.filter(|entry| !is_used[entry / 2]) {
            is_used[entry / 2] = true;
            chain.push(entry);
            next = partner(entry ^ 1);
        }
        if next == Some(2 * first) && !chain.is_empty() {
            let points = chain.iter().flat_map(|&entry| {
                let mut side = sides[entry / 2].clone();
                if entry % 2 == 1 {
                    side.reverse();
                }
                side.pop();
                side
            });
            outlines.extend(Outline::new(points.collect(), true, Role::Contour));
        } else {
            let alone = |entry: &End| Outline::new(sides[entry / 2].clone(), false, Role::Contour);
            outlines.extend(chain.iter().filter_map(alone));
        }
    }
    outlines
}
