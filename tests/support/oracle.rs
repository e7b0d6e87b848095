//! Events by brute force: two whole maps compared orbit by orbit, knowing nothing of the rule.

use std::collections::{BTreeMap, BTreeSet};

use palimpsest::event::{Event, Occurrence};
use palimpsest::gmap::{Dart, GMap, OrbitType};

/// An event with its orbits before and after, each told by its lowest dart.
pub type Found = (Event, BTreeSet<Dart>, BTreeSet<Dart>);

/// For each dart by its number, the lowest of its orbit.
pub fn lowest_darts(map: &GMap, orbit_type: OrbitType) -> Vec<Option<Dart>> {
    let mut lowest = vec![None; map.darts().last().map_or(0, |last| last.number() as usize + 1)];
    let mut stack = Vec::new();
    for first in map.darts() {
        stack.push(first);
        while let Some(dart) = stack.pop() {
            if lowest[dart.number() as usize].is_none() {
                lowest[dart.number() as usize] = Some(first);
                stack.extend(orbit_type.labels().map(|label| map.alpha(dart, label)));
            }
        }
    }
    lowest
}

/// Every event, except that untouched orbits are left out.
pub fn compare(before: &GMap, after: &GMap, orbit_type: OrbitType) -> BTreeSet<Found> {
    let [old, new] = [before, after].map(|map| lowest_darts(map, orbit_type));
    let of = |lowest: &[Option<Dart>], number: usize| lowest.get(number).copied().flatten();
    let is_relinked = |dart| {
        orbit_type.labels().any(|label| before.alpha(dart, label) != after.alpha(dart, label))
    };
    let (mut changed_old, mut changed_new) = (BTreeSet::new(), BTreeSet::new());
    for number in 0..old.len().max(new.len()) {
        let (old, new) = (of(&old, number), of(&new, number));
        if old.is_none() || new.is_none() || is_relinked(Dart::new(number as u32)) {
            changed_old.extend(old);
            changed_new.extend(new);
        }
    }
    let empty = |orbits: &BTreeSet<Dart>| {
        orbits.iter().map(|&it| (it, BTreeSet::new())).collect::<BTreeMap<_, _>>()
    };
    let (mut pieces, mut sources) = (empty(&changed_old), empty(&changed_new));
    for (old, new) in (0..old.len()).filter_map(|number| of(&old, number).zip(of(&new, number))) {
        pieces.get_mut(&old).map(|pieces| pieces.insert(new));
        sources.get_mut(&new).map(|sources| sources.insert(old));
    }
    let mut found = BTreeSet::new();
    for (&old, after) in &pieces {
        let event = match after.first() {
            None => Event::Deletion,
            Some(_) if after.len() > 1 => Event::Split,
            Some(only) if sources[only].len() == 1 => Event::Modification,
            Some(_) => continue,
        };
        found.insert((event, [old].into(), after.clone()));
    }
    for (&new, before) in sources.iter().filter(|(_, sources)| sources.len() != 1) {
        found.insert((
            if before.is_empty() { Event::Creation } else { Event::Merge },
            before.clone(),
            [new].into(),
        ));
    }
    found
}

/// Asserts that a log tells each change once, and that what it calls untouched is so.
#[track_caller]
pub fn assert_log_is_right(
    log: &[Occurrence],
    [before, after]: [&GMap; 2],
    orbit_type: OrbitType,
    context: &str,
) {
    let [old, new] = [before, after].map(|map| lowest_darts(map, orbit_type));
    let orbits = |darts: &[Dart], lowest: &[Option<Dart>]| -> BTreeSet<Dart> {
        darts.iter().map(|dart| lowest[dart.number() as usize].unwrap()).collect()
    };
    let found = |it: &Occurrence| (it.event, orbits(&it.before, &old), orbits(&it.after, &new));
    let logged: BTreeSet<Found> = log.iter().map(found).collect();
    assert_eq!(logged.len(), log.len(), "nothing twice: {context}");
    let (untouched, changed): (BTreeSet<_>, BTreeSet<_>) =
        logged.into_iter().partition(|it| it.0 == Event::NoEffect);
    assert_eq!(changed, compare(before, after, orbit_type), "{context}");
    for (_, old, new) in &untouched {
        assert!(old == new && changed.iter().all(|it| it.1.is_disjoint(old)), "{context}");
    }
}
