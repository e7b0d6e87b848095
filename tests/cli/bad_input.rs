//! Bad files get a message with their cause. No file makes a reader panic.

use fastrand::Rng;
use palimpsest::format;
use palimpsest::history::Evaluation;
use palimpsest::rule::{Library, Source};

use crate::program::Desk;
use crate::support::random::seeds;
use crate::support::*;

#[test]
fn each_kind_of_damage_is_named() {
    let desk = Desk::new();
    desk.ok(&["export", "tower.json", "-o", "tower.jba"]);
    let (own, jba) = (desk.read("tower.json"), desk.read("tower.jba"));
    let first_dart = jba.lines().nth(8).unwrap();
    let ply = |vertices| {
        format!(
            "ply\nformat binary_little_endian 1.0\nelement vertex {vertices}\nproperty float x\nend_header\n"
        )
    };
    let cases = [
        ("a.json", String::new(), "the file is empty"),
        ("a.json", own[..900].into(), "this is not valid JSON"),
        ("a.json", "[".repeat(100_000), "nesting"),
        ("a.json", "{\"name\": 1}".into(), "this is no specification"),
        (
            "a.json",
            own.replace("\"version\": 1", "\"version\": 3"),
            "line 3: the file has version 3",
        ),
        ("a.json", own.replace("\"id\": 2", "\"id\": 1"), "two steps have the id 1"),
        ("a.json", own.replace("\"width\": 1.0", "\"width\": NaN"), "line 13"),
        ("a.json", own.replace("\"width\": 1.0", "\"width\": 1e999"), "expected a number"),
        ("a.json", own.replace("\"hooks\"", "\"hoks\""), "`hoks` is unknown"),
        ("a.json", own.replace("\"1-n6\"", "\"one\""), "is not a persistent id"),
        ("a.json", "[\n{\"ID\": 1}]".into(), "line 2: `rule` is missing"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4".into(), "line 4: index 4 is out of range"),
        ("a.obj", "v 0 0 0\nf 0 -2 1".into(), "line 2: index 0 is out of range"),
        ("a.obj", "v 0 nan 0".into(), "line 1: `nan` is not a finite number"),
        ("a.obj", "v 0 0 0".into(), "the file has no faces"),
        ("a.off", "OFF\n4000000000 1 0\n0 0 0".into(), "ends before vertex 2 of 4000000000"),
        ("a.ply", ply(u64::MAX), "cut short"),
        ("a.ply", ply(2) + "abcde", "cut short"),
        (
            "a.stl",
            "x".repeat(80) + "\u{7f}\u{7f}\u{7f}\u{7f}",
            "2139062143 triangles that its header announces",
        ),
        ("a.stl", "solid a\nfacet normal 0 0 0\n".into(), "ends before `endsolid`"),
        ("a.jba", jba.replacen(first_dart, "0 1 1 1 1", 1), "is no involution at dart 0"),
        ("a.jba", jba.replacen(first_dart, "0 9999 1 1 1", 1), "line 9: dart 9999 is out of range"),
        ("a.jba", jba[..300].into(), "cut short"),
    ];
    cases.iter().for_each(|(name, text, cause)| {
        desk.write(name, text).assert_refused(&["eval", name], cause)
    });
    desk.assert_refused(&["eval", "missing.json"], "missing.json: cannot be read");
    std::fs::File::create(desk.path("huge.obj")).unwrap().set_len(2 << 30).unwrap();
    desk.assert_refused(&["eval", "huge.obj"], "larger than the limit of 1 GiB");
    desk.write("deep.jme", "<a>".repeat(100_000))
        .assert_refused(&["rules", "import", "deep.jme", "-o", "out"], "nests more than");
    desk.write("deep.rules", format!("rule A {{ let a = {} }}", "(".repeat(100_000)))
        .assert_refused(&["rules", "check", "deep.rules"], "nests more than");
}

#[test]
fn a_name_with_a_missing_step_or_node_loses_its_step_and_says_so() {
    let text = std::fs::read_to_string(project("specs/tower.json")).unwrap();
    assert_eq!(
        Workshop::of(text.replace("\"1-n", "\"44-n")).model.message(1).unwrap(),
        "its name refers to step 44, which does not exist"
    );
    assert!(
        Workshop::of(text.replace("\"1-n", "\"1-m"))
            .model
            .message(1)
            .unwrap()
            .contains("refers to a node `m")
    );
}

/// Cuts, repeats and overwrites bytes, and swaps numbers for awkward ones.
fn damaged(sample: &[u8], rng: &mut Rng) -> Vec<u8> {
    const WORDS: [&str; 16] = [
        "0",
        "1",
        "2",
        "3",
        "-1",
        "31",
        "255",
        "4294967295",
        "1e308",
        "nan",
        "é",
        "\\",
        "\"",
        "{",
        "[]",
        "\n",
    ];
    let mut bytes = sample.to_vec();
    for _ in 0..rng.u8(1..4) {
        let at = rng.usize(..=bytes.len());
        let (end, digit) = (
            bytes.len().min(at + rng.usize(..40)),
            (at..bytes.len()).find(|&at| bytes[at].is_ascii_digit()),
        );
        match (rng.u8(..10), digit) {
            (0, _) => bytes.truncate(at),
            (1, _) => _ = bytes.drain(at..end),
            (2, _) => _ = bytes.splice(at..at, bytes[at..end].to_vec()),
            (3, _) | (_, None) => _ = bytes.splice(at..end.min(at + 1), [rng.u8(..)]),
            (_, Some(digit)) => _ = bytes.splice(digit..=digit, rng.choice(WORDS).unwrap().bytes()),
        }
    }
    bytes
}

#[test]
fn damaged_files_are_refused_or_give_valid_maps_that_can_be_saved() {
    let (desk, mut opened) = (Desk::new(), 0);
    let mut samples = [
        "tests/fixtures/version-1.json",
        "specs/square-edited.json",
        "tests/cases/hard-chords/chords-036.json",
    ]
    .map(project)
    .to_vec();
    for name in ["t.obj", "t.off", "t.ply", "t.stl", "t.jba"] {
        desk.ok(&["export", "pentagon.json", "-o", name]);
        samples.push(desk.path(name));
    }
    for name in ["field-name.ply", "near-zero.stl", "two-sided.obj", "vertex-colours.obj"] {
        samples.push(project("tests/cli/samples").join(name));
    }
    let samples: Vec<_> = samples.iter().map(|path| std::fs::read(path).unwrap()).collect();
    for seed in seeds(4000) {
        let (mut rng, mut model) = (Rng::with_seed(seed), Evaluation::new(Library::bundled()));
        let Ok(file) =
            format::read(&damaged(&samples[seed as usize % samples.len()], &mut rng), &mut model)
        else {
            continue;
        };
        model.update(&file.specification);
        assert_eq!(model.map().validate(), Ok(()), "seed {seed}");
        (0..model.reports().len()).for_each(|at| _ = model.message(at));
        assert!(
            format::read(format::write(&file.specification).as_bytes(), &mut model).is_ok(),
            "seed {seed}"
        );
        opened += 1;
    }
    assert!(opened > 300, "only {opened} opened");
}

#[test]
fn damaged_rule_files_are_refused_with_a_line_that_exists() {
    let (files, mut refused) = (
        ["extrude", "subdivide", "objects", "merge"]
            .map(|it| std::fs::read(project(&format!("rules/{it}.rules"))).unwrap()),
        0,
    );
    for seed in seeds(3000) {
        let text =
            String::from_utf8_lossy(&damaged(&files[seed as usize % 4], &mut Rng::with_seed(seed)))
                .into_owned();
        if let Err(error) = Library::new(&[Source::bundled().remove(0), Source::new("own", &text)])
        {
            assert!((1..=text.lines().count() + 1).contains(&error.line), "seed {seed}: {error}");
            refused += 1;
        }
    }
    assert!(refused > 1000, "only {refused} refused");
}

#[test]
fn damaged_jerboa_libraries_are_refused_or_imported_in_part() {
    let (desk, sample) =
        (Desk::new(), std::fs::read(project("tests/fixtures/library.jme")).unwrap());
    for seed in seeds(150) {
        let output = desk
            .write("a.jme", damaged(&sample, &mut Rng::with_seed(seed)))
            .run(&["rules", "import", "a.jme", "-o", "out"]);
        assert!(
            matches!(output.status.code(), Some(0 | 1)),
            "seed {seed}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}
