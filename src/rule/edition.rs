//! Editions of the bundled library. Saved names hold the inner labels of operations, so an
//! operation is never changed: a later edition replaces it, and its old text is kept.

use std::fmt;

/// One state of the bundled operations. A step is evaluated in the edition that it was made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edition(u8);

impl Edition {
    /// That of the first release.
    pub const FIRST: Self = Self(1);
    /// A program that names this one, and not [`Self::CURRENT`], makes the same darts in later releases.
    pub const SECOND: Self = Self(2);
    /// The newest that this program has.
    pub const CURRENT: Self = Self::SECOND;

    /// The edition with this number, if this program has it.
    pub fn new(number: u32) -> Option<Self> {
        Self::all().find(|edition| edition.number() == number)
    }

    /// Counted from 1.
    pub fn number(self) -> u32 {
        self.0.into()
    }

    /// The oldest first.
    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Self> {
        (Self::FIRST.0..=Self::CURRENT.0).map(Self)
    }

    /// Its place among [`Self::all`].
    pub(crate) fn index(self) -> usize {
        usize::from(self.0 - Self::FIRST.0)
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
