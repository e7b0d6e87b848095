//! The fields of one view.

use egui::{ComboBox, Ui};

use crate::document::Document;
use crate::gui::fields::{self, NumberField, TextField};
use crate::history::Values;
use crate::rule::Quantity;
use crate::unit::decimal;
use crate::view::{Bearing, Fill, Paper, Projection, View};
use crate::wording::capitalized;

const FIELD_WIDTH: f32 = 130.0;

pub(super) fn show(ui: &mut Ui, index: usize, document: &mut Document) {
    let name = document.views()[index].name.clone();
    fields::row(ui, "Name", "The title of the sheet", |ui| {
        let field = TextField::new("Name of the view", &name).width(FIELD_WIDTH);
        field.read(ui, |typed| document.rename_view(index, typed))
    });
    let mut view = document.views()[index].clone();
    let variables = document.timeline().values();
    projection(ui, &mut view.projection, &variables);

    let fills = Fill::ALL.map(|fill| (fill, capitalized(fill.word())));
    choice(ui, "Fill", &mut view.fill, &fills);
    fields::row(
        ui,
        "Scale",
        "Such as 1:50. If it is empty, the largest that fits the paper, or A4.",
        |ui| {
            let current =
                view.scale.map(|scale| format!("1:{}", decimal(scale, 3))).unwrap_or_default();
            let field =
                TextField::new("Scale of the view", &current).hint("to fit").width(FIELD_WIDTH);
            let read = |typed: &str| match typed.trim() {
                "" => Ok(None),
                typed => View::parse_scale(typed).map(Some),
            };
            view.scale = field.read(ui, read).unwrap_or(view.scale);
        },
    );
    let mut papers = vec![(None, "As needed".to_owned())];
    papers.extend(Paper::ALL.map(|paper| (Some(paper), paper.word().to_owned())));
    choice(ui, "Paper", &mut view.paper, &papers);
    if view != document.views()[index] {
        document.change_view(index, view);
    }
}

fn projection(ui: &mut Ui, projection: &mut Projection, variables: &Values) {
    let number = |ui: &mut Ui, label: &str, value: &mut f64, quantity: Quantity| {
        let name = format!("{label} of the view");
        let speed = if quantity == Quantity::Angle { 0.5 } else { 0.02 };
        let field = NumberField::new(&name, *value, variables)
            .quantity(Some(quantity))
            .speed(speed)
            .width(FIELD_WIDTH);
        let typed = fields::row(ui, label, "", |ui| field.show(ui));
        *value = typed.and_then(|typed| typed.value().number()).unwrap_or(*value);
    };
    match projection {
        Projection::Plan { height } => number(ui, "Height", height, Quantity::Length),
        Projection::Section { x, z, looking } => {
            bearing(ui, "Looking", looking);
            if ![Bearing::NORTH, Bearing::SOUTH].contains(looking) {
                number(ui, "X", x, Quantity::Length);
            }
            if ![Bearing::EAST, Bearing::WEST].contains(looking) {
                number(ui, "Z", z, Quantity::Length);
            }
        }
        Projection::Elevation { from } => bearing(ui, "Side", from),
        Projection::Axonometric { from, tilt } => {
            bearing(ui, "Side", from);
            number(ui, "Tilt", tilt, Quantity::Angle);
            *tilt = tilt.clamp(*Projection::TILTS.start(), *Projection::TILTS.end());
        }
    }
}

fn bearing(ui: &mut Ui, label: &str, bearing: &mut Bearing) {
    fields::row(ui, label, "Such as north, SE, or degrees clockwise from north", |ui| {
        let (name, current) = (format!("{label} of the view"), bearing.to_string());
        let typed = TextField::new(&name, &current).width(FIELD_WIDTH - 28.0).read(ui, str::parse);
        *bearing = typed.unwrap_or(*bearing);
        if fields::sign_button(ui, "↻", "Turn by a right angle").clicked() {
            *bearing = bearing.turned(90.0);
        }
    });
}

fn choice<T: Copy + PartialEq>(ui: &mut Ui, label: &str, chosen: &mut T, all: &[(T, String)]) {
    fields::row(ui, label, "", |ui| {
        let current = all.iter().find(|(value, _)| value == chosen).map_or("", |(_, text)| text);
        let list = ComboBox::from_id_salt(label).width(FIELD_WIDTH).selected_text(current);
        let shown = list.show_ui(ui, |ui| {
            for (value, text) in all {
                ui.selectable_value(chosen, *value, text);
            }
        });
        shown.response.accessible_name(format!("{label} of the view"));
    });
}
