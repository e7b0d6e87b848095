//! Files as people really save them, and files of every version of our format.

use palimpsest::format;
use palimpsest::gmap::Dart;
use serde_json::{Value as Json, json};

use crate::program::{Desk, cells, column};
use crate::support::*;

/// A file with its abbreviations replaced as the manual says. Its ids must not hold others.
fn spelt_out(json: Json) -> Json {
    let mut members = match json {
        Json::Array(items) => return items.into_iter().map(spelt_out).collect(),
        Json::Object(members) => members,
        plain => return plain,
    };
    let Some(patterns) = members.shift_remove("marks") else {
        return members.into_iter().map(|(key, value)| (key, spelt_out(value))).collect();
    };
    let mark = |word: &str| {
        let (start, key) = word.split_at(word.find(':').unwrap_or(word.len()));
        let letters = start.trim_end_matches(|digit: char| digit.is_ascii_digit());
        match patterns[letters].as_str() {
            Some(pattern) => pattern.replace('*', &start[letters.len()..]) + key,
            None => word.to_owned(),
        }
    };
    let lines = members["ids"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
    let ids = lines.flat_map(|line| line.split(" | "));
    members["ids"] = ids.map(|id| id.split(' ').map(mark).collect::<Vec<_>>().join(" ")).collect();
    members.into()
}

#[test]
fn abbreviated_names_come_back_with_every_id_in_its_place() {
    let mut column = Workshop::of_first_edition();
    column.add("Column", &[], &[]);
    column.add("PaintObject", &[Dart::new(0)], &[]);
    let names = |shop: &Workshop| -> Vec<_> {
        shop.history.steps().flat_map(|step| step.names().cloned()).collect()
    };
    for shop in [column, Workshop::open("tests/fixtures/booleans.json")] {
        let saved = format::write(&shop.history);
        assert!(saved.contains("\"marks\""));
        assert_eq!(names(&Workshop::of(saved)), names(&shop));
    }
}

#[test]
fn a_faulty_abbreviation_is_refused_with_its_cause() {
    let desk = Desk::new();
    for (id, pattern, cause) in [
        ("b1", "1-n*@Rule/label", "`b`, which is not among the `marks`"),
        ("a", "1-n*@Rule/label", "is not a persistent id"),
        ("a1", "1-n0@Rule/label", "is not a persistent id"),
        ("a1 | | a2", "1-n*@Rule/label", "is not a persistent id"),
        ("a1", "a*", "`a` must be small letters that stand for a mark"),
        ("a1", "1-n* 2-n0", "`a` must be small letters that stand for a mark"),
        ("a1", "4000000000-n*", "beyond the highest id"),
        (&["a1"; 257].join("|"), "1-n*", "1 to 256 ids"),
    ] {
        let name = json!({"orbit": [0, 1], "ids": [id], "marks": {"a": pattern}});
        let step = json!({"id": 2, "rule": "PaintFace", "hooks": [[name]]});
        let file = json!({"format": "palimpsest", "version": 2, "steps": [step]});
        desk.write("faulty.json", file.to_string()).assert_refused(&["eval", "faulty.json"], cause);
    }
}

#[test]
fn a_faulty_name_of_a_piece_is_refused_with_its_cause() {
    let desk = Desk::new();
    let with_sides = |sides: &str| json!({"others": 1, "borders": [[{"face": "1-n0", "bounds": "this", "sides": sides}]]});
    let with_followed = |piece| json!({"others": 1, "borders": [], "followed": [piece]});
    for (piece, cause) in [
        (with_sides("+x"), "up to 16 of the signs"),
        (with_sides(&"-".repeat(17)), "up to 16 of the signs"),
        (json!({"borders": []}), "others"),
        (json!({"others": 1, "borders": [], "corners": "0+1"}), "pairs of borders"),
        (json!({"others": 1, "borders": [], "other_corners": "0+1"}), "up to 12 pairs of borders"),
        (with_followed(json!({"picked": true, "faces": ["1-n0"], "sides": "+-"})), "for each of"),
        (with_followed(json!({"faces": ["1-n0"], "sides": "+"})), "picked"),
        (json!({"others": 1, "borders": [{"face": "1-n0", "bounds": "it"}]}), "`this`"),
    ] {
        let name = json!({"orbit": [0, 1], "ids": ["1-n0"], "piece": piece});
        let step = json!({"id": 2, "rule": "PaintFace", "hooks": [[name]]});
        let file = json!({"format": "palimpsest", "version": 2, "steps": [step]});
        desk.write("faulty.json", file.to_string()).assert_refused(&["eval", "faulty.json"], cause);
    }
}

#[test]
fn a_new_step_leaves_the_lines_of_the_others_alone() {
    let mut shop = Workshop::open("specs/house.json");
    let before = format::write(&shop.history);
    let block = shop.insert(1, "Box", &[], &[vector("center", [20.0, 0.0, 0.0])]);
    let dart = shop.model.map_at(2).darts().last().unwrap();
    shop.insert(2, "PaintFace", &[dart], &[]);
    let after = format::write(&shop.history);
    let mut lines = after.lines();
    for line in before.lines().filter(|line| !line.contains("\"orders\"")) {
        assert!(lines.any(|new| new == line), "{line} has changed");
    }
    assert!(after.contains(&format!("\"1 {block}\"")));
}

#[test]
fn a_file_of_version_1_opens_whole() {
    let (desk, path) = (Desk::new(), project("tests/fixtures/version-1.json"));
    let text = std::fs::read_to_string(&path).unwrap();
    // Saving changes the version, has each of the nine steps state its edition, abbreviates the
    // long names, and does nothing else.
    let mut wanted: Json = serde_json::from_str(&text).unwrap();
    wanted["version"] = json!(2);
    let saved = format::write(&Workshop::of(&text).history);
    let (editions, others): (Vec<_>, Vec<_>) =
        saved.lines().partition(|line| line.trim() == "\"edition\": 1,");
    assert_eq!(editions.len(), 9);
    assert_eq!(spelt_out(serde_json::from_str(&others.concat()).unwrap()), wanted);
    let report = desk.write("old.json", text).eval(&["old.json", "--hypothesis", "Other"]);
    let statuses = json!([
        "applied", "applied", "applied", "deleted", "applied", "applied", "lost", "applied",
        "applied"
    ]);
    assert_eq!(column(&report["steps"], "status"), statuses);
    // A wall with a door, a fan of three triangles, and a triangle.
    assert_eq!(cells(&report), [16 + 4 + 3, 24 + 6 + 3, 10 + 3 + 1]);
}

/// The names in saved files hold these, so a change here is a change of the format.
#[test]
fn the_bundled_operations_keep_their_names_hooks_parameters_nodes_and_labels() {
    let (desk, mut lines) = (Desk::new(), Vec::new());
    for operation in Workshop::of_first_edition().library.operations() {
        let text = desk.json(&["rules", "show", operation.name(), "--orbit", "", "--edition", "1"])
            ["text"]
            .as_str()
            .unwrap()
            .to_owned();
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let nodes = words
            .filter(|word| word.strip_prefix('n').is_some_and(|rest| rest.parse::<u8>().is_ok()));
        let labels = text.split("label: \"").skip(1).filter_map(|rest| rest.split('"').next());
        let nodes: std::collections::BTreeSet<_> =
            if operation.rule().is_some() { nodes.collect() } else { labels.collect() };
        let parameters: Vec<_> = operation.parameters().iter().map(|it| it.name()).collect();
        lines.push(
            format!(
                "{} {:?} ({}) {}",
                operation.name(),
                operation.hooks(),
                parameters.join(" "),
                Vec::from_iter(nodes).join(" ")
            )
            .trim()
            .to_owned(),
        );
    }
    let known = std::fs::read_to_string(project("tests/fixtures/operations.txt")).unwrap();
    assert!(known.lines().eq(&lines), "they are now:\n{}", lines.join("\n"));
}

#[test]
fn encodings_line_ends_comments_commas_and_letter_case_change_nothing() {
    let desk = Desk::new();
    desk.ok(&["export", "tower.json", "-o", "tower.obj"]);
    desk.ok(&["export", "tower.json", "-o", "tower.off"]);
    desk.ok(&["export", "tower.json", "-o", "tower.jba"]);
    for (name, comment) in [
        ("tower.json", "// Église\n"),
        ("tower.obj", "# Église\n"),
        ("tower.off", "# Église\n"),
        ("tower.jba", ""),
    ] {
        let (text, wanted) =
            (format!("{comment}{}", desk.read(name)), desk.eval(&[name])["face_list"].clone());
        let wide = |to_bytes: fn(u16) -> [u8; 2], text: &str| {
            text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()
        };
        let variants = [
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            wide(u16::to_le_bytes, &format!("\u{feff}{text}")),
            wide(u16::to_be_bytes, &text),
            text.chars().map(|letter| letter as u8).collect(),
            text.replace("\n  ]", ",\n  ]")
                .replace("\"steps\"", "\"Steps\"")
                .replace("\"ids\"", "\"IDS\"")
                .into_bytes(),
        ];
        for (at, bytes) in variants.iter().enumerate() {
            let other = format!("Other.{}", name[6..].to_uppercase());
            assert_eq!(
                desk.write(&other, bytes).eval(&[&other])["face_list"],
                wanted,
                "{name}, variant {at}"
            );
        }
    }
}

#[test]
fn a_failed_save_leaves_the_old_file_and_nothing_else() {
    let desk = Desk::new();
    let (old, files) =
        (desk.read("tower.json"), || std::fs::read_dir(desk.path("")).unwrap().count());
    let before = files();
    // A limit on the size of files stands in for a full disk.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" export chapel.json -o tower.json";
    let output =
        desk.command("sh", &["-c", script, env!("CARGO_BIN_EXE_palimpsest")]).output().unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .contains("tower.json: cannot be written: File too large")
    );
    let mut permissions = std::fs::metadata(desk.path("tower.json")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("tower.json"), permissions).unwrap();
    desk.assert_refused(&["export", "chapel.json", "-o", "tower.json"], "it is read-only");
    desk.assert_refused(
        &["export", "chapel.json", "-o", "nowhere/tower.json"],
        "cannot be written",
    );
    desk.assert_refused(&["export", "chapel.json", "-o", "tower.dae"], "use one of .obj");
    assert_eq!((desk.read("tower.json"), files()), (old, before));
}
