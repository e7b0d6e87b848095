//! What DXF and GeoJSON hold: outlines and points, on layers.

use glam::DVec3;

use crate::gmap::Color;
use crate::solid::Extent;

#[derive(Debug, Default)]
pub(crate) struct Linework {
    pub layers: Vec<Layer>,
}

#[derive(Debug, Default)]
pub(crate) struct Layer {
    pub name: String,
    /// Nothing for the colour of text, be that black or white.
    pub color: Option<Color>,
    /// Whether it is switched off in the file.
    pub is_off: bool,
    pub outlines: Vec<Outline>,
    pub points: Vec<DVec3>,
}

/// What a closed outline stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// An area with just the holes that it has, as in GeoJSON.
    Polygon,
    /// An area, or a hole in the outline around it, as in CAD.
    Contour,
    /// Part of a symbol, or the border of a fill.
    Decoration,
}

/// A run of straight lines. A closed one does not repeat its first point.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub points: Vec<DVec3>,
    pub holes: Vec<Vec<DVec3>>,
    pub is_closed: bool,
    pub role: Role,
    pub extent: Extent,
}

/// An outline that ends this near its start on the plan is closed, in the units of its file.
const CLOSING_GAP: f64 = 1e-6;
/// What was drawn at zero may have been moved a little, with the whole survey.
const NEAR_ZERO: f64 = 1.0;

impl Outline {
    /// It is closed if it is said to be, or if it ends where it starts. Nothing if it has no length.
    pub fn new(mut points: Vec<DVec3>, is_said_closed: bool, role: Role) -> Option<Self> {
        points.dedup();
        let (first, last) = (*points.first()?, *points.last()?);
        let returns = points.len() > 3 && (last - first).truncate().length() <= CLOSING_GAP;
        if returns {
            points.pop();
        }
        let is_closed = returns || is_said_closed && points.len() > 2;
        let extent = Extent::of(points.iter().copied());
        (points.len() > 1).then_some(Self { points, holes: Vec::new(), is_closed, role, extent })
    }

    /// The outline itself, and then its holes.
    pub fn rings(&self) -> impl Iterator<Item = &[DVec3]> {
        std::iter::once(&self.points).chain(&self.holes).map(Vec::as_slice)
    }

    pub fn segments(&self) -> impl Iterator<Item = [DVec3; 2]> {
        self.rings().flat_map(|ring| {
            let closing = self.is_closed.then(|| [ring[ring.len() - 1], ring[0]]);
            ring.array_windows().copied().chain(closing)
        })
    }
}

impl Layer {
    pub fn is_empty(&self) -> bool {
        self.outlines.is_empty() && self.points.is_empty()
    }

    pub fn closed_count(&self) -> usize {
        self.outlines.iter().filter(|outline| outline.is_closed).count()
    }
}

impl Linework {
    /// Raises the corners that were left near zero: to the highest other corner of their outline, or
    /// else to a height. Tells how many outlines have such corners.
    pub fn raise_from_zero(&mut self, height: f64) -> usize {
        let is_at_zero = |point: &DVec3| point.z.abs() < NEAR_ZERO;
        let mut raised = 0;
        for outline in self.layers.iter_mut().flat_map(|layer| &mut layer.outlines) {
            if !outline.points.iter().any(is_at_zero) {
                continue;
            }
            let top = outline.extent.high;
            let height = if is_at_zero(&top) { height } else { top.z };
            let points = outline.points.iter_mut().chain(outline.holes.iter_mut().flatten());
            points.filter(|point| is_at_zero(point)).for_each(|point| point.z = height);
            outline.extent = Extent::of(outline.points.iter().copied());
            raised += 1;
        }
        raised
    }

    /// Every corner, and every point that stands alone.
    pub fn points(&self) -> impl Iterator<Item = DVec3> {
        self.layers.iter().flat_map(|layer| {
            layer.outlines.iter().flat_map(|outline| &outline.points).chain(&layer.points).copied()
        })
    }
}
