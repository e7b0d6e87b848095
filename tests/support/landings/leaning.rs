//! Chains of prisms, pyramids and roofs at any angle, in which nothing is flush.
//!
//! Geometry follows a face or an edge through an edit in small stages, each of which is built anew.
//! A cell goes on from one of the stage before if both lie in the same faces of the operands, and
//! most of the one lies over the other. What must be found is then as for [boxes](super::boxes).
//!
//! Another piece that has come to have a corner of the picked one may be taken or not. The model is then
//! the same as if the two had rejoined, and a name knows nothing of the way that an operand has taken.

use std::collections::BTreeSet;

use fastrand::Rng;
use glam::DVec3;
use palimpsest::gmap::{Dart, GMap};
use palimpsest::naming::StepId;

use super::{Edit, Expectations, Landing, Pick, Trial};
use crate::support::solids::{face_count, measure};
use crate::support::*;

/// Between the first and the last of a move or a change of size.
const STAGES: usize = 12;
const SAMPLES: usize = 16;
/// How many cells are picked besides those that are one of several pieces.
const OTHER_PICKS: usize = 2;
const CHAMFER: f64 = 0.002;
/// A chamfer may eat up an edge whose middle is nearer to another, so that is neither picked nor judged.
const LEAST_ROOM: f64 = 0.025;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Prism,
    /// On a prism.
    Pyramid,
    Roof,
}

/// A solid, and the Boolean that it is the tool of.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Operand {
    /// It stays with the solid through edits.
    key: usize,
    boolean: &'static str,
    form: Form,
    sides: f64,
    center: DVec3,
    radius: f64,
    height: f64,
    tilt: f64,
    axis: DVec3,
}

/// A face of an operand: its key, and the way that it looked before it was tilted.
type Source = (usize, [i32; 3]);

/// A face or an edge, measured from the origin of the scene.
struct Cell {
    sources: [Source; 2],
    corners: Vec<DVec3>,
    samples: Vec<DVec3>,
    /// Each of its corners, by the faces of operands that meet there.
    meetings: Vec<BTreeSet<Source>>,
}

/// Whether a cell goes on from the picked one, and from any other.
#[derive(Clone, Copy, Default)]
struct Descent {
    is_own: bool,
    is_other: bool,
}

/// For each cell that is one of several pieces, and for a few others.
pub fn landings(seed: u64, pick: Pick, edit: Edit, origin: DVec3) -> Vec<Landing> {
    let random = &mut Rng::with_seed(seed);
    let [before, after] = chains(edit, random);
    let between = if matches!(edit, Edit::Move | Edit::Resize) { STAGES } else { 0 };
    let share = |stage: usize| stage as f64 / (between + 1) as f64;
    let mut chains = vec![before.clone()];
    chains.extend((1..=between).map(|stage| blended(&before, &after, share(stage))));
    chains.push(after.clone());
    let stages: Vec<_> = chains.iter().map(|chain| cells_of(chain, pick, random)).collect();

    let (first, last) = (&stages[0], &stages[between + 1]);
    let others = [(); OTHER_PICKS].map(|()| random.usize(..first.len()));
    let is_piece = |cell: &Cell| first.iter().filter(|it| it.sources == cell.sources).count() > 1;
    let is_picked = |&at: &usize| {
        first[at].has_room_among(first) && (is_piece(&first[at]) || others.contains(&at))
    };
    let picks = (0..first.len()).filter(is_picked).map(|at| (at, expectations(&stages, at)));
    let probes = |cells: &[Cell]| cells.iter().map(|cell| origin + cell.samples[0]).collect();
    let story = format!("{before:.3?} edited to {after:.3?}");
    let trial = Trial { pick, chamfer: CHAMFER, before: probes(first), after: probes(last), story };
    let (shop, steps) = build(&before, origin);
    trial.run(
        shop,
        &picks.collect::<Vec<_>>(),
        |shop| carry_out(shop, steps, [&before, &after], origin),
        |shop| difference(shop.map(), build(&after, DVec3::ZERO).0.map()),
    )
}

