//! Threads. Nothing here knows what the work is.

mod memo;
mod task;

pub(super) use self::memo::Memo;
pub(crate) use self::task::{Task, Waker};
