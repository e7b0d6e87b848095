//! What a part of a sketch snaps to while it is dragged: the model as it was before that sketch.
//! What is built on the sketch moves with the drag, and would only snap to itself.

use crate::document::facade::Document;
use crate::document::sketching::{SketchPart, SketchView};
use crate::gmap::GMap;
use crate::naming::StepId;
use crate::scene::{Look, Probe, Scene, Style};
use crate::snap::{Context, Model, Snap, Surface};

pub(crate) struct Backdrop {
    map: GMap,
    scene: Scene,
}

impl Backdrop {
    /// Nothing while the model is being evaluated.
    pub fn before(document: &Document, step: StepId) -> Option<Self> {
        let stage = document.stage()?;
        let map = stage.evaluation.map_at(stage.position(step)?);
        let scene = Scene::new(&map, &Style::plain(Look::default(), &|_| None));
        Some(Self { map, scene })
    }

    /// The rest of the sketch, to snap to and to line up with.
    pub fn context(view: &SketchView, dragged: SketchPart) -> Context {
        let moving = match dragged {
            SketchPart::Point(point) => [point; 2].into(),
            SketchPart::Segment(key) => {
                view.sketch.segment(key).map_or(Vec::new(), |segment| segment.ends.into())
            }
        };
        let surface = Some(Surface { face: None, plane: view.plane });
        let mut context = Context { surface, ..Context::default() };
        for segment in view.sketch.segments() {
            if !segment.ends.iter().any(|end| moving.contains(end)) {
                context.lines.extend(view.facets(segment));
            }
        }
        let staying = view.points().into_iter().filter(|(key, _)| !moving.contains(key));
        context.add_points(&staying.map(|(_, point)| point).collect::<Vec<_>>());
        context
    }

    /// `probe` is in the scene that is shown.
    pub fn snap(&self, document: &Document, probe: &Probe, context: &Context) -> Option<Snap> {
        let shift = (document.view().scene.origin() - self.scene.origin()).as_vec3();
        let probe = Probe { origin: probe.origin + shift, section: None, ..*probe };
        let unit = document.unit().metres();
        document.snap_to(Model { map: &self.map, scene: &self.scene, probe: &probe, unit }, context)
    }
}
