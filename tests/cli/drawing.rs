//! Drawings, as GDAL, ezdxf, Poppler and librsvg read them.

use serde_json::json;

use crate::buildings::{HALL_CUT, block, hall, set_key};
use crate::program::Desk;
use crate::support::{Workshop, number};

/// The numbers of the first row that GDAL gives for a query on a DXF file.
pub fn query(desk: &Desk, file: &str, select: &str, layer: &str) -> Option<Vec<f64>> {
    let sql = format!("SELECT {select} FROM entities WHERE Layer = '{layer}'");
    let output = desk.other("ogrinfo", &["-q", "-dialect", "SQLite", "-sql", &sql, file])?;
    Some(output.lines().filter_map(|line| line.rsplit_once(" = ")?.1.parse().ok()).collect())
}

#[track_caller]
pub fn assert_close(found: &[f64], wanted: &[f64], within: f64) {
    let is_close = found.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= within);
    assert!(found.len() == wanted.len() && is_close, "{found:?} is not {wanted:?}");
}

const RINGS: &str = "COUNT(*), SUM(ST_IsClosed(geometry)), SUM(ST_Length(geometry))";
pub const BOX: &str = "MIN(ST_MinX(geometry)), MIN(ST_MinY(geometry)), MAX(ST_MaxX(geometry)), MAX(ST_MaxY(geometry))";
const AREA: &str = "SUM(ST_Area(geometry))";

#[test]
fn the_cut_of_overlapping_objects_is_one_closed_outline_in_site_coordinates() {
    for (x, z) in [(0.0, 0.0), (500_000.0, -5_400_000.0)] {
        let desk = Desk::new();
        hall(&desk, x, z);
        desk.ok(&["draw", "hall.json", "--plan", "1", "--scale", "50", "-o", "plan.dxf"]);
        let Some(rings) = query(&desk, "plan.dxf", RINGS, "CUT") else { return };
        // Outside and inside, less the door twice, with its two jambs and the sides of the pier.
        assert_close(&rings, &[1.0, 1.0, 28.0 + 24.0 - 2.0 + 1.0 + 3.5], 1e-5);
        let bounds = query(&desk, "plan.dxf", BOX, "CUT").unwrap();
        assert_close(&bounds, &[x - 4.0, -z - 3.0, x + 5.75, -z + 3.0], 1e-5);
        assert_close(
            &query(&desk, "plan.dxf", AREA, "FILL").unwrap(),
            &[HALL_CUT[0] + HALL_CUT[1]],
            1e-5,
        );
        assert!(desk.read("plan.dxf").contains("$INSUNITS\n 70\n6\n"));
        if let Some(audit) = desk.other("ezdxf", &["audit", "plan.dxf"]) {
            assert!(audit.contains("No errors found"), "{audit}");
        }
    }
}

#[test]
fn sections_and_elevations_have_their_lengths_and_face_the_right_way() {
    let desk = Desk::new();
    hall(&desk, 0.0, 0.0);
    desk.ok(&["draw", "hall.json", "--section", "z=-1.5", "-o", "north.dxf"]);
    let Some(bounds) = query(&desk, "north.dxf", BOX, "CUT") else { return };
    assert_close(&bounds, &[-4.0, 0.0, 5.75, 3.0], 1e-6);
    assert_close(&query(&desk, "north.dxf", AREA, "FILL").unwrap(), &[1.5 + 1.5 + 3.5], 1e-5);
    for line in [&["z=-1.5", "--reverse"][..], &["9,-1.5:-9,-1.5"]] {
        desk.ok(&[&["draw", "hall.json", "-o", "south.dxf", "--section"], line].concat());
        assert_close(
            &query(&desk, "south.dxf", BOX, "CUT").unwrap(),
            &[-5.75, 0.0, 4.0, 3.0],
            1e-6,
        );
    }
    // From the south: the wall, three sides of the pier and of the door, and the far wall's foot.
    // From the north, the door is hidden. From the east, the pier stands before the wall.
    for (side, length) in [("south", 22.0 + 5.5 + 5.0), ("N", 22.0 + 5.5), ("90", 18.0 + 5.0)] {
        desk.ok(&["draw", "hall.json", "--elevation", side, "-o", "side.dxf"]);
        assert_close(
            &query(&desk, "side.dxf", "SUM(ST_Length(geometry))", "SEEN").unwrap(),
            &[length],
            1e-3,
        );
    }
}

