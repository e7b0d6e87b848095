//! The marks of a sketch's darts, and what they stand for after an edit. Their words are part of
//! the saved format.
//!
//! `s3l_p1_x7_a` lies on the left of segment 3 (`r` is the right, and `w` an edge without a face),
//! between its point 1 and where it meets segment 7, at the first of those ends (`b` is the other).
//! `c5` is the corner after five facets, and `x7n1` the second meeting. Where that stretch does not
//! tell the face, as on a hole or on one facet of a curve, one that does follows `_in_`. Last
//! comes `_k9` if no segment had a key above 9, which tells the partitions that have been drawn since.

use std::fmt;

use super::birth::Birth;
use super::darts::{Pair, Rows};
use super::placement::Placement;
use crate::event::RowKeys;
use crate::gmap::OrbitType;
use crate::naming::Kind;
use crate::sketch::{Figure, HalfEdge, PointKey, SegmentKey, Station, Stretch};

const FACE_FOLLOWS: &str = "_in_";
const LAST_KEY_FOLLOWS: &str = "_k";

/// All that the past holds of one sketch.
#[derive(Debug)]
pub(in crate::history) struct Keys {
    pub figure: Figure,
    pub rows: Rows,
    pub placement: Placement,
    /// A dart of the face that it lies on.
    pub host: Option<Birth>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    Loose,
}

/// One side of a family of segments, between two places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Span {
    family: SegmentKey,
    side: Side,
    ends: [Station; 2],
}

/// What bounded spans when a mark was made.
#[derive(Clone, Copy)]
struct Bounds {
    /// The highest key that a segment had had.
    last_key: u32,
    /// Whether the corners of facets did, as they do for edges and not for faces.
    has_corners: bool,
}

impl RowKeys for Keys {
    fn mark(&self, row: usize) -> String {
        let [_, last_key] = self.figure.sketch.last_keys();
        format!("{}{LAST_KEY_FOLLOWS}{last_key}", self.place_of(row))
    }

    fn rows(&self, mark: &str, orbit_type: OrbitType) -> Vec<usize> {
        let (mark, last_key) = mark.split_once(LAST_KEY_FOLLOWS).unwrap_or((mark, ""));
        let kind = Kind::of(orbit_type);
        let bounds = Bounds {
            last_key: last_key.parse().unwrap_or(u32::MAX),
            has_corners: kind == Kind::Edge,
        };
        let (own, face) = mark.split_once(FACE_FOLLOWS).unwrap_or((mark, ""));
        let own = own.rsplit_once('_').and_then(|(span, end)| {
            Some((Span::read(span)?, ["a", "b"].iter().position(|&known| known == end)?))
        });
        match (kind, own) {
            (Kind::Face | Kind::Solid, _) => self.rows_in_faces(own, Span::read(face), bounds),
            (_, None) => Vec::new(),
            (Kind::Edge, Some((span, end))) => {
                let stretches = self.within(span, bounds).into_iter();
                stretches.filter_map(|it| self.row_near(it, span.side, end)).collect()
            }
            (Kind::Vertex, Some((span, end))) => {
                let stretch =
                    self.course(span).iter().find(|it| it.stations[end].contains(&span.ends[end]));
                Vec::from_iter(stretch.and_then(|it| self.row_near(it, span.side, end)))
            }
        }
    }
}

// Making marks.
impl Keys {
    fn place_of(&self, row: usize) -> String {
        let (edge, side, face) = match self.rows.pairs[row / 2] {
            Pair::Seam { region } => return format!("seam{FACE_FOLLOWS}{}", self.run(region, 0)),
            Pair::Loose(edge) => (edge, Side::Loose, None),
            Pair::Border { region, ring, place } => {
                let half = self.figure.regions[region].loops[ring][place];
                let face = self.run(region, if ring == 0 { place } else { 0 });
                (half.edge, Side::of(half), Some(face))
            }
        };
        let span = self.span_of(edge, side);
        let is_at_start = row.is_multiple_of(2) != (side == Side::Right);
        let own = format!("{span}_{}", if is_at_start { 'a' } else { 'b' });
        match face.filter(|&face| face != span) {
            Some(face) => format!("{own}{FACE_FOLLOWS}{face}"),
            None => own,
        }
    }

    fn span_of(&self, edge: usize, side: Side) -> Span {
        let family = self.figure.edges[edge].family;
        let stretch = &self.figure.courses[&family][self.figure.edges[edge].place];
        Span { family, side, ends: [stretch.stations[0][0], stretch.stations[1][0]] }
    }

    /// The span of an edge of a region's outer loop, with the other facets of its curve there.
    fn run(&self, region: usize, place: usize) -> Span {
        let border = &self.figure.regions[region].loops[0];
        let span_at = |place: usize| self.span_of(border[place].edge, Side::of(border[place]));
        let mut run = span_at(place);
        for end in 0..2 {
            let is_onward = (end == 1) != (run.side == Side::Right);
            let step = if is_onward { 1 } else { border.len() - 1 };
            let mut at = place;
            while matches!(run.ends[end], Station::Corner(_)) && run.ends[0] != run.ends[1] {
                at = (at + step) % border.len();
                let next = span_at(at);
                if (next.family, next.side, next.ends[1 - end])
                    != (run.family, run.side, run.ends[end])
                {
                    break;
                }
                run.ends[end] = next.ends[end];
            }
        }
        run
    }
}

// Reading marks.
impl Keys {
    fn course(&self, span: Span) -> &[Stretch] {
        self.figure.courses.get(&span.family).map_or(&[], Vec::as_slice)
    }

