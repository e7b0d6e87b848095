//! A picture as SVG, on white paper.

use glam::Vec2;

use super::{Ink, Picture, Shape, edge_width, face_opacity};
use crate::explain::Thumbnail;
use crate::gmap::Color;

const MARGIN: f32 = 16.0;
const PAPER: Color = Color([255; 3]);

impl Picture {
    pub fn to_svg(&self) -> String {
        let Vec2 { x: width, y: height } = (self.size + 2.0 * MARGIN).ceil();
        let shapes: String = self.shapes.iter().map(|shape| element(shape) + "\n").collect();
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Inter, Helvetica, Arial, 'DejaVu Sans', sans-serif">
<rect width="{width}" height="{height}" fill="{PAPER}"/>
<g transform="translate({MARGIN} {MARGIN})">
{shapes}</g>
</svg>
"#
        )
    }
}

fn element(shape: &Shape) -> String {
    let list = |points: &[Vec2]| {
        points.iter().map(|at| format!("{:.1},{:.1}", at.x, at.y)).collect::<Vec<_>>().join(" ")
    };
    match shape {
        Shape::Line { points, ink, width, is_dashed } => format!(
            r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width}"{}/>"#,
            list(points),
            ink.color(false),
            if *is_dashed { r#" stroke-dasharray="4 3""# } else { "" },
        ),
        Shape::Triangle { corners, ink } => {
            format!(r#"<polygon points="{}" fill="{}"/>"#, list(corners), ink.color(false))
        }
        Shape::Frame { center, size, radius, ink, width } => format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius}" fill="{}" stroke="{}" stroke-width="{width}"/>"#,
            center.x - size.x / 2.0,
            center.y - size.y / 2.0,
            size.x,
            size.y,
            ink.tint(PAPER, false),
            ink.color(false),
        ),
        Shape::Thumbnail { corner, side, thumbnail } => {
            thumbnail_element(thumbnail, |point| *corner + point * *side)
        }
        Shape::Text { at, text, size, ink, is_centered, is_bold } => format!(
            r#"<text x="{:.1}" y="{:.1}" font-size="{size}" fill="{}"{}{}>{}</text>"#,
            at.x,
            at.y + size * 0.35,
            ink.color(false),
            if *is_centered { r#" text-anchor="middle""# } else { "" },
            if *is_bold { r#" font-weight="600""# } else { "" },
            text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
        ),
    }
}

fn thumbnail_element(thumbnail: &Thumbnail, place: impl Fn(Vec2) -> Vec2) -> String {
    let path = |points: &[Vec2]| {
        let points = points.iter().map(|&point| place(point));
        let points: Vec<_> = points.map(|at| format!("{:.1},{:.1}", at.x, at.y)).collect();
        format!("M{}", points.join("L"))
    };
    let strokes = |edges: &[[Vec2; 2]]| edges.iter().map(|edge| path(edge)).collect::<String>();
    let (weak, ink) = (Ink::Weak.color(false), Ink::Orbit.color(false));
    let mut svg = format!(
        r#"<g><path d="{}" stroke="{weak}" stroke-width="0.5" opacity="0.6"/><g fill="{ink}" fill-opacity="{}">"#,
        strokes(&thumbnail.context),
        face_opacity(thumbnail),
    );
    for triangle in &thumbnail.triangles {
        svg += &format!(r#"<path d="{}Z"/>"#, path(triangle));
    }
    let (edges, width) = (strokes(&thumbnail.edges), edge_width(thumbnail));
    svg += &format!(r#"</g><path d="{edges}" stroke="{ink}" stroke-width="{width}"/>"#);
    if let Some(dot) = thumbnail.dot.map(&place) {
        svg += &format!(r#"<circle cx="{:.1}" cy="{:.1}" r="3" fill="{ink}"/>"#, dot.x, dot.y);
    }
    svg + "</g>"
}
