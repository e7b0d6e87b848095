//! The tape, with what it reads.

use egui::{Align2, vec2};

use super::work::{Aim, Easel, Work};
use super::{cues, outline};
use crate::document::{Document, Tape};
use crate::gui::spotlight::Spotlight;
use crate::gui::theme::Colors;
use crate::gui::viewport::marks;
use crate::objects::Gauge;

/// The radius of an angle's arc, as a share of its shorter leg.
const ARC_SHARE: f64 = 0.3;

#[derive(Default)]
pub(super) struct Taping {
    tape: Tape,
}

impl Work for Taping {
    fn hint(&self) -> String {
        match self.tape.points().len() {
            0 => "Click the point to measure from.",
            1 => "Click the point to measure to.",
            2 => {
                "Enter keeps this distance, and Esc starts anew. Click a third point for an angle."
            }
            _ => "Enter keeps this angle. Click to measure anew.",
        }
        .into()
    }

    fn click(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        let snap = aim.probe.and_then(|probe| self.tape.aim(document, &probe, aim.grid));
        self.tape.put(&snap.ok_or("point at the model, a reference or the ground")?);
        Ok(())
    }

    fn enter(&mut self, _: &Aim, document: &mut Document) -> Result<(), String> {
        if self.tape.gauge().is_none() {
            return Err("click two points first".into());
        }
        self.tape.keep(document).map_err(|why| why.to_string())
    }

    fn show(&mut self, aim: &Aim, easel: Easel<'_>) {
        let Easel { ui, projection, document, .. } = easel;
        let points: Vec<_> = self.tape.points().iter().map(|point| point.at).collect();
        let snap = aim.probe.and_then(|probe| self.tape.aim(document, &probe, aim.grid));
        let next = snap.as_ref().and_then(|snap| Some((snap.point, self.tape.gauge_to(snap)?)));
        outline::polyline(ui, projection, &points, Spotlight::SELECTED);
        if let (Some(&last), Some((pointed, _))) = (points.last(), next) {
            cues::dashed(ui, projection, [last, pointed], Spotlight::SELECTED);
        }
        points.iter().for_each(|&point| outline::dot(ui, projection, point, false));
        for gauge in self.tape.gauge().into_iter().chain(next.map(|(_, gauge)| gauge)) {
            reading(gauge, &easel);
        }
        if let Some(snap) = &snap {
            cues::show(ui, projection, snap);
        }
    }

    fn is_under_way(&self) -> bool {
        !self.tape.points().is_empty()
    }

    fn stop(&mut self) {
        self.tape = Tape::default();
    }

    fn take_back(&mut self, _: &mut Document) {
        self.tape.take_back();
    }
}

fn reading(gauge: Gauge, easel: &Easel<'_>) {
    let &Easel { ui, projection, document, .. } = easel;
    let place = match gauge {
        Gauge::Distance(ends, _) => projection.line(ends).map(|[from, to]| from.lerp(to, 0.5)),
        Gauge::Angle([start, corner, end]) => {
            let radius = ARC_SHARE * corner.distance(start).min(corner.distance(end));
            let Some(lines) = gauge.lines(radius, glam::DVec3::ZERO, None) else { return };
            outline::polyline(ui, projection, &lines.span, Spotlight::POINTED);
            projection.point(lines.span[lines.span.len() / 2])
        }
    };
    if let Some(place) = place {
        let text = gauge.full_text(document.unit());
        marks::tag(ui, place + vec2(0.0, 8.0), Align2::CENTER_TOP, &text, Colors::of(ui).text());
    }
}
