//! Entering and leaving the display modes, some of which the document holds.

use super::modes::{DisplayMode, ModeStack};
use super::options::Options;
use crate::document::{Document, Mode};
use crate::scene::Look;

#[derive(Default)]
pub(in crate::gui) struct Display {
    pub(super) options: Options,
    /// The hypothesis, or the common history, that is shown beside the current one.
    pub compared: Option<Option<usize>>,
    stack: ModeStack,
    /// What to go back to, if darts are shown only because they are being selected.
    before_darts: Option<(Mode, Look)>,
}

impl Display {
    /// The display for another document.
    pub(super) fn with_preferences_only(&self) -> Self {
        let Options { hides_grid, is_orthographic, hides_shadows, sun, shows_facets, .. } =
            self.options;
        let options = Options {
            hides_grid,
            is_orthographic,
            hides_shadows,
            sun,
            shows_facets,
            ..Options::default()
        };
        Self { options, ..Self::default() }
    }

    /// Tells the document of the switches that bear on its scene.
    pub(super) fn pass_on(&self, document: &mut Document) {
        let Options { shows_facets, is_cut, ref plane, .. } = self.options;
        document.change_appearance(|appearance| {
            appearance.shows_facets = shows_facets;
            appearance.has_caps = is_cut && !plane.is_open;
        });
    }

    pub fn is_on(&self, mode: DisplayMode, document: &Document) -> bool {
        let look = document.look();
        match mode {
            DisplayMode::Darts => look.shows_darts,
            DisplayMode::Exploded => !look.shows_darts && look != Look::default(),
            DisplayMode::DartNumbers => self.options.shows_labels,
            DisplayMode::Section => self.options.is_cut,
            DisplayMode::Certainty => document.shows_certainty(),
            DisplayMode::Comparison => self.compared.is_some(),
            DisplayMode::Orthographic => self.options.is_orthographic,
            DisplayMode::NoGrid => self.options.hides_grid,
            DisplayMode::NoShadows => self.options.hides_shadows,
            DisplayMode::Facets => self.options.shows_facets,
            DisplayMode::Ghosts => document.appearance().ghosts_conjecture,
            DisplayMode::Hiding => !document.appearance().hidden.is_empty(),
        }
    }

    /// Exploding, hiding and comparing are entered through controls of their own, and only left here.
    pub fn set(&mut self, mode: DisplayMode, is_on: bool, document: &mut Document) {
        match mode {
            DisplayMode::Darts if is_on => document.set_look(Look::DARTS),
            DisplayMode::Darts => self.leave_darts(document),
            DisplayMode::Exploded | DisplayMode::Hiding | DisplayMode::Comparison if is_on => {}
            DisplayMode::Exploded => document.set_look(Look::default()),
            DisplayMode::Comparison => self.compared = None,
            DisplayMode::DartNumbers => self.options.shows_labels = is_on,
            DisplayMode::Section => self.options.is_cut = is_on,
            DisplayMode::Certainty => document.show_certainty(is_on),
            DisplayMode::Orthographic => self.options.is_orthographic = is_on,
            DisplayMode::NoGrid => self.options.hides_grid = is_on,
            DisplayMode::NoShadows => self.options.hides_shadows = is_on,
            DisplayMode::Facets => self.options.shows_facets = is_on,
            DisplayMode::Ghosts => document.change_appearance(|it| it.ghosts_conjecture = is_on),
            DisplayMode::Hiding => document.change_appearance(|it| it.hidden.clear()),
        }
        self.pass_on(document);
    }

    pub fn toggle(&mut self, mode: DisplayMode, document: &mut Document) {
        self.set(mode, !self.is_on(mode, document), document);
    }

    /// Selecting darts shows them, until something else is selected.
    pub fn select_by(&mut self, mode: Mode, document: &mut Document) {
        if mode != Mode::Dart {
            if let Some((_, look)) = self.before_darts.take() {
                document.set_look(look);
            }
        } else if !document.look().shows_darts {
            self.before_darts = Some((document.mode(), document.look()));
            document.set_look(Look::DARTS);
        }
        document.set_mode(mode);
    }

    /// Darts that are not shown cannot be selected.
    fn leave_darts(&mut self, document: &mut Document) {
        let (mode, look) = self.before_darts.take().unwrap_or((Mode::Face, Look::default()));
        document.set_look(look);
        if document.mode() == Mode::Dart {
            document.set_mode(mode);
        }
    }

    /// Leaves the newest mode, unless the selection is newer. Tells whether it has.
    pub fn escape(&mut self, document: &mut Document) -> bool {
        let Some(mode) = self.stack(document).left_by_escape() else { return false };
        self.set(mode, false, document);
        true
    }

    pub(super) fn stack(&mut self, document: &Document) -> &ModeStack {
        let mut modes = DisplayMode::ALL.to_vec();
        modes.retain(|&mode| self.is_on(mode, document));
        self.stack.follow(&modes, document);
        &self.stack
    }
}
