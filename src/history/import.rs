//! The step that brings in a model. Its darts are known by their numbers in that model.

use std::sync::{Arc, LazyLock};

use super::{Evaluation, Problem, Report, Status};
use crate::event::BulletinBoard;
use crate::mesh::Model;
use crate::rule::{Library, Misfit, Rewrite, Source};

/// To naming, an import is a rule that creates one node, with a row for each dart.
pub(super) fn board() -> Arc<BulletinBoard> {
    static BOARD: LazyLock<Arc<BulletinBoard>> = LazyLock::new(|| {
        let library = Library::new(&[Source::new("", "rule Import { right d<>@0@1@2@3 }")]);
        let rule =
            library.ok().and_then(|library| Some(library.operation("Import")?.guard.clone()));
        Arc::new(BulletinBoard::of_import(rule.expect("this rule is consistent")))
    });
    BOARD.clone()
}

impl Evaluation {
    pub(super) fn import(&mut self, model: &Model) -> Report {
        let darts = model.dart_count();
        let misfit =
            if self.map.capacity() + darts > self.dart_limit || !self.past.has_room_for(darts) {
                Some(Misfit::TooLarge(self.dart_limit))
            } else {
                Model::check_fit(&self.map).err().map(Misfit::Argument)
            };
        if let Some(misfit) = misfit {
            return Report::new(Status::Failed, Some(Problem::Misfit(misfit)));
        }
        let board = board();
        let rewrite = Rewrite::paste(board.rule().clone(), darts, &mut self.map, |map, first| {
            model.fill(map, first)
        });
        self.record(board, rewrite, None);
        Report { applied_at: vec![Vec::new()], ..Report::new(Status::Applied, None) }
    }
}
