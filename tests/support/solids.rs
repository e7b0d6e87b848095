//! Solids for Booleans to work on, and measures of them that owe nothing to the code under test.

use std::collections::HashSet;

use fastrand::Rng;
use glam::DVec3;
use palimpsest::gmap::{Dart, GMap, Value};
use palimpsest::naming::StepId;

use super::{
    Arguments, SIDE, VOLUME, Workshop, area_vector, corners, edges, holds, number, outline, point,
    vector,
};

impl Workshop {
    /// A box between two corners.
    pub fn block(&mut self, low: [f64; 3], high: [f64; 3]) -> StepId {
        self.add("Box", &[], &block(low, high))
    }

    /// Adds a step with any number of picks for each hook, whether or not it fits.
    pub fn attempt_on(
        &mut self,
        position: usize,
        name: &str,
        picks: &[&[Dart]],
        arguments: Arguments<'_>,
    ) -> StepId {
        let operation = self.library.operation(name).unwrap();
        let name_for = |hook: usize, dart: Dart| {
            let darts = vec![dart; picks.len()];
            self.model.names(position, operation, &darts).unwrap().swap_remove(hook).remove(0)
        };
        let of_hook =
            |(hook, darts): (usize, &&[Dart])| darts.iter().map(|&it| name_for(hook, it)).collect();
        let names = picks.iter().enumerate().map(of_hook).collect();
        let id = self.history.insert(position, operation, names);
        self.set(id, arguments);
        id
    }

    /// Applies a Boolean to the newest solid as the tool, and all the others.
    pub fn combine(&mut self, name: &str, arguments: Arguments<'_>) -> StepId {
        self.combine_at(self.len(), name, arguments)
    }

    pub fn combine_at(&mut self, position: usize, name: &str, arguments: Arguments<'_>) -> StepId {
        let mut solids = self.model.map_at(position).orbits(VOLUME);
        let tool = solids.pop().unwrap();
        self.attempt_on(position, name, &[&solids, &[tool]], arguments)
    }

    /// Asserts that the model is closed, clear of itself, and of this volume.
    #[track_caller]
    pub fn assert_clean(&self, volume: f64) {
        for position in 0..self.len() {
            assert_eq!(self.model.message(position), None, "step {}", position + 1);
        }
        assert_eq!(fault(self.map()), None);
        super::assert_near(measure(self.map()).0, volume);
    }

    /// The area of each painted side, in rising order and to six places.
    pub fn painted_areas(&self) -> Vec<f64> {
        let rounded = |corners: &Vec<DVec3>| {
            (area_vector(&moved(corners, corners[0])).length() * 1e6).round() / 1e6
        };
        let mut areas: Vec<_> = self.painted().iter().map(rounded).collect();
        areas.sort_by(f64::total_cmp);
        areas
    }
}

