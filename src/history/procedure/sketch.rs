//! The step that draws a sketch.

use std::sync::{Arc, LazyLock};

use super::{Context, Procedure};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap};
use crate::history::drawn::{Birth, Keys, Placement, Targets, darts_of};
use crate::history::step::{Attachment, SKETCH_RULES};
use crate::mesh::Model;
use crate::rule::{Misfit, Rewrite};
use crate::sketch::Figure;

const fn procedure(name: &'static str) -> Procedure {
    Procedure { name, board, run, is_geometric: true, complete: None, answers_with_one_dart: false }
}

pub(super) const PROCEDURES: &[Procedure] = &[
    procedure(SKETCH_RULES[0]),
    procedure(SKETCH_RULES[1]),
    procedure(SKETCH_RULES[2]),
    procedure(SKETCH_RULES[3]),
];

/// It reads the marks of any sketch. Each application has a copy, with its own keys.
fn board() -> Arc<BulletinBoard> {
    static BOARD: LazyLock<Arc<BulletinBoard>> = LazyLock::new(|| {
        Arc::new(BulletinBoard::of_keyed_rows(super::import::board().rule().clone(), None))
    });
    BOARD.clone()
}

fn run(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let request = context.request;
    let Some(Attachment::Sketch(sketch)) = request.attachment else {
        unreachable!("the declaration takes a sketch")
    };
    let (map, past) = (context.recording.map(), context.recording.past());
    Model::check_fit(map).map_err(misfit)?;
    let targets = Targets::of(request.operation, request.hooks, request.first_picks);
    let height = if targets.faces.is_none() { context.number("height") } else { 0.0 };
    let turns_outward = |dart| context.recording.turns_outward(dart);
    let placement = Placement::new(map, sketch, targets, height, turns_outward)?;
    let solved = placement.solve(sketch).map_err(misfit)?;
    let figure = Figure::new(placement.plane, solved).map_err(misfit)?;
    let host = targets.faces.map(|faces| Birth::of(past, faces[0]));

    let (model, rows) = darts_of(&figure).map_err(misfit)?;
    context.check_room(model.dart_count())?;
    let keys = Keys { figure, rows, placement, host };
    let rule = board().rule().clone();
    let own_board = Arc::new(BulletinBoard::of_keyed_rows(rule.clone(), Some(Arc::new(keys))));
    let paste = |map: &mut GMap| {
        Rewrite::paste(rule, model.dart_count(), map, |map, first| model.fill(map, first))
    };
    context.recording.apply_with(paste, own_board, context.call.clone());
    Ok(Vec::new())
}

fn misfit(error: impl ToString) -> Misfit {
    Misfit::Geometry { why: error.to_string(), place: None }
}
