//! The survey coordinates of the model's zero.

use egui::Ui;
use glam::DVec2;

use crate::document::Document;
use crate::gui::fields::{self, TextField};
use crate::reference::{LonLat, Site, read_coordinates};

pub(super) fn show(ui: &mut Ui, document: &mut Document) {
    fields::section(ui, "Site origin");
    let mut site: Site = document.specification().site.clone();
    for (axis, label) in ["East", "North", "Height"].into_iter().enumerate() {
        let shown = site.origin[axis].to_string();
        let name = format!("{label} of the site origin");
        let typed = fields::row(ui, label, "In metres, at the model’s zero", |ui| {
            TextField::new(&name, &shown).read(ui, read_coordinates::<1>)
        });
        site.origin[axis] = typed.map_or(site.origin[axis], |[number]| number);
    }
    let shown =
        site.place.map(|it| format!("{}, {}", it.longitude, it.latitude)).unwrap_or_default();
    let typed = fields::row(ui, "Degrees", "For references that are in degrees", |ui| {
        TextField::new("Longitude and latitude", &shown).hint("Longitude, latitude").read(ui, place)
    });
    site.place = typed.unwrap_or(site.place);
    let shown = site.system.clone().unwrap_or_default();
    let typed = fields::row(ui, "System", "The name of the survey’s coordinate system", |ui| {
        TextField::new("Coordinate system", &shown).hint("Such as EPSG:25832").show(ui)
    });
    if let Some(typed) = typed {
        site.system = Some(typed.trim().to_owned()).filter(|name| !name.is_empty());
    }
    ui.small("Exports add it back. Changing it moves surveyed references, and not the model.");
    if site != document.specification().site {
        document.set_site(site);
    }
}

fn place(typed: &str) -> Result<Option<LonLat>, String> {
    if typed.trim().is_empty() {
        return Ok(None);
    }
    let degrees = DVec2::from(read_coordinates(typed).map_err(|why| why.to_string())?);
    LonLat::new(degrees).map(Some).ok_or("there is no such longitude and latitude".into())
}
