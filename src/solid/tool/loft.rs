//! Solids that a flat profile leaves as it is turned about an axis, or led along a path.

use glam::{DVec2, DVec3, dvec2};
use rustc_hash::FxHashMap;

use super::labelled::{Anchor, Label, Tool};
use crate::gmap::{OrbitType, segment_gap};
use crate::solid::error::SolidError;
use crate::solid::operand::Reading;
use crate::solid::shape::{Face, signed_area};
use crate::tolerance;

/// A solid, and the cavities that are still to be taken from it.
pub(crate) struct Loft {
    pub body: Tool,
    pub cavities: Vec<Tool>,
}

/// Where a profile stands at one moment: its point (x, y) is at `origin + x * across + y * up`.
#[derive(Clone, Copy)]
struct Station {
    origin: DVec3,
    across: DVec3,
}

/// A profile, and the stations that it passes. They share the direction of its y.
struct Course<'a> {
    profile: &'a Reading,
    /// For each point of the profile.
    section: Vec<DVec2>,
    up: DVec3,
    stations: Vec<Station>,
    /// What the side of an edge is called from each station to the next. A closed course has as
    /// many of these as stations.
    roles: Vec<String>,
    /// Whether x = 0 is an axis, on which points stay where they are.
    has_axis: bool,
}

/// A turn about an axis that lies in the plane of the profile.
pub(crate) struct Revolution {
    pub point: DVec3,
    /// Of length 1.
    pub axis: DVec3,
    /// Counterclockwise, as seen from the tip of the axis.
    pub degrees: f64,
    pub segments: usize,
    /// Where the axis is to point in the result, if the profile is to be stood up about `point`.
    pub stood_up: Option<DVec3>,
}

impl Revolution {
    pub fn of(&self, profile: &Reading) -> Result<Loft, SolidError> {
        let (face, points) = (&profile.shape.faces[0], &profile.shape.points);
        let slack = tolerance::least_size(face.extent.magnitude());
        let is_tilted = self.axis.dot(face.plane.normal).abs() > tolerance::SAME_DIRECTION;
        if is_tilted || face.plane.height(self.point).abs() > slack {
            return Err(SolidError::Unfit("the axis does not lie in the plane of the face"));
        }
        let out = face.plane.normal.cross(self.axis).normalize();
        let flat = |&point: &DVec3| {
            let radius = out.dot(point - self.point);
            dvec2(
                if radius.abs() <= slack { 0.0 } else { radius },
                self.axis.dot(point - self.point),
            )
        };
        let mut section: Vec<_> = points.iter().map(flat).collect();
        let side = if section.iter().any(|point| point.x > 0.0) { 1.0 } else { -1.0 };
        section.iter_mut().for_each(|point| point.x *= side);
        if section.iter().any(|point| point.x < 0.0) {
            return Err(SolidError::Unfit("the axis passes through the face"));
        }
        if self.degrees.abs() >= 180.0 * self.segments as f64 {
            return Err(SolidError::Unfit("each segment must turn by less than 180°"));
        }
        let (up, out) = (self.stood_up.unwrap_or(self.axis), out * side);
        let station = |number: usize| {
            let angle = (self.degrees * number as f64 / self.segments as f64).to_radians();
            let (sine, cosine) = libm::sincos(angle);
            Station { origin: self.point, across: out * cosine + up.cross(out) * sine }
        };
        let is_closed = self.degrees.abs() >= 360.0;
        let stations = (0..self.segments + usize::from(!is_closed)).map(station).collect();
        let roles = (1..=self.segments).map(|number| format!("turn{number}")).collect();
        Ok(Course { profile, section, up, stations, roles, has_axis: true }.loft())
    }
}

/// Straight legs in one plane.
pub(crate) struct Path {
    /// A closed path does not repeat its first.
    pub corners: Vec<DVec3>,
    /// For each leg, the role of the faces along it.
    pub roles: Vec<String>,
    pub normal: DVec3,
}

