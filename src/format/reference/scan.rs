//! Scans from the readers of meshes. Nothing is welded or sewn, as they are only looked at.

use glam::{DAffine3, DVec3};

use crate::format::error::{FormatError, Read};
use crate::format::raw_mesh::RawMesh;
use crate::mesh::UpAxis;
use crate::reference::{Body, Content, ScanBuilder};
use crate::wording::count;

/// No ground is this high, so such a coordinate is an easting or a northing.
const ABOVE_ALL_GROUND: f64 = 9000.0;

pub(super) fn finish(builder: ScanBuilder) -> Read<Content> {
    let given = builder.len();
    let scan = builder.finish().ok_or_else(|| FormatError::new("the file has no points"))?;
    let missed = given - scan.len();
    let mut content = Content::new(Body::Scan(scan));
    if missed > 0 {
        content
            .notes
            .push(format!("skipped: {} without finite coordinates", count(missed, "point")));
    }
    Ok(content)
}

/// `usual_up` counts unless survey coordinates show which axis is the height.
pub(super) fn of_mesh(mut mesh: RawMesh, usual_up: UpAxis) -> Read<Content> {
    let mut builder = ScanBuilder::default();
    let mut colors = mesh.vertex_shades.colors(mesh.vertices.len());
    for (corners, color) in mesh.faces().zip(mesh.face_shades.colors(mesh.face_count())) {
        for last in 2..corners.len() {
            builder.add_triangle([corners[0], corners[last - 1], corners[last]]);
        }
        for &corner in corners {
            if let Some(own) = colors.get_mut(corner as usize) {
                *own = own.or(color);
            }
        }
    }
    let origin = mesh.origin.unwrap_or_default();
    for (vertex, color) in std::mem::take(&mut mesh.vertices).into_iter().zip(colors) {
        builder.add_point(DVec3::from(vertex) + origin, color);
    }
    let mut content = finish(builder)?;
    let middle = content.bulk(DAffine3::IDENTITY).center().abs();
    content.up = match (middle.y > ABOVE_ALL_GROUND, middle.z > ABOVE_ALL_GROUND) {
        (true, false) => UpAxis::Z,
        (false, true) => UpAxis::Y,
        _ => usual_up,
    };
    content.notes.extend(mesh.omitted().map(|omitted| format!("skipped: {omitted}")));
    Ok(content)
}
