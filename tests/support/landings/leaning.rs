//! Chains of prisms, pyramids and roofs at any angle, in which nothing is flush.
//!
//! Geometry follows a face or an edge through an edit in small stages, each of which is built anew.
//! Where pieces part, join, appear or vanish, the stages are halved until that moment is pinned down.
//! A cell goes on from one of the stage before if both lie in the same faces of the operands, and they
//! have a corner in common or most of the one lies over the other. What must be found is then as for
//! [boxes](super::boxes).
//!
//! Another piece that has come to have a corner of the picked one may be taken or not. The model is then
//! the same as if the two had rejoined, and a name knows nothing of the way that an operand has taken.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use fastrand::Rng;
use glam::DVec3;
use palimpsest::gmap::{Dart, GMap};
use palimpsest::naming::StepId;

use super::{Edit, Expectations, Landing, Pick, Trial, is_in_polygon};
use crate::support::solids::{face_count, measure};
use crate::support::*;

/// A move or a change of size is measured in so many ticks.
const TICKS: usize = 4096;
const TICKS_OF_STAGE: usize = TICKS / 16;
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

/// A face of an operand, with a point and the normal of its plane.
type SourcePlane = (Source, DVec3, DVec3);

/// A face or an edge, measured from the origin of the scene.
struct Cell {
    sources: [Source; 2],
    corners: Vec<DVec3>,
    samples: OnceCell<Vec<DVec3>>,
    /// Each of its corners, by the faces of operands that meet there.
    meetings: Vec<BTreeSet<Source>>,
}

/// Whether a cell goes on from the picked one, and from any other.
#[derive(Clone, Copy, Default)]
struct Descent {
    is_own: bool,
    is_other: bool,
}

/// The way from one chain to another.
struct Way<'a> {
    before: &'a [Operand],
    after: &'a [Operand],
    pick: Pick,
    /// Other edits than a move or a change of size have no stages between their ends.
    is_gradual: bool,
    /// The cells at the ticks that have been asked for.
    stages: BTreeMap<usize, Rc<[Cell]>>,
    /// Those of each operand before the edit, which leaves most as they are.
    planes: Vec<Vec<SourcePlane>>,
}

/// For each cell that is one of several pieces, and for a few others.
pub fn landings(seed: u64, pick: Pick, edit: Edit, origin: DVec3) -> Vec<Landing> {
    let random = &mut Rng::with_seed(seed);
    let [before, after] = chains(edit, random);
    let is_gradual = matches!(edit, Edit::Move | Edit::Resize);
    let (stages, planes) = (BTreeMap::new(), before.iter().map(planes_of).collect());
    let mut way = Way { before: &before, after: &after, pick, is_gradual, stages, planes };

    let (first, last) = (&way.stage(0), &way.stage(TICKS));
    let others = [(); OTHER_PICKS].map(|()| random.usize(..first.len()));
    let is_piece = |cell: &Cell| first.iter().filter(|it| it.sources == cell.sources).count() > 1;
    let is_picked = |&at: &usize| {
        first[at].has_room_among(first) && (is_piece(&first[at]) || others.contains(&at))
    };
    let picks = (0..first.len()).filter(is_picked).map(|at| (at, way.expectations(at)));
    let probes = |cells: &[Cell]| cells.iter().map(|cell| origin + cell.samples()[0]).collect();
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

impl Way<'_> {
    fn stage(&mut self, tick: usize) -> Rc<[Cell]> {
        let cells = || {
            let chain = match tick {
                0 => self.before.to_vec(),
                TICKS => self.after.to_vec(),
                _ => blended(self.before, self.after, tick as f64 / TICKS as f64),
            };
            let planes = |operand: &Operand| match self.before.iter().position(|it| it == operand) {
                Some(at) => self.planes[at].clone(),
                None => planes_of(operand),
            };
            let planes: Vec<_> = chain.iter().flat_map(planes).collect();
            let mut cells = cells_of(build(&chain, DVec3::ZERO).0.map(), &planes, self.pick);
            if tick == 0 || tick == TICKS {
                cells.retain(|cell| !cell.samples().is_empty());
            }
            cells.into()
        };
        self.stages.entry(tick).or_insert_with(cells).clone()
    }

    fn expectations(&mut self, picked: usize) -> Expectations {
        let (first, last) = (self.stage(0), self.stage(TICKS));
        let picked_cell = &first[picked];
        let at_first = |at| Descent { is_own: at == picked, is_other: at != picked };
        let mut descents: Vec<_> = (0..first.len()).map(at_first).collect();
        let sources = picked_cell.sources;
        if self.is_gradual {
            for tick in (0..TICKS).step_by(TICKS_OF_STAGE) {
                descents = self.follow(sources, descents, [tick, tick + TICKS_OF_STAGE]);
            }
        } else {
            descents = inherit(sources, &first, &descents, &last, Cell::lies_mostly_with);
        }
        let expectation = |(cell, descent): (&Cell, Descent)| match descent {
            _ if !cell.has_room_among(&last) => None,
            _ if cell.sources != sources => Some(false),
            Descent { is_own: true, is_other: false } => Some(true),
            Descent { is_own: true, .. } => cell.lies_mostly_with(picked_cell).then_some(true),
            Descent { is_other: true, .. } => {
                (!cell.has_taken_over_from(picked_cell)).then_some(false)
            }
            _ => None,
        };
        last.iter().zip(descents).map(expectation).collect()
    }

    /// From the descent of each cell at one tick to that at a later one. Only the cells that lie in
    /// `sources` are followed.
    fn follow(
        &mut self,
        sources: [Source; 2],
        descents: Vec<Descent>,
        [from, to]: [usize; 2],
    ) -> Vec<Descent> {
        let (earlier, later) = (self.stage(from), self.stage(to));
        let is_one_to_one = pair_off_by_corners(sources, &earlier, &later);
        if !is_one_to_one && to - from > 1 {
            let middle = from.midpoint(to);
            let halfway = self.follow(sources, descents, [from, middle]);
            return self.follow(sources, halfway, [middle, to]);
        }
        inherit(sources, &earlier, &descents, &later, |new, old| {
            new.shares_corner(old) || !is_one_to_one && new.lies_mostly_with(old)
        })
    }
}

