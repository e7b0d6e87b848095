//! The last pick: the steps that made its cell, and all about its dart.

use egui::{CollapsingHeader, Label, RichText, Ui};

use crate::document::{Document, Mode, Pick, Stage};
use crate::explain::brief_id;
use crate::gmap::{Links, OrbitType};
use crate::gui::fields;
use crate::gui::requests::Requests;
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::{Colors, bold};
use crate::picture::Ink;
use crate::wording::{count, shortened};

/// Orbits are counted up to this size.
const MAX_COUNTED: usize = 9999;
const MAX_MAKERS: usize = 40;

pub(super) fn show(ui: &mut Ui, document: &mut Document, requests: &mut Requests) {
    let Some(&pick) = document.picks().last() else {
        ui.weak(
            "Click the model to select. Ctrl-click adds, and right-click lists the rules that fit.",
        );
        return;
    };
    let Some(stage) = document.stage().filter(|stage| stage.map().contains(pick.dart)) else {
        return;
    };
    ui.label(bold(format!(
        "{} selected",
        count(document.picks().len(), pick.mode.orbit_type().noun())
    )));
    for (label, value) in document.selection_size().iter().flat_map(|size| &size.0) {
        fields::row(ui, label, "", |ui| ui.add(Label::new(value).wrap().selectable(true)));
    }
    let makers = |ui: &mut Ui, document: &mut Document| {
        ui.horizontal_wrapped(|ui| {
            ui.label("Made by");
            for id in stage.makers(pick).into_iter().take(MAX_MAKERS) {
                let title =
                    document.timeline().step(id).map_or("", |step| step.title(document.library()));
                ui.button(format!("{id} {}", shortened(title, 26)))
                    .clicked()
                    .then(|| document.choose_step(id, false, false));
            }
        });
    };
    if pick.mode == Mode::Dart {
        dart(ui, pick, &stage, document, requests);
        makers(ui, document);
    } else {
        makers(ui, document);
        CollapsingHeader::new(bold("Its dart"))
            .show_unindented(ui, |ui| dart(ui, pick, &stage, document, requests));
    }
}

fn dart(
    ui: &mut Ui,
    pick @ Pick { dart, .. }: Pick,
    stage: &Stage,
    document: &mut Document,
    requests: &mut Requests,
) {
    let (map, colors) = (stage.map(), Colors::of(ui));
    let mut light = |dart, orbit_type| {
        requests.spotlights = vec![Spotlight::new(vec![(dart, orbit_type)], Spotlight::POINTED)]
    };
    let id = shortened(&brief_id(&stage.evaluation.moment(stage.time).id(dart)), 600);
    fields::row(ui, &format!("Dart {dart}"), "Its persistent id", |ui| {
        ui.add(Label::new(id).wrap().selectable(true))
    });
    ui.horizontal_wrapped(|ui| {
        for label in 0..=map.dimension() {
            let to = map.alpha(dart, label);
            let text =
                if to == dart { format!("α{label} free") } else { format!("α{label} → {to}") };
            let link = ui.add_enabled(
                to != dart,
                egui::Button::new(RichText::new(text).color(colors.ink(Ink::Link(label)))),
            );
            link.hovered().then(|| light(to, OrbitType::DART));
            link.clicked().then(|| document.walk(Pick { dart: to, ..pick }));
        }
    });
    for embedding in map.embeddings() {
        let value =
            map.value(dart, embedding.name()).map_or("none".into(), |value| value.to_string());
        fields::row(ui, &fields::label_of(embedding.name()), "", |ui| {
            ui.add(Label::new(value).selectable(true))
        });
    }
    let mut darts = Vec::new();
    egui::Grid::new("orbits").num_columns(2).spacing([4.0, 1.0]).show(ui, |ui| {
        for (at, orbit_type) in OrbitType::all(map.dimension()).enumerate() {
            let is_whole = map.collect_orbit(dart, orbit_type, MAX_COUNTED, &mut darts);
            let size = if is_whole { darts.len().to_string() } else { "many".into() };
            let text =
                RichText::new(format!("{} {} · {size}", orbit_type.typeset(), orbit_type.noun()))
                    .size(12.0);
            ui.add(egui::Button::new(text).frame_when_inactive(false))
                .hovered()
                .then(|| light(dart, orbit_type));
            (at % 2 == 1).then(|| ui.end_row());
        }
    });
}
