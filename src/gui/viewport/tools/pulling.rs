//! Pushing and pulling: by a drag, or by a click at each end. The model is previewed meanwhile, so
//! there is one step to undo, and the moving face is not snapped to.

use super::cues;
use super::input::Appetite;
use super::work::{Aim, Easel, Work};
use crate::document::{Amount, Document, Field, Preview, Pull};
use crate::gui::spotlight::Spotlight;
use crate::naming::StepId;
use crate::scene::Probe;
use crate::snap::Height;

#[derive(Default)]
pub(super) struct Pulling {
    pull: Option<Pull>,
    /// The step that it has made, whose distance can still be typed.
    made: Option<Made>,
    /// Whether it was begun at the arrow of a selected face, and ends with that one pull.
    is_once: bool,
}

#[derive(Clone, Copy)]
struct Made {
    step: StepId,
    distance: f64,
}

impl Pulling {
    pub fn once(pull: Pull) -> Self {
        Self { pull: Some(pull), made: None, is_once: true }
    }

    fn begin(&mut self, probe: &Probe, document: &Document) -> Result<(), String> {
        self.stop();
        self.pull = Pull::begin(document, probe).map_err(|why| why.to_string())?;
        Ok(())
    }

    fn height(&self, aim: &Aim, document: &Document) -> Option<Height> {
        self.pull.as_ref()?.height(document, &aim.probe?)
    }

    /// A typed distance goes the way that the face has been moved.
    fn distance(aim: &Aim, pointed: f64) -> Amount {
        match &aim.typed[0] {
            Some(typed) if pointed < 0.0 => typed.negated(),
            Some(typed) => typed.clone(),
            None => pointed.into(),
        }
    }

    fn finish(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        let Some(pull) = &self.pull else { return Ok(()) };
        let pointed = self.height(aim, document).map_or(0.0, |height| height.distance);
        let distance = Self::distance(aim, self.made.map_or(pointed, |made| made.distance));
        if distance.value == 0.0 {
            return Err("move the face, or type a distance other than 0".into());
        }
        match self.made {
            Some(made) => Pull::amend(document, made.step, &distance),
            None => {
                document.add_pointed(&pull.addition(&distance)).map_err(|why| why.to_string())?;
                let made = |&step| Made { step, distance: distance.value };
                self.made = document.chosen_steps.first().map(made);
            }
        }
        Ok(())
    }
}

impl Work for Pulling {
    fn hint(&self) -> String {
        match (&self.pull, self.made) {
            (None, _) => "Drag a face to push or pull it. Esc puts the tool down.",
            (Some(_), None) => "Point at a height to match, or type a distance. Esc cancels.",
            (Some(_), Some(_)) => "Type another distance, or drag another face.",
        }
        .into()
    }

    fn click(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        if self.is_under_way() {
            return self.finish(aim, document);
        }
        aim.probe.map_or(Ok(()), |probe| self.begin(&probe, document))
    }

    fn enter(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        if self.is_under_way() || aim.typed[0].is_some() {
            self.finish(aim, document)
        } else {
            Ok(())
        }
    }

    fn show(&mut self, aim: &Aim, easel: Easel<'_>) {
        let Easel { ui, projection, entry, document, requests } = easel;
        let Some(pull) = &self.pull else { return };
        let height = self.height(aim, document).filter(|_| self.is_under_way());
        let pointed = match self.made {
            Some(_) if entry.is_empty() => return,
            Some(made) => made.distance,
            None => height.as_ref().map_or(0.0, |height| height.distance),
        };
        let distance = Self::distance(aim, pointed);
        let tip = pull.point(distance.value);
        cues::dashed(ui, projection, [pull.point(0.0), tip], Spotlight::SELECTED);
        if let Some(snap) = height.and_then(|it| it.snap).filter(|_| aim.typed[0].is_none()) {
            cues::dashed(ui, projection, [snap.point, tip], cues::color(ui, snap.cue));
            cues::show(ui, projection, &snap);
        }
        let viewport = projection.lens.rect;
        let beside = projection.point(tip).unwrap_or(viewport.center());
        entry.show(ui, viewport, beside, &[(Field::Distance, distance.value)], document);
        if self.is_under_way() && distance.value != 0.0 {
            requests.preview = Some(Preview::Add(pull.addition(&distance)));
        }
    }

    fn is_under_way(&self) -> bool {
        self.pull.is_some() && self.made.is_none()
    }

    fn is_done(&self) -> bool {
        self.is_once && !self.is_under_way()
    }

    fn fields(&self) -> &'static [Field] {
        if self.pull.is_some() { &[Field::Distance] } else { &[] }
    }

    fn appetite(&self) -> Appetite {
        match (&self.pull, self.made) {
            (None, _) => Appetite::Little,
            (Some(_), None) => Appetite::Everything,
            (Some(_), Some(_)) => Appetite::Numbers,
        }
    }

    fn stop(&mut self) {
        self.pull = None;
        self.made = None;
    }

    fn grab(&mut self, probe: &Probe, document: &mut Document) -> bool {
        if self.is_under_way() {
            return false;
        }
        if let Err(why) = self.begin(probe, document) {
            document.complain(why);
        }
        self.is_under_way()
    }
}