pub fn block(low: [f64; 3], high: [f64; 3]) -> [(&'static str, Value); 4] {
    let center = [low[0].midpoint(high[0]), low[1], low[2].midpoint(high[2])];
    let size = |axis: usize| high[axis] - low[axis];
    [
        vector("center", center),
        number("width", size(0)),
        number("height", size(1)),
        number("depth", size(2)),
    ]
}

/// A groove parts the top of a slab, and the last step paints one piece. Then an intersection is
/// added before that step, which leaves only a square metre in the middle of the piece.
pub fn with_piece_in_doubt() -> Workshop {
    let mut shop = Workshop::default();
    shop.block([0.0; 3], [6.0, 2.0, 4.0]);
    shop.block([3.0, 1.0, -1.0], [4.0, 3.0, 5.0]);
    shop.combine("Subtract", &[]);
    shop.at("PaintFace", [1.5, 2.0, 2.0], &[]);
    shop.attempt(3, "Box", &[], &block([1.0, 1.0, 1.0], [2.0, 3.0, 2.0]));
    shop.combine_at(4, "Intersect", &[]);
    shop
}

/// The first step makes a plate that parts the underside of a beam, into pieces of 6 and 3 square
/// metres. The last step paints the smaller. With its middle at x = 3.5 and not 2.5, the plate covers
/// that piece, but a cut leaves a ceiling in its place. That joins the other piece, to make 11.
pub fn beam_on_plate() -> Workshop {
    let mut shop = Workshop::default();
    shop.block([2.0, 2.0, 2.0], [3.0, 4.0, 6.0]);
    for (boolean, low, high) in [
        ("Union", [0.0, 3.0, 3.0], [4.0, 6.0, 6.0]),
        ("Subtract", [3.0, 2.0, 2.0], [4.0, 3.0, 4.0]),
    ] {
        shop.block(low, high);
        shop.combine(boolean, &[]);
    }
    shop.at("PaintFace", [3.5, 3.0, 5.0], &[]);
    shop
}

fn moved(points: &[DVec3], origin: DVec3) -> Vec<DVec3> {
    points.iter().map(|&point| point - origin).collect()
}

/// The faces of a volume, all turning alike, and measured from one of its points. Faces with a
/// volume on both sides are left out.
fn surface(map: &GMap, start: Dart) -> Vec<Vec<DVec3>> {
    let (mut seen, mut waiting, mut faces) = (HashSet::new(), vec![start], Vec::new());
    while let Some(dart) = waiting.pop() {
        if !seen.contains(&dart) {
            let darts = corners(map, dart);
            waiting.extend(darts.iter().map(|&it| map.alpha(map.alpha(it, 0), 2)));
            seen.extend(darts);
            if map.alpha(dart, 3) == dart {
                faces.push(moved(&outline(map, dart), point(map, start)));
            }
        }
    }
    faces
}

/// The volume and the area of all the solids.
pub fn measure(map: &GMap) -> (f64, f64) {
    let (mut volume, mut area) = (0.0, 0.0);
    for faces in map.orbits(VOLUME).into_iter().map(|dart| surface(map, dart)) {
        volume += faces.iter().map(|face| area_vector(face).dot(face[0]) / 3.0).sum::<f64>().abs();
        area += faces.iter().map(|face| area_vector(face).length()).sum::<f64>();
    }
    (volume, area)
}

/// How many faces there are, without the seams of cavities.
pub fn face_count(map: &GMap) -> usize {
    map.orbits(SIDE).into_iter().filter(|&side| map.alpha(side, 3) == side).count()
}

/// What is wrong with the solids, if anything: an open edge, a film, or an edge through a face.
pub fn fault(map: &GMap) -> Option<String> {
    if let Err(invalid) = map.validate() {
        return Some(invalid.to_string());
    }
    if map.darts().any(|dart| (0..=2).any(|label| map.alpha(dart, label) == dart)) {
        return Some("not closed".into());
    }
    for faces in map.orbits(VOLUME).into_iter().map(|dart| surface(map, dart)) {
        for (at, face) in faces.iter().enumerate() {
            let others = faces.iter().enumerate().filter(|&(other, _)| other != at);
            if let Some(place) = others.into_iter().find_map(|(_, other)| intrusion(face, other)) {
                return Some(format!("passes through itself at {place}"));
            }
        }
    }
    None
}

/// Where an edge of one face pierces another, or where the one lies on the other.
fn intrusion(face: &[DVec3], other: &[DVec3]) -> Option<DVec3> {
    const CLEAR: f64 = 1e-5;
    let (normal, own_normal) = (area_vector(other).normalize(), area_vector(face).normalize());
    let height = |point: DVec3| (point - other[0]).dot(normal);
    let is_clear_of = |polygon: &[DVec3], point: DVec3| {
        edges(polygon).all(|(from, to)| {
            let share = ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
            point.distance(from.lerp(to, share)) > CLEAR
        })
    };
    let is_flush = face.iter().all(|&corner| height(corner).abs() < 1e-6);
    edges(face).find_map(|(from, to)| {
        let place = if is_flush {
            let beside =
                from.lerp(to, 0.43) + own_normal.cross(to - from).normalize() * 3.0 * CLEAR;
            Some(beside).filter(|&it| holds(face, it))?
        } else if height(from).min(height(to)) < -CLEAR && height(from).max(height(to)) > CLEAR {
            // A seam runs where the face need not be.
            let is_seam = edges(face).any(|edge| edge == (to, from));
            Some(from.lerp(to, height(from) / (height(from) - height(to)))).filter(|_| !is_seam)?
        } else {
            return None;
        };
        (holds(other, place) && is_clear_of(other, place)).then_some(place)
    })
}

/// Whether the union and the intersection of two random solids are clean, and together as large as
/// the two. Half the scenes are on round numbers, where much is flush.
pub fn additivity(random: &mut Rng) -> Result<(), String> {
    let (mut shop, is_round) = (Workshop::default(), random.bool());
    let far = if random.bool() { DVec3::new(5e5, 52.0, 5e6) } else { DVec3::ZERO };
    for _ in 0..2 {
        add_random_solid(&mut shop, random, far, is_round);
    }
    let both = measure(shop.map()).0;
    let mut sum = 0.0;
    for boolean in ["Union", "Intersect"] {
        let step = shop.combine(boolean, &[]);
        if let Some(why) = shop.message(step).or_else(|| fault(shop.map())) {
            return Err(format!("{boolean}: {why}"));
        }
        sum += measure(shop.map()).0;
        shop.set_deleted(step, true);
    }
    if (sum - both).abs() < 1e-6 { Ok(()) } else { Err(format!("{sum} is not {both}")) }
}

/// A prism, a prism with a pyramid on it, or a gable roof.
fn add_random_solid(shop: &mut Workshop, random: &mut Rng, origin: DVec3, is_round: bool) {
    let mut share = || if is_round { f64::from(random.u8(0..4)) / 4.0 } else { random.f64() };
    let center = origin + DVec3::new(share(), share(), share()) * 2.0;
    let (radius, height, turn, tilt) =
        (1.0 + 2.0 * share(), 1.0 + 2.0 * share(), 180.0 * share(), 180.0 * share());
    let axis = if is_round { [1.0, 0.0, 0.0] } else { [share(), share(), share() + 0.1] };
    let sides = [3.0, 4.0, 4.0, 6.0, 8.0][random.usize(..5)];
    let shape = [
        number("sides", sides),
        number("radius", radius),
        number("height", height),
        number("turn", turn),
    ];
    shop.add("Prism", &[], &[&shape[..], &[vector("center", center.into())]].concat());
    let top = shop.map().darts().last().unwrap();
    let top = *shop
        .map()
        .orbit(top, VOLUME)
        .iter()
        .find(|&&it| outline(shop.map(), it).iter().all(|at| at.y > center.y))
        .unwrap();
    match random.u8(0..3) {
        0 => _ = shop.add("Pyramid", &[top], &[]),
        1 => {
            shop.add("GableRoof", &[top], &[]);
            shop.add("DeleteCC", &[top], &[]);
        }
        _ => {}
    }
    let newest = shop.map().darts().last().unwrap();
    shop.add("RotateObject", &[newest], &[number("angle", tilt), vector("axis", axis)]);
}