#[test]
fn an_isometric_cube_shows_nine_equal_edges() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0; 3], [3.0; 3]);
    desk.save("cube.json", &shop).ok(&["draw", "cube.json", "--axonometric", "-o", "cube.dxf"]);
    let Some(length) = query(&desk, "cube.dxf", "SUM(ST_Length(geometry))", "SEEN") else { return };
    assert_close(&length, &[27.0 * (2.0f64 / 3.0).sqrt()], 1e-3);
}

#[test]
fn a_cavity_is_a_hole_in_the_cut_and_its_seam_is_never_drawn() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0; 3], [4.0; 3]);
    block(&mut shop, [1.0; 3], [3.0; 3]);
    let operands = [[0.0; 3], [1.0; 3]].map(|corner| crate::support::vertex_at(shop.map(), corner));
    shop.add("Subtract", &operands, &[]);
    desk.save("cave.json", &shop);
    assert_eq!(desk.json(&["measure", "cave.json"])["volume"], 56.0);
    assert_eq!(desk.json(&["measure", "cave.json"])["area"], 120.0);
    for view in [["--plan", "2"], ["--section", "x=2.5"], ["--section", "z=1.5"]] {
        desk.ok(&[&["draw", "cave.json", "-o", "cave.dxf"], &view[..]].concat());
        let Some(rings) = query(&desk, "cave.dxf", RINGS, "CUT") else { return };
        assert_close(&rings, &[2.0, 2.0, 24.0], 1e-6);
        assert_close(&query(&desk, "cave.dxf", AREA, "FILL").unwrap(), &[12.0], 1e-6);
        assert_close(&query(&desk, "cave.dxf", "COUNT(*)", "SEEN").unwrap(), &[0.0], 0.0);
    }
}

#[test]
fn a_plan_at_the_height_of_a_floor_cuts_what_stands_on_it() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0, -0.3, 0.0], [5.0, 0.0, 5.0]);
    shop.add("Prism", &[], &[number("sides", 4.0), number("radius", 1.0)]);
    desk.save("floor.json", &shop).ok(&["draw", "floor.json", "--plan", "0", "-o", "floor.dxf"]);
    let Some(area) = query(&desk, "floor.dxf", AREA, "FILL") else { return };
    assert_close(&area, &[2.0], 1e-6);
}

/// The pixels of a binary PPM file.
fn pixels(desk: &Desk, name: &str) -> Vec<[u8; 3]> {
    let bytes = std::fs::read(desk.path(name)).unwrap();
    let body = bytes.splitn(4, |&byte| byte == b'\n').last().unwrap();
    body.as_chunks().0.to_vec()
}

#[test]
fn svg_and_pdf_print_at_true_scale() {
    let (desk, mut shop) = (Desk::new(), Workshop::default());
    block(&mut shop, [0.0; 3], [5.0, 3.0, 4.0]);
    block(&mut shop, [4.0, 0.0, 1.0], [7.0, 3.0, 3.0]);
    desk.save("blocks.json", &shop);
    for name in ["own.pdf", "plan.svg"] {
        desk.ok(&[
            "draw",
            "blocks.json",
            "--plan",
            "1",
            "--scale",
            "1:50",
            "--paper",
            "a4",
            "-o",
            name,
        ]);
    }
    let Some(_) = desk.other("rsvg-convert", &["-f", "pdf", "-o", "converted.pdf", "plan.svg"])
    else {
        return;
    };
    for name in ["own.pdf", "converted.pdf"] {
        let Some(info) = desk.other("pdfinfo", &[name]) else { return };
        assert!(info.contains("841.89 x 595.276"), "{info}");
        // Ten pixels to the millimetre.
        desk.other("pdftoppm", &["-r", "254", "-singlefile", name, "page"]);
        let grey = pixels(&desk, "page.ppm").iter().filter(|&&it| it == [0x8c; 3]).count();
        // 24 m² at 20 mm to the metre, less half of an outline of 22 m, and the legend's swatch.
        let wanted = 24.0 * 400.0 - 440.0 * 0.25 + 30.0;
        assert_close(&[grey as f64 / 100.0], &[wanted], 0.005 * wanted);
        let text = desk.other("pdftotext", &[name, "-"]).unwrap();
        assert!(
            ["Plan at 1 m", "Scale 1:50", "1.5", "N"].iter().all(|it| text.contains(it)),
            "{text}"
        );
    }
}

