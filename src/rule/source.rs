//! Rule files as text, and the ones that are built into the program.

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
    "carve.rules",
    "move.rules",
    "cut.rules",
    "paint.rules",
    "objects.rules",
    "delete.rules",
    "subdivide.rules",
    "merge.rules",
    "sew.rules",
    "parts.rules",
    "jerboa.rules",
];

/// The text of a rule file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Bundled,
    User,
    /// From a specification. Its operations replace others of their name, so that a file means the
    /// same wherever and whenever it is opened.
    Carried,
}

impl Source {
    /// `name` is what error messages call the file.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), origin: Origin::User }
    }

    /// The files that are built into the program.
    pub fn bundled() -> Vec<Self> {
        let source = |&(name, text)| Self { origin: Origin::Bundled, ..Self::new(name, text) };
        BUNDLED.iter().map(source).collect()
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
