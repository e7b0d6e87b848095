//! Rule files as text, and the ones that are built into the program.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Edition;

macro_rules! bundle {
    ($($file:literal),* $(,)?) => {
        &[$(($file, include_str!(concat!("../../rules/", $file)))),*]
    };
}

/// In the order in which the palette lists their rules.
const BUNDLED: &[(&str, &str)] = bundle![
    "embeddings.rules",
    "shapes.rules",
    "create.rules",
    "extrude.rules",
    "building.rules",
    "sketches.rules",
    "carve.rules",
    "colonnades.rules",
    "roofs.rules",
    "vaults.rules",
    "solids.rules",
    "move.rules",
    "cut.rules",
    "paint.rules",
    "objects.rules",
    "dimensions.rules",
    "delete.rules",
    "subdivide.rules",
    "merge.rules",
    "sew.rules",
    "parts.rules",
    "jerboa.rules",
];

/// The files in `rules/edition-1/`: the definitions of that edition which the next has replaced or
/// retired.
const FROZEN_IN_FIRST: &[(&str, &str)] = bundle!["edition-1/carve.rules", "edition-1/shapes.rules"];

const NAMES_IN_FIRST: &str = include_str!("../../rules/edition-1/names.txt");

/// The place of an operation among those of the first edition, by its name or an alias.
pub(super) fn rank_in_first_edition(name: &str) -> Option<usize> {
    static RANKS: LazyLock<FxHashMap<&str, usize>> = LazyLock::new(|| {
        let mut ranks = FxHashMap::default();
        for (rank, line) in NAMES_IN_FIRST.lines().filter(|it| !it.starts_with("//")).enumerate() {
            ranks.extend(line.split_whitespace().map(|name| (name, rank)));
        }
        ranks
    });
    RANKS.get(name).copied()
}

/// The edition that brought in a bundled name.
pub(super) fn first_edition_of(name: &str) -> Edition {
    if rank_in_first_edition(name).is_some() { Edition::FIRST } else { Edition::SECOND }
}

/// The text of a rule file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// Of the current edition.
    Bundled,
    /// Bundled too, and kept for the steps of this edition and of earlier ones.
    Frozen(Edition),
    User,
    /// From a specification. Its operations replace others of their name, so that a file means the
    /// same wherever and whenever it is opened.
    Carried,
}

impl Origin {
    pub fn is_bundled(self) -> bool {
        matches!(self, Self::Bundled | Self::Frozen(_))
    }
}

impl Source {
    /// `name` is what error messages call the file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), origin: Origin::User }
    }

    /// The files that are built into the program.
    pub fn bundled() -> Vec<Self> {
        let current = BUNDLED.iter().map(|(name, text)| Self::built_in(name, text));
        let frozen = FROZEN_IN_FIRST.iter().map(|(name, text)| Self::frozen(name, text));
        current.chain(frozen).collect()
    }

    /// The file that every library has.
    pub(super) fn essential() -> Self {
        Self::built_in("import.rules", include_str!("../../rules/import.rules"))
    }

    /// A file of the current edition.
    pub(crate) fn built_in(name: &str, text: &str) -> Self {
        Self { origin: Origin::Bundled, ..Self::new(name, text) }
    }

    /// A file that is kept for the first edition.
    pub(crate) fn frozen(name: &str, text: &str) -> Self {
        Self { origin: Origin::Frozen(Edition::FIRST), ..Self::new(name, text) }
    }

    pub(crate) fn is_carried(&self) -> bool {
        self.origin == Origin::Carried
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }
}
