//! Saved views, read and written.

use std::ops::RangeInclusive;

use serde_json::{Value as Json, json};

use crate::format::error::Read;
use crate::format::json::Node;
use crate::view::{Bearing, Fill, Paper, Projection, View};

const COMMON_KEYS: [&str; 5] = ["name", "kind", "fill", "scale", "paper"];

pub(super) fn write(view: &View) -> Json {
    let mut written = json!({"name": view.name, "kind": view.projection.word()});
    let own: &[(&str, f64)] = match view.projection {
        Projection::Plan { height } => &[("height", height)],
        Projection::Section { x, z, looking } => {
            &[("x", x), ("z", z), ("looking", looking.degrees())]
        }
        Projection::Elevation { from } => &[("from", from.degrees())],
        Projection::Axonometric { from, tilt } => &[("from", from.degrees()), ("tilt", tilt)],
    };
    for &(key, number) in own {
        written[key] = json!(number);
    }
    written["fill"] = json!((view.fill != Fill::Plain).then(|| view.fill.word()));
    written["scale"] = json!(view.scale);
    written["paper"] = json!(view.paper.map(Paper::word));
    written
}

pub(super) fn read_all(root: Node<'_>) -> Read<Vec<View>> {
    let mut views: Vec<View> = Vec::new();
    root.list("views", |node| {
        let view = read(node)?;
        if views.iter().any(|known| known.is_called(&view.name)) {
            return Err(node.error(format!("two views are called `{}`", view.name)));
        }
        views.push(view);
        Ok(())
    })?;
    Ok(views)
}

fn read(node: Node<'_>) -> Read<View> {
    let number = |key| node.required(key)?.number();
    let bearing = |key| number(key).map(Bearing::new);
    let kind = node.required("kind")?;
    let (projection, own_keys): (_, &[&str]) = match kind.text()?.trim().to_lowercase().as_str() {
        "plan" => (Projection::Plan { height: number("height")? }, &["height"]),
        "section" => {
            let (x, z, looking) = (number("x")?, number("z")?, bearing("looking")?);
            (Projection::Section { x, z, looking }, &["x", "z", "looking"])
        }
        "elevation" => (Projection::Elevation { from: bearing("from")? }, &["from"]),
        "axonometric" => {
            let tilt = within(node.required("tilt")?, Projection::TILTS)?;
            (Projection::Axonometric { from: bearing("from")?, tilt }, &["from", "tilt"])
        }
        _ => return Err(kind.expected("plan, section, elevation or axonometric")),
    };
    node.allow_only(&[&COMMON_KEYS[..], own_keys].concat())?;
    let name = node.required("name")?.text()?.trim();
    if name.is_empty() {
        return Err(node.error("a view needs a name"));
    }
    let fill = node.optional("fill")?.map(|it| one_of(it, &Fill::ALL, Fill::word)).transpose()?;
    Ok(View {
        name: name.to_owned(),
        projection,
        fill: fill.unwrap_or(Fill::Plain),
        scale: node.optional("scale")?.map(|it| within(it, View::SCALES)).transpose()?,
        paper: node
            .optional("paper")?
            .map(|it| one_of(it, &Paper::ALL, Paper::word))
            .transpose()?,
    })
}

fn within(node: Node<'_>, range: RangeInclusive<f64>) -> Read<f64> {
    match node.number()? {
        number if range.contains(&number) => Ok(number),
        _ => Err(node.expected(&format!("a number from {} to {}", range.start(), range.end()))),
    }
}

fn one_of<T: Copy>(node: Node<'_>, all: &[T], word: fn(T) -> &'static str) -> Read<T> {
    let text = node.text()?.trim();
    all.iter().copied().find(|&it| word(it).eq_ignore_ascii_case(text)).ok_or_else(|| {
        let words: Vec<_> = all.iter().copied().map(word).collect();
        node.expected(&format!("one of {}", words.join(", ")))
    })
}
