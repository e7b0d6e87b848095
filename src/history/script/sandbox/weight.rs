//! How many bytes a value stands for. The sizes are fixed, so that they are alike on any machine.

use rhai::{Dynamic, FnPtr, ImmutableString};

use super::budget::{self, Halt, Life, Limit, MAX_DEPTH, check_length};
use super::costs;

/// A place in a list.
pub(super) const SLOT: usize = 16;
/// A place in a map, without the text of its key.
pub(super) const ENTRY: usize = 64;
/// What a vector, a dart, a list or a function takes outside its place.
const BOX: usize = 48;
/// The first node of a map's tree.
const MAP: usize = 512;

/// Charges for a value that has just been made or copied.
pub fn count_as_made(value: &Dynamic) {
    let bytes = weigh(value);
    if bytes > 0 {
        budget::hold(Life::Passing, bytes);
    }
}

/// The bytes that a copy of a value takes. Charges the work of such a copy, and stops the script if
/// the value is too large or too deep. Numbers, vectors and darts count as nothing on their own.
#[inline]
pub(super) fn weigh(value: &Dynamic) -> usize {
    if !value.is_shared() && (is_number(value) || value.is_variant()) {
        return 0;
    }
    let bytes = through_capture(value, |value| bytes_within(value, 0));
    costs::charge_for_copying(bytes);
    bytes
}

/// Like [`weigh`], for a value that is put into a list or a map.
pub(super) fn weigh_as_item(value: &Dynamic) -> usize {
    SLOT + if !value.is_shared() && value.is_variant() { BOX } else { weigh(value) }
}

/// Reads a value, which may be that of a captured variable.
pub(super) fn through_capture<T>(value: &Dynamic, read: impl FnOnce(&Dynamic) -> T) -> T {
    if !value.is_shared() {
        return read(value);
    }
    match value.read_lock::<Dynamic>() {
        Some(captured) => read(&captured),
        None => budget::halt(Halt::VariableInUse),
    }
}

/// The bytes of a text, and 0 for anything else.
pub(super) fn text_length(value: &Dynamic) -> usize {
    through_capture(value, |value| value.as_immutable_string_ref().map_or(0, |text| text.len()))
}

/// Whether a value is or holds a closure with captured variables, through which it may hold itself.
pub(super) fn has_captures(value: &Dynamic) -> bool {
    if value.is_shared() {
        true
    } else if let Ok(list) = value.as_array_ref() {
        list.iter().any(has_captures)
    } else if let Ok(map) = value.as_map_ref() {
        map.values().any(has_captures)
    } else {
        value.read_lock::<FnPtr>().is_some_and(|function| function.iter_curry().any(has_captures))
    }
}

#[inline]
fn is_number(value: &Dynamic) -> bool {
    value.is_int() || value.is_float()
}

fn bytes_within(value: &Dynamic, depth: usize) -> usize {
    // Copies of a closure share what it has captured, which is counted where it is captured.
    if value.is_shared() || is_number(value) {
        return 0;
    }
    if value.is_variant() {
        return BOX;
    }
    if depth > MAX_DEPTH {
        budget::halt(Halt::Limit(Limit::Depth));
    }
    let inner = |item: &Dynamic| bytes_within(item, depth + 1);
    if let Ok(list) = value.as_array_ref() {
        check_length(list.len());
        BOX + SLOT * list.capacity() + list.iter().map(inner).sum::<usize>()
    } else if let Ok(text) = value.as_immutable_string_ref() {
        bytes_of_text(&text)
    } else if let Ok(map) = value.as_map_ref() {
        check_length(map.len());
        MAP + map.iter().map(|(key, item)| ENTRY + key.len() + inner(item)).sum::<usize>()
    } else if let Some(function) = value.read_lock::<FnPtr>() {
        let curried = function.iter_curry().map(|item| SLOT + inner(item));
        BOX + function.fn_name().len() + curried.sum::<usize>()
    } else if let Ok(blob) = value.as_blob_ref() {
        check_length(blob.len());
        BOX + blob.capacity()
    } else {
        0
    }
}

/// Copies of a text share it until one is changed. Counting each in full pays for that, and for
/// comparing and joining them.
fn bytes_of_text(text: &ImmutableString) -> usize {
    check_length(text.len());
    budget::note_text(text.len());
    SLOT + text.len()
}