impl Path {
    /// Makes one leg of those that go straight on with the same role.
    pub fn drop_straight_corners(&mut self) {
        let (legs, count) = (self.roles.len(), self.corners.len());
        let is_straight = |corner: usize| {
            let before = (corner + legs - 1) % legs;
            (legs == count || (1..legs).contains(&corner))
                && self.roles[before] == self.roles[corner]
                && self
                    .direction(before)
                    .abs_diff_eq(self.direction(corner), tolerance::SAME_DIRECTION)
        };
        let kept: Vec<_> = (0..count).filter(|&corner| !is_straight(corner)).collect();
        self.roles = kept.iter().filter_map(|&corner| self.roles.get(corner).cloned()).collect();
        self.corners = kept.into_iter().map(|corner| self.corners[corner]).collect();
    }

    fn direction(&self, leg: usize) -> DVec3 {
        (self.corners[(leg + 1) % self.corners.len()] - self.corners[leg]).normalize()
    }

    /// For each point of a profile that stands across the path, how far it is to the right of the
    /// nearest leg, and how far above it.
    pub fn section_as_drawn(&self, profile: &Reading) -> Result<Vec<DVec2>, SolidError> {
        let face = &profile.shape.faces[0];
        let gap = |leg: usize| {
            let ends = [leg, (leg + 1) % self.corners.len()].map(|corner| self.corners[corner]);
            segment_gap([face.extent.center(); 2], ends)
        };
        let crosses = |&leg: &usize| self.direction(leg).dot(face.plane.normal).abs() > LEAST_SLANT;
        let nearest =
            (0..self.roles.len()).filter(crosses).min_by(|&a, &b| gap(a).total_cmp(&gap(b)));
        let leg = nearest.ok_or(SolidError::Unfit("the face does not stand across the path"))?;
        let right = self.direction(leg).cross(self.normal);
        let offsets = profile.shape.points.iter().map(|&point| point - self.corners[leg]);
        Ok(offsets.map(|offset| dvec2(offset.dot(right), offset.dot(self.normal))).collect())
    }

    /// Leads a section along, with a mitre at each corner.
    pub fn sweep(&self, profile: &Reading, section: Vec<DVec2>) -> Result<Loft, SolidError> {
        let (legs, count) = (self.roles.len(), self.corners.len());
        let right = |leg: usize| self.direction(leg).cross(self.normal);
        let station = |corner: usize| {
            let before = if legs == count { (corner + legs - 1) % legs } else { corner.max(1) - 1 };
            let (first, second) = (right(before), right(corner.min(legs - 1)));
            let across = (first + second) / (1.0 + first.dot(second));
            Station { origin: self.corners[corner], across }
        };
        let stations: Vec<_> = (0..count).map(station).collect();
        let least = tolerance::least_size(self.corners[0].abs().max_element());
        for leg in 0..legs {
            let (from, to) = (stations[leg], stations[(leg + 1) % count]);
            let length = |x: f64| {
                self.direction(leg).dot(to.origin - from.origin + (to.across - from.across) * x)
            };
            if !section.iter().all(|point| length(point.x) > least) {
                return Err(SolidError::Unfit(
                    "the path turns too tightly for a face of this width",
                ));
            }
        }
        let (up, roles) = (self.normal, self.roles.clone());
        Ok(Course { profile, section, up, stations, roles, has_axis: false }.loft())
    }
}

/// A leg that a face stands across has more than this share of its direction along the normal.
const LEAST_SLANT: f64 = 0.05;

/// The points and faces of one closed surface, as they are gathered.
#[derive(Default)]
struct Surface {
    points: Vec<DVec3>,
    /// By the point of the profile, and the station.
    numbers: FxHashMap<(u32, usize), u32>,
    faces: Vec<(Vec<Vec<u32>>, Label)>,
}

