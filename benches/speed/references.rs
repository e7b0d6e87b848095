//! A cloud of five million points: reading it, drawing it, and snapping to it.

use std::path::Path;

use palimpsest::internals::Cloud;

use crate::timing::{Goal, RUNS, in_turns, median, row, time};

/// Hilly ground of 100 by 100 m.
fn write_cloud(path: &Path, count: usize) -> las::Result<()> {
    let mut header = las::Builder::from((1, 2));
    header.point_format = las::point::Format::new(2)?;
    let mut writer = las::Writer::from_path(path, header.into_header()?)?;
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..count {
        let (x, y) = (100.0 * random.f64(), 100.0 * random.f64());
        let color = Some(las::Color::new(random.u16(..), 30000, 20000));
        let z = (x / 7.0).sin() + (y / 5.0).cos();
        writer.write_point(las::Point { x, y, z, color, ..Default::default() })?;
    }
    writer.close()
}

pub fn run() {
    let folder = tempfile::tempdir().expect("there is a folder for temporary files");
    let [large, small] = [5_000_000, 500_000].map(|count| {
        let path = folder.path().join(format!("{count}.las"));
        write_cloud(&path, count).expect("it can be written");
        path
    });
    let read = |path| Cloud::read(path).expect("it can be read");
    let times = in_turns(|| time(|| read(&large)), || time(|| read(&small)));
    row("Reading 5 million points / half a million", times, "ms", Goal::AtMost(15.0));

    let cloud = read(&large);
    let at_rest = || time(|| cloud.draw([1280, 720], usize::MAX));
    let times = in_turns(at_rest, || time(|| cloud.draw([640, 360], 400_000)));
    row("Splatting them at 1280 × 720 / as a draft", times, "ms", Goal::None);
    let snap = || cloud.snap([50.0, 60.0, 40.0], [50.0, 0.0, -50.0]).expect("it is hit");
    let spent = median((0..RUNS).map(|_| time(snap)));
    row("Snapping to one of them / a frame", [spent, 16.0], "ms", Goal::AtMost(1.0));
}
