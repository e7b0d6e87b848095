//! Noting where a picked piece lies.

use rustc_hash::FxHashSet;

use super::corners;
use super::place::{Located, reaches_place};
use super::shape::{Shape, are_flush};
use super::survey::{Relation, Survey};
use crate::gmap::{Dart, Links};
use crate::naming::namer::Namer;
use crate::naming::{
    Border, Bound, Bounded, Kind, PersistentId, PersistentName, PieceName, Seeker,
};
use crate::plane::Plane;

/// A face around some piece.
struct Neighbor<'a> {
    face: &'a PersistentId,
    bounds: Bounded,
    plane: Option<Plane>,
}

/// What tells the orbit of a dart from the other pieces that its new name matches, if there are any.
pub(in crate::naming) fn describe<'a>(
    seeker: Seeker<'a, '_>,
    name: &'a PersistentName,
    dart: Dart,
) -> Option<PieceName> {
    let mut survey = survey_with_rivals(seeker, name, dart)?;
    let faces = faces_around_all(&survey, &mut Namer::new(seeker.end));
    // The ids live shorter than the boards.
    let Seeker { end, position, reach, reads, board } = seeker;
    let seeker = Seeker { end, position, reach, reads, board: &|mark| board(mark) };
    let neighbors = faces.iter().filter_map(|face| {
        let Relation { bounds, plane } = survey.relation(seeker, face, &name.order);
        let bounds = match (bounds[0], bounds[1..].contains(&true)) {
            (true, false) => Bounded::Own,
            (false, true) => Bounded::Rival,
            (true, true) => Bounded::Both,
            (false, false) => return None,
        };
        Some(Neighbor { face, bounds, plane })
    });
    let groups = flush_groups(neighbors);
    let (own, rivals) = survey.pieces.split_first()?;
    let own_planes = groups.iter().filter(|group| group[0].is_own()).filter_map(|it| it[0].plane);
    let parts = convex_parts(&own.shape, own_planes);

    let border = |group: &[Neighbor<'_>]| Border(group.iter().map(|it| it.bound(&parts)).collect());
    let (borders, planes): (Vec<_>, Vec<Vec<_>>) = groups
        .iter()
        .map(|group| (border(group), group.iter().map(|it| it.plane).collect()))
        .filter(|(border, _)| border.0.iter().any(tells_something))
        .unzip();
    let mut located: Vec<_> =
        borders.iter().zip(planes).map(|(border, planes)| Located { border, planes }).collect();
    let corners = corners::of_own(&own.shape, &located);
    let rival_corners = corners::of_rivals(rivals, &located);
    located.retain(|it| it.border.is_own());
    let is_rough = rivals.iter().any(|rival| reaches_place(&rival.shape, &located));
    let followed = Vec::new();
    Some(PieceName { rivals: rivals.len(), borders, corners, rival_corners, is_rough, followed })
}

/// The piece of the dart comes first.
fn survey_with_rivals<'a, 'p>(
    seeker: Seeker<'a, 'p>,
    name: &'a PersistentName,
    dart: Dart,
) -> Option<Survey<'p>> {
    let (end, kind) = (seeker.end, Kind::of(name.orbit_type));
    let is_parted = end.past.partings.first().is_some_and(|&time| time < end.time);
    if !end.past.has_booleans(end.time) || kind == Kind::Solid && !is_parted {
        return None;
    }
    let matching = seeker.find_ids(&name.ids, name.orbit_type, &name.order);
    let leaves: Vec<_> = [dart].into_iter().chain(matching.targets()).collect();
    let has_rivals = end.group(&leaves, name.orbit_type).iter().any(|&first| first != 0);
    has_rivals.then(|| Survey::new(end, &leaves, name.orbit_type))
}

/// An id for each origin of each face, those around the picked piece first.
fn faces_around_all(survey: &Survey<'_>, namer: &mut Namer<'_>) -> Vec<PersistentId> {
    let limits =
        [PieceName::MAX_FACES].into_iter().chain(std::iter::repeat(PieceName::MAX_FACES_OF_RIVAL));
    let faces =
        survey.pieces.iter().zip(limits).flat_map(|(it, limit)| survey.faces_around(it, limit));
    let mut ids: Vec<_> = faces.flat_map(|face| namer.brief_face(face)).collect();
    let mut seen = FxHashSet::default();
    ids.retain(|id| seen.insert(id.clone()));
    ids
}

/// The faces around the picked piece are kept apart from those that are only around its rivals.
fn flush_groups<'a>(neighbors: impl Iterator<Item = Neighbor<'a>>) -> Vec<Vec<Neighbor<'a>>> {
    let mut groups: Vec<Vec<Neighbor<'_>>> = Vec::new();
    for neighbor in neighbors {
        match groups.iter_mut().find(|group| group[0].goes_with(&neighbor)) {
            Some(group) => group.push(neighbor),
            None => groups.push(vec![neighbor]),
        }
    }
    groups
}

/// A piece is convex between the planes that bound it.
fn convex_parts(piece: &Shape, planes: impl Iterator<Item = Plane>) -> Vec<Shape> {
    let mut parts = vec![piece.clone()];
    for plane in planes {
        for at in 0..parts.len() {
            if parts.len() < PieceName::MAX_PARTS
                && let Some([behind, in_front]) = parts[at].parted_by(plane)
            {
                parts[at] = behind;
                parts.push(in_front);
            }
        }
    }
    parts
}

fn tells_something(bound: &Bound) -> bool {
    bound.bounds != Bounded::Both || !bound.sides.is_empty()
}

impl Neighbor<'_> {
    fn is_own(&self) -> bool {
        self.bounds != Bounded::Rival
    }

    fn goes_with(&self, other: &Self) -> bool {
        let planes = self.plane.zip(other.plane);
        self.is_own() == other.is_own() && planes.is_some_and(|(own, other)| are_flush(own, other))
    }

    fn bound(&self, parts: &[Shape]) -> Bound {
        let mut sides: Vec<_> = parts.iter().map(|part| part.side_of(self.plane?)).collect();
        if sides.iter().all(Option::is_none) {
            sides.clear();
        }
        Bound { face: self.face.clone(), bounds: self.bounds, sides }
    }
}
