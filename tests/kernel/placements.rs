//! Operations give the volumes that are known by hand on a concave solid, wherever that stands.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::{DQuat, DVec3, dvec3};
use palimpsest::gmap::Dart;

use crate::support::solids::face_count;
use crate::support::*;

/// Degrees about the vertical, and then a shift.
const PLACES: [(f64, DVec3); 3] =
    [(0.0, DVec3::ZERO), (37.0, DVec3::ZERO), (203.0, dvec3(500_000.0, 52.0, 5_000_000.0))];

const MIDDLE: DVec3 = dvec3(2.0, 1.0, 2.0);
const TOP: [f64; 3] = [1.0, 2.0, 1.0];

fn block() -> Workshop {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [4.0, 2.0, 4.0]);
    shop
}

/// That block less a quarter: wings 2 wide, with a volume of 24.
fn wings() -> Workshop {
    let mut shop = block();
    shop.block([2.0, 0.0, 2.0], [4.0, 2.0, 4.0]);
    shop.combine("Subtract", &[]);
    shop
}

/// Puts steps before the last one that turn all objects about their middle, and move them.
fn place(shop: &mut Workshop, (degrees, shift): (f64, DVec3)) {
    for object in shop.model.map_at(shop.len() - 1).orbits(OBJECT) {
        shop.insert(shop.len() - 1, "RotateObject", &[object], &[number("angle", degrees)]);
        shop.insert(shop.len() - 1, "MoveObject", &[object], &[vector("offset", shift.into())]);
    }
}

#[track_caller]
fn assert_anywhere(
    solid: fn() -> Workshop,
    name: &str,
    pick: impl Fn(&Workshop) -> Dart,
    arguments: Arguments<'_>,
    volume: f64,
) {
    for at in PLACES {
        let mut shop = solid();
        shop.add(name, &[pick(&shop)], arguments);
        let faces = face_count(shop.map());
        place(&mut shop, at);
        shop.assert_clean(volume);
        assert_eq!(face_count(shop.map()), faces, "{name} at {at:?}");
    }
}

fn top(shop: &Workshop) -> Dart {
    face_holding(shop.map(), TOP)
}

/// Of a filled vault with eight courses and half a span of `radius`, from the area that is left of
/// its plan within a border of some width.
fn vaulted(radius: f64, area_within: impl Fn(f64) -> f64) -> f64 {
    let course = |number: i32| {
        let [(low, outer), (high, inner)] =
            [number, number + 1].map(|joint| (f64::from(joint) * PI / 16.0).sin_cos());
        let area = |cosine: f64| area_within(radius * (1.0 - cosine));
        radius * (high - low) * (area(outer) + 4.0 * area(outer.midpoint(inner)) + area(inner))
            / 6.0
    };
    (0..8).map(course).sum()
}

#[test]
fn roofs_have_their_volumes_anywhere() {
    let flush = number("overhang", 0.0);
    assert_anywhere(wings, "Roof", top, &[flush, number("pitch", 45.0)], 24.0 + 4.0 + 4.0 / 3.0);
    assert_anywhere(wings, "GableRoof", top, &[flush, number("height", 1.0)], 24.0 + 6.0);
    assert_anywhere(wings, "HipRoof", top, &[flush, number("height", 1.0)], 24.0 + 4.0 + 4.0 / 3.0);
    let side = |shop: &Workshop| edge_from(shop.map(), [0.0, 2.0, 0.0], [4.0, 2.0, 0.0]);
    assert_anywhere(block, "LeanTo", side, &[flush, number("pitch", 45.0)], 32.0 + 32.0);
}

#[test]
fn vaults_and_domes_have_their_volumes_anywhere() {
    let filled = [number("thickness", 0.0)];
    let barrel = vaulted(1.0, |border| 6.0 * (2.0 - 2.0 * border));
    assert_anywhere(wings, "BarrelVault", top, &filled, 24.0 + barrel);
    let dome = vaulted(1.0, |border| 12.0 - 16.0 * border + 4.0 * border * border);
    assert_anywhere(wings, "Dome", top, &filled, 24.0 + dome);
    let cloister = |radius: f64| vaulted(radius, |border| (2.0 * (radius - border)).powi(2));
    let shell = cloister(2.0) - cloister(1.5);
    assert_anywhere(block, "Dome", top, &[number("thickness", 0.5)], 32.0 + shell);
    let groin = vaulted(2.0, |border| 16.0 - 4.0 * border * border);
    assert_anywhere(block, "GroinVault", top, &filled, 32.0 + groin);
    let side = |shop: &Workshop| edge_from(shop.map(), [0.0, 2.0, 0.0], [4.0, 2.0, 0.0]);
    let half = vaulted(2.0, |border| (4.0 - 2.0 * border) * (4.0 - border));
    assert_anywhere(block, "HalfDome", side, &filled, 32.0 + half);
}

#[test]
fn edges_are_chamfered_and_rounded_anywhere() {
    let outside_fan = 0.25 * (1.0 - 3.0 * (FRAC_PI_2 / 6.0).sin());
    for (corner, sign) in [(0.0, -1.0), (2.0, 1.0)] {
        let edge =
            |shop: &Workshop| edge_from(shop.map(), [corner, 0.0, corner], [corner, 2.0, corner]);
        assert_anywhere(wings, "ChamferEdge", edge, &[number("size", 0.5)], 24.0 + sign * 0.25);
        let rounded = 24.0 + sign * 2.0 * outside_fan;
        assert_anywhere(wings, "RoundEdge", edge, &[number("radius", 0.5)], rounded);
    }
}

#[test]
fn a_mirror_image_joins_its_object_anywhere() {
    let back = |shop: &Workshop| face_holding(shop.map(), [0.0, 1.0, 1.0]);
    assert_anywhere(wings, "MirrorAtFace", back, &[], 48.0);
    for (degrees, shift) in PLACES {
        let mut shop = wings();
        let mirror = shop.add("Mirror", &[top(&shop)], &[flag("join")]);
        place(&mut shop, (degrees, shift));
        // The plane passes through one wing, so the image is flush with that.
        let axis = DQuat::from_rotation_y(degrees.to_radians()) * DVec3::X;
        let center = MIDDLE + shift + axis;
        shop.set(mirror, &[vector("center", center.into()), vector("axis", axis.into())]);
        shop.assert_clean(40.0);
        assert_eq!(face_count(shop.map()), 10);
    }
}

#[test]
fn a_solid_is_split_anywhere() {
    assert_anywhere(wings, "CutByPlane", top, &[number("offset", 0.5)], 18.0);
    for at in PLACES {
        for (name, volume, solids) in [("SplitSolid", 24.0, 2), ("Intersect", 6.0, 1)] {
            let mut shop = wings();
            shop.block([1.0, 0.0, 1.0], [3.0, 2.0, 3.0]);
            shop.combine(name, &[]);
            place(&mut shop, at);
            shop.assert_clean(volume);
            assert_eq!(shop.cells()[3], solids);
        }
    }
}
