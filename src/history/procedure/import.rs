//! Brings in a mesh. Its darts are known by their numbers in that mesh.

use std::sync::{Arc, LazyLock};

use super::{Input, Procedure};
use crate::event::BulletinBoard;
use crate::gmap::GMap;
use crate::history::step::Attachment;
use crate::mesh::Model;
use crate::rule::{Library, Misfit, Rewrite, Source};

pub(super) const PROCEDURE: Procedure =
    Procedure { name: "Import", board, run, is_geometric: false };

/// To naming, an import is a rule that creates one node, with a row for each dart.
fn board() -> Arc<BulletinBoard> {
    static BOARD: LazyLock<Arc<BulletinBoard>> = LazyLock::new(|| {
        let source = Source::new("", "rule Import { right d<>@0@1@2@3 }");
        let library = Library::new(&[source]).expect("this rule is consistent");
        let operation = library.operation("Import").expect("the rule has this name");
        Arc::new(BulletinBoard::of_import(operation.guard.clone()))
    });
    BOARD.clone()
}

fn run(map: &mut GMap, input: &Input<'_>) -> Result<Rewrite, Misfit> {
    let Some(Attachment::Mesh(mesh)) = input.request.attachment else {
        unreachable!("the declaration takes a mesh")
    };
    input.check_room(map, 0, mesh.dart_count())?;
    Model::check_fit(map).map_err(|why| Misfit::Argument(why.to_string()))?;
    let rule = board().rule().clone();
    Ok(Rewrite::paste(rule, mesh.dart_count(), map, |map, first| mesh.fill(map, first)))
}
