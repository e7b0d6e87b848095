//! How the chosen step finds its targets: the story of each name, or all its records and trees.

use std::sync::Arc;

use egui::{Button, ComboBox, Label, Slider, Ui};

use crate::document::Document;
use crate::explain::{Account, Explanation};
use crate::gmap::{Dart, OrbitType};
use crate::gui::canvas::Canvas;
use crate::gui::fields;
use crate::gui::requests::Requests;
use crate::gui::theme::bold;
use crate::naming::StepId;
use crate::picture::{Action, Picture, StoryView, story_picture, trees_picture};
use crate::wording::capitalized;

/// More names than this are offered in a list.
const MAX_NAME_BUTTONS: usize = 3;

#[derive(Default)]
pub(super) struct Matching {
    shows_whole_trees: bool,
    canvas: Canvas,
    /// The name whose story is shown, once the user has chosen one.
    name: Option<usize>,
    view: StoryView,
    drawn: Option<Drawn>,
}

/// A picture, with what it was made from.
struct Drawn {
    explanation: Arc<Explanation>,
    /// Absent for the whole trees.
    name: Option<usize>,
    view: StoryView,
    picture: Picture,
    /// The times at which the tree grows.
    times: Vec<usize>,
    /// The orbits that are reached at the time which is stepped to.
    orbits: Vec<(Dart, OrbitType)>,
}

impl Drawn {
    fn new(explanation: Arc<Explanation>, name: Option<usize>, view: StoryView) -> Self {
        let Some(account) = name.map(|name| &explanation.accounts[name]) else {
            let picture = trees_picture(&explanation, view.until);
            let orbits = view.until.map_or(Vec::new(), |time| explanation.orbits_at(time));
            return Self { times: explanation.times(), explanation, name, view, picture, orbits };
        };
        let outline = view.outline(account);
        let picture = story_picture(&explanation, account, &outline, &view);
        let mut times: Vec<_> = outline.nodes.iter().map(|node| node.time).collect();
        times.sort_unstable();
        times.dedup();
        let orbits = outline.nodes.iter().filter_map(|node| node.orbit);
        let orbits = orbits.filter(|orbit| Some(orbit.time) == view.until);
        let orbits = orbits.map(|orbit| (orbit.dart, orbit.orbit_type)).collect();
        Self { explanation, name, view, picture, times, orbits }
    }
}

impl Matching {
    /// Forgets what was unfolded for another step.
    pub fn begin_step(&mut self) {
        *self = Self { shows_whole_trees: self.shows_whole_trees, ..Self::default() };
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        id: StepId,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let Some(explanation) = document.explanation(id) else { return };
        let accounts = &explanation.accounts;
        if accounts.is_empty() {
            ui.horizontal(|ui| ui.add(Label::new(bold(explanation.heading())).truncate()));
            ui.weak("This step refers to nothing, so it has no names to match.");
            return;
        }
        ui.horizontal(|ui| fields::from_right(ui, |ui| self.toolbar(ui, &explanation)));
        let name = (!self.shows_whole_trees).then(|| self.shown_name(accounts));
        self.view.size = Canvas::room(ui);
        self.drawn.take_if(|it| {
            !Arc::ptr_eq(&it.explanation, &explanation) || it.name != name || it.view != self.view
        });
        let drawn = self.drawn.get_or_insert_with(|| {
            ui.ctx().request_repaint();
            Drawn::new(explanation.clone(), name, self.view.clone())
        });
        let told = match name {
            Some(name) => accounts[name].sentences(),
            None => accounts.iter().map(|it| &*it.summary).collect::<Vec<_>>().join(" "),
        };
        let shown = self.canvas.show(ui, &drawn.picture, &told);
        match (shown.spot, self.view.until) {
            (Some(spot), _) => {
                requests.glance_at(document, spot.time, vec![(spot.dart, spot.orbit_type)])
            }
            (None, Some(time)) => requests.glance_at(document, time, drawn.orbits.clone()),
            (None, None) => {}
        }
        if let Some(action) = shown.action {
            self.act(action, document);
            ui.ctx().request_repaint();
        }
    }

    /// At first, that is one which has not found just one target, if there is any.
    fn shown_name(&self, accounts: &[Account]) -> usize {
        let odd = || accounts.iter().position(|account| account.targets.len() != 1);
        self.name.filter(|&name| name < accounts.len()).or_else(odd).unwrap_or(0)
    }

    fn act(&mut self, action: Action, document: &mut Document) {
        // What is unfolded is scrolled to, and does not make the rest smaller.
        self.canvas.keep_scale();
        let unfolded = &mut self.view.unfolded;
        match action {
            Action::Choose(id) => document.choose_step(id, false, false),
            Action::ToggleCalls(id) => {
                if !unfolded.scripts.remove(&id) {
                    unfolded.scripts.insert(id);
                }
            }
            Action::ShowRun(first) => _ = unfolded.runs.insert(first),
            Action::ShowBranches => unfolded.all_branches = true,
            Action::ShowSources => unfolded.all_sources = true,
        }
    }

    fn fold(&mut self) {
        self.view = StoryView::default();
        self.canvas = Canvas::default();
    }

    /// From the right.
    fn toolbar(&mut self, ui: &mut Ui, explanation: &Explanation) {
        let times = self.drawn.as_ref().map_or(Vec::new(), |drawn| drawn.times.clone());
        self.stepper(ui, &times);
        let whole = ui.toggle_value(&mut self.shows_whole_trees, "Whole trees");
        if whole.on_hover_text("Every history record and matching tree, with its ids").changed() {
            self.fold();
        }
        if self.view.unfolded != Default::default() && ui.button("Fold again").clicked() {
            self.fold();
        }
        if !self.shows_whole_trees && explanation.accounts.len() > 1 {
            self.choose_name(ui, &explanation.accounts);
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.add(Label::new(bold(explanation.heading())).truncate());
        });
    }

    fn choose_name(&mut self, ui: &mut Ui, accounts: &[Account]) {
        let label = |at: usize| {
            let sign = if accounts[at].targets.is_empty() { "✖ " } else { "" };
            format!("{sign}{} {}", capitalized(accounts[at].name.orbit_type.noun()), at + 1)
        };
        let shown = self.shown_name(accounts);
        let mut name = shown;
        if accounts.len() <= MAX_NAME_BUTTONS {
            for at in (0..accounts.len()).rev() {
                ui.selectable_value(&mut name, at, format!("{} of {}", label(at), accounts.len()));
            }
        } else {
            let list = ComboBox::from_id_salt("name")
                .selected_text(format!("{} of {}", label(shown), accounts.len()))
                .show_index(ui, &mut name, accounts.len(), label);
            list.accessible_name("Which pick");
        }
        if name != shown {
            self.name = Some(name);
            self.fold();
        }
    }

    fn stepper(&mut self, ui: &mut Ui, times: &[usize]) {
        let until = self.view.until;
        let mut at = until.map_or(times.len(), |until| times.partition_point(|&time| time < until));
        let later = ui.add_enabled(at < times.len(), Button::new("▸"));
        at += usize::from(later.accessible_name("Later in the reevaluation").clicked());
        let before = at;
        ui.spacing_mut().slider_width = 70.0;
        let slider = ui.add(Slider::new(&mut at, 0..=times.len()).show_value(false));
        at = fields::cancellable(&slider.accessible_name("Place in the reevaluation"), before, at);
        let earlier = ui.add_enabled(at > 0, Button::new("◂"));
        at -= usize::from(earlier.accessible_name("Earlier in the reevaluation").clicked());
        ui.weak("Step through");
        self.view.until = times.get(at).copied();
    }
}
