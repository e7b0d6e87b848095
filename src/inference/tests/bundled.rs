//! Every bundled rule with one hook is applied to one shape, inferred back, and compared with itself
//! on others. `docs/inference.md` publishes the outcome.

use std::collections::BTreeSet;

use super::shapes::{are_same, irregular_shapes};
use super::*;
use crate::gmap::{Dart, GMap};
use crate::inference::trial::apply;
use crate::rule::{Library, Operation};

/// On each of the other shapes.
const TRIES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Recovered {
    Nothing,
    Topology,
    Positions,
}

fn applied(operation: &Operation, map: &GMap, hook: Dart) -> Option<GMap> {
    operation
        .guard
        .fit(map, &[hook], &operation.bind(&operation.defaults()).unwrap(), &mut Default::default())
        .ok()?;
    let mut result = map.clone();
    apply(operation, &mut result, Some(hook)).ok().map(|_| result)
}

/// A teacher shows the general case: an orbit whose kinds of link are not free, and a large one.
fn best_example(operation: &Operation, shapes: &[GMap]) -> Option<Example> {
    let orbit_type = operation.hooks()[0];
    let mut places = Vec::new();
    for map in shapes {
        for hook in map.orbits(orbit_type) {
            let orbit = map.orbit(hook, orbit_type);
            let is_shown = |&label: &u8| orbit.iter().any(|&dart| map.alpha(dart, label) != dart);
            let shown = orbit_type.labels().filter(is_shown).count();
            places.push((std::cmp::Reverse((shown, orbit.len().min(10))), map, hook));
        }
    }
    places.sort_by_key(|&(rank, ..)| rank);
    places.into_iter().find_map(|(_, map, hook)| {
        Some(Example::new(map.clone(), applied(operation, map, hook)?, vec![hook]))
    })
}

fn recover(operation: &Operation, examples: &[GMap], others: &[GMap]) -> Recovered {
    let (name, orbit_type) = (operation.name(), operation.hooks()[0]);
    let example =
        best_example(operation, examples).unwrap_or_else(|| panic!("{name} fits nothing"));
    let rule = match infer(&example, orbit_type, &Cancel::default()) {
        Ok(rule) => rule,
        Err(refusal) => panic!("{name} does not fold: {refusal}"),
    };
    let mut outcomes = Vec::new();
    for map in others {
        let hooks = map.orbits(orbit_type).into_iter().rev();
        let results = hooks.filter_map(|hook| Some((hook, applied(operation, map, hook)?)));
        for (hook, wanted) in results.take(TRIES) {
            let Some(found) = applied(&rule.operation, map, hook) else {
                outcomes.push(Recovered::Nothing);
                continue;
            };
            let is_in_place = |a, b| point(&found, a).distance(point(&wanted, b)) < 1e-6;
            outcomes.push(if are_same(map, &found, &wanted, is_in_place) {
                Recovered::Positions
            } else if are_same(map, &found, &wanted, |_, _| true) {
                Recovered::Topology
            } else {
                Recovered::Nothing
            });
        }
    }
    let worst = outcomes.into_iter().min().unwrap_or_else(|| panic!("{name} fits no other shape"));
    if worst != Recovered::Positions {
        eprintln!("{name}: {worst:?}\n{}", text(&rule));
    }
    worst
}

#[test]
fn the_bundled_rules_come_back_as_the_manual_says() {
    let examples = irregular_shapes("CreatePentagon", 1);
    let others = [irregular_shapes("CreateTriangle", 2), irregular_shapes("CreateSquareFace", 3)];
    let (library, others) = (Library::bundled(), others.concat());
    let rules = library.all_definitions().filter(|it| it.rule().is_some() && it.hooks().len() == 1);
    let outcomes: Vec<_> = rules.map(|it| (it.name(), recover(it, &examples, &others))).collect();
    let with = |wanted| -> BTreeSet<_> {
        outcomes.iter().filter(|(_, it)| *it == wanted).map(|&(name, _)| name).collect()
    };
    assert_eq!(with(Recovered::Nothing), BTreeSet::new());

    let page = std::fs::read_to_string(project("docs/inference.md")).unwrap();
    let (all, placed) = (outcomes.len(), with(Recovered::Positions).len());
    for row in [
        format!("| Bundled rules with one hook | {all} |"),
        format!("| The same darts and links | {all} |"),
        format!("| The same positions too | {placed} |"),
    ] {
        assert!(page.contains(&row), "docs/inference.md should say {row}");
    }
    for name in with(Recovered::Topology) {
        assert!(page.contains(&format!("`{name}`")), "docs/inference.md should name {name}");
    }
}
