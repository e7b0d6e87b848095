//! Whole programs, each run on its own: `palimpsest eval`, and hand-written C++ on CGAL.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use palimpsest::format;
use palimpsest::gmap::Dart;

use crate::support::*;
use crate::timing::{Goal, RUNS, median, row, time};

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn eval(file: &Path) -> Vec<String> {
    [env!("CARGO_BIN_EXE_palimpsest"), "eval", file.to_str().unwrap(), "--json"]
        .map(String::from)
        .into()
}

/// A virtual machine may give memory that has been free for a while back to its host, and is then
/// several times as slow to hand it out. So each program starts on memory that has just been used.
fn warm_memory() {
    const BYTES: usize = 1 << 30;
    std::hint::black_box(vec![1_u8; BYTES]);
}

/// The darts, the milliseconds of evaluation, the peak megabytes, and the whole milliseconds.
fn run(command: &[String]) -> [f64; 4] {
    warm_memory();
    let mut output = None;
    let whole =
        time(|| output = Command::new("time").args(["-f", "%M"]).args(command).output().ok());
    let output = output.expect("GNU time is needed");
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(report["valid"], true);
    let kilobytes: f64 =
        String::from_utf8_lossy(&output.stderr).lines().last().unwrap().parse().unwrap();
    [
        report["darts"].as_f64().unwrap(),
        report["evaluation_ms"].as_f64().unwrap(),
        kilobytes / 1024.0,
        whole,
    ]
}

/// For each of those figures, its median for both commands.
pub fn race(commands: [Vec<String>; 2]) -> [[f64; 2]; 4] {
    let runs: Vec<_> = (0..RUNS).map(|_| commands.each_ref().map(|command| run(command))).collect();
    [0, 1, 2, 3].map(|figure| [0, 1].map(|side| median(runs.iter().map(|run| run[side][figure]))))
}

fn subdivided(mut shop: Workshop, rule: &str, levels: usize) -> PathBuf {
    (0..levels).for_each(|_| _ = shop.attempt(shop.len(), rule, &[Dart::new(0)], &[]));
    let path = scratch(&format!("{rule}-{}.json", shop.map().dart_count()));
    format::save(&path, &shop.history).unwrap();
    path
}

fn as_jerboa_has_it(rule: &str, levels: usize) -> PathBuf {
    let rules = ["CreateSquareFace", "ExtrudeIndependentFace"]
        .into_iter()
        .chain(std::iter::repeat_n(rule, levels));
    let steps = rules.zip(1..).map(|(name, id)| serde_json::json!({"ID": id, "rule": {"name": name}, "dartIDs": vec![0; usize::from(id > 1)]}));
    let path = scratch(&format!("{rule}.jerboa.json"));
    std::fs::write(&path, steps.collect::<serde_json::Value>().to_string()).unwrap();
    path
}

pub fn subdivision() {
    let peer = scratch("cgal_gmap");
    let mut compiler = Command::new("g++");
    compiler
        .args(["-O3", "-DNDEBUG", "-std=c++17"])
        .arg(project("benches/cgal_gmap.cpp"))
        .arg("-o")
        .arg(&peer);
    assert!(
        compiler.args(["-lgmp", "-lmpfr"]).status().is_ok_and(|it| it.success()),
        "g++ and libcgal-dev are needed"
    );
    for (rule, kind, levels, goal) in
        [("SubdivQuad", "quad", 8, 5.0), ("SubdivTri", "tri", 10, 3.5)]
    {
        let theirs = vec![peer.display().to_string(), kind.into(), levels.to_string()];
        let [darts, times, memory, _] =
            race([theirs.clone(), eval(&subdivided(Workshop::cube(), rule, levels))]);
        assert_eq!(darts[0], darts[1]);
        row(
            &format!("Cube and {rule} {levels} times: CGAL / ours"),
            times,
            "ms",
            Goal::AtLeast(goal),
        );
        let [_, times, ..] = race([theirs, eval(&as_jerboa_has_it(rule, levels))]);
        row(
            "The same from a Jerboa file, whose names are made too",
            times,
            "ms",
            Goal::AtLeast(goal),
        );
        if kind == "quad" {
            row("Peak memory of the first: CGAL / ours", memory, "MB", Goal::AtLeast(1.0));
        }
    }
}

pub fn scaling() {
    let prism = |sides| {
        let mut shop = Workshop::default();
        shop.add("Prism", &[], &[number("sides", sides)]);
        eval(&subdivided(shop, "SubdivQuad", 7))
    };
    let [darts, times, memory, _] = race([prism(40.0), prism(4.0)]);
    row(&format!("{} / {} darts: time", darts[0], darts[1]), times, "ms", Goal::AtMost(12.0));
    row("The same: peak memory", memory, "MB", Goal::AtMost(12.0));
    let [.., whole] = race([1000, 100].map(|rows| eval(&grid(rows, 500))));
    row(
        "`eval` of an OBJ file, start to end: 1,000,000 / 100,000 triangles",
        whole,
        "ms",
        Goal::AtMost(12.0),
    );
}

fn grid(rows: usize, columns: usize) -> PathBuf {
    let (mut text, path) = (String::new(), scratch(&format!("grid-{rows}.obj")));
    let points = (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column)));
    points.clone().for_each(|(row, column)| writeln!(text, "v {row}.5 0 {column}.25").unwrap());
    for (row, column) in points.filter(|&(row, column)| row < rows && column < columns) {
        let [a, b] = [row, row + 1].map(|row| row * (columns + 1) + column + 1);
        writeln!(text, "f {a} {} {b}\nf {b} {} {}", a + 1, a + 1, b + 1).unwrap();
    }
    std::fs::write(&path, text).unwrap();
    path
}
