//! The borders of a hatch. Its codes repeat with other meanings, so they are read in order.

use glam::{DVec3, dvec3};

use super::curves;
use super::tags::Record;
use crate::format::error::Read;

const IS_POLYLINE: i64 = 2;

/// In the hatch's own coordinates.
pub(super) fn borders(hatch: &Record<'_>) -> Read<Vec<Vec<DVec3>>> {
    let height = hatch.number(30)?;
    // The pattern and the seed points follow the borders.
    let tags = hatch.tags.iter().skip_while(|tag| tag.code != 92);
    let tags = tags.take_while(|tag| !matches!(tag.code, 75 | 76 | 98)).copied().collect();
    let mut borders = Vec::new();
    for path in parts(&Record { kind: String::new(), tags }, 92) {
        let mut border = Vec::new();
        if path.whole(92) & IS_POLYLINE != 0 {
            let tags = path.tags.iter().filter(|tag| matches!(tag.code, 10 | 20 | 42));
            let numbers =
                tags.map(|tag| Ok((tag.code, tag.number()?))).collect::<Read<Vec<_>>>()?;
            border = curves::polyline(&curves::vertices(numbers), true, 0.0);
        } else {
            for part in parts(&path, 72) {
                border.extend(edge(&part)?);
            }
        }
        borders.push(border.into_iter().map(|point| point.with_z(height)).collect());
    }
    Ok(borders)
}

/// The runs of tags that each begin with a code.
fn parts<'a>(record: &Record<'a>, code: i32) -> Vec<Record<'a>> {
    let runs = record.tags.chunk_by(|_, next| next.code != code);
    let runs = runs.filter(|run| run[0].code == code);
    runs.map(|run| Record { kind: String::new(), tags: run.to_vec() }).collect()
}

fn edge(edge: &Record<'_>) -> Read<Vec<DVec3>> {
    let (from, to) = (edge.number(50)?.to_radians(), edge.number(51)?.to_radians());
    // The angles of a clockwise arc are counted clockwise.
    let turn = if edge.whole(73) == 0 { -1.0 } else { 1.0 };
    Ok(match edge.whole(72) {
        1 => vec![edge.point(10)?, edge.point(11)?],
        2 => {
            let sweep = turn * curves::sweep(from, to);
            curves::circular_arc(edge.point(10)?, edge.number(40)?, turn * from, sweep)
        }
        3 => {
            let (major, ratio) = (edge.point(11)?, edge.number(40)?);
            let minor = dvec3(-major.y, major.x, 0.0) * ratio * turn;
            // These are true angles, and not the parameters that an ellipse has by itself.
            let [from, to] = [from, to].map(|it| libm::atan2(libm::sin(it), ratio * libm::cos(it)));
            curves::arc(edge.point(10)?, [major, minor], from, curves::sweep(from, to))
        }
        _ => {
            let (controls, degree) = (edge.points(10)?, edge.whole(94) as usize);
            let curve = curves::spline(degree, &edge.numbers(40)?, &controls, &edge.numbers(42)?);
            curve.unwrap_or(controls)
        }
    })
}
