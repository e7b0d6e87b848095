//! The two graphs of the rule in the editor. They follow its text, and change it.

use egui::scroll_area::ScrollSource;
use egui::{Button, ScrollArea, Ui};

use super::graph_view::GraphView;
use super::places::Places;
use crate::document::Draft;
use crate::gui::fields;
use crate::gui::theme::{Colors, bold};
use crate::rule::{Edit, Fault, Library, Side, Sketch, SketchNode};
use crate::wording::capitalized;

#[derive(Default)]
pub(super) struct Drawing {
    /// That of the last text that could be read, unless the operation is a script.
    sketch: Option<Sketch>,
    is_outdated: bool,
    nodes: [Vec<SketchNode>; 2],
    places: [Places; 2],
    faults: Vec<Fault>,
    /// The text before each change that was drawn since the last that was typed.
    earlier_texts: Vec<String>,
}

impl Drawing {
    /// Follows a change that was not drawn. `shown` moves to the operation that has the mistake.
    pub fn follow_text(&mut self, draft: &Draft, shown: &mut usize, library: &Library) {
        self.earlier_texts.clear();
        let before = self.nodes.clone();
        self.read(draft, shown, library);
        let shape = |nodes: &[SketchNode]| -> Vec<_> {
            nodes.iter().map(|node| (node.name.clone(), node.explicit.clone())).collect()
        };
        for side in Side::BOTH.map(|side| side as usize) {
            if shape(&before[side]) != shape(&self.nodes[side]) {
                self.places[side] = Places::tidy(&self.nodes[side]);
            }
        }
    }

    fn read(&mut self, draft: &Draft, shown: &mut usize, library: &Library) {
        let sketches = Sketch::read_all(&draft.text, library.dimension());
        self.is_outdated = sketches.is_none();
        self.faults.clear();
        let Some(mut sketches) = sketches else { return };
        let error = draft.error.as_ref().filter(|error| error.file.is_empty());
        let has_error = |sketch: &Option<Sketch>| {
            sketch.as_ref().zip(error).is_some_and(|(it, error)| it.lines.contains(&error.line))
        };
        let nearest = (*shown).min(sketches.len().saturating_sub(1));
        *shown = sketches.iter().position(has_error).unwrap_or(nearest);
        self.sketch = sketches.get_mut(*shown).and_then(Option::take);
        let Some(sketch) = &self.sketch else { return };
        self.faults = sketch.faults(error);
        self.nodes = Side::BOTH.map(|side| sketch.nodes(side));
        for (places, nodes) in self.places.iter_mut().zip(&self.nodes) {
            places.follow(nodes);
        }
    }

    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Writes edits into the draft.
    pub fn apply(
        &mut self,
        edits: &[Edit],
        draft: &mut Draft,
        shown: &mut usize,
        library: &Library,
    ) {
        let Some(sketch) = self.sketch.as_ref().filter(|_| !self.is_outdated) else { return };
        let text = sketch.text_after(&draft.text, edits);
        self.earlier_texts.push(std::mem::replace(&mut draft.text, text));
        draft.check(library);
        self.read(draft, shown, library);
    }

    pub fn undo(&mut self, draft: &mut Draft, shown: &mut usize, library: &Library) {
        if let Some(text) = self.earlier_texts.pop() {
            draft.text = text;
            draft.check(library);
            self.read(draft, shown, library);
        }
    }

    /// Adds what the user draws to `edits`. Returns whether to undo the last change.
    pub fn show(&mut self, ui: &mut Ui, edits: &mut Vec<Edit>) -> bool {
        let Some(sketch) = &self.sketch else { return false };
        if self.is_outdated {
            let warning = Colors::of(ui).warning;
            ui.colored_label(warning, "The text cannot be read. This is how it was last.");
        }
        let mut wants_undo = false;
        ui.add_enabled_ui(!self.is_outdated, |ui| {
            for side in Side::BOTH {
                let places = &mut self.places[side as usize];
                ui.horizontal(|ui| {
                    ui.label(bold(capitalized(side.name())));
                    side_buttons(ui, sketch, side, &self.nodes[side as usize], places, edits);
                    if side == Side::Left {
                        let undo = Button::new("Undo drawing");
                        let can_undo = !self.earlier_texts.is_empty();
                        wants_undo =
                            fields::from_right(ui, |ui| ui.add_enabled(can_undo, undo)).clicked();
                    }
                });
                let (nodes, faults) = (&self.nodes, &self.faults[..]);
                let view = GraphView { sketch, side, nodes, faults, places, edits };
                let area = ScrollArea::horizontal().scroll_source(ScrollSource::ALL);
                area.id_salt(side.name()).show(ui, |ui| view.show(ui));
            }
        });
        wants_undo
    }
}

fn side_buttons(
    ui: &mut Ui,
    sketch: &Sketch,
    side: Side,
    nodes: &[SketchNode],
    places: &mut Places,
    edits: &mut Vec<Edit>,
) {
    let mut is_clicked = |text: &str, is_enabled: bool| {
        let button = ui.add_enabled(is_enabled, Button::new(text).frame_when_inactive(false));
        button.accessible_name(format!("{text} on the {}", side.name())).clicked()
    };
    if is_clicked("Add a node", true) {
        edits.push(Edit::AddNode { side, node: sketch.free_name() });
    }
    if is_clicked("Tidy", nodes.len() > 1) {
        *places = Places::tidy(nodes);
    }
    if is_clicked("Clear", !nodes.is_empty()) {
        edits.extend(nodes.iter().map(|node| Edit::RemoveNode { side, node: node.name.clone() }));
    }
}
