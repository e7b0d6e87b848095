//! Walking orbits. A walk costs what it visits, never the size of the map.

use rustc_hash::FxHashSet;

use super::{Dart, OrbitType};

/// Up to this many darts, searching the orbit itself is faster than keeping a set beside it.
pub(crate) const SMALL_ORBIT: usize = 32;

/// Something with darts and links: a map, or a map as it once was.
pub(crate) trait Links {
    fn link(&self, dart: Dart, label: u8) -> Dart;

    /// The darts of an orbit, breadth first from `dart`.
    fn orbit(&self, dart: Dart, orbit_type: OrbitType) -> Vec<Dart> {
        let mut darts = Vec::with_capacity(8);
        self.collect_orbit(dart, orbit_type, usize::MAX, &mut darts);
        darts
    }

    /// Whether a face only hangs a cavity in its solid: a sheet with the same volume on both its
    /// sides, which are joined to one another along an edge. The map must have dimension 3.
    #[inline]
    fn is_cavity_seam(&self, dart: Dart) -> bool {
        let is_fold = |&dart: &Dart| self.link(dart, 2) == self.link(dart, 3);
        self.link(dart, 3) != dart && self.orbit(dart, OrbitType::SIDE).iter().any(is_fold)
    }

    /// The dart of the next face around an edge, as α2, but passing the seams of cavities.
    fn across_edge(&self, dart: Dart) -> Dart {
        let mut next = self.link(dart, 2);
        while next != dart && self.is_cavity_seam(next) && !self.is_cavity_seam(dart) {
            next = self.link(self.link(next, 3), 2);
        }
        next
    }

    /// For each of `darts`, the index of the first one in its orbit.
    fn group(&self, darts: &[Dart], orbit_type: OrbitType) -> Vec<usize> {
        super::grouping::group(self, darts, orbit_type)
    }

    /// Replaces `darts` with the orbit. Gives up and returns false beyond `limit` darts.
    fn collect_orbit(
        &self,
        dart: Dart,
        orbit_type: OrbitType,
        limit: usize,
        darts: &mut Vec<Dart>,
    ) -> bool {
        darts.clear();
        darts.push(dart);
        let mut labels = orbit_type.labels();
        if let (Some(low), high, None) = (labels.next(), labels.next(), labels.next()) {
            return walk_both_ways(self, [low, high.unwrap_or(low)], limit, darts);
        }
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&from) = darts.get(next) {
            if darts.len() > limit {
                return false;
            }
            if darts.len() > SMALL_ORBIT && seen.is_empty() {
                seen.extend(darts.iter().copied());
            }
            for to in orbit_type.labels().map(|label| self.link(from, label)) {
                if if seen.is_empty() { !darts.contains(&to) } else { seen.insert(to) } {
                    darts.push(to);
                }
            }
            next += 1;
        }
        true
    }
}

/// With two labels an orbit is a ring or a chain, so its two ends can only meet each other.
#[inline]
fn walk_both_ways(
    links: &(impl Links + ?Sized),
    mut labels: [u8; 2],
    limit: usize,
    darts: &mut Vec<Dart>,
) -> bool {
    let (mut ends, mut is_open) = ([darts[0]; 2], [true; 2]);
    while is_open != [false; 2] {
        for way in 0..2 {
            if is_open[way] {
                let next = links.link(ends[way], labels[way]);
                is_open[way] = !ends.contains(&next);
                if is_open[way] {
                    ends[way] = next;
                    darts.push(next);
                }
            }
        }
        labels.reverse();
        if darts.len() > limit {
            return false;
        }
    }
    true
}
