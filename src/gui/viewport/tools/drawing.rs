//! Lines, rectangles, circles and arcs, with their rubber band.

use glam::DVec3;

use super::work::{Aim, Easel, Work};
use super::{cues, outline};
use crate::document::{Band, Document, Field, Pencil, StrokeKind};
use crate::gui::spotlight::Spotlight;
use crate::snap::Cue;

pub(super) struct Drawing {
    pencil: Pencil,
    typed_points: Vec<DVec3>,
}

impl Drawing {
    pub fn new(kind: StrokeKind) -> Self {
        Self { pencil: Pencil::new(kind), typed_points: Vec::new() }
    }

    fn band(&mut self, aim: &Aim, document: &Document) -> Result<Band, String> {
        let band = self.pencil.band(document, aim.probe.as_ref(), aim.grid, &aim.typed);
        band.map_err(|why| why.to_string())
    }

    fn put(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        let band = self.band(aim, document)?;
        if aim.typed != [None, None] {
            self.typed_points = [self.pencil.clicks(), band.outline.clone()].concat();
        }
        self.pencil.put(document, band).map_err(|why| why.to_string())
    }

    fn show_band(&self, band: &Band, easel: &Easel<'_>) {
        let &Easel { ui, projection, entry, document, .. } = easel;
        let clicks = self.pencil.clicks();
        let is_straight = self.pencil.fields().first() == Some(&Field::Length);
        let guides = band.snap.iter().flat_map(|snap| &snap.guides);
        let direction = guides.map(|&(cue, _)| cue).find(|cue| *cue != Cue::Aligned && is_straight);
        let color = direction.map_or(Spotlight::SELECTED, |cue| cues::color(ui, cue));
        outline::polyline(ui, projection, &band.outline, color);
        match (self.pencil.kind(), &clicks[..]) {
            (StrokeKind::Circle, &[center]) => {
                cues::dashed(ui, projection, [center, band.end.at], color)
            }
            (StrokeKind::Arc, &[start, end]) => cues::dashed(ui, projection, [start, end], color),
            _ => {}
        }
        for &click in clicks.iter().rev().take(2) {
            outline::dot(ui, projection, click, false);
        }
        if let Some(snap) = &band.snap {
            cues::show(ui, projection, snap);
        }
        let lines: Vec<_> = self.pencil.fields().iter().copied().zip(band.values.clone()).collect();
        let pointed: DVec3 = band.snap.as_ref().map_or(band.end.at, |snap| snap.point);
        let viewport = projection.lens.rect;
        let beside = projection.point(pointed).unwrap_or(viewport.center());
        entry.show(ui, viewport, beside, &lines, document);
    }
}

impl Work for Drawing {
    fn hint(&self) -> String {
        match (self.pencil.kind(), self.pencil.clicks().len()) {
            (StrokeKind::Line, 0) => "Click where the line begins, on the ground or on a face.",
            (StrokeKind::Rectangle, 0) => "Click a corner, on the ground or on a face.",
            (StrokeKind::Circle, 0) => "Click the centre, on the ground or on a face.",
            (StrokeKind::Arc, 0) => "Click one end of the arc, on the ground or on a face.",
            (StrokeKind::Line, _) => {
                "Click the next point, or type a length, Tab and an angle. Enter or Esc ends the line."
            }
            (StrokeKind::Rectangle, _) => "Click the opposite corner, or type two sizes, as 4;3.",
            (StrokeKind::Circle, _) => "Click a point of the circle, or type its radius.",
            (StrokeKind::Arc, 1) => "Click the other end, or type a length, Tab and an angle.",
            (StrokeKind::Arc, _) => "Click a point of the arc, or type its radius.",
        }
        .into()
    }

    fn click(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        match aim.probe {
            _ if self.is_under_way() => self.put(aim, document),
            Some(probe) => {
                self.pencil.begin(document, &probe, aim.grid).map_err(|why| why.to_string())
            }
            None => Ok(()),
        }
    }

    fn enter(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        let ends_run = self.pencil.kind() == StrokeKind::Line && aim.typed == [None, None];
        if ends_run || !self.is_under_way() {
            self.stop();
            return Ok(());
        }
        self.put(aim, document)
    }

    fn show(&mut self, aim: &Aim, easel: Easel<'_>) {
        if !self.is_under_way() {
            let snap =
                aim.probe.and_then(|probe| self.pencil.hover(easel.document, &probe, aim.grid));
            if let Some(snap) = snap {
                cues::show(easel.ui, easel.projection, &snap);
            }
            return;
        }
        // What is half typed may give no stroke yet.
        let pointed = Aim { typed: [None, None], ..*aim };
        let band = self.band(aim, easel.document).or_else(|_| self.band(&pointed, easel.document));
        if let Ok(band) = band {
            self.show_band(&band, &easel);
        }
    }

    fn is_under_way(&self) -> bool {
        !self.pencil.clicks().is_empty()
    }

    fn fields(&self) -> &'static [Field] {
        self.pencil.fields()
    }

    fn take_typed_points(&mut self) -> Vec<DVec3> {
        std::mem::take(&mut self.typed_points)
    }

    fn stop(&mut self) {
        self.pencil.lift();
    }

    fn take_back(&mut self, document: &mut Document) {
        self.pencil.take_back(document);
    }
}
