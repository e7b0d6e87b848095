//! Where a step on the result of Booleans lands after their operands are edited, against where
//! geometry says that it should.
//!
//! Geometry follows a face or an edge through an edit on a grid twice as fine, with a stop halfway.
//! It *must* be found where it has gone on in the same face of the same box. It *must not* be found
//! in another face of a box, nor where only another piece has gone on. A piece that has newly come
//! out of its box may be taken or not, and so may what a flush box has left in the very same place.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use glam::{DVec3, IVec3};
use palimpsest::gmap::{Dart, GMap};
use palimpsest::history::Status;
use palimpsest::naming::StepId;

use super::grid::{Cells, Link, Placement, SIZE, Source, Square, beside, build, difference};
use super::{EDGE, SIDE, Workshop, holds, number, outline, point};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    Face,
    Edge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Move,
    Resize,
    Add,
    Delete,
    Reorder,
}

pub const EDITS: [Edit; 5] = [Edit::Move, Edit::Resize, Edit::Add, Edit::Delete, Edit::Reorder];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Landing {
    /// Where it must, and nowhere that it must not. Or it is reported, and there is no such place.
    Right,
    /// It is reported, although there is a place where it must be found. Or a Boolean before it is.
    Reported(String),
    Wrong(String),
}

/// A place in a face of a box, or along the edge between two.
type Spot = ([Source; 2], [i32; 2]);

/// Its direction, the line that it is on, and its place along that.
type UnitEdge = (usize, [i32; 2], i32);

/// A face or an edge of the cells.
struct Cell {
    spots: BTreeSet<Spot>,
    /// The faces of boxes that it lies in, or each pair of those that its two faces lie in.
    sources: BTreeSet<[Source; 2]>,
    /// A point of it, on the fine grid.
    probe: DVec3,
}

/// A chain before and after an edit.
struct Scene {
    before: Vec<Link>,
    after: Vec<Link>,
    pick: Pick,
    placement: Placement,
    /// Its faces or its edges: before the edit, halfway if a box moves, and after it.
    stages: Vec<Vec<Cell>>,
}

/// For a cell that is picked at random.
pub fn landing(seed: u64, pick: Pick, edit: Edit, placement: Placement) -> Landing {
    let mut random = Rng::with_seed(seed);
    let scene = Scene::new(chains(edit, &mut random), pick, edit, placement);
    scene.landings(&[random.usize(..scene.stages[0].len())]).remove(0)
}

/// For each cell that is one of several pieces, which is where names have the most to do.
pub fn landings_on_pieces(seed: u64, pick: Pick, edit: Edit, placement: Placement) -> Vec<Landing> {
    let chains = chains(edit, &mut Rng::with_seed(seed));
    // The coarse grid tells much sooner that there are none.
    if pieces_among(&cells_of(&chains[0], pick)).is_empty() {
        return Vec::new();
    }
    let scene = Scene::new(chains, pick, edit, placement);
    scene.landings(&pieces_among(&scene.stages[0]))
}

fn pieces_among(cells: &[Cell]) -> Vec<usize> {
    let kin =
        |cell: &Cell| cells.iter().filter(|it| !it.sources.is_disjoint(&cell.sources)).count();
    (0..cells.len()).filter(|&at| kin(&cells[at]) > 1).collect()
}

/// They are drawn until the edit keeps the solid in one history: every union still joins.
fn chains(edit: Edit, random: &mut Rng) -> [Vec<Link>; 2] {
    loop {
        let count = random.usize(2..=6);
        let before: Vec<_> = (0..count).map(|key| Link::random(key, random)).collect();
        let Some(after) = edited(&before, edit, random) else { continue };
        if is_sound(&before) && is_sound(&after) {
            return [before, after];
        }
    }
}

impl Scene {
    fn new([before, after]: [Vec<Link>; 2], pick: Pick, edit: Edit, placement: Placement) -> Self {
        let mut stages = vec![cells_of(&refined(&before, &before), pick)];
        if matches!(edit, Edit::Move | Edit::Resize) {
            stages.push(cells_of(&refined(&before, &after), pick));
        }
        stages.push(cells_of(&refined(&after, &after), pick));
        Self { before, after, pick, placement, stages }
    }

