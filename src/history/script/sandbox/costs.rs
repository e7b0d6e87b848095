//! What Rhai's functions cost. Whatever could be far more than a call's arguments is charged before
//! the call, so that it never starts.

use rhai::Dynamic;

use super::Answer;
use super::budget::{self, Life, check_length};
use super::weight::{self, ENTRY, SLOT, count_as_made, text_length, weigh, weigh_as_item};

/// The bytes that count as one operation when they are copied or compared.
const COPIED_PER_OPERATION: usize = 128;
/// The same, when a text is written anew from its characters.
const SPELLED_PER_OPERATION: usize = 32;
/// The same, when they are only skipped or moved in bulk.
const SCANNED_PER_OPERATION: usize = 1024;
/// Work on a text of up to this many bytes is part of the operation that does it.
pub(super) const SHORT_TEXT: usize = 64;
/// The entries of a table that count as one operation when they are searched.
pub(super) const SEARCHED_PER_OPERATION: usize = 16;
const OPERATIONS_PER_ERROR: u64 = 32;

/// What a function does to its first argument, the subject.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cost {
    Nothing,
    /// Scans a text. Costs nothing on anything else.
    Count,
    /// Goes through a text. Costs nothing on anything else.
    Access,
    /// Goes through a text, or compares each item of a list with a copy of the second argument.
    Search,
    /// Like `Access`, and stores the other arguments in it.
    Add,
    /// Moves its items along.
    Shift,
    /// Like `Shift`, and stores the other arguments in it.
    Insert,
    /// Goes through all of it.
    Rewrite,
    Sort,
    /// Fills it up to the length in the second argument, with the third.
    Pad,
    /// Makes as many bytes as the subject says.
    Blob,
    /// Puts the third argument wherever the second is.
    Replace,
    /// Writes it out, with all that its closures have captured.
    Json,
}

#[inline]
pub(super) fn charge_for_copying(bytes: usize) {
    budget::spend((bytes / COPIED_PER_OPERATION) as u64);
}

pub(super) fn charge_for_spelling(bytes: usize) {
    budget::spend((bytes / SPELLED_PER_OPERATION) as u64);
}

pub(super) fn charge_for_scanning(bytes: usize) {
    budget::spend((bytes / SCANNED_PER_OPERATION) as u64);
}

/// A call that fails may have copied any of the script's data before a probe could see it.
pub(super) fn charge_for_error() {
    budget::spend(OPERATIONS_PER_ERROR);
    charge_for_copying(budget::held_in_all() / 4);
}

/// Makes a call, and charges for it. Only the subject of a method is lent; all else is a copy.
pub(super) fn charge_for_call(
    cost: Cost,
    is_method: bool,
    arguments: &mut [&mut Dynamic],
    call: impl FnOnce(&mut [&mut Dynamic]) -> Answer<Dynamic>,
) -> Answer<Dynamic> {
    let Some((subject, others)) = arguments.split_first() else { return call(arguments) };
    if !is_method && !subject.is_string() {
        weigh(subject);
    }
    let given: usize = others.iter().map(|other| weigh_as_item(other)).sum();
    let text_before = text_length(subject);
    match cost {
        Cost::Nothing => {}
        Cost::Count => charge_for_scanning(text_before),
        Cost::Access => charge_for_copying(text_before),
        Cost::Search => charge_for_search(subject, others[0]),
        Cost::Add => {
            // `set` on a text spells it anew, whereas `append` copies it.
            match others.len() {
                1 => charge_for_copying(text_before),
                _ => charge_for_spelling(text_before),
            }
            budget::hold(Life::Stored, given + if subject.is_map() { ENTRY } else { 0 });
        }
        Cost::Shift => charge_for_shift(subject),
        Cost::Insert => {
            charge_for_shift(subject);
            budget::hold(Life::Stored, given);
        }
        Cost::Rewrite => _ = weigh(subject),
        Cost::Sort => charge_for_copying(weigh(subject) * length(subject).max(2).ilog2() as usize),
        Cost::Pad if is_empty_text(others[1]) && subject.is_string() => return Ok(Dynamic::UNIT),
        Cost::Pad => charge_for_padding(subject, as_length(others[0]), others[1]),
        Cost::Blob => check_length(as_length(subject)),
        Cost::Replace => charge_for_replacing(subject, others[0], others[1]),
        Cost::Json if weight::through_capture(subject, weight::has_captures) => {
            return Err("a closure that has captured variables cannot be written as JSON".into());
        }
        Cost::Json => _ = weigh(subject),
    }
    let result = call(arguments)?;
    if is_method {
        check_length(length(arguments[0]));
        account_for_changed_text(arguments[0], text_before);
    }
    if text_before > 0 && result.is_array() {
        // Each piece of a text is a text of its own.
        budget::spend(2 * length(&result) as u64);
    }
    count_as_made(&result);
    Ok(result)
}

/// The items of a list or a map, or the bytes of a text or a blob.
fn length(value: &Dynamic) -> usize {
    weight::through_capture(value, |value| {
        if let Ok(list) = value.as_array_ref() {
            list.len()
        } else if let Ok(map) = value.as_map_ref() {
            map.len()
        } else if let Ok(blob) = value.as_blob_ref() {
            blob.len()
        } else {
            text_length(value)
        }
    })
}

fn as_length(number: &Dynamic) -> usize {
    usize::try_from(number.as_int().unwrap_or(0).max(0)).unwrap_or(usize::MAX)
}

fn is_empty_text(value: &Dynamic) -> bool {
    value.is_string() && text_length(value) == 0
}

fn charge_for_search(subject: &Dynamic, wanted: &Dynamic) {
    if subject.is_array() {
        let is_copied_for_each = !wanted.is_fnptr() && !wanted.is_string();
        let bytes = if is_copied_for_each { weigh(wanted) } else { text_length(wanted) / 8 };
        charge_for_copying(length(subject).saturating_mul(bytes));
    } else if !subject.is_map() {
        charge_for_copying(length(subject));
    }
}

fn charge_for_shift(subject: &Dynamic) {
    if subject.is_array() {
        // On average, half of the items move.
        charge_for_scanning(length(subject) * SLOT / 2);
    } else if !subject.is_map() {
        charge_for_copying(length(subject));
    }
}

fn charge_for_padding(subject: &Dynamic, wanted: usize, padding: &Dynamic) {
    check_length(wanted);
    let each = if subject.is_array() { weigh_as_item(padding) } else { 1 };
    let bytes = wanted.saturating_sub(length(subject)).saturating_mul(each);
    budget::hold(Life::Stored, bytes);
    charge_for_copying(bytes + text_length(subject));
}

fn charge_for_replacing(subject: &Dynamic, wanted: &Dynamic, substitute: &Dynamic) {
    let (text, wanted, substitute) =
        (subject.to_string(), wanted.to_string(), substitute.to_string());
    let places = if text.is_empty() { 0 } else { text.matches(&wanted).count() };
    budget::spend(places as u64 / 2);
    charge_for_copying(text.len());
    let kept = text.len() - places * wanted.len();
    check_length(kept.saturating_add(places.saturating_mul(substitute.len())));
}

fn account_for_changed_text(subject: &mut Dynamic, length_before: usize) {
    let Ok(mut text) = subject.as_immutable_string_mut() else { return };
    budget::note_text(text.len());
    budget::hold(Life::Stored, text.len().saturating_sub(length_before));
    // A text that was cut keeps its room, which its weight would not show.
    if text.len() < length_before && length_before > SHORT_TEXT {
        *text = text.as_str().into();
    }
}
