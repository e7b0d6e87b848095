//! A sketch within a specification: one line of text for each point and each segment.

use std::fmt::Write;

use glam::dvec2;
use serde_json::{Value as Json, json};

use super::mesh::in_line;
use crate::format::error::Read;
use crate::format::json::Node;
use crate::format::lines::Line;
use crate::sketch::{Measure, PointKey, Segment, SegmentKey, Shape, Sketch};

pub(super) fn write(sketch: &Sketch) -> Json {
    let points = sketch.points().map(|(key, at)| format!("{key}: {} {}", at.x + 0.0, at.y + 0.0));
    let mut formulas = serde_json::Map::new();
    for Segment { key, formulas: own, .. } in sketch.segments() {
        formulas.extend(own.iter().map(|(measure, it)| (format!("{measure} {key}"), json!(it))));
    }
    let highest = [
        sketch.points().map(|(key, _)| key.0).max(),
        sketch.segments().iter().map(|segment| segment.key.0).max(),
    ];
    super::without_defaults(json!({
        "points": points.collect::<Json>(),
        "segments": sketch.segments().iter().map(write_segment).collect::<Json>(),
        "formulas": formulas,
        "pins": sketch.pins().iter().map(|pin| pin.0).collect::<Json>(),
        "last_keys": Some(sketch.last_keys()).filter(|last| last.map(Some) != highest),
    }))
}

fn write_segment(segment: &Segment) -> String {
    let &Segment { key, family, ends: [from, to], shape, part, bounds_hole, .. } = segment;
    let mut text = match shape {
        Shape::Line => format!("{key}: line {from} {to}"),
        Shape::Arc { bulge, facets } => format!("{key}: arc {from} {to} {bulge} {facets}"),
        Shape::Circle { radius, facets } => format!("{key}: circle {from} {radius} {facets}"),
    };
    if family != key {
        _ = write!(text, " of {family}");
    }
    if part != 0 {
        _ = write!(text, " part {part}");
    }
    if bounds_hole {
        text += " hole";
    }
    text
}

pub(super) fn read(node: Node<'_>) -> Read<Sketch> {
    node.allow_only(&["points", "segments", "formulas", "pins", "last_keys"])?;
    let points = node.list("points", |point| {
        in_line(point, |line| {
            let mut words = line.words();
            let key = PointKey(key(line, words.next())?);
            let at = dvec2(line.real(words.next())?, line.real(words.next())?);
            words.next().map_or(Ok((key, at)), |_| Err(line.error("a point has two coordinates")))
        })
    })?;
    let mut segments = node.list("segments", |segment| in_line(segment, read_segment))?;
    for (name, formula) in
        node.optional("formulas")?.map(Node::members).transpose()?.into_iter().flatten()
    {
        let unknown =
            || formula.error(format!("`{name}` is no measure of a segment, as `length 3` is"));
        let (word, key) = name.split_once(' ').ok_or_else(unknown)?;
        let measure = Measure::ALL.into_iter().find(|it| it.word() == word).ok_or_else(unknown)?;
        let segment = segments.iter_mut().find(|it| key.trim().parse() == Ok(it.key.0));
        if segment.ok_or_else(unknown)?.formulas.insert(measure, super::formula(formula)?).is_some()
        {
            return Err(formula.error(format!("`{name}` is given twice")));
        }
    }
    let pins = node.list("pins", |pin| pin.whole(Sketch::MAX_KEY).map(PointKey))?;
    let last_keys = match node.list("last_keys", |key| key.whole(Sketch::MAX_KEY))?[..] {
        [] => [0; 2],
        [point, segment] => [point, segment],
        _ => return Err(node.required("last_keys")?.expected("the keys of a point and a segment")),
    };
    Sketch::new(points, segments, pins, last_keys).map_err(|why| node.error(why.to_string()))
}

fn read_segment(line: &Line<'_>) -> Read<Segment> {
    let mut words = line.words();
    let own = SegmentKey(key(line, words.next())?);
    let kind = words.next().unwrap_or_default();
    if !["line", "arc", "circle"].contains(&kind) {
        return Err(line.error(format!("segment {own} is no `line`, `arc` or `circle`")));
    }
    let from = PointKey(key(line, words.next())?);
    let to = if kind == "circle" { from } else { PointKey(key(line, words.next())?) };
    let shape = match kind {
        "line" => Shape::Line,
        "arc" => Shape::Arc { bulge: line.real(words.next())?, facets: line.whole(words.next())? },
        _ => Shape::Circle { radius: line.real(words.next())?, facets: line.whole(words.next())? },
    };
    let mut segment = Segment::new(own, [from, to], shape);
    while let Some(word) = words.next() {
        match word {
            "of" => segment.family = SegmentKey(key(line, words.next())?),
            "part" => segment.part = line.whole(words.next())?,
            "hole" => segment.bounds_hole = true,
            _ => {
                return Err(
                    line.error(format!("segment {own} can only go on with `of`, `part` or `hole`"))
                );
            }
        }
    }
    Ok(segment)
}

fn key(line: &Line<'_>, word: Option<&str>) -> Read<u32> {
    match line.whole(word.map(|word| word.trim_end_matches(':')))? {
        key @ 0..=Sketch::MAX_KEY => Ok(key),
        _ => Err(line.error(format!("keys go up to {}", Sketch::MAX_KEY))),
    }
}
