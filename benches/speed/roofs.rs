//! Roofs on the footprints of a town, beside CGAL's straight skeleton.

use std::fmt::Write;
use std::fs::File;
use std::path::Path;
use std::process::Command;

use crate::support::plans::Town;
use crate::support::{number, project};
use crate::timing::{Goal, in_turns, row, time};

pub fn run() {
    let Some(town) = Town::delft() else { return };
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (peer, input) = (scratch.join("cgal_roof"), scratch.join("delft.txt"));
    let mut compiler = Command::new("g++");
    compiler.args(["-O3", "-DNDEBUG", "-std=c++17"]).arg(project("benches/cgal_roof.cpp"));
    let status = compiler.arg("-o").arg(&peer).args(["-lgmp", "-lmpfr"]).status();
    assert!(status.is_ok_and(|it| it.success()), "g++ and libcgal-dev are needed");
    std::fs::write(&input, as_the_peer_reads_it(&town)).unwrap();

    let theirs = || {
        let output = Command::new(&peer).stdin(File::open(&input).unwrap()).output().unwrap();
        let milliseconds = |line: &str| line.split(' ').nth(1).unwrap().parse::<f64>().unwrap();
        String::from_utf8_lossy(&output.stdout).lines().map(milliseconds).sum()
    };
    let (mut shop, roof) = town.roofed(&[number("pitch", 45.0), number("overhang", 0.0)]);
    let ours = || {
        shop.set_deleted(roof, true);
        time(|| shop.set_deleted(roof, false))
    };
    let times = in_turns(theirs, ours);
    let [found, expected] =
        [&town.volumes(&shop), &town.roof_volumes].map(|it| it.iter().sum::<f64>());
    assert!((found - expected).abs() < 1e-6 * expected);
    let work = "The 510 buildings of Delft: CGAL's skeletons / our Roof step, with its solids";
    row(work, times, "ms", Goal::AtLeast(1.0));
}

fn as_the_peer_reads_it(town: &Town) -> String {
    let mut text = String::new();
    for polygon in &town.polygons {
        writeln!(text, "{}", polygon.rings.len()).unwrap();
        for ring in &polygon.rings {
            writeln!(text, "{}", ring.len()).unwrap();
            for point in ring {
                writeln!(text, "{} {}", point.x, point.y).unwrap();
            }
        }
    }
    text
}
