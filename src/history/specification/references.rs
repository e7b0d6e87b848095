//! The references of a specification: adding them, and finding where they lie.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::Specification;
use crate::gmap::Value;
use crate::history::step::{Attachment, Step};
use crate::naming::StepId;
use crate::reference::{Placed, Pose, ReferenceFile, SamePoints, Site, Source, Store, Target};
use crate::rule::{Edition, Library};

/// What is built within so many metres of a survey is in its coordinates.
const SAME_SITE: f64 = 1500.0;

impl Specification {
    /// Fits a new reference and the site to each other, and returns all that there is to tell of it.
    pub(crate) fn receive(&mut self, file: &mut ReferenceFile) -> Vec<String> {
        let Some(content) = file.source.loaded() else { return Vec::new() };
        let mut notes = vec![format!("read {}", content.summary())];
        notes.extend(content.notes.iter().cloned());
        if file.unit == content.unit {
            notes.extend(content.unit_note.clone());
        }
        let mut site = self.site.clone();
        notes.extend(file.join(&mut site, |point| self.is_built_near(point)));
        self.site = site;
        notes
    }

    /// Whether a step has put something near a far-away point of the model.
    fn is_built_near(&self, point: DVec3) -> bool {
        let is_near = |other: [f64; 3]| DVec3::from(other).distance(point) < SAME_SITE;
        self.all_steps().any(|step| match &step.attachment {
            Some(Attachment::Mesh(mesh)) => mesh.polygons().vertices.iter().copied().any(is_near),
            _ => step.arguments.values().any(|it| matches!(*it, Value::Vector(at) if is_near(at))),
        })
    }

    /// Adds a step for a reference that [`Self::receive`] has seen.
    pub(crate) fn add_reference(&mut self, position: usize, file: Arc<ReferenceFile>) -> StepId {
        self.add(position, "Reference", |step| {
            step.edition = Edition::CURRENT;
            step.set_label(&file.source.name);
            step.set_pose(Pose::default());
            step.attachment = Some(Attachment::Reference(file));
        })
    }

    /// Where the reference of a step lies. Nothing until it is read, or if its step cannot place it.
    pub(crate) fn placed(&self, step: &Arc<Step>, library: &Library) -> Option<Placed> {
        let file = step.reference()?;
        let step = self.values().computed_step(step, library);
        let pose = Pose::of(&step.arguments);
        Placed::new(step.id, file, pose, &self.site)
            .filter(|_| step.skip.is_none() && pose.scale > 0.0)
    }

    /// The pose that takes two points of a reference to a target, and the site that goes with it. A
    /// target far away gives the site its origin, if it has none.
    pub(crate) fn fitted(
        &self,
        pose: Pose,
        points: [DVec3; 2],
        target: Target,
    ) -> Result<(Pose, Site), SamePoints> {
        let mut site = self.site.clone();
        let pose = match target {
            Target::Distance(distance) => pose.spanning(points, distance)?,
            Target::Points(ends) => pose.matching(points, ends)?,
            Target::Surveyed(ends) => {
                let middle = ends[0].midpoint(ends[1]).extend(0.0);
                let is_taken = site.is_shifted() || self.is_built_near(site.to_model(middle));
                if Site::is_far(middle) && !is_taken {
                    let size = ends[0].distance(ends[1]);
                    site.origin = Site::origin_near(middle, size).with_z(site.origin.z);
                }
                let in_model = |end: DVec2| site.to_model(end.extend(0.0)).with_y(points[0].y);
                pose.matching(points, ends.map(in_model))?
            }
        };
        Ok((pose, site))
    }

    /// The same with other paths to the linked files, which are then still to be read.
    pub(crate) fn with_links(mut self, relink: impl Fn(&Path) -> PathBuf) -> Self {
        self.change_all_steps(|step| {
            let mut step = step.clone();
            if let Some(path) = step.reference().and_then(|file| file.source.path()) {
                let store = Store::Linked(relink(path));
                Arc::make_mut(&mut step).change_reference(|file| {
                    let Source { name, world, .. } = &*file.source;
                    file.source = Arc::new(Source::new(name.clone(), store, *world));
                });
            }
            step
        });
        self
    }
}
