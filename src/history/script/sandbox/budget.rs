//! What the running script has used, with the scripts that it calls.
//!
//! At a limit the script is unwound, as by a panic but in silence. An error would not do: several of
//! Rhai's functions swallow errors and go on. So whoever spends must leave things consistent first.

use std::cell::{Cell, RefCell};

use crate::cancel::Cancel;

/// In operations. Other work counts as the operations that would take about as long.
pub const MAX_WORK: u64 = 50_000_000;
/// In bytes, as `weight` reckons them.
pub const MAX_DATA: usize = 256 << 20;
pub const MAX_ITEMS: usize = 200_000;
pub const MAX_DEPTH: usize = 1000;
pub const MAX_CALLS: usize = 100_000;
pub const MAX_NESTING: usize = 8;

/// The work between two looks at whether the script is still wanted.
const CHECK_EVERY: u64 = 4096;

/// What ends a script even inside `try`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    #[error("the script was stopped at its limit of {0}")]
    Limit(Limit),
    #[error("the script was cancelled")]
    Cancelled,
    #[error("the script uses a variable in a closure while a method of that variable is running")]
    VariableInUse,
    #[error("there is not enough memory to start the script")]
    NoStack,
    #[error("the script engine failed")]
    EngineFailed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("{MAX_WORK} operations")]
    Work,
    #[error("{} MiB of data", MAX_DATA >> 20)]
    Data,
    #[error("{MAX_ITEMS} items: a list, map or text is too large")]
    Items,
    #[error("{MAX_DEPTH} lists, maps or functions within each other")]
    Depth,
    #[error("{MAX_CALLS} calls")]
    Calls,
    #[error("{MAX_NESTING} scripts within each other")]
    Nesting,
}

/// Data is counted by how long it may live. The sum is never less than what the script holds.
#[derive(Clone, Copy)]
pub(super) enum Life {
    /// Until the end of the loop's turn or of the function in which it was made.
    Passing,
    /// Stored in a value that was there before.
    Stored,
    /// In a variable that a closure has captured.
    Captured,
}

struct Budget {
    work: Cell<u64>,
    max_work: Cell<u64>,
    /// The work at which to look at the limit, and at the rest, again.
    next_check: Cell<u64>,
    /// Bytes, by `Life`.
    data: [Cell<usize>; 3],
    /// No text of the script has more bytes.
    longest_text: Cell<usize>,
    halted: Cell<Option<Halt>>,
}

thread_local! {
    static BUDGET: Budget = const {
        Budget {
            work: Cell::new(0),
            max_work: Cell::new(0),
            next_check: Cell::new(0),
            data: [const { Cell::new(0) }; 3],
            longest_text: Cell::new(0),
            halted: Cell::new(None),
        }
    };
    static CANCEL: RefCell<Cancel> = RefCell::default();
}

pub(super) fn open(max_work: u64, cancel: &Cancel) {
    CANCEL.set(cancel.clone());
    BUDGET.with(|budget| {
        budget.work.set(0);
        budget.max_work.set(max_work);
        budget.next_check.set(0);
        budget.data.iter().for_each(|bytes| bytes.set(0));
        budget.longest_text.set(0);
        budget.halted.set(None);
    });
}

/// Counts some operations, and does not return if the script is to stop.
#[inline]
pub fn spend(operations: u64) {
    BUDGET.with(|budget| {
        let work = budget.work.get().saturating_add(operations);
        budget.work.set(work);
        if work >= budget.next_check.get() {
            budget.check();
        }
    });
}

impl Budget {
    #[cold]
    fn check(&self) {
        if let Some(reason) = self.halted.get() {
            halt(reason);
        }
        if CANCEL.with_borrow(Cancel::is_asked) {
            halt(Halt::Cancelled);
        }
        let (work, max_work) = (self.work.get(), self.max_work.get());
        if work > max_work {
            halt(Halt::Limit(Limit::Work));
        }
        self.next_check.set((work + CHECK_EVERY).min(max_work + 1));
    }
}

/// Ends the script. Should the unwinding be caught, it starts again at the next operation.
pub fn halt(reason: Halt) -> ! {
    BUDGET.with(|budget| {
        budget.halted.set(budget.halted.get().or(Some(reason)));
        budget.next_check.set(0);
    });
    std::panic::resume_unwind(Box::new(()))
}

/// Stops the script if a list, map or text of this length is too large.
pub fn check_length(length: usize) {
    if length > MAX_ITEMS {
        halt(Halt::Limit(Limit::Items));
    }
}

pub(super) fn halted() -> Option<Halt> {
    BUDGET.with(|budget| budget.halted.get())
}

pub(super) fn work_done() -> u64 {
    BUDGET.with(|budget| budget.work.get())
}

/// Counts data that the script has made, or is about to.
pub(super) fn hold(life: Life, bytes: usize) {
    set_held(life, held(life).saturating_add(bytes));
    if held_in_all() > MAX_DATA {
        halt(Halt::Limit(Limit::Data));
    }
}

pub(super) fn held(life: Life) -> usize {
    BUDGET.with(|budget| budget.data[life as usize].get())
}

pub(super) fn set_held(life: Life, bytes: usize) {
    BUDGET.with(|budget| budget.data[life as usize].set(bytes));
}

pub(super) fn held_in_all() -> usize {
    BUDGET.with(|Budget { data: [passing, stored, captured], .. }| {
        passing.get().saturating_add(stored.get()).saturating_add(captured.get())
    })
}

pub(super) fn longest_text() -> usize {
    BUDGET.with(|budget| budget.longest_text.get())
}

pub(super) fn note_text(bytes: usize) {
    BUDGET.with(|budget| budget.longest_text.set(budget.longest_text.get().max(bytes)));
}
