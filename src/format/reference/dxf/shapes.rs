//! What one entity draws, in the coordinates of its block or of the drawing.

use std::f64::consts::TAU;

use glam::{DMat3, DVec3, dvec3};

use super::curves::{self, Vertex};
use super::hatch;
use super::tags::Record;
use crate::format::error::Read;
use crate::wording::shortened;

pub(super) enum Shape {
    Point(DVec3),
    /// A line or an arc, which may be one side of an outline.
    Side(Vec<DVec3>),
    Path {
        points: Vec<DVec3>,
        is_closed: bool,
    },
    /// The borders of a hatch or of a filled shape.
    Fill(Vec<Vec<DVec3>>),
    /// With what to call it.
    Skipped(String),
}

impl Shape {
    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut DVec3> {
        let (points, rings): (&mut [DVec3], &mut [Vec<DVec3>]) = match self {
            Self::Point(point) => (std::slice::from_mut(point), &mut []),
            Self::Side(points) | Self::Path { points, .. } => (points, &mut []),
            Self::Fill(rings) => (&mut [], rings),
            Self::Skipped(_) => (&mut [], &mut []),
        };
        points.iter_mut().chain(rings.iter_mut().flatten())
    }
}

/// `followers` are the vertices of an old polyline.
pub(super) fn shape(entity: &Record<'_>, followers: &[Record<'_>]) -> Read<Shape> {
    let is_closed = entity.whole(70) & 1 != 0;
    let mut flat = match entity.kind.as_str() {
        "POINT" => return Ok(Shape::Point(entity.point(10)?)),
        "LINE" => {
            let (from, to) = (entity.point(10)?, entity.point(11)?);
            // A stipple is drawn as lines without a length.
            return Ok(if from == to { Shape::Point(from) } else { Shape::Side(vec![from, to]) });
        }
        "ELLIPSE" => return ellipse(entity),
        "SPLINE" => return spline(entity, is_closed),
        "3DFACE" => return Ok(Shape::Fill(vec![corners(entity, [10, 11, 12, 13])?])),
        "POLYLINE" if entity.whole(70) & (POLYGON_MESH | POLYFACE_MESH) != 0 => {
            return Ok(Shape::Skipped("mesh object".into()));
        }
        "POLYLINE" if entity.whole(70) & SPATIAL != 0 => {
            let points = on_curve(followers).map(|vertex| vertex.point(10));
            return Ok(Shape::Path { points: points.collect::<Read<_>>()?, is_closed });
        }
        "POLYLINE" => old_polyline(entity, followers, is_closed)?,
        "LWPOLYLINE" => light_polyline(entity, is_closed)?,
        "CIRCLE" => {
            let points = curves::circular_arc(entity.point(10)?, entity.number(40)?, 0.0, TAU);
            Shape::Path { points, is_closed: true }
        }
        "ARC" => {
            let (from, to) = (entity.number(50)?.to_radians(), entity.number(51)?.to_radians());
            let sweep = curves::sweep(from, to);
            Shape::Side(curves::circular_arc(entity.point(10)?, entity.number(40)?, from, sweep))
        }
        "SOLID" | "TRACE" => Shape::Fill(vec![corners(entity, [10, 11, 13, 12])?]),
        "HATCH" => Shape::Fill(hatch::borders(entity)?),
        other => return Ok(Shape::Skipped(noun(other))),
    };
    let axes = own_axes(entity)?;
    flat.points_mut().for_each(|point| *point = axes * *point);
    Ok(flat)
}

// The flags of an old polyline, and of its vertices.
const SPATIAL: i64 = 8;
const POLYGON_MESH: i64 = 16;
const POLYFACE_MESH: i64 = 64;
const SPLINE_FRAME: i64 = 16;

