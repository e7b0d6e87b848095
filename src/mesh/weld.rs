//! Making one vertex of several that are in the same place.
//!
//! Only vertices at open edges are welded, the equal ones first. So welding closes cracks, but
//! leaves alone what is closed already: small details, and solids that merely touch.

use glam::{DVec3, I64Vec3};
use rustc_hash::FxHashMap;

use super::Polygons;
use super::edges::Edges;
use crate::tolerance;

/// How many vertices of one cell of the grid are tried, so that no file takes quadratic time.
const MAX_TRIED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Welding {
    Off,
    /// For coordinates that are as exact as they look.
    DoublePrecision,
    /// For those that were rounded to 32 bits, and so are coarser far from the origin.
    SinglePrecision,
}

/// For each vertex, the first one that is in exactly the same place.
pub(super) fn places(vertices: &[[f64; 3]]) -> Vec<u32> {
    let mut firsts = FxHashMap::default();
    let place = |(number, vertex): (u32, &[f64; 3])| {
        // Adding zero makes -0 and 0 the same.
        *firsts.entry(vertex.map(|axis| (axis + 0.0).to_bits())).or_insert(number)
    };
    (0..).zip(vertices).map(place).collect()
}

/// Welds the vertices that have the same place, and counts those that go.
pub(super) fn equal(polygons: &mut Polygons, places: &[u32]) -> usize {
    if (0..).zip(places).all(|(vertex, &place)| vertex == place) {
        return 0;
    }
    let mut survivors = vec![None; places.len()];
    let mut numbers: Vec<_> = (0..places.len() as u32).collect();
    for vertex in open_vertices(polygons, &Edges::of(polygons)) {
        let place = places[vertex as usize] as usize;
        numbers[vertex as usize] = *survivors[place].get_or_insert(vertex);
    }
    merge(polygons, &numbers)
}

/// Welds the vertices that are nearly in the same place, and counts those that go.
pub(super) fn near(polygons: &mut Polygons, edges: &Edges, welding: Welding) -> usize {
    let open = open_vertices(polygons, edges);
    let (low, high) = polygons.bounds();
    let mut widest_gap = tolerance::WELD_SHARE_OF_MESH * low.distance(high);
    if welding == Welding::SinglePrecision {
        let farthest = low.abs().max(high.abs()).length();
        widest_gap = widest_gap.max(2.0 * f64::from(f32::EPSILON) * farthest);
    }
    if open.is_empty() || !widest_gap.is_normal() {
        return 0;
    }
    let face_sizes = face_sizes(polygons);
    let is_near = |a: u32, b: u32| {
        let face_size = face_sizes[a as usize].min(face_sizes[b as usize]);
        let gap = polygons.point(a).distance(polygons.point(b));
        gap <= widest_gap.min(tolerance::WELD_SHARE_OF_FACE * face_size)
    };
    // Each vertex is compared with those that stay, so that a row of near ones cannot creep.
    let cell_of = |point: DVec3| ((point - low) / (8.0 * widest_gap)).floor().as_i64vec3();
    let mut grid: FxHashMap<I64Vec3, Vec<u32>> = FxHashMap::default();
    let mut numbers: Vec<_> = (0..polygons.vertices.len() as u32).collect();
    for vertex in open {
        let point = polygons.point(vertex);
        let cells = cells_between(cell_of(point - widest_gap), cell_of(point + widest_gap));
        let survivor = cells
            .filter_map(|cell| grid.get(&cell))
            .flat_map(|vertices| vertices.iter().rev().take(MAX_TRIED))
            .find(|&&other| is_near(vertex, other));
        match survivor {
            Some(&survivor) => numbers[vertex as usize] = survivor,
            None => grid.entry(cell_of(point)).or_default().push(vertex),
        }
    }
    merge(polygons, &numbers)
}

/// At most two cells in each direction.
fn cells_between(low: I64Vec3, high: I64Vec3) -> impl Iterator<Item = I64Vec3> {
    let steps = (0..8).map(|bits| I64Vec3::new(bits & 1, bits >> 1 & 1, bits >> 2));
    steps.map(move |step| low.saturating_add(step)).filter(move |cell| cell.cmple(high).all())
}

/// The ends of the edges at which a face has no partner, or that have no length; in order.
fn open_vertices(polygons: &Polygons, edges: &Edges) -> Vec<u32> {
    let mut is_open = vec![false; polygons.vertices.len()];
    for sides in edges.iter() {
        let [first, second] = sides[0].ends;
        if sides.len() % 2 == 1 || polygons.point(first) == polygons.point(second) {
            is_open[first as usize] = true;
            is_open[second as usize] = true;
        }
    }
    (0..is_open.len() as u32).filter(|&vertex| is_open[vertex as usize]).collect()
}

/// For each vertex, the longest edge of the faces around it.
fn face_sizes(polygons: &Polygons) -> Vec<f64> {
    let mut sizes = vec![0.0_f64; polygons.vertices.len()];
    for (corners, _) in polygons.faces() {
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let lengths = edges.map(|(&from, &to)| polygons.point(from).distance(polygons.point(to)));
        let longest = lengths.fold(0.0, f64::max);
        for &vertex in corners {
            sizes[vertex as usize] = longest.max(sizes[vertex as usize]);
        }
    }
    sizes
}

fn merge(polygons: &mut Polygons, numbers: &[u32]) -> usize {
    let merged = (0..).zip(numbers).filter(|&(vertex, &number)| vertex != number).count();
    if merged > 0 {
        polygons.renumber(numbers);
    }
    merged
}
