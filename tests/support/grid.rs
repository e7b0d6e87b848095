//! Chains of Booleans on boxes of a grid, whose results are counted cell by cell.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use glam::{DQuat, DVec3, IVec3, dvec3};
use palimpsest::gmap::Value;

use super::solids::{face_count, fault, measure};
use super::{VOLUME, Workshop, number, vector};

pub const SIZE: i32 = 6;

/// Where the grid lies.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub step: f64,
    pub degrees: f64,
    pub origin: DVec3,
}

pub const PLACEMENTS: [(&str, Placement); 4] = [
    ("whole numbers", Placement { step: 1.0, degrees: 0.0, origin: DVec3::ZERO }),
    ("steps of 0.3", Placement { step: 0.3, degrees: 0.0, origin: DVec3::ZERO }),
    ("steps of 0.3, turned 31°", Placement { step: 0.3, degrees: 31.0, origin: DVec3::ZERO }),
    ("the same, far away", Placement { step: 0.3, degrees: 31.0, origin: dvec3(5e5, 52.0, 5e6) }),
];

impl Placement {
    pub fn point(&self, on_grid: DVec3) -> DVec3 {
        self.origin + DQuat::from_rotation_y(self.degrees.to_radians()) * (on_grid * self.step)
    }

    /// The arguments of the `Wall` that fills a link's box.
    pub fn wall(&self, link: &Link) -> [(&'static str, Value); 5] {
        let (low, high) = (link.low.as_dvec3(), link.high.as_dvec3());
        let size = (high - low) * self.step;
        [
            vector("start", self.point(low.with_z(low.z.midpoint(high.z))).into()),
            number("length", size.x),
            number("height", size.y),
            number("thickness", size.z),
            number("direction", self.degrees),
        ]
    }
}

/// A box, and the Boolean that it is the tool of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// It stays with the box through edits.
    pub key: usize,
    pub boolean: &'static str,
    pub low: IVec3,
    pub high: IVec3,
}

impl Link {
    pub fn random(key: usize, random: &mut Rng) -> Self {
        let low = IVec3::from_array([(); 3].map(|()| random.i32(0..SIZE)));
        let high = IVec3::from_array([0, 1, 2].map(|axis| random.i32(low[axis] + 1..=SIZE)));
        let boolean = match random.u8(0..10) {
            _ if key == 0 => "Union",
            0..5 => "Union",
            5..9 => "Subtract",
            _ => "Intersect",
        };
        Self { key, boolean, low, high }
    }

    pub fn holds(&self, cell: IVec3) -> bool {
        self.low.cmple(cell).all() && cell.cmplt(self.high).all()
    }
}

impl std::fmt::Display for Link {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}..{}", self.boolean, self.low, self.high)
    }
}

/// A side of a full cell towards an empty one: the cell, the axis, and whether it looks up that.
pub type Square = ([i32; 3], usize, bool);
/// A face of a box: the box's key, the axis, and whether it is the higher one.
pub type Source = (usize, usize, bool);

/// A solid as cells, with the faces of boxes that each square of its surface lies in.
#[derive(Clone, Default)]
pub struct Cells {
    pub full: BTreeSet<[i32; 3]>,
    pub squares: BTreeMap<Square, BTreeSet<Source>>,
}

pub fn beside(cell: [i32; 3], axis: usize, is_up: bool) -> [i32; 3] {
    let mut next = cell;
    next[axis] += if is_up { 1 } else { -1 };
    next
}

impl Cells {
    pub fn of(links: &[Link]) -> Self {
        links.iter().fold(Self::default(), |cells, link| cells.with(link))
    }

