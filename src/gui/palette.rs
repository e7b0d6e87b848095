//! The operations: the common ones as icons, and then all by group. Each keeps its place whatever
//! is selected. Those that do not fit are dimmed, and say why.

use std::sync::Arc;

use egui::{
    Align2, CollapsingHeader, DragAndDrop, Panel, Rect, Response, ScrollArea, Sense, TextEdit, Ui,
    Vec2, WidgetInfo, vec2,
};

use super::fields::{Argument, ParameterField};
use super::requests::Requests;
use super::theme::{Colors, bold, font};
use super::{canvas, fields, icons};
use crate::document::{Document, Preview};
use crate::picture::rule_picture;
use crate::rule::Operation;

/// Groups for specialists, which start folded.
pub(super) const FOLDED: [&str; 2] = ["Parts", "Jerboa"];

/// The operations that have a button of their own: those that start something, those that build,
/// and those that change what is there.
const COMMON: [&[&str]; 3] = [
    &["Box", "Prism", "Column", "Stairs", "Walls", "Floor", "Storey"],
    &["Door", "Window", "OpeningRow", "Portico", "Roof", "RoomVault", "Dome"],
    &[
        "Extrude",
        "Inset",
        "Hollow",
        "CutByPlane",
        "Revolve",
        "Sweep",
        "Union",
        "Subtract",
        "MoveObject",
        "RotateObject",
        "DuplicateObject",
        "PaintFace",
        "PaintObject",
        "DeleteCC",
    ],
];

#[derive(Default)]
pub(super) struct Palette {
    query: String,
    hides_misfits: bool,
    /// The operation whose parameters and diagram are shown.
    unfolded: Option<String>,
}

/// Whether every word of a query is somewhere in the texts.
pub(super) fn matches(query: &str, texts: &[&str]) -> bool {
    let text = texts.join(" ").to_lowercase();
    query.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

/// A few letters would be in every help.
pub(super) fn finds(query: &str, operation: &Operation) -> bool {
    matches(query, &[operation.label(), operation.name(), operation.group()])
        || query.trim().len() > 3 && matches(query, &[operation.help()])
}

impl Palette {
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
        ui.add_space(5.0);
        let search = TextEdit::singleline(&mut self.query)
            .hint_text("Find a rule")
            .desired_width(f32::INFINITY);
        let search = ui.add(search).accessible_name("Find a rule");
        let had_keyboard = ui.memory(|memory| memory.had_focus_last_frame(search.id));
        if had_keyboard && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.query.clear();
        }
        let is_searching = !self.query.trim().is_empty();
        if !is_searching {
            common_tools(ui, document, requests);
        }
        Panel::bottom("palette filter").frame(egui::Frame::NONE).show(ui, |ui| {
            ui.add_space(3.0);
            ui.checkbox(&mut self.hides_misfits, "List only those that fit");
        });
        let hides_misfits = has_picks(document) && self.hides_misfits && !is_searching;
        let library = document.library().clone();
        ScrollArea::vertical().id_salt(hides_misfits).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let mut is_empty = true;
            for (group, mut operations) in library.offered_groups() {
                operations.retain(|it| finds(&self.query, it));
                operations.retain(|it| {
                    !hides_misfits
                        || !it.hooks().is_empty() && document.fit(it).is_ok()
                        || document.lacks_only_tools(it)
                });
                if operations.is_empty() {
                    continue;
                }
                is_empty = false;
                let header = CollapsingHeader::new(bold(group)).id_salt((group, is_searching));
                header.default_open(is_searching || !FOLDED.contains(&group)).show_unindented(
                    ui,
                    |ui| {
                        operations
                            .iter()
                            .for_each(|operation| self.entry(ui, operation, document, requests));
                        ui.add_space(4.0);
                    },
                );
            }
            is_empty.then(|| {
                ui.weak(if is_searching {
                    "No rule has that name."
                } else {
                    "No rule fits this selection."
                })
            });
        });
    }

    fn entry(
        &mut self,
        ui: &mut Ui,
        operation: &Arc<Operation>,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let (colors, is_unfolded) =
            (Colors::of(ui), self.unfolded.as_deref() == Some(operation.name()));
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 22.0));
        let id = ui.make_persistent_id(operation.name());
        let row = ui.interact(rect, id, Sense::click_and_drag());
        row.widget_info(|| {
            WidgetInfo::labeled(egui::accesskit::Role::Button, true, operation.label())
        });
        let more = Rect::from_min_max(
            rect.right_top() - vec2(34.0, 0.0),
            rect.right_bottom() - vec2(10.0, 0.0),
        );
        let more = ui.interact(more, id.with("more"), Sense::click());
        more.widget_info(|| {
            WidgetInfo::labeled(
                egui::accesskit::Role::Button,
                true,
                format!("Details of {}", operation.label()),
            )
        });
        let is_pointed = row.contains_pointer() && !DragAndDrop::has_any_payload(ui.ctx());
        if is_pointed || is_unfolded || row.has_focus() {
            ui.painter().rect_filled(
                rect,
                4.0,
                if is_unfolded { colors.selected } else { colors.hovered },
            );
            let sign = if is_unfolded { "▴" } else { "⋯" };
            ui.painter().text(
                more.rect.center(),
                Align2::CENTER_CENTER,
                sign,
                font(13.0, false),
                colors.text(),
            );
        }
        let is_dimmed = is_misfit(operation, document);
        let color = if is_dimmed { colors.weak().gamma_multiply(0.8) } else { colors.text() };
        let painter = ui.painter_at(rect.with_max_x(if is_pointed {
            more.rect.left()
        } else {
            rect.right()
        }));
        if ui.is_rect_visible(rect) {
            let square =
                Rect::from_center_size(rect.left_center() + vec2(13.0, 0.0), Vec2::splat(16.0));
            icons::paint(&painter, operation.icon(), square, colors, is_dimmed);
            let start = rect.left_center() + vec2(28.0, 0.0);
            painter.text(start, Align2::LEFT_CENTER, operation.label(), font(13.0, false), color);
        }

        if more.clicked() || row.secondary_clicked() {
            self.unfolded = (!is_unfolded).then(|| operation.name().to_owned());
        }
        respond(ui, &row, operation, document, requests);
        // Beside the list, so that it does not cover the next entries.
        let mut tooltip = egui::Tooltip::for_enabled(&row);
        tooltip.popup = tooltip.popup.align(egui::RectAlign::RIGHT_START).gap(14.0);
        tooltip.show(|ui| help(ui, operation, document));
        if is_unfolded {
            let shown = ui.push_id(id, |ui| details(ui, operation, document, requests)).response;
            let is_pressed =
                ui.input(|it| it.pointer.press_origin().is_some_and(|at| shown.rect.contains(at)));
            if shown.contains_pointer() || is_pressed {
                preview(operation, document, requests);
            }
        }
    }
}

