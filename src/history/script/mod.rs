//! Running scripts. A script reads the map through queries and changes it only through `apply`.
//!
//! Rhai's functions must own what they use, so a script runs on a thread of its own, where the
//! evaluation is lent to a [`Host`] that they all reach.

mod calls;
mod limits;
mod queries;
mod values;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock};

use rhai::{Dynamic, Engine, EvalAltResult, Scope};

use self::limits::Budget;
use super::Evaluation;
use super::report::Called;
use crate::gmap::{Dart, Value};
use crate::rule::{Misfit, Operation, fingerprint};

type Answer<T> = Result<T, Box<EvalAltResult>>;

struct Host {
    evaluation: Evaluation,
    /// The running scripts, outermost first, each with the path of the call that started it.
    frames: Vec<(Arc<Operation>, String)>,
    /// When the outermost script began.
    start: usize,
    /// Tells this run from the step's others, for calls that have no hook to do that.
    run_key: Option<String>,
    calls: Vec<Called>,
    budget: Budget,
}

thread_local! {
    static HOST: RefCell<Option<Host>> = const { RefCell::new(None) };
}

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = Engine::new();
    limits::impose(&mut engine);
    values::register(&mut engine);
    queries::register(&mut engine);
    calls::register(&mut engine);
    engine
});

fn with_host<T>(task: impl FnOnce(&mut Host) -> T) -> T {
    HOST.with_borrow_mut(|host| task(host.as_mut().expect("a script is running")))
}

impl Evaluation {
    /// Runs a script for the step that is being evaluated. If it fails, nothing has changed.
    pub(super) fn run_script(
        &mut self,
        operation: &Arc<Operation>,
        hooks: &[Dart],
        arguments: &[Value],
        is_one_of_several: bool,
    ) -> Result<Vec<Called>, Misfit> {
        let run_key = hooks.first().filter(|_| is_one_of_several).map(|&dart| self.key_of(dart));
        let (start, stand_in) = (self.past.now(), self.blank());
        let evaluation = std::mem::replace(self, stand_in);
        let (frames, calls) = Default::default();
        let mut lent =
            Some(Host { evaluation, frames, start, run_key, calls, budget: Budget::new() });
        let outcome = limits::on_deep_stack(|| {
            HOST.set(lent.take());
            let outcome =
                catch_unwind(AssertUnwindSafe(|| run(operation, String::new(), hooks, arguments)));
            lent = HOST.take();
            outcome
                .map_err(|_| "the script engine failed".to_owned())?
                .map(drop)
                .map_err(|error| describe(&error))
        });
        let Host { evaluation, calls, .. } = lent.expect("the host is given back");
        *self = evaluation;
        if outcome.is_err() {
            self.undo_since(start);
        }
        outcome.map(|()| calls).map_err(Misfit::Script)
    }

    /// A dart as a key stands for the marks that created it, which later rewrites leave alone.
    fn key_of(&self, dart: Dart) -> String {
        fingerprint(&format!("{:#}", self.past.lineage(dart)))
    }
}

fn run(
    operation: &Arc<Operation>,
    path: String,
    hooks: &[Dart],
    arguments: &[Value],
) -> Answer<Dynamic> {
    let Some(script) = &operation.script else { return Ok(Dynamic::UNIT) };
    let mut scope = Scope::new();
    for (name, &dart) in script.hooks.iter().zip(hooks) {
        scope.push(name, dart);
    }
    for (parameter, &value) in operation.parameters().iter().zip(arguments) {
        scope.push_dynamic(parameter.name(), values::to_script(value, parameter.is_integer));
    }
    with_host(|host| host.frames.push((operation.clone(), path)));
    let result = ENGINE.eval_ast_with_scope(&mut scope, &script.ast);
    with_host(|host| host.frames.pop());
    result
}

/// What a script throws is meant for the user as it is. Its own mistakes get their line.
fn describe(error: &EvalAltResult) -> String {
    match error.unwrap_inner() {
        EvalAltResult::ErrorRuntime(message, _) | EvalAltResult::ErrorTerminated(message, _) => {
            crate::wording::shortened(&message.to_string(), 400)
        }
        other => format!("the script stopped: {other}"),
    }
}
