//! STL, in text and binary. Each triangle has vertices of its own, until they are welded.

mod binary;
mod text;

pub(super) use self::binary::{has_binary_length, write};
use super::error::Read;
use super::lines::lines;
use super::raw_mesh::RawMesh;

pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Read<RawMesh> {
    // A binary header may begin with `solid` too, so the length decides first.
    let mut own_warnings = Vec::new();
    if !has_binary_length(bytes)
        && let Ok(text) = super::text::decode(bytes, &mut own_warnings)
        && lines(&text).next().is_some_and(|line| begins_text(&line.statement().0))
    {
        warnings.extend(own_warnings);
        return text::read(&text);
    }
    binary::read(bytes)
}

/// Whether a word in lower case may be the first of a text file.
pub(super) fn begins_text(word: &str) -> bool {
    word.starts_with("solid") || word == "facet"
}
