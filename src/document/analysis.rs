//! What is worked out in the background, and only while someone looks at it.

use std::sync::Arc;

use super::task::{Memo, Stop};
use super::{Document, Stage};
use crate::event::{Event, Occurrence};
use crate::explain::Explanation;
use crate::gmap::{Color, Dart, OrbitType};
use crate::history::{Difference, Evaluation, Repair, Specification, Values, Year, differences};
use crate::naming::StepId;
use crate::scene::{Look, Scene};

const CELLS: [OrbitType; 4] =
    [OrbitType::VERTEX, OrbitType::EDGE, OrbitType::FACE, OrbitType::VOLUME];

/// One step of the charts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StepFigures {
    pub id: StepId,
    /// Vertices, edges, faces and volumes after the step.
    pub cells: [usize; 4],
    /// How often each event happened to those cells.
    pub events: [usize; 6],
    pub milliseconds: f64,
}

/// Two hypotheses side by side.
#[derive(Debug)]
pub(crate) struct Comparison {
    pub scenes: [Scene; 2],
    /// How many faces only the first has, only the second has, and the second has changed.
    pub faces: [usize; 3],
    /// The steps and variables that differ: what it is, and how it stands in each.
    pub rows: Vec<[String; 3]>,
}

impl Comparison {
    pub const REMOVED: Color = Color([0xd9, 0x53, 0x4f]);
    pub const ADDED: Color = Color([0x3a, 0xa8, 0x7a]);
    pub const CHANGED: Color = Color([0xf2, 0xd1, 0x6b]);
}

/// The events of one step on one orbit type.
#[derive(Debug, Default)]
pub(crate) struct EventLog {
    /// Each with the time after its application.
    pub entries: Vec<(usize, Occurrence)>,
    pub counts: [usize; 6],
}

/// The revision of the document, the two hypotheses, the date and the look.
type Compared = (u64, [Option<usize>; 2], Option<Year>, Look);

/// Each is keyed by the serial of a view, and by what was asked.
#[derive(Default)]
pub(super) struct Analyses {
    counts: Memo<(u64, ()), [usize; 5]>,
    explanation: Memo<(u64, StepId), Explanation>,
    events: Memo<(u64, (StepId, OrbitType)), EventLog>,
    figures: Memo<(u64, ()), Vec<StepFigures>>,
    repair: Memo<(u64, StepId), Repair>,
    comparison: Memo<Compared, Comparison>,
}

impl Analyses {
    /// Makes the readers of the stage let go of it.
    pub fn stop(&mut self) {
        self.counts.stop();
        self.explanation.stop();
        self.events.stop();
        self.figures.stop();
        self.repair.stop();
    }
}

impl Document {
    /// The answer to a question. It may be for an earlier view, which the flag then tells.
    fn analyze<Q: Copy + PartialEq + Send + 'static, V: Send + 'static>(
        &mut self,
        memo: impl FnOnce(&mut Analyses) -> &mut Memo<(u64, Q), V>,
        question: Q,
        work: impl FnOnce(&Stage, &Stop) -> Option<V> + Send + 'static,
    ) -> Option<(Arc<V>, bool)> {
        let (serial, stage) = (self.view().serial, self.stage().filter(|_| !self.is_stale));
        let work = stage.map(|stage| move |stop: &Stop| work(&stage, stop));
        let (key, value) = memo(&mut self.analyses).get((serial, question), &self.waker, work)?;
        (key.1 == question).then_some((value, key.0 == serial))
    }

    /// Darts, vertices, edges, faces and volumes.
    pub fn counts(&mut self) -> Option<Arc<[usize; 5]>> {
        let counts = self.analyze(
            |all| &mut all.counts,
            (),
            |stage, stop| {
                let mut counts = [stage.map().dart_count(); 5];
                for (count, cell) in counts[1..].iter_mut().zip(CELLS) {
                    *count = stage.map().orbit_count_until(cell, || stop.is_asked())?;
                }
                Some(counts)
            },
        );
        counts.map(|(counts, _)| counts)
    }

    pub fn explanation(&mut self, id: StepId) -> Option<Arc<Explanation>> {
        let work = move |stage: &Stage, _: &Stop| {
            Some(Explanation::new(&stage.evaluation, stage.position(id)?))
        };
        self.analyze(|all| &mut all.explanation, id, work).map(|(explanation, _)| explanation)
    }

    pub fn events(&mut self, id: StepId, orbit_type: OrbitType) -> Option<Arc<EventLog>> {
        let log = self.analyze(
            |all| &mut all.events,
            (id, orbit_type),
            move |stage, stop| {
                let times = stage
                    .evaluation
                    .past()
                    .span(stage.position(id)?)
                    .take_while(|_| !stop.is_asked());
                let log = |time| {
                    stage
                        .evaluation
                        .events_at(time, orbit_type)
                        .into_iter()
                        .map(move |it| (time + 1, it))
                };
                let (entries, mut counts): (Vec<_>, _) = (times.flat_map(log).collect(), [0; 6]);
                entries.iter().for_each(|(_, occurrence)| counts[occurrence.event as usize] += 1);
                Some(EventLog { entries, counts })
            },
        );
        log.map(|(log, _)| log)
    }

