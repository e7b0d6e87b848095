//! The tools for study, which commands and the status bar name without knowing the dock.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DockTab {
    Matching,
    Events,
    Dependencies,
    Rule,
    Charts,
    Drawings,
}

impl DockTab {
    pub const ALL: [Self; 6] = [
        Self::Matching,
        Self::Events,
        Self::Dependencies,
        Self::Rule,
        Self::Charts,
        Self::Drawings,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Matching => "Matching trees",
            Self::Events => "Event log",
            Self::Dependencies => "Dependencies",
            Self::Rule => "Rule graphs",
            Self::Charts => "Charts",
            Self::Drawings => "Drawings",
        }
    }
}
