//! The file of a reference step, and the site.

use std::path::{MAIN_SEPARATOR, PathBuf};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DVec2, DVec3};
use serde_json::{Value as Json, json};

use super::without_defaults;
use crate::format::error::Read;
use crate::format::json::Node;
use crate::mesh::UpAxis;
use crate::reference::{LonLat, ReferenceFile, Site, Source, Store};

/// How many bytes of a kept file go on one line.
const LINE: usize = 3 * 512;

const AXES: [(UpAxis, &str); 3] = [(UpAxis::X, "x"), (UpAxis::Y, "y"), (UpAxis::Z, "z")];

pub(super) fn write(file: &ReferenceFile) -> Json {
    let Source { name, store, world, .. } = &*file.source;
    let (link, data): (_, Vec<_>) = match store {
        Store::Linked(path) => {
            (Some(path.to_string_lossy().replace(MAIN_SEPARATOR, "/")), Vec::new())
        }
        Store::Kept(bytes) => {
            (None, bytes.chunks(LINE).map(|it| BASE64_STANDARD.encode(it)).collect())
        }
    };
    without_defaults(json!({
        "name": name,
        "link": link,
        "unit": (file.unit != 1.0).then_some(file.unit),
        "up": (file.up != UpAxis::Z).then_some(AXES[file.up as usize].1),
        "world": world,
        "surveyed": file.is_surveyed.then_some(true),
        "hidden": file.is_hidden.then_some(true),
        "opacity": (file.opacity != 1.0).then_some(file.opacity),
        "hidden_layers": file.hidden_layers,
        "data": data,
    }))
}

pub(super) fn read(node: Node<'_>) -> Read<ReferenceFile> {
    node.allow_only(&[
        "name",
        "link",
        "unit",
        "up",
        "world",
        "surveyed",
        "hidden",
        "opacity",
        "hidden_layers",
        "data",
    ])?;
    let flag = |key| node.optional(key)?.map_or(Ok(false), Node::boolean);
    let number = |key, wanted, fits: fn(f64) -> bool| match node.optional(key)? {
        Some(given) if !fits(given.number()?) => Err(given.expected(wanted)),
        given => given.map_or(Ok(1.0), Node::number),
    };
    Ok(ReferenceFile {
        source: Arc::new(source(node)?),
        unit: number("unit", "a length above 0", |unit| unit > 0.0)?,
        up: node.optional("up")?.map_or(Ok(UpAxis::Z), axis)?,
        is_surveyed: flag("surveyed")?,
        is_hidden: flag("hidden")?,
        opacity: number("opacity", "a number from 0 to 1", |it| (0.0..=1.0).contains(&it))?,
        hidden_layers: node
            .list("hidden_layers", Node::text)?
            .into_iter()
            .map(String::from)
            .collect(),
    })
}

fn source(node: Node<'_>) -> Read<Source> {
    let mut name = node.text_or_empty("name")?.to_owned();
    let store = match (node.optional("link")?, node.optional("data")?) {
        (Some(link), None) => {
            let path = PathBuf::from(link.text()?);
            if name.is_empty() {
                name = crate::format::file_name(&path);
            }
            Store::Linked(path)
        }
        (None, Some(_)) => {
            let decoded = |line: Node<'_>| {
                BASE64_STANDARD.decode(line.text()?).map_err(|_| line.expected("Base64"))
            };
            Store::Kept(node.list("data", decoded)?.concat().into())
        }
        _ => return Err(node.error("a reference has either a `link` or `data`")),
    };
    Ok(Source::new(name, store, node.optional("world")?.map(numbers).transpose()?))
}

fn axis(node: Node<'_>) -> Read<UpAxis> {
    let word = node.text()?.trim();
    let known = AXES.into_iter().find(|(_, name)| name.eq_ignore_ascii_case(word));
    known.map(|(axis, _)| axis).ok_or_else(|| node.expected("x, y or z"))
}

fn numbers<const N: usize>(node: Node<'_>) -> Read<[f64; N]> {
    let all: Vec<_> = node.items()?.map(Node::number).collect::<Read<_>>()?;
    all.try_into().map_err(|_| node.expected(&format!("{N} numbers")))
}

pub(crate) fn write_site(site: &Site) -> Json {
    without_defaults(json!({
        "origin": (site.origin != DVec3::ZERO).then_some(site.origin.to_array()),
        "place": site.place.map(|place| [place.longitude, place.latitude]),
        "system": site.system,
    }))
}

pub(super) fn read_site(root: Node<'_>) -> Read<Site> {
    let Some(node) = root.optional("site")? else { return Ok(Site::default()) };
    node.allow_only(&["origin", "place", "system"])?;
    let place = |given: Node<'_>| {
        let place = LonLat::new(DVec2::from(numbers(given)?));
        place.ok_or_else(|| given.expected("a longitude and a latitude"))
    };
    Ok(Site {
        origin: node.optional("origin")?.map_or(Ok([0.0; 3]), numbers)?.into(),
        place: node.optional("place")?.map(place).transpose()?,
        system: node.optional("system")?.map(Node::text).transpose()?.map(String::from),
    })
}