    /// The stretches between the ends of a span. Where an end is gone, it reaches as far as the next
    /// bound that there was already, and if both are, it is the whole or nothing.
    fn within(&self, span: Span, bounds: Bounds) -> Vec<&Stretch> {
        let course = self.course(span);
        let place =
            |end: usize| course.iter().position(|it| it.stations[end].contains(&span.ends[end]));
        let is_round = || course[0].stations[0][0] == course[course.len() - 1].stations[1][0];
        let is_bound = |&place: &usize| bounds.hold_at_start_of(&course[place]);
        let places = match (place(0), place(1)) {
            (Some(first), Some(last)) if first <= last => first..last + 1,
            (Some(first), Some(last)) if is_round() => first..course.len() + last + 1,
            (Some(first), None) => {
                first..(first + 1..course.len()).find(is_bound).unwrap_or(course.len())
            }
            (None, Some(last)) => (1..=last).rfind(is_bound).unwrap_or(0)..last + 1,
            (None, None) if (1..course.len()).all(|place| !is_bound(&place)) => 0..course.len(),
            _ => 0..0,
        };
        places.map(|place| &course[place % course.len()]).collect()
    }

    /// The row at one end of a stretch, if it has darts on just that side.
    fn row_on(&self, stretch: &Stretch, side: Side, end: usize) -> Option<usize> {
        let along = stretch.along;
        let half = match side {
            Side::Left => along,
            Side::Right => along.reversed(),
            Side::Loose => HalfEdge { is_reversed: false, ..along },
        };
        let is_loose = self.figure.edges[along.edge].regions == [None; 2];
        let rows = self.rows.beside(half).filter(|_| is_loose == (side == Side::Loose))?;
        Some(rows[if half == along { end } else { 1 - end }])
    }

    /// An edge or a vertex is the same one when a face comes or goes beside it.
    fn row_near(&self, stretch: &Stretch, side: Side, end: usize) -> Option<usize> {
        let sides = [side, Side::Loose, Side::Left, Side::Right];
        sides.into_iter().find_map(|side| self.row_on(stretch, side, end))
    }

    /// A row in each face along a span, which is the dart's own where that lies there.
    fn rows_in_faces(
        &self,
        own: Option<(Span, usize)>,
        face: Option<Span>,
        bounds: Bounds,
    ) -> Vec<usize> {
        let rows_of = |(span, end): (Span, usize)| -> Vec<_> {
            self.within(span, bounds)
                .into_iter()
                .filter_map(|it| self.row_on(it, span.side, end))
                .collect()
        };
        let region = |row: usize| match self.rows.pairs[row / 2] {
            Pair::Border { region, .. } | Pair::Seam { region } => Some(region),
            Pair::Loose(_) => None,
        };
        let own_rows = own.map(rows_of).unwrap_or_default();
        let mut rows = face.map_or_else(|| own_rows.clone(), |span| rows_of((span, 0)));
        rows.dedup_by(|next, kept| region(*next).is_some() && region(*next) == region(*kept));
        for row in rows.iter_mut().filter(|row| region(**row).is_some()) {
            *row = own_rows.iter().copied().find(|&it| region(it) == region(*row)).unwrap_or(*row);
        }
        rows
    }
}

impl Bounds {
    fn hold_at_start_of(self, stretch: &Stretch) -> bool {
        stretch.stations[0].iter().any(|station| match *station {
            // The half that begins at an added point has got a new key.
            Station::Point(_) => stretch.segment.0 <= self.last_key,
            Station::Meeting(other, _) => other.0 <= self.last_key,
            Station::Corner(_) => self.has_corners,
        })
    }
}

impl Side {
    const LETTERS: [(Self, char); 3] = [(Self::Left, 'l'), (Self::Right, 'r'), (Self::Loose, 'w')];

    /// The side of its edge that a half edge has its region on.
    fn of(half: HalfEdge) -> Self {
        if half.is_reversed { Self::Right } else { Self::Left }
    }
}

impl Span {
    fn read(text: &str) -> Option<Self> {
        let [line, from, to] = text.split('_').collect::<Vec<_>>()[..] else { return None };
        let line = line.strip_prefix('s')?;
        let (side, family) = Side::LETTERS
            .into_iter()
            .find_map(|(side, it)| Some((side, line.strip_suffix(it)?)))?;
        let ends = [read_station(from)?, read_station(to)?];
        Some(Self { family: SegmentKey(family.parse().ok()?), side, ends })
    }
}

fn read_station(text: &str) -> Option<Station> {
    match text.split_at_checked(1)? {
        ("p", key) => Some(Station::Point(PointKey(key.parse().ok()?))),
        ("c", count) => Some(Station::Corner(count.parse().ok()?)),
        ("x", meeting) => {
            let (family, before) = meeting.split_once('n').unwrap_or((meeting, "0"));
            Some(Station::Meeting(SegmentKey(family.parse().ok()?), before.parse().ok()?))
        }
        _ => None,
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "s{}", self.family)?;
        for (_, letter) in Side::LETTERS.into_iter().filter(|&(side, _)| side == self.side) {
            write!(f, "{letter}")?;
        }
        self.ends.iter().try_for_each(|end| match end {
            Station::Point(key) => write!(f, "_p{key}"),
            Station::Corner(count) => write!(f, "_c{count}"),
            Station::Meeting(family, 0) => write!(f, "_x{family}"),
            Station::Meeting(family, before) => write!(f, "_x{family}n{before}"),
        })
    }
}
