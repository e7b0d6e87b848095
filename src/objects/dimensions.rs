//! Kept dimensions, read off the model that is shown. Their names are followed past their own
//! steps, so they measure what later steps have made of their vertices.

use glam::DVec3;

use super::gauge::{Direction, Gauge, GaugeLines};
use crate::gmap::{Dart, GMap, OrbitType, Value};
use crate::history::{Evaluation, Status, Step};
use crate::naming::{PersistentName, StepId};
use crate::tolerance;
use crate::unit::Unit;

/// The operations, each with the parameters that tell how far along its edge each point is.
pub(crate) const DISTANCE: (&str, &[&str]) = ("Distance", &["start_share", "end_share"]);
pub(crate) const ANGLE: (&str, &[&str]) = ("Angle", &["start_share", "corner_share", "end_share"]);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dimension {
    pub step: StepId,
    /// What the user has called it.
    pub label: Option<String>,
    pub is_angle: bool,
    /// Or why it is lost.
    pub gauge: Result<Gauge, DimensionError>,
    offset: f64,
    /// Out of the matter at its points.
    away: DVec3,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum DimensionError {
    /// With the message of its own step.
    #[error("{0}")]
    StepHasProblem(String),
    #[error("it has no point")]
    NoPoint,
    #[error("its points have fallen together")]
    PointsCoincide,
    #[error("{} leaves none of its vertex", .step.as_deref().unwrap_or("a step"))]
    VertexRemoved { step: Option<String> },
    #[error("its vertex has become several")]
    VertexParted,
}

impl Dimension {
    /// Those that hold at a time, which is that of `map`.
    pub fn all(evaluation: &Evaluation, map: &GMap, time: usize) -> Vec<Self> {
        let (past, count) = (evaluation.past(), evaluation.reports().len());
        let end = (0..count).find(|&position| past.span(position).end > time).unwrap_or(count);
        let reader = Reader { evaluation, map, end };
        (0..end).filter_map(|position| reader.dimension(position)).collect()
    }

    pub fn is_step_of_one(evaluation: &Evaluation, step: &Step) -> bool {
        [DISTANCE.0, ANGLE.0].contains(&step.rule())
            && step.operation(evaluation.library()).is_some_and(|it| it.is_procedure())
    }

    pub fn name(&self) -> String {
        let (kind, _) = if self.is_angle { ANGLE } else { DISTANCE };
        self.label.clone().unwrap_or_else(|| format!("{kind} of step {}", self.step))
    }

    /// What stands at its line.
    pub fn text(&self, unit: Unit) -> Option<String> {
        let value = self.gauge.as_ref().ok()?.text(unit);
        Some(self.label.as_ref().map_or(value.clone(), |label| format!("{label}: {value}")))
    }

    pub fn lines(&self, eye: Option<DVec3>) -> Option<GaugeLines> {
        self.gauge.as_ref().ok()?.lines(self.offset, self.away, eye)
    }

    pub fn warning(&self) -> Option<String> {
        let why = self.gauge.as_ref().err()?;
        Some(format!("the dimension `{}` is lost: {why}", self.name()))
    }
}

struct Reader<'a> {
    evaluation: &'a Evaluation,
    map: &'a GMap,
    /// How many steps the map shows.
    end: usize,
}

impl Reader<'_> {
    fn dimension(&self, position: usize) -> Option<Dimension> {
        let step = &self.evaluation.steps()[position];
        let status = self.evaluation.reports()[position].status();
        let holds = !matches!(status, Status::Deleted | Status::Absent);
        if !holds || !Dimension::is_step_of_one(self.evaluation, step) {
            return None;
        }
        let mut away = DVec3::ZERO;
        let gauge = match self.evaluation.message(position) {
            Some(why) => Err(DimensionError::StepHasProblem(why)),
            None => self.gauge(step, &mut away),
        };
        let (label, is_angle) = (step.label().map(String::from), step.rule() == ANGLE.0);
        let offset = number(step, "offset").unwrap_or(1.0);
        Some(Dimension { step: step.id(), label, is_angle, gauge, offset, away })
    }

    fn gauge(&self, step: &Step, away: &mut DVec3) -> Result<Gauge, DimensionError> {
        let (_, shares) = if step.rule() == ANGLE.0 { ANGLE } else { DISTANCE };
        let mut points = Vec::new();
        for (picks, share) in step.hooks.iter().zip(shares) {
            let names = picks.iter().filter_map(|pick| pick.name());
            let vertices = names.map(|name| self.vertex(name)).collect::<Result<Vec<_>, _>>()?;
            let (&first, &last) =
                vertices.first().zip(vertices.last()).ok_or(DimensionError::NoPoint)?;
            let share = number(step, share).unwrap_or(0.0);
            points.push(self.map.point(first).lerp(self.map.point(last), share));
            *away -= self.toward_matter(first) + self.toward_matter(last);
        }
        match points[..] {
            [start, end] => Ok(Gauge::Distance([start, end], direction(step))),
            [start, corner, end] if corner != start && corner != end => {
                Ok(Gauge::Angle([start, corner, end]))
            }
            _ => Err(DimensionError::PointsCoincide),
        }
    }

    fn vertex(&self, name: &PersistentName) -> Result<Dart, DimensionError> {
        let matching = self.evaluation.matching(name, OrbitType::VERTEX, self.end);
        let darts: Vec<_> = matching.targets().filter(|&dart| self.map.contains(dart)).collect();
        let Some(&first) = darts.first() else {
            let last_step = matching.last_end().map(|(node, _)| self.evaluation.mention(node.step));
            return Err(DimensionError::VertexRemoved { step: last_step });
        };
        let is_there = |&dart: &Dart| {
            self.map.point(dart).distance(self.map.point(first)) <= tolerance::SAME_PLACE
        };
        if darts.iter().all(is_there) && matching.doubt().is_none() {
            Ok(first)
        } else {
            Err(DimensionError::VertexParted)
        }
    }

    /// The sum of the ways in which edges leave a vertex.
    fn toward_matter(&self, vertex: Dart) -> DVec3 {
        let map = self.map;
        let way = |dart| (map.point(map.alpha(dart, 0)) - map.point(dart)).normalize_or_zero();
        map.orbit(vertex, OrbitType::VERTEX).into_iter().map(way).sum()
    }
}

fn number(step: &Step, parameter: &str) -> Option<f64> {
    match step.arguments().get(parameter) {
        Some(&Value::Number(number)) => Some(number),
        _ => None,
    }
}

fn direction(step: &Step) -> Direction {
    let Some(Value::Word(word)) = step.arguments().get("direction") else {
        return Direction::Straight;
    };
    match word.as_str() {
        "level" => Direction::Level,
        "east" => Direction::Along(DVec3::X),
        "north" => Direction::Along(DVec3::NEG_Z),
        "up" => Direction::Along(DVec3::Y),
        _ => Direction::Straight,
    }
}
