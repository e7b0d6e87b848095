//! Drawing, click by click. Each stroke goes into its sketch at once, as one edit.

use glam::DVec3;

use super::amount::{Amount, Field};
use super::band::{Band, Formula, Stretch, StrokeKind};
use super::bases::Base;
use crate::document::error::DocumentError;
use crate::document::facade::Document;
use crate::document::sketching::{SketchSpot, SketchTarget};
use crate::gmap::segment_gap;
use crate::naming::StepId;
use crate::scene::Probe;
use crate::snap::{Context, Cue, Model, Snap, Surface};
use crate::tolerance;

pub(crate) struct Pencil {
    kind: StrokeKind,
    /// Those of the stroke that is unfinished, or of a whole run of lines.
    clicks: Vec<Click>,
    /// What the first click lies on.
    bases: Vec<Base>,
    /// The sketch that is drawn in, as of one view of the model.
    known: Option<Known>,
}

struct Click {
    spot: SketchSpot,
    /// The direction of the line that has led here, or of the one that it lies on.
    heading: Option<DVec3>,
    /// From the second click on, it is decided.
    base: Option<Base>,
    /// For an arc's chord.
    formulas: Vec<Formula>,
}

struct Known {
    key: (StepId, u64, u64),
    context: Context,
}

impl Pencil {
    pub fn new(kind: StrokeKind) -> Self {
        Self { kind, clicks: Vec::new(), bases: Vec::new(), known: None }
    }

    pub fn kind(&self) -> StrokeKind {
        self.kind
    }

    pub fn clicks(&self) -> Vec<DVec3> {
        self.clicks.iter().map(|click| click.spot.at).collect()
    }

