//! Telling apart the pieces that Booleans leave of one cell.
//!
//! When a piece is picked, its name notes for each other piece the faces that bound just one of the
//! two, and those whose planes pass between them. A piece is later turned down if it is like one of
//! those rivals. So a name made on the only piece goes to all, and one made on a piece goes to the
//! whole when they rejoin.

use std::borrow::Cow;

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::boolean_mark::BooleanMark;
use super::namer::Namer;
use super::{Bound, Bounded, End, Kind, Matching, Order, PersistentId, PersistentName};
use super::{Rival, Seeker, Side};
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::tolerance;

/// How many of its faces are tried as the bounds of a piece. The newest come first, since those are
/// the ones that Booleans have made.
const TRIED_FACES: usize = 32;
/// How many bounds of each sort a name keeps for one rival.
const KEPT_BOUNDS: usize = 6;

struct Piece {
    darts: FxHashSet<Dart>,
    /// Darts of the faces that bound it.
    around: FxHashSet<Dart>,
    points: Vec<DVec3>,
}

/// Where a piece lies with respect to a plane.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lie {
    On(Side),
    Across,
}

/// What a bounding face is to each piece.
struct Relations {
    bounds: Vec<bool>,
    /// Absent unless the face bounds some piece, and all that its id matches there is flush.
    lies: Option<Vec<Lie>>,
}

/// The pieces that some ids match.
struct Pieces<'a, 'p> {
    seeker: Seeker<'a, 'p>,
    order: &'p Order,
    map: Cow<'p, GMap>,
    all: Vec<Piece>,
    outward: FxHashSet<Dart>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Rival,
    Unclear,
    Own,
}

/// What tells the orbit of a dart from the other pieces that its new name matches.
pub(super) fn rivals<'a>(
    seeker: Seeker<'a, '_>,
    name: &'a PersistentName,
    dart: Dart,
) -> Vec<Rival> {
    let (end, kind) = (seeker.end, Kind::of(name.orbit_type));
    let is_parted = end.past.partings.first().is_some_and(|&time| time < end.time);
    if !end.past.has_booleans(end.time) || kind == Kind::Solid && !is_parted {
        return Vec::new();
    }
    let matching = seeker.find_ids(&name.ids, name.orbit_type, &name.order);
    let leaves: Vec<_> = [dart].into_iter().chain(matching.targets()).collect();
    if end.group(&leaves, name.orbit_type).iter().all(|&first| first == 0) {
        return Vec::new();
    }
    let pieces = Pieces::new(seeker, &name.order, &leaves, name.orbit_type);
    let mut namer = Namer::new(end);
    let ids_around = |piece: &Piece| {
        pieces.faces_around(piece).into_iter().flat_map(|it| namer.brief_face(it)).collect()
    };
    let faces: Vec<Vec<PersistentId>> = pieces.all.iter().map(ids_around).collect();
    let Pieces { seeker, order, map, all, outward } = pieces;
    let seeker = Seeker {
        board: &|mark| (seeker.board)(mark),
        end,
        position: seeker.position,
        reach: seeker.reach,
        reads: seeker.reads,
    };
    let mut pieces = Pieces { seeker, order, map, all, outward };
    let mut relations = FxHashMap::default();
    for face in faces.iter().flatten() {
        relations.entry(face).or_insert_with(|| pieces.relations(face));
    }
    let rival = |other: usize| {
        let mut seen = FxHashSet::default();
        let tried = faces[0].iter().chain(&faces[other]).filter(|&face| seen.insert(face));
        Rival(fewest(tried.filter_map(|face| relations[face].bound(face, other)).collect()))
    };
    (1..faces.len()).map(rival).collect()
}

/// Ends the branches that have come to another piece than the one that was picked.
pub(super) fn choose<'a>(
    seeker: Seeker<'a, '_>,
    name: &'a PersistentName,
    orbit_type: OrbitType,
    matching: &mut Matching<'a>,
) {
    let leaves: Vec<_> = matching.targets().collect();
    let mut pieces = Pieces::new(seeker, &name.order, &leaves, orbit_type);
    let mut verdicts = vec![Verdict::Own; pieces.all.len()];
    let mut known = FxHashMap::default();
    for bound in name.rivals.iter().flat_map(|rival| &rival.0) {
        known.entry(&bound.face).or_insert_with(|| pieces.relations(&bound.face));
    }
    for Rival(bounds) in &name.rivals {
        let related: Vec<_> = bounds.iter().map(|bound| (bound, &known[&bound.face])).collect();
        let evidence: Vec<_> =
            (0..verdicts.len()).map(|piece| Evidence::on(piece, &related)).collect();
        let may_be_whole = verdicts.len() == 1 && are_own_bounds_of_one_tool(bounds);
        for (verdict, own) in verdicts.iter_mut().zip(&evidence) {
            *verdict = own.verdict(&evidence, may_be_whole).min(*verdict);
        }
    }
    matching.end_targets(seeker.end.time, |leaf| {
        match verdicts[pieces.all.iter().position(|piece| piece.darts.contains(&leaf))?] {
            Verdict::Rival => Some(End::OtherPiece),
            Verdict::Unclear => Some(End::Ambiguous),
            Verdict::Own => None,
        }
    });
}

