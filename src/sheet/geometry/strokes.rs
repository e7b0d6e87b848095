//! From loose segments to polylines in which nothing is drawn twice.

use glam::DVec2;
use rustc_hash::FxHashMap;

type Segment = [DVec2; 2];

/// Segments whose directions differ by less than this, in radians, may lie on one line.
const PARALLEL: f64 = 1e-6;
/// Gaps and specks below this many times the precision come from asking beside the lines.
const SPECK: f64 = 300.0;

pub(super) fn joined(segments: Vec<Segment>, precision: f64) -> Vec<Vec<DVec2>> {
    let mut segments = merged(segments, precision);
    segments.retain(|[from, to]| from.distance(*to) > SPECK * precision);
    chained(&segments, precision)
}

/// Segments that overlap or follow one another on one line become one.
fn merged(mut segments: Vec<Segment>, precision: f64) -> Vec<Segment> {
    // No wall is likely to stand at a right angle to this.
    let forward = DVec2::from_angle(0.123_456);
    for segment in &mut segments {
        if (segment[1] - segment[0]).dot(forward) < 0.0 {
            segment.reverse();
        }
    }
    let mut merged: Vec<Segment> = Vec::new();
    for parallel in clusters(segments, |[from, to]| forward.angle_to(to - from), PARALLEL) {
        let along = parallel.iter().map(|&[from, to]| to - from).sum::<DVec2>().normalize();
        for mut line in clusters(parallel, |[from, _]| along.perp_dot(from), 8.0 * precision) {
            line.sort_by(|a, b| a[0].dot(along).total_cmp(&b[0].dot(along)));
            let mut run = line[0];
            for [from, to] in line {
                if (from - run[1]).dot(along) > SPECK * precision {
                    merged.push(std::mem::replace(&mut run, [from, to]));
                } else if (to - run[1]).dot(along) > 0.0 {
                    run[1] = to;
                }
            }
            merged.push(run);
        }
    }
    merged
}

/// Groups in which the values are within `width` of the lowest.
fn clusters(all: Vec<Segment>, value: impl Fn(Segment) -> f64, width: f64) -> Vec<Vec<Segment>> {
    let mut valued: Vec<_> = all.into_iter().map(|segment| (value(segment), segment)).collect();
    valued.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut clusters, mut lowest) = (Vec::<Vec<Segment>>::new(), 0.0);
    for (value, segment) in valued {
        match clusters.last_mut() {
            Some(cluster) if value - lowest <= width => cluster.push(segment),
            _ => {
                clusters.push(vec![segment]);
                lowest = value;
            }
        }
    }
    clusters
}

/// Follows segments from end to end. Ends are the same if they fall in one square of a grid.
fn chained(segments: &[Segment], grid: f64) -> Vec<Vec<DVec2>> {
    let square = |point: DVec2| (point / grid).round().as_i64vec2();
    let mut leaving: FxHashMap<_, Vec<(usize, DVec2)>> = FxHashMap::default();
    for (index, &[from, to]) in segments.iter().enumerate() {
        leaving.entry(square(from)).or_default().push((index, to));
        leaving.entry(square(to)).or_default().push((index, from));
    }
    let (mut polylines, mut is_used) = (Vec::new(), vec![false; segments.len()]);
    for (index, segment) in segments.iter().enumerate() {
        if std::mem::replace(&mut is_used[index], true) {
            continue;
        }
        let mut polyline = segment.to_vec();
        for _ in 0..2 {
            while let Some(&(next, far_end)) =
                leaving[&square(polyline[polyline.len() - 1])].iter().find(|(it, _)| !is_used[*it])
            {
                is_used[next] = true;
                polyline.push(far_end);
            }
            polyline.reverse();
        }
        polylines.push(polyline);
    }
    polylines
}
