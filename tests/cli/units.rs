//! Documents that count in other units than metres.

use serde_json::json;

use crate::buildings::hall;
use crate::drawing::{BOX, assert_close, query};
use crate::program::Desk;

fn volume(desk: &Desk, arguments: &[&str]) -> f64 {
    desk.json(&[&["measure"], arguments].concat())["volume"].as_f64().unwrap()
}

#[test]
fn a_unit_is_saved_and_counts_in_measures_and_drawings() {
    let desk = Desk::new();
    hall(&desk, 0.0, 0.0);
    desk.ok(&["export", "hall.json", "--unit", "cubit = 50 cm", "-o", "cubits.json"]);
    let measured = desk.json(&["measure", "cubits.json"]);
    assert_eq!(measured["unit"], "cubit");
    assert_close(&[measured["rooms"][0]["area"].as_f64().unwrap()], &[35.0 * 4.0], 1e-3);
    assert_close(&[volume(&desk, &["cubits.json"])], &[41.5 * 8.0], 1e-3);
    assert_close(&[volume(&desk, &["cubits.json", "--unit", "m"])], &[41.5], 1e-4);

    // The hall is 3 m high, so this plan cuts it only if the height counts in cubits.
    desk.ok(&["draw", "cubits.json", "--plan", "3.5", "--scale", "50", "-o", "plan.svg"]);
    let sheet = desk.read("plan.svg");
    assert!(sheet.contains("Plan at 3.5 cubit") && sheet.contains("id=\"cut\""), "{sheet}");
    desk.ok(&["draw", "hall.json", "--plan", "1m", "--unit", "cm", "-o", "plan.dxf"]);
    assert!(desk.read("plan.dxf").contains("$INSUNITS\n 70\n5\n"));
    let Some(bounds) = query(&desk, "plan.dxf", BOX, "CUT") else { return };
    assert_close(&bounds, &[-400.0, -300.0, 575.0, 300.0], 1e-3);
}

#[test]
fn a_file_counts_its_formulas_in_its_unit_and_its_parameters_in_metres() {
    let desk = Desk::new();
    let file = |unit: &str, units| {
        let step = json!({
            "id": 1, "rule": "Box", "edition": 2,
            "parameters": {"width": 2, "depth": 1}, "formulas": {"height": "storey"},
        });
        let variables = json!([{"name": "storey", "value": 10}]);
        let all = json!({
            "format": "palimpsest", "version": 2, "unit": unit, "units": units,
            "variables": variables, "steps": [step],
        });
        desk.write("box.json", all.to_string());
    };
    file("ft", json!([]));
    assert_close(&[volume(&desk, &["box.json", "--unit", "m"])], &[2.0 * 3.048], 1e-9);
    let set = ["box.json", "--unit", "m", "--set", "storey=450cm"];
    assert_close(&[volume(&desk, &set)], &[9.0], 1e-9);

    desk.assert_refused(&["eval", "box.json", "--unit", "ell"], "there is no unit `ell`");
    file("pes", json!([]));
    desk.assert_refused(&["eval", "box.json"], "there is no unit `pes`");
    file("pes", json!([{"name": "pes", "metres": 0}]));
    desk.assert_refused(&["eval", "box.json"], "not 0 m");
}
