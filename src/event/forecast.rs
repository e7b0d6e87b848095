//! What a rule will do to the orbits of one type, told from its two graphs alone.

use super::{BulletinBoard, Event};
use crate::gmap::OrbitType;
use crate::rule::{Graph, Node, Pattern};

/// One line of a bulletin board: an event on the orbits that some nodes stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forecast {
    pub(crate) event: Event,
    pub(crate) is_certain: bool,
    /// Whether a split or merge shows only in the implicit links.
    pub(crate) is_implicit: bool,
    /// The orbits of the left graph that take part.
    pub(crate) before: Vec<Vec<Node>>,
    pub(crate) after: Vec<Vec<Node>>,
}

impl Forecast {
    /// What may happen.
    pub fn event(&self) -> Event {
        self.event
    }

    /// Whether it happens at every application. Otherwise it has to be confirmed on the map.
    pub fn is_certain(&self) -> bool {
        self.is_certain
    }
}

impl BulletinBoard {
    /// The events of the rule for one orbit type, following section 3 of the 2023 paper. An orbit
    /// whose split or merge is not confirmed turns out modified, or even untouched.
    pub fn forecasts(&self, orbit_type: OrbitType) -> Vec<Forecast> {
        let pattern @ Pattern { left, right, .. } = self.pattern();
        let mirrored = |old: Forecast| {
            let event = if old.event == Event::Split { Event::Merge } else { Event::Creation };
            Forecast { event, before: old.after, after: old.before, ..old }
        };
        let mut forecasts = partings(left, right, orbit_type);
        forecasts.extend(partings(right, left, orbit_type).into_iter().map(mirrored));
        let is_told = |orbit: &Vec<Node>| {
            forecasts.iter().flat_map(|told| &told.before).any(|told| told.contains(&orbit[0]))
        };
        let whole = left.orbits(orbit_type).into_iter().filter(|orbit| !is_told(orbit));
        let whole: Vec<_> = whole.map(|orbit| passage(pattern, orbit, orbit_type)).collect();
        forecasts.extend(whole);

        // Orbits that reach beyond the match may be one and the same, and then share their fate.
        let is_open =
            |told: &Forecast| told.before.iter().any(|o| !left.is_complete(o, orbit_type));
        let gravest = forecasts.iter().filter(|told| is_open(told)).map(|told| told.event).min();
        for told in forecasts.iter_mut().filter(|told| told.event > Event::Merge) {
            told.is_certain &= !is_open(told) || gravest == Some(told.event);
        }
        forecasts.sort_by_key(|told| told.event);
        forecasts
    }
}

/// The deletions and splits from one side to the other. Backwards, they are creations and merges.
fn partings(here: &Graph, there: &Graph, orbit_type: OrbitType) -> Vec<Forecast> {
    let pieces = there.orbits(orbit_type);
    let parting = |orbit: Vec<Node>| {
        let shares = |piece: &&Vec<Node>| piece.iter().any(|node| orbit.contains(node));
        let after: Vec<_> = pieces.iter().filter(shares).cloned().collect();
        let (event, is_certain) = match orbit.iter().find(|&&node| there.contains(node)) {
            None => (Event::Deletion, true),
            Some(&node) if here.comes_apart(there, node, orbit_type) => {
                (Event::Split, after.len() > 1 && here.is_complete(&orbit, orbit_type))
            }
            Some(_) => return None,
        };
        let is_implicit = after.len() == 1;
        Some(Forecast { event, is_certain, is_implicit, before: vec![orbit], after })
    };
    here.orbits(orbit_type).into_iter().filter_map(parting).collect()
}

/// The event for a left orbit that neither splits, merges nor goes.
fn passage(
    Pattern { left, right, .. }: &Pattern,
    before: Vec<Node>,
    orbit_type: OrbitType,
) -> Forecast {
    let kept = before.iter().find(|&&node| right.contains(node));
    let after = kept.map(|&node| right.orbit(node, orbit_type)).unwrap_or_default();
    let has_same_nodes =
        after.len() == before.len() && after.iter().all(|node| before.contains(node));
    let is_kept =
        |&node: &Node| orbit_type.labels().all(|at| left.link(node, at) == right.link(node, at));
    let event = if before.iter().all(is_kept) { Event::NoEffect } else { Event::Modification };
    // A relabelled link may happen to lead where the old one did.
    let is_certain = event == Event::NoEffect || !has_same_nodes;
    Forecast { event, is_certain, is_implicit: false, before: vec![before], after: vec![after] }
}