impl Operand {
    fn random(key: usize, random: &mut Rng) -> Self {
        let boolean = match random.u8(0..10) {
            0..4 => "Union",
            4..9 => "Subtract",
            _ => "Intersect",
        };
        Self {
            key,
            boolean,
            form: [Form::Prism, Form::Pyramid, Form::Roof][random.usize(..3)],
            sides: [3.0, 4.0, 4.0, 6.0, 16.0][random.usize(..5)],
            center: random_offset(random),
            radius: 0.3 + 1.7 * random.f64(),
            height: 1.0 + 3.0 * random.f64(),
            tilt: 180.0 * random.f64(),
            axis: random_offset(random),
        }
    }

    fn size(&self, origin: DVec3) -> [(&'static str, palimpsest::gmap::Value); 4] {
        [
            vector("center", (origin + self.center).into()),
            number("sides", self.sides),
            number("radius", self.radius),
            number("height", self.height),
        ]
    }

    /// Inserts the steps that make the solid, and gives them.
    fn insert(&self, shop: &mut Workshop, position: usize, origin: DVec3) -> Vec<StepId> {
        let mut steps = vec![shop.attempt(position, "Prism", &[], &self.size(origin))];
        let mut add = |shop: &mut Workshop, name: &str, dart: Dart, arguments: Arguments<'_>| {
            steps.push(shop.attempt(position + steps.len(), name, &[dart], arguments));
            shop.model.map_at(position + steps.len()).darts().last().unwrap()
        };
        let map = shop.model.map_at(position + 1);
        let is_on_top = |&dart: &Dart| {
            outline(&map, dart).iter().all(|corner| corner.y > origin.y + self.center.y + 0.1)
        };
        let prism = map.orbit(map.darts().last().unwrap(), VOLUME);
        let top = prism.into_iter().find(is_on_top).unwrap();
        let solid = match self.form {
            Form::Prism => top,
            Form::Pyramid => add(shop, "Pyramid", top, &[]),
            Form::Roof => {
                add(shop, "GableRoof", top, &[vector("along", [1.0, 0.0, 0.3])]);
                add(shop, "DeleteCC", top, &[])
            }
        };
        let turn = [number("angle", self.tilt), vector("axis", self.axis.into())];
        add(shop, "RotateObject", solid, &turn);
        steps
    }
}

fn random_offset(random: &mut Rng) -> DVec3 {
    DVec3::from_array([(); 3].map(|()| 2.0 * random.f64() - 1.0))
}

/// The model, and the steps of each operand with its Boolean.
fn build(chain: &[Operand], origin: DVec3) -> (Workshop, Vec<Vec<StepId>>) {
    let (mut shop, mut steps) = (Workshop::default(), Vec::new());
    for (at, operand) in chain.iter().enumerate() {
        let position = shop.len();
        steps.push(operand.insert(&mut shop, position, origin));
        if at > 0 && shop.map().orbit_count(VOLUME) > 1 {
            steps[at].push(shop.combine(operand.boolean, &[]));
        }
    }
    (shop, steps)
}

/// They are drawn until the edit keeps the solid in one history: every union still joins.
fn chains(edit: Edit, random: &mut Rng) -> [Vec<Operand>; 2] {
    loop {
        let before: Vec<_> =
            (0..random.usize(2..=4)).map(|key| Operand::random(key, random)).collect();
        let mut after = before.clone();
        let (any, later) = (random.usize(..before.len()), random.usize(1..before.len()));
        let gap = random.usize(1..=before.len());
        match edit {
            Edit::Move => after[any].center += 0.5 * random_offset(random),
            Edit::Resize if random.bool() => after[any].radius *= 0.6 + 0.8 * random.f64(),
            Edit::Resize => after[any].height *= 0.6 + 0.8 * random.f64(),
            Edit::Add => after.insert(gap, Operand::random(before.len(), random)),
            Edit::Delete => _ = after.remove(later),
            Edit::Reorder => after.swap(later, gap.min(before.len() - 1)),
        }
        if after != before && is_sound(&before) && is_sound(&after) {
            return [before, after];
        }
    }
}

/// Whether something is always left, and each union joins its solid to the rest.
fn is_sound(chain: &[Operand]) -> bool {
    let (shop, steps) = build(chain, DVec3::ZERO);
    let pieces_after = |steps: &Vec<StepId>| {
        let position = shop.history.position(steps[steps.len() - 1]).unwrap();
        shop.model.map_at(position + 1).orbit_count(VOLUME)
    };
    let pieces: Vec<_> = steps.iter().map(pieces_after).collect();
    let is_joined = |at: usize| chain[at].boolean != "Union" || pieces[at] <= pieces[at - 1];
    !pieces.contains(&0) && (1..chain.len()).all(is_joined)
}

