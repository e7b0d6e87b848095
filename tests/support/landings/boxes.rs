//! Chains of boxes, in which much is flush.
//!
//! Geometry follows a face or an edge through an edit on a grid twice as fine, with a stop halfway.
//! It *must* be found where it has gone on in the same face of the same box. It *must not* be found
//! in another face of a box, nor where only another piece has gone on. A piece that has newly come
//! out of its box may be taken or not, and so may what a flush box has left in the very same place.
//! A face that several flush boxes make lies in the faces of them all, with all its extent.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use glam::{DVec3, IVec3};
use palimpsest::naming::StepId;

use super::{Edit, Landing, Pick, Trial};
use crate::support::Workshop;
use crate::support::grid::{
    Cells, Link, Placement, SIZE, Source, Square, beside, build, difference,
};

/// A place in a face of a box, or along the edge between two.
type Spot = ([Source; 2], [i32; 2]);

/// Its direction, the line that it is on, and its place along that.
type UnitEdge = (usize, [i32; 2], i32);

/// A square beside an edge: its face, and where its full cell lies across the edge.
type Side = (usize, [i32; 2]);

/// A face or an edge of the cells.
struct Cell {
    /// Its squares within its plane, or its stretches along its line.
    places: Vec<[i32; 2]>,
    /// The faces of boxes that it lies in, or each pair of those that its two faces lie in.
    sources: BTreeSet<[Source; 2]>,
    /// A point of it, on the fine grid.
    probe: DVec3,
}

impl Cell {
    fn spots(&self) -> impl Iterator<Item = Spot> {
        self.sources.iter().flat_map(|&source| self.places.iter().map(move |&at| (source, at)))
    }

    fn has_any_of(&self, spots: &BTreeSet<Spot>) -> bool {
        self.spots().any(|spot| spots.contains(&spot))
    }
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

/// For each face or edge in turn.
pub fn landings(seed: u64, pick: Pick, edit: Edit, placement: Placement) -> Vec<Landing> {
    let scene = Scene::new(chains(edit, &mut Rng::with_seed(seed)), pick, edit, placement);
    scene.landings(&Vec::from_iter(0..scene.stages[0].len()))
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

    fn landings(&self, picks: &[usize]) -> Vec<Landing> {
        let probes = |cells: &[Cell]| -> Vec<_> {
            cells.iter().map(|cell| self.placement.point(cell.probe / 2.0)).collect()
        };
        let trial = Trial {
            pick: self.pick,
            chamfer: self.placement.step / 16.0,
            before: probes(&self.stages[0]),
            after: probes(&self.stages[self.stages.len() - 1]),
            story: change(&self.before, &self.after),
        };
        let picks: Vec<_> = picks.iter().map(|&it| (it, expectations(&self.stages, it))).collect();
        trial.run(
            build(&self.before, self.placement),
            &picks,
            |shop| carry_out(shop, &self.before, &self.after, self.placement),
            |shop| difference(shop, &Cells::of(&self.after), self.placement),
        )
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
        cells.into_iter().flat_map(Cell::spots).filter(|spot| sources.contains(&spot.0)).collect()
    };
    let (first, last) = (&stages[0], &stages[stages.len() - 1]);
    let at_first = spots_of(vec![&first[picked]]);
    let mut own = at_first.clone();
    let mut others =
        spots_of((0..first.len()).filter(|&at| at != picked).map(|at| &first[at]).collect());
    for stage in &stages[1..stages.len() - 1] {
        for spots in [&mut own, &mut others] {
            *spots = spots_of(stage.iter().filter(|cell| cell.has_any_of(spots)).collect());
        }
    }
    let expectation =
        |cell: &Cell| match [&own, &others, &at_first].map(|spots| cell.has_any_of(spots)) {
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
        return edges_of(&faces, &sources);
    }
    let face = |(squares, sources): (&Vec<_>, &BTreeSet<Source>)| {
        let place = |&(cell, axis, _): &Square| [cell[(axis + 1) % 3], cell[(axis + 2) % 3]];
        let (cell, axis, is_up): Square = squares[0];
        // Off the middle, where no seam runs.
        let mut probe = IVec3::from(cell).as_dvec3() + DVec3::new(0.531, 0.473, 0.511);
        probe[axis] = f64::from(cell[axis] + i32::from(is_up));
        Cell {
            places: squares.iter().map(place).collect(),
            sources: sources.iter().map(|&it| [it; 2]).collect(),
            probe,
        }
    };
    faces.iter().zip(&sources).map(face).collect()
}

/// Where parts meet only along an edge, two edges lie in one place, each around its own part. An edge
/// goes on through such a stretch, but is not probed there.
fn edges_of(faces: &[Vec<Square>], sources: &[BTreeSet<Source>]) -> Vec<Cell> {
    let (mut edges, mut is_probed) = (Vec::new(), Vec::new());
    // The edge that has come so far. A ridge and a valley between the same faces are two.
    let mut under_way: BTreeMap<(UnitEdge, [Side; 2]), usize> = BTreeMap::new();
    for ((along, line, place), sides) in sides_of_unit_edges(faces) {
        for pair @ [(first, _), (second, _)] in sewn(&sides) {
            if first == second {
                continue;
            }
            let edge = under_way.remove(&((along, line, place), pair)).unwrap_or(edges.len());
            if edge == edges.len() {
                let sources = pairs(&sources[first], &sources[second]);
                edges.push(Cell { places: Vec::new(), sources, probe: DVec3::ZERO });
                is_probed.push(false);
            }
            under_way.insert(((along, line, place + 1), pair), edge);
            let Cell { places, probe, .. } = &mut edges[edge];
            places.push([place, 0]);
            if sides.len() == 2 && !is_probed[edge] {
                probe[along] = f64::from(place) + 0.75;
                probe[(along + 1) % 3] = line[0].into();
                probe[(along + 2) % 3] = line[1].into();
                is_probed[edge] = true;
            }
        }
    }
    edges
        .into_iter()
        .zip(is_probed)
        .filter_map(|(edge, is_probed)| is_probed.then_some(edge))
        .collect()
}

fn sides_of_unit_edges(faces: &[Vec<Square>]) -> BTreeMap<UnitEdge, Vec<Side>> {
    let mut around: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (face, squares) in faces.iter().enumerate() {
        for &(cell, axis, is_up) in squares {
            let corner = if is_up { beside(cell, axis, true) } else { cell };
            for along in (0..3).filter(|&along| along != axis) {
                let across = |at: [i32; 3]| [at[(along + 1) % 3], at[(along + 2) % 3]];
                for start in [corner, beside(corner, 3 - axis - along, true)] {
                    let edge = (along, across(start), start[along]);
                    around.entry(edge).or_default().push((face, across(cell)));
                }
            }
        }
    }
    around
}

/// Of four squares, those of the same cell are sewn.
fn sewn(sides: &[Side]) -> Vec<[Side; 2]> {
    let mut sides = sides.to_vec();
    if sides.len() > 2 {
        sides.sort_by_key(|&(_, cell)| cell);
    }
    sides.chunks(2).map(|pair| [pair[0], pair[1]]).collect()
}

fn pairs(first: &BTreeSet<Source>, second: &BTreeSet<Source>) -> BTreeSet<[Source; 2]> {
    first.iter().flat_map(|&a| second.iter().map(move |&b| [a.min(b), a.max(b)])).collect()
}
