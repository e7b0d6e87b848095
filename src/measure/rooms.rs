//! Rooms are found, not declared: a room is a floor that walls enclose.
//!
//! At a floor's own level, doorways leave the walls open. So the cuts above it are laid over it,
//! lintel by lintel, until the walls close. A room keeps the outline with which it first closes,
//! unless a higher arch parts it in two. Doorways thus belong to no room. What only hangs over a
//! room, as a vault does, takes nothing from its floor.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::cancel::Cancel;
use crate::objects::{Body, Objects, Triangle, number_namesakes};
use crate::sheet::{Region, cut_level, precision};

/// In square metres. Anything smaller is a flue, or a gap between two walls.
const LEAST_AREA: f64 = 1.0;
// In metres.
const LEAST_HEADROOM: f64 = 1.2;
const HIGHEST_LINTEL: f64 = 15.0;
/// Lintels are looked for at multiples of this, which bounds the work on a curved surface.
const LINTEL_STEP: f64 = 0.04;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Room {
    /// That of the object that has most of its walls.
    pub name: String,
    /// The height of its floor.
    pub level: f64,
    pub area: f64,
}

pub(super) fn of(model: &Objects, cancel: &Cancel) -> Vec<Room> {
    let extent = model.extent();
    let finder = Finder { model, center: extent.center(), precision: precision(extent) };
    let lintels = finder.lintels();
    let (mut rooms, mut taken) = (Vec::new(), Region::default());
    for level in finder.levels().into_iter().take_while(|_| !cancel.is_asked()) {
        let spaces = finder.enclosed(level, &lintels);
        if spaces.is_empty() {
            continue;
        }
        let low = finder.too_low(level, &lintels);
        let underfoot = finder.matter(level - 4.0 * finder.precision);
        for space in spaces {
            // The lowest room needs no floor but the ground. One above it has only what is built.
            let is_upstairs = space.shared_with(&taken).area() > 0.5 * space.area();
            let floor = if is_upstairs { space.shared_with(&underfoot) } else { space };
            if floor.without(&low).pieces().any(|piece| piece.area() >= LEAST_AREA) {
                rooms.push(Room { name: finder.name(&floor, level), level, area: floor.area() });
                taken = Region::within(taken.rings().chain(floor.rings()));
            }
        }
    }
    number_namesakes(rooms.iter_mut().map(|room| &mut room.name).collect());
    rooms
}

struct Finder<'a> {
    model: &'a Objects,
    center: DVec3,
    precision: f64,
}

