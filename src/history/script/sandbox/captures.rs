//! The variables that closures have captured. Closures can hold each other in chains too long to
//! drop by recursion, and in rings that would never be dropped. So every captured variable is also
//! held here, and emptied when the script ends.

use std::cell::RefCell;
use std::sync::{Arc, PoisonError, RwLock};

use rhai::Dynamic;

use super::budget::{self, Life};
use super::weight::weigh;

/// The bytes of a captured variable, without its value.
const CELL: usize = 128;

enum Cell {
    Variable(Arc<RwLock<Dynamic>>),
    /// Only Rhai can capture a constant. It holds nothing newer than itself, except in variables.
    Constant(#[expect(dead_code, reason = "held only to be dropped in order")] Dynamic),
}

struct Capture {
    cell: Cell,
    bytes: usize,
}

thread_local! {
    /// Oldest first.
    static CAPTURES: RefCell<Vec<Capture>> = const { RefCell::new(Vec::new()) };
}

/// Moves a variable's value into a cell that closures can share.
pub(super) fn capture_variable(variable: &mut Dynamic) {
    let bytes = CELL + weigh(variable);
    let cell = Arc::new(RwLock::new(variable.take()));
    *variable = cell.clone().into();
    add(Capture { cell: Cell::Variable(cell), bytes });
}

/// Takes note of a constant that Rhai has just captured.
pub(super) fn capture_constant(constant: &Dynamic) {
    add(Capture { cell: Cell::Constant(constant.clone()), bytes: CELL + weigh(constant) });
}

fn add(capture: Capture) {
    let bytes = capture.bytes;
    count_in_use();
    CAPTURES.with_borrow_mut(|captures| captures.push(capture));
    budget::hold(Life::Captured, bytes);
}

/// Lets go of the newest variables as far as nothing else holds them, and counts the rest.
pub(super) fn count_in_use() -> usize {
    let is_unused = |capture: &mut Capture| match &capture.cell {
        Cell::Variable(cell) => Arc::strong_count(cell) == 1,
        Cell::Constant(_) => false,
    };
    CAPTURES.with_borrow_mut(|captures| {
        while let Some(unused) = captures.pop_if(is_unused) {
            budget::set_held(Life::Captured, budget::held(Life::Captured) - unused.bytes);
        }
        captures.len()
    })
}

pub(super) fn release_all() {
    let mut captures = CAPTURES.take();
    for capture in &captures {
        if let Cell::Variable(cell) = &capture.cell {
            *cell.write().unwrap_or_else(PoisonError::into_inner) = Dynamic::UNIT;
        }
    }
    // Newest first, so that no constant takes a chain of older ones with it.
    while captures.pop().is_some() {}
}
