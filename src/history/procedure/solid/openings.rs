//! Doors, windows and slots. Each is made once for a pick, and measured over all the flush pieces
//! that earlier steps have parted its face into.

use glam::DVec3;

use super::cutting::{Workpiece, by_solid, read, unfit};
use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::procedure::Context;
use crate::rule::{FaceFrame, Misfit};
use crate::solid::tool::{self, Anchor, Opening, Slot, Tool};
use crate::solid::{Boolean, Extent, Operand, Plane, Solid, SolidError};
use crate::tolerance;

/// The faces of one pick that lie in one plane.
struct Wall {
    /// Each by its dart in a reading.
    faces: Vec<Dart>,
    plane: Plane,
    pick: usize,
}

pub(super) fn door(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    opening(context, None)
}

pub(super) fn window(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    opening(context, Some(context.number("sill")))
}

/// One without a sill stands on the floor.
fn opening(context: &mut Context<'_>, sill: Option<f64>) -> Result<Vec<Dart>, Misfit> {
    let [width, height, shift] = ["width", "height", "shift"].map(|name| context.number(name));
    let is_arched = context.flag("arched");
    let shape = |map: &GMap, solid: &Solid, wall: &Wall, faces: &[Dart]| {
        let corners: Vec<_> = wall.faces.iter().flat_map(|&face| map.corners(face).0).collect();
        let frame @ FaceFrame { right, up, .. } =
            FaceFrame::around(map, wall.faces[0], wall.plane.normal, &corners);
        let foot = frame.point(shift, sill.unwrap_or(0.0));
        let opening =
            Opening { foot, right, up, width, height, is_arched, stands_on_floor: sill.is_none() };
        Ok(tool::opening(map, solid, faces, opening, &wall.anchor()).unwrap_or_default())
    };
    carve(context, shape, "the opening misses its face")
}

pub(super) fn slot(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let [width, depth, start, end, sideways, direction] =
        ["width", "depth", "start", "end", "sideways", "direction"]
            .map(|name| context.number(name));
    let shape = |map: &GMap, solid: &Solid, wall: &Wall, faces: &[Dart]| {
        // Measuring from all that lies in the plane keeps the slot in place when the face is parted.
        let own = solid.read_all(map).sides;
        let mut corners: Vec<_> =
            own.iter().chain(&wall.faces).flat_map(|&face| map.corners(face).0).collect();
        corners.retain(|&corner| wall.holds(map.point(corner)));
        let frame =
            FaceFrame::around(map, wall.faces[0], wall.plane.normal, &corners).turned(direction);
        let ends =
            [start, end].map(|along| frame.center + (frame.up * sideways + frame.right * along));
        let near =
            solid.read_near(map, Extent::of(corners.iter().map(|&corner| map.point(corner))));
        tool::slot(&near, faces, &Slot { ends, outward: frame.out, width, depth }, &wall.anchor())
    };
    carve(context, shape, "the slot misses its face")
}

/// Shapes a tool for each wall and each solid that this lies on, and then subtracts them all.
fn carve(
    context: &mut Context<'_>,
    shape: impl Fn(&GMap, &Solid, &Wall, &[Dart]) -> Result<Tool, SolidError>,
    complaint: &str,
) -> Result<Vec<Dart>, Misfit> {
    let (walls, time) = (walls(context)?, context.recording.past().now());
    let faces = walls
        .iter()
        .enumerate()
        .flat_map(|(at, wall)| wall.faces.iter().map(move |&face| (at, face)));
    let mut planned = Vec::new();
    for group in by_solid(context, faces, |&(_, face)| face, Operand::Solid)? {
        let mut tools = Vec::new();
        for of_wall in group.targets.chunk_by(|a, b| a.0 == b.0) {
            let (wall, faces) =
                (&walls[of_wall[0].0], Vec::from_iter(of_wall.iter().map(|it| it.1)));
            tools.push((
                wall.pick,
                read(context, group.dart, Operand::Solid, |map, solid| {
                    shape(map, solid, wall, &faces)
                })?,
            ));
        }
        planned.push((Workpiece::new(group.dart, time), tools));
    }
    let (mut pieces, mut made) = (Vec::new(), Vec::new());
    for (mut workpiece, tools) in planned {
        for (pick, tool) in tools {
            if workpiece.apply(context, Boolean::Subtract, &tool)? {
                made.push(pick);
            }
        }
        pieces.extend(workpiece.pieces);
    }
    match walls.iter().all(|wall| made.contains(&wall.pick)) {
        true => Ok(pieces),
        false => Err(unfit(complaint)),
    }
}

fn walls(context: &mut Context<'_>) -> Result<Vec<Wall>, Misfit> {
    let mut walls: Vec<Wall> = Vec::new();
    for (at, &face) in context.request.hooks[0].iter().enumerate() {
        let pick = context.request.pick_of(at);
        let (side, plane) = read(context, face, Operand::Solid, |map, solid| {
            let side = solid.side(map, face);
            Ok((side, Plane { point: map.point(side), normal: map.outward(side, Some(true)) }))
        })?;
        let is_flush = |wall: &Wall| {
            wall.holds(plane.point) && wall.plane.normal.distance(plane.normal) < tolerance::LEANING
        };
        match walls.iter_mut().find(|wall| wall.pick == pick && is_flush(wall)) {
            Some(wall) => wall.faces.push(side),
            None => walls.push(Wall { faces: vec![side], plane, pick }),
        }
    }
    Ok(walls)
}

impl Wall {
    fn holds(&self, point: DVec3) -> bool {
        self.plane.height(point).abs() <= tolerance::least_size(point.abs().max_element())
    }

    fn anchor(&self) -> Anchor {
        Anchor::new(&self.faces, OrbitType::SIDE)
    }
}