/// The descents of the later cells, from those of the earlier ones that they go on from.
fn inherit(
    sources: [Source; 2],
    earlier: &[Cell],
    descents: &[Descent],
    later: &[Cell],
    goes_on_from: impl Fn(&Cell, &Cell) -> bool,
) -> Vec<Descent> {
    let descent = |new: &Cell| {
        let is_parent =
            |old: &Cell| old.sources == sources && new.sources == sources && goes_on_from(new, old);
        let parents = earlier.iter().zip(descents).filter(|(old, _)| is_parent(old));
        parents.fold(Descent::default(), |all, (_, one)| Descent {
            is_own: all.is_own || one.is_own,
            is_other: all.is_other || one.is_other,
        })
    };
    later.iter().map(descent).collect()
}

/// Whether each cell that lies in `sources` has corners of just one such cell of the other stage.
fn pair_off_by_corners(sources: [Source; 2], earlier: &[Cell], later: &[Cell]) -> bool {
    let have_one_partner = |cells: &[Cell], others: &[Cell]| {
        let partners = |cell: &Cell| {
            others.iter().filter(|it| it.sources == sources && it.shares_corner(cell)).count()
        };
        cells.iter().filter(|cell| cell.sources == sources).all(|cell| partners(cell) == 1)
    };
    have_one_partner(earlier, later) && have_one_partner(later, earlier)
}

impl Cell {
    fn new(sources: [Source; 2], corners: Vec<DVec3>, meetings: Vec<BTreeSet<Source>>) -> Self {
        Self { sources, corners, samples: OnceCell::new(), meetings }
    }

    /// Points in it. The first of an edge is about its middle, and a sliver of a face may have none.
    fn samples(&self) -> &[DVec3] {
        self.samples.get_or_init(|| {
            let [from, to] = self.corners[..] else { return samples_in(&self.corners) };
            let share = |at: usize| ((at + SAMPLES / 2) % SAMPLES) as f64 + 0.5;
            (0..SAMPLES).map(|at| from.lerp(to, share(at) / SAMPLES as f64)).collect()
        })
    }

    /// Whether its first sample stands for it alone.
    fn has_room_among(&self, cells: &[Self]) -> bool {
        let is_near = |other: &&Self| {
            let [from, to] = other.corners[..] else {
                return is_in_polygon(self.samples()[0], &other.corners);
            };
            let share = (self.samples()[0] - from).dot(to - from) / from.distance_squared(to);
            self.samples()[0].distance(from.lerp(to, share.clamp(0.0, 1.0))) < LEAST_ROOM
        };
        cells.iter().filter(is_near).count() <= 1
    }

    fn shares_corner(&self, other: &Self) -> bool {
        self.meetings.iter().any(|meeting| other.meetings.contains(meeting))
    }

    /// Whether most of either lies over the other.
    fn lies_mostly_with(&self, other: &Self) -> bool {
        self.share_over(other).max(other.share_over(self)) > 0.5
    }

    fn has_taken_over_from(&self, old: &Self) -> bool {
        self.share_over(old).max(old.share_over(self)) > 0.0 || self.shares_corner(old)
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
        self.samples().iter().filter(is_over).count() as f64 / self.samples().len() as f64
    }
}

fn cells_of(map: &GMap, planes: &[SourcePlane], pick: Pick) -> Vec<Cell> {
    let mut source_of_dart = BTreeMap::new();
    for side in map.orbits(SIDE) {
        let corners = outline(map, side);
        let gap = |&(_, point, normal): &SourcePlane| {
            corners.iter().map(|&corner| (corner - point).dot(normal).abs()).sum::<f64>()
        };
        let source = planes.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap().0;
        source_of_dart.extend(map.orbit(side, SIDE).into_iter().map(|dart| (dart, source)));
    }
    let source = |side: Dart| source_of_dart[&side];
    let is_outer = |side: Dart| map.alpha(side, 3) == side;
    let meeting = |corner: Dart| {
        map.orbit(corner, VERTEX).into_iter().filter(|&side| is_outer(side)).map(source).collect()
    };
    let face = |side: Dart| {
        let meetings = corners(map, side).into_iter().map(meeting).collect();
        is_outer(side).then(|| Cell::new([source(side); 2], outline(map, side), meetings))
    };
    let edge = |dart: Dart| {
        let mut sides = map.orbit(dart, EDGE);
        sides.retain(|&side| is_outer(side));
        let sources: Vec<_> = sides.into_iter().map(source).collect();
        let sources = [*sources.iter().min()?, *sources.iter().max()?];
        let ends = [dart, map.alpha(dart, 0)];
        let (corners, meetings) = (ends.map(|end| point(map, end)), ends.map(meeting));
        (sources[0] != sources[1]).then(|| Cell::new(sources, corners.into(), meetings.into()))
    };
    match pick {
        Pick::Face => map.orbits(SIDE).into_iter().filter_map(face).collect(),
        Pick::Edge => map.orbits(EDGE).into_iter().filter_map(edge).collect(),
    }
}

/// Those of an operand by itself.
fn planes_of(operand: &Operand) -> Vec<SourcePlane> {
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
fn samples_in(corners: &[DVec3]) -> Vec<DVec3> {
    let mut random = Rng::with_seed(0);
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
