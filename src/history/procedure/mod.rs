//! Operations whose bodies are Rust.
//!
//! A procedure is declared in a bundled rule file, like any operation, and its body is found here
//! by its name. To add one, write its file in this folder and list it in [`PROCEDURES`].
//!
//! A procedure runs once for a step, with all that its hooks have matched. A script that calls it
//! runs once for each target, as any script does.
//!
//! A step is evaluated anew only when an edit reaches it. So a body may read its request, the darts
//! that are linked to its targets, and their past. Any other object it must find by asking the
//! recording, as `recording/surroundings.rs` offers. It may compare darts, but no result may depend
//! on their numbers, as the order of a hash map does.

mod dimension;
mod import;
mod reference;
mod sketch;
mod solid;

use std::sync::Arc;

use glam::DVec3;

use super::recording::Recording;
use super::step::Attachment;
use crate::event::BulletinBoard;
use crate::gmap::{Dart, GMap, Value, Word};
use crate::naming::Call;
use crate::rule::{Arguments, Bound, Misfit, Operation};

const PROCEDURES: &[&[Procedure]] = &[
    &[import::PROCEDURE, reference::PROCEDURE],
    sketch::PROCEDURES,
    dimension::PROCEDURES,
    solid::PROCEDURES,
];

/// The body of an operation that is declared as a `procedure`.
#[derive(Debug)]
pub(super) struct Procedure {
    name: &'static str,
    /// How names pass through its rewrites, which must be those of this board's rule.
    pub board: fn() -> Arc<BulletinBoard>,
    run: Body,
    /// Whether the same picks can give other darts and links when positions or arguments change.
    /// The steps after such a procedure match their names anew at each replay.
    pub is_geometric: bool,
    pub complete: Option<Completion>,
    /// Whether a script is given a lone dart as it is, and not in a list.
    pub answers_with_one_dart: bool,
}

/// What a step or a script asks of a procedure.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub operation: &'a Operation,
    /// For each hook, one dart for each of its targets. None is empty.
    pub hooks: &'a [Vec<Dart>],
    /// For each target of the first hook, the pick that has matched it. Where this is empty, each
    /// is a pick of its own.
    pub first_picks: &'a [usize],
    /// In the order of the operation's parameters.
    pub arguments: &'a Bound,
    /// It is of the kind that the operation `takes`.
    pub attachment: Option<&'a Attachment>,
}

/// Rewrites the map any number of times, and answers with the darts that a calling script is given.
/// If it fails, what it has done is undone.
type Body = fn(&mut Context<'_>) -> Result<Vec<Dart>, Misfit>;

/// Sets the arguments that a new step takes from the darts of its hooks, and keeps through edits.
type Completion = fn(&GMap, &[Vec<Dart>], &mut Arguments);

/// What a body works with.
struct Context<'a> {
    recording: &'a mut Recording,
    request: Request<'a>,
    /// Which call of a script this is.
    call: Option<Arc<Call>>,
}

impl Procedure {
    fn all() -> impl Iterator<Item = &'static Self> {
        PROCEDURES.iter().copied().flatten()
    }

    pub fn find(name: &str) -> Option<&'static Self> {
        Self::all().find(|procedure| procedure.name == name)
    }

    /// Checks what the declaration requires, and runs the body. It is all or nothing.
    pub fn apply(
        &self,
        recording: &mut Recording,
        request: Request<'_>,
        call: Option<Arc<Call>>,
    ) -> Result<Vec<Dart>, Misfit> {
        request.check_attachment()?;
        request.check_requirements(recording)?;
        let start = recording.past().now();
        let outcome = (self.run)(&mut Context { recording, request, call });
        if let Err(misfit) = &outcome {
            recording.note_misfit(misfit);
            recording.undo_since(start);
        }
        outcome
    }
}

impl Request<'_> {
    /// The first target of each hook.
    pub fn first_darts(&self) -> Vec<Dart> {
        self.hooks.iter().map(|targets| targets[0]).collect()
    }

    /// Which pick has matched a target of the first hook.
    fn pick_of(&self, target: usize) -> usize {
        self.first_picks.get(target).copied().unwrap_or(target)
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

impl Context<'_> {
    /// The declaration must have a parameter of this name and type, here and below.
    fn number(&self, parameter: &str) -> f64 {
        match self.argument(parameter) {
            Some(Value::Number(number)) => number,
            _ => unreachable!("the declaration has a number `{parameter}`"),
        }
    }

    fn vector(&self, parameter: &str) -> DVec3 {
        match self.argument(parameter) {
            Some(Value::Vector(vector)) => vector.into(),
            _ => unreachable!("the declaration has a vector `{parameter}`"),
        }
    }

    fn flag(&self, parameter: &str) -> bool {
        self.argument(parameter) == Some(Value::Boolean(true))
    }

    fn word(&self, parameter: &str) -> Word {
        match self.argument(parameter) {
            Some(Value::Word(word)) => word,
            _ => unreachable!("the declaration has a choice `{parameter}`"),
        }
    }

    fn argument(&self, parameter: &str) -> Option<Value> {
        let Request { operation, arguments, .. } = self.request;
        let place = operation.parameters().iter().position(|it| it.name() == parameter)?;
        Some(arguments.values[place])
    }

    /// Refuses a rewrite that would pass the limit on darts. Call it before anything is allocated.
    fn check_room(&self, created: usize) -> Result<(), Misfit> {
        self.recording.check_room(created)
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
    let mut bodies: Vec<_> = Procedure::all().map(|procedure| procedure.name).collect();
    declared.sort_unstable();
    bodies.sort_unstable();
    assert_eq!(declared, bodies);
}
