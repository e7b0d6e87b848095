//! Writing an OBJ file, and a material file that never takes the place of someone else's.

use std::fmt::Write;
use std::path::Path;

use super::materials::UNPAINTED;
use crate::format::disk::{self, Batch};
use crate::format::error::Read;
use crate::format::file_name;
use crate::format::lines::spaced;
use crate::gmap::Color;
use crate::mesh::Polygons;
use crate::wording::printable;

/// In bytes. It leaves room for a number and the extension within the 255 of most file systems.
const LONGEST_STEM: usize = 230;

/// Adds the OBJ file to the batch, and its material file if there are colours. The `remark` becomes
/// a comment.
pub fn write(
    polygons: &Polygons,
    remark: Option<&str>,
    path: &Path,
    batch: &mut Batch,
) -> Read<()> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let title = printable(&stem).replace('\\', "/");
    let mut text = format!("# {title}\n");
    if let Some(remark) = remark {
        _ = writeln!(text, "# {remark}");
    }
    let has_colors = polygons.has_colors();
    if has_colors {
        let materials = materials(path, &polygons.palette());
        let name = material_file_name(path, &stem, &materials, batch);
        batch.add(&path.with_file_name(&name), materials.as_bytes())?;
        _ = writeln!(text, "mtllib {name}");
    }
    _ = writeln!(text, "o {}", title.replace(['#', ' '], "_"));
    for [x, y, z] in &polygons.vertices {
        _ = writeln!(text, "v {x} {y} {z}");
    }
    let mut current = None;
    for (corners, color) in polygons.faces() {
        if has_colors && current != Some(color) {
            current = Some(color);
            _ = writeln!(text, "usemtl {}", material_name(color));
        }
        _ = writeln!(text, "f {}", spaced(corners.iter().map(|corner| corner + 1)));
    }
    batch.add(path, text.as_bytes())
}

fn material_name(color: Option<Color>) -> String {
    color.map_or(UNPAINTED.into(), |color| color.to_string().replace('#', "color_"))
}

/// The material file of the mesh at `path`. Its first line says whose it is.
fn materials(path: &Path, palette: &[Option<Color>]) -> String {
    let mut text = format!("# The colours of {:?}, from Palimpsest\n", file_name(path));
    for &color in palette {
        let shares = color.unwrap_or(Color::PLAIN).shares().map(|share| format!("{share:.6}"));
        _ = write!(text, "\nnewmtl {}\nKd {}\n", material_name(color), spaced(shares));
    }
    text
}

/// The first of `name.mtl`, `name-2.mtl` and so on that can be written without a loss.
fn material_file_name(path: &Path, stem: &str, materials: &str, batch: &Batch) -> String {
    // Readers part the name of a material file at spaces, and end it at `#`.
    let stem =
        stem.replace(|letter: char| !letter.is_alphanumeric() && !"-.".contains(letter), "_");
    let stem = &stem[..stem.floor_char_boundary(LONGEST_STEM)];
    let is_available = |name: &str| {
        let file = path.with_file_name(name);
        if batch.holds(&file) {
            return false;
        }
        match file.symlink_metadata() {
            Ok(old) if old.is_file() => disk::read(&file)
                .is_ok_and(|old| old == materials.as_bytes() || belongs_to(path, name, &old)),
            Ok(_) => false,
            Err(_) => true,
        }
    };
    let mut name = format!("{stem}.mtl");
    let mut number = 1;
    while !is_available(&name) {
        number += 1;
        name = format!("{stem}-{number}.mtl");
    }
    name
}

/// Whether we wrote a material file for the mesh at `path`, nobody has edited it since, and that
/// mesh still names it.
fn belongs_to(path: &Path, name: &str, content: &[u8]) -> bool {
    let content = String::from_utf8_lossy(content);
    let names = content.lines().filter_map(|line| line.strip_prefix("newmtl "));
    let palette: Vec<_> = names.map(|name| Color::from_hex(&name.replace("color_", "#"))).collect();
    if content != materials(path, &palette) || !path.is_file() {
        return false;
    }
    let statement = format!("mtllib {name}");
    let is_statement = |line: &[u8]| line == statement.as_bytes();
    disk::read(path).is_ok_and(|mesh| mesh.split(|&byte| byte == b'\n').any(is_statement))
}
