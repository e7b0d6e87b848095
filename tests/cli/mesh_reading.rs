//! Meshes as scanners and CAD tools write them.

use serde_json::{Value as Json, json};

use crate::program::{Desk, cells, column};

const TRIANGLE_OBJ: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const XYZ: &str = "property float x\nproperty float y\nproperty float z\n";
const INDICES: &str = "property list uchar int vertex_indices\n";

/// The report on a file, and the warnings.
fn open(name: &str, bytes: impl AsRef<[u8]>) -> (Json, String) {
    Desk::new().write(name, bytes).import(name, &[])
}

fn colors(report: &Json) -> Json {
    column(&report["face_list"], "color")
}

fn corners(report: &Json) -> Json {
    column(&report["face_list"], "corners")
}

fn one_triangle() -> Json {
    json!([[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]])
}

/// One triangle, with more properties and values for each vertex and for the face.
fn text_ply(vertex: [&str; 2], face: [&str; 2]) -> String {
    let ([vertex_properties, at_vertex], [face_properties, at_face]) = (vertex, face);
    format!(
        "ply\nformat ascii 1.0\nelement vertex 3\n{XYZ}{vertex_properties}element face 1\n\
         {INDICES}{face_properties}end_header\n\
         0 0 0 {at_vertex}\n1 0 0 {at_vertex}\n0 1 0 {at_vertex}\n3 0 1 2 {at_face}\n"
    )
}

fn channels(value_type: &str) -> String {
    ["red", "green", "blue"].map(|name| format!("property {value_type} {name}\n")).concat()
}

#[test]
fn odd_headers_and_fields_do_not_keep_a_ply_file_from_opening() {
    let desk = Desk::with_samples();
    for (name, faces, told) in [
        ("field-name.ply", 4, "not imported: the property `scalar_roughness_(0.5)`"),
        ("nan-field.ply", 4, "not imported: the property `quality`"),
        ("bare-header-line.ply", 4, "sewn along 6 edges"),
        ("comment-backslash.ply", 1, "3 border edges"),
    ] {
        let (report, warnings) = desk.import(name, &[]);
        assert!(report["faces"] == faces && warnings.contains(told), "{name}: {warnings}");
    }
    let plain = text_ply(["", ""], ["", ""]);
    let (header, body) = plain.split_once("end_header\n").unwrap();
    for text in [
        plain.replace("element vertex", "comment #1 end_header\nobj_info a\\\n\nelement vertex"),
        plain.replace("float", "float32").replace("vertex_indices", "vertex_index").to_uppercase(),
        plain.replace("3 0 1 2", "3.0 0.0 1.0 2.0").replace("list uchar int", "list float float"),
        format!("{header}end_header\n{}", body.replace('\n', " ")),
        format!("{header}end_header\n{}", body.replace(' ', "\n")),
        format!("{header}element edge 1\nproperty int a\nelement none 9\nend_header\n{body}7\n"),
        format!(
            "ply\nelement face 1\n{INDICES}element vertex 3\n{XYZ}end_header\n3 0 1 2 0 0 0 1 0 0 0 1 0"
        ),
        text_ply(["property double two words\nproperty float b\n", "-1.#IND -nan(ind)"], ["", ""]),
        text_ply(
            ["property int64 time\n", "1e400"],
            ["property list uchar float texcoord\n", "2 0 1"],
        ),
        text_ply(["", "5 undeclared"], ["", ""]),
    ] {
        assert_eq!(corners(&open("a.ply", &text).0), one_triangle(), "{text}");
    }
    Desk::new()
        .write("a.ply", plain.replace("element face 1\n", "").replace(INDICES, ""))
        .assert_refused(&["eval", "a.ply"], "line 11: there is more than the header announces");
}

#[test]
fn text_keeps_its_digits_whatever_type_is_declared() {
    let (report, _) = Desk::with_samples().import("utm-float.ply", &[]);
    let written = json!([[
        [500000.1, 5400000.1, 0.0],
        [500000.3, 5400000.1, 0.0],
        [500000.1, 5400000.2, 0.0]
    ]]);
    assert_eq!(corners(&report), written);
}