impl Course<'_> {
    fn face(&self) -> &Face {
        &self.profile.shape.faces[0]
    }

    fn is_closed(&self) -> bool {
        self.roles.len() == self.stations.len()
    }

    fn is_on_axis(&self, point: u32) -> bool {
        self.has_axis && self.section[point as usize].x == 0.0
    }

    fn loft(&self) -> Loft {
        let mut tools: Vec<_> = self.shells().iter().map(|edges| self.tool(edges)).collect();
        tools.sort_by(|a, b| b.shape.volume().total_cmp(&a.shape.volume()));
        Loft { body: tools.remove(0), cavities: tools }
    }

    /// The edges of the profile that each closed surface is made from. Without ends to join them,
    /// each loop gives its own, and so does each stretch from the axis to the axis.
    fn shells(&self) -> Vec<Vec<usize>> {
        let edges = &self.face().edges;
        let is_off_axis =
            |&edge: &usize| !self.is_on_axis(edges[edge].from) || !self.is_on_axis(edges[edge].to);
        if !self.is_closed() {
            return vec![(0..edges.len()).filter(is_off_axis).collect()];
        }
        let (mut shells, mut first) = (Vec::new(), 0);
        for ring in self.face().loops() {
            let mut order: Vec<_> = (first..first + ring.len()).collect();
            order.rotate_left(ring.iter().position(|edge| self.is_on_axis(edge.from)).unwrap_or(0));
            order.retain(is_off_axis);
            let stretches = order.split_inclusive(|&edge| self.is_on_axis(edges[edge].to));
            shells.extend(stretches.map(<[usize]>::to_vec));
            first += ring.len();
        }
        shells
    }

    fn tool(&self, edges: &[usize]) -> Tool {
        let (mut surface, face) = (Surface::default(), self.profile.sides[0]);
        edges.iter().for_each(|&edge| self.add_side(&mut surface, edge));
        if !self.is_closed() {
            for (station, role) in [(0, "start"), (self.roles.len(), "end")] {
                let mut loops = Vec::new();
                for ring in self.face().loops() {
                    let corners =
                        ring.iter().map(|edge| self.point(&mut surface, edge.from, station));
                    let corners: Vec<_> = corners.collect();
                    loops.push(if station == 0 {
                        corners.into_iter().rev().collect()
                    } else {
                        corners
                    });
                }
                surface.faces.push((loops, Anchor::face(face).label(role)));
            }
        }
        Tool { values_from: Some(face), ..Tool::from_loops(surface.points, surface.faces) }
    }

    fn add_side(&self, surface: &mut Surface, edge: usize) {
        let (from, to) = (self.face().edges[edge].from, self.face().edges[edge].to);
        let dart = self.profile.dart(0, edge).unwrap_or(self.profile.sides[0]);
        let anchor = Anchor::new(&[dart], OrbitType::of(&[0]));
        let rise = self.section[to as usize].y - self.section[from as usize].y;
        if rise.abs() <= tolerance::coincidence(self.face().extent.magnitude()) {
            let loops = self.flat_side(surface, [from, to]);
            surface.faces.push((loops, anchor.label("flat")));
            return;
        }
        for (station, role) in self.roles.iter().enumerate() {
            let corners = [(from, station), (to, station), (to, station + 1), (from, station + 1)];
            let mut corners: Vec<_> =
                corners.map(|(point, at)| self.point(surface, point, at)).into();
            corners.dedup();
            if corners.first() == corners.last() {
                corners.pop();
            }
            surface.faces.push((vec![corners], anchor.label(role)));
        }
    }

    /// The loops of the one face that an edge leaves if it stays in a plane.
    fn flat_side(&self, surface: &mut Surface, [from, to]: [u32; 2]) -> Vec<Vec<u32>> {
        let mut track = |point: u32| {
            let stations = 0..self.stations.len();
            let mut track: Vec<_> = stations.map(|at| self.point(surface, point, at)).collect();
            track.dedup();
            track
        };
        let (there, mut back) = (track(to), track(from));
        back.reverse();
        if !self.is_closed() {
            return vec![[there, back].concat()];
        }
        let (x, y) = self.up.any_orthonormal_pair();
        let area = |ring: &[u32]| {
            let offsets =
                ring.iter().map(|&it| surface.points[it as usize] - self.stations[0].origin);
            signed_area(&offsets.map(|it| dvec2(it.dot(x), it.dot(y))).collect::<Vec<_>>()).abs()
        };
        let mut loops = vec![there, back];
        loops.retain(|ring| ring.len() > 2);
        loops.sort_by(|a, b| area(b).total_cmp(&area(a)));
        loops
    }

    fn point(&self, surface: &mut Surface, point: u32, station: usize) -> u32 {
        let station = if self.is_on_axis(point) { 0 } else { station % self.stations.len() };
        *surface.numbers.entry((point, station)).or_insert_with(|| {
            let (Station { origin, across }, at) =
                (self.stations[station], self.section[point as usize]);
            surface.points.push(origin + (across * at.x + self.up * at.y));
            surface.points.len() as u32 - 1
        })
    }
}
