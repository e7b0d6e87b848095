//! The closed surfaces of a result: its pieces, and the cavities in them.
//!
//! A volume of a map is one connected surface. So a cavity hangs in its solid by a seam, as a hole
//! hangs in its face: a sheet from an edge of the one to an edge of the other, with the same volume
//! on both its sides. Whatever moves, copies or deletes the solid then takes its cavities along.

use rustc_hash::FxHashMap;

use super::inputs::Inputs;
use crate::gmap::{Dart, DartSet, GMap, Links};
use crate::groups::Groups;
use crate::rule::FreeRewriter;
use crate::solid::boolean::{Boolean, Outcome};
use crate::solid::operand::Reading;
use crate::solid::shape::{Outline, is_inside};
use crate::tolerance;

/// Whether a solid that was one surface surely still is: the new faces are joined to each other,
/// and to the rest.
pub(super) fn is_one(inputs: &Inputs<'_>, outcome: &Outcome) -> bool {
    if outcome.faces.is_empty() {
        return !outcome.is_replaced.contains(&true);
    }
    let (mut groups, mut waiting) = (Groups::new(outcome.faces.len()), FxHashMap::default());
    for (number, new) in outcome.faces.iter().enumerate() {
        for edge in &new.face.edges {
            match waiting.remove(&edge.id) {
                Some(other) => groups.join(number, other),
                None => _ = waiting.insert(edge.id, number),
            }
        }
    }
    let is_attached = inputs.boolean == Boolean::Intersect || outcome.is_replaced.contains(&true);
    is_attached && (0..outcome.faces.len()).all(|face| groups.leader(face) == 0)
}

/// Deletes the seams of cavities, and gives the darts that they hung on.
pub(super) fn remove_seams(rewriter: &mut FreeRewriter<'_>, seam_darts: &[Dart]) -> Vec<Dart> {
    let mut beside = Vec::new();
    for &dart in seam_darts {
        let on_face = rewriter.map().alpha(dart, 2);
        if seam_darts.binary_search(&on_face).is_err() {
            beside.push((on_face, rewriter.map().across_edge(on_face)));
        }
    }
    for &(dart, other) in &beside {
        rewriter.link(dart, 2, other);
    }
    seam_darts.iter().for_each(|&dart| rewriter.delete(dart));
    beside.into_iter().map(|(dart, _)| dart).collect()
}

struct Shell {
    /// For each face, a dart that turns counterclockwise from outside the solid.
    faces: Vec<Dart>,
    /// Below 0 for a cavity.
    volume: f64,
}

/// Finds the surfaces that some darts lie on, which must turn outward, and hangs each cavity in its
/// piece. Gives a dart of each piece.
pub(super) fn gather(rewriter: &mut FreeRewriter<'_>, starts: &[Dart]) -> Vec<Dart> {
    let mut seen = DartSet::default();
    let shells: Vec<_> =
        starts.iter().filter_map(|&dart| Shell::around(rewriter.map(), dart, &mut seen)).collect();
    let (pieces, cavities): (Vec<_>, Vec<_>) =
        shells.into_iter().partition(|shell| shell.volume >= 0.0);
    // Each cavity hangs on the one before it, so that no edge bears two seams.
    let mut hooks: Vec<_> = pieces.iter().map(|piece| piece.two_edges(rewriter.map())[0]).collect();
    let hosts: Vec<_> =
        cavities.iter().map(|cavity| cavity.host(rewriter.map(), &pieces)).collect();
    for (cavity, host) in cavities.iter().zip(hosts) {
        let (Some(host), [upper, lower]) = (host, cavity.two_edges(rewriter.map())) else {
            continue;
        };
        hang(rewriter, std::mem::replace(&mut hooks[host], lower), upper);
    }
    pieces.iter().map(|piece| piece.faces[0]).collect()
}

impl Shell {
    fn around(map: &GMap, start: Dart, seen: &mut DartSet) -> Option<Self> {
        let (mut shell, origin) = (Self { faces: Vec::new(), volume: 0.0 }, map.point(start));
        let (mut waiting, mut corners) = (vec![start], Vec::new());
        while let Some(face) = waiting.pop() {
            if seen.contains(face) {
                continue;
            }
            map.walk_corners(face, &mut corners);
            let apex = map.point(face) - origin;
            for &corner in &corners {
                let end = map.alpha(corner, 0);
                shell.volume +=
                    apex.dot((map.point(corner) - origin).cross(map.point(end) - origin)) / 6.0;
                seen.insert(corner, map);
                waiting.push(map.alpha(end, 2));
            }
            shell.faces.push(face);
        }
        (!shell.faces.is_empty()).then_some(shell)
    }

    /// Two edges of one face, neither of them a seam.
    fn two_edges(&self, map: &GMap) -> [Dart; 2] {
        let (mut corners, _) = map.corners(self.faces[0]);
        map.part_into_loops(&mut corners, &mut Vec::new());
        [corners[0], corners[1]]
    }

    /// The smallest piece around a cavity.
    fn host(&self, map: &GMap, pieces: &[Self]) -> Option<usize> {
        if pieces.len() == 1 {
            return Some(0);
        }
        let own = Reading::of(map, [self.faces[0]]).shape;
        let tolerance = tolerance::coincidence(own.extent().magnitude());
        let point = Outline::of(own.faces.first()?, &own.points).inner_point(tolerance)?;
        let encloses = |&piece: &usize| {
            let shape = Reading::of(map, pieces[piece].faces.iter().copied()).shape;
            is_inside(point, tolerance, |ray| ray.parity(&shape.faces, &shape.points)) == Some(true)
        };
        (0..pieces.len())
            .filter(encloses)
            .min_by(|&a, &b| pieces[a].volume.total_cmp(&pieces[b].volume))
    }
}

/// Puts a seam between two edges, each given by a dart that turns outward.
fn hang(rewriter: &mut FreeRewriter<'_>, outer: Dart, inner: Dart) {
    let map = rewriter.map();
    let hosts = [outer, map.alpha(outer, 0), inner, map.alpha(inner, 0)];
    let across = hosts.map(|dart| map.alpha(dart, 2));
    let position = map.position_embedding();
    let first = rewriter.create(16).number();
    // Each side is a ring of eight darts. Places 0, 1, 4 and 5 are on the two edges.
    let dart = |side: u32, place: u32| Dart::new(first + 8 * side + place % 8);
    for place in 0..8 {
        rewriter.link(dart(0, place), 3, dart(1, place));
        let nearest_host = [0, 1, 1, 2, 2, 3, 3, 0][place as usize];
        for side in 0..2 {
            rewriter.link(dart(side, place), place as u8 % 2, dart(side, place + 1));
            let beside = match place % 4 {
                0 | 1 => [hosts, across][side as usize][nearest_host],
                _ => dart(1 - side, place),
            };
            rewriter.link(dart(side, place), 2, beside);
            if let Some(position) = position {
                let slot = rewriter.map().values()[position].slots[hosts[nearest_host].index()];
                rewriter.set_slot(position, dart(side, place), slot);
            }
        }
    }
}
