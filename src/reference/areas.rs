//! From closed outlines to level areas that can be faces: each is there once, has its holes, and
//! does not cross itself. Their coordinates are metres east and north in the model.

use glam::{DAffine3, DVec2, DVec3, dvec2};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use rustc_hash::FxHashSet;

use super::linework::{Outline, Role};
use crate::gmap::crosses_ray;
use crate::solid::signed_area;
use crate::tolerance::SAME_PLACE;
use crate::wording::count;

/// An outline has no area if it is on average narrower than this, in metres.
const LEAST_WIDTH: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(crate) struct Area {
    /// The outer one is first and counterclockwise, and the holes are clockwise.
    pub rings: Vec<Vec<DVec2>>,
    pub height: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Areas {
    pub areas: Vec<Area>,
    levelled: usize,
    holes: usize,
    untangled: usize,
    repeated: usize,
    empty: usize,
}

impl Areas {
    /// Adds the closed ones among the outlines of one layer. A contour is a hole if it lies within
    /// another, and both are level at one height.
    pub fn add<'a>(&mut self, outlines: impl Iterator<Item = &'a Outline>, transform: DAffine3) {
        let (mut seen, mut contours) = (FxHashSet::default(), Vec::new());
        for outline in outlines.filter(|outline| outline.is_closed) {
            let (area, is_level) = flattened(outline, transform);
            if !seen.insert(area.fingerprint()) {
                self.repeated += 1;
                continue;
            }
            let is_tangled = crosses_itself(area.rings.iter());
            let mut pieces = if is_tangled { area.untangled() } else { vec![area] };
            pieces.retain_mut(Area::orient);
            self.empty += usize::from(pieces.is_empty());
            self.untangled += usize::from(is_tangled && !pieces.is_empty());
            self.levelled += usize::from(!is_level && !pieces.is_empty());
            let first = self.areas.len();
            self.areas.append(&mut pieces);
            if outline.role == Role::Contour && is_level && !is_tangled {
                contours.extend(first..self.areas.len());
            }
        }
        self.nest(&contours);
    }

    /// Makes a hole of each contour whose nearest enclosing one is no hole itself.
    fn nest(&mut self, contours: &[usize]) {
        let boxed = |&at: &usize| (at, Rectangle::around(&self.areas[at].rings[0]));
        let mut from_west: Vec<_> = contours.iter().map(boxed).collect();
        // A contour comes after those that enclose it.
        from_west.sort_by(|(_, a), (_, b)| a.low.x.total_cmp(&b.low.x));
        let (mut open, mut holes) = (Vec::<(usize, Rectangle)>::new(), FxHashSet::default());
        for (inner, bounds) in from_west {
            open.retain(|(_, around)| around.high.x > bounds.low.x);
            let encloses = |&&(outer, around): &&(usize, Rectangle)| {
                around.holds(bounds) && self.areas[outer].encloses(&self.areas[inner])
            };
            if let Some(&(outer, _)) = open.iter().rev().find(encloses)
                && !holes.contains(&outer)
            {
                let hole: Vec<_> = self.areas[inner].rings[0].iter().rev().copied().collect();
                let others = self.areas[outer].rings[1..].iter();
                let mut near = others.filter(|other| Rectangle::around(other).meets(bounds));
                if !near.any(|other| crosses_itself([other, &hole].into_iter())) {
                    self.areas[outer].rings.push(hole);
                    holes.insert(inner);
                }
            }
            open.push((inner, bounds));
        }
        self.holes += holes.len();
        let numbered = std::mem::take(&mut self.areas).into_iter().enumerate();
        self.areas = numbered.filter(|(at, _)| !holes.contains(at)).map(|(_, it)| it).collect();
    }

    /// What was done to the outlines, a sentence at a time.
    pub fn report(&self) -> Vec<String> {
        let fates = [
            (self.levelled, "sloping outline", "laid level at the mean height"),
            (self.holes, "outline", "within another taken as a hole"),
            (self.untangled, "self-crossing outline", "parted at the crossings"),
            (self.repeated, "duplicate outline", "left out"),
            (self.empty, "outline", "without an area on the plan left out"),
        ];
        let told = fates.into_iter().filter(|&(number, ..)| number > 0);
        told.map(|(number, noun, fate)| format!("{} {fate}", count(number, noun))).collect()
    }
}

/// A point of the model as metres east and north.
pub(super) fn on_plan(point: DVec3) -> DVec2 {
    dvec2(point.x, 0.0 - point.z)
}