/// Such bounds all go when that tool does, and leave the cell whole. If others are gone too, the
/// picked piece may have gone with them, and the only one that is left may be its rival.
fn are_own_bounds_of_one_tool(bounds: &[Bound]) -> bool {
    let own = bounds.iter().filter(|bound| bound.bounds == Bounded::Own);
    let last_marks: Vec<_> = own.filter_map(|bound| bound.face.0.last()).collect();
    last_marks
        .iter()
        .all(|mark| BooleanMark::read(mark).is_some() && mark.step == last_marks[0].step)
}

/// What speaks for and against a piece being the picked one rather than one rival.
#[derive(Default)]
struct Evidence {
    own_bounds: usize,
    /// How many of the faces that bounded only the picked piece do not bound this one.
    missing_bounds: usize,
    rival_bounds: usize,
    /// Of the planes that passed between the two: those that it is on the picked side of, those
    /// that it is on the rival's side of, and those that pass through it.
    own_sides: usize,
    rival_sides: usize,
    across: usize,
    /// How many of those planes bound no piece any more.
    lost_planes: usize,
}

impl Evidence {
    fn on(piece: usize, bounds: &[(&Bound, &Relations)]) -> Self {
        let mut evidence = Self::default();
        for (bound, relations) in bounds {
            let is_bounded = relations.bounds[piece] && !relations.is_beyond(piece, bound);
            evidence.own_bounds += usize::from(is_bounded && bound.bounds == Bounded::Own);
            evidence.missing_bounds += usize::from(!is_bounded && bound.bounds == Bounded::Own);
            evidence.rival_bounds += usize::from(is_bounded && bound.bounds == Bounded::Rival);
            let Some(side) = bound.side else { continue };
            match relations.lies.as_ref().map(|lies| lies[piece]) {
                Some(Lie::On(found)) if found == side => evidence.own_sides += 1,
                Some(Lie::On(_)) => evidence.rival_sides += 1,
                Some(Lie::Across) => evidence.across += 1,
                None => evidence.lost_planes += 1,
            }
        }
        evidence
    }

    fn verdict(&self, all: &[Self], may_be_whole: bool) -> Verdict {
        let is_own_elsewhere = all.iter().any(|other| other.own_bounds > 0);
        let is_own_side_taken = all.iter().any(|other| other.own_bounds > 0 && other.own_sides > 0);
        let is_own_intact = all.iter().any(|it| it.missing_bounds == 0 && it.rival_bounds == 0);
        let has_better_match =
            all.iter().any(|it| it.rival_bounds == 0 && it.own_bounds >= self.own_bounds);
        let reaches_own_side = self.own_sides + self.across;
        let has_lost_all_planes = self.lost_planes > 0 && self.rival_sides + reaches_own_side == 0;
        match (self.own_bounds > 0, self.rival_bounds > 0) {
            _ if self.rival_sides > 0 && reaches_own_side == 0 && is_own_side_taken => {
                Verdict::Rival
            }
            (true, false) => Verdict::Own,
            // What parted the two is gone, so it may have taken in some of the picked piece.
            (false, true) if is_own_elsewhere && has_lost_all_planes => Verdict::Unclear,
            (false, true) if is_own_elsewhere => Verdict::Rival,
            _ if self.rival_sides > reaches_own_side => Verdict::Rival,
            (true, true) if is_own_intact => Verdict::Rival,
            // It may be both pieces rejoined, but then it would not lie wholly beyond a plane between them.
            (true, true) if self.rival_sides > 0 || has_better_match => Verdict::Unclear,
            (true, true) => Verdict::Own,
            _ if self.rival_sides > 0 => {
                if self.rival_bounds > 0 {
                    Verdict::Rival
                } else {
                    Verdict::Unclear
                }
            }
            _ if reaches_own_side > 0 || may_be_whole => Verdict::Own,
            _ => Verdict::Unclear,
        }
    }
}

impl Relations {
    /// Whether a piece lies wholly on the side of the face on which the picked one did not. A face
    /// that has been merged with another may come to bound a different piece from there.
    fn is_beyond(&self, piece: usize, bound: &Bound) -> bool {
        let (Some(side), Some(lies)) = (bound.bounded_from, &self.lies) else { return false };
        matches!(lies[piece], Lie::On(found) if found != side)
    }