fn has_picks(document: &Document) -> bool {
    !document.picks().is_empty() && document.prompt().is_none()
}

fn is_misfit(operation: &Operation, document: &mut Document) -> bool {
    has_picks(document) && document.fit(operation).is_err() && !document.lacks_only_tools(operation)
}

fn common_tools(ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
    let library = document.library().clone();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 1.0);
        for names in COMMON {
            ui.horizontal_wrapped(|ui| {
                for operation in names.iter().filter_map(|name| library.operation(name)) {
                    tool(ui, operation, document, requests);
                }
            });
        }
    });
    ui.separator();
}

fn tool(ui: &mut Ui, operation: &Arc<Operation>, document: &mut Document, requests: &mut Requests) {
    let (_, button) =
        ui.allocate_exact_size(Vec2::splat(icons::BUTTON_SIDE), Sense::click_and_drag());
    let name = format!("Tool: {}", operation.label());
    button.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, &name));
    icons::paint_button(ui, &button, operation.icon(), false, is_misfit(operation, document));
    respond(ui, &button, operation, document, requests);
    button.on_hover_ui(|ui| {
        ui.label(bold(operation.label()));
        help(ui, operation, document);
    });
}

/// A click applies the operation, a drag takes it to the timeline, and pointing previews it.
fn respond(
    ui: &Ui,
    response: &Response,
    operation: &Arc<Operation>,
    document: &mut Document,
    requests: &mut Requests,
) {
    if response.drag_started() {
        DragAndDrop::set_payload(ui.ctx(), operation.clone());
    } else if response.clicked() && !response.double_clicked() {
        requests.apply(operation, document);
    }
    // Until the pointer moves on, the preview would be of applying the operation once more.
    let has_moved = ui.input(|input| {
        input.pointer.time_since_last_click() > input.pointer.time_since_last_movement()
    });
    if has_moved && response.contains_pointer() && !DragAndDrop::has_any_payload(ui.ctx()) {
        preview(operation, document, requests);
    }
}

fn preview(operation: &Arc<Operation>, document: &mut Document, requests: &mut Requests) {
    if document.fit(operation).is_ok() {
        requests.preview = Some(Preview::Apply(operation.clone()));
    }
}

/// What an operation does, and what keeps it from being applied.
fn help(ui: &mut Ui, operation: &Operation, document: &mut Document) {
    let warning = Colors::of(ui).warning;
    ui.set_max_width(280.0);
    ui.label(operation.help());
    match (document.fit(operation), document.preview_message()) {
        _ if document.lacks_only_tools(operation) => _ = ui.weak("Click, and then pick the tool."),
        (Err(why), _) if has_picks(document) => {
            ui.colored_label(warning, format!("Does not fit: {why}."));
        }
        (Err(why), _) => {
            ui.weak(format!("{} Click, and then pick.", fields::sentence(&why.to_string())));
        }
        (_, Some(why)) => _ = ui.colored_label(warning, format!("As it is set: {why}.")),
        _ => {}
    }
}

fn details(
    ui: &mut Ui,
    operation: &Arc<Operation>,
    document: &mut Document,
    requests: &mut Requests,
) {
    ui.spacing_mut().item_spacing.y = 4.0;
    ui.set_max_width(ui.available_width() - 8.0);
    ui.add_space(2.0);
    ui.weak(operation.help());
    let draft = document.draft(operation);
    let variables = document.timeline().values();
    for parameter in operation.parameters() {
        let name = parameter.name();
        let formula = document.draft_formula(operation, name);
        let field =
            ParameterField { parameter, value: draft[name], formula, variables: &variables };
        match fields::row(ui, &fields::label_of(name), parameter.help(), |ui| field.show(ui)) {
            Some(Argument::Value(value)) => document.set_draft(operation, name, value),
            Some(Argument::Formula(formula, _)) => {
                document.set_draft_formula(operation, name, formula);
            }
            None => {}
        }
    }
    ui.horizontal(|ui| {
        if ui.button("Apply").clicked() {
            document.apply(operation);
        }
        if ui
            .button("Edit")
            .on_hover_text("Opens it in the rule editor; a bundled one as a copy")
            .clicked()
        {
            requests.edit_rule = Some(operation.clone());
        }
        if ui.button("Study").on_hover_text("Shows its graphs and its bulletin board").clicked() {
            requests.study_rule = Some(operation.clone());
        }
    });
    if let Some(rule) = operation.rule() {
        canvas::fitted(ui, &rule_picture(&rule.pattern, true), "Rule diagram");
    }
    ui.add_space(4.0);
}
