//! Quantities against those known by hand, or by counting cubes.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::{Value as Json, json};

use crate::buildings::{block, hall, save_with};
use crate::program::{Desk, column};
use crate::support::random::seeds;
use crate::support::{Workshop, number, vector};

#[track_caller]
fn assert_numbers(found: &Json, wanted: &[f64]) {
    let found: Vec<_> = found.as_array().unwrap().iter().map(|it| it.as_f64().unwrap()).collect();
    let is_close = found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-4);
    assert!(found.len() == wanted.len() && is_close, "{found:?} is not {wanted:?}");
}

#[test]
fn an_overlap_counts_once_and_to_the_earlier_phase() {
    for (x, z) in [(0.0, 0.0), (500_000.0, -5_400_000.0)] {
        let desk = Desk::new();
        hall(&desk, x, z);
        let all = desk.json(&["measure", "hall.json"]);
        let volumes = [13.0 * 3.0 - 1.0, 3.5];
        // Both faces of the walls, their top and foot, less the door twice, with its jambs (its
        // lintel makes up for its sill), and less where the pier stands against them.
        let areas = [52.0 * 3.0 + 26.0 - 4.0 + 2.0 - 2.0, 7.0 + 3.5 + 2.0];
        assert_numbers(&json!([all["volume"], all["area"]]), &[41.5, areas[0] + areas[1]]);
        for list in ["objects", "phases", "certainties"] {
            assert_numbers(&column(&all[list], "volume"), &volumes);
            assert_numbers(&column(&all[list], "area"), &areas);
        }
        assert_eq!(column(&all["objects"], "name"), json!(["Hall", "Pier"]));
        assert_eq!(column(&all["phases"], "from"), json!([1100, 1300]));
        // The conjectural door leaves the hall attested.
        assert_eq!(column(&all["certainties"], "certainty"), json!(["attested", "inferred"]));
        assert_eq!(column(&all["rooms"], "name"), json!(["Hall"]));
        assert_numbers(&column(&all["rooms"], "area"), &[35.0]);
        assert_numbers(
            &json!([desk.json(&["measure", "hall.json", "--date", "1200"])["volume"]]),
            &[38.0],
        );
    }
}

#[test]
fn boxes_on_a_grid_measure_as_the_cubes_that_they_fill() {
    let desk = Desk::new();
    for seed in seeds(25) {
        let (mut rng, mut shop) = (Rng::with_seed(seed), Workshop::default());
        let (mut cubes, mut volumes) = (HashSet::new(), Vec::new());
        for _ in 0..rng.usize(2..7) {
            let low = [(); 3].map(|()| rng.i32(0..4));
            let high = low.map(|low| low + rng.i32(1..4));
            block(&mut shop, low.map(f64::from), high.map(f64::from));
            let before = cubes.len();
            for x in low[0]..high[0] {
                for y in low[1]..high[1] {
                    cubes.extend((low[2]..high[2]).map(|z| glam::ivec3(x, y, z)));
                }
            }
            volumes.push((cubes.len() - before) as f64);
        }
        let neighbors =
            cubes.iter().flat_map(|&cube| glam::IVec3::AXES.map(|it| [cube + it, cube - it]));
        let area = neighbors.flatten().filter(|neighbor| !cubes.contains(neighbor)).count();
        let all = desk.save("grid.json", &shop).json(&["measure", "grid.json"]);
        assert_eq!(all["complete"], true, "seed {seed}");
        assert_numbers(&column(&all["objects"], "volume"), &volumes);
        assert_numbers(&json!([all["area"]]), &[area as f64]);
    }
}

