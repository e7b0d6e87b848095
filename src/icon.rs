//! The small drawings that stand for operations and tools, as `assets/icons.txt` has them.

use std::sync::LazyLock;

use glam::{Vec2, vec2};

use crate::gmap::OrbitType;

/// An arc has a point at least this often.
const DEGREES_PER_POINT: f32 = 15.0;

static DRAWINGS: LazyLock<Vec<Drawing>> =
    LazyLock::new(|| read(include_str!("../assets/icons.txt")));

/// One of the drawings. The default is that of a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Icon(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pen {
    Line,
    Loop,
    /// A tinted shape, all of which can be seen from its first point.
    Fill,
    /// A line in the accent colour.
    Mark,
}

#[derive(Debug)]
pub(crate) struct Stroke {
    pub pen: Pen,
    /// From 0 to [`Icon::SIDE`], with Y down.
    pub points: Vec<Vec2>,
}

struct Drawing {
    name: &'static str,
    /// Operations, and groups in square brackets.
    stands_for: Vec<&'static str>,
    strokes: Vec<Stroke>,
}

impl Icon {
    pub const SIDE: f32 = 16.0;

    pub fn named(name: &str) -> Option<Self> {
        DRAWINGS.iter().position(|drawing| drawing.name == name).map(Self)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        DRAWINGS.iter().map(|drawing| drawing.name)
    }

    /// For an operation that declares none: the one that goes with its name, or with its group, or
    /// with the kind of cell that it is applied to.
    pub fn fallback(operation: &str, group: &str, hook: Option<OrbitType>) -> Self {
        let standing_for =
            |what: &str| DRAWINGS.iter().position(|it| it.stands_for.contains(&what)).map(Self);
        let of_cell = || match hook?.noun() {
            "object" => Self::named("volume"),
            "corner" => Self::named("vertex"),
            noun => Self::named(noun),
        };
        standing_for(operation)
            .or_else(|| standing_for(&format!("[{group}]")))
            .or_else(of_cell)
            .unwrap_or_default()
    }

    pub fn strokes(self) -> &'static [Stroke] {
        &DRAWINGS[self.0].strokes
    }
}

fn read(text: &'static str) -> Vec<Drawing> {
    let mut drawings: Vec<Drawing> = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some((name, stands_for)) = line.split_once(':') {
            let stands_for = stands_for.split_whitespace().collect();
            drawings.push(Drawing { name, stands_for, strokes: Vec::new() });
        } else {
            let drawing = drawings.last_mut().expect("a stroke follows a heading");
            drawing.strokes.push(stroke(line));
        }
    }
    drawings
}

fn stroke(line: &str) -> Stroke {
    let mut words = line.split_whitespace();
    let pen = match words.next() {
        Some("line") => Pen::Line,
        Some("loop") => Pen::Loop,
        Some("fill") => Pen::Fill,
        Some("mark") => Pen::Mark,
        _ => panic!("`{line}` names no pen"),
    };
    let mut points: Vec<_> = words.flat_map(points).collect();
    // A whole circle ends where it began, and an outline must not have a point twice.
    let is_same = |a: Vec2, b: Vec2| a.distance(b) < 0.1;
    points.dedup_by(|a, b| is_same(*a, *b));
    if points.len() > 2 && is_same(points[0], points[points.len() - 1]) {
        points.pop();
    }
    Stroke { pen, points }
}

fn points(word: &str) -> Vec<Vec2> {
    let numbers: Vec<f32> = word.split(',').map(|it| it.parse().expect("a number")).collect();
    match numbers[..] {
        [x, y] => vec![vec2(x, y)],
        [x, y, width, height, from, to] => {
            let parts = ((to - from).abs() / DEGREES_PER_POINT).ceil();
            let angle = |part: u16| (from + (to - from) * f32::from(part) / parts).to_radians();
            let point = |part| vec2(x, y) + vec2(width, height) * Vec2::from_angle(angle(part));
            (0..=parts as u16).map(point).collect()
        }
        _ => panic!("`{word}` is neither a point nor an arc"),
    }
}

#[test]
fn every_icon_has_a_name_of_its_own_and_stays_on_its_grid() {
    for (index, name) in Icon::names().enumerate() {
        assert_eq!(Icon::named(name), Some(Icon(index)), "{name}");
        let strokes = Icon(index).strokes();
        assert!(!strokes.is_empty(), "{name}");
        for point in strokes.iter().flat_map(|stroke| &stroke.points) {
            assert!(point.min_element() >= 0.0 && point.max_element() <= Icon::SIDE, "{name}");
        }
    }
}

#[test]
fn an_operation_falls_back_to_its_group_and_then_to_its_hook() {
    let named = |name| Icon::named(name).unwrap();
    assert_eq!(Icon::fallback("Door", "Building", Some(OrbitType::SIDE)), named("door"));
    assert_eq!(Icon::fallback("Gild", "Paint", Some(OrbitType::SIDE)), named("paint"));
    assert_eq!(Icon::fallback("Notch", "Mine", Some(OrbitType::EDGE)), named("edge"));
    assert_eq!(Icon::fallback("Tree", "Mine", None), named("rule"));
}