fn blended(first: &[Operand], second: &[Operand], share: f64) -> Vec<Operand> {
    let blend = |(from, to): (&Operand, &Operand)| Operand {
        center: from.center.lerp(to.center, share),
        radius: from.radius + (to.radius - from.radius) * share,
        height: from.height + (to.height - from.height) * share,
        ..*from
    };
    first.iter().zip(second).map(blend).collect()
}

/// Makes the history of one chain into that of another. `steps` are those of each key.
fn carry_out(
    shop: &mut Workshop,
    steps: Vec<Vec<StepId>>,
    [before, after]: [&[Operand]; 2],
    origin: DVec3,
) {
    for gone in before.iter().filter(|old| after.iter().all(|new| new.key != old.key)) {
        steps[gone.key].iter().for_each(|&step| shop.set_deleted(step, true));
    }
    let mut position = 0;
    for operand in after {
        if let Some(own) = steps.get(operand.key) {
            shop.history.move_steps(own, position);
            shop.set(own[0], &operand.size(origin));
            position += own.len();
        } else {
            position += operand.insert(shop, position, origin).len();
            shop.combine_at(position, operand.boolean, &[]);
            position += 1;
        }
    }
}

fn difference(edited: &GMap, fresh: &GMap) -> Option<String> {
    let [found, wanted] = [edited, fresh].map(|map| (measure(map).0, face_count(map)));
    let agrees = (found.0 - wanted.0).abs() < 1e-5 && found.1 == wanted.1;
    (!agrees).then(|| format!("volume and faces are {found:?}, not {wanted:?}"))
}

fn expectations(stages: &[Vec<Cell>], picked: usize) -> Expectations {
    let picked_cell = &stages[0][picked];
    let at_first = |at| Descent { is_own: at == picked, is_other: at != picked };
    let mut descents: Vec<_> = (0..stages[0].len()).map(at_first).collect();
    for pair in stages.windows(2) {
        let descent = |new: &Cell| {
            let earlier = pair[0].iter().zip(&descents);
            let parents = earlier
                .filter(|(old, _)| old.sources == picked_cell.sources && new.goes_on_from(old));
            parents.fold(Descent::default(), |all, (_, one)| Descent {
                is_own: all.is_own || one.is_own,
                is_other: all.is_other || one.is_other,
            })
        };
        descents = pair[1].iter().map(descent).collect();
    }
    let last = &stages[stages.len() - 1];
    let expectation = |(cell, descent): (&Cell, Descent)| match (descent.is_own, descent.is_other) {
        _ if !cell.has_room_among(last) => None,
        _ if cell.sources != picked_cell.sources => Some(false),
        (true, false) => Some(true),
        (true, true) => cell.goes_on_from(picked_cell).then_some(true),
        (false, true) => (!cell.has_taken_over_from(picked_cell)).then_some(false),
        (false, false) => None,
    };
    last.iter().zip(descents).map(expectation).collect()
}

impl Cell {
    /// Whether its first sample stands for it alone.
    fn has_room_among(&self, cells: &[Self]) -> bool {
        let is_near = |other: &&Self| {
            let [from, to] = other.corners[..] else {
                return holds(&other.corners, self.samples[0]);
            };
            let share = (self.samples[0] - from).dot(to - from) / from.distance_squared(to);
            self.samples[0].distance(from.lerp(to, share.clamp(0.0, 1.0))) < LEAST_ROOM
        };
        cells.iter().filter(is_near).count() <= 1
    }

    fn goes_on_from(&self, old: &Self) -> bool {
        self.sources == old.sources && self.share_over(old).max(old.share_over(self)) > 0.5
    }

    fn has_taken_over_from(&self, old: &Self) -> bool {
        self.share_over(old).max(old.share_over(self)) > 0.0
            || self.meetings.iter().any(|meeting| old.meetings.contains(meeting))
    }

    /// How much of it lies over another cell.
    fn share_over(&self, other: &Self) -> f64 {
        let is_over = |&&sample: &&DVec3| match other.corners[..] {
            [from, to] => {
                (sample - from).dot(to - from) > 0.0 && (sample - to).dot(from - to) > 0.0
            }
            _ => {
                let normal = area_vector(&other.corners).normalize();
                holds(&other.corners, sample - normal * (sample - other.corners[0]).dot(normal))
            }
        };
        self.samples.iter().filter(is_over).count() as f64 / self.samples.len() as f64
    }
}

