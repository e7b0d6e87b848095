//! The window as a whole: where the panels go, and what each command does.

use egui::{CentralPanel, Frame, Panel, ThemePreference, Ui};

use super::command::Command;
use super::dialogs::{
    MakeRuleAnswer, MakeRuleDialog, PictureDialog, Search, StartScreen, UpgradeDialog,
};
use super::dock::Dock;
use super::editor::Editor;
use super::gesture::Gesture;
use super::guide::Guide;
use super::intent::Intent;
use super::launch::Launch;
use super::menu::{CommandState, Menu};
use super::palette::Palette;
use super::requests::Requests;
use super::session::{FilePurpose, Session};
use super::settings::{Home, Settings};
use super::side::Side;
use super::status::Notices;
use super::time_bar::TimeBar;
use super::timeline::Timeline;
use super::tool::Tool;
use super::viewport::{DisplayMode, Viewport};
use super::{fields, status, theme};
use crate::document::{Draft, Publication};
use crate::history::UpgradeScope;

pub(super) struct App {
    pub session: Session,
    pub viewport: Viewport,
    palette: Palette,
    editor: Option<Editor>,
    timeline: Timeline,
    side: Side,
    dock: Dock,
    time_bar: TimeBar,
    notices: Notices,
    search: Option<Search>,
    start: Option<StartScreen>,
    upgrade: Option<UpgradeDialog>,
    make_rule: Option<MakeRuleDialog>,
    picture: PictureDialog,
    guide: Option<Guide>,
    gesture: Gesture,
}

