//! Scripts arrive inside other people's files, so they get nothing but the map, within limits.
//!
//! The limit on operations is the one that ordinary loops meet, and it is the same on every
//! machine. Those on seconds and memory catch few operations that each do very much.

use std::time::{Duration, Instant};

use rhai::{Dynamic, Engine};

use super::{Answer, with_host};

const MAX_OPERATIONS: u64 = 20_000_000;
const MAX_TIME: Duration = Duration::from_secs(10);
const MAX_MEMORY: usize = 1 << 30;
const STACK: usize = 1 << 28;
const MAX_ITEMS: usize = 200_000;
pub(super) const MAX_CALLS: usize = 100_000;
pub(super) const MAX_NESTING: usize = 8;

/// What one run, with the scripts that it calls, has used.
pub(super) struct Budget {
    operations: u64,
    start: Instant,
    /// When memory was last looked at, and how much was in use the first time.
    memory: (Instant, Option<usize>),
}

impl Budget {
    pub fn new() -> Self {
        let start = Instant::now();
        Self { operations: 0, start, memory: (start, None) }
    }

    /// Counts one operation, and names the limit that is passed, if any.
    fn spend(&mut self) -> Option<String> {
        self.operations += 1;
        if self.operations > MAX_OPERATIONS {
            return Some(format!("{MAX_OPERATIONS} operations"));
        }
        let now =
            Some(()).filter(|()| self.operations.is_multiple_of(16)).map(|()| Instant::now())?;
        if now - self.start > MAX_TIME {
            return Some(format!("{} seconds", MAX_TIME.as_secs()));
        }
        if now - self.memory.0 < Duration::from_millis(10) {
            return None;
        }
        let used = memory_stats::memory_stats()?.physical_mem;
        let at_first = self.memory.1.unwrap_or(used);
        self.memory = (now, Some(at_first));
        (used > at_first + MAX_MEMORY).then(|| "1 GiB of memory".into())
    }
}

pub(super) fn beyond(limit: &str) -> String {
    format!("the script was stopped at its limit of {limit}")
}

pub(super) fn impose(engine: &mut Engine) {
    engine.set_max_array_size(MAX_ITEMS).set_max_map_size(MAX_ITEMS).set_max_string_size(MAX_ITEMS);
    engine.set_max_call_levels(12).set_max_variables(1000).disable_symbol("eval");
    engine.on_print(|_| {}).on_debug(|_, _, _| {});
    engine
        .on_progress(|_| with_host(|host| host.budget.spend()).map(|limit| beyond(&limit).into()));
    let no_sleep = || -> Answer<Dynamic> { Err("scripts cannot sleep".into()) };
    engine
        .register_fn("sleep", move |_: i64| no_sleep())
        .register_fn("sleep", move |_: f64| no_sleep());
}

/// Rhai recurses through nested calls and data, further than an ordinary stack allows.
pub(super) fn on_deep_stack(
    task: impl FnOnce() -> Result<(), String> + Send,
) -> Result<(), String> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, task);
        let thread = thread.map_err(|error| format!("the script cannot be started: {error}"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
