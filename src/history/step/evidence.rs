//! What a step rests on.

/// From most to least certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    Attested,
    Inferred,
    Conjectural,
}

impl Certainty {
    pub const ALL: [Self; 3] = [Self::Attested, Self::Inferred, Self::Conjectural];

    pub fn word(self) -> &'static str {
        ["attested", "inferred", "conjectural"][self as usize]
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Evidence {
    pub note: String,
    pub source: String,
    pub certainty: Option<Certainty>,
}
