//! The event log of the chosen step, which also colours the viewport.

use egui::{Button, RichText, ScrollArea, Ui};

use super::rule::choose_orbit_type;
use crate::document::Document;
use crate::event::{Event, Occurrence};
use crate::gmap::{Dart, OrbitType};
use crate::gui::requests::Requests;
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::{Colors, color32};
use crate::naming::StepId;
use crate::picture::Ink;
use crate::wording::capitalized;

/// The viewport colours at most this many orbits for each event.
const MAX_COLORED: usize = 5000;

pub(super) struct Events {
    orbit_type: OrbitType,
    is_shown: [bool; 6],
    colors_viewport: bool,
}

impl Default for Events {
    fn default() -> Self {
        Self {
            orbit_type: OrbitType::FACE,
            is_shown: Event::ALL.map(|it| it != Event::NoEffect),
            colors_viewport: true,
        }
    }
}

impl Events {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        id: StepId,
        document: &mut Document,
        requests: &mut Requests,
    ) {
        let (colors, log) =
            (Colors::of(ui), document.events(id, self.orbit_type).unwrap_or_default());
        let orbit_type = self.orbit_type;
        ui.horizontal_wrapped(|ui| {
            choose_orbit_type(ui, &mut self.orbit_type, document.library().dimension());
            for (event, is_shown) in Event::ALL.into_iter().zip(&mut self.is_shown) {
                let text =
                    format!("{} {}", capitalized(&event.to_string()), log.counts[event as usize]);
                ui.toggle_value(is_shown, RichText::new(text).color(colors.ink(Ink::Event(event))));
            }
            ui.checkbox(&mut self.colors_viewport, "Colour the model");
        });
        let of = |event: Event| log.entries.iter().filter(move |(_, it)| it.event == event);
        if let Some(&(end, _)) =
            log.entries.last().filter(|_| self.colors_viewport && requests.preview.is_none())
        {
            let events =
                Event::ALL.into_iter().rev().filter(|&event| self.is_shown[event as usize]);
            let light = |event| {
                let darts = of(event).flat_map(|(_, it)| &it.after).take(MAX_COLORED);
                let orbits = darts.map(|&dart| (dart, orbit_type)).collect();
                Spotlight::new(orbits, color32(Ink::Event(event).color(false)))
            };
            requests.glance(document, end, events.map(light).collect());
        }
        let rows: Vec<_> =
            log.entries.iter().filter(|(_, it)| self.is_shown[it.event as usize]).collect();
        rows.is_empty().then(|| ui.weak("No such event."));
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, 22.0, rows.len(), |ui, shown| {
            for &(time, Occurrence { event, before, after }) in &rows[shown] {
                let name = RichText::new(capitalized(&event.to_string()))
                    .color(colors.ink(Ink::Event(*event)));
                let row = Button::new((name, format!("  {} → {}", list(before), list(after))))
                    .frame_when_inactive(false)
                    .truncate();
                if ui.add(row).hovered() {
                    let (time, darts) =
                        if after.is_empty() { (time - 1, before) } else { (*time, after) };
                    requests.glance_at(
                        document,
                        time,
                        darts.iter().map(|&dart| (dart, orbit_type)).collect(),
                    );
                }
            }
        });
    }
}

fn list(darts: &[Dart]) -> String {
    let numbers: Vec<_> = darts.iter().take(12).map(Dart::to_string).collect();
    match darts.len() {
        0 => "nothing".into(),
        1 => format!("dart {}", numbers[0]),
        many => {
            format!("darts {}{}", numbers.join(", "), if many > numbers.len() { ", …" } else { "" })
        }
    }
}