impl App {
    pub fn new(context: &egui::Context, home: Home, launch: Launch) -> Self {
        theme::install(context);
        // What is typed must count before a drag or a click elsewhere acts on the model.
        context.options_mut(|options| {
            options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
        });
        let start = launch.file.is_none().then_some(StartScreen);
        let session = Session::new(context, home, launch);
        context.set_zoom_factor(session.settings.zoom);
        Self {
            session,
            viewport: Viewport::default(),
            palette: Palette::default(),
            editor: None,
            timeline: Timeline::default(),
            side: Side::default(),
            dock: Dock::default(),
            time_bar: TimeBar::default(),
            notices: Notices::default(),
            search: None,
            start,
            upgrade: None,
            make_rule: None,
            picture: PictureDialog::default(),
            guide: None,
            gesture: Gesture::default(),
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        context.set_theme(match self.session.settings.is_dark {
            Some(true) => ThemePreference::Dark,
            Some(false) => ThemePreference::Light,
            None => ThemePreference::System,
        });
        let has_unsaved_rule = self.editor.as_ref().is_some_and(Editor::is_modified);
        self.session.take_dropped_files(&context, self.start.is_some());
        if let Some(intent) = self.session.begin_frame(&context, has_unsaved_rule) {
            fields::drop_typing(&context);
            self.begin_document(&intent);
        }
        let is_asking = self.session.is_asking()
            || self.search.is_some()
            || self.start.is_some()
            || self.upgrade.is_some()
            || self.picture.is_open()
            || self.make_rule.is_some();
        self.gesture.begin_frame(&context, &mut self.session.document);
        let mut requests = Requests::default();
        if !is_asking {
            self.take_shortcuts(&context, &mut requests);
        }
        self.session.document.tick();

        self.side.begin_frame(&self.session.document);
        self.panels(ui, &mut requests);
        self.overlays(&context, &mut requests);
        self.grant(requests, &context);
        self.gesture.end_frame(&context, &mut self.session.document);
        self.session.end_frame(&context);
    }

    fn take_shortcuts(&mut self, context: &egui::Context, requests: &mut Requests) {
        let is_busy = self.gesture.is_going_on() || egui::Popup::is_any_open(context);
        if !egui::Popup::is_any_open(context) && !self.gesture.is_typing() {
            self.viewport.take_keys(context, &mut self.session.document);
        }
        for command in Command::pressed(context, is_busy) {
            if is_busy {
                // Saving waits for the field, so that it saves what is typed there.
                fields::finish_typing(context);
                requests.commands.push(command);
            } else if command == Command::Clear {
                self.escape(context);
            } else {
                self.perform(command, context);
            }
        }
    }

    /// Takes back one thing: a proposed deletion, or the newer of a display mode and the selection.
    fn escape(&mut self, context: &egui::Context) {
        if self.timeline.withdraw_deletion() || self.viewport.end_reference_tool() {
            return;
        }
        if !self.viewport.display.escape(&mut self.session.document) {
            self.perform(Command::Clear, context);
        }
    }

    fn panels(&mut self, ui: &mut Ui, requests: &mut Requests) {
        Panel::top("menu").show(ui, |ui| self.menu(ui, requests));
        let Session { document, settings, rule_folders, .. } = &mut self.session;
        let Settings {
            palette_width,
            editor_width,
            side_width,
            dragged_timeline_height,
            dock_height,
            ..
        } = settings;
        let hint = self.viewport.tools.hint();
        Panel::bottom("status")
            .show(ui, |ui| status::bar(ui, document, hint, self.dock.tab, requests));
        let widest = ui.available_width() * 0.42;
        match &mut self.editor {
            Some(editor) => {
                let show = |ui: &mut Ui| editor.show(ui, document, rule_folders, requests);
                if !sized(
                    ui,
                    Panel::left("editor").size_range(320.0..=widest.max(320.0)),
                    editor_width,
                    0,
                    show,
                ) {
                    self.editor = None;
                }
            }
            None => {
                let panel = Panel::left("palette").size_range(200.0..=widest.max(200.0));
                sized(ui, panel, palette_width, 0, |ui| self.palette.show(ui, document, requests));
            }
        }
        let panel = Panel::right("side")
            .size_range(280.0..=widest.max(280.0))
            .frame(Frame::NONE.fill(ui.visuals().panel_fill));
        sized(ui, panel, side_width, 0, |ui| {
            self.timeline.show(ui, dragged_timeline_height, document, requests);
            CentralPanel::default().show(ui, |ui| {
                self.side.show(ui, document, &mut self.viewport.display.compared, requests)
            });
        });
        if self.dock.tab.is_some() {
            let panel = Panel::bottom("dock")
                .size_range(140.0..=(ui.available_height() - 150.0).max(140.0));
            sized(ui, panel, dock_height, 1, |ui| self.dock.show(ui, document, requests));
        }
        if TimeBar::is_needed(document) {
            Panel::bottom("time").show(ui, |ui| self.time_bar.show(ui, document));
        }
        // A quick edit in a panel is then seen in this very frame.
        document.tick();
        CentralPanel::no_frame().show(ui, |ui| self.viewport.show(ui, document, requests));
    }

    fn menu(&self, ui: &mut Ui, requests: &mut Requests) {
        let context = ui.ctx().clone();
        let state_of = |command| CommandState {
            is_enabled: self.is_enabled(command),
            is_on: self.is_on(command, &context) == Some(true),
        };
        let menu = Menu {
            document: &self.session.document,
            recent_files: &self.session.settings.recent,
            state_of: &state_of,
        };
        menu.show(ui, requests);
    }

    fn overlays(&mut self, context: &egui::Context, requests: &mut Requests) {
        let (document, area) = (&mut self.session.document, self.viewport.area());
        self.guide.take_if(|guide| !guide.show(context, area, document));
        self.notices.show(context, area, document);
        if self.session.is_asking() {
            return self.session.show_dialogs(context);
        }
        self.upgrade.take_if(|dialog| !dialog.show(context, &mut self.session.document));
        self.make_rule_dialog(context);
        if let Some(options) = self.picture.show(context) {
            self.session.ask_for_path(FilePurpose::Picture(self.viewport.photographer(options)));
        }
        self.start.take_if(|start| !start.show(context, &self.session.settings.recent, requests));
        if let Some(mut search) = self.search.take() {
            let commands: Vec<_> =
                Command::all().filter(|&command| self.is_enabled(command)).collect();
            self.search = search
                .show(context, &commands, &mut self.session.document, requests)
                .then_some(search);
        }
    }

    fn make_rule_dialog(&mut self, context: &egui::Context) {
        let document = &self.session.document;
        let Some(answer) = self.make_rule.as_mut().and_then(|it| it.show(context, document)) else {
            return;
        };
        self.make_rule = None;
        if let MakeRuleAnswer::Edit(draft) = answer {
            self.editor = Some(Editor::new(draft));
        }
    }

    fn grant(&mut self, requests: Requests, context: &egui::Context) {
        let Requests {
            commands, publication, intent, dock, preview, edit_rule, study_rule, ..
        } = requests;
        self.session.document.set_preview(preview);
        if let Some(operation) = requests.place {
            self.viewport.end_reference_tool();
            self.viewport.tools.place(&operation, &mut self.session.document);
            context.request_repaint();
        }
        if let Some(tool) = requests.reference_tool {
            self.viewport.take_up_for_reference(tool, &mut self.session.document);
        }
        if let Some(operation) = edit_rule {
            self.editor =
                Some(Editor::new(Draft::new(Some(&operation), self.session.document.library())));
        }
        self.dock.tab = dock.or(self.dock.tab);
        if let Some(operation) = study_rule {
            self.dock.study(operation);
        }
        match requests.reference_file {
            Some((step, Some(path))) => self.session.read_reference(path, Some(step)),
            Some((step, None)) => self.session.ask_for_path(FilePurpose::Reference(Some(step))),
            None => {}
        }
        if let Some(publication) = publication {
            self.session.ask_for_path(FilePurpose::Publish(publication));
        }
        if let Some(intent) = intent {
            self.session.intend(intent);
        }
        for command in commands {
            self.perform(command, context);
            context.request_repaint();
        }
    }

    /// Resets what belongs to the document that has just been replaced.
    fn begin_document(&mut self, intent: &Intent) {
        self.viewport.begin_document();
        self.timeline = Timeline::default();
        self.time_bar = TimeBar::default();
        self.upgrade = None;
        self.make_rule = None;
        self.guide = matches!(intent, Intent::Guide).then(Guide::default);
        if *intent != Intent::Welcome {
            self.start = None;
        }
    }

    fn is_enabled(&self, command: Command) -> bool {
        let document = &self.session.document;
        match command {
            Command::Undo => document.undo_name().is_some() || self.viewport.tools.is_under_way(),
            Command::Redo => document.redo_name().is_some(),
            Command::DeleteSteps | Command::MoveUp | Command::MoveDown | Command::MakeRule => {
                !document.chosen_steps.is_empty()
            }
            Command::GroupSteps => !document.chosen_steps.is_empty(),
            Command::UngroupSteps => {
                let mut grouped = document.timeline().steps().filter(|it| it.group().is_some());
                grouped.any(|step| document.chosen_steps.contains(&step.id()))
            }
            Command::RenameGroup => document.chosen_group().is_some(),
            Command::FoldGroups => document.timeline().steps().any(|it| it.group().is_some()),
            Command::RenameStep => {
                document.chosen_steps.len() == 1 || document.chosen_group().is_some()
            }
            Command::PickAnew => document.chosen_steps.len() == 1,
            Command::UpgradeStep => match document.chosen_steps[..] {
                [id] => document.can_upgrade(UpgradeScope::Step(id)),
                _ => false,
            },
            Command::UpgradeDocument => document.can_upgrade(UpgradeScope::Document),
            Command::Hide | Command::Isolate => document.has_selected_objects(),
            Command::ShowAll => self.viewport.display.is_on(DisplayMode::Hiding, document),
            Command::RollBack => document.position() > 0,
            Command::RollForward | Command::RollToEnd => {
                document.position() < document.timeline().len()
            }
            _ => true,
        }
    }

    /// For commands that switch something, whether it is on.
    fn is_on(&self, command: Command, context: &egui::Context) -> Option<bool> {
        let Session { document, settings, .. } = &self.session;
        if let Some(mode) = DisplayMode::switched_by(command) {
            return Some(mode.ticks_switch(self.viewport.display.is_on(mode, document)));
        }
        Some(match command {
            Command::Mode(mode) => document.mode() == mode,
            Command::Tool(tool) => self.viewport.tools.is_on(tool),
            Command::Dock(tab) => self.dock.tab == Some(tab),
            Command::ToggleInnerFaces => settings.exports_inner_faces,
            Command::ToggleOwnFileDialog => settings.uses_own_file_dialog,
            Command::ToggleTheme => context.theme() == egui::Theme::Dark,
            _ => return None,
        })
    }

    fn perform(&mut self, command: Command, context: &egui::Context) {
        if !self.is_enabled(command) {
            return;
        }
        let turns_on = self.is_on(command, context) == Some(false);
        let Session { document, settings, rule_folders, .. } = &mut self.session;
        match command {
            Command::New => self.session.intend(Intent::New),
            Command::Quit => self.session.intend(Intent::Quit),
            Command::Guide => self.session.intend(Intent::Guide),
            Command::Open => self.session.ask_for_path(FilePurpose::Open),
            Command::Import => self.session.ask_for_path(FilePurpose::Import),
            Command::AddReference => self.session.ask_for_path(FilePurpose::Reference(None)),
            Command::SaveAs => self.session.ask_for_path(FilePurpose::Save(None)),
            Command::Export(format) => self.session.ask_for_path(FilePurpose::Export(format)),
            Command::ExportReport => {
                self.session.ask_for_path(FilePurpose::Publish(Publication::Report))
            }
            Command::ExportQuantities => {
                self.session.ask_for_path(FilePurpose::Publish(Publication::Quantities))
            }
            Command::SaveView => {
                let options = self.viewport.picture_options(context);
                self.session.ask_for_path(FilePurpose::Picture(self.viewport.photographer(options)))
            }
            Command::SavePicture => self.picture.open(self.viewport.picture_options(context)),
            Command::Save => match &mut self.editor {
                Some(editor) if editor.is_modified() => editor.save(document, rule_folders),
                _ => self.session.save(None),
            },
            Command::ToggleInnerFaces => settings.exports_inner_faces = turns_on,
            Command::ToggleOwnFileDialog => settings.uses_own_file_dialog = turns_on,
            Command::ToggleTheme => settings.is_dark = Some(turns_on),
            Command::Undo => self.viewport.tools.undo(document),
            Command::Redo => document.redo(),
            Command::DeleteSteps => self.timeline.propose_deletion(document),
            Command::RenameStep if document.chosen_steps.len() == 1 => {
                self.timeline.rename(document.chosen_steps[0]);
            }
            Command::RenameStep | Command::RenameGroup => self.timeline.rename_group(document),
            Command::GroupSteps => {
                document.group_chosen_steps();
                self.timeline.rename_group(document);
            }
            Command::UngroupSteps => document.ungroup_chosen_steps(),
            Command::FoldGroups => self.timeline.fold_all_groups(document),
            Command::MoveUp => document.nudge_chosen_steps(true),
            Command::MoveDown => document.nudge_chosen_steps(false),
            Command::PickAnew => document.pick_anew(document.chosen_steps[0]),
            Command::UpgradeStep => {
                let scope = UpgradeScope::Step(document.chosen_steps[0]);
                self.upgrade = Some(UpgradeDialog::new(document, scope));
            }
            Command::UpgradeDocument => {
                self.upgrade = Some(UpgradeDialog::new(document, UpgradeScope::Document));
            }
            Command::RollBack => document.roll_to(document.position() - 1),
            Command::RollForward => document.roll_to(document.position() + 1),
            Command::RollToEnd => document.roll_to(usize::MAX),
            Command::Mode(mode) => {
                self.viewport.tools.take_up(Tool::Select, document);
                self.viewport.display.select_by(mode, document);
            }
            Command::Tool(tool) => self.viewport.take_up(tool, document),
            Command::Clear => {
                fields::drop_typing(context);
                document.chosen_steps.clear();
                document.clear_selection();
            }
            Command::Frame => self.viewport.frame(),
            Command::Look(standpoint) => self.viewport.look_from(standpoint),
            Command::ToggleOrthographic
            | Command::ToggleDarts
            | Command::ToggleLabels
            | Command::ToggleSection
            | Command::ToggleGrid
            | Command::ToggleGhosts
            | Command::ToggleShadows
            | Command::ToggleSmoothing
            | Command::ToggleCertainty => {
                if let Some(mode) = DisplayMode::switched_by(command) {
                    self.viewport.display.toggle(mode, document);
                }
            }
            Command::Hide => document.hide_selected_objects(),
            Command::Isolate => document.isolate_selected_objects(),
            Command::ShowAll => self.viewport.display.set(DisplayMode::Hiding, false, document),
            Command::Dock(tab) => self.dock.tab = turns_on.then_some(tab),
            Command::WriteRule => {
                _ = self
                    .editor
                    .get_or_insert_with(|| Editor::new(Draft::new(None, document.library())))
            }
            Command::MakeRule if self.editor.as_ref().is_some_and(Editor::is_modified) => {
                document.complain("save or close the rule in the editor first");
            }
            Command::MakeRule => self.make_rule = MakeRuleDialog::new(document),
            Command::Search => self.search = Some(Search::default()),
            Command::Start => self.start = Some(StartScreen),
        }
    }
}

/// Shows a resizable panel, and keeps its size along an axis in `size`.
fn sized<T>(
    ui: &mut Ui,
    panel: Panel,
    size: &mut f32,
    axis: usize,
    contents: impl FnOnce(&mut Ui) -> T,
) -> T {
    let shown = panel.resizable(true).default_size(*size).show(ui, |ui| {
        // The contents get just the panel's room, so that a long name cannot push it wider.
        let room = ui.available_rect_before_wrap();
        let mut inner = ui.new_child(egui::UiBuilder::new().max_rect(room));
        ui.expand_to_include_rect(room);
        contents(&mut inner)
    });
    *size = shown.response.rect.size()[axis].round();
    shown.inner
}
