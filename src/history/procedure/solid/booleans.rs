//! Booleans between solids of the model. All that a hook has matched counts as one operand.

use super::cutting::{by_solid, check_dimension, cut, misfit, read, unfit};
use crate::gmap::Dart;
use crate::history::procedure::Context;
use crate::rule::Misfit;
use crate::solid::tool::Tool;
use crate::solid::{Boolean, Cutter, Operand, any_overlap};
use crate::tolerance;

/// A dart for each piece.
struct Operands {
    solids: Vec<Dart>,
    tools: Vec<Dart>,
    is_kept: bool,
}

impl Operands {
    /// A piece that both hooks have matched is the tool's, if the solid has others.
    fn of(context: &mut Context<'_>) -> Result<Self, Misfit> {
        let hooks = context.request.hooks;
        check_dimension(context)?;
        context
            .recording
            .with_solids(|map, solids| solids.check_side_by_side(map, [hooks[0][0], hooks[1][0]]));
        by_solid(context, hooks[0].iter().copied(), |&dart| dart, Operand::Solid)?;
        let picks = hooks
            .iter()
            .enumerate()
            .flat_map(|(hook, darts)| darts.iter().map(move |&it| (hook, it)));
        let (mut solids, mut tools) = (Vec::new(), Vec::new());
        for group in by_solid(context, picks, |&(_, dart)| dart, Operand::Tool)? {
            let is_tool = group.targets.iter().any(|&(hook, _)| hook == 1);
            if is_tool { tools.push(group.dart) } else { solids.push(group.dart) }
        }
        Ok(Self { solids, tools, is_kept: context.flag("keep_tool") })
    }

    fn distinct(context: &mut Context<'_>) -> Result<Self, Misfit> {
        let operands = Self::of(context)?;
        match operands.solids.is_empty() {
            true => Err(unfit("the solid and the tool are one and the same")),
            false => Ok(operands),
        }
    }
}

pub(super) fn union(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let Operands { solids, tools, is_kept } = Operands::of(context)?;
    let mut pieces = Vec::new();
    for solid in solids {
        join(context, &mut pieces, solid, false)?;
    }
    for tool in tools {
        let is_kept = is_kept && !pieces.is_empty();
        join(context, &mut pieces, tool, is_kept)?;
    }
    Ok(pieces)
}

/// Adds a solid to some that are apart, and keeps them so.
pub(super) fn join(
    context: &mut Context<'_>,
    pieces: &mut Vec<Dart>,
    solid: Dart,
    is_kept: bool,
) -> Result<(), Misfit> {
    let mut joined: Option<usize> = None;
    for piece in std::mem::take(pieces) {
        let (host, tool, is_kept) = match joined {
            None => (piece, solid, is_kept),
            Some(at) => (pieces[at], piece, false),
        };
        let cutter = Cutter::Solids { darts: &[tool], is_kept, is_last_use: true };
        let united = if may_meet(context, host, tool)? {
            cut(context, Boolean::Union, host, cutter)?
        } else {
            None
        };
        match (united, joined) {
            (None, _) => pieces.push(piece),
            (Some(united), None) => {
                joined = Some(pieces.len());
                pieces.extend(united);
            }
            (Some(united), Some(at)) => _ = pieces.splice(at..=at, united),
        }
    }
    if joined.is_none() && !is_kept {
        pieces.push(solid);
    }
    Ok(())
}

pub(super) fn subtract(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let Operands { mut solids, tools, is_kept } = Operands::distinct(context)?;
    for tool in tools {
        if solids.is_empty() && !is_kept {
            cut(
                context,
                Boolean::Intersect,
                tool,
                Cutter::Shaped { tool: &Tool::default(), time: 0 },
            )?;
        }
        solids = cut_each(context, Boolean::Subtract, &solids, &[tool], is_kept)?;
    }
    Ok(solids)
}

pub(super) fn intersect(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    with_all_tools(context, Boolean::Intersect)
}

pub(super) fn split(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    with_all_tools(context, Boolean::Split)
}

/// What is inside any of the tools counts as inside.
fn with_all_tools(context: &mut Context<'_>, boolean: Boolean) -> Result<Vec<Dart>, Misfit> {
    let Operands { solids, mut tools, is_kept } = Operands::distinct(context)?;
    if !is_kept {
        for tool in std::mem::take(&mut tools) {
            join(context, &mut tools, tool, false)?;
        }
    } else if tools.len() > 1 {
        let overlap = context.recording.with_solids(|map, solids| any_overlap(map, solids, &tools));
        if overlap.map_err(|error| misfit(context, error))? {
            return Err(unfit("tools that overlap each other cannot be kept; join them first"));
        }
    }
    cut_each(context, boolean, &solids, &tools, is_kept)
}

fn cut_each(
    context: &mut Context<'_>,
    boolean: Boolean,
    solids: &[Dart],
    tools: &[Dart],
    is_kept: bool,
) -> Result<Vec<Dart>, Misfit> {
    let mut pieces = Vec::new();
    for (at, &solid) in solids.iter().enumerate() {
        let cutter = Cutter::Solids { darts: tools, is_kept, is_last_use: at + 1 == solids.len() };
        pieces.extend(cut(context, boolean, solid, cutter)?.unwrap_or(vec![solid]));
    }
    Ok(pieces)
}

/// False only if the two are surely apart. Whichever it says, the model comes out the same.
fn may_meet(context: &mut Context<'_>, solid: Dart, tool: Dart) -> Result<bool, Misfit> {
    let extent = read(context, tool, Operand::Tool, |_, tool| Ok(tool.extent))?;
    let reach = extent.grown(tolerance::least_size(extent.magnitude()));
    read(context, solid, Operand::Solid, |_, solid| Ok(solid.extent.meets(&reach)))
}
