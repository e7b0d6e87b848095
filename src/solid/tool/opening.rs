//! The tool of a door or a window: it reaches through one wall, and no further.

use glam::{DVec2, DVec3, dvec2};

use super::labelled::{Anchor, Label, Sweep, Tool};
use crate::gmap::{Dart, GMap};
use crate::solid::operand::Solid;
use crate::solid::shape::{Axes, Extent, Face, Plane, Ray, centroid, clip, signed_area};
use crate::tolerance;

const ARCH_SEGMENTS: usize = 10;
/// What lies this many times deeper than most of the wall is another wall that joins it.
const ANOTHER_WALL: f64 = 2.0;
/// How the roles of an opening in a row begin.
const IN_ROW: &str = "opening";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Opening {
    /// The middle of its sill, on the face.
    pub foot: DVec3,
    pub right: DVec3,
    pub up: DVec3,
    pub width: f64,
    pub height: f64,
    pub is_arched: bool,
    /// Whether it is raised to the floor behind its wall.
    pub stands_on_floor: bool,
    /// From 1 at the left. Its roles begin with that, as in `opening2_sill`.
    pub place_in_row: Option<usize>,
}

/// Where a ray into the wall comes out again.
struct Sounding {
    depth: f64,
    far_side: Plane,
    /// The share of the opening that the ray stands for.
    weight: f64,
}

/// Nothing if the opening misses the faces, which must be flush and belong to the solid.
pub(crate) fn opening(
    map: &GMap,
    solid: &Solid,
    faces: &[Dart],
    opening: Opening,
    anchor: &Anchor,
) -> Option<Tool> {
    let mut opening = opening;
    let mut depth = opening.depth(map, solid, faces)?;
    if opening.stands_on_floor
        && let Some(rise) = opening.floor(map, solid, depth)
    {
        opening.foot += opening.up * rise;
        depth = opening.depth(map, solid, faces)?;
    }
    let front = opening.plane();
    let label = |role: &str| match opening.place_in_row {
        Some(place) => anchor.label(&format!("{IN_ROW}{place}_{role}")),
        None => anchor.label(role),
    };
    let ends = [(front, label("front")), (front.shifted(-depth), label("back"))];
    let section: Vec<(DVec3, Label)> =
        opening.outline().into_iter().map(|(corner, role)| (corner, label(&role))).collect();
    Sweep { section: &section, direction: -front.normal, ends }.tool()
}

impl Opening {
    /// Whether a role is that of a face of an opening.
    pub fn has_role(role: &str) -> bool {
        role.starts_with(IN_ROW)
            || role.starts_with("arch_")
            || ["sill", "right_jamb", "head", "left_jamb"].contains(&role)
    }

    fn plane(&self) -> Plane {
        Plane { point: self.foot, normal: self.right.cross(self.up) }
    }

    /// Counterclockwise from outside, each corner with the role of the side that begins at it.
    fn outline(&self) -> Vec<(DVec3, String)> {
        let half = self.width / 2.0;
        let spring = if self.is_arched { self.height - half } else { self.height };
        let mut corners =
            vec![(dvec2(-half, 0.0), "sill".into()), (dvec2(half, 0.0), "right_jamb".into())];
        corners.push((dvec2(half, spring), "head".into()));
        for at in (1..ARCH_SEGMENTS).filter(|_| self.is_arched) {
            let (sine, cosine) =
                libm::sincos(std::f64::consts::PI * at as f64 / ARCH_SEGMENTS as f64);
            corners.push((dvec2(half * cosine, spring + half * sine), format!("arch_{at}")));
        }
        corners.push((dvec2(-half, spring), "left_jamb".into()));
        let place =
            |(at, role): (DVec2, String)| (self.foot + (self.right * at.x + self.up * at.y), role);
        corners.into_iter().map(place).collect()
    }

    /// How deep the opening must be to pass the far side of its wall everywhere.
    fn depth(&self, map: &GMap, solid: &Solid, faces: &[Dart]) -> Option<f64> {
        let mut soundings = self.soundings(map, solid, faces);
        soundings.sort_by(|a, b| a.depth.total_cmp(&b.depth));
        let mut rest = soundings.iter().map(|it| it.weight).sum::<f64>() / 2.0;
        let usual = soundings.iter().find(|sounding| {
            rest -= sounding.weight;
            rest <= 0.0
        })?;
        let (inward, corners) = (-self.plane().normal, self.outline());
        let is_of_wall = |it: &&Sounding| {
            it.depth <= ANOTHER_WALL * usual.depth || it.far_side == usual.far_side
        };
        let depth_at_corners = |sounding: &Sounding| {
            let depths = corners.iter().map(|(corner, _)| sounding.far_side.reach(*corner, inward));
            depths.fold(sounding.depth, f64::max).min(ANOTHER_WALL * sounding.depth)
        };
        soundings.iter().filter(is_of_wall).map(depth_at_corners).reduce(f64::max)
    }

    /// Rays from all over the part of the wall that the opening covers.
    fn soundings(&self, map: &GMap, solid: &Solid, faces: &[Dart]) -> Vec<Sounding> {
        let (axes, inward) = (Axes::on(self.plane()), -self.plane().normal);
        let corners: Vec<_> = self.outline().into_iter().map(|(corner, _)| corner).collect();
        let outline: Vec<_> = corners.iter().map(|&corner| axes.flatten(corner)).collect();
        let least = tolerance::least_size(self.foot.abs().max_element());
        let wall = solid.read_within(map, faces, Extent::of(corners).grown(least));
        let mut soundings = Vec::new();
        for triangle in
            wall.shape.faces.iter().flat_map(|face: &Face| face.triangles(&wall.shape.points))
        {
            let covered = clip(&triangle.map(|corner| axes.flatten(corner)), &outline);
            let area = signed_area(&covered).abs();
            if area <= least * self.width {
                continue;
            }
            let middle = centroid(&covered);
            for corner in &covered {
                let from = axes.lift(corner.lerp(middle, 0.02)) + inward * least;
                let Some((depth, far_side)) = first_hit(map, solid, from, inward) else { continue };
                soundings.push(Sounding {
                    depth: depth + least,
                    far_side,
                    weight: area / covered.len() as f64,
                });
            }
        }
        soundings
    }

    /// How far above the foot the floor behind the wall is.
    fn floor(&self, map: &GMap, solid: &Solid, depth: f64) -> Option<f64> {
        let least = tolerance::least_size(self.foot.abs().max_element());
        let behind =
            self.foot - self.plane().normal * (depth + least) + self.up * self.height / 2.0;
        let (drop, floor) = first_hit(map, solid, behind, -self.up)?;
        Some(self.height / 2.0 - drop)
            .filter(|&rise| rise > least && floor.normal.dot(self.up) > 0.0)
    }
}

fn first_hit(map: &GMap, solid: &Solid, from: DVec3, direction: DVec3) -> Option<(f64, Plane)> {
    let ray = Ray { from, direction, tolerance: tolerance::coincidence(from.abs().max_element()) };
    solid.first_hit(map, ray)
}