    pub fn figures(&mut self) -> Option<Arc<Vec<StepFigures>>> {
        self.analyze(|all| &mut all.figures, (), |stage, stop| figures(&stage.evaluation, stop))
            .map(|(all, _)| all)
    }

    /// Candidates hold darts, so those of an earlier view are never given.
    pub fn repair(&mut self, id: StepId) -> Option<Arc<Repair>> {
        let work =
            move |stage: &Stage, _: &Stop| Some(stage.evaluation.repair(stage.position(id)?));
        self.analyze(|all| &mut all.repair, id, work)
            .filter(|(_, is_current)| *is_current)
            .map(|(repair, _)| repair)
    }

    pub fn comparison(&mut self, pair: [Option<usize>; 2]) -> Option<Arc<Comparison>> {
        let (specification, date, look, blank) =
            (self.specification().clone(), self.date, self.look, self.main.blank());
        let key = (self.revision(), pair, date, look);
        let work = move |stop: &Stop| {
            compare(pair.map(|it| specification.variant(it).at_date(date)), &blank, look, stop)
        };
        let (key, comparison) = self.analyses.comparison.get(key, &self.waker, Some(work))?;
        (key.1 == pair).then_some(comparison)
    }
}

/// Cells are counted from the events, so a long history of local steps costs no more than those.
fn figures(evaluation: &Evaluation, stop: &Stop) -> Option<Vec<StepFigures>> {
    let (mut cells, mut all) = ([0; 4], Vec::new());
    for (position, (step, report)) in
        evaluation.steps().iter().zip(evaluation.reports()).enumerate()
    {
        let mut events = [0; 6];
        for time in evaluation.past().span(position) {
            for (count, cell) in cells.iter_mut().zip(CELLS) {
                let log = Some(())
                    .filter(|()| !stop.is_asked())
                    .map(|()| evaluation.events_at(time, cell))?;
                let distinct = |side: fn(&Occurrence) -> &Vec<Dart>| {
                    log.iter().flat_map(side).collect::<rustc_hash::FxHashSet<_>>().len()
                };
                *count = *count + distinct(|it| &it.after) - distinct(|it| &it.before);
                log.iter().for_each(|occurrence| events[occurrence.event as usize] += 1);
            }
        }
        events[Event::NoEffect as usize] = 0;
        all.push(StepFigures {
            id: step.id(),
            cells,
            events,
            milliseconds: report.duration.as_secs_f64() * 1000.0,
        });
    }
    Some(all)
}

fn compare(
    pair: [Specification; 2],
    blank: &Evaluation,
    look: Look,
    stop: &Stop,
) -> Option<Comparison> {
    let mut models = [blank.blank(), blank.blank()];
    for (model, specification) in models.iter_mut().zip(&pair) {
        model.update_while(specification, |_| stop.flow()).continue_value()?;
    }
    let [(first, removed, _), (second, added, changed)] =
        [(0, Comparison::REMOVED), (1, Comparison::ADDED)].map(|(at, only)| {
            let (map, differences) = (models[at].map(), differences(&models[at], &models[1 - at]));
            let paint = |dart: Dart| match differences[dart.index()] {
                Difference::Same => None,
                Difference::Changed => Some(Comparison::CHANGED),
                Difference::Only => Some(only),
            };
            let faces = map.orbits(OrbitType::FACE);
            let count =
                |kind| faces.iter().filter(|dart| differences[dart.index()] == kind).count();
            (Scene::new(map, look, &paint), count(Difference::Only), count(Difference::Changed))
        });
    Some(Comparison {
        scenes: [first, second],
        faces: [removed, added, changed],
        rows: differing(&pair, &models),
    })
}

fn differing(pair: &[Specification; 2], models: &[Evaluation; 2]) -> Vec<[String; 3]> {
    let mut rows = Vec::new();
    let values = pair.each_ref().map(|it| Values::of(&it.variables));
    for name in pair[0].variables.iter().map(|variable| &variable.name) {
        let [a, b] = values.each_ref().map(|it| {
            it.get(name).map_or("no value".into(), |it| crate::gmap::Value::Number(it).to_string())
        });
        rows.extend((a != b).then(|| [name.clone(), a, b]));
    }
    let moved = pair[0].moved_in(&pair[1]);
    let only_second = pair[1].steps().filter(|step| models[0].past().position(step.id()).is_none());
    for step in pair[0].steps().chain(only_second) {
        let places = models.each_ref().map(|model| model.past().position(step.id()));
        let is_repicked = places[0]
            .zip(places[1])
            .is_some_and(|(a, b)| models[0].steps()[a].hooks != models[1].steps()[b].hooks);
        let [a, mut b] = [0, 1].map(|side| match places[side] {
            None => "not there".into(),
            Some(at) if moved.contains(&step.id()) => {
                format!("{}, at place {}", models[side].reports()[at].status(), at + 1)
            }
            Some(at) => models[side].reports()[at].status().to_string(),
        });
        b.extend(is_repicked.then_some(", picked anew"));
        rows.extend(
            (a != b).then(|| {
                [format!("Step {}, {}", step.id(), step.title(models[0].library())), a, b]
            }),
        );
    }
    rows
}
