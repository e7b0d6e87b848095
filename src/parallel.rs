//! Loops over tables that use all cores once a table is large. Their results never depend on the
//! number of threads: the work is cut into the same batches in any case.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::slice;

use rayon::prelude::*;

/// Rows in one batch. A smaller table is not worth waking another thread for.
const BATCH: usize = 8192;
/// Rows in one run of a batch.
const RUN: usize = 256;
/// In bytes.
const MAX_AHEAD: usize = 64 << 20;
/// In bytes. So much new memory is worth touching on all cores.
const LARGE: usize = 512 << 10;

/// Calls `fill` on each batch of a table's rows, with the number of its first row.
pub(crate) fn fill_rows<T: Send>(
    table: &mut [T],
    width: usize,
    fill: impl Fn(usize, &mut [T]) + Sync,
) {
    if table.len() > BATCH * width {
        table
            .par_chunks_mut(BATCH * width)
            .enumerate()
            .for_each(|(at, batch)| fill(at * BATCH, batch));
    } else if !table.is_empty() {
        fill(0, table);
    }
}

/// Appends rows to a table. `fill` is given the table as it was, and each run of `blank` rows with
/// the number of its first. A run stays in the fastest cache, so `fill` may go column by column.
pub(crate) fn append_rows<T: Copy + Send + Sync>(
    table: &mut Vec<T>,
    rows: usize,
    width: usize,
    blank: T,
    fill: impl Fn(&[T], usize, &mut [T]) + Sync,
) {
    let (length, more) = (table.len(), rows * width);
    reserve_ahead(table, more);
    table.reserve(more);
    let start = table.as_mut_ptr();
    // SAFETY: the two parts lie side by side within the capacity, and the first is initialized.
    let (old, new) = unsafe {
        let behind = start.add(length).cast::<MaybeUninit<T>>();
        (slice::from_raw_parts(start, length), slice::from_raw_parts_mut(behind, more))
    };
    fill_rows(new, width, |first, batch| {
        for (at, run) in batch.chunks_mut(RUN * width).enumerate() {
            run.fill(MaybeUninit::new(blank));
            // SAFETY: the run has just been written.
            fill(old, first + at * RUN, unsafe { run.assume_init_mut() });
        }
    });
    // SAFETY: so have all the runs.
    unsafe { table.set_len(length + more) }
}

/// Calls `work` on each batch of some rows.
pub(crate) fn for_rows(rows: usize, work: impl Fn(Range<usize>) + Sync) {
    all_rows(rows, |batch| {
        work(batch);
        true
    });
}

/// Whether a test holds for each batch of some rows.
pub(crate) fn all_rows(rows: usize, test: impl Fn(Range<usize>) -> bool + Sync) -> bool {
    match rows.div_ceil(BATCH) {
        0 | 1 => test(0..rows),
        batches => {
            (0..batches).into_par_iter().all(|at| test(at * BATCH..rows.min((at + 1) * BATCH)))
        }
    }
}

/// Like `vec![value; length]`.
pub(crate) fn filled<T: Copy + Send + Sync>(length: usize, value: T) -> Vec<T> {
    let mut table = Vec::with_capacity(length);
    resize(&mut table, length, value);
    table
}

/// Like `Vec::resize`.
pub(crate) fn resize<T: Copy + Send + Sync>(table: &mut Vec<T>, length: usize, value: T) {
    let more = length.saturating_sub(table.len());
    reserve_ahead(table, more);
    if !is_large::<T>(more) {
        return table.resize(length, value);
    }
    // `par_extend` writes item by item, which takes several times as long.
    let new = &mut table.spare_capacity_mut()[..more];
    new.par_chunks_mut(BATCH).for_each(|batch| batch.fill(MaybeUninit::new(value)));
    // SAFETY: the `more` items behind the old length have just been written.
    unsafe { table.set_len(length) }
}

/// Like `Vec::extend_from_slice`.
pub(crate) fn extend<T: Copy + Send + Sync>(table: &mut Vec<T>, more: &[T]) {
    reserve_ahead(table, more.len());
    if is_large::<T>(more.len()) { table.par_extend(more) } else { table.extend_from_slice(more) }
}

/// A large table reserves well ahead: memory costs nothing until it is touched, whereas moving a
/// table breaks up its pages.
fn reserve_ahead<T>(table: &mut Vec<T>, more: usize) {
    let length = table.len() + more;
    if length > table.capacity() && is_large::<T>(length) {
        table.reserve(more + (31 * length).min(MAX_AHEAD / size_of::<T>()));
    }
}

fn is_large<T>(length: usize) -> bool {
    length * size_of::<T>() > LARGE
}

/// Runs two tasks, side by side if they work on enough rows.
pub(crate) fn join<A: Send, B: Send>(
    rows: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if rows > BATCH { rayon::join(a, b) } else { (a(), b()) }
}

/// Maps a few items that each work on `rows` rows.
pub(crate) fn map<T: Sync, R: Send>(
    rows: usize,
    items: &[T],
    work: impl Fn(&T) -> R + Sync + Send,
) -> Vec<R> {
    if rows > BATCH {
        items.par_iter().map(work).collect()
    } else {
        items.iter().map(work).collect()
    }
}
