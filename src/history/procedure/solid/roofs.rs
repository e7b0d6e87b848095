//! Roofs and vaults, which are new solids on faces.

use super::cutting::{cut, read_map};
use super::standing;
use crate::gmap::{Dart, GMap, OrbitType, Value};
use crate::history::procedure::Context;
use crate::naming::Kind;
use crate::rule::{Arguments, Misfit};
use crate::solid::roof::{self, Courtyards, Ends, Footprint, PitchedRoof, RidgedRoof, RoofError};
use crate::solid::roof::{Vault, VaultForm};
use crate::solid::tool::Tool;
use crate::solid::{Boolean, Cutter};

/// A skeleton costs a visit of the step's effort for this many pairs of its sides.
const PAIRS_PER_VISIT: u64 = 4;

/// Finds what the targets of the hook stand for.
type Reader = fn(&GMap, &[Dart], Courtyards) -> Result<Vec<Footprint>, RoofError>;

pub(super) fn roof(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let roof = pitched(context);
    build(context, Footprint::of_faces, |footprint| roof.on(footprint))
}

pub(super) fn roof_with_gables(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let roof = pitched(context);
    build(context, Footprint::under_edges, |footprint| {
        PitchedRoof { gables: footprint.edges(), ..roof }.on(footprint)
    })
}

pub(super) fn lean_to(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let roof = pitched(context);
    build(context, Footprint::under_edges, |footprint| {
        PitchedRoof { high_sides: footprint.edges(), ..roof }.on(footprint)
    })
}

pub(super) fn gable_roof(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let roof = ridged(context, Ends::Gables { is_crosswise: context.flag("crosswise") });
    build(context, Footprint::of_faces, |footprint| roof.on(footprint))
}

pub(super) fn hip_roof(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let roof = ridged(context, Ends::Hips { ridge: context.number("ridge") });
    build(context, Footprint::of_faces, |footprint| roof.on(footprint))
}

pub(super) fn barrel_vault(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let (along, is_crosswise) = (context.vector("along"), context.flag("crosswise"));
    let vault = vault(context, VaultForm::Barrel { along, is_crosswise });
    build(context, Footprint::of_faces, |footprint| vault.on(footprint))
}

pub(super) fn groin_vault(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let vault = vault(context, VaultForm::Groin);
    build(context, Footprint::of_faces, |footprint| vault.on(footprint))
}

pub(super) fn dome(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let vault = vault(context, VaultForm::Dome);
    build(context, Footprint::of_faces, |footprint| vault.on(footprint))
}

pub(super) fn half_dome(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let vault = vault(context, VaultForm::Dome);
    build(context, Footprint::under_edges, |footprint| vault.on(footprint))
}

/// Notes the longest side as the direction of the ridge, so that it stays when another side grows
/// longer. Roofs on several faces each keep to their own longest side.
pub(super) fn note_direction(map: &GMap, hooks: &[Vec<Dart>], arguments: &mut Arguments) {
    if arguments.get("along").is_some_and(|&given| given != Value::Vector([0.0; 3])) {
        return;
    }
    if let Ok([footprint]) = Footprint::of_faces(map, &hooks[0], Courtyards::Covered).as_deref()
        && let Ok(direction) = roof::longest_side(footprint)
    {
        // Only the nearest side matters. Adding 0 turns -0 into 0.
        let rounded = (direction * 1000.0).round() / 1000.0 + 0.0;
        arguments.insert("along".into(), Value::Vector(rounded.into()));
    }
}

fn pitched(context: &Context<'_>) -> PitchedRoof<'static> {
    PitchedRoof {
        pitch: context.number("pitch"),
        overhang: context.number("overhang"),
        thickness: context.number("thickness"),
        gables: &[],
        high_sides: &[],
    }
}

fn ridged(context: &Context<'_>, ends: Ends) -> RidgedRoof {
    RidgedRoof {
        height: context.number("height"),
        overhang: context.number("overhang"),
        along: context.vector("along"),
        ends,
    }
}

fn vault(context: &Context<'_>, form: VaultForm) -> Vault {
    Vault {
        form,
        rise: context.number("rise"),
        courses: context.number("courses") as usize,
        thickness: context.number("thickness"),
    }
}

fn courtyards(context: &Context<'_>) -> Courtyards {
    match context.argument("courtyards") {
        Some(Value::Word(word)) if word.as_str() == "automatic" => Courtyards::Automatic,
        Some(Value::Word(word)) if word.as_str() == "open" => Courtyards::Open,
        _ => Courtyards::Covered,
    }
}

/// What stands on walls goes on top of the storeys that they have been given.
/// Gives a dart on the highest edge of each new solid.
fn build(
    context: &mut Context<'_>,
    read: Reader,
    shape: impl Fn(&Footprint) -> Result<Tool, RoofError>,
) -> Result<Vec<Dart>, Misfit> {
    let courtyards = courtyards(context);
    let map = read_map(context)?;
    let mut picks = context.request.hooks[0].clone();
    if Kind::of(context.request.operation.hooks()[0]) == Kind::Face {
        picks.iter_mut().for_each(|face| *face = standing::top_or_itself(context.recording, *face));
    }
    let footprints = read(map, &picks, courtyards);
    let (time, mut ridges) = (context.recording.past().now(), Vec::new());
    let mut footprints = footprints.map_err(misfit)?;
    let faces: Vec<_> = footprints.iter().flat_map(Footprint::faces).copied().collect();
    let storeys = standing::storeys(context.recording, &faces);
    for footprint in &mut footprints {
        let recording = &*context.recording;
        if courtyards == Courtyards::Automatic {
            footprint.open_courtyards(|edge| standing::is_above_facade(recording, edge));
        }
        let storey_top = standing::top_of_storeys(recording, &storeys, footprint.faces());
        if let Some(top) = storey_top {
            footprint.raise(footprint.height_of(recording.map().point(top)));
        }
        let support = storey_top.unwrap_or(footprint.dart());
        let tool = shape(footprint).map_err(misfit)?;
        let pairs = (footprint.side_count() as u64).pow(2);
        context.recording.effort().spend(pairs / PAIRS_PER_VISIT);
        let cutter = Cutter::Alone { tool: &tool, time };
        let solids = cut(context, Boolean::Union, support, cutter)?.unwrap_or_default();
        let map = context.recording.map();
        ridges.extend(solids.into_iter().map(|solid| highest_edge(map, solid, footprint)));
    }
    Ok(ridges)
}

fn highest_edge(map: &GMap, solid: Dart, footprint: &Footprint) -> Dart {
    let height =
        |&dart: &Dart| footprint.height_of(map.point(dart).midpoint(map.point(map.alpha(dart, 0))));
    let darts = map.orbit(solid, OrbitType::VOLUME).into_iter();
    darts.max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(solid)
}

fn misfit(error: RoofError) -> Misfit {
    Misfit::Geometry { why: error.to_string(), place: error.place() }
}
