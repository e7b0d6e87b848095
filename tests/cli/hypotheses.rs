//! Variables, hypotheses and dates, on the chapel.

use serde_json::{Value as Json, json};

use crate::program::{Desk, cells, column};

const NAMES: [&str; 3] = ["With a sacristy", "Saddleback tower", "Square chancel"];

fn highest(report: &Json) -> f64 {
    let corners = column(&report["face_list"], "corners");
    corners
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| it.as_array().unwrap())
        .map(|at| at[1].as_f64().unwrap())
        .fold(0.0, f64::max)
}

#[test]
fn the_chapel_has_three_hypotheses_that_differ_in_topology_and_hold_at_every_date() {
    let desk = Desk::new();
    assert_eq!(column(&desk.json(&["hypotheses", "chapel.json"]), "name"), json!(NAMES));
    let mut models = std::collections::BTreeSet::new();
    for name in NAMES {
        let whole = desk.eval(&["chapel.json", "--strict", "--hypothesis", name]);
        assert!(whole["steps"].as_array().unwrap().len() >= 40);
        models.insert(cells(&whole));
        let at = |year| {
            cells(&desk.eval(&["chapel.json", "--strict", "--hypothesis", name, "--date", year]))
        };
        assert_eq!([at("300 BCE"), at("-300"), at("1079")], [[0; 3]; 3]);
        assert!(at("1080") == at("AD 1209") && at("1209") < at("1210") && at("1419") < at("1420"));
    }
    assert_eq!(models.len(), 3);
}

#[test]
fn the_chapel_holds_at_both_ends_of_every_range() {
    let desk = Desk::new();
    let file: Json = serde_json::from_str(&desk.read("chapel.json")).unwrap();
    for variable in file["variables"].as_array().unwrap() {
        for end in variable["range"].as_array().into_iter().flatten() {
            desk.ok(&[
                "eval",
                "chapel.json",
                "--strict",
                "--set",
                &format!("{}={end}", variable["name"].as_str().unwrap()),
            ]);
        }
    }
}

#[test]
fn a_variable_is_set_with_a_decimal_comma_or_a_formula_and_mistakes_are_named() {
    let desk = Desk::new();
    let top = |set| highest(&desk.eval(&["chapel.json", "--set", set]));
    assert!(
        (top("tower_height=12,5") - 17.3).abs() < 1e-9
            && (top("tower_height=nave_length + 2") - 18.8).abs() < 1e-9
    );
    for (arguments, cause) in [
        (["--set", "height=3"], "there is no variable `height`; there are: nave_length"),
        (["--set", "tower_height=wall"], "there is no variable `wall`"),
        (
            ["--set", "nave_length=tower_x"],
            "depend on each other: nave_length → tower_x → nave_length",
        ),
        (["--set", "tower_height=99"], "99 is outside its range, 9.5 to 16"),
        (["--hypothesis", "Dome"], "there are: With a sacristy"),
        (["--date", "0"], "1 BCE is followed by 1"),
    ] {
        desk.assert_refused(&[&["eval", "chapel.json"], &arguments[..]].concat(), cause);
    }
}

#[test]
fn a_hypothesis_and_a_date_equal_the_same_edits_made_by_hand() {
    let desk = Desk::new();
    let file: Json = serde_json::from_str(&desk.read("chapel.json")).unwrap();
    for (at, name) in NAMES.into_iter().enumerate() {
        let mut plain = file.clone();
        let own = plain["hypotheses"].take()[at].clone();
        let steps = plain["steps"].as_array_mut().unwrap();
        steps.extend(own["steps"].as_array().unwrap().clone());
        for step in steps {
            let is_deleted = own["deleted"].as_array().is_some_and(|ids| ids.contains(&step["id"]));
            step["deleted"] = json!(
                is_deleted
                    || step["from"].as_i64() > Some(1300)
                    || step["until"].as_i64().is_some_and(|it| it < 1300)
            );
        }
        for variable in plain["variables"].as_array_mut().unwrap() {
            own["values"]
                .get(variable["name"].as_str().unwrap())
                .into_iter()
                .for_each(|value| variable["value"] = value.clone());
        }
        let by_hand = desk.write("plain.json", plain.to_string()).eval(&["plain.json"]);
        assert_eq!(desk.eval(&["chapel.json", "--hypothesis", name, "--date", "1300"]), by_hand);
    }
}

#[test]
fn what_builds_on_another_time_is_absent_and_no_error() {
    let desk = Desk::new();
    desk.write(
        "dated.json",
        desk.read("house.json")
            .replace("\"rule\": \"GableRoof\",", "\"rule\": \"GableRoof\", \"until\": \"50 BC\","),
    );
    let statuses = |year| {
        column(&desk.eval(&["dated.json", "--strict", "--date", year])["steps"], "status")
            .as_array()
            .unwrap()[4..]
            .to_vec()
    };
    assert_eq!(
        [statuses("-50"), statuses("-49")],
        [[json!("applied"), json!("applied")], [json!("deleted"), json!("absent")]]
    );
}

#[test]
fn one_command_exports_every_hypothesis_or_a_sweep() {
    let desk = Desk::new();
    let files = desk.ok(&["export", "chapel.json", "-o", "c.off", "--all-hypotheses"]);
    assert_eq!(files, "c-With-a-sacristy.off\nc-Saddleback-tower.off\nc-Square-chancel.off\n");
    desk.ok(&["export", "chapel.json", "-o", "s.off", "--sweep", "tower_height=10:11:3"]);
    assert!((highest(&desk.eval(&["s-tower_height-10.5.off"])) - 15.3).abs() < 1e-9);
    desk.assert_refused(
        &["export", "chapel.json", "-o", "t.off", "--sweep", "tower_height=10:30:3"],
        "outside its range",
    );
    assert!(!desk.path("t-tower_height-10.off").exists());
}
