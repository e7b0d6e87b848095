//! The event log of the chosen step, which also colours the viewport.

use egui::{Button, RichText, ScrollArea, Ui};

use super::rule::choose_orbit_type;
use crate::document::Document;
use crate::event::{Event, Occurrence};
use crate::explain::{EventGroup, EventLog};
use crate::gmap::{Dart, OrbitType};
use crate::gui::requests::Requests;
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::{Colors, color32};
use crate::naming::StepId;
use crate::picture::Ink;
use crate::wording::capitalized;

/// The viewport colours at most this many orbits for each event.
const MAX_COLORED: usize = 5000;
const ROW_HEIGHT: f32 = 22.0;

pub(super) struct Events {
    orbit_type: OrbitType,
    is_shown: [bool; 6],
    colors_viewport: bool,
    /// The group whose entries are listed.
    unfolded: Option<usize>,
}

impl Default for Events {
    fn default() -> Self {
        Self {
            orbit_type: OrbitType::FACE,
            is_shown: Event::ALL.map(|it| it != Event::NoEffect),
            colors_viewport: true,
            unfolded: None,
        }
    }
}

impl Events {
    pub fn begin_step(&mut self) {
        self.unfolded = None;
    }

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
        if orbit_type != self.orbit_type {
            self.unfolded = None;
        }
        if let Some(end) = log.end.filter(|_| self.colors_viewport && requests.preview.is_none()) {
            let events =
                Event::ALL.into_iter().rev().filter(|&event| self.is_shown[event as usize]);
            let light = |event| {
                let groups = log.groups.iter().filter(|group| group.event == event);
                let darts = groups.flat_map(|group| &group.entries).flat_map(|(_, it)| &it.after);
                Spotlight::new(orbits(darts, orbit_type), color32(Ink::Event(event).color(false)))
            };
            requests.glance(document, end, events.map(light).collect());
        }
        if let Some(entries) = self.rows(ui, &log) {
            glance_at(entries, orbit_type, document, requests);
        }
    }

    /// A row for each group, and for each entry of the unfolded one. Returns those pointed at.
    fn rows<'a>(&mut self, ui: &mut Ui, log: &'a EventLog) -> Option<&'a [(usize, Occurrence)]> {
        let mut groups: Vec<_> = log.groups.iter().enumerate().collect();
        groups.retain(|(_, group)| self.is_shown[group.event as usize]);
        if groups.is_empty() {
            ui.weak("No such event.");
        }
        let unfolded = groups.iter().position(|&(index, _)| Some(index) == self.unfolded);
        let listed = unfolded.map_or(&[][..], |at| &groups[at].1.entries);
        let first_listed = unfolded.map_or(groups.len(), |at| at + 1);
        let mut pointed = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        let rows = groups.len() + listed.len();
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, rows, |ui, shown| {
            for row in shown {
                if let Some(entry) = row.checked_sub(first_listed).and_then(|at| listed.get(at)) {
                    let text = RichText::new(format!("        {}", log.raw(entry))).weak();
                    if ui.add(Button::new(text).frame_when_inactive(false).truncate()).hovered() {
                        pointed = Some(std::slice::from_ref(entry));
                    }
                    continue;
                }
                let (index, group) =
                    groups[if row < first_listed { row } else { row - listed.len() }];
                let response = group_row(ui, group, self.unfolded == Some(index));
                if response.clicked() {
                    self.unfolded = (self.unfolded != Some(index)).then_some(index);
                }
                if response.hovered() {
                    pointed = Some(&group.entries[..]);
                }
            }
        });
        pointed
    }
}

fn group_row(ui: &mut Ui, group: &EventGroup, is_unfolded: bool) -> egui::Response {
    let sign = if is_unfolded { "▾" } else { "▸" };
    let event = RichText::new(format!("{sign} {}", capitalized(&group.event.to_string())));
    let event = event.color(Colors::of(ui).ink(Ink::Event(group.event)));
    ui.add(Button::new((event, group.words.as_str())).frame_when_inactive(false).truncate())
}

/// Shows the cells of some entries after the last of them, or deleted ones before the first.
fn glance_at(
    entries: &[(usize, Occurrence)],
    orbit_type: OrbitType,
    document: &Document,
    requests: &mut Requests,
) {
    let Some(((first, occurrence), (last, _))) = entries.first().zip(entries.last()) else {
        return;
    };
    let is_deletion = occurrence.after.is_empty();
    let darts = entries.iter().flat_map(|(_, it)| if is_deletion { &it.before } else { &it.after });
    let time = if is_deletion { first - 1 } else { *last };
    requests.glance_at(document, time, orbits(darts, orbit_type));
}

fn orbits<'a>(
    darts: impl Iterator<Item = &'a Dart>,
    orbit_type: OrbitType,
) -> Vec<(Dart, OrbitType)> {
    darts.take(MAX_COLORED).map(|&dart| (dart, orbit_type)).collect()
}
