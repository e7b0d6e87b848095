//! The regions and lines of a view, in the model's own lengths.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::cut::Cut;
use super::dimensions::{self, DrawnDimension};
use super::facet::{Facet, Facets, Stretch};
use super::frame::Frame;
use super::visibility::Sight;
use super::{Region, crossings, edges, strokes, surfaces};
use crate::cancel::Cancel;
use crate::history::Certainty;
use crate::objects::{Body, LARGEST_COORDINATE, Objects, Part, Phase};
use crate::plane::clip;
use crate::sheet::SheetError;
use crate::unit::Unit;
use crate::view::{Fill, Projection};

const SMALLEST_MODEL: f64 = 1e-9;

/// What one fill stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Plain,
    /// `rank` counts the earlier phases of the history, so a phase looks the same at every date.
    Phase {
        phase: Phase,
        rank: usize,
    },
    Certainty(Certainty),
    UnstatedCertainty,
}

impl Key {
    fn of(part: &Part, fill: Fill, objects: &Objects) -> Self {
        let phase = part.provenance.phase();
        match fill {
            Fill::Plain => Self::Plain,
            Fill::Phase => {
                Self::Phase { phase, rank: objects.phases.partition_point(|&other| other < phase) }
            }
            Fill::Certainty => {
                part.provenance.certainty.map_or(Self::UnstatedCertainty, Self::Certainty)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: DVec2,
    pub high: DVec2,
}

impl Bounds {
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn size(self) -> DVec2 {
        self.high - self.low
    }
}

/// A plan is in east and north. An upright view is in the distance to the right, and the height.
#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    /// All the matter that is cut, as one region.
    pub cut: Region,
    /// Where surfaces are cut that have no inside.
    pub cut_lines: Vec<Vec<DVec2>>,
    /// The parts of the cut or, if there is none, of what is seen. They do not overlap.
    pub fills: Vec<(Key, Region)>,
    pub lines: Vec<Vec<DVec2>>,
    pub dimensions: Vec<DrawnDimension>,
    pub bounds: Bounds,
    /// How a length of 1 towards the north appears.
    pub north: DVec2,
    /// What to add to a point to get survey coordinates.
    pub site_offset: DVec2,
    pub unit: Unit,
    pub warnings: Vec<String>,
}

impl Drawing {
    pub fn new(
        objects: &Objects,
        projection: Projection,
        fill: Fill,
        cancel: &Cancel,
    ) -> Result<Self, SheetError> {
        let extent = objects.extent();
        if extent.low.x > extent.high.x || extent.diagonal() < SMALLEST_MODEL {
            return Err(SheetError::EmptyModel);
        }
        if extent.magnitude() > LARGEST_COORDINATE {
            return Err(SheetError::TooFar);
        }
        let frame = Frame::new(projection, extent);
        let precision = frame.precision;
        let mut keys: Vec<_> = objects.parts.iter().map(|it| Key::of(it, fill, objects)).collect();
        keys.sort_unstable();
        keys.dedup();
        let project = |part: &Part| {
            let key = Key::of(part, fill, objects);
            Projected::new(&part.body, keys.partition_point(|&other| other < key), &frame)
        };
        let bodies: Vec<_> = objects.parts.par_iter().map(project).collect();

        let cut = Region::welded(bodies.iter().map(|body| &body.cut), precision);
        let facets = facets(&bodies, &cut, &frame);
        let fills = match fill {
            Fill::Plain => vec![cut.clone()],
            _ if cut.is_empty() => {
                (0..keys.len()).map(|it| surfaces::seen(&facets, it, precision, cancel)).collect()
            }
            _ => shares_of_cut(&bodies, keys.len(), precision),
        };

        let sight = |ends: &[DVec3; 2]| Sight::of(*ends, &facets, precision);
        let mut candidates = crossings::of(&facets, precision, cancel);
        candidates.extend(bodies.iter().flat_map(|body| &body.edges));
        let candidates = candidates.par_iter().filter(|_| !cancel.is_asked());
        let mut lines: Vec<_> =
            candidates.flat_map_iter(|ends| sight(ends).without_joints().segments()).collect();
        lines.extend(bodies.iter().flat_map(|it| &it.wires).flat_map(|it| sight(it).segments()));
        let cut_lines = bodies.iter().flat_map(|body| &body.cut_lines);
        let cut_lines = cut_lines.flat_map(|ends| sight(ends).segments()).collect();
        if cancel.is_asked() {
            return Err(SheetError::Cancelled);
        }

        let place = |point: DVec2| point + frame.offset();
        let [lines, cut_lines] = [lines, cut_lines].map(|segments| {
            let mut polylines = strokes::joined(segments, precision);
            polylines.iter_mut().flatten().for_each(|point| *point = place(*point));
            polylines
        });
        let mut warnings = if fill == Fill::Phase { objects.warnings.clone() } else { Vec::new() };
        if !cut_lines.is_empty() {
            warnings.push(
                "a surface that is cut is open, so its cut is a line and is not filled".into(),
            );
        }
        let cut = cut.placed(place);
        let fills = keys.into_iter().zip(fills).filter(|(_, region)| !region.is_empty());
        let dimensions = dimensions::of(objects, projection, &frame);
        warnings.extend(objects.dimensions.iter().filter_map(|dimension| dimension.warning()));
        let spans = dimensions.iter().map(|dimension| &dimension.span);
        let points = cut.rings().chain(&lines).chain(&cut_lines).chain(spans).flatten();
        let bounds = points.map(|&point| Bounds { low: point, high: point }).reduce(Bounds::union);
        Ok(Self {
            bounds: bounds.ok_or(SheetError::NothingInView)?,
            fills: fills.map(|(key, region)| (key, region.placed(place))).collect(),
            cut,
            cut_lines,
            lines,
            dimensions,
            north: frame.turn(DVec3::NEG_Z).truncate(),
            site_offset: frame.turn(objects.site_offset).truncate(),
            unit: objects.unit,
            warnings,
        })
    }
}

/// A body in the frame of the view, without what is cut away.
#[derive(Default)]
struct Projected {
    fill: usize,
    facets: Vec<Facet>,
    edges: Vec<[DVec3; 2]>,
    wires: Vec<[DVec3; 2]>,
    cut: Region,
    cut_lines: Vec<[DVec3; 2]>,
}

impl Projected {
    fn new(body: &Body, fill: usize, frame: &Frame) -> Self {
        let points: Vec<_> = body.points.iter().map(|&point| frame.project(point)).collect();
        let place = |point: u32| points[point as usize];
        let behind_cut = |point: DVec3| frame.cut.map_or(1.0, |depth| depth - point.z);
        let kept =
            |ends: [DVec3; 2]| Some(Stretch::WHOLE.where_positive(ends.map(behind_cut))?.of(ends));
        let mut projected = Self { fill, ..Self::default() };
        if points.iter().all(|&point| behind_cut(point) < 0.0) {
            return projected;
        }
        projected.edges = edges::of(body, &points).into_iter().filter_map(kept).collect();
        projected.wires = body.wires.iter().filter_map(|ends| kept(ends.map(place))).collect();
        for triangle in &body.triangles {
            let polygon = clip(&triangle.corners.map(place), behind_cut);
            let fan = (2..polygon.len()).map(|at| [polygon[0], polygon[at - 1], polygon[at]]);
            let facet = |corners| Facet::new(corners, fill, body.is_closed, frame.precision);
            projected.facets.extend(fan.filter_map(facet));
        }
        match frame.cut.map(|depth| Cut::new(body, &points, depth)) {
            Some(cut) if body.is_closed => projected.cut = cut.region(),
            Some(cut) => projected.cut_lines = cut.segments(),
            None => {}
        }
        projected
    }
}

/// Those of the bodies, and a lid on the cut that hides all that is under it.
fn facets(bodies: &[Projected], cut: &Region, frame: &Frame) -> Facets {
    let mut facets: Vec<_> = bodies.iter().flat_map(|body| &body.facets).copied().collect();
    if let Some(depth) = frame.cut.filter(|_| !cut.is_empty()) {
        // Only the cut is filled, so no fill parts the faces beyond it.
        facets.iter_mut().for_each(|facet| facet.fill = 0);
        let lift = |corner: DVec2| corner.extend(depth + 100.0 * frame.precision);
        let lid = cut.triangles().into_iter().map(|corners| corners.map(lift));
        facets.extend(lid.filter_map(|corners| Facet::new(corners, 0, false, 0.0)));
    }
    Facets::new(facets)
}

/// For each fill, the part of the cut that it has. Where bodies overlap, the first has it.
fn shares_of_cut(bodies: &[Projected], fills: usize, precision: f64) -> Vec<Region> {
    let cut: Vec<_> = bodies.iter().filter(|body| !body.cut.is_empty()).collect();
    let (mut shares, mut taken) = (vec![Vec::new(); fills], Region::default());
    for alike in cut.chunk_by(|a, b| a.fill == b.fill) {
        let region = Region::welded(alike.iter().map(|body| &body.cut), precision);
        shares[alike[0].fill].push(region.without(&taken));
        taken = Region::within(taken.rings().chain(region.grown(precision).rings()));
    }
    shares.iter().map(|regions| Region::welded(regions, 2.0 * precision)).collect()
}
