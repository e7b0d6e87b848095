//! Sets of link labels.

use std::fmt;

/// The labels of the links that an orbit follows, such as `<0,1>` for one side of a face.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OrbitType(u32);

impl OrbitType {
    /// The highest label, and so the highest dimension of a map.
    pub const MAX_LABEL: u8 = 30;

    /// No link at all: each dart is its own orbit.
    pub const DART: Self = Self(0);

    // The cells of a 3-dimensional map, and one side of a face.
    pub(crate) const VERTEX: Self = Self::cell(0, 3);
    pub(crate) const EDGE: Self = Self::cell(1, 3);
    pub(crate) const FACE: Self = Self::cell(2, 3);
    pub(crate) const VOLUME: Self = Self::cell(3, 3);
    pub(crate) const OBJECT: Self = Self::component(3);
    pub(crate) const SIDE: Self = Self::of(&[0, 1]);

    /// The type with these labels.
    ///
    /// # Panics
    /// If a label is above [`Self::MAX_LABEL`].
    pub const fn of(labels: &[u8]) -> Self {
        let (mut bits, mut at) = (0, 0);
        while at < labels.len() {
            assert!(labels[at] <= Self::MAX_LABEL, "link label out of range");
            bits |= 1 << labels[at];
            at += 1;
        }
        Self(bits)
    }

    /// Every label of a map of this dimension: its orbits are the connected components.
    pub const fn component(dimension: u8) -> Self {
        Self((Self::of(&[dimension]).0 << 1) - 1)
    }

    /// The type of the `cell`-dimensional cells: 0 for vertices, 1 for edges, and so on.
    pub const fn cell(cell: u8, dimension: u8) -> Self {
        Self::component(dimension).without(Self::of(&[cell]))
    }

    /// Every type of a map of this dimension.
    pub fn all(dimension: u8) -> impl Iterator<Item = Self> {
        (0..=Self::component(dimension).0).map(Self)
    }

    /// Whether orbits of this type follow `label`.
    pub const fn contains(self, label: u8) -> bool {
        label <= Self::MAX_LABEL && self.0 >> label & 1 == 1
    }

    /// The labels, lowest first.
    pub fn labels(self) -> impl Iterator<Item = u8> + Clone {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let label = (bits != 0).then(|| bits.trailing_zeros() as u8)?;
            bits &= bits - 1;
            Some(label)
        })
    }

    /// Its place in [`Self::all`].
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether all labels commute, so that orbits have a fixed shape: a corner or an edge, but
    /// not a face.
    pub(crate) const fn is_rigid(self) -> bool {
        self.0 & self.0 >> 1 == 0
    }

    /// Reads labels in any brackets or none.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let labels = text.split(|c: char| c.is_whitespace() || "()<>⟨⟩[],".contains(c));
        let label = |text: &str| text.parse().ok().filter(|&label| label <= Self::MAX_LABEL);
        labels.filter(|text| !text.is_empty()).map(label).collect()
    }

    /// With the angle brackets of the papers.
    pub(crate) fn typeset(self) -> String {
        self.to_string().replace('<', "⟨").replace('>', "⟩")
    }

    /// What a user calls an orbit of this type in a 3-dimensional map.
    pub(crate) fn noun(self) -> &'static str {
        match self.labels().collect::<Vec<_>>()[..] {
            [] => "dart",
            [0] | [0, 2] | [0, 3] | [0, 2, 3] => "edge",
            [1] | [1, 3] => "corner",
            [2] | [3] | [2, 3] => "edge end",
            [1, 2] | [1, 2, 3] => "vertex",
            [0, 1] | [0, 1, 3] => "face",
            [0, 1, 2] => "volume",
            [0, 1, 2, 3] => "object",
            _ => "orbit",
        }
    }
}

impl FromIterator<u8> for OrbitType {
    fn from_iter<I: IntoIterator<Item = u8>>(labels: I) -> Self {
        labels.into_iter().fold(Self::DART, |all, label| all.union(Self::of(&[label])))
    }
}

impl fmt::Display for OrbitType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels: Vec<_> = self.labels().map(|label| label.to_string()).collect();
        f.pad(&format!("<{}>", labels.join(",")))
    }
}

impl fmt::Debug for OrbitType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
