//! What a click on a node of the drawing offers.

use egui::{Button, Ui};

use crate::gui::fields;
use crate::gui::theme::bold;
use crate::rule::{Edit, Fault, Side, Sketch, SketchNode};

pub(super) struct NodeMenu<'a> {
    pub sketch: &'a Sketch,
    pub side: Side,
    pub node: &'a SketchNode,
    pub is_preserved: bool,
    pub faults: Vec<&'a Fault>,
}

impl NodeMenu<'_> {
    pub fn show(&self, ui: &mut Ui, edits: &mut Vec<Edit>) {
        ui.set_width(250.0);
        let (side, node) = (self.side, self.node.name.clone());
        ui.horizontal(|ui| {
            ui.label(bold(&node));
            let mut is_hook = self.node.is_hook;
            if (side == Side::Left || is_hook) && ui.checkbox(&mut is_hook, "Hook").changed() {
                edits.push(Edit::SetHook { node: node.clone(), is_hook });
            }
        });
        if self.node.is_hook {
            self.orbit_type(ui, edits);
        }
        // The places of a hook are only of interest where they differ from its orbit type.
        if !self.node.is_hook
            || !self.node.implicit.is_sorted()
            || self.node.implicit.contains(&None)
        {
            self.implicit_links(ui, edits);
        }
        for fix in self.faults.iter().filter_map(|fault| fault.fix.as_ref()) {
            if ui.button(format!("Fix: {}", fix.title)).clicked() {
                edits.extend(fix.edits.iter().cloned());
            }
        }
        ui.separator();
        ui.horizontal(|ui| {
            let other = side.other();
            if !self.is_preserved && ui.button(format!("Keep on the {}", other.name())).clicked() {
                edits.push(Edit::AddNode { side: other, node: node.clone() });
                ui.close();
            }
            if ui.button("Remove").clicked() {
                edits.push(Edit::RemoveNode { side, node });
                ui.close();
            }
        });
    }

    fn orbit_type(&self, ui: &mut Ui, edits: &mut Vec<Edit>) {
        let labels = self.sketch.hook_labels();
        fields::row(
            ui,
            "Orbit type",
            "The links that lead to the darts that it stands for",
            |ui| {
                for label in 0..=self.sketch.dimension {
                    let button =
                        Button::new(label.to_string()).selected(labels.contains(&Some(label)));
                    if ui
                        .add(button)
                        .accessible_name(format!("α{label} in the orbit type"))
                        .clicked()
                    {
                        edits.push(Edit::ToggleHookLabel(label));
                    }
                }
            },
        );
    }

    /// One row for each place, with the labels that it can have.
    fn implicit_links(&self, ui: &mut Ui, edits: &mut Vec<Edit>) {
        for (position, of_hook) in self.sketch.hook_labels().into_iter().enumerate() {
            let title = match of_hook.filter(|_| !self.node.is_hook) {
                Some(label) => format!("α{label} becomes"),
                None => format!("Place {}", position + 1),
            };
            let present = self.node.implicit.get(position).copied().flatten();
            fields::row(ui, &title, "What this link of the hook’s orbit is in this node", |ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                for label in std::iter::once(None).chain((0..=self.sketch.dimension).map(Some)) {
                    let text = SketchNode::spelled(label);
                    let button = ui.add(Button::new(&text).selected(label == present));
                    if button.accessible_name(format!("{title} {text}")).clicked() {
                        let (side, node) = (self.side, self.node.name.clone());
                        edits.push(Edit::SetImplicit { side, node, position, label });
                    }
                }
            });
        }
    }
}
