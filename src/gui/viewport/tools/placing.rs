//! A new object that follows the pointer until a click puts it down.

use super::cues;
use super::work::{Aim, Easel, Work};
use crate::document::{Document, Placer, Preview};

pub(super) struct Placing {
    placer: Placer,
    is_done: bool,
}

impl Placing {
    pub fn new(placer: Placer) -> Self {
        Self { placer, is_done: false }
    }
}

impl Work for Placing {
    fn hint(&self) -> String {
        let label = self.placer.operation.label();
        format!(
            "{label}: click the ground or a face. Enter puts it at the origin, and Esc cancels."
        )
    }

    fn click(&mut self, aim: &Aim, document: &mut Document) -> Result<(), String> {
        let aimed = aim.probe.and_then(|probe| self.placer.aim(document, &probe, aim.grid));
        let (_, addition) = aimed.ok_or("point at the ground or at a face")?;
        document.add_pointed(&addition).map_err(|why| why.to_string())?;
        self.is_done = true;
        Ok(())
    }

    fn enter(&mut self, _: &Aim, document: &mut Document) -> Result<(), String> {
        document.apply(&self.placer.operation);
        self.is_done = true;
        Ok(())
    }

    fn show(&mut self, aim: &Aim, easel: Easel<'_>) {
        let aimed = aim.probe.and_then(|probe| self.placer.aim(easel.document, &probe, aim.grid));
        if let Some((snap, addition)) = aimed {
            easel.requests.preview.get_or_insert(Preview::Add(addition));
            cues::show(easel.ui, easel.projection, &snap);
        }
    }

    fn is_done(&self) -> bool {
        self.is_done
    }
}