    /// Each pick is a step of its own, and all but one are deleted at any time.
    fn landings(&self, picks: &[usize]) -> Vec<Landing> {
        let mut shop = build(&self.before, self.placement);
        let mut steps: Vec<StepId> = Vec::new();
        for &picked in picks {
            steps.last().into_iter().for_each(|&step| shop.set_deleted(step, true));
            steps.push(self.add_step(&mut shop, &self.stages[0][picked]));
        }
        carry_out(&mut shop, &self.before, &self.after, self.placement);
        let mut landings = Vec::new();
        for (&picked, &step) in picks.iter().zip(&steps).rev() {
            shop.set_deleted(step, false);
            landings.push(self.judge(&shop, step, picked));
            shop.set_deleted(step, true);
        }
        let Some(why) = difference(&shop, &Cells::of(&self.after), self.placement) else {
            return landings;
        };
        let story =
            format!("the solid is another: {why}, for {}", change(&self.before, &self.after));
        let is_doubt = |message: String| message.contains("cannot be told apart");
        let has_doubt = (0..shop.len()).filter_map(|at| shop.model.message(at)).any(is_doubt);
        vec![if has_doubt { Landing::Reported(story) } else { Landing::Wrong(story) }; picks.len()]
    }

    fn dart_of(&self, shop: &Workshop, cell: &Cell) -> Option<Dart> {
        dart_at(shop.map(), self.placement.point(cell.probe / 2.0), self.pick)
    }

    fn add_step(&self, shop: &mut Workshop, cell: &Cell) -> StepId {
        let dart = self.dart_of(shop, cell).expect("the model has the cell");
        let size = number("size", self.placement.step / 16.0);
        match self.pick {
            Pick::Face => shop.attempt(shop.len(), "PaintFace", &[dart], &[]),
            Pick::Edge => shop.attempt(shop.len(), "ChamferEdge", &[dart], &[size]),
        }
    }

    fn judge(&self, shop: &Workshop, step: StepId, picked: usize) -> Landing {
        let last = &self.stages[self.stages.len() - 1];
        let is_hit = |cell: &Cell| match (self.pick, self.dart_of(shop, cell)) {
            (Pick::Face, dart) => dart.is_some_and(|dart| shop.map().color(dart).is_some()),
            (Pick::Edge, dart) => dart.is_none(),
        };
        let hits: Vec<_> = last.iter().map(is_hit).collect();
        let wanted = expectations(&self.stages, picked);
        let is_extra = hits.iter().zip(&wanted).any(|(&hit, &wanted)| hit && wanted == Some(false));
        let is_short = hits.iter().zip(&wanted).any(|(&hit, &wanted)| !hit && wanted == Some(true));
        let story = || {
            let misjudged = (0..last.len()).filter(|&at| wanted[at] == Some(!hits[at]));
            let places: Vec<_> = misjudged.map(|at| (last[at].probe / 2.0).to_string()).collect();
            let pick = self.stages[0][picked].probe / 2.0;
            let change = change(&self.before, &self.after);
            format!("at {}, for {pick} of {change}", places.join(" and "))
        };
        match shop.message(step) {
            _ if is_extra => Landing::Wrong(format!("too many: {}", story())),
            Some(why) if is_short => Landing::Reported(format!("{why}: {}", story())),
            None if is_short || shop.status(step) != Status::Applied => {
                Landing::Wrong(format!("too few: {}", story()))
            }
            _ => Landing::Right,
        }
    }
}

fn change(before: &[Link], after: &[Link]) -> String {
    let chain = |links: &[Link]| links.iter().map(Link::to_string).collect::<Vec<_>>().join(", ");
    format!("{} edited to {}", chain(before), chain(after))
}

fn edited(links: &[Link], edit: Edit, random: &mut Rng) -> Option<Vec<Link>> {
    let mut links = links.to_vec();
    let (any, later) = (random.usize(..links.len()), random.usize(1..links.len()));
    let way = IVec3::AXES[random.usize(..3)] * if random.bool() { 1 } else { -1 };
    match edit {
        Edit::Move => {
            (links[any].low, links[any].high) = (links[any].low + way, links[any].high + way)
        }
        Edit::Resize if random.bool() => links[any].low += way,
        Edit::Resize => links[any].high += way,
        Edit::Add => links.insert(random.usize(1..=links.len()), Link::random(links.len(), random)),
        Edit::Delete => _ = links.remove(later),
        Edit::Reorder => {
            let moved = links.remove(later);
            links.insert(
                Some(random.usize(1..=links.len())).filter(|&place| place != later)?,
                moved,
            );
        }
    }
    links
        .iter()
        .all(|link| link.low.cmplt(link.high).all() && link.high.max_element() <= SIZE + 1)
        .then_some(links)
}

