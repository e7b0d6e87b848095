//! What the bodies of these procedures share: reading solids, and recording one cut after another.

use crate::gmap::{Dart, GMap};
use crate::history::procedure::Context;
use crate::rule::Misfit;
use crate::solid::tool::Tool;
use crate::solid::{Boolean, Cut, Cutter, Operand, Solid, SolidError};

/// What each dart that a Boolean rewrites costs of the step's effort.
const VISITS_PER_DART: u64 = 16;

/// The targets of a hook that lie on one solid.
pub(super) struct OnSolid<T> {
    pub dart: Dart,
    pub targets: Vec<T>,
}

/// Reads the solid of a dart, once it has been found closed and clear of itself.
pub(super) fn read<T>(
    context: &mut Context<'_>,
    dart: Dart,
    operand: Operand,
    read: impl FnOnce(&GMap, &Solid) -> Result<T, SolidError>,
) -> Result<T, Misfit> {
    check_dimension(context)?;
    let outcome =
        context.recording.with_solids(|map, solids| read(map, solids.get(map, dart, operand)?));
    outcome.map_err(|error| misfit(context, error))
}

/// Sorts targets by the solids that their darts lie on.
pub(super) fn by_solid<T>(
    context: &mut Context<'_>,
    targets: impl IntoIterator<Item = T>,
    dart_of: impl Fn(&T) -> Dart,
    operand: Operand,
) -> Result<Vec<OnSolid<T>>, Misfit> {
    let mut waiting: Vec<_> = targets.into_iter().collect();
    let mut groups = Vec::new();
    while let Some(dart) = waiting.first().map(&dart_of) {
        let on_it = |map: &GMap, solid: &Solid| {
            Ok(waiting
                .extract_if(.., |target| {
                    dart_of(target) == dart || solid.contains(map, dart_of(target))
                })
                .collect())
        };
        groups.push(OnSolid { dart, targets: read(context, dart, operand, on_it)? });
    }
    Ok(groups)
}

/// Gives a dart of each piece of the result, or nothing if the operands are left as they are.
pub(super) fn cut(
    context: &mut Context<'_>,
    boolean: Boolean,
    dart: Dart,
    cutter: Cutter<'_>,
) -> Result<Option<Vec<Dart>>, Misfit> {
    check_dimension(context)?;
    let recording = &mut *context.recording;
    recording.effort().check()?;
    let room = recording.dart_limit().saturating_sub(recording.map().capacity());
    let time = recording.past().now();
    if let Err(error) =
        recording.apply_cut(&Cut { boolean, dart, cutter, room }, context.call.clone())
    {
        return Err(misfit(context, error));
    }
    let Some(done) = recording.past().applications().get(time) else { return Ok(None) };
    let darts = done.rewrite.matched().len() + done.rewrite.created().len();
    recording.effort().spend(VISITS_PER_DART * darts as u64);
    Ok(done.provenance.as_ref().map(|provenance| provenance.pieces.clone()))
}

/// A solid while tools are used on it one after the other.
pub(super) struct Workpiece {
    /// A dart of each piece that it is in by now.
    pub pieces: Vec<Dart>,
    /// When the tools were shaped.
    time: usize,
}

impl Workpiece {
    pub fn new(dart: Dart, time: usize) -> Self {
        Self { pieces: vec![dart], time }
    }

    /// Tells whether the tool has met the solid.
    pub fn apply(
        &mut self,
        context: &mut Context<'_>,
        boolean: Boolean,
        tool: &Tool,
    ) -> Result<bool, Misfit> {
        let mut has_met = false;
        for piece in std::mem::take(&mut self.pieces) {
            let is_used_up = tool.shape.faces.is_empty() || has_met && boolean == Boolean::Union;
            let cutter = Cutter::Shaped { tool, time: self.time };
            let pieces = if is_used_up { None } else { cut(context, boolean, piece, cutter)? };
            has_met |= pieces.is_some();
            self.pieces.extend(pieces.unwrap_or(vec![piece]));
        }
        Ok(has_met)
    }
}

pub(super) fn misfit(context: &Context<'_>, error: SolidError) -> Misfit {
    match error {
        SolidError::TooLarge => Misfit::TooLarge(context.recording.dart_limit()),
        SolidError::Stopped => {
            context.recording.effort().check().err().unwrap_or(Misfit::TooMuchWork)
        }
        _ => Misfit::Geometry { why: error.to_string(), place: error.place() },
    }
}

pub(super) fn unfit(why: &str) -> Misfit {
    Misfit::Geometry { why: why.into(), place: None }
}

/// The map, if it can hold solids.
pub(super) fn read_map<'a>(context: &'a Context<'_>) -> Result<&'a GMap, Misfit> {
    check_dimension(context)?;
    Ok(context.recording.map())
}

pub(super) fn check_dimension(context: &Context<'_>) -> Result<(), Misfit> {
    let map = context.recording.map();
    match map.dimension() == 3 && map.position_embedding().is_some() {
        true => Ok(()),
        false => Err(unfit("solids need a map of dimension 3, with positions")),
    }
}
