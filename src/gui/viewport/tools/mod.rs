//! The tool in hand: which clicks, drags and keys it gets, and what Escape and Undo take back.

mod cues;
mod drawing;
mod entry;
mod face_arrow;
mod input;
mod outline;
mod placing;
mod pulling;
mod reshaping;
mod strip;
mod taping;
mod work;

use std::sync::Arc;

use egui::{CursorIcon, PointerButton, Response, Ui};
use glam::DVec3;

use self::drawing::Drawing;
use self::entry::Entry;
use self::face_arrow::FaceArrow;
use self::input::{Action, Appetite, Inputs};
use self::placing::Placing;
use self::pulling::Pulling;
use self::reshaping::Reshaping;
use self::taping::Taping;
use self::work::{Aim, Easel, Work};
use super::camera::Lens;
use super::projection::Projection;
use crate::document::{Document, Mode, Placer};
use crate::gui::requests::Requests;
use crate::gui::tool::Tool;
use crate::rule::Operation;
use crate::scene::Probe;

#[derive(Default)]
pub(in crate::gui) struct Tools {
    tool: Tool,
    /// Nothing while clicks select.
    work: Option<Box<dyn Work>>,
    inputs: Inputs,
    entry: Entry,
    /// Whether the button that is down has taken hold of something, and does not turn the view.
    has_the_drag: bool,
    /// The revision and the position at which the tool last saw the document.
    seen: (u64, usize),
    face_arrow: Option<FaceArrow>,
    reshaping: Reshaping,
}

impl Tools {
    pub fn is_on(&self, tool: Tool) -> bool {
        self.tool == tool
    }

    pub fn is_selecting(&self) -> bool {
        self.work.is_none()
    }

    pub(super) fn is_drawing(&self) -> bool {
        matches!(self.tool, Tool::Draw(_))
    }

    /// What has just been drawn by typing, and so may have left the view.
    pub(super) fn take_typed_points(&mut self) -> Vec<DVec3> {
        self.work.as_mut().map(|work| work.take_typed_points()).unwrap_or_default()
    }

    pub fn is_under_way(&self) -> bool {
        self.work.as_ref().is_some_and(|work| work.is_under_way())
    }

    /// Whether the cell under the pointer is to be lit up.
    pub(super) fn points_at_cells(&self) -> bool {
        self.is_selecting() || self.tool == Tool::PushPull && !self.is_under_way()
    }

    pub fn hint(&self) -> Option<String> {
        match &self.work {
            Some(work) => Some(work.hint()),
            None => self.reshaping.hint().map(String::from),
        }
    }

    pub fn take_up(&mut self, tool: Tool, document: &mut Document) {
        let work: Option<Box<dyn Work>> = match tool {
            Tool::Select => None,
            Tool::Draw(kind) => Some(Box::new(Drawing::new(kind))),
            Tool::PushPull => Some(Box::new(Pulling::default())),
            Tool::Tape => Some(Box::new(Taping::default())),
        };
        if work.is_some() {
            document.clear_selection();
            document.set_mode(Mode::Face);
        }
        self.begin(tool, work, document);
    }

    /// Has the next click place a new object.
    pub fn place(&mut self, operation: &Arc<Operation>, document: &mut Document) {
        document.clear_selection();
        if let Some(placer) = Placer::new(document, operation) {
            self.begin(Tool::Select, Some(Box::new(Placing::new(placer))), document);
        }
    }

    fn begin(&mut self, tool: Tool, work: Option<Box<dyn Work>>, document: &Document) {
        self.tool = tool;
        self.work = work;
        self.entry = Entry::default();
        self.inputs.clear();
        self.seen = (document.revision(), document.position());
    }

    /// Takes back the last click of what is unfinished, or else the last edit.
    pub fn undo(&mut self, document: &mut Document) {
        match self.work.as_mut().filter(|work| work.is_under_way()) {
            Some(work) => {
                work.take_back(document);
                self.entry = Entry::default();
                self.seen = (document.revision(), document.position());
            }
            None => document.undo(),
        }
    }

    pub(super) fn take_keys(
        &mut self,
        context: &egui::Context,
        area: egui::Rect,
        document: &mut Document,
    ) {
        self.reshaping.take_keys(context, document);
        if let Some(work) = &self.work {
            let appetite =
                if self.entry.is_empty() { work.appetite() } else { Appetite::Everything };
            self.inputs.take(context, area, appetite);
        }
    }

    pub(super) fn claim_drag(&mut self, response: &Response, lens: &Lens, document: &mut Document) {
        let (origin, is_shifted) =
            response.ctx.input(|input| (input.pointer.press_origin(), input.modifiers.shift));
        if response.drag_started_by(PointerButton::Primary)
            && !is_shifted
            && let (Some(work), Some(origin)) = (&mut self.work, origin)
        {
            self.has_the_drag = work.grab(&lens.probe(origin), document);
        }
    }

