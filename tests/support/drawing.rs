//! Sketches for tests, which go in as a file would have them.

use glam::DVec2;
use palimpsest::format;
use palimpsest::naming::StepId;
use serde_json::{Value as Json, json};

use super::Workshop;

/// On the ground, with x to the east and y to the north. Keys count from 1 in the order of drawing.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    points: Vec<DVec2>,
    /// Each as its words in a file.
    segments: Vec<Vec<String>>,
}

impl Drawing {
    pub fn line(mut self, corners: &[[f64; 2]]) -> Self {
        for pair in corners.windows(2) {
            let text = format!("line {} {}", self.point(pair[0]), self.point(pair[1]));
            self.add(&text);
        }
        self
    }

    pub fn ring(self, corners: &[[f64; 2]]) -> Self {
        self.line(&[corners, &corners[..1]].concat())
    }

    pub fn hole(self, corners: &[[f64; 2]]) -> Self {
        let mut drawing = self.ring(corners);
        let own = drawing.segments.iter_mut().rev().take(corners.len());
        own.for_each(|words| words.push("hole".into()));
        drawing
    }

    pub fn arc(mut self, [from, to]: [[f64; 2]; 2], bulge: f64, facets: u32) -> Self {
        let text = format!("arc {} {} {bulge} {facets}", self.point(from), self.point(to));
        self.add(&text);
        self
    }

    pub fn circle(mut self, center: [f64; 2], radius: f64, facets: u32) -> Self {
        let text = format!("circle {} {radius} {facets}", self.point(center));
        self.add(&text);
        self
    }

    /// Bends a line at a new point. Its second half gets the key 1000 + `key`.
    pub fn with_corner(mut self, key: usize, at: [f64; 2]) -> Self {
        let (corner, place) = (self.point(at), key - 1);
        let end = std::mem::replace(&mut self.segments[place][3], corner.to_string());
        let half = format!("{}: line {corner} {end} of {key}", 1000 + key);
        self.segments.insert(key, half.split(' ').map(String::from).collect());
        self
    }

    /// Turned counterclockwise about the origin, and then moved.
    pub fn placed(&self, degrees: f64, shift: DVec2) -> Self {
        let turn = DVec2::from_angle(degrees.to_radians());
        let points = self.points.iter().map(|&point| turn.rotate(point) + shift).collect();
        Self { points, segments: self.segments.clone() }
    }

    fn point(&mut self, at: [f64; 2]) -> usize {
        let known = self.points.iter().position(|&point| point == DVec2::from(at));
        1 + known.unwrap_or_else(|| {
            self.points.push(at.into());
            self.points.len() - 1
        })
    }

    fn add(&mut self, text: &str) {
        let text = format!("{}: {text}", self.segments.len() + 1);
        self.segments.push(text.split(' ').map(String::from).collect());
    }

    fn json(&self) -> Json {
        let points =
            self.points.iter().zip(1..).map(|(at, key)| format!("{key}: {} {}", at.x, at.y));
        let segments = self.segments.iter().map(|words| words.join(" "));
        json!({ "points": points.collect::<Json>(), "segments": segments.collect::<Json>() })
    }
}

impl Workshop {
    pub fn sketch(&mut self, drawing: &Drawing) -> StepId {
        let id = self.history.steps().map(|step| step.id().0).max().unwrap_or(0) + 1;
        self.rewrite_steps(|steps| {
            steps.push(json!({ "id": id, "rule": "Sketch", "sketch": drawing.json() }));
        });
        StepId(id)
    }

    pub fn redraw(&mut self, id: StepId, drawing: &Drawing) {
        let position = self.history.position(id).unwrap();
        self.rewrite_steps(|steps| steps[position]["sketch"] = drawing.json());
    }

    fn rewrite_steps(&mut self, edit: impl FnOnce(&mut Vec<Json>)) {
        let mut file: Json = serde_json::from_str(&format::write(&self.history)).unwrap();
        let mut steps = file["steps"].as_array().cloned().unwrap_or_default();
        edit(&mut steps);
        file["steps"] = steps.into();
        let opened = format::read(file.to_string().as_bytes(), &mut self.model).unwrap();
        self.history = opened.specification;
        self.model.update(&self.history);
    }
}
