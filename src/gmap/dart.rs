//! The element that a generalized map is made of.

use std::fmt;

/// One end of one side of one face of one volume. Its number means nothing after the history is
/// edited: use a persistent name for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dart(u32);

impl Dart {
    /// The dart with this number, which a given map may or may not contain.
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    /// Darts are numbered from 0 in the order of their creation.
    pub const fn number(self) -> u32 {
        self.0
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for Dart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
