//! Floors, storeys and the vaults of rooms. Each is picked by any face of its walls, takes its plan
//! from their top, and is an object of its own.

use glam::DVec3;

use super::cutting::{by_solid, cut, misfit, read};
use super::standing;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::history::procedure::Context;
use crate::rule::Misfit;
use crate::solid::building::{self, BuildingError};
use crate::solid::roof::{Courtyards, Footprint, Vault, VaultForm};
use crate::solid::tool::Tool;
use crate::solid::{Boolean, Cutter, Operand, Reading};
use crate::tolerance;

/// A solid whose faces have been picked.
struct Walls {
    /// The picked faces.
    picks: Vec<Dart>,
    whole: Reading,
    /// Its highest level faces, with their rooms covered.
    tops: Vec<Footprint>,
    /// The level of its lowest point.
    foot: f64,
}

pub(super) fn floor(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (level, thickness) = (context.number("level"), context.number("thickness"));
    let (time, mut floors) = (context.recording.past().now(), Vec::new());
    for walls in Walls::picked(context)? {
        let slabs = walls.floors(context, level, thickness).map_err(|it| refusal(context, it))?;
        floors.extend(add_solids(context, &slabs, walls.foot_dart(), time)?);
    }
    Ok(floors)
}

/// Answers with a dart of each object that stood on the walls, and is to be lifted.
pub(super) fn storey(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let sizes = ["height", "floor"].map(|name| context.number(name));
    let (time, mut carried) = (context.recording.past().now(), Vec::new());
    for top in Walls::picked(context)?.iter().flat_map(|walls| &walls.tops) {
        let recording = &*context.recording;
        carried.extend(standing::objects_on(recording, top.faces()));
        let is_above_facade = |edge| standing::is_above_facade(recording, edge);
        let storey =
            building::storey(recording.map(), top, sizes, is_above_facade, recording.effort());
        let storey = storey.map_err(|error| refusal(context, error))?;
        add_solids(context, &[storey], top.dart(), time)?;
    }
    Ok(carried)
}

pub(super) fn room_vault(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (time, mut vaults) = (context.recording.past().now(), Vec::new());
    for walls in Walls::picked(context)? {
        let shaped = walls.vaults(context).map_err(|error| refusal(context, error))?;
        vaults.extend(add_solids(context, &shaped, walls.picks[0], time)?);
    }
    Ok(vaults)
}

impl Walls {
    fn picked(context: &mut Context<'_>) -> Result<Vec<Self>, Misfit> {
        let (faces, mut all) = (context.request.hooks[0].clone(), Vec::new());
        for group in by_solid(context, faces, |&dart| dart, Operand::Solid)? {
            let whole = read(context, group.dart, Operand::Solid, |map, it| Ok(it.read_all(map)))?;
            let mut tops =
                level_tops(context.recording.map(), &whole).map_err(|it| refusal(context, it))?;
            for top in &mut tops {
                top.open_courtyards(|edge| standing::is_above_facade(context.recording, edge));
            }
            all.push(Self { picks: group.targets, foot: whole.shape.extent().low.y, whole, tops });
        }
        Ok(all)
    }

    /// A dart of one of its lowest faces. What is made on that stays when a storey is added.
    fn foot_dart(&self) -> Dart {
        let faces = self.whole.shape.faces.iter().zip(&self.whole.sides);
        let lowest = faces.min_by(|a, b| a.0.extent.high.y.total_cmp(&b.0.extent.high.y));
        lowest.map_or(self.picks[0], |(_, &side)| side)
    }

    fn floors(
        &self,
        context: &Context<'_>,
        level: f64,
        thickness: f64,
    ) -> Result<Vec<Tool>, BuildingError> {
        let (map, upper) = (context.recording.map(), self.foot + level);
        let in_the_way = if level > 0.0 { std::slice::from_ref(&self.whole) } else { &[] };
        let mut floors = Vec::new();
        for top in self.tops.iter().filter(|top| !top.rooms().is_empty()) {
            let slab = building::floor(map, top, [upper - thickness, upper])?;
            floors.extend(building::without(slab, in_the_way, context.recording.effort())?);
        }
        if floors.is_empty() { Err(BuildingError::NoRoom) } else { Ok(floors) }
    }

    /// One for each room that a picked face bounds.
    fn vaults(&self, context: &Context<'_>) -> Result<Vec<Tool>, BuildingError> {
        let map = context.recording.map();
        let (mut vaulted, mut vaults) = (Vec::new(), Vec::new());
        for &face in &self.picks {
            let (room, along) = self.room_at(map, face).ok_or(BuildingError::NotInRoom)?;
            let first_edge = room.outline()[0][0].1;
            if vaulted.contains(&first_edge) {
                continue;
            }
            vaulted.push(first_edge);
            let vault = Vault {
                form: match context.word("form").as_str() {
                    "groin" => VaultForm::Groin,
                    "dome" => VaultForm::Dome,
                    _ => VaultForm::Barrel { along, is_crosswise: context.flag("crosswise") },
                },
                rise: context.number("rise"),
                courses: context.number("courses") as usize,
                thickness: context.number("thickness"),
            };
            let effort = context.recording.effort();
            vaults.push(building::room_vault(map, room, vault, self.foot, effort)?);
        }
        Ok(vaults)
    }

    /// The room that a face bounds, and the direction of the face.
    fn room_at(&self, map: &GMap, face: Dart) -> Option<(Footprint, DVec3)> {
        let own = map.orbit(face, OrbitType::SIDE);
        let is_above =
            |&&(_, edge): &&(DVec3, Dart)| own.contains(&building::wall_below(map, edge));
        for top in &self.tops {
            for (number, ring) in top.rooms().iter().enumerate() {
                if let Some(&(start, edge)) = ring.iter().find(is_above) {
                    return Some((top.of_room(number), map.point(map.alpha(edge, 0)) - start));
                }
            }
        }
        None
    }
}

fn level_tops(map: &GMap, whole: &Reading) -> Result<Vec<Footprint>, BuildingError> {
    let extent = whole.shape.extent();
    let lowest = extent.high.y - tolerance::coincidence(extent.magnitude());
    let faces = whole.shape.faces.iter().zip(&whole.sides);
    let tops: Vec<_> = faces.filter(|(it, _)| it.extent.low.y >= lowest).map(|it| *it.1).collect();
    if tops.is_empty() {
        return Err(BuildingError::NoLevelTop);
    }
    Ok(Footprint::of_faces(map, &tops, Courtyards::Covered)?)
}

/// Adds tools that were shaped at a time as solids that stand on a face. Gives a dart of each.
pub(super) fn add_solids(
    context: &mut Context<'_>,
    tools: &[Tool],
    support: Dart,
    time: usize,
) -> Result<Vec<Dart>, Misfit> {
    let mut solids = Vec::new();
    for tool in tools {
        let added = cut(context, Boolean::Union, support, Cutter::Alone { tool, time })?;
        solids.extend(added.unwrap_or_default());
    }
    Ok(solids)
}

pub(super) fn refusal(context: &Context<'_>, error: BuildingError) -> Misfit {
    match error {
        BuildingError::Solid(error) => misfit(context, error),
        _ => Misfit::Geometry { why: error.to_string(), place: error.place() },
    }
}