#[test]
fn where_phases_overlap_the_earlier_one_is_filled() {
    let desk = Desk::new();
    hall(&desk, 0.0, 0.0);
    for (fill, legend) in [("phase", ["1100", "1300"]), ("certainty", ["Attested", "Inferred"])] {
        desk.ok(&["draw", "hall.json", "--plan", "1", "--fill", fill, "-o", "plan.dxf"]);
        let Some(areas) = query(&desk, "plan.dxf", "ST_Area(geometry)", "FILL") else { return };
        assert_close(&areas, &HALL_CUT, 1e-4);
        assert!(legend.iter().all(|label| desk.read("plan.dxf").contains(&format!("\n{label}\n"))));
    }
}

#[test]
fn every_phase_of_every_hypothesis_is_drawn_at_once_in_one_frame() {
    let desk = Desk::new();
    hall(&desk, 0.0, 0.0);
    set_key(
        &desk,
        "hall.json",
        "hypotheses",
        json!([{"name": "As found"}, {"name": "No/pier", "deleted": [4]}]),
    );
    let listed = desk.ok(&[
        "draw",
        "hall.json",
        "--plan",
        "1",
        "--all-phases",
        "--all-hypotheses",
        "-o",
        "p.dxf",
    ]);
    let names =
        ["p-As-found-1100.dxf", "p-As-found-1300.dxf", "p-As-found-1500.dxf", "p-No-pier-1100.dxf"];
    assert_eq!(listed.lines().collect::<Vec<_>>(), names);
    let corner = |name: &str| desk.read(name).split("$EXTMAX").nth(1).unwrap()[..30].to_owned();
    assert!(names.iter().all(|name| corner(name) == corner(names[0])));
    for (name, pier) in names.iter().zip([0.0, HALL_CUT[1], 0.0, 0.0]) {
        let Some(area) = query(&desk, name, AREA, "FILL") else { return };
        assert_close(&area, &[HALL_CUT[0] + pier], 1e-5);
    }
}

#[test]
fn a_saved_view_is_drawn_by_its_name_and_survives_saving() {
    let desk = Desk::new();
    hall(&desk, 0.0, 0.0);
    let views = json!([
        {"name": "Ground", "kind": "plan", "height": 1.0, "fill": "phase", "scale": 100.0, "paper": "A3"},
        {"name": "Across", "kind": "section", "x": 0.5, "z": 0.0, "looking": 90.0},
        {"name": "Front", "kind": "elevation", "from": 180.0},
        {"name": "Bird", "kind": "axonometric", "from": 30.0, "tilt": 50.0},
    ]);
    set_key(&desk, "hall.json", "views", views.clone());
    desk.ok(&["export", "hall.json", "-o", "again.json"]);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&desk.read("again.json")).unwrap()["views"],
        views
    );
    desk.ok(&["draw", "again.json", "--view", "ground", "-o", "saved.svg"]);
    let options =
        ["--plan", "1", "--fill", "phase", "--scale", "100", "--paper", "A3", "--title", "Ground"];
    desk.ok(&[&["draw", "hall.json", "-o", "typed.svg"], &options[..]].concat());
    assert_eq!(desk.read("saved.svg"), desk.read("typed.svg"));
    desk.assert_refused(
        &["draw", "hall.json", "--view", "Roof", "-o", "x.svg"],
        "there are: Ground, Across",
    );
    for (views, cause) in [
        (json!([{"name": "A", "kind": "plan"}]), "height"),
        (json!([{"name": "A", "kind": "map"}]), "plan, section"),
        (json!([{"name": "A", "kind": "plan", "height": 1, "scale": 0}]), "a number from"),
        (json!([views[2], views[2]]), "two views are called `Front`"),
    ] {
        set_key(&desk, "hall.json", "views", views);
        desk.assert_refused(&["eval", "hall.json"], cause);
    }
}