    pub(super) fn has_the_drag(&self) -> bool {
        self.has_the_drag
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        response: &Response,
        lens: &Lens,
        grid: Option<f64>,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        self.follow(document);
        let projection = Projection::new(lens, document);
        if document.preview().is_none() {
            self.reshaping.show(ui, &projection, grid, self.is_selecting(), document);
        }
        self.show_face_arrow(ui, response, &projection, document);
        let is_let_go = self.has_the_drag && !ui.input(|input| input.pointer.primary_down());
        self.inputs.settle(lens, response.clicked() || is_let_go && self.is_under_way());
        self.has_the_drag &= !is_let_go;
        while !document.is_evaluating()
            && let Some((action, probe)) = self.inputs.next()
        {
            self.perform(action, probe, grid, document);
            ui.ctx().request_repaint();
        }
        if let Some(work) = &mut self.work {
            let is_pointing = response.hovered() && !response.dragged() || work.is_under_way();
            let pointer = response.hover_pos().or(self.inputs.pointer()).filter(|_| is_pointing);
            let typed = self.entry.read(work.fields(), document).unwrap_or_default();
            let aim = Aim { probe: pointer.map(|pointer| lens.probe(pointer)), grid, typed };
            let entry = &self.entry;
            work.show(&aim, Easel { ui, projection: &projection, entry, document, requests });
            response.clone().on_hover_cursor(CursorIcon::Crosshair);
            if let Some(why) = document.preview_message().filter(|_| is_pointing) {
                cues::refusal(ui, lens.rect, &why);
            }
        }
        self.show_strip(ui, lens, requests);
    }

    pub(super) fn show_strip(&self, ui: &mut Ui, lens: &Lens, requests: &mut Requests) {
        strip::show(ui, lens.rect, self.tool, requests);
    }

    /// What is unfinished means nothing in a model that something else has changed. An operation
    /// that asks for a pick needs the clicks.
    fn follow(&mut self, document: &mut Document) {
        let now = (document.revision(), document.position());
        if document.prompt().is_some() && self.work.is_some() {
            self.begin(Tool::Select, None, document);
        } else if std::mem::replace(&mut self.seen, now) != now
            && let Some(work) = &mut self.work
        {
            work.stop();
            self.entry = Entry::default();
        }
    }

    fn show_face_arrow(
        &mut self,
        ui: &Ui,
        response: &Response,
        projection: &Projection<'_>,
        document: &Document,
    ) {
        let lens = projection.lens;
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let arrow = || FaceArrow::at_click(lens.probe(pointer), document);
            self.face_arrow = self.is_selecting().then(arrow).flatten();
        }
        self.face_arrow.take_if(|arrow| !arrow.is_current(document));
        if let Some(arrow) = &self.face_arrow
            && document.preview().is_none()
            && arrow.show(ui, projection).is_some_and(|grip| grip.drag_started())
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
            && let Some(pull) = arrow.pull(&lens.probe(origin), document)
        {
            self.begin(Tool::Select, Some(Box::new(Pulling::once(pull))), document);
            self.has_the_drag = true;
        }
    }

    fn perform(
        &mut self,
        action: Action,
        probe: Option<Probe>,
        grid: Option<f64>,
        document: &mut Document,
    ) {
        let Some(work) = &mut self.work else { return };
        let (entry, fields) = (&mut self.entry, work.fields());
        let mut is_put_down = false;
        match action {
            Action::Text(text) if !fields.is_empty() => entry.write(&text, fields),
            Action::Text(_) => {}
            Action::Tab => entry.next_field(fields),
            Action::Backspace if !entry.is_empty() => entry.erase(),
            Action::Backspace => work.take_back(document),
            Action::Escape if !entry.is_empty() => *entry = Entry::default(),
            Action::Escape => {
                is_put_down = !work.is_under_way();
                work.stop();
                *entry = Entry::default();
            }
            Action::Click | Action::Enter => {
                let outcome = entry.read(fields, document).and_then(|typed| {
                    let aim = Aim { probe, grid, typed };
                    match action {
                        Action::Click => work.click(&aim, document),
                        _ => work.enter(&aim, document),
                    }
                });
                match outcome {
                    Ok(()) => *entry = Entry::default(),
                    Err(why) if fields.is_empty() => document.complain(why),
                    Err(why) => entry.refusal = Some(why),
                }
            }
        }
        self.seen = (document.revision(), document.position());
        if is_put_down || work.is_done() {
            self.begin(Tool::Select, None, document);
        }
    }
}
