//! Booleans beside `manifold-rust`, in one process. Our times include checking the operands,
//! matching the names, and writing the map with its past.

use std::f64::consts::TAU;
use std::fmt::Write;

use glam::{DVec3, dvec3};
use manifold_rust::linalg::Vec3;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{BooleanEngine, MeshGL64, OpType};
use palimpsest::format;
use palimpsest::gmap::{Dart, GMap};
use palimpsest::history::{Evaluation, Specification};
use palimpsest::naming::StepId;
use palimpsest::rule::Library;

use crate::peer::{eval, race, scratch};
use crate::support::grid::{Link, PLACEMENTS, Placement, build, chain};
use crate::support::solids::{beam_on_plate, block, measure};
use crate::support::*;
use crate::timing::{Goal, RUNS, in_turns, median, row, time};

const SHIFT: [f64; 3] = [0.11, 0.07, 0.05];

/// The milliseconds of the steps after the first `given`, which are evaluated beforehand.
fn replay(shop: &Workshop, given: usize) -> f64 {
    let mut beginning: Specification = shop.history.clone();
    for step in shop.history.steps().skip(given) {
        beginning.step_mut(step.id()).unwrap().set_deleted(true);
    }
    let mut model = Evaluation::new(shop.library.clone());
    model.update(&beginning);
    time(|| model.update(&shop.history))
}

fn peer_vector(vector: DVec3) -> Vec3 {
    Vec3::new(vector.x, vector.y, vector.z)
}

fn peer_box(low: DVec3, high: DVec3) -> Manifold {
    Manifold::cube(peer_vector(high - low), false).translate(peer_vector(low))
}

fn peer_chain(links: &[Link], placement: Placement, engine: BooleanEngine) -> f64 {
    let solid = |link: &Link| {
        let [low, high] = [link.low, link.high].map(|corner| corner.as_dvec3() * placement.step);
        peer_box(low, high).rotate(0.0, placement.degrees, 0.0)
    };
    let combined = links[1..].iter().fold(solid(&links[0]), |so_far, link| {
        let boolean = match link.boolean {
            "Union" => OpType::Add,
            "Subtract" => OpType::Subtract,
            _ => OpType::Intersect,
        };
        so_far.boolean_with_engine(&solid(link), boolean, engine)
    });
    combined.volume()
}

/// Making the boxes is timed too, on both sides.
pub fn chains() {
    for (name, placement) in &PLACEMENTS[..3] {
        let chains: Vec<_> = (0..100).map(chain).collect();
        let shops: Vec<_> = chains.iter().map(|links| build(links, *placement)).collect();
        let each = 7.0 * chains.len() as f64;
        let ours = || shops.iter().map(|shop| replay(shop, 0)).sum::<f64>() / each;
        for (engine, kind, goal) in [
            (BooleanEngine::Robust, "rational", Goal::AtLeast(3.0)),
            (BooleanEngine::Exact, "floating-point", Goal::None),
        ] {
            let peer = || {
                time(|| chains.iter().map(|it| peer_chain(it, *placement, engine)).sum::<f64>())
                    / each
            };
            row(
                &format!("A Boolean in a chain, {name}: {kind} peer / ours"),
                in_turns(peer, ours),
                "ms",
                goal,
            );
        }
    }
}

/// The map must be one closed surface of triangles.
fn peer_mesh(map: &GMap) -> Manifold {
    let mut mesh = MeshGL64 { num_prop: 3, ..MeshGL64::default() };
    let mut numbers = vec![0; map.dart_count()];
    for (number, vertex) in (0..).zip(map.orbits(VERTEX)) {
        mesh.vert_properties.extend(map.position(vertex));
        map.orbit(vertex, VERTEX)
            .into_iter()
            .for_each(|dart| numbers[dart.number() as usize] = number);
    }
    for side in map.orbits(SIDE) {
        mesh.tri_verts
            .extend(corners(map, side).into_iter().map(|dart| numbers[dart.number() as usize]));
    }
    Manifold::from_mesh_gl64(&mesh)
}

fn minus_itself(mut shop: Workshop) -> Workshop {
    shop.add("DuplicateObject", &[Dart::new(0)], &[vector("offset", SHIFT)]);
    shop.combine("Subtract", &[]);
    shop
}

