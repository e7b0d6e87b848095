//! Operations whose bodies are Rust.
//!
//! A procedure is declared in a bundled rule file, like any operation, and its body is found here
//! by its name. To add one, write its file in this folder and list it in [`PROCEDURES`].
//!
//! A procedure runs once for a step, with all that its hooks have matched. A script that calls it
//! runs once for each target, as any script does.

mod import;

use std::sync::Arc;

use super::recording::Recording;
use super::step::Attachment;
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap};
use crate::naming::{Call, Past};
use crate::rule::{Bound, Misfit, Operation, Rewrite};

const PROCEDURES: &[Procedure] = &[import::PROCEDURE];

/// The body of an operation that is declared as a `procedure`.
#[derive(Debug)]
pub(super) struct Procedure {
    name: &'static str,
    /// How names pass through its rewrites, which must be those of this board's rule.
    pub board: fn() -> Arc<BulletinBoard>,
    /// Rewrites the map, or fails and leaves it as it was.
    run: fn(&mut GMap, &Input<'_>) -> Result<Rewrite, Misfit>,
    /// Whether the same picks can give other darts and links when positions or arguments change.
    /// The steps after such a procedure match their names anew at each replay.
    pub is_geometric: bool,
}

/// What a step or a script asks of a procedure.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub operation: &'a Operation,
    /// For each hook, one dart for each of its targets. None is empty.
    pub hooks: &'a [Vec<Dart>],
    /// In the order of the operation's parameters.
    pub arguments: &'a Bound,
    /// It is of the kind that the operation `takes`.
    pub attachment: Option<&'a Attachment>,
}

/// All that a body may read, besides the map.
struct Input<'a> {
    request: Request<'a>,
    past: &'a Past,
    dart_limit: usize,
}

impl Procedure {
    pub fn find(name: &str) -> Option<&'static Self> {
        PROCEDURES.iter().find(|procedure| procedure.name == name)
    }

    /// Checks what the declaration requires, runs the body, and records its rewrite.
    pub fn apply<'r>(
        &self,
        recording: &'r mut Recording,
        request: Request<'_>,
        call: Option<Arc<Call>>,
    ) -> Result<&'r Rewrite, Misfit> {
        request.check_attachment()?;
        request.check_requirements(recording)?;
        let dart_limit = recording.dart_limit();
        let run =
            |map: &mut GMap, past: &Past| (self.run)(map, &Input { request, past, dart_limit });
        recording.apply_with(run, (self.board)(), call)
    }
}

impl Request<'_> {
    /// The first target of each hook.
    pub fn first_darts(&self) -> Vec<Dart> {
        self.hooks.iter().map(|targets| targets[0]).collect()
    }

    fn check_attachment(&self) -> Result<(), Misfit> {
        check_attachment(self.operation, self.attachment)
    }

    /// Each target must meet the requirements together with the first ones of the other hooks.
    fn check_requirements(&self, recording: &mut Recording) -> Result<(), Misfit> {
        let guard = &self.operation.guard;
        recording.prepare(guard, &self.first_darts(), self.arguments, None)?;
        for (hook, targets) in self.hooks.iter().enumerate() {
            let mut darts = self.first_darts();
            for &target in &targets[1..] {
                darts[hook] = target;
                recording.prepare(guard, &darts, self.arguments, None)?;
            }
        }
        Ok(())
    }
}

impl Input<'_> {
    /// Refuses a rewrite that would pass the limit on darts. Call it before anything is allocated.
    fn check_room(&self, map: &GMap, matched: usize, created: usize) -> Result<(), Misfit> {
        let is_within_limit = map.capacity() + created <= self.dart_limit;
        if is_within_limit && self.past.has_room_for(matched + created) {
            Ok(())
        } else {
            Err(Misfit::TooLarge(self.dart_limit))
        }
    }
}

/// Whether an operation is given the kind of data that it takes, and no other.
pub(super) fn check_attachment(
    operation: &Operation,
    attachment: Option<&Attachment>,
) -> Result<(), Misfit> {
    let name = operation.name();
    match (operation.takes(), attachment.map(Attachment::kind)) {
        (None, Some(given)) => Err(Misfit::Argument(format!("`{name}` takes no {given}"))),
        (Some(wanted), given) if given != Some(wanted) => {
            Err(Misfit::Argument(format!("`{name}` needs a {wanted}, and is given none")))
        }
        _ => Ok(()),
    }
}

#[test]
fn every_declared_procedure_has_a_body_and_every_body_a_declaration() {
    let library = crate::rule::Library::bundled();
    let declared = library.all_definitions().filter(|operation| operation.is_procedure());
    let mut declared: Vec<_> = declared.map(|operation| operation.name()).collect();
    let mut bodies: Vec<_> = PROCEDURES.iter().map(|procedure| procedure.name).collect();
    declared.sort_unstable();
    bodies.sort_unstable();
    assert_eq!(declared, bodies);
}
