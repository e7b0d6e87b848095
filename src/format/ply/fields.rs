//! Which properties of an element hold its position, its corners and its colour.

use super::header::{Element, Property, Type};
use super::values::Record;
use crate::format::raw_mesh::RawMesh;
use crate::format::shades::{Depth, Shade};

/// Each by its place among the properties.
pub(super) struct Fields<'a> {
    element: &'a Element,
    pub position: Option<[usize; 3]>,
    pub corners: Option<usize>,
    pub material: Option<usize>,
    channels: Option<[usize; 3]>,
    /// All channels in one number, as the Point Cloud Library writes them.
    packed: Option<usize>,
    opacity: Option<usize>,
}

impl<'a> Fields<'a> {
    pub fn of(element: &'a Element) -> Self {
        let find = |fits: &dyn Fn(&Property) -> bool| element.properties.iter().position(fits);
        let value = |name: &str| find(&|it| it.name == name && it.length_type.is_none());
        let triple = |[a, b, c]: [&str; 3]| Some([value(a)?, value(b)?, value(c)?]);
        let is_index_list =
            |it: &Property| it.length_type.is_some() && it.name.starts_with("vertex_ind");
        let is_whole_list = |it: &Property| it.length_type.is_some() && it.value_type.is_whole();
        Self {
            element,
            position: triple(["x", "y", "z"]),
            corners: find(&is_index_list).or_else(|| find(&is_whole_list)),
            material: value("material_index"),
            channels: triple(["red", "green", "blue"])
                .or_else(|| triple(["diffuse_red", "diffuse_green", "diffuse_blue"]))
                .or_else(|| triple(["r", "g", "b"])),
            packed: value("rgb").or_else(|| value("rgba")),
            opacity: ["alpha", "diffuse_alpha", "a"].into_iter().find_map(value),
        }
    }

    fn type_of(&self, property: usize) -> Type {
        self.element.properties[property].value_type
    }

    pub fn is_single_precision(&self) -> bool {
        self.position.is_some_and(|axes| axes.iter().all(|&axis| self.type_of(axis) == Type::F32))
    }

    pub fn shade(&self, record: &Record, mesh: &mut RawMesh) -> Option<Shade> {
        if self.opacity.is_some_and(|at| !matches!(record.value(at), 1.0 | 255.0 | 65535.0)) {
            mesh.leave_out("transparency");
        }
        if let Some(channels) = self.channels {
            let values = channels.map(|at| record.value(at));
            return match self.type_of(channels[0]) {
                Type::F32 | Type::F64 => Shade::new(values, Depth::Unknown),
                // Programs that call a byte `char` still mean 0 to 255.
                Type::I8 => Shade::new(values.map(|it| it.rem_euclid(256.0)), Depth::Whole),
                _ => Shade::new(values, Depth::Whole),
            };
        }
        let packed = self.packed?;
        let value = record.value(packed);
        // The bits of such a number are either tiny or huge when they are taken as a float.
        let is_counted = value.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(&value);
        let is_bits = self.type_of(packed) == Type::F32 && !is_counted;
        Shade::packed(if is_bits { (value as f32).to_bits() } else { value as i64 as u32 })
    }

    /// Tells of the properties that are none of these.
    pub fn tell_omissions(&self, mesh: &mut RawMesh) {
        let triples = self.position.into_iter().chain(self.channels).flatten();
        let singles =
            [self.corners, self.material, self.packed, self.opacity].into_iter().flatten();
        let known: Vec<_> = triples.chain(singles).collect();
        for (at, property) in self.element.properties.iter().enumerate() {
            match property.name.as_str() {
                _ if known.contains(&at) => {}
                "nx" | "ny" | "nz" | "normal_x" | "normal_y" | "normal_z" => {
                    mesh.leave_out("normals")
                }
                "s" | "t" | "u" | "v" | "texture_u" | "texture_v" | "texcoord" | "texnumber" => {
                    mesh.leave_out("texture coordinates");
                }
                other => mesh.leave_out_named("property", other),
            }
        }
    }
}
