//! Maps of dimension 1 to 4, and embeddings that a library declares.

use std::sync::Arc;

use palimpsest::gmap::{Dart, OrbitType, Value};
use palimpsest::rule::{Library, Source};

use crate::support::*;

/// Rules that grow a point into a cube, one dimension at a time, and one that splits an edge.
fn cube_library(dimension: u8) -> Arc<Library> {
    let list = |labels: Vec<String>| labels.join(",");
    let loops = |from: u8| (from..=dimension).map(|label| format!("@{label}")).collect::<String>();
    let upper = (2..=dimension).map(|label| format!(",{label}")).collect::<String>();
    let mut text = format!(
        "dimension {dimension}  embedding weight: number on <1{upper}>
         rule Edge {{ right a<>{0} -0- b<>{0}  a.weight = 0  b.weight = 1 }}
         rule Split {{ left hook a<0{upper}>  right a<_{upper}> -0- b<1{upper}>  b.weight = mean(a<0>.weight) }}",
        loops(1)
    );
    // A prism over a cell: the chain of nodes goes down to the new edge and up again.
    for size in 1..dimension {
        let level = |side, level: u8| {
            let label = |at: u8| match at.cmp(&level) {
                std::cmp::Ordering::Less => at.to_string(),
                std::cmp::Ordering::Equal => "_".into(),
                std::cmp::Ordering::Greater => (at + 1).to_string(),
            };
            format!("{side}{level}<{}>{}", list((0..size).map(label).collect()), loops(size + 1))
        };
        let down: String =
            (0..=size).rev().map(|at| format!("{} -{at}- ", level('a', at))).collect();
        let up: Vec<_> = (0..=size).map(|at| format!("{} -{}- ", level('b', at), at + 1)).collect();
        let up = up.concat();
        let (up, hook) = (up.rsplit_once(" -").unwrap().0, level('a', size));
        text += &format!(
            "\nrule Sweep{size} {{ left hook {hook}@{size}  right {down}{up}  b0.weight = a{size}.weight + 1 }}"
        );
    }
    Arc::new(Library::new(&[Source::new("cubes", text)]).unwrap())
}

fn cells(shop: &Workshop, dimension: u8) -> Vec<usize> {
    (0..=dimension).map(|cell| shop.map().orbit_count(OrbitType::cell(cell, dimension))).collect()
}

#[test]
fn cubes_of_dimension_1_to_4_have_their_cells_and_follow_an_added_step() {
    let cubes: [&[usize]; 4] = [&[2, 1], &[4, 4, 1], &[8, 12, 6, 1], &[16, 32, 24, 8, 1]];
    for (dimension, cube) in (1..).zip(cubes) {
        let mut shop = Workshop::with(cube_library(dimension));
        shop.add("Edge", &[], &[]);
        (1..dimension).for_each(|size| _ = shop.add(&format!("Sweep{size}"), &[Dart::new(0)], &[]));
        assert_eq!(cells(&shop, dimension), cube);
        let heaviest = shop
            .map()
            .darts()
            .filter(|&it| shop.map().value(it, "weight") == Some(Value::Number(dimension.into())));
        assert_eq!(
            heaviest.count(),
            (1..=usize::from(dimension)).product::<usize>(),
            "one corner has dimension! darts"
        );

        let last = shop.map().darts().last().unwrap();
        let split = shop.add("Split", &[last], &[]);
        assert_eq!(cells(&shop, dimension)[..2], [cube[0] + 1, cube[1] + 1]);
        let edge = OrbitType::cell(1, dimension);
        let same_edge = *shop.model.map_at(shop.len() - 1).orbit(last, edge).last().unwrap();
        shop.insert(shop.len() - 1, "Split", &[same_edge], &[]);
        assert_eq!(
            (
                shop.applications()[shop.history.position(split).unwrap()],
                cells(&shop, dimension)[0]
            ),
            (2, cube[0] + 3)
        );
    }
}

#[test]
fn a_declared_embedding_has_a_default_is_kept_by_pieces_and_follows_the_hook_in_a_merge() {
    let rules = "embedding load: number on <0,1,3> = 1
        rule Load { param to: number = 5  left hook f<0,1,3>  right f<0,1,3>  f.load = to }";
    let mut shop = Workshop::with(library_with(rules));
    let loads = |shop: &Workshop| {
        shop.map()
            .orbits(FACE)
            .into_iter()
            .map(|it| shop.map().value(it, "load").unwrap().to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    shop.add("CreateSquareFace", &[], &[]);
    assert_eq!(loads(&shop), "1");
    shop.add("Load", &[Dart::new(0)], &[]);
    shop.add("TriangulateFace", &[Dart::new(0)], &[]);
    shop.add("Load", &[Dart::new(0)], &[number("to", 9.0)]);
    assert_eq!(loads(&shop), "9 5 5 5");
    shop.add("DeleteEdge", &[shop.map().alpha(Dart::new(0), 1)], &[]);
    assert_eq!(loads(&shop), "9 5 5");
}
