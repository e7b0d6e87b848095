//! The list of the views, the settings of the chosen one, and its sheet, side by side.

use std::sync::Arc;

use egui::{Button, Rect, ScrollArea, Ui, UiBuilder};

use super::preview::Preview;
use super::settings;
use crate::document::{Document, Publication, SheetPreview};
use crate::format::SheetFormat;
use crate::gui::bidi::in_visual_order;
use crate::gui::fields::sentence;
use crate::gui::requests::Requests;
use crate::gui::theme::Colors;
use crate::sheet::SheetError;
use crate::wording::capitalized;

const LIST_WIDTH: f32 = 130.0;
const SETTINGS_WIDTH: f32 = 240.0;
const GAP: f32 = 10.0;

#[derive(Default)]
pub(in crate::gui) struct Drawings {
    chosen: usize,
    /// It stays until the next one is ready, so that nothing flickers during a drag.
    shown: Option<Arc<Result<SheetPreview, SheetError>>>,
    preview: Preview,
}

impl Drawings {
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        let room = ui.available_rect_before_wrap();
        let (list, rest) = room.split_left_right_at_x(room.left() + LIST_WIDTH);
        let (fields, sheet) = rest.split_left_right_at_x(rest.left() + SETTINGS_WIDTH + 2.0 * GAP);
        let fields = fields.shrink2(egui::vec2(GAP, 0.0));
        let before = self.chosen;
        // The settings come first: what is being typed must count before another view is chosen.
        if before < document.views().len() {
            column(ui, ("settings", before), fields, |ui| {
                settings::show(ui, before, document);
                exports(ui, before, document, requests);
            });
        }
        column(ui, ("list", 0), list, |ui| self.list(ui, document));
        self.chosen = self.chosen.min(document.views().len().saturating_sub(1));
        if self.chosen != before {
            (self.shown, self.preview) = (None, Preview::default());
            ui.ctx().request_repaint();
        }
        let Some(view) = document.views().get(self.chosen).cloned() else {
            self.shown = None;
            let hint = "Add a plan, a section, an elevation or an axonometric view. It is saved with \
                        the document, follows every edit, and exports as SVG, PDF or DXF.";
            return column(ui, ("hint", 0), fields.union(sheet), |ui| _ = ui.weak(hint));
        };
        self.shown = document.sheet(&view).or(self.shown.take());
        let mut ui = ui.new_child(UiBuilder::new().id_salt("sheet").max_rect(sheet));
        match self.shown.as_deref() {
            None => _ = ui.weak("Drawing…"),
            Some(Err(error)) => {
                _ = ui.colored_label(Colors::of(&ui).bad(), sentence(&error.to_string()))
            }
            Some(Ok(ready)) => {
                for warning in &ready.warnings {
                    ui.colored_label(Colors::of(&ui).warning, sentence(warning));
                }
                self.preview.show(&mut ui, ready);
            }
        }
    }

    fn list(&mut self, ui: &mut Ui, document: &mut Document) {
        ui.horizontal(|ui| {
            ui.menu_button("New view", |ui| {
                for projection in document.usual_projections() {
                    let kind = projection.word();
                    if ui.button(capitalized(kind)).accessible_name(format!("New {kind}")).clicked()
                    {
                        self.chosen = document.add_view(projection);
                    }
                }
            });
            let delete = ui.add_enabled(self.chosen < document.views().len(), Button::new("✕"));
            if delete.accessible_name("Delete view").on_hover_text("Delete this view").clicked() {
                document.delete_view(self.chosen);
            }
        });
        for (index, view) in document.views().iter().enumerate() {
            let entry =
                Button::selectable(index == self.chosen, in_visual_order(&view.name)).truncate();
            if ui.add(entry).accessible_name(format!("View {}", view.name)).clicked() {
                self.chosen = index;
            }
        }
    }
}

fn column(ui: &mut Ui, id: (&str, usize), room: Rect, contents: impl FnOnce(&mut Ui)) {
    let mut ui = ui.new_child(UiBuilder::new().id_salt(id).max_rect(room));
    ScrollArea::vertical().auto_shrink(false).show(&mut ui, contents);
}

fn exports(ui: &mut Ui, index: usize, document: &Document, requests: &mut Requests) {
    crate::gui::fields::row(ui, "Export", "The hypothesis and the date that are shown", |ui| {
        for format in SheetFormat::ALL {
            let name = format.extension().to_uppercase();
            if ui.button(&name).accessible_name(format!("Export the view as {name}")).clicked() {
                requests.publication =
                    Some(Publication::Sheet(document.views()[index].clone(), format));
            }
        }
    });
}
