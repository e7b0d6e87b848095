//! The status bar, and the notices that float above it.

use std::time::Duration;

use egui::{Align, Align2, Area, Frame, Id, Layout, ProgressBar, Rect, RichText, Ui, vec2};

use super::command::Command;
use super::dock_tab::DockTab;
use super::requests::Requests;
use super::theme::Colors;
use crate::document::Document;
use crate::wording::{capitalized, count, shortened};

/// How long a notice stays, in seconds. Errors stay twice as long.
const NOTICE_TIME: f64 = 6.0;
const MAX_NOTICES: usize = 5;

pub(super) fn bar(
    ui: &mut Ui,
    document: &mut Document,
    hint: Option<String>,
    open: Option<DockTab>,
    requests: &mut Requests,
) {
    ui.horizontal(|ui| {
        let (view, steps) = (document.view().clone(), document.timeline().len());
        let is_inspecting = ui.ctx().dragged_id().is_none() && document.inspect();
        if let Some((done, all)) = document.progress() {
            ui.add(
                ProgressBar::new(done as f32 / all.max(1) as f32)
                    .desired_width(140.0)
                    .desired_height(8.0),
            );
            ui.label(format!("Evaluating step {} of {all}", (done + 1).min(all)));
            ui.button("Cancel").clicked().then(|| document.cancel());
            ui.ctx().request_repaint_after(Duration::from_millis(100));
        } else if !view.is_complete() {
            ui.colored_label(
                Colors::of(ui).warning,
                format!("⚠ Stopped after {} of {steps} steps", view.outcomes.len()),
            );
            ui.button("Resume").clicked().then(|| document.resume());
        } else if hint.is_some() {
            // It gets the room that the tabs leave.
        } else if is_inspecting {
            ui.weak("Checking that no solid passes through itself…");
            if ui.button("Skip").clicked() {
                document.stop_inspecting();
            }
        } else if let Some(counts) = document.counts() {
            let nouns = ["dart", "vertex", "edge", "face", "volume"];
            ui.weak(
                counts
                    .iter()
                    .zip(nouns)
                    .map(|(&number, noun)| count(number, noun))
                    .collect::<Vec<_>>()
                    .join(" · "),
            );
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for tab in DockTab::ALL.into_iter().rev() {
                requests.commands.extend(
                    ui.selectable_label(open == Some(tab), tab.title())
                        .clicked()
                        .then_some(Command::Dock(tab)),
                );
            }
            if let Some(hint) = hint {
                let from_left = Layout::left_to_right(Align::Center);
                ui.with_layout(from_left, |ui| ui.add(egui::Label::new(hint).truncate()));
            }
        });
    });
}

#[derive(Default)]
pub(super) struct Notices {
    /// Each with the time at which it goes.
    shown: Vec<(Result<String, String>, f64)>,
}

impl Notices {
    pub fn show(&mut self, context: &egui::Context, area: Rect, document: &mut Document) {
        let now = context.input(|input| input.time);
        for notice in document.notices.drain(..) {
            let end = now + NOTICE_TIME * if notice.is_err() { 2.0 } else { 1.0 };
            self.shown.retain(|(old, _)| *old != notice);
            self.shown.push((notice, end));
        }
        self.shown.retain(|&(_, end)| end > now);
        self.shown.drain(..self.shown.len().saturating_sub(MAX_NOTICES));
        let Some(next) = self.shown.iter().map(|&(_, end)| end).reduce(f64::min) else { return };
        context.request_repaint_after_secs((next - now) as f32);
        let place = Area::new(Id::unique("notices"))
            .pivot(Align2::RIGHT_BOTTOM)
            .fixed_pos(area.right_bottom() - vec2(10.0, 10.0));
        place.order(egui::Order::Tooltip).fade_in(false).show(context, |ui| {
            self.shown.retain_mut(|(notice, end)| {
                let card = Frame::popup(ui.style()).show(ui, |ui| {
                    ui.set_width(330.0);
                    let text = |text: &str| {
                        shortened(
                            &if text.contains(['/', '\\']) {
                                text.into()
                            } else {
                                capitalized(text)
                            },
                            600,
                        )
                    };
                    match notice {
                        Ok(news) => ui.label(text(news)),
                        Err(fault) => ui.label(
                            RichText::new(format!("⚠ {}", text(fault))).color(Colors::of(ui).bad()),
                        ),
                    }
                });
                let card = card.response.interact(egui::Sense::click());
                *end = if card.hovered() { end.max(now + 2.0) } else { *end };
                !card.clicked()
            });
        });
    }
}
