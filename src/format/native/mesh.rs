//! An imported model within a specification: one line of text for each vertex, face or dart.

use serde_json::{Value as Json, json};

use crate::format::error::Read;
use crate::format::json::Node;
use crate::format::lines::{Line, spaced};
use crate::gmap::Color;
use crate::mesh::{DartRecord, Model, Polygons};

pub(super) fn write(model: &Model) -> Json {
    let painted = |numbers: String, color: Option<Color>| {
        color.map_or(numbers.clone(), |it| format!("{numbers} {it}"))
    };
    let polygons = model.polygons();
    let vertices: Json = polygons.vertices.iter().map(spaced).collect();
    match model.own_darts() {
        Some(darts) => {
            let dart =
                |it: &DartRecord| painted(spaced(it.links.iter().chain([&it.vertex])), it.color);
            json!({"vertices": vertices, "darts": darts.iter().map(dart).collect::<Json>()})
        }
        None => {
            let faces = polygons.faces().map(|(corners, color)| painted(spaced(corners), color));
            let mut mesh = json!({"vertices": vertices, "faces": faces.collect::<Json>()});
            if !model.joins().is_empty() {
                mesh["joins"] = model.joins().iter().map(spaced).collect();
            }
            mesh
        }
    }
}

pub(super) fn read(node: Node<'_>) -> Read<Model> {
    let mut polygons = Polygons::default();
    polygons.vertices =
        node.list("vertices", |vertex| in_line(vertex, |line| line.triple(&mut line.words())))?;
    let model = if node.optional("darts")?.is_some() {
        node.allow_only(&["vertices", "darts"])?;
        let darts = node.list("darts", |dart| match painted(dart)? {
            (numbers, color) if numbers.len() == 5 => Ok(DartRecord {
                links: [0, 1, 2, 3].map(|at| numbers[at]),
                vertex: numbers[4],
                color,
            }),
            _ => Err(dart.expected("four links and a vertex")),
        })?;
        Model::of_darts(polygons.vertices, darts)
    } else {
        node.allow_only(&["vertices", "faces", "joins"])?;
        node.list("faces", |face| {
            painted(face).map(|(corners, color)| polygons.add_face(&corners, color))
        })?;
        Model::sewn(polygons, node.list("joins", join)?)
    };
    model.map_err(|why| node.error(why.to_string()))
}

fn join(node: Node<'_>) -> Read<[u32; 2]> {
    match painted(node)? {
        (corners, None) if corners.len() == 2 => Ok([corners[0], corners[1]]),
        _ => Err(node.expected("two corners")),
    }
}

fn painted(node: Node<'_>) -> Read<(Vec<u32>, Option<Color>)> {
    in_line(node, |line| {
        let mut words: Vec<_> = line.words().collect();
        let color = words.last().and_then(|last| Color::from_hex(last));
        words.truncate(words.len() - usize::from(color.is_some()));
        Ok((words.into_iter().map(|word| line.whole(Some(word))).collect::<Read<_>>()?, color))
    })
}

/// Finding the number of a line means counting, so that waits until there is an error.
pub(super) fn in_line<T>(node: Node<'_>, read: impl FnOnce(&Line<'_>) -> Read<T>) -> Read<T> {
    read(&Line { number: 0, text: node.text()?.into() }).map_err(|error| error.at_line(node.line()))
}
