//! The polygons of a map as a mesh format can hold them, with an account of what it cannot.

use glam::DVec3;

use super::error::{FormatError, Read};
use super::options::ExportOptions;
use super::origin::Origin;
use crate::gmap::{Dart, GMap};
use crate::mesh::{Polygons, Surface, Triangulation};
use crate::wording::count;

/// What a mesh format can hold.
#[derive(Clone, Copy)]
pub(super) struct Abilities {
    faces: Faces,
    colors: Colors,
    is_single_precision: bool,
    /// Whether a shift can be undone by the file itself.
    has_translation: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Faces {
    Polygons,
    /// Some readers take only faces of one size, so once a face is cut into triangles, all are.
    PolygonsOrTriangles {
        /// The most corners with which MeshLab still gets a face right.
        most_corners: usize,
    },
    Triangles,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Colors {
    None,
    AllFacesOrNone,
    Any,
}

impl Abilities {
    pub const OBJ: Self = Self {
        faces: Faces::Polygons,
        colors: Colors::Any,
        is_single_precision: false,
        has_translation: false,
    };
    /// MeshLab puts a face with five or more corners on the wrong vertices.
    pub const OFF: Self =
        Self { faces: Faces::PolygonsOrTriangles { most_corners: 4 }, ..Self::OBJ };
    pub const PLY: Self = Self {
        faces: Faces::PolygonsOrTriangles { most_corners: usize::MAX },
        colors: Colors::AllFacesOrNone,
        ..Self::OBJ
    };
    pub const STL: Self = Self {
        faces: Faces::Triangles,
        colors: Colors::None,
        is_single_precision: true,
        has_translation: false,
    };
    pub const GLTF: Self = Self { colors: Colors::Any, has_translation: true, ..Self::STL };
}

pub(super) struct Outgoing {
    /// In the coordinates of the file.
    pub polygons: Polygons,
    /// For each polygon, a dart of the face that it is of.
    pub darts: Vec<Dart>,
    /// What the file has to add to them.
    pub translation: DVec3,
    /// What its reader has to add.
    origin: Option<Origin>,
}

impl Outgoing {
    /// `offset` leads from the model to survey coordinates.
    pub fn new(
        map: &GMap,
        offset: DVec3,
        abilities: Abilities,
        options: ExportOptions,
        warnings: &mut Vec<String>,
    ) -> Read<Self> {
        let Surface { mut polygons, darts, .. } = faces(map, abilities.faces, options, warnings)?;
        warnings.extend(lost_colors(&polygons, abilities.colors));
        for vertex in &mut polygons.vertices {
            *vertex = options.to_file(*vertex, offset);
        }
        let mut outgoing = Self { polygons, darts, translation: DVec3::ZERO, origin: None };
        outgoing.choose_origin(abilities, options, warnings);
        let greatest = if abilities.is_single_precision { f32::MAX.into() } else { f64::MAX };
        if !outgoing.polygons.vertices.iter().flatten().all(|axis| axis.abs() <= greatest) {
            return Err(FormatError::new("the coordinates are too large for this format"));
        }
        if abilities.is_single_precision {
            warnings.extend(collapse(&outgoing.polygons));
        }
        Ok(outgoing)
    }

    /// What the file should say of its origin.
    pub fn remark(&self) -> Option<String> {
        self.origin.map(Origin::remark)
    }

    fn choose_origin(
        &mut self,
        abilities: Abilities,
        options: ExportOptions,
        warnings: &mut Vec<String>,
    ) {
        if let Some(origin) = options.origin.filter(|origin| origin.0 != DVec3::ZERO) {
            self.shift(origin.0);
            self.origin = Some(origin);
        }
        // A translation changes nothing for the reader, so it may come on top of the user's origin.
        let may_shift = abilities.has_translation || options.origin.is_none();
        if abilities.is_single_precision
            && may_shift
            && let Some(origin) = Origin::needed_by(&self.polygons)
        {
            self.shift(origin.0);
            let remedy = if abilities.has_translation {
                self.translation = origin.0;
                "the translation of the node adds it back"
            } else {
                self.origin = Some(origin);
                "add it to get the true coordinates"
            };
            warnings.push(format!(
                "32-bit numbers are too coarse this far out, so the origin is shifted to {origin}; {remedy}"
            ));
        }
    }

    fn shift(&mut self, origin: DVec3) {
        for vertex in &mut self.polygons.vertices {
            *vertex = (DVec3::from(*vertex) - origin).into();
        }
    }
}

fn faces(
    map: &GMap,
    faces: Faces,
    options: ExportOptions,
    warnings: &mut Vec<String>,
) -> Read<Surface> {
    if map.dimension() < 2 {
        return Err(FormatError::new("a map of dimension 1 or less has no faces to write"));
    }
    let wanted = if faces == Faces::Triangles { Triangulation::All } else { options.triangulation };
    let mut surface = Surface::of(map, options.has_inner_faces, wanted);
    if let Faces::PolygonsOrTriangles { most_corners } = faces {
        if wanted == Triangulation::Concave && surface.triangulated > 0 {
            surface = Surface::of(map, options.has_inner_faces, Triangulation::All);
        }
        if surface.polygons.faces().any(|(corners, _)| corners.len() > most_corners) {
            warnings.push(format!(
                "MeshLab misreads faces with more than {most_corners} corners in this format; \
                 for that program, export only triangles"
            ));
        }
    }
    if surface.polygons.corners.is_empty() {
        return Err(FormatError::new("the model has no faces to write"));
    }
    for (number, which) in [
        (surface.open, "whose edges do not close"),
        (surface.empty + surface.polygons.degenerate, "without an area"),
        (surface.inner, "between two volumes"),
    ] {
        if number > 0 {
            warnings.push(format!("{} {which} left out", count(number, "face")));
        }
    }
    Ok(surface)
}

fn lost_colors(polygons: &Polygons, colors: Colors) -> Option<String> {
    let has_plain_faces = polygons.faces().any(|(_, color)| color.is_none());
    match colors {
        _ if !polygons.has_colors() => None,
        Colors::None => Some("the colours are left out, since the format has none".into()),
        Colors::AllFacesOrNone if has_plain_faces => {
            Some("unpainted faces become grey, since the format needs a colour for each".into())
        }
        Colors::AllFacesOrNone | Colors::Any => None,
    }
}

/// Tells of the triangles that have an area now, and none once their corners are rounded.
fn collapse(polygons: &Polygons) -> Option<String> {
    let collapses = |corners: &[u32]| {
        let [a, b, c] = [0, 1, 2].map(|at| polygons.point(corners[at]).as_vec3().as_dvec3());
        (b - a).cross(c - a) == DVec3::ZERO && polygons.area_vector(corners) != DVec3::ZERO
    };
    let collapsed = polygons.faces().filter(|(corners, _)| collapses(corners)).count();
    (collapsed > 0).then(|| {
        let triangles = count(collapsed, "triangle");
        format!("32-bit numbers are too coarse for {triangles}; OBJ, OFF and PLY keep all digits")
    })
}