/// The object coordinate system of a flat entity, which follows from its normal.
pub(super) fn own_axes(entity: &Record<'_>) -> Read<DMat3> {
    let normal = dvec3(entity.number(210)?, entity.number(220)?, entity.number_or(230, 1.0)?);
    let normal = normal.normalize_or(DVec3::Z);
    let is_upright = normal.truncate().abs().max_element() < 1.0 / 64.0;
    let right = if is_upright { DVec3::Y } else { DVec3::Z }.cross(normal).normalize();
    Ok(DMat3::from_cols(right, normal.cross(right), normal))
}

fn on_curve<'a>(followers: &'a [Record<'a>]) -> impl Iterator<Item = &'a Record<'a>> {
    followers.iter().filter(|it| it.kind == "VERTEX" && it.whole(70) & SPLINE_FRAME == 0)
}

fn old_polyline(entity: &Record<'_>, followers: &[Record<'_>], is_closed: bool) -> Read<Shape> {
    let vertex =
        |it: &Record<'_>| Ok(Vertex { point: it.point(10)?.truncate(), bulge: it.number(42)? });
    let vertices: Vec<_> = on_curve(followers).map(vertex).collect::<Read<_>>()?;
    let of_vertices = on_curve(followers).next().map_or(Ok(0.0), |first| first.number(30))?;
    let height = Some(entity.number(30)?).filter(|&height| height != 0.0).unwrap_or(of_vertices);
    Ok(Shape::Path { points: curves::polyline(&vertices, is_closed, height), is_closed })
}

fn light_polyline(entity: &Record<'_>, is_closed: bool) -> Read<Shape> {
    let tags = entity.tags.iter().filter(|tag| matches!(tag.code, 10 | 20 | 42));
    let numbers: Vec<_> = tags.map(|tag| Ok((tag.code, tag.number()?))).collect::<Read<_>>()?;
    let points = curves::polyline(&curves::vertices(numbers), is_closed, entity.number(38)?);
    Ok(Shape::Path { points, is_closed })
}

fn ellipse(entity: &Record<'_>) -> Read<Shape> {
    let major = entity.point(11)?;
    let minor = own_axes(entity)?.z_axis.cross(major) * entity.number_or(40, 1.0)?;
    let from = entity.number(41)?;
    let sweep = curves::sweep(from, entity.number_or(42, TAU)?);
    // A full turn is often written with few digits.
    let is_full = !(1e-5..TAU - 1e-5).contains(&sweep);
    let sweep = if is_full { TAU } else { sweep };
    let points = curves::arc(entity.point(10)?, [major, minor], from, sweep);
    Ok(if is_full { Shape::Path { points, is_closed: true } } else { Shape::Side(points) })
}

/// One that has only points to pass through becomes straight lines between them.
fn spline(entity: &Record<'_>, is_closed: bool) -> Read<Shape> {
    let (knots, weights) = (entity.numbers(40)?, entity.numbers(41)?);
    let curve = curves::spline(entity.whole(71) as usize, &knots, &entity.points(10)?, &weights);
    let points = curve.map_or_else(|| entity.points(11), Ok)?;
    Ok(if points.is_empty() {
        Shape::Skipped("faulty spline".into())
    } else {
        Shape::Path { points, is_closed }
    })
}

fn corners(entity: &Record<'_>, codes: [i32; 4]) -> Read<Vec<DVec3>> {
    let given = codes.into_iter().filter(|&code| entity.text(code).is_some());
    given.map(|code| entity.point(code)).collect()
}

fn noun(kind: &str) -> String {
    let known = match kind {
        "TEXT" | "MTEXT" => "text",
        "ATTRIB" | "ATTDEF" => "block attribute",
        "DIMENSION" | "ARC_DIMENSION" => "dimension",
        "LEADER" | "MLEADER" | "MULTILEADER" => "leader",
        "IMAGE" => "image",
        "XLINE" | "RAY" => "construction line",
        "3DSOLID" | "BODY" | "REGION" | "SURFACE" => "ACIS solid",
        "MESH" => "mesh object",
        other => return format!("{} object", shortened(other, 40)),
    };
    known.into()
}