    pub fn fields(&self) -> &'static [Field] {
        let is_level = self.bases.first().is_none_or(|base| base.surface.is_level());
        match (self.kind, self.clicks.len()) {
            (_, 0) => &[],
            (StrokeKind::Line, _) | (StrokeKind::Arc, 1) => &[Field::Length, Field::Angle],
            (StrokeKind::Rectangle, _) if is_level => &[Field::Width, Field::Depth],
            (StrokeKind::Rectangle, _) => &[Field::Width, Field::Height],
            (StrokeKind::Circle | StrokeKind::Arc, _) => &[Field::Radius],
        }
    }

    /// Ends a run of lines, or drops an unfinished stroke.
    pub fn lift(&mut self) {
        self.clicks.clear();
        self.bases.clear();
    }

    /// Takes back the last click, with the line that it has drawn.
    pub fn take_back(&mut self, document: &mut Document) {
        self.clicks.pop();
        if self.kind == StrokeKind::Line && !self.clicks.is_empty() {
            document.undo();
        }
    }

    /// Where a first click would go.
    pub fn hover(&mut self, document: &Document, probe: &Probe, grid: Option<f64>) -> Option<Snap> {
        let context = self.context(document, document.chosen_sketch(), grid);
        document.snap(probe, &context)
    }

    pub fn begin(
        &mut self,
        document: &Document,
        probe: &Probe,
        grid: Option<f64>,
    ) -> Result<(), DocumentError> {
        let snap = self.hover(document, probe, grid).ok_or(DocumentError::NothingPointedAt)?;
        let bases = document.look_along(probe, |model| Base::all_at(document, model, snap.point));
        self.bases = bases.filter(|it| !it.is_empty()).ok_or(DocumentError::NothingPointedAt)?;
        let spot = SketchSpot { at: snap.point, vertex: snap.vertex };
        self.clicks = vec![Click { spot, heading: snap.along, base: None, formulas: Vec::new() }];
        Ok(())
    }

    /// The stroke that the next click would draw.
    pub fn band(
        &mut self,
        document: &Document,
        probe: Option<&Probe>,
        grid: Option<f64>,
        typed: &[Option<Amount>; 2],
    ) -> Result<Band, DocumentError> {
        let last = self.clicks.last().ok_or(DocumentError::NothingPointedAt)?;
        let (from, decided) = (last.spot, last.base);
        let under =
            probe.and_then(|probe| document.look_along(probe, |it: Model<'_>| it.surface()));
        let mut base = decided.unwrap_or_else(|| self.base_under(under));
        let snap = probe.and_then(|probe| self.snap_on(base, document, probe, grid));
        // Along the foot of a wall, the line is on the ground whichever side the pointer is on.
        if decided.is_none()
            && let Some(snap) = snap.as_ref().filter(|snap| snap.point != from.at)
            && let Some(&first) = self.bases.iter().find(|it| it.surface.holds(snap.point))
        {
            base = first;
        }
        let stretch = Stretch { base, snap, typed };
        match (self.kind, &self.clicks[..]) {
            (StrokeKind::Rectangle, _) => stretch.rectangle(from, self.fields()),
            (StrokeKind::Circle, _) => stretch.circle(from),
            (StrokeKind::Arc, [start, end]) => stretch.arc([start.spot, end.spot]),
            (StrokeKind::Line | StrokeKind::Arc, _) => stretch.line(from),
        }
    }

    fn base_under(&self, under: Option<Surface>) -> Base {
        let is_under = |base: &&Base| under.is_some_and(|it| it.face == base.surface.face);
        *self.bases.iter().find(is_under).unwrap_or(&self.bases[0])
    }

    fn snap_on(
        &mut self,
        base: Base,
        document: &Document,
        probe: &Probe,
        grid: Option<f64>,
    ) -> Option<Snap> {
        let mut context = self.context(document, step_of(base.target), grid);
        context.surface = Some(base.surface);
        let last = self.clicks.last()?;
        let mut half_circles = Vec::new();
        match (self.kind, &self.clicks[..]) {
            // In line with its first corner, a rectangle would have no size.
            (StrokeKind::Rectangle, _) => context.earlier.retain(|&it| it != last.spot.at),
            (StrokeKind::Arc, [start, end]) => {
                let middle = start.spot.at.midpoint(end.spot.at);
                let rise = base.surface.plane.normal().cross(end.spot.at - middle);
                half_circles = vec![middle + rise, middle - rise];
                context.lines.extend(half_circles.iter().map(|&top| [top; 2]));
                context.from = Some(middle);
                context.heading = Some(end.spot.at - middle);
            }
            _ => {
                context.from = Some(last.spot.at);
                context.heading = last.heading;
                context.earlier.extend(self.clicks());
            }
        }
        let mut snap = document.snap(probe, &context)?;
        if half_circles.contains(&snap.point) {
            snap.cue = Cue::HalfCircle;
        }
        Some(snap)
    }

    /// With the lines and points of a sketch, which later steps may have used up.
    fn context(
        &mut self,
        document: &Document,
        sketch: Option<StepId>,
        grid: Option<f64>,
    ) -> Context {
        let key = sketch.map(|id| (id, document.revision(), document.view().serial));
        if self.known.as_ref().map(|known| known.key) != key {
            self.known = key.and_then(|key| {
                let view = document.sketch_view(key.0)?;
                let lines = view.sketch.segments().iter().flat_map(|it| view.facets(it)).collect();
                let mut context = Context { lines, ..Context::default() };
                context.add_points(&view.points().into_iter().map(|it| it.1).collect::<Vec<_>>());
                Some(Known { key, context })
            });
        }
        let known = self.known.as_ref().map(|known| known.context.clone());
        Context { grid, ..known.unwrap_or_default() }
    }

    /// Takes the click that a band stands for. A second click in one place ends a run of lines.
    pub fn put(&mut self, document: &mut Document, band: Band) -> Result<(), DocumentError> {
        let Some(from) = self.clicks.last().map(|click| click.spot.at) else { return Ok(()) };
        if self.kind == StrokeKind::Line && band.outline.is_empty() {
            self.lift();
            return Ok(());
        }
        let heading = Some(band.end.at - from);
        if self.kind == StrokeKind::Arc && self.clicks.len() == 1 && !band.outline.is_empty() {
            let Band { end: spot, base, formulas, .. } = band;
            self.clicks.push(Click { spot, heading, base: Some(base), formulas });
            return Ok(());
        }
        let goes_on = self.kind == StrokeKind::Line && !self.closes(document, &band);
        let earlier = self.clicks.iter().flat_map(|click| &click.formulas);
        let formulas: Vec<_> = earlier.chain(&band.formulas).cloned().collect();
        let (id, _) = document.draw_measured(band.base.target, band.stroke, &formulas)?;
        document.chosen_steps = vec![id];
        if goes_on {
            let base = Some(Base { target: SketchTarget::Step(id), ..band.base });
            // The point is in the sketch now, and follows its vertex already.
            let spot = band.end.at.into();
            self.clicks.push(Click { spot, heading, base, formulas: Vec::new() });
        } else {
            self.lift();
        }
        Ok(())
    }

    /// Whether a line comes back to its own run, or ends a run from one line of the sketch to another.
    fn closes(&mut self, document: &Document, band: &Band) -> bool {
        let clicks = self.clicks();
        let run: Vec<_> = clicks.windows(2).map(|ends| [ends[0], ends[1]]).collect();
        let lines = self.context(document, step_of(band.base.target), None).lines;
        let is_on = |point: DVec3, line| segment_gap([point; 2], line) < tolerance::SAME_PLACE;
        let touches = |point, lines: &[_]| lines.iter().any(|&line| is_on(point, line));
        let is_of_run = |&[from, to]: &[DVec3; 2]| touches(from, &run) && touches(to, &run);
        let older: Vec<_> = lines.into_iter().filter(|line| !is_of_run(line)).collect();
        touches(band.end.at, &run) || touches(band.end.at, &older) && touches(clicks[0], &older)
    }
}

fn step_of(target: SketchTarget) -> Option<StepId> {
    match target {
        SketchTarget::Step(id) => Some(id),
        SketchTarget::New(_) => None,
    }
}
