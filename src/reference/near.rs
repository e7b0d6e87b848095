//! What of a reference is under the pointer.

use glam::DVec3;

use super::content::Body;
use super::linework::Outline;
use super::placed::{OutlineId, Placed};
use super::scan::Scan;
use crate::sketch::Plane;
use crate::snap::{Nearby, Pointer, REACH, Source};
use crate::solid::Extent;

/// Of the points of a scan within so many points of the screen, the one in front is meant.
const AIM: f64 = 3.0;

impl Placed {
    /// Offers its corners and lines, or the point of a scan that is meant, for snapping.
    pub fn offer_to(&self, nearby: &mut Nearby) {
        let pointer = nearby.pointer;
        if let Body::Scan(scan) = &self.content.body {
            let point = self.scan_point(scan, &pointer);
            return point.into_iter().for_each(|it| nearby.add_point(it, Source::Reference));
        }
        for (_, outline) in self.outlines_near(&pointer) {
            for ends in outline.segments() {
                nearby.add_line(ends.map(|end| self.to_model(end)), Source::Reference);
            }
        }
        for &point in self.shown_layers().flat_map(|(_, layer)| &layer.points) {
            nearby.add_point(self.to_model(point), Source::Reference);
        }
    }

    /// The outline that passes nearest to the pointer, if one is within reach.
    pub fn outline_at(&self, pointer: &Pointer) -> Option<OutlineId> {
        let misses = self.outlines_near(pointer).map(|(id, outline)| {
            let segments = outline.segments().map(|ends| ends.map(|end| self.to_model(end)));
            let misses = segments.map(|ends| pointer.miss(pointer.on_segment(ends)));
            (id, misses.fold(f64::INFINITY, f64::min))
        });
        let nearest = misses.filter(|&(_, miss)| miss <= REACH).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.map(|(id, _)| id)
    }

    /// The point of the reference that a click means: a corner of a drawing, a point of a scan, or
    /// any point in the plane of an image.
    pub fn point_at(&self, pointer: &Pointer) -> Option<DVec3> {
        match &self.content.body {
            Body::Scan(scan) => self.scan_point(scan, pointer),
            Body::Image(_) => {
                let right = self.transform.x_axis.try_normalize()?;
                let up = self.transform.y_axis.reject_from_normalized(right).try_normalize()?;
                pointer.on_plane(&Plane { origin: self.transform.translation, x: right, y: up })
            }
            Body::Linework(_) => {
                let corners = self.outlines_near(pointer).flat_map(|(_, it)| it.rings().flatten());
                let alone = self.shown_layers().flat_map(|(_, layer)| &layer.points);
                nearest(corners.chain(alone).map(|&point| self.to_model(point)), pointer)
            }
        }
    }

    /// Roughly where the pointer meets the reference. Between the lines of a drawing and the points
    /// of a scan, that is on the level of most of them.
    pub fn surface_at(&self, pointer: &Pointer) -> Option<DVec3> {
        let on_level = || {
            let level = self.content.bulk(self.transform).center().y;
            pointer.on_plane(&Plane::ground(level))
        };
        let point = self.point_at(pointer).or_else(on_level)?;
        let around = self.extent().grown(REACH * pointer.size_at(point));
        around.meets(&Extent::at(point)).then_some(point)
    }

    fn outlines_near(&self, pointer: &Pointer) -> impl Iterator<Item = (OutlineId, &Outline)> {
        let all = self.shown_layers().flat_map(|(layer, own)| {
            own.outlines
                .iter()
                .enumerate()
                .map(move |(outline, it)| (OutlineId { layer, outline }, it))
        });
        all.filter(|(_, outline)| self.may_be_near(outline.extent, pointer))
    }

    fn scan_point(&self, scan: &Scan, pointer: &Pointer) -> Option<DVec3> {
        let cells =
            scan.cells.iter().filter(|cell| self.may_be_near(scan.extent_of(cell), pointer));
        let points =
            cells.flat_map(|cell| cell.points.clone()).map(|at| self.to_model(scan.point(at)));
        let near: Vec<_> = points.filter(|&point| pointer.miss(point) <= REACH).collect();
        let aimed_at = near.iter().copied().filter(|&point| pointer.miss(point) <= AIM);
        let Some(front) = aimed_at.min_by(|&a, &b| pointer.depth(a).total_cmp(&pointer.depth(b)))
        else {
            return nearest(near.into_iter(), pointer);
        };
        // On a slope, the foremost point is at the rim of the aim. Its neighbours may be nearer.
        let deepest = pointer.depth(front) + REACH * pointer.size_at(front);
        nearest(near.into_iter().filter(|&point| pointer.depth(point) <= deepest), pointer)
    }

    /// By the sphere around a box of the content.
    fn may_be_near(&self, extent: Extent, pointer: &Pointer) -> bool {
        let around = self.box_around(extent);
        let (center, radius) = (around.center(), around.diagonal() / 2.0);
        let from_ray = (center - pointer.origin).reject_from_normalized(pointer.direction).length();
        from_ray <= radius + REACH * pointer.size_at(center + pointer.direction * radius)
    }
}

fn nearest(points: impl Iterator<Item = DVec3>, pointer: &Pointer) -> Option<DVec3> {
    let misses = points.map(|point| (point, pointer.miss(point))).filter(|it| it.1 <= REACH);
    misses.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(point, _)| point)
}
