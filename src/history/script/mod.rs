//! Running scripts. A script reads the map through queries and changes it only through `apply`.
//!
//! Rhai's functions must own what they use, so while a script runs, the recording is lent to a
//! [`Host`] that they all reach. The `sandbox` keeps the script within its limits.

mod calls;
mod frames;
mod parameters;
mod queries;
mod sandbox;
mod values;

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use glam::DVec3;
use rhai::{Dynamic, Engine, EvalAltResult, Position, Scope};
use rustc_hash::FxHashMap;

use self::sandbox::budget::{self, MAX_WORK};
use self::sandbox::{Answer, Failure};
use super::catalog::Catalog;
use super::recording::Recording;
use crate::gmap::Dart;
use crate::naming::{Call, Past};
use crate::rule::{Bound, Misfit, Operation, fingerprint};

/// What a script's operation takes of its step's effort.
const VISITS_PER_OPERATION: u64 = 4;
/// What each run adds to its step's effort, so that a step may have any number of targets.
const VISITS_PER_RUN: u64 = 1_000_000;

/// What a step asks of its script.
pub(super) struct Invocation<'a> {
    pub operation: &'a Arc<Operation>,
    pub hooks: &'a [Dart],
    pub arguments: &'a Bound,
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
    /// Tells this run from the step's others, for calls that have no hook to do that.
    run_key: Option<String>,
    calls: Vec<Called>,
    /// When each of the different calls was first made.
    first_calls: FxHashMap<Arc<Call>, usize>,
    /// What calls without a label are known by, for each script and position.
    places: FxHashMap<(*const Operation, Position), String>,
    /// A buffer for the queries.
    walked: Vec<Dart>,
    /// What the script was last told of a solid that is refused, and where the fault lies.
    refusal: Option<(String, DVec3)>,
}

thread_local! {
    static HOST: RefCell<Option<Host>> = const { RefCell::new(None) };
}

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = sandbox::engine();
    values::register(&mut engine);
    queries::register(&mut engine);
    frames::register(&mut engine);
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
    let effort = recording.effort();
    effort.grant(VISITS_PER_RUN);
    let cancel = effort.cancel().clone();
    HOST.set(Some(Host {
        recording: std::mem::take(recording),
        catalog: catalog.clone(),
        frames: Vec::new(),
        run_key,
        calls: Vec::new(),
        first_calls: FxHashMap::default(),
        places: FxHashMap::default(),
        walked: Vec::new(),
        refusal: None,
    }));
    let (outcome, work) =
        sandbox::confine(MAX_WORK, &cancel, || run(operation, String::new(), hooks, arguments));
    let host = HOST.take().expect("the host is given back");
    *recording = host.recording;
    recording.effort().spend(work.saturating_mul(VISITS_PER_OPERATION));
    if let Err(failure) = outcome {
        recording.undo_since(start);
        let why = describe(&failure);
        // The script may have caught that refusal, and failed for another reason.
        return Err(match host.refusal {
            Some((told, place)) if why.contains(&told) => {
                Misfit::Geometry { why, place: Some(place) }
            }
            _ => Misfit::Script(why),
        });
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
    arguments: &Bound,
) -> Answer<Dynamic> {
    let Some(script) = operation.script() else { return Ok(Dynamic::UNIT) };
    let mut scope = Scope::new();
    for (name, &dart) in script.hooks.iter().zip(hooks) {
        scope.push(name, dart);
    }
    parameters::declare(&mut scope, operation, arguments);
    with_host(|host| host.frames.push((operation.clone(), path)));
    budget::spend(scope.len() as u64);
    let runnable = script.runnable(|parsed| sandbox::instrument(parsed, &scope));
    let result = ENGINE.eval_ast_with_scope(&mut scope, runnable);
    with_host(|host| host.frames.pop());
    result
}

/// What a script throws is meant for the user as it is. Its own mistakes get their line.
fn describe(failure: &Failure) -> String {
    let text = match failure {
        Failure::Halted(halt) => halt.to_string(),
        Failure::Error(error) => match &**error {
            EvalAltResult::ErrorRuntime(message, _) => message.to_string(),
            mistake => format!("the script stopped: {mistake}"),
        },
    };
    crate::wording::shortened(&text, 400)
}
