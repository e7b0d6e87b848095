//! The other cells that have a say in a name: what the entity was made from, the operands and the
//! meeting faces of Booleans, and the faces that tell it from other pieces.

use super::paths::Path;
use super::{Source, Story};
use crate::explain::cells::{self, first_making};
use crate::explain::{Account, PastOrbit, RecordLevel};
use crate::gmap::{Links, OrbitType};
use crate::history::Evaluation;
use crate::naming::{Bound, Bounded, PersistentId, PersistentName, Side, StepId, TreeNode};
use crate::wording::one;

/// Of each sort.
const MAX_SOURCES: usize = 6;

pub(super) struct Finder<'a> {
    pub evaluation: &'a Evaluation,
    pub account: &'a Account,
    /// That of the step which has the name.
    pub position: usize,
}

impl Finder<'_> {
    /// `origin` is what the entity was made from, unless the story tells that itself.
    pub fn sources(
        &self,
        story: &Story,
        lead: &Path<'_>,
        origin: Option<&TreeNode>,
        paths: &[Path<'_>],
    ) -> Vec<Source> {
        let mut sources = self.meeting_faces(lead);
        sources.extend(self.bounds());
        sources.extend(origin.and_then(orbit_of).map(|orbit| self.of_orbit("Made from", orbit)));
        for other in self.joined_cells(story, lead, paths).into_iter().chain(self.tools(story)) {
            if sources.iter().all(|known| known.step != other.step) {
                sources.push(other);
            }
        }
        sources
    }

    fn meeting_faces(&self, lead: &Path<'_>) -> Vec<Source> {
        let Some(mark) = lead.fate.ids[0].0.first() else { return Vec::new() };
        let after = self.evaluation.past().position(mark.step).map(|at| at + 1);
        let position = after.map_or(self.position, |after| after.min(self.position));
        let faces = mark.faces.as_deref().unwrap_or_default().iter();
        let roles = ["Lies on", "Where that meets"];
        faces.zip(roles).filter_map(|(ids, role)| self.of_face(role, ids, position)).collect()
    }

    fn bounds(&self) -> Vec<Source> {
        let mut bounds: Vec<&Bound> = Vec::new();
        let mut all: Vec<_> = self.account.name.piece.iter().flat_map(|it| it.bounds()).collect();
        all.sort_by_key(|bound| bound.bounds == Bounded::Both);
        for bound in all {
            if bounds.len() < MAX_SOURCES && bounds.iter().all(|known| known.face != bound.face) {
                bounds.push(bound);
            }
        }
        let source = |bound: &Bound| {
            let role = match (bound.bounds, &bound.sides[..]) {
                (Bounded::Own, _) => "Only this piece borders",
                (Bounded::Rival, _) => "Only another piece borders",
                (Bounded::Both, [Some(Side::Behind)]) => "This piece lies behind",
                (Bounded::Both, [Some(Side::InFront)]) => "This piece lies in front of",
                (Bounded::Both, _) => "Both pieces border",
            };
            self.of_face(role, std::slice::from_ref(&bound.face), self.position)
        };
        bounds.into_iter().filter_map(source).collect()
    }

    /// The cells of other steps that have become one with the target.
    fn joined_cells(&self, story: &Story, lead: &Path<'_>, paths: &[Path<'_>]) -> Vec<Source> {
        let (Some(target), orbit_type) = (lead.last().target, self.account.name.orbit_type) else {
            return Vec::new();
        };
        let moment = self.evaluation.moment(self.evaluation.past().start(self.position));
        let mut sources: Vec<Source> = Vec::new();
        for path in paths {
            let Some((making, leaf)) = path.making().zip(path.last().target) else { continue };
            let is_told = story.lead().any(|episode| episode.step == making.step)
                || sources.iter().any(|known| known.step == making.step);
            if !is_told
                && sources.len() < MAX_SOURCES
                && making.orbit_type.noun() == orbit_type.noun()
                && moment.group(&[target, leaf], orbit_type)[1] == 0
            {
                let last = path.nodes.iter().rfind(|node| node.step == making.step);
                let orbit = last.and_then(|node| orbit_of(node));
                sources.push(self.source(
                    "Joined with",
                    one(orbit_type.noun()),
                    making.step,
                    orbit,
                ));
            }
        }
        sources
    }

    /// The solids that the Booleans of a story have cut with.
    fn tools(&self, story: &Story) -> Vec<Source> {
        let past = self.evaluation.past();
        let positions = story.lead().filter_map(|episode| past.position(episode.step));
        let times = positions.filter(|&at| at < self.position).flat_map(|at| past.span(at));
        let tool = |time: usize| {
            let dart = *past.provenance(time)?.tool.as_ref()?.darts.first()?;
            let role = format!("Tool of step {}", past.applications()[time].step);
            Some(self.of_orbit(&role, PastOrbit { time, dart, orbit_type: OrbitType::VOLUME }))
        };
        times.filter_map(tool).take(MAX_SOURCES).collect()
    }

    fn of_orbit(&self, role: &str, orbit: PastOrbit) -> Source {
        let maker = cells::maker(self.evaluation, orbit);
        self.source(role, one(orbit.orbit_type.noun()), maker, Some(orbit))
    }

    /// The face that some ids match for a step at a position.
    fn of_face(&self, role: &str, ids: &[PersistentId], position: usize) -> Option<Source> {
        let orbit_type = OrbitType::SIDE;
        let name = PersistentName::new(orbit_type, ids.to_vec(), self.account.name.order.clone());
        let matching = self.evaluation.matching(&name, orbit_type, position);
        let time = self.evaluation.past().start(position);
        let orbit = matching.targets().next().map(|dart| PastOrbit { time, dart, orbit_type });
        let making = first_making(&matching, self.evaluation)?;
        let cell = match RecordLevel::of(making).role() {
            Some(role) => format!("the {role} face"),
            None => "a face".into(),
        };
        Some(self.source(role, cell, making.step, orbit))
    }

    fn source(&self, role: &str, cell: String, step: StepId, orbit: Option<PastOrbit>) -> Source {
        let cell = format!("{cell} of step {step}, {}", cells::title(self.evaluation, step));
        Source { role: role.to_owned(), cell, step, orbit }
    }
}

fn orbit_of(node: &TreeNode) -> Option<PastOrbit> {
    Some(PastOrbit { time: node.time, dart: node.dart?, orbit_type: node.orbit_type })
}