#[test]
fn what_is_open_or_passes_through_itself_has_no_volume_and_says_so() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [10.0, 0.0, 0.0], [12.0, 1.0, 1.0]);
    shop.add("Polygon", &[], &[number("sides", 4.0), vector("center", [20.0, 0.0, 0.0])]);
    let [output, warnings] =
        desk.save("open.json", &shop).both(&["measure", "open.json", "--json"]);
    let all: Json = serde_json::from_str(&output).unwrap();
    assert!(warnings.contains("Polygon is open, so it has no volume"), "{warnings}");
    assert_eq!(column(&all["objects"], "volume"), json!([2.0, null]));
    assert_eq!(
        [&all["volume"], &all["area"], &all["complete"]],
        [&json!(2.0), &json!(12.0), &json!(false)]
    );
    assert!(desk.ok(&["measure", "open.json"]).contains("at least 2.000"));

    // A box whose lid is a pyramid that points down through its floor.
    let points = "0 0 0\n2 0 0\n2 0 2\n0 0 2\n0 1 0\n2 1 0\n2 1 2\n0 1 2\n1 -1 1\n";
    let walls = "4 0 1 2 3\n4 1 0 4 5\n4 2 1 5 6\n4 3 2 6 7\n4 0 3 7 4\n";
    desk.write(
        "through.off",
        format!("OFF\n9 9 0\n{points}{walls}3 5 4 8\n3 6 5 8\n3 7 6 8\n3 4 7 8\n"),
    );
    let [output, warnings] = desk.both(&["measure", "through.off", "--json"]);
    assert!(
        warnings.contains("passes through itself") && output.contains("\"volume\": null"),
        "{warnings}"
    );
}

#[test]
fn a_volume_is_as_uncertain_as_what_enlarged_it_and_a_later_addition_is_reported() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0; 3], [2.0; 3]);
    shop.at("Pyramid", [1.0, 2.0, 1.0], &[]);
    let tower = json!({"from": 1100, "certainty": "attested", "source": "Walls"});
    let spire = json!({"from": 1400, "certainty": "conjectural", "source": "Slates"});
    save_with(&desk, "spire.json", &shop, &[tower, spire]);
    let all = desk.json(&["measure", "spire.json"]);
    assert_eq!(
        [&all["objects"][0]["certainty"], &all["objects"][0]["source"]],
        ["conjectural", "Walls; Slates"]
    );
    assert!(all["warnings"][0].as_str().unwrap().contains("counts to its phase (1100)"));
}

#[test]
fn rooms_are_parted_by_doorways_and_floors_but_not_by_beams() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0; 3], [11.0, 6.0, 5.0]);
    shop.at("Hollow", [5.0, 6.0, 2.0], &[number("thickness", 0.5), number("floor", 0.0)]);
    block(&mut shop, [4.5, 0.0, 0.5], [5.0, 3.0, 4.5]);
    shop.at("Door", [4.5, 2.9, 2.5], &[]);
    // A pillar and a beam in the larger room, and a floor over both.
    block(&mut shop, [7.0, 0.0, 2.0], [8.0, 3.0, 3.0]);
    block(&mut shop, [9.0, 2.5, 0.2], [9.3, 2.8, 4.8]);
    block(&mut shop, [0.5, 3.0, 0.5], [10.5, 3.2, 4.5]);
    let rooms = &desk.save("rooms.json", &shop).json(&["measure", "rooms.json"])["rooms"];
    assert_numbers(&column(rooms, "level"), &[0.0, 0.0, 3.2]);
    assert_numbers(&column(rooms, "area"), &[16.0, 21.0, 40.0]);
}

#[test]
fn what_overhangs_a_room_below_its_lintel_takes_nothing_from_its_floor() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0; 3], [5.0, 3.0, 4.0]);
    shop.at("Hollow", [2.0, 3.0, 2.0], &[number("thickness", 0.5), number("floor", 0.0)]);
    shop.at("Door", [2.5, 2.9, 4.0], &[]);
    block(&mut shop, [0.5, 1.5, 0.5], [1.0, 3.0, 3.5]);
    let rooms = &desk.save("room.json", &shop).json(&["measure", "room.json"])["rooms"];
    assert_numbers(&column(rooms, "area"), &[4.0 * 3.0]);
}

#[test]
fn csv_keeps_names_as_text() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0; 3], [1.0, 2.0, 3.0]);
    save_with(
        &desk,
        "a.json",
        &shop,
        &[json!({"label": "=1+1, \"a\"", "from": -300, "source": "@x\ny"})],
    );
    desk.write("a.csv", desk.ok(&["measure", "a.json", "--csv"]));
    let Some(rows) = desk.other("ogrinfo", &["-q", "-al", "-where", "kind = 'object'", "a.csv"])
    else {
        return;
    };
    for field in
        ["name (String) = '=1+1, \"a\"\n", "volume (String) = 6\n", "= -300\n", "= '@x y\n"]
    {
        assert!(rows.contains(field), "{rows}");
    }
}