/// Whether something is always left, and each union joins its box to the rest.
fn is_sound(links: &[Link]) -> bool {
    let mut cells = Cells::default();
    links.iter().all(|link| {
        let next = cells.with(link);
        let is_joined =
            cells.full.is_empty() || link.boolean != "Union" || next.pieces() <= cells.pieces();
        cells = next;
        is_joined && !cells.full.is_empty()
    })
}

/// The boxes halfway between two lists, on a grid twice as fine.
fn refined(first: &[Link], second: &[Link]) -> Vec<Link> {
    first
        .iter()
        .zip(second)
        .map(|(a, b)| Link { low: a.low + b.low, high: a.high + b.high, ..*a })
        .collect()
}

/// Makes the history of one chain into that of another.
fn carry_out(shop: &mut Workshop, before: &[Link], after: &[Link], placement: Placement) {
    let steps_of = |key: usize| [2 * key, 2 * key + 1].map(|number| StepId(number.max(1) as u32));
    let place_of = |links: &[Link], key| links.iter().position(|link| link.key == key);
    for (at, link) in after.iter().enumerate() {
        match place_of(before, link.key) {
            Some(_) => shop.set(steps_of(link.key)[0], &placement.wall(link)),
            None => {
                shop.attempt(2 * at - 1, "Wall", &[], &placement.wall(link));
                shop.combine_at(2 * at, link.boolean, &[]);
            }
        }
    }
    for link in before.iter().filter(|link| place_of(after, link.key).is_none()) {
        steps_of(link.key).into_iter().for_each(|step| shop.set_deleted(step, true));
    }
    if before.len() == after.len() {
        for (at, link) in after.iter().enumerate().skip(1) {
            shop.history.move_steps(&steps_of(link.key), 2 * at - 1);
        }
        shop.model.update(&shop.history);
    }
}

/// For each cell of the last stage, whether it must be found, or must not.
fn expectations(stages: &[Vec<Cell>], picked: usize) -> Vec<Option<bool>> {
    let sources = &stages[0][picked].sources;
    let is_related = |cell: &Cell| !cell.sources.is_disjoint(sources);
    let spots_of = |cells: Vec<&Cell>| -> BTreeSet<Spot> {
        cells
            .into_iter()
            .flat_map(|cell| &cell.spots)
            .filter(|spot| sources.contains(&spot.0))
            .copied()
            .collect()
    };
    let (first, last) = (&stages[0], &stages[stages.len() - 1]);
    let at_first = spots_of(vec![&first[picked]]);
    let mut own = at_first.clone();
    let mut others =
        spots_of((0..first.len()).filter(|&at| at != picked).map(|at| &first[at]).collect());
    for stage in &stages[1..stages.len() - 1] {
        for spots in [&mut own, &mut others] {
            *spots = spots_of(stage.iter().filter(|cell| !cell.spots.is_disjoint(spots)).collect());
        }
    }
    let expectation = |cell: &Cell| match [&own, &others, &at_first]
        .map(|spots| !cell.spots.is_disjoint(spots))
    {
        _ if !is_related(cell) => (cell.probe != first[picked].probe).then_some(false),
        [true, false, _] | [true, true, true] => Some(true),
        [false, true, false] => Some(false),
        _ => None,
    };
    last.iter().map(expectation).collect()
}

