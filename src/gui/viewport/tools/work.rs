//! What every tool has to work with, and what it must be able to do.

use egui::Ui;
use glam::DVec3;

use super::entry::Entry;
use super::input::Appetite;
use crate::document::{Amount, Document, Field};
use crate::gui::requests::Requests;
use crate::gui::viewport::projection::Projection;
use crate::scene::Probe;

/// Where the pointer is, and what has been typed.
pub(super) struct Aim {
    pub probe: Option<Probe>,
    /// The spacing of the grid, if that is shown.
    pub grid: Option<f64>,
    pub typed: [Option<Amount>; 2],
}

/// What a tool paints with.
pub(super) struct Easel<'a> {
    pub ui: &'a Ui,
    pub projection: &'a Projection<'a>,
    pub entry: &'a Entry,
    pub document: &'a Document,
    pub requests: &'a mut Requests,
}

/// A tool in hand. An error says why a click or an entry is refused, and leaves the tool as it was.
pub(super) trait Work {
    /// For the status line.
    fn hint(&self) -> String;

    fn click(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String>;

    /// Enter, with or without something typed.
    fn enter(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String>;

    fn show(&mut self, aim: &Aim, easel: Easel<'_>);

    /// Whether something has been begun and not finished.
    fn is_under_way(&self) -> bool {
        false
    }

    /// Whether the tool is to be put down.
    fn is_done(&self) -> bool {
        false
    }

    fn fields(&self) -> &'static [Field] {
        &[]
    }

    fn appetite(&self) -> Appetite {
        if self.is_under_way() { Appetite::Everything } else { Appetite::Little }
    }

    /// What has just been drawn by typing, once.
    fn take_typed_points(&mut self) -> Vec<DVec3> {
        Vec::new()
    }

    /// Drops what is unfinished.
    fn stop(&mut self) {}

    /// Takes back the last click.
    fn take_back(&mut self, _: &mut Document) {
        self.stop();
    }

    /// Takes hold of what is under the pointer as a drag begins, and tells whether it has. Letting
    /// go is then a click.
    fn grab(&mut self, _: &Probe, _: &mut Document) -> bool {
        false
    }
}
