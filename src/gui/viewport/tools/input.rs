//! Clicks and keys, kept in order until the model is ready for them. So nothing is lost or taken
//! for a shortcut, however fast the user is and however slow the evaluation.

use std::collections::VecDeque;

use egui::{Event, Key, PointerButton, Pos2, Rect};

use crate::gui::viewport::camera::Lens;
use crate::scene::Probe;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Click,
    Text(String),
    Tab,
    Backspace,
    Enter,
    Escape,
}

/// Which keys a tool takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Appetite {
    /// Enter and Escape.
    Little,
    /// Those, and a number with all that follows it.
    Numbers,
    /// All that is typed without Ctrl.
    Everything,
}

#[derive(Default)]
pub(super) struct Inputs {
    /// Those of this frame, with where the pointer was.
    fresh: Vec<(Action, Option<Pos2>)>,
    waiting: VecDeque<(Action, Option<Probe>)>,
    /// Where the pointer last was in the viewport.
    pointer: Option<Pos2>,
}

impl Inputs {
    pub fn pointer(&self) -> Option<Pos2> {
        self.pointer
    }

    /// Removes from the frame's events those that the tool takes.
    pub fn take(&mut self, context: &egui::Context, area: Rect, appetite: Appetite) {
        let mut appetite = if self.waiting.is_empty() { appetite } else { Appetite::Everything };
        context.input_mut(|input| {
            input.events.retain(|event| !self.take_event(event, area, &mut appetite));
        });
        if self.fresh.iter().any(|(action, _)| *action == Action::Tab) {
            context.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
    }

    fn take_event(&mut self, event: &Event, area: Rect, appetite: &mut Appetite) -> bool {
        let is_number = |text: &str| text.starts_with(|it: char| "0123456789.,-(".contains(it));
        let takes_all = *appetite == Appetite::Everything;
        let takes_text = |text| takes_all || *appetite == Appetite::Numbers && is_number(text);
        let action = match event {
            &Event::PointerMoved(pos) if area.contains(pos) => {
                self.pointer = Some(pos);
                return false;
            }
            &Event::PointerButton {
                pos, button: PointerButton::Primary, pressed: false, ..
            } if area.contains(pos) => {
                self.pointer = Some(pos);
                self.fresh.push((Action::Click, self.pointer));
                *appetite = Appetite::Everything;
                return false;
            }
            Event::Text(text) | Event::Paste(text) if takes_text(text) => {
                Action::Text(text.clone())
            }
            Event::Key { key, pressed: true, modifiers, .. } if !modifiers.command => match key {
                Key::Enter => Action::Enter,
                Key::Escape => Action::Escape,
                Key::Tab if takes_all => Action::Tab,
                Key::Backspace | Key::Delete if takes_all => Action::Backspace,
                // Its text comes as an event of its own.
                _ => return takes_text(key.symbol_or_name()),
            },
            _ => return false,
        };
        match action {
            Action::Text(_) => *appetite = Appetite::Everything,
            Action::Escape => *appetite = Appetite::Little,
            _ => {}
        }
        self.fresh.push((action, self.pointer));
        true
    }

    /// A release of the button counts only if the viewport has seen a click in it.
    pub fn settle(&mut self, lens: &Lens, is_clicked: bool) {
        for (action, pointer) in self.fresh.drain(..) {
            if action != Action::Click || is_clicked {
                self.waiting.push_back((action, pointer.map(|pointer| lens.probe(pointer))));
            }
        }
    }

    pub fn next(&mut self) -> Option<(Action, Option<Probe>)> {
        self.waiting.pop_front()
    }

    pub fn clear(&mut self) {
        self.fresh.clear();
        self.waiting.clear();
    }
}
