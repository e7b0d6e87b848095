//! Hollows, extrusions and insets on chains of boxes, against cells that are counted.

use std::collections::BTreeSet;

use fastrand::Rng;
use glam::{DVec3, IVec3};

use super::grid::{Cells, Placement, Square, beside, build, chain};
use super::landings::{Pick, dart_at};
use super::number;
use super::solids::{fault, measure};

/// Walls and frames are one cell of a grid that is this many times finer.
const FINER: i32 = 4;

/// What is wrong with any of them on one face of a random solid.
pub fn carved_on_grid(seed: u64, placement: Placement) -> Option<String> {
    let mut random = Rng::with_seed(seed);
    let mut chains = std::iter::repeat_with(|| chain(random.u64(..))[..4].to_vec());
    let links = chains.find(|links| Cells::of(links).pieces() == 1)?;
    let cells = Cells::of(&links);
    let face = random.choice(cells.faces())?;
    let (cell, axis, is_up) = face[0];
    let mut probe = IVec3::from(cell).as_dvec3() + DVec3::new(0.531, 0.473, 0.511);
    probe[axis] = f64::from(cell[axis] + i32::from(is_up));
    let mut shop = build(&links, placement);
    let dart = dart_at(shop.map(), placement.point(probe), Pick::Face)?;

    let (wall, step) = (placement.step / f64::from(FINER), placement.step);
    let whole = cells.full.len() as f64;
    let trials = [
        (
            "Hollow",
            vec![number("thickness", wall), number("floor", wall)],
            whole - cavity(&cells, &face),
        ),
        (
            "Extrude",
            vec![number("distance", 2.0 * step)],
            whole + swept(&cells, &face, [1, 2], false),
        ),
        (
            "Extrude",
            vec![number("distance", -2.0 * step)],
            whole - swept(&cells, &face, [0, -1], true),
        ),
        ("Inset", vec![number("width", wall)], whole),
    ];
    trials.into_iter().find_map(|(name, arguments, wanted)| {
        let id = shop.attempt(shop.len(), name, &[dart], &arguments);
        let found = measure(shop.map()).0 / step.powi(3);
        let mismatch = ((found - wanted).abs() > 1e-5).then(|| format!("{found} is not {wanted}"));
        let why = shop.message(id).or_else(|| fault(shop.map())).or(mismatch);
        shop.set_deleted(id, true);
        why.map(|why| format!("{name} at {probe} of {links:?}: {why}"))
    })
}

/// How many of the cells so far out from a face are full, or are empty.
fn swept(cells: &Cells, face: &[Square], layers: [i32; 2], is_full: bool) -> f64 {
    let layer = |&(mut cell, axis, is_up): &Square, out: i32| {
        cell[axis] += if is_up { out } else { -out };
        cell
    };
    let swept = face.iter().flat_map(|square| layers.map(|out| layer(square, out)));
    swept.filter(|cell| cells.full.contains(cell) == is_full).count() as f64
}

/// The volume of the fine cells that touch no air, but for that right in front of the open face.
fn cavity(cells: &Cells, open: &[Square]) -> f64 {
    let fine_cells = |cell: [i32; 3]| {
        let offsets =
            (0..FINER.pow(3)).map(|at| IVec3::new(at, at / FINER, at / FINER / FINER) % FINER);
        offsets.map(move |offset| (IVec3::from(cell) * FINER + offset).to_array())
    };
    let full: BTreeSet<_> = cells.full.iter().flat_map(|&cell| fine_cells(cell)).collect();
    let in_front =
        |&(cell, axis, is_up): &Square| fine_cells(cell).map(move |it| beside(it, axis, is_up));
    let covered: BTreeSet<_> = open.iter().flat_map(in_front).collect();
    let is_inner = |&&cell: &&[i32; 3]| {
        let around = (0..27).map(|at| IVec3::from(cell) + IVec3::new(at, at / 3, at / 9) % 3 - 1);
        around.map(|it| it.to_array()).all(|it| full.contains(&it) || covered.contains(&it))
    };
    full.iter().filter(is_inner).count() as f64 / f64::from(FINER.pow(3))
}
