//! What is under the pointer, and what a click does with it.

use egui::{Pos2, Response, Ui};

use super::camera::Lens;
use crate::document::{Document, Pick, Preview, Stage};
use crate::gui::palette::FOLDED;
use crate::gui::requests::Requests;

pub(super) fn pointed(
    stage: &Stage,
    lens: &Lens,
    pointer: Pos2,
    document: &Document,
) -> Option<Pick> {
    let mode = document.mode();
    stage
        .scene
        .pick(stage.map(), &lens.probe(pointer), mode.orbit_type())
        .map(|dart| Pick { dart, mode })
}

/// A click selects, a double click chooses the sketch that a cell comes from, and a right-click lists the operations that fit.
pub(super) fn respond(
    ui: &Ui,
    response: &Response,
    lens: &Lens,
    pointed: Option<Pick>,
    document: &mut Document,
    requests: &mut Requests,
) {
    if let Some(pointer) = response.interact_pointer_pos()
        && (response.clicked() || response.secondary_clicked())
    {
        document.point_at(&lens.probe(pointer));
    }
    if response.double_clicked()
        && document.prompt().is_none()
        && let Some((sketch, _)) = pointed.and_then(|pick| document.sketch_at(pick.dart))
    {
        document.clear_selection();
        document.choose_step(sketch, false, false);
    } else if response.clicked() {
        document.click(pointed, ui.input(|input| input.modifiers.command || input.modifiers.shift));
    } else if response.secondary_clicked()
        && !pointed.is_some_and(|pick| document.is_picked(pick))
        && document.prompt().is_none()
    {
        document.click(pointed, false);
    }
    response.context_menu(|ui| {
        let (library, has_picks) = (document.library().clone(), !document.picks().is_empty());
        let mut is_empty = true;
        for (group, mut operations) in library.offered_groups() {
            operations.retain(|it| {
                it.hooks().is_empty() != has_picks && document.fit(it).is_ok()
                    || document.lacks_only_tools(it)
            });
            if operations.is_empty() {
                continue;
            }
            (group == FOLDED[0] && !is_empty).then(|| ui.separator());
            is_empty = false;
            ui.menu_button(group, |ui| {
                for operation in operations {
                    let item = ui.button(operation.label()).on_hover_text(operation.help());
                    if item.clicked() {
                        requests.apply(operation, document);
                    } else if item.hovered() {
                        requests.preview = Some(Preview::Apply(operation.clone()));
                    }
                }
            });
        }
        is_empty.then(|| ui.weak("No rule fits this selection."));
    });
}
