//! The Object File Format, with face colours.

use std::fmt::Write;

use super::error::Read;
use super::lines::{Line, lines, spaced, truncated};
use crate::gmap::Color;
use crate::mesh::Polygons;

pub(super) fn read(text: &str) -> Read<Polygons> {
    let mut lines = lines(text);
    let mut header = lines.next().ok_or_else(|| truncated("its header"))?;
    // The keyword may be left out, and the counts may stand on its line.
    if let Some((kind, counts)) = header.text.to_uppercase().split_once("OFF") {
        if !kind.chars().all(|letter| "STCN".contains(letter)) || counts.contains("BINARY") {
            return Err(header.error("only text OFF files with three coordinates can be read"));
        }
        header = match counts.trim() {
            "" => lines.next().ok_or_else(|| truncated("its counts"))?,
            counts => Line { text: counts.to_owned().into(), ..header },
        };
    }
    let (vertices, faces) =
        (header.whole(header.words().next())?, header.whole(header.words().nth(1))?);
    let mut polygons = Polygons::default();
    for at in 0..vertices {
        let line =
            lines.next().ok_or_else(|| truncated(&format!("vertex {} of {vertices}", at + 1)))?;
        polygons.vertices.push(line.triple(&mut line.words())?);
    }
    for at in 0..faces {
        let line = lines.next().ok_or_else(|| truncated(&format!("face {} of {faces}", at + 1)))?;
        let mut words = line.words();
        let size = line.whole(words.next())?;
        let corners = (0..size).map(|_| line.index(words.next(), vertices as usize));
        let corners = corners.collect::<Read<Vec<_>>>()?;
        polygons.add_face(&corners, color(&line, &words.collect::<Vec<_>>())?);
    }
    lines.next().map_or(Ok(polygons), |line| {
        Err(line.error(format!(
            "there is more than the {vertices} vertices and {faces} faces of the header"
        )))
    })
}

/// Whole numbers run to 255, and others to 1. A single one points into a table that we do not have.
fn color(line: &Line<'_>, words: &[&str]) -> Read<Option<Color>> {
    if words.len() < 3 {
        return Ok(None);
    }
    let channels = line.triple(&mut words.iter().copied())?;
    let is_whole =
        words.iter().all(|word| word.parse::<u32>().is_ok()) || channels.iter().any(|&it| it > 1.0);
    Ok(Some(Color::from_shares(
        channels.map(|channel| if is_whole { channel / 255.0 } else { channel }),
    )))
}

pub(super) fn write(polygons: &Polygons) -> String {
    let mut text = format!("OFF\n{} {} 0\n", polygons.vertices.len(), polygons.faces().len());
    polygons.vertices.iter().for_each(|[x, y, z]| _ = writeln!(text, "{x} {y} {z}"));
    for (corners, color) in polygons.faces() {
        let color = color.map(|Color(channels)| format!(" {}", spaced(channels)));
        _ = writeln!(text, "{} {}{}", corners.len(), spaced(corners), color.unwrap_or_default());
    }
    text
}
