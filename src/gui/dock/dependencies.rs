//! The graph of which steps depend on which. A click chooses a step.

use std::sync::Arc;

use egui::{Label, RichText, Ui};

use crate::document::Document;
use crate::explain::Dependencies;
use crate::gui::canvas::Canvas;
use crate::gui::theme::{Colors, bold};
use crate::naming::StepId;
use crate::picture::{Action, Ink, Picture, dependencies_picture};
use crate::wording::{count, shortened};

#[derive(Default)]
pub(super) struct Graph {
    canvas: Canvas,
    drawn: Option<Drawn>,
}

struct Drawn {
    graph: Arc<Dependencies>,
    chosen: Option<StepId>,
    width: f32,
    picture: Picture,
    /// For the chosen step: its title, how many it needs, and how many build on it.
    ties: Option<(String, usize, usize)>,
}

impl Graph {
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) {
        let Some(graph) = document.dependencies() else {
            ui.weak("Reading the names…");
            return;
        };
        let chosen = document.chosen_steps.last().copied();
        let width = Canvas::room(ui).x;
        let was_chosen = self.drawn.as_ref().map(|drawn| drawn.chosen);
        self.drawn.take_if(|it| {
            !Arc::ptr_eq(&it.graph, &graph) || it.chosen != chosen || it.width != width
        });
        let drawn = self.drawn.get_or_insert_with(|| {
            let place = chosen.and_then(|id| graph.place(id));
            let (picture, dot) = dependencies_picture(&graph, width, place);
            if let Some(dot) = dot.filter(|_| was_chosen != Some(chosen)) {
                self.canvas.reveal(dot);
            }
            let number = |ties: Vec<bool>| ties.into_iter().filter(|&is_tied| is_tied).count();
            let ties = place.map(|at| {
                let title = format!("Step {}, {}", graph.steps[at].id, graph.steps[at].title);
                (title, number(graph.needed_by(at)), number(graph.built_on(at)))
            });
            Drawn { graph, chosen, width, picture, ties }
        });
        ui.horizontal(|ui| caption(ui, drawn.ties.as_ref()));
        let shown = self.canvas.show(ui, &drawn.picture, "Graph of the steps");
        if let Some(Action::Choose(id)) = shown.action {
            document.choose_step(id, ui.input(|input| input.modifiers.command), false);
        }
    }
}

fn caption(ui: &mut Ui, ties: Option<&(String, usize, usize)>) {
    let colors = Colors::of(ui);
    if let Some((title, needed, built)) = ties {
        ui.label(bold(shortened(title, 40)));
        ui.colored_label(colors.ink(Ink::Needed), format!("needs {}", count(*needed, "step")));
        let is_needed = format!("is needed by {}", count(*built, "step"));
        ui.colored_label(colors.ink(Ink::Dependent), is_needed);
    }
    let help = "A step hangs under the one that made its target.";
    ui.add(Label::new(RichText::new(help).weak()).truncate());
}
