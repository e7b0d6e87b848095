//! The ways in which the view can differ from the plain one, and which of them Escape leaves.

use crate::document::{Document, Pick};
use crate::gui::command::Command;
use crate::naming::StepId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::gui) enum DisplayMode {
    Darts,
    /// Pulled apart, without darts.
    Exploded,
    DartNumbers,
    Section,
    Certainty,
    Ghosts,
    /// Some objects are hidden.
    Hiding,
    Comparison,
    Orthographic,
    NoGrid,
    NoShadows,
    Facets,
}

impl DisplayMode {
    pub const ALL: [Self; 12] = [
        Self::Darts,
        Self::Exploded,
        Self::DartNumbers,
        Self::Section,
        Self::Certainty,
        Self::Ghosts,
        Self::Hiding,
        Self::Comparison,
        Self::Orthographic,
        Self::NoGrid,
        Self::NoShadows,
        Self::Facets,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Darts => "Darts",
            Self::Exploded => "Exploded",
            Self::DartNumbers => "Dart numbers",
            Self::Section => "Section",
            Self::Certainty => "Certainty",
            Self::Ghosts => "Conjecture ghosted",
            Self::Hiding => "Objects hidden",
            Self::Comparison => "Comparison",
            Self::Orthographic => "Orthographic",
            Self::NoGrid => "No grid",
            Self::NoShadows => "No shadows",
            Self::Facets => "Facets",
        }
    }

    /// The command that turns it on and off.
    pub fn switch(self) -> Option<Command> {
        match self {
            Self::Darts => Some(Command::ToggleDarts),
            Self::DartNumbers => Some(Command::ToggleLabels),
            Self::Section => Some(Command::ToggleSection),
            Self::Certainty => Some(Command::ToggleCertainty),
            Self::Orthographic => Some(Command::ToggleOrthographic),
            Self::NoGrid => Some(Command::ToggleGrid),
            Self::Ghosts => Some(Command::ToggleGhosts),
            Self::NoShadows => Some(Command::ToggleShadows),
            Self::Facets => Some(Command::ToggleSmoothing),
            Self::Exploded | Self::Hiding | Self::Comparison => None,
        }
    }

    /// The command that turns it off.
    pub fn exit(self) -> Option<Command> {
        if self == Self::Hiding { Some(Command::ShowAll) } else { self.switch() }
    }

    /// Whether its switch has a tick. That of the grid says that the grid is shown.
    pub fn ticks_switch(self, is_on: bool) -> bool {
        if matches!(self, Self::NoGrid | Self::NoShadows | Self::Facets) { !is_on } else { is_on }
    }

    pub fn switched_by(command: Command) -> Option<Self> {
        Self::ALL.into_iter().find(|mode| mode.switch() == Some(command))
    }

    /// A preference shows the model as it is, and hidden objects were chosen one by one.
    fn outlasts_escape(self) -> bool {
        matches!(
            self,
            Self::Orthographic | Self::NoGrid | Self::NoShadows | Self::Facets | Self::Hiding
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Entered {
    Mode(DisplayMode),
    Selection,
}

#[derive(Default, PartialEq)]
struct Selection {
    picks: Vec<Pick>,
    steps: Vec<StepId>,
    is_asked_for: bool,
}

/// The modes that are on and the selection, in the order in which they came.
#[derive(Default)]
pub(super) struct ModeStack {
    entered: Vec<Entered>,
    selection: Selection,
}

impl ModeStack {
    /// Takes note of what has changed, by whatever means.
    pub fn follow(&mut self, modes: &[DisplayMode], document: &Document) {
        let selection = Selection {
            picks: document.picks().to_vec(),
            steps: document.chosen_steps.clone(),
            is_asked_for: document.prompt().is_some(),
        };
        if selection != self.selection {
            self.entered.retain(|&entered| entered != Entered::Selection);
            if selection != Selection::default() {
                self.entered.push(Entered::Selection);
            }
            self.selection = selection;
        }
        self.entered.retain(|entered| match entered {
            Entered::Mode(mode) => modes.contains(mode),
            Entered::Selection => true,
        });
        for &mode in modes {
            if !self.entered.contains(&Entered::Mode(mode)) {
                self.entered.push(Entered::Mode(mode));
            }
        }
    }

    pub fn modes(&self) -> impl Iterator<Item = DisplayMode> {
        self.entered.iter().filter_map(|&entered| match entered {
            Entered::Mode(mode) => Some(mode),
            Entered::Selection => None,
        })
    }

    /// The newest mode, unless the selection is newer still.
    pub fn left_by_escape(&self) -> Option<DisplayMode> {
        for &entered in self.entered.iter().rev() {
            match entered {
                Entered::Mode(mode) if mode.outlasts_escape() => {}
                Entered::Mode(mode) => return Some(mode),
                Entered::Selection => return None,
            }
        }
        None
    }
}
