//! Hands each frame's subjects to the renderer: as drafts while they change, and finely at rest.

use std::sync::Arc;
use std::time::Duration;

use egui::Ui;

use super::renderer;
use super::shot::{Overlay, Shot, Subject};

/// For how many seconds a view must stay as it is to be refined.
const REST: f64 = 0.15;
/// A drag that pauses is likely to go on, and would have to wait for the refinement.
const REST_IN_DRAG: f64 = 0.5;

struct Shown {
    subject: Subject,
    /// When it last changed, and the pass in which it was last shown.
    since: f64,
    pass: u64,
    is_refined: bool,
}

/// One for each of two views side by side.
#[derive(Default)]
pub(super) struct Shots([Option<Shown>; 2]);

impl Shots {
    /// Gives the subject its caps, and decides whether it is a draft.
    pub fn shoot(&mut self, ui: &Ui, slot: usize, mut subject: Subject, overlays: Vec<Overlay>) {
        let (now, is_dragging) = ui.input(|input| (input.time, input.pointer.any_down()));
        let before = self.0[slot].take();
        let section = subject.lens.section;
        subject.caps = match before.as_ref().map(|before| &before.subject) {
            Some(old) if old.lens.section == section && old.scene.is_same(&subject.scene) => {
                old.caps.clone()
            }
            _ => section.and_then(|section| subject.scene.caps(section)).map(Arc::new),
        };
        let unchanged = before.filter(|before| before.subject == subject);
        let (since, was_refined) = unchanged.map_or((now, false), |it| (it.since, it.is_refined));
        let wait = since + if is_dragging { REST_IN_DRAG } else { REST } - now;
        let is_refined = was_refined || wait <= 0.0;
        if !is_refined && renderer::is_running() {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(wait));
        }
        let shown = Subject { is_draft: !is_refined, ..subject.clone() };
        let shot = Shot { slot, subject: shown, overlays };
        ui.painter().add(renderer::callback(subject.lens.rect, shot));
        let pass = ui.ctx().cumulative_pass_nr();
        self.0[slot] = Some(Shown { subject, since, pass, is_refined });
    }

    /// What has been shown in this pass, from left to right.
    pub fn subjects(&self, ui: &Ui) -> Vec<&Subject> {
        let pass = ui.ctx().cumulative_pass_nr();
        self.0.iter().flatten().filter(|shown| shown.pass == pass).map(|it| &it.subject).collect()
    }
}
