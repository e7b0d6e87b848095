//! A sheet as SVG, in millimetres, with a group for each layer.

use glam::DVec2;

use crate::format::markup::escaped;
use crate::sheet::{Mark, Sheet, Text};
use crate::unit::decimal;

pub(super) fn file(sheet: &Sheet) -> String {
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", element(sheet, "id"))
}

/// For a page with several sheets, in which ids would repeat.
pub(in crate::format) fn inline(sheet: &Sheet) -> String {
    element(sheet, "class")
}

fn element(sheet: &Sheet, layer_attribute: &str) -> String {
    let [width, height] = sheet.size.to_array().map(number);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" role="img" font-family="Inter, Helvetica, Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round">
<title>{}</title>
<rect width="{width}" height="{height}" fill="#ffffff"/>
"##,
        escaped(&sheet.title)
    );
    for marks in sheet.marks.chunk_by(|a, b| a.0 == b.0) {
        svg += &format!("<g {layer_attribute}=\"{}\">\n", marks[0].0.name().to_lowercase());
        svg.extend(marks.iter().map(|(_, mark)| shape(mark, sheet.size.y) + "\n"));
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn shape(mark: &Mark, height: f64) -> String {
    match mark {
        Mark::Area { region, color } => {
            format!(r#"<path fill="{color}" d="{}"/>"#, path(region.rings(), true, height))
        }
        Mark::Lines { polylines, are_closed, pen, color } => format!(
            r#"<path fill="none" stroke="{color}" stroke-width="{pen}"{} d="{}"/>"#,
            if *are_closed { r#" stroke-linejoin="miter""# } else { "" },
            path(polylines.iter(), *are_closed, height)
        ),
        Mark::Text(Text { text, at, size, angle }) => {
            let (x, y) = (number(at.x), number(height - at.y));
            let turn = match number(-angle).as_str() {
                "0" => String::new(),
                clockwise => format!(r#" transform="rotate({clockwise} {x} {y})""#),
            };
            format!(r#"<text x="{x}" y="{y}" font-size="{size}"{turn}>{}</text>"#, escaped(text))
        }
    }
}

fn path<'a>(lines: impl Iterator<Item = &'a Vec<DVec2>>, are_closed: bool, height: f64) -> String {
    let point = |point: &DVec2| format!("{} {}", number(point.x), number(height - point.y));
    let end = if are_closed { "Z" } else { "" };
    let line = |points: &Vec<DVec2>| {
        format!("M{}{end}", points.iter().map(point).collect::<Vec<_>>().join("L"))
    };
    lines.map(line).collect()
}

fn number(millimetres: f64) -> String {
    decimal(millimetres, 4)
}
