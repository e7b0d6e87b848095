//! A library with the bulletin board of each of its operations, in every edition.

use std::sync::Arc;

use super::procedure::Procedure;
use crate::event::BulletinBoard;
use crate::rule::{Edition, Library, Operation};

/// Parts a called rule's name from its edition, where a mark has to state that.
const EDITION_SIGN: char = '~';

#[derive(Debug)]
pub(super) struct Catalog {
    library: Arc<Library>,
    /// By the number of the operation's definition.
    boards: Vec<Arc<BulletinBoard>>,
}

impl Catalog {
    pub fn new(library: Arc<Library>) -> Self {
        let board = |operation: &Operation| match procedure_of(operation) {
            Some(procedure) => (procedure.board)(),
            None => Arc::new(BulletinBoard::new(operation.guard.clone())),
        };
        let boards = library.all_definitions().map(board).collect();
        Self { library, boards }
    }

    pub fn library(&self) -> &Arc<Library> {
        &self.library
    }

    /// The operation must be one of this library's.
    pub fn board(&self, operation: &Operation) -> &Arc<BulletinBoard> {
        &self.boards[operation.definition()]
    }

    /// How the marks of a step of some edition name a rule that its script calls. A script of
    /// another edition may stand between the two, and mean another rule by the same name.
    pub fn name_in_marks(&self, edition: Edition, called: &Operation) -> String {
        let name = called.name();
        match self.library.operation_in(edition, name) {
            Some(found) if found.definition() == called.definition() => name.to_owned(),
            _ => format!("{name}{EDITION_SIGN}{}", called.edition()),
        }
    }

    /// The reverse of [`Self::name_in_marks`].
    pub fn called(&self, edition: Edition, name_in_marks: &str) -> Option<&Arc<Operation>> {
        match name_in_marks.split_once(EDITION_SIGN) {
            None => self.library.operation_in(edition, name_in_marks),
            Some((name, number)) => {
                self.library.operation_in(Edition::new(number.parse().ok()?)?, name)
            }
        }
    }
}

/// The body of an operation, if it is a procedure.
pub(super) fn procedure_of(operation: &Operation) -> Option<&'static Procedure> {
    if !operation.is_procedure() {
        return None;
    }
    Some(Procedure::find(operation.name()).expect("the bundled procedures are tested"))
}