fn cells_of(chain: &[Operand], pick: Pick, random: &mut Rng) -> Vec<Cell> {
    let planes: Vec<_> = chain.iter().flat_map(planes_of).collect();
    let shop = build(chain, DVec3::ZERO).0;
    let map = shop.map();
    let source = |side: Dart| {
        let corners = outline(map, side);
        let gap = |&(_, point, normal): &(Source, DVec3, DVec3)| {
            corners.iter().map(|&corner| (corner - point).dot(normal).abs()).sum::<f64>()
        };
        planes.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap().0
    };
    let is_outer = |side: Dart| map.alpha(side, 3) == side;
    let meeting = |corner: Dart| {
        map.orbit(corner, VERTEX).into_iter().filter(|&side| is_outer(side)).map(source).collect()
    };
    let face = |side: Dart| {
        let meetings = corners(map, side).into_iter().map(meeting).collect();
        let corners = outline(map, side);
        let samples = samples_in(&corners, random);
        let is_cell = is_outer(side) && !samples.is_empty();
        is_cell.then(|| Cell { sources: [source(side); 2], corners, samples, meetings })
    };
    let edge = |dart: Dart| {
        let mut sides = map.orbit(dart, EDGE);
        sides.retain(|&side| is_outer(side));
        let sources: Vec<_> = sides.into_iter().map(source).collect();
        let sources = [*sources.iter().min()?, *sources.iter().max()?];
        let [from, to] = [dart, map.alpha(dart, 0)].map(|end| point(map, end));
        // The first is about the middle.
        let share = |at: usize| ((at + SAMPLES / 2) % SAMPLES) as f64 + 0.5;
        let samples = (0..SAMPLES).map(|at| from.lerp(to, share(at) / SAMPLES as f64)).collect();
        let meetings = vec![meeting(dart), meeting(map.alpha(dart, 0))];
        (sources[0] != sources[1]).then(|| Cell {
            sources,
            corners: vec![from, to],
            samples,
            meetings,
        })
    };
    match pick {
        Pick::Face => map.orbits(SIDE).into_iter().filter_map(face).collect(),
        Pick::Edge => map.orbits(EDGE).into_iter().filter_map(edge).collect(),
    }
}

/// A point and the normal of each face of an operand by itself.
fn planes_of(operand: &Operand) -> Vec<(Source, DVec3, DVec3)> {
    let shop = build(&[*operand], DVec3::ZERO).0;
    let upright = shop.model.map_at(shop.len() - 1);
    let middle = mean(&upright.darts().map(|dart| point(&upright, dart)).collect::<Vec<_>>());
    let plane = |side| {
        let corners = outline(&upright, side);
        let normal = area_vector(&corners).normalize();
        let outward = normal * normal.dot(corners[0] - middle).signum();
        // A change of size tilts a slope, but does not turn it.
        let is_level = outward.y.abs() > 0.999_999;
        let bearing = if is_level { DVec3::ZERO } else { outward.with_y(0.0).normalize() };
        let way = (bearing * 100.0).round().with_y((outward.y * 1e3).round().clamp(-1.0, 1.0));
        let corners = outline(shop.map(), side);
        ((operand.key, way.as_ivec3().into()), corners[0], area_vector(&corners).normalize())
    };
    shop.map().orbits(SIDE).into_iter().map(plane).collect()
}

/// Points in a polygon. A sliver may have fewer, or none.
fn samples_in(corners: &[DVec3], random: &mut Rng) -> Vec<DVec3> {
    let spokes: Vec<_> = corners.iter().map(|&corner| corner - corners[0]).collect();
    let along = *spokes.iter().max_by(|a, b| a.length().total_cmp(&b.length())).unwrap();
    let axes = [along, area_vector(&spokes).cross(along)].map(DVec3::normalize);
    let mut random_way = |axis: DVec3| {
        let reaches = spokes.iter().map(|spoke| spoke.dot(axis));
        let (low, high) = (reaches.clone().fold(0.0, f64::min), reaches.fold(0.0, f64::max));
        axis * (low + (high - low) * random.f64())
    };
    let tries = (0..20 * SAMPLES).map(|_| corners[0] + random_way(axes[0]) + random_way(axes[1]));
    tries.filter(|&it| holds(corners, it)).take(SAMPLES).collect()
}