/// The outline at its mean height, and whether it was level before.
fn flattened(outline: &Outline, transform: DAffine3) -> (Area, bool) {
    let placed = |&point: &DVec3| transform.transform_point3(point);
    let heights: Vec<_> = outline.points.iter().map(|point| placed(point).y).collect();
    let is_level = heights.iter().all(|height| (height - heights[0]).abs() <= SAME_PLACE);
    let mean = heights.iter().sum::<f64>() / heights.len() as f64;
    let ring = |points: &[DVec3]| {
        let mut ring: Vec<_> = points.iter().map(placed).map(on_plan).collect();
        ring.dedup_by(|a, b| a.distance(*b) <= SAME_PLACE);
        if ring.len() > 1 && ring[0].distance(ring[ring.len() - 1]) <= SAME_PLACE {
            ring.pop();
        }
        ring
    };
    let height = if is_level { heights[0] } else { mean };
    (Area { rings: outline.rings().map(ring).collect(), height }, is_level)
}

impl Area {
    /// The same for outlines with the same corners, wherever they start and whichever way they run.
    fn fingerprint(&self) -> Vec<[u64; 3]> {
        let bits = |point: &DVec2| [point.x, point.y, self.height].map(f64::to_bits);
        let mut corners: Vec<_> = self.rings.iter().flatten().map(bits).collect();
        corners.sort_unstable();
        corners
    }

    /// Turns the rings the right way, drops holes without an area, and tells whether any is left.
    fn orient(&mut self) -> bool {
        let has_area = |ring: &Vec<DVec2>| {
            let length: f64 = sides(ring).map(|[from, to]| from.distance(to)).sum();
            ring.len() > 2 && signed_area(ring).abs() > LEAST_WIDTH * length
        };
        if !self.rings.first().is_some_and(has_area) {
            return false;
        }
        self.rings.retain(has_area);
        for (at, ring) in self.rings.iter_mut().enumerate() {
            if (signed_area(ring) > 0.0) != (at == 0) {
                ring[1..].reverse();
            }
        }
        true
    }

    fn untangled(&self) -> Vec<Self> {
        let ring = |ring: &Vec<DVec2>| ring.iter().map(DVec2::to_array).collect::<Vec<_>>();
        let rings: Vec<_> = self.rings.iter().map(ring).collect();
        let piece = |rings: Vec<Vec<[f64; 2]>>| Self {
            rings: rings.into_iter().map(|it| it.into_iter().map(DVec2::from).collect()).collect(),
            height: self.height,
        };
        rings.simplify_shape(FillRule::EvenOdd).into_iter().map(piece).collect()
    }

    /// By the outer rings alone.
    fn encloses(&self, other: &Self) -> bool {
        let (outer, inner) = (&self.rings[0], &other.rings[0]);
        let is_inside = |&point: &DVec2| {
            sides(outer).filter(|&[a, b]| crosses_ray(a - point, b - point)).count() % 2 == 1
        };
        (self.height - other.height).abs() <= SAME_PLACE
            && inner.iter().all(is_inside)
            && !crosses_itself([outer, inner].into_iter())
    }
}

fn sides(ring: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Whether any two sides of some rings pass through each other. To touch is not to cross.
fn crosses_itself<'a>(rings: impl Iterator<Item = &'a Vec<DVec2>>) -> bool {
    let from_west = |[a, b]: [DVec2; 2]| if a.x <= b.x { [a, b] } else { [b, a] };
    let mut all: Vec<_> = rings.flat_map(|ring| sides(ring)).map(from_west).collect();
    all.sort_by(|a, b| a[0].x.total_cmp(&b[0].x));
    let parts = |[from, to]: [DVec2; 2], ends: [DVec2; 2]| {
        let [a, b] = ends.map(|end| (to - from).perp_dot(end - from));
        a * b < 0.0
    };
    all.iter().enumerate().any(|(at, &side)| {
        let mut beside = all[at + 1..].iter().take_while(|other| other[0].x <= side[1].x);
        beside.any(|&other| parts(side, other) && parts(other, side))
    })
}

#[derive(Clone, Copy)]
struct Rectangle {
    low: DVec2,
    high: DVec2,
}

impl Rectangle {
    fn around(ring: &[DVec2]) -> Self {
        let points = ring.iter().copied();
        Self {
            low: points.clone().fold(DVec2::MAX, DVec2::min),
            high: points.fold(DVec2::MIN, DVec2::max),
        }
    }

    fn holds(self, other: Self) -> bool {
        self.low.cmplt(other.low).all() && other.high.cmplt(self.high).all()
    }

    fn meets(self, other: Self) -> bool {
        self.low.cmple(other.high).all() && other.low.cmple(self.high).all()
    }
}