impl Finder<'_> {
    fn solids(&self) -> impl Iterator<Item = &Body> {
        self.model.parts.iter().map(|part| &part.body).filter(|body| body.is_closed)
    }

    fn cut(&self, body: &Body, height: f64) -> Region {
        cut_level(body, self.center, height + self.precision)
    }

    /// Just above a height.
    fn matter(&self, height: f64) -> Region {
        let cuts: Vec<_> = self.solids().map(|body| self.cut(body, height)).collect();
        Region::welded(&cuts, self.precision)
    }

    /// The same, of the bodies that reach down to a level.
    fn standing(&self, level: f64, height: f64) -> Region {
        let standing = self.solids().filter(|body| body.extent.low.y <= level + self.precision);
        let cuts: Vec<_> = standing.map(|body| self.cut(body, height)).collect();
        Region::welded(&cuts, self.precision)
    }

    /// Where a floor may be, from below: at the foot of a solid, and on large level faces.
    fn levels(&self) -> Vec<f64> {
        let mut levels = Vec::new();
        for body in self.solids() {
            let mut areas = BTreeMap::new();
            for triangle in &body.triangles {
                let [low, high] = heights(body, triangle);
                if high - low <= self.precision {
                    let key = (high / (16.0 * self.precision)).round() as i64;
                    areas.entry(key).or_insert((high, 0.0)).1 +=
                        body.area_vector(triangle).y.max(0.0);
                }
            }
            levels.push(body.extent.low.y);
            levels.extend(areas.into_values().filter(|it| it.1 >= LEAST_AREA).map(|it| it.0));
        }
        levels.sort_by(f64::total_cmp);
        levels.dedup_by(|a, b| *a - *b <= 4.0 * self.precision);
        levels
    }

    /// The heights just above faces that look down, from below.
    fn lintels(&self) -> Vec<f64> {
        let (mut lintels, step) = (Vec::new(), LINTEL_STEP);
        for body in self.solids() {
            for triangle in &body.triangles {
                if body.area_vector(triangle).normalize_or_zero().y < -0.1 {
                    let [_, top] = heights(body, triangle);
                    lintels.push(((top - self.precision) / step).ceil() * step);
                }
            }
        }
        lintels.sort_by(f64::total_cmp);
        lintels.dedup();
        lintels
    }

    /// Where there is no headroom above a level.
    fn too_low(&self, level: f64, lintels: &[f64]) -> Region {
        let reach = level..level + LEAST_HEADROOM;
        let heights = lintels.iter().filter(|height| reach.contains(height)).chain([&reach.end]);
        let cuts: Vec<_> = heights.map(|&height| self.matter(height)).collect();
        Region::welded(&cuts, self.precision)
    }

    fn enclosed(&self, level: f64, lintels: &[f64]) -> Vec<Region> {
        let mut walls = self.matter(level);
        if walls.is_empty() {
            return Vec::new();
        }
        let mut spaces = self.holes(&walls);
        let mut standing = walls.clone();
        let reach = level..level + HIGHEST_LINTEL;
        for &height in lintels.iter().filter(|height| reach.contains(height)) {
            walls = Region::welded([&walls, &self.matter(height)], self.precision);
            standing = Region::welded([&standing, &self.standing(level, height)], self.precision);
            let mut holes = self.holes(&walls);
            widen(&mut holes, self.holes(&standing));
            let mut next = Vec::new();
            for space in spaces {
                let is_within =
                    |hole: &mut Region| hole.shared_with(&space).area() > hole.area() / 2.0;
                let parts: Vec<_> = holes.extract_if(.., is_within).collect();
                let is_parted =
                    parts.len() > 1 && self.stands_between(&space, &parts, level, height);
                next.extend(if is_parted { parts } else { vec![space] });
            }
            spaces = next.into_iter().chain(holes).collect();
        }
        spaces
    }

    /// Whether what parts a space at a height stands on its floor, as an arch does and a beam does not.
    fn stands_between(&self, space: &Region, parts: &[Region], level: f64, height: f64) -> bool {
        let left = space.without(&self.standing(level, height).grown(4.0 * self.precision));
        let holds_a_part =
            |piece: &Region| parts.iter().any(|it| !it.shared_with(piece).is_empty());
        left.pieces().filter(holds_a_part).count() > 1
    }

    fn holes(&self, walls: &Region) -> Vec<Region> {
        walls.holes().pieces().filter(|hole| hole.area() >= LEAST_AREA).collect()
    }

    fn name(&self, floor: &Region, level: f64) -> String {
        let reach = floor.grown(100.0 * self.precision);
        let mut contacts = vec![0.0; self.model.objects.len()];
        for part in &self.model.parts {
            contacts[part.object] += self.cut(&part.body, level).shared_with(&reach).area();
        }
        let longest =
            self.model.objects.iter().zip(contacts).rev().max_by(|a, b| a.1.total_cmp(&b.1));
        longest.map(|(object, _)| object.name.clone()).unwrap_or_default()
    }
}

/// Lets each hole grow into a wider one that holds no other.
fn widen(holes: &mut [Region], wider: Vec<Region>) {
    for wide in wider {
        let mut within = holes.iter_mut().filter(|hole| !hole.shared_with(&wide).is_empty());
        if let (Some(hole), None) = (within.next(), within.next()) {
            *hole = wide;
        }
    }
}

/// The lowest and the highest.
fn heights(body: &Body, triangle: &Triangle) -> [f64; 2] {
    let [a, b, c] = body.corners(triangle).map(|corner| corner.y);
    [a.min(b).min(c), a.max(b).max(c)]
}