#[test]
fn early_years_have_their_era_and_a_plan_that_cuts_nothing_says_so() {
    let desk = Desk::new();
    let step = |id, from| json!({"id": id, "rule": "Box", "from": from, "parameters": {"center": [5 * id, 0, 0]}});
    let steps = [step(1, 80), step(2, 1210)];
    desk.write("a.json", json!({"format": "palimpsest", "version": 1, "steps": steps}).to_string());
    desk.ok(&["draw", "a.json", "--plan", "20", "--fill", "phase", "-o", "a.svg"]);
    let sheet = std::fs::read_to_string(desk.path("a.svg")).unwrap();
    for text in [">80 CE<", ">1210<", ">Plan from above<"] {
        assert!(sheet.contains(text), "{text}");
    }
}

#[test]
fn a_title_stays_text_in_every_format() {
    let (desk, title) = (Desk::new(), "Église <b>&amp; (Ψ) \\P\n0");
    let shown = title.replace('\n', " ");
    for name in ["t.svg", "t.pdf", "t.dxf"] {
        desk.ok(&["draw", "house.json", "--axonometric", "--title", title, "-o", name]);
    }
    let svg = desk.read("t.svg");
    let svg = roxmltree::Document::parse(&svg).unwrap();
    assert!(svg.descendants().any(|node| node.has_tag_name("text") && node.text() == Some(&shown)));
    assert!(desk.other("pdftotext", &["t.pdf", "-"]).is_none_or(|text| text.contains(&shown)));
    let entities =
        desk.other("ogrinfo", &["-q", "-al", "--config", "DXF_ENCODING", "UTF-8", "t.dxf"]);
    assert!(entities.is_none_or(|text| text.contains("Église <b>&amp; (Ψ) ")));
    let [_, warnings] =
        desk.both(&["draw", "house.json", "--plan", "1", "--title", "寺", "-o", "t.pdf"]);
    assert!(warnings.contains("lacks the letters 寺"), "{warnings}");
}

#[test]
fn what_cannot_be_drawn_is_refused_with_its_cause_and_writes_nothing() {
    let desk = Desk::new();
    hall(&desk, 0.0, 0.0);
    for (options, cause) in [
        (&[][..], "--plan"),
        (&["--plan", "1", "--elevation", "north"], "cannot be used with"),
        (&["--plan", "nan"], "write a number"),
        (&["--plan", "-1"], "near side of the cut"),
        (&["--plan", "1", "--date", "900"], "the model is empty"),
        (&["--plan", "1", "--scale", "0"], "write a scale"),
        (&["--plan", "1", "--scale", "1"], "it does at 1:2"),
        (&["--plan", "1", "--scale", "20", "--paper", "A4"], "does not fit on A4; it does at 1:50"),
        (&["--plan", "1", "--tilt", "20"], "for axonometric views"),
        (&["--plan", "1", "--all-hypotheses"], "no hypotheses"),
        (&["--section", "y=1"], "use --plan"),
        (&["--section", "1,1:1,1"], "the same"),
        (&["--elevation", "up"], "such as north"),
    ] {
        desk.assert_refused(&[&["draw", "hall.json", "-o", "x.svg"], options].concat(), cause);
    }
    desk.assert_refused(
        &["draw", "hall.json", "--plan", "1", "-o", "x.png"],
        "use .svg, .pdf or .dxf",
    );
    desk.assert_refused(
        &["draw", "house.json", "--plan", "1", "--all-phases", "-o", "x.svg"],
        "no phases",
    );
    assert!(!desk.path("x.svg").exists());
}