    /// What the face tells between the first piece and another.
    fn bound(&self, face: &PersistentId, other: usize) -> Option<Bound> {
        let side = self.lies.as_ref().and_then(|lies| match (lies[0], lies[other]) {
            (Lie::On(own), Lie::On(rival)) if own != rival => Some(own),
            _ => None,
        });
        let bounds = match (self.bounds[0], self.bounds[other]) {
            (true, false) => Bounded::Own,
            (false, true) => Bounded::Rival,
            (true, true) if side.is_some() => Bounded::Both,
            _ => return None,
        };
        let bounded_from = match self.lies.as_ref().map(|lies| lies[0]) {
            Some(Lie::On(own)) if bounds == Bounded::Own && side.is_none() => Some(own),
            _ => None,
        };
        Some(Bound { face: face.clone(), bounds, side, bounded_from })
    }
}

/// A few of each sort, those whose planes part the two pieces first.
fn fewest(mut bounds: Vec<Bound>) -> Vec<Bound> {
    bounds.sort_by_key(|bound| bound.side.is_none());
    let mut counts = [0; 3];
    bounds.retain(|bound| {
        counts[bound.bounds as usize] += 1;
        counts[bound.bounds as usize] <= KEPT_BOUNDS
    });
    bounds
}

impl<'a, 'p> Pieces<'a, 'p> {
    fn new(
        seeker: Seeker<'a, 'p>,
        order: &'p Order,
        leaves: &[Dart],
        orbit_type: OrbitType,
    ) -> Self {
        let map = seeker.end.whole_map();
        let mut all: Vec<Piece> = Vec::new();
        for &dart in leaves {
            if !all.iter().any(|piece| piece.darts.contains(&dart)) {
                all.push(Piece::of(&map, dart, orbit_type));
            }
        }
        Self { seeker, order, map, all, outward: FxHashSet::default() }
    }

    /// A dart of each of the faces around a piece that are worth trying.
    fn faces_around(&self, piece: &Piece) -> Vec<Dart> {
        let mut darts: Vec<_> = piece.around.iter().copied().collect();
        darts.sort_unstable();
        let (mut faces, mut seen) = (Vec::new(), FxHashSet::default());
        while faces.len() < TRIED_FACES
            && let Some(dart) = darts.pop()
        {
            if !seen.contains(&dart) && !self.map.is_cavity_seam(dart) {
                seen.extend(self.map.orbit(dart, OrbitType::SIDE));
                faces.push(dart);
            }
        }
        faces
    }

    fn relations(&mut self, id: &'a PersistentId) -> Relations {
        let matching = self.seeker.find_ids(std::slice::from_ref(id), OrbitType::SIDE, self.order);
        let mut bounds = vec![false; self.all.len()];
        let mut planes = Vec::new();
        for face in matching.targets() {
            let darts = self.map.orbit(face, OrbitType::SIDE);
            let mut is_bound = false;
            for (piece, bounds) in self.all.iter().zip(&mut bounds) {
                let is_around = darts.iter().any(|dart| piece.around.contains(dart));
                *bounds |= is_around;
                is_bound |= is_around;
            }
            if is_bound {
                planes.push((self.map.point(face), self.outward_normal(face)));
            }
        }
        let lies_to = |&(point, normal): &(DVec3, DVec3)| -> Vec<_> {
            self.all.iter().map(|piece| piece.lie(point, normal)).collect()
        };
        let lies = planes
            .first()
            .map(lies_to)
            .filter(|first| planes.iter().all(|it| lies_to(it) == *first));
        Relations { bounds, lies }
    }

    fn outward_normal(&mut self, face: Dart) -> DVec3 {
        if !self.outward.contains(&face) && !self.outward.contains(&self.map.alpha(face, 0)) {
            self.outward.extend(self.map.outward_darts(face));
        }
        self.map.outward(face, Some(self.outward.contains(&face)))
    }
}

impl Piece {
    fn of(map: &GMap, dart: Dart, orbit_type: OrbitType) -> Self {
        let orbit = map.orbit(dart, orbit_type);
        let darts: FxHashSet<_> = orbit.iter().copied().collect();
        let around = match Kind::of(orbit_type) {
            Kind::Solid => darts.clone(),
            Kind::Face => orbit
                .iter()
                .map(|&it| map.across_edge(it))
                .filter(|it| !darts.contains(it))
                .collect(),
            Kind::Edge | Kind::Vertex => {
                orbit.iter().flat_map(|&it| map.orbit(it, OrbitType::VERTEX)).collect()
            }
        };
        Self { darts, around, points: orbit.iter().map(|&dart| map.point(dart)).collect() }
    }

    fn lie(&self, on_plane: DVec3, normal: DVec3) -> Lie {
        let tolerance = tolerance::least_size(on_plane.abs().max_element());
        let heights = || self.points.iter().map(|&point| (point - on_plane).dot(normal));
        match (heights().any(|it| it < -tolerance), heights().any(|it| it > tolerance)) {
            (true, false) => Lie::On(Side::Behind),
            (false, true) => Lie::On(Side::InFront),
            _ => Lie::Across,
        }
    }
}
