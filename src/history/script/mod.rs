//! Running scripts. A script reads the map through queries and changes it only through `apply`.
//!
//! Rhai's functions must own what they use, so a script runs on a thread of its own, where the
//! recording is lent to a [`Host`] that they all reach.

mod calls;
mod limits;
mod queries;
mod values;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock};

use rhai::{Dynamic, Engine, EvalAltResult, Scope};

use self::limits::Budget;
use super::catalog::Catalog;
use super::recording::Recording;
use crate::gmap::{Dart, Value};
use crate::naming::{Call, Past};
use crate::rule::{Misfit, Operation, fingerprint};

type Answer<T> = Result<T, Box<EvalAltResult>>;

/// What a step asks of its script.
pub(super) struct Invocation<'a> {
    pub operation: &'a Arc<Operation>,
    pub hooks: &'a [Dart],
    pub arguments: &'a [Value],
    /// Whether the step may run its script more than once.
    pub is_one_of_several: bool,
}

/// One call that a script made to a rule or a procedure, and the darts of the hooks.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Called {
    pub call: Arc<Call>,
    pub darts: Vec<Dart>,
    /// Whether it is to a procedure whose darts and links depend on positions or arguments.
    pub is_geometric: bool,
}

struct Host {
    recording: Recording,
    catalog: Arc<Catalog>,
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

/// Runs a script for the step that is being evaluated. If it fails, nothing has changed.
pub(super) fn run_for_step(
    recording: &mut Recording,
    catalog: &Arc<Catalog>,
    invocation: Invocation<'_>,
) -> Result<Vec<Called>, Misfit> {
    let Invocation { operation, hooks, arguments, is_one_of_several } = invocation;
    let start = recording.past().now();
    let run_key = match hooks.first() {
        Some(&dart) if is_one_of_several => Some(key_of(recording.past(), dart)),
        _ => None,
    };
    let mut lent = Some(Host {
        recording: std::mem::take(recording),
        catalog: catalog.clone(),
        frames: Vec::new(),
        start,
        run_key,
        calls: Vec::new(),
        budget: Budget::new(),
    });
    let outcome = limits::on_deep_stack(|| {
        HOST.set(lent.take());
        let outcome =
            catch_unwind(AssertUnwindSafe(|| run(operation, String::new(), hooks, arguments)));
        lent = HOST.take();
        match outcome {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => Err(describe(&error)),
            Err(_) => Err("the script engine failed".to_owned()),
        }
    });
    let host = lent.expect("the host is given back");
    *recording = host.recording;
    if let Err(why) = outcome {
        recording.undo_since(start);
        return Err(Misfit::Script(why));
    }
    Ok(host.calls)
}

/// A dart as a key stands for the marks that created it, which later rewrites leave alone.
fn key_of(past: &Past, dart: Dart) -> String {
    fingerprint(&format!("{:#}", past.lineage(dart)))
}

fn run(
    operation: &Arc<Operation>,
    path: String,
    hooks: &[Dart],
    arguments: &[Value],
) -> Answer<Dynamic> {
    let Some(script) = operation.script() else { return Ok(Dynamic::UNIT) };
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
