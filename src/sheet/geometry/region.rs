//! Parts of the plane, and Booleans on them.

use glam::DVec2;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

type Ring = Vec<DVec2>;

/// In corners.
const SMALL_PIECE: usize = 128;
const MAX_HALVINGS: usize = 24;

/// The region is to the left of each ring.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Region {
    /// Each is its outer ring, and then its holes.
    pieces: Vec<Vec<Ring>>,
}

impl Region {
    pub fn rectangle(corner: DVec2, size: DVec2) -> Self {
        let corners = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|it| corner + it * size);
        Self { pieces: vec![vec![corners.to_vec()]] }
    }

    /// All that the rings wind around.
    pub fn within<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> Self {
        overlay(plain(rings), Vec::new(), OverlayRule::Subject)
    }

    /// Regions that are flush but for `precision` become one, with no sliver between them.
    pub fn welded<'a>(regions: impl IntoIterator<Item = &'a Self>, precision: f64) -> Self {
        let grown: Vec<_> = regions.into_iter().map(|it| it.grown(precision)).collect();
        Self::within(grown.iter().flat_map(Self::rings)).grown(-precision)
    }

    pub fn without(&self, other: &Self) -> Self {
        overlay(plain(self.rings()), plain(other.rings()), OverlayRule::Difference)
    }

    pub fn shared_with(&self, other: &Self) -> Self {
        overlay(plain(self.rings()), plain(other.rings()), OverlayRule::Intersect)
    }

    /// With every side moved outward by a distance that is tiny beside the region's features.
    /// Corners that stand out by less than half of that are dropped.
    pub fn grown(&self, distance: f64) -> Self {
        let least = distance.abs() / 2.0;
        let grow = |ring: &Ring| tidied(&offset(&tidied(ring, least), distance), least);
        let mut pieces = Vec::new();
        for piece in &self.pieces {
            let mut rings: Vec<_> = piece.iter().map(grow).collect();
            if !rings[0].is_empty() {
                rings.retain(|ring| !ring.is_empty());
                pieces.push(rings);
            }
        }
        Self { pieces }
    }

    /// `place` must keep the sense of turning.
    pub fn placed(&self, place: impl Fn(DVec2) -> DVec2) -> Self {
        let mut placed = self.clone();
        placed.pieces.iter_mut().flatten().flatten().for_each(|point| *point = place(*point));
        placed
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn rings(&self) -> impl Iterator<Item = &Ring> {
        self.pieces.iter().flatten()
    }

    /// The connected parts.
    pub fn pieces(&self) -> impl Iterator<Item = Self> {
        self.pieces.iter().map(|piece| Self { pieces: vec![piece.clone()] })
    }

    /// All that the region encloses but does not cover.
    pub fn holes(&self) -> Self {
        Self::within(self.pieces.iter().map(|piece| &piece[0])).without(self)
    }

    pub fn area(&self) -> f64 {
        let twice_area = |ring: &Ring| -> f64 {
            ring.windows(2).map(|side| (side[0] - ring[0]).perp_dot(side[1] - ring[0])).sum()
        };
        self.rings().map(twice_area).sum::<f64>() / 2.0
    }

    /// Triangles that cover the region. A large piece is halved first: its triangles would
    /// otherwise be needles across the whole sheet, which are slow to make and to search.
    pub fn triangles(&self) -> Vec<[DVec2; 3]> {
        let mut waiting: Vec<_> = self.pieces().map(|piece| (piece, 0)).collect();
        let mut triangles = Vec::new();
        while let Some((piece, halvings)) = waiting.pop() {
            if piece.rings().map(Vec::len).sum::<usize>() <= SMALL_PIECE || halvings == MAX_HALVINGS
            {
                triangles.extend(ears(&piece.pieces[0]));
                continue;
            }
            for half in piece.halves() {
                waiting.extend(half.pieces().map(|piece| (piece, halvings + 1)));
            }
        }
        triangles
    }

    /// Parted across its longer side.
    fn halves(&self) -> [Self; 2] {
        let low = self.rings().flatten().copied().fold(DVec2::MAX, DVec2::min);
        let high = self.rings().flatten().copied().fold(DVec2::MIN, DVec2::max);
        let size = high - low;
        let mut half_size = size * 3.0;
        half_size[size.max_position()] /= 2.0;
        let half = Self::rectangle(low - size, half_size);
        [self.shared_with(&half), self.without(&half)]
    }
}

fn ears(piece: &[Ring]) -> Vec<[DVec2; 3]> {
    let (mut points, mut hole_starts) = (piece[0].clone(), Vec::new());
    for hole in &piece[1..] {
        hole_starts.push(points.len() as u32);
        points.extend(hole);
    }
    let mut indices = Vec::<u32>::new();
    earcut::Earcut::new().earcut(points.iter().map(DVec2::to_array), &hole_starts, &mut indices);
    indices.as_chunks::<3>().0.iter().map(|three| three.map(|at| points[at as usize])).collect()
}

type PlainRings = Vec<Vec<[f64; 2]>>;

fn plain<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> PlainRings {
    rings.into_iter().map(|ring| ring.iter().map(DVec2::to_array).collect()).collect()
}

fn overlay(subject: PlainRings, clip: PlainRings, rule: OverlayRule) -> Region {
    if subject.is_empty() {
        return Region::default();
    }
    let ring = |points: Vec<[f64; 2]>| points.into_iter().map(DVec2::from).collect();
    let pieces = subject.overlay_as::<i64>(&clip, rule, FillRule::NonZero);
    Region { pieces: pieces.into_iter().map(|it| it.into_iter().map(ring).collect()).collect() }
}

/// Moves each side to its right. A needle's tip moves no farther than a few times as much.
fn offset(ring: &[DVec2], distance: f64) -> Ring {
    let moved = |at: usize| {
        let [before, corner, after] = [ring.len() - 1, 0, 1].map(|it| ring[(at + it) % ring.len()]);
        let first = (before - corner).perp().normalize_or_zero();
        let second = (corner - after).perp().normalize_or_zero();
        corner + (first + second) * distance / (1.0 + first.dot(second)).max(1e-3)
    };
    (0..ring.len()).map(moved).collect()
}

/// Without the corners that are within `least` of the line through their neighbours. It is empty if
/// fewer than three are left.
fn tidied(ring: &[DVec2], least: f64) -> Ring {
    let is_needless = |before: DVec2, corner: DVec2, after: DVec2| {
        (after - before).perp_dot(corner - before).abs() <= least * before.distance(after)
    };
    let mut kept: Ring = Vec::with_capacity(ring.len());
    for &next in ring {
        while matches!(kept[..], [.., before, corner] if is_needless(before, corner, next)) {
            kept.pop();
        }
        kept.push(next);
    }
    let mut rest = &kept[..];
    while let [first, second, .., last] = *rest {
        if is_needless(rest[rest.len() - 2], last, first) {
            rest = &rest[..rest.len() - 1];
        } else if is_needless(last, first, second) {
            rest = &rest[1..];
        } else {
            return rest.to_vec();
        }
    }
    Vec::new()
}
