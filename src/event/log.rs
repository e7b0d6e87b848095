//! The event log of one application. The board says where to look, and only the orbits that it
//! leaves in doubt are walked on both sides of the rewrite.

use std::collections::BTreeMap;

use super::{BulletinBoard, Event, Forecast};
use crate::gmap::{Dart, Links, OrbitType};
use crate::rule::{Node, Rewrite};

/// Something that happened to orbits of one type. Each dart stands for one orbit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// What happened.
    pub event: Event,
    /// The orbits before the application: none for a creation, several for a merge.
    pub before: Vec<Dart>,
    /// The orbits after it: none for a deletion, several for a split.
    pub after: Vec<Dart>,
}

/// A rewrite, with the links of the map on both sides of it.
pub(crate) struct Transformation<'a, L> {
    pub board: &'a BulletinBoard,
    pub rewrite: &'a Rewrite,
    pub before: L,
    pub after: L,
    /// Whether a matched dart is still there afterwards.
    pub survives: &'a dyn Fn(Dart) -> bool,
}

impl<L: Links> Transformation<'_, L> {
    /// The events of all the orbits that were matched or created.
    pub fn log(&self, orbit_type: OrbitType) -> Vec<Occurrence> {
        if self.rewrite.is_free_form() {
            return self.log_free_form(orbit_type);
        }
        let mut log = Vec::new();
        let forecasts = self.board.known_forecasts(orbit_type);
        for forecast in forecasts.iter() {
            let (links, nodes) = match forecast.event {
                Event::Creation => (&self.after, &forecast.after[0]),
                Event::Deletion => (&self.before, &forecast.before[0]),
                _ => continue,
            };
            let darts = self.darts(&nodes[..1]);
            let firsts = links.group(&darts, orbit_type).into_iter().enumerate();
            log.extend(firsts.filter(|(at, first)| at == first).map(|(at, _)| {
                let (event, orbit) = (forecast.event, vec![darts[at]]);
                match event {
                    Event::Creation => Occurrence { event, before: Vec::new(), after: orbit },
                    _ => Occurrence { event, before: orbit, after: Vec::new() },
                }
            }));
        }
        self.confirm(&forecasts, orbit_type, &mut log);
        log
    }

    /// Adds the events of the orbits that have preserved darts.
    fn confirm(&self, forecasts: &[Forecast], orbit_type: OrbitType, log: &mut Vec<Occurrence>) {
        let pattern = self.board.pattern();
        let nodes: Vec<_> =
            pattern.left.nodes().filter(|&node| pattern.is_preserved(node)).collect();
        let darts = self.darts(&nodes);
        let after = self.after.group(&darts, orbit_type);
        let may_regroup =
            forecasts.iter().any(|it| matches!(it.event, Event::Split | Event::Merge));
        let before =
            if may_regroup { self.before.group(&darts, orbit_type) } else { after.clone() };

        // Each pair of an old and a new orbit that share darts, and whether a link changed there.
        let mut pairs = BTreeMap::new();
        for (at, &dart) in darts.iter().enumerate() {
            let node = nodes[at % nodes.len()];
            let is_changed = |label| {
                pattern.left.link(node, label) != pattern.right.link(node, label)
                    && self.before.link(dart, label) != self.after.link(dart, label)
            };
            let changed: &mut bool = pairs.entry((before[at], after[at])).or_default();
            *changed = *changed || orbit_type.labels().any(is_changed);
        }
        log_lasting(pairs, &darts, &darts, log);
    }

    /// Without a pattern to go by, every matched and created dart is looked at.
    fn log_free_form(&self, orbit_type: OrbitType) -> Vec<Occurrence> {
        let old = self.rewrite.matched();
        let kept: Vec<_> = (0..old.len()).filter(|&row| (self.survives)(old[row])).collect();
        let new: Vec<_> = kept.iter().map(|&row| old[row]).chain(self.rewrite.created()).collect();
        let (before, after) =
            (self.before.group(old, orbit_type), self.after.group(&new, orbit_type));
        let mut pairs = BTreeMap::new();
        let (mut old_lasts, mut new_lasts) = (vec![false; old.len()], vec![false; new.len()]);
        for (at, &row) in kept.iter().enumerate() {
            let is_changed =
                |label| self.before.link(old[row], label) != self.after.link(old[row], label);
            *pairs.entry((before[row], after[at])).or_default() |=
                orbit_type.labels().any(is_changed);
            old_lasts[before[row]] = true;
            new_lasts[after[at]] = true;
        }
        let mut log = Vec::new();
        for at in (0..new.len()).filter(|&at| after[at] == at && !new_lasts[at]) {
            log.push(Occurrence {
                event: Event::Creation,
                before: Vec::new(),
                after: vec![new[at]],
            });
        }
        for at in (0..old.len()).filter(|&at| before[at] == at && !old_lasts[at]) {
            log.push(Occurrence {
                event: Event::Deletion,
                before: vec![old[at]],
                after: Vec::new(),
            });
        }
        log_lasting(pairs, old, &new, &mut log);
        log
    }

    /// The darts of some nodes, row by row.
    fn darts(&self, nodes: &[Node]) -> Vec<Dart> {
        let row = |row| nodes.iter().map(move |&node| self.rewrite.dart(row, node));
        (0..self.rewrite.rows()).flat_map(row).collect()
    }
}

/// `pairs` holds each old and new orbit that share darts, as places in the two lists of darts, and
/// whether a link has changed there.
fn log_lasting(
    pairs: BTreeMap<(usize, usize), bool>,
    old_darts: &[Dart],
    new_darts: &[Dart],
    log: &mut Vec<Occurrence>,
) {
    let mut piece_counts = vec![0_u32; old_darts.len()];
    let mut source_counts = vec![0_u32; new_darts.len()];
    for &(old, new) in pairs.keys() {
        piece_counts[old] += 1;
        source_counts[new] += 1;
    }
    let (mut pieces, mut sources) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for &(old, new) in pairs.keys() {
        if piece_counts[old] > 1 {
            pieces.entry(old).or_default().push(new_darts[new]);
        }
        if source_counts[new] > 1 {
            sources.entry(new).or_default().push(old_darts[old]);
        }
    }
    for (old, after) in pieces {
        log.push(Occurrence { event: Event::Split, before: vec![old_darts[old]], after });
    }
    for (new, before) in sources {
        log.push(Occurrence { event: Event::Merge, before, after: vec![new_darts[new]] });
    }
    for ((old, new), is_changed) in pairs {
        if piece_counts[old] == 1 && source_counts[new] == 1 {
            let event = if is_changed { Event::Modification } else { Event::NoEffect };
            log.push(Occurrence {
                event,
                before: vec![old_darts[old]],
                after: vec![new_darts[new]],
            });
        }
    }
}
