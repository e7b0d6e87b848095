//! The size of some cells, as the selection shows it.

use std::fmt;

use super::Amount;
use super::union;
use crate::cancel::Cancel;
use crate::gmap::{Dart, GMap, OrbitType};
use crate::mesh::Triangulator;
use crate::objects::{Body, LARGEST_COORDINATE};
use crate::unit::Unit;

/// Rows of a label and a value.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Size(pub Vec<(&'static str, String)>);

impl Size {
    /// The sum over the cells of one type, each given by a dart. Volumes count their overlaps once.
    pub fn of(darts: &[Dart], cell: OrbitType, map: &GMap, unit: Unit, cancel: &Cancel) -> Self {
        match cell {
            OrbitType::EDGE => {
                let length = darts.iter().map(|&dart| edge_length(map, dart)).sum();
                Self(vec![("Length", unit.length(length))])
            }
            OrbitType::FACE if map.dimension() >= 2 => of_faces(darts, map, unit),
            OrbitType::VOLUME if map.dimension() >= 2 => of_volumes(darts, map, unit, cancel),
            _ => Self::default(),
        }
    }
}

fn edge_length(map: &GMap, dart: Dart) -> f64 {
    map.point(dart).distance(map.point(map.alpha(dart, 0)))
}

fn of_faces(darts: &[Dart], map: &GMap, unit: Unit) -> Size {
    let (mut area, mut perimeter, mut cut) = (0.0, 0.0, Triangulator::default());
    for &dart in darts {
        cut.face(map, dart);
        if !cut.is_closed {
            return Size(vec![("Area", none("a face", "does not close"))]);
        }
        for triangle in &cut.triangles {
            let [a, b, c] = triangle.map(|at| map.point(cut.corners[at]));
            area += (b - a).cross(c - a).length() / 2.0;
        }
        perimeter += cut.corners.iter().map(|&corner| edge_length(map, corner)).sum::<f64>();
    }
    let mut rows = vec![("Area", unit.area(area))];
    if darts.len() == 1 {
        rows.push(("Perimeter", unit.length(perimeter)));
    }
    Size(rows)
}

fn of_volumes(darts: &[Dart], map: &GMap, unit: Unit, cancel: &Cancel) -> Size {
    let bodies: Vec<_> = darts.iter().map(|&dart| Body::of(map, dart)).collect();
    if bodies.iter().any(|body| body.extent.magnitude() > LARGEST_COORDINATE) {
        return Size::default();
    }
    let mut amount = Amount::default();
    for share in union::shares(&Vec::from_iter(&bodies), map, cancel) {
        amount.add(share);
    }
    let volume = match amount.defect {
        Some(defect) => none(if darts.len() == 1 { "it" } else { "one" }, defect),
        None => unit.volume(amount.volume.unwrap_or(0.0)),
    };
    Size(vec![("Volume", volume), ("Area", unit.area(amount.area))])
}

fn none(subject: &str, defect: impl fmt::Display) -> String {
    format!("none: {subject} {defect}")
}
