//! What takes its plan from the top of walls, which no door interrupts. The roles are part of the
//! saved format.
//!
//! | Role | Made for | Is |
//! |---|---|---|
//! | `storey`, `floor_edge`, `vault_end` | the face of a wall | what goes on above it, lies under it, or stands against it |
//! | `floor` | the top, or the faces around a room | what is walked on |
//! | `storey_top`, `vault_top`, `underside` | the top | the other level faces |

use glam::DVec3;

use super::error::BuildingError;
use super::prisms::{Cap, Ring, combine, in_plan, prism};
use super::walls::FACADE;
use crate::gmap::{Dart, GMap, Links, OrbitType};
use crate::rule::Effort;
use crate::solid::boolean::Boolean;
use crate::solid::roof::{Footprint, Vault};
use crate::solid::tool::{Anchor, Tool};
use crate::tolerance;

pub(crate) const STOREY_TOP: &str = "storey_top";

/// The face across an edge of the top.
pub(crate) fn wall_below(map: &GMap, edge: Dart) -> Dart {
    map.across_edge(map.alpha(edge, 0))
}

/// A slab between two levels, under the walls and all their rooms.
pub(crate) fn floor(
    map: &GMap,
    top: &Footprint,
    [lower, upper]: [f64; 2],
) -> Result<Tool, BuildingError> {
    let rings = rings(map, &top.outline(), |_| vec!["floor_edge"]);
    prism(&rings, [cap(top, lower, "underside"), cap(top, upper, "floor")])
}

/// The same walls once more, around a floor of some thickness that lies on those below.
pub(crate) fn storey(
    map: &GMap,
    top: &Footprint,
    [height, floor_thickness]: [f64; 2],
    is_above_facade: impl Fn(Dart) -> bool,
    effort: &Effort,
) -> Result<Tool, BuildingError> {
    let level = map.point(top.dart()).y;
    let roles = |edge| if is_above_facade(edge) { vec!["storey", FACADE] } else { vec!["storey"] };
    let caps = [cap(top, level, "underside"), cap(top, level + height, STOREY_TOP)];
    let mut storey = prism(&rings(map, &top.outline(), roles), caps)?;
    for room in 0..top.rooms().len() {
        let outline = top.of_room(room).outline();
        let walls: Vec<_> = outline[0].iter().map(|&(_, edge)| wall_below(map, edge)).collect();
        let label = Anchor::new(&walls, OrbitType::SIDE).label("floor");
        let caps = [level + floor_thickness, level + 2.0 * height]
            .map(|level| Cap { level, label: label.clone() });
        let room = prism(&rings(map, &outline, |_| vec!["storey"]), caps)?;
        storey = combine(storey, Boolean::Subtract, room, effort)?;
    }
    Ok(storey)
}

/// What fills a room from a vault up to the top of its walls, which stand on the level `foot`. The
/// vault's thickness is that at its crown.
pub(crate) fn room_vault(
    map: &GMap,
    mut room: Footprint,
    vault: Vault,
    foot: f64,
    effort: &Effort,
) -> Result<Tool, BuildingError> {
    let level = map.point(room.dart()).y;
    if vault.thickness <= tolerance::least_size(level.abs()) {
        return Err(BuildingError::TooThin);
    }
    let space = Vault { thickness: 0.0, ..vault };
    let needed = space.on(&room)?.shape.extent().high.y - level + vault.thickness;
    if needed > level - foot {
        return Err(BuildingError::VaultTooHigh { needed, found: level - foot });
    }
    room.raise(-needed);
    let caps = [cap(&room, level - needed, "underside"), cap(&room, level, "vault_top")];
    let block = prism(&rings(map, &room.outline(), |_| vec!["vault_end"]), caps)?;
    Ok(combine(block, Boolean::Subtract, space.on(&room)?, effort)?)
}

fn cap(top: &Footprint, level: f64, role: &str) -> Cap {
    Cap { level, label: Anchor::new(top.faces(), OrbitType::SIDE).label(role) }
}

/// Each side is made for the wall below its edge, with the roles that this edge is given.
fn rings(
    map: &GMap,
    outline: &[Vec<(DVec3, Dart)>],
    roles: impl Fn(Dart) -> Vec<&'static str>,
) -> Vec<Ring> {
    let side = |&(start, edge): &(DVec3, Dart)| {
        let wall = Anchor::face(wall_below(map, edge));
        (in_plan(start), roles(edge).into_iter().map(|role| wall.label(role)).collect())
    };
    outline.iter().map(|ring| ring.iter().map(side).collect()).collect()
}