pub fn spot() {
    let Some(path) = shared("meshes/spot.obj") else { return };
    let solid = peer_mesh(Workshop::open(&path).map());
    let tool = solid.translate(peer_vector(SHIFT.into()));
    let shop = minus_itself(Workshop::open(&path));
    assert_near(measure(shop.map()).0, solid.difference(&tool).volume());
    let times = in_turns(|| replay(&shop, 2), || time(|| solid.difference(&tool)));
    row("Spot minus a shifted Spot: ours / floating-point peer", times, "ms", Goal::AtMost(3.0));
}

/// The edit leaves a name in doubt, and its pieces join at the very end of the way.
pub fn following() {
    let before = beam_on_plate().history;
    let mut after = before.clone();
    let (name, center) = vector("center", [3.5, 2.0, 4.0]);
    after.step_mut(StepId(1)).unwrap().set_argument(name, center);
    let timed = |edit: fn(&mut Evaluation, &mut Specification)| {
        let (mut model, mut edited) = (Evaluation::new(Library::bundled()), after.clone());
        model.update(&before);
        time(|| edit(&mut model, &mut edited))
    };
    let times = in_turns(
        || timed(Evaluation::follow_edit),
        || timed(|model, history| model.update(history)),
    );
    row("Moving one of three boxes: following a piece in doubt / not", times, "ms", Goal::None);
}

fn on_torus(around: f64, across: f64) -> DVec3 {
    let radius = 3.0 + (across * TAU).cos();
    dvec3(radius * (around * TAU).cos(), (across * TAU).sin(), radius * (around * TAU).sin())
}

/// A torus of about so many triangles.
fn torus(triangles: usize) -> Workshop {
    let across = (triangles as f64 / 5.0).sqrt().round() as usize;
    let around = triangles / 2 / across;
    let number = |a: usize, b: usize| a % around * across + b % across + 1;
    let (mut vertices, mut faces) = (String::new(), String::new());
    for (a, b) in (0..around).flat_map(|a| (0..across).map(move |b| (a, b))) {
        let DVec3 { x, y, z } = on_torus(a as f64 / around as f64, b as f64 / across as f64);
        writeln!(vertices, "v {x} {y} {z}").unwrap();
        let [first, second, third, fourth] =
            [(a, b), (a, b + 1), (a + 1, b + 1), (a + 1, b)].map(|(a, b)| number(a, b));
        writeln!(faces, "f {first} {second} {third}\nf {first} {third} {fourth}").unwrap();
    }
    let path = scratch("torus.obj");
    std::fs::write(&path, [vertices, faces].concat()).unwrap();
    Workshop::open(path)
}

/// The first cut checks and indexes the whole solid, and is timed with the others.
pub fn small_cuts() {
    let mut shop = torus(200_000);
    let whole = peer_mesh(shop.map());
    let places: Vec<_> =
        (0..100).map(|at| on_torus(f64::from(at) / 100.0 + 0.001, f64::from(at) * 0.37)).collect();
    let uncut = (0..)
        .map(Dart::new)
        .find(|&dart| places.iter().all(|it| it.distance(point(shop.map(), dart)) > 0.2));
    for &place in &places {
        shop.attempt(shop.len(), "Box", &[], &block((place - 0.05).into(), (place + 0.05).into()));
        let picks = [uncut.unwrap(), shop.map().darts().last().unwrap()];
        shop.attempt(shop.len(), "Subtract", &picks, &[]);
    }
    let peer = || {
        places.iter().fold(whole.clone(), |solid, &place| {
            solid.difference(&peer_box(place - 0.05, place + 0.05))
        })
    };
    // The peer takes so long that it runs just once.
    let mut volume = 0.0;
    let peer_time = time(|| volume = peer().volume());
    assert!((measure(shop.map()).0 - volume).abs() < 1e-8);
    let times = [peer_time, median((0..RUNS).map(|_| replay(&shop, 1)))];
    row(
        "100 small cuts in 200,000 faces: floating-point peer / ours",
        times,
        "ms",
        Goal::AtLeast(5.0),
    );
}

pub fn scaling() {
    let commands = [200_000, 20_000].map(|triangles| {
        let path = scratch(&format!("torus-{triangles}.json"));
        format::save(&path, &minus_itself(torus(triangles)).history).unwrap();
        eval(&path)
    });
    let [_, times, memory, _] = race(commands);
    row(
        "A torus minus a shifted one, 200,000 / 20,000 faces: time",
        times,
        "ms",
        Goal::AtMost(15.0),
    );
    row("The same: peak memory", memory, "MB", Goal::AtMost(15.0));
}
