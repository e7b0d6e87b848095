//! Jerboa's models (`.jba`): darts with their links, and the values of embeddings by orbit.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::format::error::Read;
use crate::format::lines::{Line, lines, spaced, truncated};
use crate::gmap::{Color, Dart, GMap, OrbitType};
use crate::mesh::{DartRecord, Model, Placement};
use crate::wording::{count, shortened};

pub fn read(text: &str, placement: Placement, warnings: &mut Vec<String>) -> Read<Model> {
    let mut lines = lines(text).skip(1);
    let mut next = |what: &str| lines.next().ok_or_else(|| truncated(what));
    let (mut dimension, mut embeddings) = (3, 0);
    let counts = loop {
        let line = next("its darts")?;
        match line.statement() {
            (keyword, _) if keyword.starts_with(|first: char| first.is_ascii_digit()) => {
                break line;
            }
            (keyword, rest) if keyword == "dimension" => dimension = line.whole(Some(rest))?,
            (keyword, _) if keyword == "ebdid" => embeddings += 1,
            _ => {}
        }
        if !(1..=3).contains(&dimension) {
            return Err(line.error(format!(
                "the model has dimension {dimension}; only 1 to 3 can be imported"
            )));
        }
    };
    let total = counts.whole(counts.words().next())?;
    let rows = (0..total).map(|_| next("its last dart")).collect::<Read<Vec<_>>>()?;
    let (mut darts, numbers) = links(&rows, dimension)?;
    let mut vertices = Vec::new();
    for _ in 0..embeddings {
        let heading = next("its last embedding")?;
        let (name, orbits) = heading.statement();
        for _ in 0..heading.whole(Some(orbits))? {
            let (members, value) = (next("its last value")?, next("its last value")?);
            let members = members.words().map(|word| dart(&members, Some(word), &numbers));
            let members = members.collect::<Read<Vec<_>>>()?.into_iter().map(|dart| dart as usize);
            match name.as_str() {
                "pos" | "point" | "position" => {
                    members.for_each(|dart| darts[dart].vertex = vertices.len() as u32);
                    vertices.push(placement.to_model(value.triple(&mut value.words())?));
                }
                "color" if value.text != "null" => {
                    let channels = value.triple(&mut value.words())?;
                    let is_whole = value.words().all(|word| word.parse::<u32>().is_ok());
                    let scale =
                        if is_whole && channels.iter().any(|&it| it > 1.0) { 255.0 } else { 1.0 };
                    members.for_each(|dart| {
                        darts[dart].color = Some(Color::from_shares(channels.map(|it| it / scale)))
                    });
                }
                _ => {}
            }
        }
        if !["pos", "point", "position", "color"].contains(&name.as_str()) {
            warnings.push(format!("the embedding `{}` is left out", shortened(&name, 40)));
        }
    }
    if let Some(at) = darts.iter().position(|dart| dart.vertex == u32::MAX) {
        return Err(rows[at].error("this dart has no position: no `pos` or `point` lists it"));
    }
    warnings.push(format!("imported {}", count(darts.len(), "dart")));
    Ok(Model::of_darts(vertices, darts)?)
}

/// The darts in the order of the file, and the place of each by its number, which may have gaps.
fn links(rows: &[Line<'_>], dimension: u32) -> Read<(Vec<DartRecord>, FxHashMap<u32, u32>)> {
    let mut numbers = FxHashMap::default();
    for (at, row) in (0..).zip(rows) {
        if numbers.insert(row.whole(row.words().next())?, at).is_some() {
            return Err(row.error("this dart is listed twice"));
        }
    }
    let record = |(at, row): (u32, &Line<'_>)| {
        let (mut links, mut words) = ([at; 4], row.words().skip(1));
        for link in &mut links[..=dimension as usize] {
            *link = dart(row, words.next(), &numbers)?;
        }
        Ok(DartRecord { links, vertex: u32::MAX, color: None })
    };
    Ok(((0..).zip(rows).map(record).collect::<Read<_>>()?, numbers))
}

fn dart(line: &Line<'_>, word: Option<&str>, numbers: &FxHashMap<u32, u32>) -> Read<u32> {
    let number = line.whole(word)?;
    numbers.get(&number).copied().ok_or_else(|| {
        line.error(format!("dart {number} is out of range: the file has no such dart"))
    })
}

/// `place` gives the coordinates in the file for those in the model.
pub fn write(map: &GMap, place: impl Fn([f64; 3]) -> [f64; 3]) -> String {
    let mut numbers = vec![0; map.capacity()];
    map.darts().zip(0..).for_each(|(dart, number)| numbers[dart.index()] = number);
    let list = |darts: Vec<Dart>| spaced(darts.into_iter().map(|dart| numbers[dart.index()]));
    let (dimension, darts) = (map.dimension(), map.dart_count());
    let vertex = OrbitType::cell(0, dimension);
    let labels = vertex.labels().map(|label| format!("a{label}")).collect::<Vec<_>>().join(", ");
    let mut text = format!(
        "Jerboa JBA Generic Format\nversion 1\nname palimpsest\ndimension {dimension}\nnbebd 2\n\
         ebdid 0 pos <{labels}> fr.ensma.lias.jerboa.embeddings.Vec3\n\
         ebdid 1 color <a0, a1> java.awt.Color\n{darts} {darts}\n"
    );
    for dart in map.darts() {
        let links = (0..=dimension).map(|label| map.alpha(dart, label));
        _ = writeln!(text, "{}", list([dart].into_iter().chain(links).collect()));
    }
    let vertices = map.orbits(vertex);
    _ = writeln!(text, "pos {}", vertices.len());
    for dart in vertices {
        let [x, y, z] = place(map.position(dart));
        _ = writeln!(text, "{} \n{x:?} {y:?} {z:?}", list(map.orbit(dart, vertex)));
    }
    let painted: Vec<_> = map
        .orbits(OrbitType::SIDE)
        .into_iter()
        .filter_map(|it| Some((it, map.color(it)?)))
        .collect();
    _ = writeln!(text, "color {}", painted.len());
    for (dart, color) in painted {
        let shares = color.shares().map(|share| format!("{share:.6}"));
        _ = writeln!(text, "{} \n{} 1.0", list(map.orbit(dart, OrbitType::SIDE)), spaced(shares));
    }
    text
}
