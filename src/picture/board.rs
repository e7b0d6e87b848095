//! The bulletin board of a rule, as a table.

use glam::vec2;

use super::{Ink, Picture};
use crate::event::{BulletinBoard, Event, Forecast};
use crate::gmap::OrbitType;
use crate::rule::Node;

/// One forecast in words.
#[derive(Debug)]
pub(crate) struct BoardLine {
    pub event: Event,
    /// Such as "implicit split".
    pub what: String,
    pub is_certain: bool,
    /// Such as "{n0} → {n0, n1, n2}".
    pub nodes: String,
}

impl BoardLine {
    pub fn certainty(&self) -> &'static str {
        if self.is_certain { "certain" } else { "to confirm" }
    }
}

pub(crate) fn board_lines(board: &BulletinBoard, orbit_type: OrbitType) -> Vec<BoardLine> {
    let orbit = |nodes: &Vec<Node>| {
        let names: Vec<_> = nodes.iter().map(|&node| board.pattern().name(node)).collect();
        format!("{{{}}}", names.join(", "))
    };
    let side = |orbits: &[Vec<Node>]| match orbits {
        [] => "∅".to_owned(),
        _ => orbits.iter().map(orbit).collect::<Vec<_>>().join(" "),
    };
    let line = |Forecast { event, is_certain, is_implicit, before, after }| BoardLine {
        event,
        what: match event {
            Event::Split | Event::Merge if is_implicit => format!("implicit {event}"),
            Event::Split | Event::Merge => format!("explicit {event}"),
            _ => event.to_string(),
        },
        is_certain,
        nodes: format!("{} → {}", side(&before), side(&after)),
    };
    board.forecasts(orbit_type).into_iter().map(line).collect()
}

pub(crate) fn board_picture(board: &BulletinBoard, orbit_types: &[OrbitType]) -> Picture {
    const LINE: f32 = 19.0;
    let (mut picture, mut top, mut rules) = (Picture::default(), 0.0, Vec::new());
    for &orbit_type in orbit_types {
        rules.push(top);
        top += 4.0;
        let heading = format!("{} {}", orbit_type.typeset(), orbit_type.noun());
        picture.text(vec2(0.0, top + LINE / 2.0), &heading, 12.0, Ink::Text);
        for line in board_lines(board, orbit_type) {
            let at = |x| vec2(x, top + LINE / 2.0);
            picture.write(at(125.0), &line.what, 12.0, Ink::Event(line.event), false, true);
            picture.text(at(230.0), line.certainty(), 12.0, Ink::Weak);
            picture.text(at(310.0), &line.nodes, 12.0, Ink::Text);
            top += LINE;
        }
        top += 4.0;
    }
    let width = picture.size.x;
    for y in rules.into_iter().chain([top]) {
        picture.line(vec![vec2(0.0, y), vec2(width, y)], Ink::Faint, 1.0, false);
    }
    picture
}
