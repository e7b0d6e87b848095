//! Brings in a mesh. Its darts are known by their numbers in that mesh.

use std::sync::{Arc, LazyLock};

use super::{Context, Procedure};
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap};
use crate::history::step::Attachment;
use crate::mesh::Model;
use crate::rule::{Library, Misfit, Rewrite, Source};

pub(super) const PROCEDURE: Procedure = Procedure {
    name: "Import",
    board,
    run,
    is_geometric: false,
    complete: None,
    answers_with_one_dart: false,
};

/// To naming, an import is a rule that creates one node, with a row for each dart.
pub(super) fn board() -> Arc<BulletinBoard> {
    static BOARD: LazyLock<Arc<BulletinBoard>> = LazyLock::new(|| {
        let source = Source::new("", "rule Import { right d<>@0@1@2@3 }");
        let library = Library::new(&[source]).expect("this rule is consistent");
        let operation = library.operation("Import").expect("the rule has this name");
        Arc::new(BulletinBoard::of_import(operation.guard.clone()))
    });
    BOARD.clone()
}

fn run(context: &mut Context<'_>) -> Result<Vec<Dart>, Misfit> {
    let Some(Attachment::Mesh(mesh)) = context.request.attachment else {
        unreachable!("the declaration takes a mesh")
    };
    context.check_room(mesh.dart_count())?;
    Model::check_fit(context.recording.map()).map_err(|why| Misfit::Argument(why.to_string()))?;
    let (rule, darts) = (board().rule().clone(), mesh.dart_count());
    let paste =
        |map: &mut GMap| Rewrite::paste(rule, darts, map, |map, first| mesh.fill(map, first));
    context.recording.apply_with(paste, board(), context.call.clone());
    Ok(Vec::new())
}