#[test]
fn binary_ply_is_read_in_both_byte_orders_and_with_any_line_ending() {
    for (order, ending) in [("little", "\n"), ("big", "\r\n"), ("little", "\r"), ("big", " \n")] {
        let header = format!(
            "ply\nformat binary_{order}_endian 1.0\ncomment end_header\nelement vertex 4\n\
             property uchar ten\n{XYZ}element face 1\nproperty list ushort uint vertex_indices\nend_header\n"
        );
        let mut bytes = header.replace('\n', ending).into_bytes();
        let mut push = |little: &[u8]| match order {
            "little" => bytes.extend(little),
            _ => bytes.extend(little.iter().rev()),
        };
        for point in [[0.0, 0.0, 0.0], [0.1, 0.0, 0.0], [f32::NAN; 3], [0.0, 1.0, 0.0]] {
            push(b"\n");
            point.iter().for_each(|axis| push(&axis.to_le_bytes()));
        }
        push(&3_u16.to_le_bytes());
        [0_u32, 1, 3].iter().for_each(|index| push(&index.to_le_bytes()));
        let (report, warnings) = open("a.ply", bytes);
        assert_eq!(corners(&report), json!([[[0.0, 0.0, 0.0], [0.1, 0.0, 0.0], [0.0, 1.0, 0.0]]]));
        assert!(warnings.contains("1 vertex that no face uses"), "{warnings}");
    }
}

#[test]
fn strips_and_range_scans_become_triangles() {
    let ply = |element: &str, data: &str| {
        format!(
            "ply\nformat ascii 1.0\nobj_info num_cols 3\nelement vertex 5\n{XYZ}element {element}\n\
             property list int int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n2 0 0\n{data}"
        )
    };
    for text in [
        ply("tristrips 1", "8 0 1 2 3 -1 1 4 3"),
        ply("range_grid 6", "1 0\n1 1\n1 4\n1 2\n1 3\n0"),
    ] {
        assert_eq!(cells(&open("a.ply", text).0), [5, 7, 3]);
    }
}

#[test]
fn ply_colours_are_read_at_any_depth_and_in_any_place() {
    assert_eq!(
        colors(&Desk::with_samples().import("ushort-colour.ply", &[]).0),
        json!(["#804004"])
    );
    for (properties, values) in [
        (channels("uchar"), "255 128 0"),
        (channels("char"), "-1 -128 0"),
        (channels("ushort"), "65535 32896 0"),
        (channels("ushort"), "255 128 0"),
        (channels("uint"), "4294967295 2155905152 0"),
        (channels("float"), "1 0.502 0"),
        (channels("double"), "255 128 0"),
        ("property uchar r\nproperty uchar g\nproperty uchar b\n".into(), "255 128 0"),
        ("property uint rgba\n".into(), "4294934528"),
        ("property float rgb\n".into(), "2.3463969e-38"),
    ] {
        for text in
            [text_ply([&properties, values], ["", ""]), text_ply(["", ""], [&properties, values])]
        {
            assert_eq!(colors(&open("a.ply", &text).0), json!(["#ff8000"]), "{text}");
        }
    }
    let material =
        format!("property int material_index\nelement material 1\n{}", channels("uchar"));
    assert_eq!(
        colors(&open("a.ply", text_ply(["", ""], [&material, "0\n1 2 3"])).0),
        json!(["#010203"])
    );
}

#[test]
fn a_face_takes_the_mean_of_its_vertex_colours() {
    let (report, warnings) = Desk::with_samples().import("vertex-colours.obj", &[]);
    assert_eq!(colors(&report), json!(vec!["#ff0000"; 4]));
    assert!(warnings.contains("4 faces painted with the mean of the vertex colours"));
    for (name, text) in [
        ("a.obj", "v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0 0 1 0\nf 1 2 3".to_owned()),
        ("a.obj", "v 0 0 0 255 0 0 255\nv 1 0 0 0 255 0 255\nv 0 1 0 0 255 0 255\nf 1 2 3".into()),
        ("a.obj", format!("{TRIANGLE_OBJ}#MRGB ffff0000ff00ff00\n#MRGB ff00ff00\nf 1 2 3")),
        (
            "a.off",
            "COFF 3 1 0\n0 0 0 255 0 0 255\n1 0 0 0 255 0 255\n0 1 0 0 255 0 255\n3 0 1 2".into(),
        ),
        (
            "a.off",
            "CNOFF 3 1 0\n0 0 0 0 0 1 1.0 0 0\n1 0 0 0 0 1 0 1.0 0\n0 1 0 0 0 1 0 1.0 0\n3 0 1 2"
                .into(),
        ),
        (
            "a.off",
            "NCOFF 3 1 0\n0 0 0 255 0 0 0 0 1\n1 0 0 0 255 0 0 0 1\n0 1 0 0 255 0 0 0 1\n3 0 1 2"
                .into(),
        ),
    ] {
        assert_eq!(colors(&open(name, &text).0), json!(["#55aa00"]), "{text}");
    }
}

