//! A short name that is copied like a number.

use std::fmt;

/// One of the words of a choice, or the key of a point: a letter, and then letters, digits or `_`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
// Aligned like the numbers beside it in a `Value`, which then stays as cheap to copy.
#[repr(align(8))]
pub struct Word([u8; Word::MAX_BYTES]);

impl Word {
    const MAX_BYTES: usize = 24;
    /// What to tell someone whose text is no word.
    pub(crate) const SPELLING: &str = "up to 24 letters, digits and `_`, a letter first";

    /// Nothing, unless the text is spelled as a word and takes at most 24 bytes.
    pub fn new(text: &str) -> Option<Self> {
        let is_word = text.starts_with(char::is_alphabetic)
            && text.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        if !is_word || text.len() > Self::MAX_BYTES {
            return None;
        }
        let mut bytes = [0; Self::MAX_BYTES];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Some(Self(bytes))
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        let padded = str::from_utf8(&self.0).expect("a word is made from text");
        padded.trim_end_matches('\0')
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
