//! Where each fragment lies with respect to the other operand.
//!
//! All the fragments around a point that is no contact point lie on the same side. So one ray
//! tells for all that such points connect, and so it does across an edge that is no contact.

use std::borrow::Cow;
use std::collections::BTreeMap;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::contacts::{Contacts, ordered};
use super::fragments::{CONTACT, Fragment};
use super::points::Operands;
use super::{Boolean, Task, Undecided};
use crate::groups::Groups;
use crate::solid::shape::{Axes, Outline, Plane, Ray, is_inside};

/// How many fragments get a ray of their own after a close call.
const SECOND_OPINIONS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Outside,
    Inside,
    /// On this face, which looks the same way.
    OnAlike(usize),
    OnOpposite(usize),
}

pub(super) fn of_all(
    task: &Task<'_>,
    operands: &Operands,
    contacts: &Contacts,
    fragments: &[Fragment],
) -> Result<Vec<Place>, Undecided> {
    let mut groups = Groups::new(operands.points.positions.len());
    let mut free_points = Vec::with_capacity(fragments.len());
    for fragment in fragments {
        let corners = fragment.border(operands).map(|edge| edge.from);
        let mut free = corners.filter(|&point| !contacts.has_point(point)).map(|it| it as usize);
        let first = free.next();
        if let Some(first) = first {
            free.for_each(|other| groups.join(first, other));
        }
        free_points.push(first);
    }
    let locator = Locator { task, operands, contacts };
    let mut known = vec![None; operands.points.positions.len()];
    for (group, at) in largest_of_groups(operands, fragments, &free_points, &mut groups) {
        known[group] =
            Some(locator.side(fragments[at].face, locator.inner_point(&fragments[at])?)?);
    }
    let mut places = Vec::with_capacity(fragments.len());
    let mut beside_edges = FxHashMap::default();
    for (fragment, &free_point) in fragments.iter().zip(&free_points) {
        let Some(point) = free_point else {
            places.push(locator.place_by_edges(fragment, &mut beside_edges)?);
            continue;
        };
        places.extend(known[groups.leader(point)]);
    }
    // A gap in the contacts would join the two sides into one group, so more fragments are asked.
    if contacts.has_close_calls {
        let cut: Vec<_> =
            fragments.iter().zip(&places).filter(|(it, _)| contacts.touches(it.face)).collect();
        for &(fragment, &place) in cut.iter().step_by(1 + cut.len() / SECOND_OPINIONS) {
            if locator.place_of_fragment(fragment).is_ok_and(|own| own != place) {
                return Err(Undecided(locator.inner_point(fragment)?));
            }
        }
    }
    Ok(places)
}

/// For each group, the fragment whose middle is likeliest to be well clear of the other operand:
/// the largest that is not touched, or else the largest.
fn largest_of_groups(
    operands: &Operands,
    fragments: &[Fragment],
    free_points: &[Option<usize>],
    groups: &mut Groups,
) -> Vec<(usize, usize)> {
    let mut best: BTreeMap<usize, (usize, (bool, f64))> = BTreeMap::new();
    for (at, (fragment, point)) in fragments.iter().zip(free_points).enumerate() {
        let Some(point) = *point else { continue };
        let Plane { point: origin, normal } = operands.faces[fragment.face].plane;
        let spokes = fragment.border(operands).map(|edge| edge.ends(&operands.points.positions));
        let area: f64 =
            spokes.map(|[from, to]| (from - origin).cross(to - origin).dot(normal)).sum();
        let merit = (area > 0.0 && fragment.edges().all(|edge| edge.id != CONTACT), area);
        let known = best.entry(groups.leader(point)).or_insert((at, merit));
        if merit > known.1 {
            *known = (at, merit);
        }
    }
    best.into_iter().map(|(group, (fragment, _))| (group, fragment)).collect()
}

struct Locator<'a> {
    task: &'a Task<'a>,
    operands: &'a Operands,
    contacts: &'a Contacts,
}

impl Locator<'_> {
    /// For a fragment whose corners are all contact points. `known` has the places of the fragments
    /// before it, by their edges.
    fn place_by_edges(
        &self,
        fragment: &Fragment,
        known: &mut FxHashMap<([u32; 2], u32), Place>,
    ) -> Result<Place, Undecided> {
        if self.contacts.has_close_calls || self.task.boolean == Boolean::Imprint {
            return self.place_of_fragment(fragment);
        }
        let free_edges = || {
            let edges = fragment.edges().filter(|edge| edge.id != CONTACT);
            edges.map(|edge| (ordered(edge.from, edge.to), edge.id))
        };
        let place = match free_edges().find_map(|edge| known.get(&edge)) {
            Some(&place) => place,
            None => self.place_of_fragment(fragment)?,
        };
        if matches!(place, Place::Inside | Place::Outside) {
            known.extend(free_edges().map(|edge| (edge, place)));
        }
        Ok(place)
    }

    fn place_of_fragment(&self, fragment: &Fragment) -> Result<Place, Undecided> {
        let Operands { faces, points, .. } = self.operands;
        let own = &faces[fragment.face];
        let inner = self.inner_point(fragment)?;
        let lies_on =
            |&&other: &&usize| Outline::of(&faces[other], &points.positions).covers(inner);
        match self.contacts.flush_with(fragment.face).iter().find(lies_on) {
            Some(&other) if own.plane.normal.dot(faces[other].plane.normal) > 0.0 => {
                Ok(Place::OnAlike(other))
            }
            Some(&other) => Ok(Place::OnOpposite(other)),
            None => self.side(fragment.face, inner),
        }
    }

    fn inner_point(&self, fragment: &Fragment) -> Result<DVec3, Undecided> {
        let (points, plane) = (&self.operands.points, self.operands.faces[fragment.face].plane);
        let edges = match &fragment.loops[..] {
            [] => Cow::Borrowed(&self.operands.faces[fragment.face].edges),
            [only] => Cow::Borrowed(only),
            several => Cow::Owned(several.concat()),
        };
        let outline = Outline { edges: &edges, points: &points.positions, axes: Axes::on(plane) };
        outline.inner_point(points.tolerance).ok_or(Undecided(plane.point))
    }

    /// For a point of a face that is not on the other operand's surface.
    fn side(&self, face: usize, point: DVec3) -> Result<Place, Undecided> {
        let points = &self.operands.points;
        let is_inside = if self.task.boolean == Boolean::Imprint {
            Some(false)
        } else if self.operands.is_of_tool(face) {
            is_inside(point, points.tolerance / 16.0, self.task.solid_parity)
        } else {
            let parity =
                |ray: Ray| ray.parity(self.operands.tool_faces_along(ray), &points.positions);
            is_inside(point, points.tolerance / 16.0, parity)
        };
        match is_inside.ok_or(Undecided(point))? {
            true => Ok(Place::Inside),
            false => Ok(Place::Outside),
        }
    }
}
