//! Plans for tests, with answers that need no skeleton.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, dvec2};

pub type Rings = Vec<Vec<DVec2>>;

/// Squares of a grid, joined by their sides.
pub struct Cells(BTreeSet<[i32; 2]>);

impl Cells {
    /// Rows of text, with `#` for a cell.
    pub fn drawn(rows: &[&str]) -> Self {
        let mut cells = BTreeSet::new();
        for (y, row) in (0..).zip(rows) {
            cells.extend((0..).zip(row.chars()).filter(|&(_, it)| it == '#').map(|(x, _)| [x, y]));
        }
        Self(cells)
    }

    /// Grown by rectangles, which often leaves courtyards and corners that touch.
    pub fn random(random: &mut fastrand::Rng) -> Self {
        let mut cells = BTreeSet::from([[0, 0]]);
        let longest = random.i32(2..8);
        for _ in 0..random.usize(1..25) {
            let [x, y] = *random.choice(&cells).unwrap();
            let (width, depth) = (random.i32(1..=longest), random.i32(1..=longest));
            let (left, front) = (x - random.i32(0..width), y - random.i32(0..depth));
            for column in left..left + width {
                cells.extend((front..front + depth).map(|row| [column, row]));
            }
        }
        Self(cells)
    }

    /// With the eight cells around each.
    pub fn grown(&self) -> Self {
        let around = |&[x, y]: &[i32; 2]| (0..9).map(move |at| [x + at % 3 - 1, y + at / 3 - 1]);
        Self(self.0.iter().flat_map(around).collect())
    }

    pub fn area(&self) -> f64 {
        self.0.len() as f64
    }

    /// The border, with a corner at every point of the grid.
    pub fn rings(&self) -> Rings {
        let mut onward: BTreeMap<[i32; 2], Vec<[i32; 2]>> = BTreeMap::new();
        for &[x, y] in &self.0 {
            let corners = [[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]];
            let neighbours = [[x, y - 1], [x + 1, y], [x, y + 1], [x - 1, y]];
            for at in (0..4).filter(|&at| !self.0.contains(&neighbours[at])) {
                onward.entry(corners[at]).or_default().push(corners[(at + 1) % 4]);
            }
        }
        let mut rings = Vec::new();
        for first in onward.keys().copied().collect::<Vec<_>>() {
            let (mut ring, mut point) = (Vec::new(), first);
            while let Some(next) = onward.get_mut(&point).unwrap().pop() {
                ring.push(dvec2(point[0].into(), point[1].into()));
                point = next;
            }
            if !ring.is_empty() {
                rings.push(ring);
            }
        }
        rings
    }

    /// Under a hip roof of 45°. Over such a plan its height is the distance to the outside, taken
    /// as the larger of those along the two axes. That is linear on the eighths of a cell.
    pub fn roof_volume(&self) -> f64 {
        let outside = &self.grown().0 - &self.0;
        let middle = |&[x, y]: &[i32; 2]| dvec2(x.into(), y.into()) + 0.5;
        let height = |point: DVec2| {
            let distance = |cell| (middle(cell) - point).abs().max_element() - 0.5;
            outside.iter().map(distance).fold(f64::INFINITY, f64::min)
        };
        let mut volume = 0.0;
        for cell in &self.0 {
            for signs in [dvec2(1.0, 1.0), dvec2(1.0, -1.0), dvec2(-1.0, 1.0), dvec2(-1.0, -1.0)] {
                for centroid in [dvec2(2.0, 1.0) / 6.0, dvec2(1.0, 2.0) / 6.0] {
                    volume += height(middle(cell) + centroid * signs) / 8.0;
                }
            }
        }
        volume
    }
}

pub fn without_straight_corners(rings: &Rings) -> Rings {
    let corners_of = |ring: &Vec<DVec2>| {
        let point = |at: usize| ring[at % ring.len()];
        let turns =
            |&at: &usize| (point(at) - point(at - 1)).perp_dot(point(at + 1) - point(at)) != 0.0;
        (1..=ring.len()).filter(turns).map(point).collect()
    };
    rings.iter().map(corners_of).collect()
}

pub fn placed(rings: &Rings, radians: f64, origin: DVec2) -> Rings {
    let place = |&point: &DVec2| DVec2::from_angle(radians).rotate(point) + origin;
    rings.iter().map(|ring| ring.iter().map(place).collect()).collect()
}
