//! Wavefront OBJ, with the diffuse colours of its material files.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::error::Read;
use super::lines::{Line, lines, spaced};
use crate::gmap::Color;
use crate::mesh::Polygons;
use crate::wording::{count, printable, shortened};

/// `sibling` gives the text of a file beside this one, or why it cannot.
pub(super) fn read(
    text: &str,
    sibling: impl Fn(&str) -> Result<String, String>,
    warnings: &mut Vec<String>,
) -> Read<Polygons> {
    let (mut polygons, mut materials) = (Polygons::default(), FxHashMap::default());
    let (mut color, mut corners, mut skipped) = (None, Vec::new(), 0);
    // A face may come before its vertices, so the highest index is checked at the end.
    let mut highest: Option<(u32, Line<'_>)> = None;
    let mut opened = rustc_hash::FxHashSet::default();
    for line in lines(text) {
        let (keyword, rest) = line.statement();
        match keyword.as_str() {
            "v" => polygons.vertices.push(line.triple(&mut rest.split_whitespace())?),
            "f" => {
                corners.clear();
                for word in rest.split_whitespace() {
                    corners.push(corner(&line, word, polygons.vertices.len())?);
                }
                if corners.len() < 3 {
                    return Err(line.error("a face needs at least three corners"));
                }
                polygons.add_face(&corners, color);
                let own = corners.iter().copied().max();
                if own > highest.as_ref().map(|(index, _)| *index) {
                    highest = own.zip(Some(line.clone()));
                }
            }
            "usemtl" => color = materials.get(rest).copied(),
            "mtllib" if opened.len() < 64 && opened.insert(rest.to_owned()) => {
                // The name may hold spaces, or be several names.
                let several = |why| {
                    rest.split_whitespace().map(&sibling).collect::<Result<_, _>>().map_err(|_| why)
                };
                let texts: Result<Vec<_>, _> =
                    sibling(rest).map(|text| vec![text]).or_else(several);
                let read = |text: &String| {
                    read_materials(text, &mut materials).map_err(|error| error.to_string())
                };
                if let Err(why) = texts.and_then(|texts| texts.iter().try_for_each(read)) {
                    warnings.push(format!(
                        "colours are missing, because of `{}`: {why}",
                        shortened(rest, 80)
                    ));
                }
            }
            "l" | "p" | "curv" | "curv2" | "surf" => skipped += 1,
            _ => {}
        }
    }
    warnings.extend(
        (skipped > 0).then(|| {
            format!("{} left out: only faces are imported", count(skipped, "other element"))
        }),
    );
    match highest.filter(|(index, _)| *index as usize >= polygons.vertices.len()) {
        Some((index, line)) => {
            Err(out_of_range(&line, i64::from(index) + 1, polygons.vertices.len()))
        }
        None => Ok(polygons),
    }
}

fn out_of_range(line: &Line<'_>, index: i64, vertices: usize) -> super::FormatError {
    line.error(format!(
        "index {index} is out of range: the file has {}, counted from 1",
        count(vertices, "vertex")
    ))
}

/// Reads `v`, `v/vt`, `v//vn` or `v/vt/vn`. A negative index counts back from the last vertex.
fn corner(line: &Line<'_>, word: &str, vertices: usize) -> Read<u32> {
    let index =
        word.split('/').next().and_then(|index| index.trim_end_matches(',').parse::<i64>().ok());
    let index =
        index.ok_or_else(|| line.error(format!("`{}` is no vertex index", shortened(word, 40))))?;
    let from_zero = if index < 0 { index + vertices as i64 } else { index - 1 };
    u32::try_from(from_zero).map_err(|_| out_of_range(line, index, vertices))
}

fn read_materials(text: &str, materials: &mut FxHashMap<String, Color>) -> Read<()> {
    let mut name = String::new();
    for line in lines(text) {
        match line.statement() {
            (keyword, rest) if keyword == "newmtl" => name = rest.to_owned(),
            (keyword, rest) if keyword == "kd" && name != UNPAINTED => {
                // One number stands for a grey.
                let shares = line.triple(&mut rest.split_whitespace().cycle())?;
                materials.insert(name.clone(), Color::from_shares(shares));
            }
            _ => {}
        }
    }
    Ok(())
}

const UNPAINTED: &str = "unpainted";

fn material(color: Option<Color>) -> String {
    color.map_or(UNPAINTED.into(), |color| color.to_string().replace('#', "color_"))
}

/// The OBJ file, and the material file if there are colours.
pub(super) fn write(
    polygons: &Polygons,
    title: &str,
    material_file: &str,
) -> (String, Option<String>) {
    let title = printable(title).replace('\\', "/");
    let mut text = format!("# {title}\n");
    let has_colors = polygons.has_colors();
    if has_colors {
        _ = writeln!(text, "mtllib {material_file}");
    }
    _ = writeln!(text, "o {}", title.replace(['#', ' '], "_"));
    polygons.vertices.iter().for_each(|[x, y, z]| _ = writeln!(text, "v {x} {y} {z}"));
    let mut current = None;
    for (corners, color) in polygons.faces() {
        if current.replace(color) != Some(color) && has_colors {
            _ = writeln!(text, "usemtl {}", material(color));
        }
        _ = writeln!(text, "f {}", spaced(corners.iter().map(|corner| corner + 1)));
    }
    let entry = |color: Option<Color>| {
        let shares = color.unwrap_or(Color::PLAIN).shares().map(|share| format!("{share:.6}"));
        format!("newmtl {}\nKd {}\n\n", material(color), spaced(shares))
    };
    (text, has_colors.then(|| polygons.palette().into_iter().map(entry).collect()))
}