    pub fn with(&self, link: &Link) -> Self {
        let mut full = self.full.clone();
        match link.boolean {
            "Union" => {
                for x in link.low.x..link.high.x {
                    for y in link.low.y..link.high.y {
                        full.extend((link.low.z..link.high.z).map(|z| [x, y, z]));
                    }
                }
            }
            boolean => full.retain(|&cell| link.holds(cell.into()) == (boolean == "Intersect")),
        }
        let mut squares = BTreeMap::new();
        for &cell in &full {
            for (axis, is_up) in (0..6).map(|side| (side / 2, side % 2 == 1)) {
                let outside = beside(cell, axis, is_up);
                if full.contains(&outside) {
                    continue;
                }
                let mut sources =
                    self.squares.get(&(cell, axis, is_up)).cloned().unwrap_or_default();
                if link.boolean == "Subtract" && sources.is_empty() {
                    sources.insert((link.key, axis, !is_up));
                } else if link.boolean != "Subtract"
                    && link.holds(cell.into())
                    && !link.holds(outside.into())
                {
                    sources.insert((link.key, axis, is_up));
                }
                squares.insert((cell, axis, is_up), sources);
            }
        }
        Self { full, squares }
    }

    /// The squares of each face.
    pub fn faces(&self) -> Vec<Vec<Square>> {
        let mut left: BTreeSet<_> = self.squares.keys().copied().collect();
        let mut faces = Vec::new();
        while let Some(first) = left.pop_first() {
            let (mut face, mut next) = (vec![first], 0);
            while let Some(&(cell, axis, is_up)) = face.get(next) {
                let around = (0..6)
                    .filter(|side| side / 2 != axis)
                    .map(|side| beside(cell, side / 2, side % 2 == 1));
                face.extend(
                    around.map(|cell| (cell, axis, is_up)).filter(|square| left.remove(square)),
                );
                next += 1;
            }
            faces.push(face);
        }
        faces
    }

    /// How many parts there are that meet at most along edges.
    pub fn pieces(&self) -> usize {
        let (mut left, mut count) = (self.full.clone(), 0);
        while let Some(first) = left.pop_first() {
            let mut waiting = vec![first];
            while let Some(cell) = waiting.pop() {
                waiting.extend(
                    (0..6)
                        .map(|side| beside(cell, side / 2, side % 2 == 1))
                        .filter(|it| left.remove(it)),
                );
            }
            count += 1;
        }
        count
    }
}

/// Eight boxes, of which something is left after each.
pub fn chain(seed: u64) -> Vec<Link> {
    let (mut random, mut links, mut cells) = (Rng::with_seed(seed), Vec::new(), Cells::default());
    while links.len() < 8 {
        let link = Link::random(links.len(), &mut random);
        let next = cells.with(&link);
        if !next.full.is_empty() {
            links.push(link);
            cells = next;
        }
    }
    links
}

/// Each box is a step, and each but the first is followed by its Boolean.
pub fn build(links: &[Link], placement: Placement) -> Workshop {
    let mut shop = Workshop::default();
    for (at, link) in links.iter().enumerate() {
        shop.attempt(shop.len(), "Wall", &[], &placement.wall(link));
        if at > 0 {
            shop.combine(link.boolean, &[]);
        }
    }
    shop
}

/// How a model differs from the cells, if it does.
pub fn difference(shop: &Workshop, cells: &Cells, placement: Placement) -> Option<String> {
    let (volume, area) = measure(shop.map());
    let found = [
        volume / placement.step.powi(3),
        area / placement.step.powi(2),
        face_count(shop.map()) as f64,
        shop.map().orbit_count(VOLUME) as f64,
    ];
    let counted = [cells.full.len(), cells.squares.len(), cells.faces().len(), cells.pieces()];
    let agrees =
        found.iter().zip(counted).all(|(found, counted)| (found - counted as f64).abs() < 1e-5);
    // A step that picks several pieces tells of those that are gone, and is applied to the rest.
    let is_broken = |&position: &usize| shop.model.reports()[position].applications() == 0;
    let message =
        (0..shop.len()).filter(is_broken).find_map(|position| shop.model.message(position));
    let mismatch =
        (!agrees).then(|| format!("volume, area, faces and pieces are {found:?}, not {counted:?}"));
    message.or(mismatch).or_else(|| fault(shop.map()))
}
