//! Cells, steps and calls in words.

use crate::event::Event;
use crate::gmap::{Dart, Links, OrbitType};
use crate::history::Evaluation;
use crate::naming::{Kind, Level, Matching, Moment, Origin, OriginKind, StepId};

/// The maker of a larger cell is that of this many of its darts.
const SEARCHED_DARTS: usize = 64;

/// An orbit as it was at some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PastOrbit {
    pub time: usize,
    pub dart: Dart,
    pub orbit_type: OrbitType,
}

pub(super) fn title(evaluation: &Evaluation, id: StepId) -> &str {
    let step = evaluation.past().position(id).and_then(|at| evaluation.steps().get(at));
    step.map_or("(missing)", |step| step.title(evaluation.library()))
}

/// The step that made a cell. What a Boolean has only cut to size keeps its maker.
pub(super) fn maker(evaluation: &Evaluation, orbit: PastOrbit) -> StepId {
    let moment = evaluation.moment(orbit.time);
    evaluation.past().applications()[time_of_making(moment, orbit.dart, orbit.orbit_type)].step
}

/// The creation of what a name means. Each id has its last creation, and the oldest of those is
/// that of the entity: the others made parts that were joined to it.
pub(super) fn first_making<'m, 'a>(
    matching: &'m Matching<'a>,
    evaluation: &Evaluation,
) -> Option<&'m Level<'a>> {
    let records = matching.records.iter().flatten();
    let makings = records.filter_map(|it| it.levels.iter().rfind(|it| it.event == Event::Creation));
    makings.min_by_key(|level| evaluation.past().position(level.step).unwrap_or(usize::MAX))
}

fn time_of_making(mut moment: Moment<'_>, mut dart: Dart, orbit_type: OrbitType) -> usize {
    let (past, kind) = (moment.past, Kind::of(orbit_type));
    let mut darts = Vec::new();
    loop {
        let limit = if kind == Kind::Solid { 64 * SEARCHED_DARTS } else { SEARCHED_DARTS };
        moment.collect_orbit(dart, orbit_type, limit, &mut darts);
        let oldest = darts.iter().copied().min_by_key(|&it| past.birth(it)).unwrap_or(dart);
        let birth = past.birth(oldest);
        let Some(provenance) = past.provenance(birth) else { return birth };
        let earlier = match kind {
            Kind::Solid => (!provenance.is_new_solid).then_some((provenance.solid, birth)),
            Kind::Face => {
                let face = past.boolean_face(oldest, birth + 1);
                let share = face.and_then(|(_, face)| provenance.new_faces[face].shares.first());
                match share.map(|share| first_face(&share.origin)) {
                    Some((Some(face), time)) => Some((face, time)),
                    Some((None, time)) => return time,
                    None => None,
                }
            }
            Kind::Edge | Kind::Vertex => {
                let mut heirs = provenance.heirs.iter().filter(|heir| match kind {
                    Kind::Edge => heir.is_of_same_edge,
                    _ => heir.is_at_same_vertex,
                });
                heirs.find(|heir| darts.contains(&heir.new)).map(|heir| (heir.old, birth))
            }
        };
        match earlier {
            Some((old, time)) if time < moment.time && moment.at(time).contains(old) => {
                (dart, moment) = (old, moment.at(time));
            }
            _ => return birth,
        }
    }
}

/// When a Boolean first met or made a face, and a dart of it if it was there before.
fn first_face(origin: &Origin) -> (Option<Dart>, usize) {
    match &origin.kind {
        OriginKind::Face(dart) => (Some(*dart), origin.time()),
        OriginKind::LeftByTool { origin, .. } => first_face(origin),
        OriginKind::Made { .. } => (None, origin.time()),
    }
}

/// The call of a script that was applied at a time, such as "Split edge (far jamb, near)".
pub(super) fn call(evaluation: &Evaluation, time: usize) -> Option<String> {
    let application = evaluation.past().applications().get(time)?;
    let call = application.call.as_ref()?;
    let label = evaluation.called(application.step, call).map_or(&*call.rule, |it| it.label());
    // A call without a label is known by a digest, which tells a reader nothing.
    let is_digest = |part: &str| part.len() >= 8 && part.chars().all(|c| c.is_ascii_hexdigit());
    let parts = call.path.split(['/', ':']).filter(|part| !part.is_empty() && !is_digest(part));
    let purpose = parts.map(spaced).collect::<Vec<_>>().join(", ");
    Some(if purpose.is_empty() { label.to_owned() } else { format!("{label} ({purpose})") })
}

pub(super) fn spaced(identifier: &str) -> String {
    identifier.replace('_', " ")
}
