//! The bundled villa, against what its description says, at several lengths.

use glam::{DVec3, dvec3};
use serde_json::Value as Json;

use crate::support::solids::fault;
use crate::support::*;

/// With one variable changed, and with the steps of its hypothesis or without.
fn villa(variable: &str, value: f64, has_storey: bool) -> Workshop {
    let text = std::fs::read_to_string(project("specs/villa.json")).unwrap();
    let mut file: Json = serde_json::from_str(&text).unwrap();
    let variables = file["variables"].as_array_mut().unwrap();
    variables.iter_mut().find(|it| it["name"] == variable).unwrap()["value"] = value.into();
    let hypotheses = file.as_object_mut().unwrap().remove("hypotheses").unwrap();
    if has_storey {
        let added = hypotheses[0]["steps"].as_array().unwrap().clone();
        file["steps"].as_array_mut().unwrap().extend(added);
    }
    let shop = Workshop::of(file.to_string());
    let messages: Vec<_> = (0..shop.len()).filter_map(|at| shop.model.message(at)).collect();
    assert_eq!((messages, fault(shop.map())), (Vec::new(), None), "{variable} = {value}");
    shop
}

#[test]
fn everything_follows_when_the_wing_is_lengthened() {
    for (length, has_storey) in [(12.0, false), (15.5, false), (20.0, true)] {
        let shop = villa("wing_length", length, has_storey);
        let edge =
            |from: DVec3, way: DVec3| edge_from(shop.map(), from.into(), (from + way).into());
        // The outer sides, the end of the wing, and the floor under that.
        edge(dvec3(0.0, 3.2, 0.0), DVec3::X * length);
        edge(dvec3(0.0, 3.2, 0.0), DVec3::Z * 9.0);
        edge(dvec3(length - 0.5, 3.2, 0.5), DVec3::Z * 3.5);
        edge(dvec3(length, -0.2, 0.0), DVec3::Z * 4.5);
        // The heads of the doors: 2 from the inner corner, and in the middle of each partition.
        edge(dvec3(6.5, 2.0, 4.5), DVec3::X * 1.1);
        edge(dvec3(5.25, 2.0, 1.8), DVec3::Z * 0.9);
        edge(dvec3(1.8, 2.0, 5.25), DVec3::X * 0.9);
        for bay in [0.5, 1.5, 2.5] {
            edge(dvec3(bay * length / 3.0 - 0.4, 1.3, 0.0), DVec3::X * 0.8);
        }
        // The crown of the vault, the valley and the long ridge.
        edge(dvec3(2.25, 3.0, 5.25), DVec3::Z * 3.25);
        let eaves = if has_storey { 5.8 } else { 3.2 };
        let rise = 2.65 * 24_f64.to_radians().tan();
        edge(dvec3(4.9, eaves, 4.9), dvec3(-2.65, rise, -2.65));
        edge(dvec3(2.25, eaves + rise, 2.25), DVec3::X * (length - 4.5));
        // The top of the lean-to, and the middle of the foot of each column.
        edge(dvec3(4.5, 3.1, 4.5), DVec3::X * (length - 4.5));
        for place in 0..5 {
            let x = 4.882 + (length - 5.264) * f64::from(place) / 4.0;
            face_at(shop.map(), [x, 0.0, 6.318]);
        }
        assert_eq!(shop.cells()[3], 12 + usize::from(has_storey));
    }
}

#[test]
fn each_variable_can_go_to_both_ends_of_its_range() {
    let text = std::fs::read_to_string(project("specs/villa.json")).unwrap();
    let file: Json = serde_json::from_str(&text).unwrap();
    for variable in file["variables"].as_array().unwrap() {
        for end in variable["range"].as_array().unwrap() {
            let shop = villa(variable["name"].as_str().unwrap(), end.as_f64().unwrap(), true);
            assert_eq!(shop.cells()[3], 13);
        }
    }
}
