//! The whole way from a drag to the new frame, in the real window.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use palimpsest::internals::time_frames;

use crate::support::project;
use crate::support::village::{Building, Village};
use crate::timing::{Goal, median, row};

pub fn run() {
    let has_display =
        ["DISPLAY", "WAYLAND_DISPLAY"].iter().any(|it| std::env::var_os(it).is_some());
    if cfg!(target_os = "linux") && !has_display {
        return run_on_virtual_display();
    }
    let village = Path::new(env!("CARGO_TARGET_TMPDIR")).join("village.json");
    let history = Village::new(100, Building::HouseByHouse).shop.history;
    palimpsest::format::save(&village, &history).unwrap();
    report("Villa", &project("specs/villa.json"), "Variables", "Slider for wing_length");
    report("Village", &village, "Step 1, ", "Height");
}

fn report(name: &str, file: &Path, click: &str, control: &str) {
    let times = time_frames(file, &[click], control).unwrap();
    let middle = |series: &[f64]| median(series.iter().copied());
    let worst = |series: &[f64]| series.iter().copied().fold(0.0, f64::max);
    for (work, series) in [("a drag", &times.drag), ("a drag in a preview", &times.preview)] {
        for (which, pick) in [("median", &middle as &dyn Fn(&[f64]) -> f64), ("worst", &worst)] {
            let work = format!("{name}: from {work} to its frame / the camera alone, {which}");
            row(&work, [pick(series), pick(&times.camera)], "ms", Goal::None);
        }
    }
    let pair = [middle(&times.refinement), middle(&times.camera)];
    row(
        &format!("{name}: the frame that refines / the camera alone, median"),
        pair,
        "ms",
        Goal::None,
    );
}

/// Runs this group once more, in a process that has a display.
fn run_on_virtual_display() {
    let mut server = Command::new("Xvfb");
    server.args(["-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"]);
    let Ok(mut server) = server.stdout(Stdio::piped()).spawn() else {
        return eprintln!("skipped: the frames need a display, or Xvfb");
    };
    let number = BufReader::new(server.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    let mut again = Command::new(std::env::current_exe().unwrap());
    again.arg("frames").env("DISPLAY", format!(":{number}")).stderr(Stdio::inherit());
    let output = again.output();
    server.kill().and_then(|()| server.wait()).unwrap();
    let output = output.unwrap();
    // The table has its head already.
    String::from_utf8_lossy(&output.stdout).lines().skip(2).for_each(|line| println!("{line}"));
    assert!(output.status.success());
}