fn cells_of(links: &[Link], pick: Pick) -> Vec<Cell> {
    let cells = Cells::of(links);
    let faces = cells.faces();
    let sources_of =
        |face: &Vec<_>| face.iter().flat_map(|square| &cells.squares[square]).copied().collect();
    let sources: Vec<BTreeSet<Source>> = faces.iter().map(sources_of).collect();
    if pick == Pick::Edge {
        return edges_of(&cells, &faces, &sources);
    }
    let face = |(squares, sources): (&Vec<_>, &BTreeSet<Source>)| {
        let spots_at = |square: &Square| {
            let (cell, axis, _) = *square;
            cells.squares[square]
                .iter()
                .map(move |&it| ([it; 2], [cell[(axis + 1) % 3], cell[(axis + 2) % 3]]))
        };
        let (cell, axis, is_up): Square = squares[0];
        // Off the middle, where no seam runs.
        let mut probe = IVec3::from(cell).as_dvec3() + DVec3::new(0.531, 0.473, 0.511);
        probe[axis] = f64::from(cell[axis] + i32::from(is_up));
        Cell {
            spots: squares.iter().flat_map(spots_at).collect(),
            sources: sources.iter().map(|&it| [it; 2]).collect(),
            probe,
        }
    };
    faces.iter().zip(&sources).map(face).collect()
}

/// Where parts meet only along an edge, two edges lie in one place. Those are left out.
fn edges_of(cells: &Cells, faces: &[Vec<Square>], sources: &[BTreeSet<Source>]) -> Vec<Cell> {
    let mut around: BTreeMap<UnitEdge, Vec<(usize, &BTreeSet<Source>)>> = BTreeMap::new();
    for (face, squares) in faces.iter().enumerate() {
        for square @ &(cell, axis, is_up) in squares {
            let corner = if is_up { beside(cell, axis, true) } else { cell };
            for along in (0..3).filter(|&along| along != axis) {
                for start in [corner, beside(corner, 3 - axis - along, true)] {
                    let key =
                        (along, [start[(along + 1) % 3], start[(along + 2) % 3]], start[along]);
                    around.entry(key).or_default().push((face, &cells.squares[square]));
                }
            }
        }
    }
    let pairs = |a: &BTreeSet<Source>, b: &BTreeSet<Source>| -> Vec<[Source; 2]> {
        a.iter().flat_map(|&a| b.iter().map(move |&b| [a.min(b), a.max(b)])).collect()
    };
    let (mut edges, mut last): (Vec<Cell>, _) = (Vec::new(), None);
    for (&(along, line, place), sides) in &around {
        let &[(first, at_first), (second, at_second)] = &sides[..] else {
            // An edge goes on past a stretch where another touches it.
            let goes_on =
                |&(axis, on, before, first, second): &(usize, [i32; 2], i32, usize, usize)| {
                    let has = |face| sides.iter().any(|&(own, _)| own == face);
                    (axis, on, before) == (along, line, place - 1) && has(first) && has(second)
                };
            last =
                last.filter(goes_on).map(|(.., first, second)| (along, line, place, first, second));
            continue;
        };
        if first == second {
            continue;
        }
        if last != Some((along, line, place - 1, first, second)) {
            let mut probe = DVec3::ZERO;
            (probe[along], probe[(along + 1) % 3], probe[(along + 2) % 3]) =
                (f64::from(place) + 0.75, line[0].into(), line[1].into());
            let sources = pairs(&sources[first], &sources[second]).into_iter().collect();
            edges.push(Cell { spots: BTreeSet::new(), sources, probe });
        }
        last = Some((along, line, place, first, second));
        edges
            .last_mut()
            .unwrap()
            .spots
            .extend(pairs(at_first, at_second).into_iter().map(|it| (it, [place, 0])));
    }
    edges
}

pub fn dart_at(map: &GMap, at: DVec3, pick: Pick) -> Option<Dart> {
    let holds_it = |&side: &Dart| {
        let corners: Vec<_> = outline(map, side).into_iter().map(|corner| corner - at).collect();
        map.alpha(side, 3) == side && holds(&corners, DVec3::ZERO)
    };
    let passes_it = |&edge: &Dart| {
        let [from, to] = [edge, map.alpha(edge, 0)].map(|end| point(map, end) - at);
        let is_seam = map.orbit(edge, SIDE).contains(&map.alpha(edge, 2))
            || map.alpha(edge, 2) == map.alpha(edge, 3);
        from.dot(to) < 0.0 && from.cross(to).length() < 1e-6 * from.distance(to) && !is_seam
    };
    match pick {
        Pick::Face => map.orbits(SIDE).into_iter().find(holds_it),
        Pick::Edge => map.orbits(EDGE).into_iter().find(passes_it),
    }
}
