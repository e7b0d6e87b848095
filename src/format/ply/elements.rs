//! From the elements of a PLY file, in any order, to vertices and faces.

use super::fields::Fields;
use super::header::{Element, Header};
use super::values::{Record, Values};
use crate::format::error::{FormatError, Read};
use crate::format::raw_mesh::RawMesh;
use crate::format::shades::Shade;
use crate::wording::count;

pub(super) fn read(header: &Header, values: Values<'_>) -> Read<RawMesh> {
    let vertices = header.elements.iter().filter(|element| kind_of(element) == Some(Kind::Vertex));
    let mut reader = Reader {
        values,
        vertex_count: vertices.fold(0, |sum, element| element.count.saturating_add(sum)),
        mesh: RawMesh::default(),
        materials: Vec::new(),
        vertex_materials: Vec::new(),
        face_materials: Vec::new(),
        grid: Vec::new(),
        corners: Vec::new(),
    };
    header.elements.iter().try_for_each(|element| reader.element(element))?;
    reader.finish(header)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Vertex,
    Face,
    Strips,
    /// A cell of a range scan, with one vertex or none.
    Cell,
    Material,
}

fn kind_of(element: &Element) -> Option<Kind> {
    match element.name.as_str() {
        "vertex" | "vertices" => Some(Kind::Vertex),
        "face" | "faces" | "polygon" | "triangle" => Some(Kind::Face),
        "tristrips" => Some(Kind::Strips),
        "range_grid" => Some(Kind::Cell),
        "material" => Some(Kind::Material),
        _ => None,
    }
}

pub(super) fn gives_faces(element: &Element) -> bool {
    element.count > 0 && matches!(kind_of(element), Some(Kind::Face | Kind::Strips | Kind::Cell))
}

struct Reader<'a> {
    values: Values<'a>,
    /// As the header has it, since faces may come first.
    vertex_count: u64,
    mesh: RawMesh,
    materials: Vec<Option<Shade>>,
    /// The vertices and the faces that take their colour from a material, each with its number.
    vertex_materials: Vec<(usize, usize)>,
    face_materials: Vec<(usize, usize)>,
    grid: Vec<Option<u32>>,
    corners: Vec<u32>,
}

impl Reader<'_> {
    fn element(&mut self, element: &Element) -> Read<()> {
        if element.count == 0 || element.properties.is_empty() {
            return Ok(());
        }
        let (kind, fields) = (kind_of(element), Fields::of(element));
        match kind {
            Some(_) => fields.tell_omissions(&mut self.mesh),
            None => self.mesh.leave_out_named("element", &element.name),
        }
        if kind == Some(Kind::Vertex) && matches!(self.values, Values::Binary(_)) {
            self.mesh.is_single_precision = fields.is_single_precision();
        }
        let mut record = Record::default();
        let mut first_fault = Ok(());
        for at in 0..element.count {
            self.values.read(element, at, &mut record, &mut self.mesh)?;
            // That a file is cut short is the first thing to know of it.
            if let (Some(kind), Ok(())) = (kind, &first_fault) {
                first_fault = self.record(kind, &fields, &record);
            }
        }
        first_fault
    }

    fn record(&mut self, kind: Kind, fields: &Fields<'_>, record: &Record) -> Read<()> {
        let shade = fields.shade(record, &mut self.mesh);
        let material = fields.material.map(|at| record.value(at));
        let material = material.filter(|&it| it >= 0.0 && shade.is_none()).map(|it| it as usize);
        let indices = || match fields.corners {
            Some(corners) => Ok(record.list(corners)),
            None => Err(FormatError::new("the faces have no list `vertex_indices`")),
        };
        match kind {
            Kind::Vertex => {
                let lacking = || FormatError::new("the vertices lack `x`, `y` or `z`");
                let vertex = self.mesh.vertices.len();
                self.mesh
                    .vertices
                    .push(fields.position.ok_or_else(lacking)?.map(|at| record.value(at)));
                self.mesh.vertex_shades.set(vertex, shade);
                self.vertex_materials.extend(material.map(|material| (vertex, material)));
            }
            Kind::Face => {
                self.face_materials
                    .extend(material.map(|material| (self.mesh.face_count(), material)));
                self.read_corners(indices()?)?;
                self.mesh.add_face(&self.corners, shade);
            }
            Kind::Strips => {
                for strip in indices()?.split(|&index| index < 0.0) {
                    self.read_corners(strip)?;
                    add_strip(&self.corners, shade, &mut self.mesh);
                }
            }
            Kind::Cell => {
                self.read_corners(indices()?)?;
                self.grid.push(self.corners.first().copied());
            }
            Kind::Material => self.materials.push(shade),
        }
        Ok(())
    }

    fn read_corners(&mut self, indices: &[f64]) -> Read<()> {
        self.corners.clear();
        for &index in indices {
            let index = self.values.whole(index)?;
            if u64::from(index) >= self.vertex_count {
                let vertices = count(self.vertex_count as usize, "vertex");
                let complaint = format!("index {index} is out of range: the file has {vertices}");
                return Err(self.values.error(complaint));
            }
            self.corners.push(index);
        }
        Ok(())
    }

    fn finish(self, header: &Header) -> Read<RawMesh> {
        let mut mesh = self.mesh;
        self.values.finish(&mut mesh)?;
        let shade_of = |material: usize| self.materials.get(material).copied().flatten();
        for &(vertex, material) in &self.vertex_materials {
            mesh.vertex_shades.set(vertex, shade_of(material));
        }
        for &(face, material) in &self.face_materials {
            mesh.face_shades.set(face, shade_of(material));
        }
        if self.materials.is_empty() && self.vertex_materials.len() + self.face_materials.len() > 0
        {
            mesh.leave_out_named("property", "material_index");
        }
        if header.has_texture_file {
            mesh.leave_out("textures");
        }
        match header.columns {
            _ if self.grid.is_empty() => {}
            Some(columns @ 1..) if mesh.face_count() == 0 => {
                add_grid(&self.grid, columns, &mut mesh)
            }
            _ => mesh.leave_out_named("element", "range_grid"),
        }
        Ok(mesh)
    }
}

/// Every other triangle of a strip is wound the other way. One without area only turns a corner.
fn add_strip(strip: &[u32], shade: Option<Shade>, mesh: &mut RawMesh) {
    for (at, &[a, b, c]) in strip.array_windows().enumerate() {
        if a != b && b != c && a != c {
            mesh.add_face(&if at % 2 == 0 { [a, b, c] } else { [b, a, c] }, shade);
        }
    }
}

/// Two triangles between four neighbouring points of a range scan, or one where a point is missing.
fn add_grid(grid: &[Option<u32>], columns: usize, mesh: &mut RawMesh) {
    let rows = grid.chunks_exact(columns);
    for (row, next) in rows.clone().zip(rows.skip(1)) {
        for column in 1..columns {
            let square = [row[column - 1], row[column], next[column], next[column - 1]];
            let points: Vec<_> = square.into_iter().flatten().collect();
            for last in 2..points.len() {
                mesh.add_face(&[points[0], points[last - 1], points[last]], None);
            }
        }
    }
}
