//! The strip under the viewport, for choosing a hypothesis and a date.

use egui::{Align2, ComboBox, Sense, Ui, pos2, remap, remap_clamp, vec2};

use super::bidi::in_visual_order;
use super::fields::{self, TextField};
use super::theme::{Colors, font};
use crate::document::Document;
use crate::history::Year;

/// How long playing stays at each date, in seconds.
const BEAT: f64 = 1.2;
pub(super) const COMMON: &str = "Common history";

#[derive(Default)]
pub(super) struct TimeBar {
    /// While playing, when to go on to the next date.
    next_beat: Option<f64>,
}

pub(super) fn hypothesis_name(document: &Document, hypothesis: Option<usize>) -> &str {
    hypothesis
        .and_then(|at| document.specification().hypotheses.get(at))
        .map_or(COMMON, |it| &it.name)
}

pub(super) fn choose_hypothesis(
    ui: &mut Ui,
    name: &str,
    document: &Document,
    mut chosen: Option<usize>,
) -> Option<usize> {
    let all = std::iter::once(None).chain((0..document.specification().hypotheses.len()).map(Some));
    let list = ComboBox::from_id_salt(name)
        .width(130.0)
        .truncate()
        .selected_text(in_visual_order(hypothesis_name(document, chosen)));
    let shown = list.show_ui(ui, |ui| {
        for hypothesis in all {
            let name = hypothesis_name(document, hypothesis);
            ui.selectable_value(&mut chosen, hypothesis, in_visual_order(name))
                .accessible_name(name);
        }
    });
    shown.response.accessible_name(name);
    chosen
}

impl TimeBar {
    pub fn is_needed(document: &Document) -> bool {
        !document.specification().hypotheses.is_empty()
            || document.date().is_some()
            || !document.timeline().dates().is_empty()
    }

    pub fn show(&mut self, ui: &mut Ui, document: &mut Document) {
        let dates = document.timeline().dates();
        ui.allocate_ui_with_layout(
            vec2(ui.available_width(), 38.0),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.set_min_height(38.0);
                if !document.specification().hypotheses.is_empty() {
                    let chosen =
                        choose_hypothesis(ui, "Hypothesis", document, document.hypothesis());
                    (chosen != document.hypothesis()).then(|| document.show_hypothesis(chosen));
                }
                if dates.is_empty() && document.date().is_none() {
                    return;
                }
                if ui
                    .selectable_label(document.date().is_none(), "All dates")
                    .on_hover_text("Applies every step, whatever its period")
                    .clicked()
                {
                    self.next_beat = None;
                    document.set_date(None);
                }
                self.play(ui, document, &dates);
                let shown = document.date().map(|year| year.to_string()).unwrap_or_default();
                let field = TextField::new("Date", &shown).hint("Year").width(70.0);
                if let Some(date) = field.read(ui, fields::read_year) {
                    document.set_date(date);
                }
                let date = slider(ui, document.date(), &dates);
                if date != document.date() {
                    self.next_beat = None;
                    document.set_date(date);
                }
            },
        );
    }

    fn play(&mut self, ui: &mut Ui, document: &mut Document, dates: &[Year]) {
        let now = ui.input(|input| input.time);
        let (sign, name) = if self.next_beat.is_some() {
            ("■", "Stop")
        } else {
            ("▶", "Play through the dates")
        };
        if fields::sign_button(ui, sign, name).clicked() {
            self.next_beat = self.next_beat.is_none().then_some(now);
            (self.next_beat.is_some() && document.date() >= dates.last().copied())
                .then(|| document.set_date(None));
        }
        if self.next_beat.is_some_and(|beat| beat <= now) && document.progress().is_none() {
            let next = dates.iter().copied().find(|&date| Some(date) > document.date());
            document.set_date(next.or(document.date()));
            self.next_beat = next.filter(|next| Some(next) != dates.last()).map(|_| now + BEAT);
        }
        self.next_beat
            .into_iter()
            .for_each(|beat| ui.ctx().request_repaint_after_secs((beat - now).max(0.05) as f32));
    }
}

/// A scale with a mark at each date where something changes. Returns the date as the user leaves it.
fn slider(ui: &mut Ui, date: Option<Year>, dates: &[Year]) -> Option<Year> {
    let colors = Colors::of(ui);
    let (Some(first), Some(last)) = (dates.first(), dates.last()) else { return date };
    let (first, last) = (f64::from(first.number()), f64::from(last.number()));
    let margin = ((last - first) * 0.12).max(10.0);
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width().max(60.0), 36.0), Sense::click_and_drag());
    response.widget_info(|| {
        egui::WidgetInfo::slider(true, date.map_or(first, |it| it.number().into()), "Date slider")
    });
    let (years, track, y) = (
        first - margin..=last + margin,
        f64::from(rect.left() + 10.0)..=f64::from(rect.right() - 10.0),
        rect.top() + 13.0,
    );
    let x = |year: Year| remap_clamp(f64::from(year.number()), years.clone(), track.clone()) as f32;
    let painter = ui.painter_at(rect);
    painter.hline(*track.start() as f32..=*track.end() as f32, y, (4.0, colors.button));
    let mut free = f32::MIN;
    for &year in dates {
        painter.vline(x(year), y - 6.0..=y + 6.0, (1.5, colors.weak()));
        let label = painter.layout_no_wrap(year.to_string(), font(10.5, false), colors.weak());
        let place = Align2::CENTER_TOP.anchor_size(pos2(x(year), y + 8.0), label.size());
        if place.left() > free {
            painter.galley(place.min, label, colors.weak());
            free = place.right() + 4.0;
        }
    }
    date.into_iter().for_each(|year| {
        _ = painter.circle(pos2(x(year), y), 7.0, colors.accent, (2.0, colors.panel))
    });
    let year_at = |pointer: egui::Pos2| {
        let place = pointer.x.clamp(*track.start() as f32, *track.end() as f32);
        let marked = dates.iter().copied().find(|&year| (x(year) - place).abs() < 4.0);
        marked.unwrap_or_else(|| Year::near(remap(f64::from(place), track.clone(), years.clone())))
    };
    let dragged = response.interact_pointer_pos().map(year_at);
    fields::cancellable(&response, date, dragged.or(date))
}
