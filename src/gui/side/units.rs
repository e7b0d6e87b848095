//! The document's unit, and those that its user defines.

use egui::{ComboBox, Ui};

use crate::document::Document;
use crate::gui::fields::{self, TextField};
use crate::unit::decimal;

pub(super) fn show(ui: &mut Ui, document: &mut Document) {
    let units = document.specification().units.clone();
    let mut chosen = units.current();
    let help = "Lengths are shown and typed in it. Choosing another leaves the model as it is.";
    fields::row(ui, "Unit", help, |ui| {
        let menu = ComboBox::from_id_salt("unit").selected_text(chosen.symbol().to_owned());
        let shown = menu.height(400.0).show_ui(ui, |ui| {
            for unit in units.all() {
                ui.selectable_value(&mut chosen, unit, unit.symbol());
            }
        });
        shown.response.accessible_name("Unit of the document");
    });
    if chosen != units.current() {
        document.attempt(|document| document.set_unit(chosen.symbol()));
    }
    for unit in units.own() {
        let name = unit.symbol();
        fields::row(ui, name, "Formulas that count in this unit follow its length", |ui| {
            let (field_name, length) =
                (format!("Length of {name}"), format!("{} m", decimal(unit.metres(), 12)));
            let define = |typed: &str| document.define_unit(&format!("{name} = {typed}"));
            TextField::new(&field_name, &length).width(100.0).read(ui, define);
            if fields::sign_button(ui, "✕", &format!("Delete the unit {name}")).clicked() {
                document.attempt(|document| document.delete_unit(name));
            }
        });
    }
    let field = TextField::new("New unit", "").hint("Add a unit, such as pes = 29.6 cm");
    field.read(ui, |typed| document.define_unit(typed));
}
