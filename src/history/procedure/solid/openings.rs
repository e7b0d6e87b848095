//! Doors, windows and slots. Each is made once for a pick, and measured over all the flush pieces
//! that earlier steps have parted its face into.

use glam::DVec3;

use super::cutting::{Workpiece, by_solid, read, unfit};
use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::procedure::Context;
use crate::rule::{FaceFrame, MeasuredFrom, Misfit};
use crate::solid::tool::{self, Anchor, Opening, Slot, Tool};
use crate::solid::{Boolean, Operand, Plane, Solid, SolidError};
use crate::tolerance;

/// The faces of one pick that lie in one plane.
struct Wall {
    /// Each by its dart in a reading.
    faces: Vec<Dart>,
    /// The corners of those, but for some that lie within.
    corners: Vec<Dart>,
    plane: Plane,
    pick: usize,
}

/// All of an opening but its place along the wall.
#[derive(Clone, Copy)]
struct Form {
    width: f64,
    height: f64,
    sill: f64,
    is_arched: bool,
    stands_on_floor: bool,
}

pub(super) fn door(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let stands_on_floor = context.number("sill") == 0.0;
    single(context, stands_on_floor)
}

pub(super) fn window(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    single(context, false)
}

fn single(context: &mut Context<'_>, stands_on_floor: bool) -> Result<Vec<Dart>, Misfit> {
    let (form, from) = (Form::of(context, stands_on_floor), measured_from(context));
    let shift = context.number("shift");
    let shape = |map: &GMap, solid: &Solid, wall: &Wall, faces: &[Dart]| {
        let frame = wall.frame(map);
        let opening = form.at(&frame, from.across(shift, form.width, &frame));
        Ok(vec![tool::opening(map, solid, faces, opening, &wall.anchor()).unwrap_or_default()])
    };
    carve(context, 1, shape, "the opening misses its face")
}

pub(super) fn row(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let form = Form::of(context, context.number("sill") == 0.0);
    let [count, spacing, shift] = ["count", "spacing", "shift"].map(|name| context.number(name));
    let shape = |map: &GMap, solid: &Solid, wall: &Wall, faces: &[Dart]| {
        let frame = wall.frame(map);
        let spacing = if spacing > 0.0 { spacing } else { frame.width / count };
        let least = tolerance::least_size(frame.center.abs().max_element());
        if count > 1.0 && spacing <= form.width + least {
            return Err(SolidError::Unfit(
                "the openings would leave no wall between them; make them fewer or narrower",
            ));
        }
        let shape_one = |place: usize| {
            let across = shift + (place as f64 - (count + 1.0) / 2.0) * spacing;
            let opening = Opening { place_in_row: Some(place), ..form.at(&frame, across) };
            tool::opening(map, solid, faces, opening, &wall.anchor()).unwrap_or_default()
        };
        Ok((1..=count as usize).map(shape_one).collect())
    };
    carve(context, count as usize, shape, "an opening of the row misses its face")
}

fn measured_from(context: &Context<'_>) -> MeasuredFrom {
    MeasuredFrom::named(context.word("measured_from").as_str()).unwrap_or_default()
}

impl Form {
    fn of(context: &Context<'_>, stands_on_floor: bool) -> Self {
        let [width, height, sill] = ["width", "height", "sill"].map(|name| context.number(name));
        Self { width, height, sill, is_arched: context.flag("arched"), stands_on_floor }
    }

    /// With its middle so far right of the wall's.
    fn at(self, frame: &FaceFrame, across: f64) -> Opening {
        let Self { width, height, sill, is_arched, stands_on_floor } = self;
        let (foot, right, up) = (frame.point(across, sill), frame.right, frame.up);
        Opening { foot, right, up, width, height, is_arched, stands_on_floor, place_in_row: None }
    }
}

pub(super) fn slot(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let [width, depth, start, end, sideways, direction] =
        ["width", "depth", "start", "end", "sideways", "direction"]
            .map(|name| context.number(name));
    let (from, shift, rise) =
        (measured_from(context), context.number("shift"), context.number("rise"));
    let shape = |map: &GMap, solid: &Solid, wall: &Wall, faces: &[Dart]| {
        // Measuring from all that lies in the plane keeps the slot in place when the face is parted.
        let own = solid.read_all(map).sides;
        let mut corners: Vec<_> =
            own.iter().chain(&wall.faces).flat_map(|&face| map.corners(face).0).collect();
        corners.retain(|&corner| wall.holds(map.point(corner)));
        let frame = FaceFrame::around(map, wall.faces[0], wall.plane.normal, &corners);
        let origin =
            frame.center + frame.right * from.across(shift, width, &frame) + frame.up * rise;
        let frame = frame.turned(direction);
        let ends = [start, end].map(|along| origin + (frame.up * sideways + frame.right * along));
        let near = solid.read_around(map, corners);
        let slot = Slot { ends, outward: frame.out, width, depth };
        Ok(vec![tool::slot(&near, faces, &slot, &wall.anchor())?])
    };
    carve(context, 1, shape, "the slot misses its face")
}

/// Shapes `count` tools for each wall and each solid that this lies on, and then subtracts them all.
fn carve(
    context: &mut Context<'_>,
    count: usize,
    shape: impl Fn(&GMap, &Solid, &Wall, &[Dart]) -> Result<Vec<Tool>, SolidError>,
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
        for (pick, of_wall) in tools {
            for (number, tool) in of_wall.iter().enumerate() {
                if workpiece.apply(context, Boolean::Subtract, tool)? {
                    made.push((pick, number));
                }
            }
        }
        pieces.extend(workpiece.pieces);
    }
    let is_cut = |wall: &Wall| (0..count).all(|number| made.contains(&(wall.pick, number)));
    match walls.iter().all(is_cut) {
        true => Ok(pieces),
        false => Err(unfit(complaint)),
    }
}

fn walls(context: &mut Context<'_>) -> Result<Vec<Wall>, Misfit> {
    let mut walls: Vec<Wall> = Vec::new();
    for (at, &face) in context.request.hooks[0].iter().enumerate() {
        let pick = context.request.pick_of(at);
        let wall = read(context, face, Operand::Solid, |map, solid| {
            let side = solid.side(map, face);
            let (corners, normal) = match solid.holed(map, side) {
                Some(holed) => (holed.loops()[0].corners.clone(), holed.plane.normal),
                None => (map.corners(side).0, map.outward(side, Some(true))),
            };
            let plane = Plane { point: map.point(side), normal };
            Ok(Wall { faces: vec![side], corners, plane, pick })
        })?;
        let plane = wall.plane;
        let is_flush = |wall: &Wall| {
            wall.holds(plane.point) && wall.plane.normal.distance(plane.normal) < tolerance::LEANING
        };
        match walls.iter_mut().find(|wall| wall.pick == pick && is_flush(wall)) {
            Some(flush) => {
                flush.faces.extend(wall.faces);
                flush.corners.extend(wall.corners);
            }
            None => walls.push(wall),
        }
    }
    Ok(walls)
}

impl Wall {
    fn holds(&self, point: DVec3) -> bool {
        self.plane.height(point).abs() <= tolerance::least_size(point.abs().max_element())
    }

    fn frame(&self, map: &GMap) -> FaceFrame {
        FaceFrame::around(map, self.faces[0], self.plane.normal, &self.corners)
    }

    fn anchor(&self) -> Anchor {
        Anchor::new(&self.faces, OrbitType::SIDE)
    }
}
