//! Rhai within limits. Scripts arrive inside other people's files, so nothing that one does may be
//! free: its work and its data are counted, alike on every machine.
//!
//! Rhai counts operations, but one operation can copy, search or print any amount of data. So
//! `instrument` puts `probes` wherever a script copies or stores a value, and `builtins` lists the
//! functions that it may call, each with its cost. Both charge the `budget`, by `weight`.

pub(super) mod budget;
mod builtins;
mod callbacks;
mod captures;
mod costs;
mod instrument;
mod probes;
mod stack;
mod standard;
#[cfg(test)]
mod tests;
mod weight;

use std::panic::{AssertUnwindSafe, catch_unwind};

use rhai::{Dynamic, Engine, EvalAltResult};

use self::budget::Halt;
pub(super) use self::instrument::instrument;
pub(super) use self::weight::count_as_made;
use crate::cancel::Cancel;

pub(super) type Answer<T> = Result<T, Box<EvalAltResult>>;

const MAX_FUNCTION_DEPTH: usize = 12;
const MAX_VARIABLES: usize = 1000;

/// An engine for instrumented scripts, to be used within [`confine`].
pub(super) fn engine() -> Engine {
    let mut engine = Engine::new_raw();
    // Rhai's own limits on sizes stay off: they measure a whole list each time that it grows.
    engine.set_max_call_levels(MAX_FUNCTION_DEPTH).set_max_variables(MAX_VARIABLES);
    engine.on_progress(|_| {
        budget::spend(1);
        None
    });
    builtins::register(&mut engine);
    probes::register(&mut engine);
    engine
}

/// Why a script gave no result.
pub(super) enum Failure {
    /// What it threw, or its own mistake.
    Error(Box<EvalAltResult>),
    Halted(Halt),
}

/// Runs a script, with all that it calls, on a budget of its own. Also tells the work that it did.
pub(super) fn confine(
    max_work: u64,
    cancel: &Cancel,
    script: impl FnOnce() -> Answer<Dynamic>,
) -> (Result<(), Failure>, u64) {
    budget::open(max_work, cancel);
    let outcome = stack::on_deep_stack(|| {
        let script = || script().map(drop).map_err(|error| without_values(*error));
        let outcome = match (catch_unwind(AssertUnwindSafe(script)), budget::halted()) {
            (_, Some(halt)) => Err(Failure::Halted(halt)),
            (Ok(Ok(())), None) => Ok(()),
            (Ok(Err(error)), None) => Err(Failure::Error(error)),
            (Err(_), None) => Err(Failure::Halted(Halt::EngineFailed)),
        };
        // Only now is nothing else left that holds a closure.
        captures::release_all();
        outcome
    });
    (outcome.unwrap_or(Err(Failure::Halted(Halt::NoStack))), budget::work_done())
}

/// The innermost error. A thrown value becomes text here, as it may be too deep for another stack.
fn without_values(error: EvalAltResult) -> Box<EvalAltResult> {
    match error {
        EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => without_values(*inner),
        EvalAltResult::ErrorRuntime(thrown, _) if weight::has_captures(&thrown) => {
            "the script throws a closure".into()
        }
        EvalAltResult::ErrorRuntime(thrown, position) => {
            EvalAltResult::ErrorRuntime(thrown.to_string().into(), position).into()
        }
        other => other.into(),
    }
}

/// Runs a script within the running one. Of its data, only its result stays.
pub(super) fn nested(script: impl FnOnce() -> Answer<Dynamic>) -> Answer<Dynamic> {
    let call = probes::Call::begin(false);
    let result = script()?;
    call.end(&result);
    Ok(result)
}

/// Charges for an error that the script goes on after.
fn forgive(error: &EvalAltResult) {
    // Rhai waits for a while before it reports a variable that is in use.
    if matches!(error.unwrap_inner(), EvalAltResult::ErrorDataRace(..)) {
        budget::halt(Halt::VariableInUse);
    }
    costs::charge_for_error();
}