#[test]
fn materials_are_found_by_their_whole_names_and_one_missing_file_costs_only_its_own() {
    let desk = Desk::with_samples();
    assert_eq!(colors(&desk.import("hash.obj", &[]).0), json!(["#ff0000", "#0000ff"]));
    let (report, warnings) = desk.import("one-mtl-missing.obj", &[]);
    assert_eq!(colors(&report), json!(vec!["#00ff00"; 4]));
    assert!(warnings.contains("`gone.mtl`") && !warnings.contains("here.mtl"), "{warnings}");

    desk.write(
        "Wall #2.mtl",
        "newmtl bad\nKd spectral a.rfl\nnewmtl brick # fired\nKd 255 0 0 # red\n",
    );
    for (before, after) in [
        ("mtllib Wall #2.mtl\nusemtl brick", ""),
        ("mtllib no such.mtl Wall #2.mtl here.mtl\nusemtl brick # of the wall", ""),
        ("mtllib \"here.mtl\" \"wall #2.MTL\"\nusemtl Brick", ""),
        ("mtllib C:\\scans\\Wall #2.mtl\nusemtl brick\ng C:\\scans\\", ""),
        ("usemtl brick", "mtllib here.mtl \\\n Wall #2.mtl # both"),
    ] {
        desk.write("a.obj", format!("{before}\n{TRIANGLE_OBJ}f 1 2 3\n{after}"));
        let (report, warnings) = desk.import("a.obj", &[]);
        assert_eq!(colors(&report), json!(["#ff0000"]), "{before}");
        assert!(warnings.contains("`Wall #2.mtl`: line 2: `spectral`"), "{warnings}");
    }
    desk.write("a.obj", format!("mtllib hash.mtl\nusemtl Material #3\n{TRIANGLE_OBJ}f 1 2 3"));
    let (report, warnings) = desk.import("a.obj", &[]);
    assert!(colors(&report) == json!([null]) && warnings.contains("defines `Material #3`"));
    desk.write("here.obj", format!("mtllib old name.mtl\nusemtl green\n{TRIANGLE_OBJ}f 1 2 3"));
    assert_eq!(colors(&desk.import("here.obj", &[]).0), json!(["#00ff00"]));
}

#[test]
fn whatever_an_obj_file_loses_is_told() {
    let desk = Desk::new();
    desk.write("a.mtl", "newmtl a\nd 0.5\nmap_Kd a.png\n").write(
        "a.obj",
        format!("mtllib a.mtl\no a\n{TRIANGLE_OBJ}v nan 0 0\nvt 0 0\nvn 0 0 1\no b\nl 1 2\nwhat 1\nf 1 2\nf 1 2 3"),
    );
    let (report, warnings) = desk.import("a.obj", &[]);
    assert_eq!(corners(&report), one_triangle());
    for told in [
        "1 face with fewer than three corners left out",
        "1 vertex that no face uses left out",
        "not imported: transparency, textures, texture coordinates, normals, the names of objects \
         and groups, lines and the statement `what`",
    ] {
        assert!(warnings.contains(told), "{warnings}");
    }
    desk.write("a.obj", format!("{TRIANGLE_OBJ}v 0 0 1.#INF\nf 1 2 4"))
        .assert_refused(&["eval", "a.obj"], "line 4: `1.#INF` is not a finite number");
}

