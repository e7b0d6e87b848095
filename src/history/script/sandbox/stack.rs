//! Rhai recurses through nested calls and data, further than an ordinary stack allows. So scripts
//! run on a stack of their own, which each thread maps once and then keeps.

use std::cell::Cell;
use std::io;

use corosensei::stack::DefaultStack;

/// In bytes of address space. Only the part that is used takes memory.
const SIZE: usize = 256 << 20;

thread_local! {
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

pub(super) fn on_deep_stack<T>(task: impl FnOnce() -> T) -> io::Result<T> {
    let mut stack = match SPARE.take() {
        Some(stack) => stack,
        None => DefaultStack::new(SIZE)?,
    };
    let result = corosensei::on_stack(&mut stack, task);
    SPARE.set(Some(stack));
    Ok(result)
}
