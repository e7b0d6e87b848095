//! The event log against a comparison of whole maps, in the three scenarios of the 2023 paper.

use palimpsest::gmap::{Dart, OrbitType};

use crate::editing::{million, subdivided_cube};
use crate::support::oracle::compare;
use crate::support::*;
use crate::timing::{Goal, in_turns, row, time};

/// Compares both ways of finding the events of the last steps. Copying the maps is not counted.
fn detect(work: &str, shop: &Workshop, steps: usize, orbit_types: &[OrbitType], goal: Goal) {
    let positions = shop.len() - steps..shop.len();
    let maps: Vec<_> = (positions.start..=positions.end).map(|at| shop.model.map_at(at)).collect();
    let whole = || {
        maps.windows(2)
            .flat_map(|pair| orbit_types.iter().map(|&it| compare(&pair[0], &pair[1], it).len()))
            .sum::<usize>()
    };
    let log = || {
        positions
            .clone()
            .flat_map(|at| orbit_types.iter().map(move |&it| shop.model.events(at, it).len()))
            .sum::<usize>()
    };
    row(
        &format!("Events, brute force / log: {work}"),
        in_turns(|| time(whole), || time(log)),
        "ms",
        goal,
    );
}

pub fn run() {
    let all: Vec<_> = OrbitType::all(3).collect();
    let (mut stack, mut floors) = (Workshop::cube(), Vec::new());
    for _ in 0..200 {
        floors.push(stack.map().darts().last().unwrap());
        stack.add("ExtrudeVolumeFaceYAxis", &floors[floors.len() - 1..], &[]);
    }
    detect("200 extrusions, 16 orbit types", &stack, 200, &all, Goal::None);
    floors.iter().for_each(|&floor| _ = stack.add("MergeHFaces", &[floor], &[]));
    detect("merging those 201 cubes, 16 orbit types", &stack, 200, &all, Goal::None);
    detect("5 subdivisions, 16 orbit types", &subdivided_cube(5), 5, &all, Goal::None);
    let mut large = million();
    large.add("TriangulateFace", &[Dart::new(1000)], &[]);
    detect(
        "a local rule on 1.3 million darts; vertices, edges and faces",
        &large,
        1,
        &[VERTEX, EDGE, FACE],
        Goal::AtLeast(100.0),
    );
}