#[test]
fn off_is_read_in_all_its_forms() {
    for text in [
        "OFF3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2",
        "3 1\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 7",
        "OFF\n3\n1\n0\n0 0 0 1 0 0\n0 1 0 3\n0 1 2",
        "4OFF\n3 1 0\n0 0 0 1\n2 0 0 2\n0 4 0 4\n3 0 1 2",
        "nOFF\n2\n3 1 0\n0 0\n1 0\n0 1\n3 0 1 2",
        "STNOFF # C:\\\n3 1 3\n0 0 0 0 0 1 0 0\n1 0 0 0 0 1 1 0\n0 1 0 0 0 1 0 1\n3 0 1 2\n0 1\n1 2\n2 0",
    ] {
        assert_eq!(corners(&open("a.off", text).0), one_triangle(), "{text}");
    }
    let one = 1.0_f32.to_bits();
    let words = [3, 1, 0, 0, 0, 0, one, 0, 0, 0, one, 0, 3, 0, 1, 2, 3, 0, 0, one];
    let (report, _) =
        open("a.off", [b"OFF BINARY\n".to_vec(), words.map(u32::to_be_bytes).concat()].concat());
    assert_eq!((corners(&report), colors(&report)), (one_triangle(), json!(["#0000ff"])));
}

#[test]
fn text_stl_is_read_whatever_its_names_and_line_breaks() {
    let facet = "facet normal -1.#IND nan 0\nouter loop\nvertex 0 0 0\nvertex 1.0D+00 0 0\nvertex 0 1 0\nendloop\nendfacet";
    for text in [
        format!("solid C:\\vertex #1\\\n{facet}\nendsolid C:\\vertex #1\\"),
        format!("solid a {} endsolid a", facet.replace('\n', " ")),
        format!("solid\n{}\nend solid", facet.replace("end", "end ")),
        format!("solid empty\nendsolid\nsolid\n{facet}\nendsolid\nWritten on Monday"),
    ] {
        assert_eq!(corners(&open("a.stl", &text).0), one_triangle(), "{text}");
    }
    assert!(open("a.stl", format!("solid\n{facet}")).1.contains("may be cut short"));
}

#[test]
fn binary_stl_is_read_whatever_its_header_says_and_with_its_colours() {
    let stl = |title: &[u8], count: u32, attribute: u16, tail: &[u8]| {
        let mut bytes = title.to_vec();
        bytes.resize(80, b' ');
        bytes.extend(count.to_le_bytes());
        let numbers =
            [0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0].map(|number: u8| f32::from(number).to_le_bytes());
        [&bytes, &numbers.concat(), &attribute.to_le_bytes()[..], tail].concat()
    };
    for (bytes, color) in [
        (stl(b"solid part", 1, 0, b"\r\n"), None),
        (stl(b"{a}", 0, 0x2020, b""), None),
        (stl(b"", 1, 0x8000 | 31, b""), Some("#0000ff")),
        (stl(b"COLOR=\x01\x02\x03\xff", 1, 31, b""), Some("#ff0000")),
        (stl(b"COLOR=\x01\x02\x03\xff", 1, 0x8000, b""), Some("#010203")),
    ] {
        let (report, _) = open("a.stl", bytes);
        assert_eq!((corners(&report), colors(&report)), (one_triangle(), json!([color])));
    }
}

#[test]
fn an_import_is_turned_upright_and_scaled() {
    let desk = Desk::new();
    desk.write("a.obj", "v 100 200 300\nv 1100 200 300\nv 100 200 2300\nf 1 2 3");
    desk.ok(&["export", "a.obj", "-o", "a.jba"]);
    for name in ["a.obj", "a.jba"] {
        let (report, _) = desk.import(name, &["--import-up", "Z", "--import-scale", "0.001"]);
        assert_eq!(
            corners(&report),
            json!([[[0.1, 0.3, -0.2], [1.1, 0.3, -0.2], [0.1, 2.3, -0.2]]])
        );
    }
    assert_eq!(
        corners(&desk.import("a.obj", &["--import-up", "x"]).0)[0][0],
        json!([-200.0, 100.0, 300.0])
    );
    for scale in ["0", "-1", "nan", "mm"] {
        desk.assert_refused(&["eval", "a.obj", "--import-scale", scale], "a number above zero");
    }
    desk.assert_refused(&["eval", "a.obj", "--import-scale", "1e307"], "too large");
    assert!(desk.import("tower.json", &["--no-weld"]).1.contains("do not apply"));
}
